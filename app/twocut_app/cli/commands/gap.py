"""`twocut gap`: why the LP bound is weak, and what to change in the model.

JSON keys:

- `status`, `lp_value`: the status is `unsolved` if the time ran out first.
- `findings`: sentences, the most useful first.
- `families`: each with `name`, `kind` (`row` or `column`), `count`, `big_m`, and `grouped_by`
  (`name` or `structure`). `tight` counts those at a bound or a side; `fractional` the columns off
  an integer, or the rows that hold one; and `degenerate` those that are basic at a bound, or
  nonbasic at no cost. `dual_share` is its part of the duals' sizes, among rows or among columns.
- `suggestions`, the best first: each with `kind` (`big-m` or `aggregated-link`), `family`, the
  number of its `rows` concerned, and the `bound` that it gives alone. It is `safe` if it `keeps`
  `all` solutions, and else keeps those `as-good` as the known one, or `an-optimum`. `cause`,
  `evidence`, `change` and `safety` are sentences; `before` and `after` show one row.
- `mended_bound`, `bound_after_cuts`: with all the safe suggestions; and with a round of `deepest`.
- `solution_value`: of the solution that was given or found.
- `holding_rows`, `other_optima`: the rows with a nonzero dual; whether the LP has more optima.
- `unfinished`: the steps for which the time was too short. What they would have given is `null`.
"""

import textwrap
import time
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.diagnosis.gap.document import gap_document
from twocut.diagnosis.gap.report import DEFAULT_TIME_LIMIT, GapReport
from twocut.diagnosis.wording import bound_text
from twocut.experiments.dive.target import given_target
from twocut.formats.solutions import read_solution
from twocut.formats.writers import write_model_file
from twocut.notation import counted
from twocut_app.cli.arguments import BasisOption, JsonFlag, ModelArgument, PresolveFlag, SenseOption
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import print_findings, print_json, print_table
from twocut_app.cli.progress import command_progress

_SUGGESTIONS_SHOWN = 5


def gap(
    model: ModelArgument,
    solution: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A known solution, to measure the gap and to lower M."),
    ] = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="After it, say what has been found so far.")
    ] = DEFAULT_TIME_LIMIT,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the model with the safe suggestions applied."),
    ] = None,
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Say why the LP bound is weak, and what to change in the model.

    It groups the rows and columns into families, names the rows that hold the bound, and looks for
    big Ms and for links over a whole sum. Each suggestion is measured by solving the LP. A safe
    one keeps every solution. With no --solution, a short search looks for one.
    """
    start, progress = time.perf_counter(), command_progress()
    opened = open_model_argument(model, sense, basis, presolve=presolve)
    point = opened.solution if solution is None else read_solution(solution, opened.model, progress)
    target = None if point is None else given_target(opened.model, point, progress)
    left = max(time_limit - (time.perf_counter() - start), min(time_limit, 1e-3))
    report = GapReport.of(
        opened.model, opened.optimal_basis(), target, left, opened.safeguards, progress
    )
    if out is not None:
        write_model_file(out, report.mended)
    document = gap_document(report)
    if json:
        print_json(document)
        return
    _print(document)
    if out is not None:
        applied = sum(one.safe for one in report.suggestions)
        print(f"\nWrote {out}, with {counted(applied, 'safe suggestion')} applied.")


def _print(document: dict[str, Any]) -> None:
    print_findings(document["findings"])
    suggestions = document["suggestions"]
    for number, one in enumerate(suggestions[:_SUGGESTIONS_SHOWN], 1):
        bound = "no LP point left" if one["bound"] is None else f"bound {bound_text(one['bound'])}"
        print(f"Suggestion {number}, for {one['family']}: {bound}")
        text = " ".join(filter(None, (one[key] for key in ("evidence", "change", "safety"))))
        print(textwrap.indent(textwrap.fill(text, 78, break_on_hyphens=False), "  "))
        verb = "Write" if one["kind"] == "big-m" else "Add  "
        print(f"    Now    {one['before']}\n    {verb}  {one['after']}\n")
    if len(suggestions) > _SUGGESTIONS_SHOWN:
        print(f"These are the best {_SUGGESTIONS_SHOWN} of {len(suggestions)}; --json lists all.\n")
    headers = ["family", "of", "count", "tight", "fractional", "degenerate", "duals", ""]
    print_table(headers, map(_family_line, document["families"]))


def _family_line(family: dict[str, Any]) -> list[object]:
    counts = [family[key] for key in ("count", "tight", "fractional", "degenerate")]
    return [
        family["name"],
        f"{family['kind']}s",
        *("" if count is None else f"{count:,}" for count in counts),
        "" if family["dual_share"] is None else f"{family['dual_share']:.0%}",
        "big M" * family["big_m"],
    ]
