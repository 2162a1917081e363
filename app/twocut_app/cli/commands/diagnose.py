"""`twocut diagnose`: how degenerate a tableau is, and what becomes of its pairs.

JSON keys:

- `status`, `findings`: the LP's status, and sentences. Without an optimum the counts are 0.
- `degenerate_basics`, `zero_reduced_costs`, `integer_rows`, `fractional_rows`: counts.
- `condition`: an estimate of the unscaled basis's 1-norm condition number.
- `pairs`, `sides`, `two_row_cuts`, `gmi_cuts`: how many stop at each reason, or are `untested` or
  `kept`.
- `close_calls`: the 100 values nearest to a safeguard, with `subject`, `setting`, `value` and
  `threshold`.
- `conflict`: for an infeasible LP, `rows` and `bounds`, each with `name`, `side`, `value` and
  `weight`. Their weighted sum reads 0 ≥ `gap`. It may be `proved`.
- `ray`: for an unbounded LP, its `direction`, `objective_change` and `proved`.
- `bases`: the sample's `count`, and in `bounds` each generator's `least`, `median` and `greatest`.
- `gains`: the most promising two-row cuts, by what each alone does to the bound. Each has its
  `rows`, `kind`, `side` and `gain`, and the `gmi_gain` of its fractional row's GMI cut.
"""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.diagnosis.bug_report import BugReport, report_text
from twocut.diagnosis.no_tableau.cause import NoTableauCause, solve_or_refute
from twocut.diagnosis.summary import cause_document, diagnosis_document
from twocut.errors import InputError, NoTableauError
from twocut.formats.bases import write_basis_file
from twocut.formats.files import write_atomically
from twocut.formats.stored.sizes import require_room_for_model
from twocut.lp.vertex import Vertex
from twocut.outcomes import OUTCOMES
from twocut_app.cli.arguments import (
    BasisOption,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.inputs import OpenedModel, open_model_argument
from twocut_app.cli.output import print_facts, print_findings, print_json, print_table
from twocut_app.cli.progress import command_progress
from twocut_app.state.lps import ROOT_LABEL

_CAUSE_LINES_SHOWN = 40


def diagnose(
    model: ModelArgument,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    bases: Annotated[
        int | None,
        typer.Option(
            "--sample-bases", metavar="N", help="Run every generator from up to N optimal bases."
        ),
    ] = None,
    seed: Annotated[
        int, typer.Option(metavar="N", min=0, help="Decides which bases --sample-bases finds.")
    ] = 0,
    save_basis: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the basis: MPS format if .bas, else HiGHS's."),
    ] = None,
    save_report: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write a bug report.")
    ] = None,
    pair: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="X Y", help="The pair that the bug report opens on."),
    ] = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Say how degenerate the LP optimum is, and why pairs of rows give cuts or none."""
    if pair is not None and save_report is None:
        raise InputError("--pair belongs to a bug report, so it needs --save-report FILE.")
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    if save_report is not None:
        require_room_for_model(opened.model)  # Said now, and not after a long solve.
    relaxation = opened.relaxation()
    vertex = solve_or_refute(relaxation)
    if save_basis is not None:
        _save_basis(save_basis, vertex)
    if save_report is not None:
        _save_report(save_report, opened, vertex, pair)
    if vertex.optimal:
        document = diagnosis_document(relaxation, opened.safeguards, bases, seed)
        (print_json if json else _print)(document)
        return
    cause = NoTableauCause.of(vertex, command_progress())
    if json:
        print_json(cause_document(vertex, cause))
    else:
        _print_cause(cause_document(vertex, cause)["findings"], cause)


def _save_basis(path: Path, vertex: Vertex) -> None:
    if not vertex.optimal:
        raise NoTableauError(f"The LP relaxation is {vertex.status}, so it has no basis to save.")
    write_basis_file(path, vertex.model, vertex.basis)


def _save_report(
    path: Path, opened: OpenedModel, vertex: Vertex, names: tuple[str, str] | None
) -> None:
    model, safeguards = opened.model, opened.safeguards
    report = opened.report or BugReport(
        model, None, safeguards, ROOT_LABEL, solution=opened.solution
    )
    pair = (
        report.pair
        if names is None
        else (model.column_index(names[0]), model.column_index(names[1]))
    )
    basis = vertex.basis if vertex.optimal else None
    report = replace(report, model=model, basis=basis, safeguards=safeguards, pair=pair)
    write_atomically(path, report_text(report))


def _print_cause(findings: list[str], cause: NoTableauCause) -> None:
    print_findings(findings)
    if count := cause.line_count:
        print_table(cause.headers, map(cause.line, range(min(count, _CAUSE_LINES_SHOWN))))
    if count > _CAUSE_LINES_SHOWN:
        print(f"These are the first {_CAUSE_LINES_SHOWN} of {count:,}; --json lists all.")


def _print(document: dict[str, Any]) -> None:
    print_findings(document["findings"])
    print_facts(
        {
            "Basic variables at a bound": document["degenerate_basics"],
            "Zero reduced costs": document["zero_reduced_costs"],
            "Integer rows": document["integer_rows"],
            "Fractional rows": document["fractional_rows"],
            "Condition of the basis": f"{document['condition']:.3g}",
        }
    )
    if document["pairs"]:
        tallies = [document[unit] for unit in ("pairs", "sides", "two_row_cuts")]
        met = [outcome for outcome in OUTCOMES if any(outcome in tally for tally in tallies)]
        rows = [(outcome, *(tally.get(outcome, 0) for tally in tallies)) for outcome in met]
        total = ("all", *(sum(tally.values()) for tally in tallies))
        print()
        print_table(["outcome", "pairs", "sides", "cuts"], [*rows, total])
    if "bases" in document:
        print(f"\nThe bound from the optimal bases found ({document['bases']['count']}):")
        bounds = document["bases"]["bounds"].items()
        spreads = ((name, *(f"{v:.8g}" for v in spread.values())) for name, spread in bounds)
        if bounds:
            print_table(["generator", "least", "median", "greatest"], spreads)
        else:
            print("There is none: with its cuts, no generator's LP has an optimum.")
