"""`twocut closure`: the bound of the split closure, and the two-row cuts that go beyond it.

JSON keys:

- `lp_value`, `bound`, `point`: the LP's value; its value and optimum under the split cuts.
- `status`, `reason`: `complete` if `point` is integral or missing, or no split with entries up to
  `largest_entry` removes it. Otherwise `stalled` or `time-limit`.
- `two_row_cuts`, `bound_after`: how many cuts of the construction remove `point`, and the bound
  with them. `best_cuts` and `bound_with_best` add the best cuts.
- `split_cuts`: each has `coefficients`, `rhs`, `proved` (false), and π and k as `split` and
  `level`.
"""

from typing import Annotated, Any

import typer

from twocut.closure.search import DEFAULT_TIME_LIMIT, Closure, optimise_over_splits
from twocut.closure.two_row_cuts import RemovingCuts, try_two_row_cuts
from twocut.closure.wording import status_sentence, two_row_sentence
from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import require_time_limit
from twocut.formats.stored.json_values import finite_or_null
from twocut.lp.vertex import Vertex
from twocut.separation.origins import SplitOrigin
from twocut_app.cli.arguments import (
    BasisOption,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import print_facts, print_json, print_table
from twocut_app.cli.progress import command_progress

_CUTS_SHOWN = 10


def closure(
    model: ModelArgument,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For the search for split cuts.")
    ] = DEFAULT_TIME_LIMIT,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Find the bound that all split cuts give, and see whether two-row cuts improve it."""
    require_time_limit(time_limit)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    progress = command_progress()
    found = optimise_over_splits(opened.relaxation().solve(), time_limit, progress)
    removing = try_two_row_cuts(found, opened.safeguards, progress)
    sentences = [status_sentence(found), *filter(None, [two_row_sentence(found, removing)])]
    if json:
        print_json(_document(found, removing) | {"reason": " ".join(sentences)})
        return
    if found.root.optimal:
        _print(found, removing)
    print(*sentences, sep="\n")


def _document(found: Closure, removing: RemovingCuts) -> dict[str, Any]:
    names, vertex = found.root.model.column_names, found.vertex
    return {
        "lp_value": finite_or_null(found.root.value),
        "bound": finite_or_null(vertex.value),
        "point": dict(zip(names, vertex.point.tolist(), strict=True)) if vertex.optimal else None,
        "status": found.status,
        "largest_entry": found.largest_entry,
        "two_row_cuts": len(removing.paper_cuts),
        "bound_after": finite_or_null(removing.with_paper_cuts.value),
        "best_cuts": len(removing.best_cuts),
        "bound_with_best": finite_or_null(removing.with_all_cuts.value),
        "split_cuts": [_cut_document(cut, names) for cut in found.cuts],
    }


def _cut_document(cut: Cut, names: tuple[str, ...]) -> dict[str, Any]:
    split = cut.origin
    assert isinstance(split, SplitOrigin)
    return {
        "coefficients": cut.coefficients,
        "rhs": cut.rhs,
        "proved": False,
        "split": {names[column]: value for column, value in split.weights},
        "level": split.level,
    }


def _print(found: Closure, removing: RemovingCuts) -> None:
    def bound(vertex: Vertex) -> str:
        return f"{vertex.value:.10g}" if vertex.optimal else vertex.status

    if cuts := (removing.paper_cuts + removing.best_cuts)[:_CUTS_SHOWN]:
        rows = (
            (cut.kind, ", ".join(cut.rows), f"{cut.violation(found.vertex.point):.3g}")
            for cut in cuts
        )
        print_table(["two-row cut", "rows", "violation"], rows)
        print()
    paper, best = len(removing.paper_cuts), len(removing.best_cuts)
    print_facts(
        {
            "LP value": bound(found.root),
            "With split cuts": f"{bound(found.vertex)} ({len(found.cuts):,} kept)",
            "With triangles and wedges": f"{bound(removing.with_paper_cuts)} ({paper:,} violated)",
            "With the best cuts too": f"{bound(removing.with_all_cuts)} ({best:,} violated)",
        }
    )
