"""`twocut rounds`: round after round of cuts, until the LP optimum is integral.

JSON keys:

- `status`, `reason`: `integral`, `infeasible`, `unbounded`, `round-limit`, or `stalled` if no
  usable cut moves the optimum.
- `rounds`: one for each LP, the first and the last included, with `lp_value`, `point` and the
  `cuts` made there. Each has `kind`, `rows`, `side`, `depth`, `coefficients`, `rhs` and `proved`.
"""

from typing import Annotated, Any

import typer

from twocut.arrays import Number
from twocut.cut import Cut
from twocut.errors import GeneratorError
from twocut.formats.stored.json_values import finite_or_null
from twocut.nodes.rounds import DEFAULT_ROUNDS, Rounds
from twocut.notation import full_number_text
from twocut.origin import CUSTOM
from twocut.separation.generators.registry import ROUND_GENERATORS
from twocut_app.cli.arguments import (
    BasisOption,
    ExactFlag,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.generator_option import CUSTOM_HELP, open_generator_option
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import json_number, print_json
from twocut_app.cli.progress import command_progress

_CUTS_SHOWN = 5
_TERMS_SHOWN = 6
_ENDINGS = {
    "integral": "The LP optimum is integral, so it solves the model.",
    "infeasible": "The LP is infeasible, so the model has no solution.",
    "unbounded": "The LP is unbounded, so it has no tableau to cut from.",
    "round-limit": "The LP optimum is still fractional; --max-rounds allows more rounds.",
}


def rounds(
    model: ModelArgument,
    generator: Annotated[
        str, typer.Option(metavar="G", help=f"{', '.join(ROUND_GENERATORS)}, or {CUSTOM_HELP}.")
    ] = "gmi",
    max_rounds: Annotated[
        int, typer.Option(metavar="K", help="Add cuts at most so many times.")
    ] = DEFAULT_ROUNDS,
    exact: ExactFlag = False,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Add cuts and solve again, until the LP optimum is integral."""
    chosen = open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    first = Rounds.start(
        opened.model,
        exact=exact or None,
        basis=opened.optimal_basis(),
        safeguards=opened.safeguards,
    )
    done = first.run(chosen, max_rounds, command_progress())
    reason = _ENDINGS.get(done.status) or done.obstacle
    unproved = any(cut.kind == CUSTOM.kind and not cut.proved for cuts in done.cuts for cut in cuts)
    if unproved and done.status in ("integral", "infeasible"):
        reason = f"{reason} That holds only if the generator's cuts are valid, which is not proved."
    if json:
        listed = [_document(done, k, exact=exact) for k in range(len(done.lps))]
        print_json({"status": done.status, "reason": reason, "rounds": listed})
    else:
        _print(done)
        print(reason)
    if done.generator_failed:
        raise GeneratorError(reason)


def _document(done: Rounds, position: int, *, exact: bool) -> dict[str, Any]:
    def number(value: Number) -> float | str:
        return json_number(value if exact else float(value))

    lp = done.lps[position]
    return {
        "lp_value": None if lp.value is None else number(lp.value),
        "point": {name: number(value) for name, value in lp.point.items()} or None,
        "cuts": [
            {
                "kind": cut.kind,
                "rows": cut.rows,
                "side": cut.side,
                "coefficients": {name: number(value) for name, value in cut.coefficients.items()},
                "rhs": number(cut.rhs),
                "depth": finite_or_null(cut.depth),
                "proved": cut.proved,
            }
            for cut in (done.cuts[position] if exact else done.cuts_in_floats(position))
        ],
    }


def _print(done: Rounds) -> None:
    for number, (lp, cuts) in enumerate(zip(done.lps, done.cuts, strict=True)):
        title = f"After round {number}" if number else "First LP"
        if lp.value is None:
            print(f"{title}: {lp.status}")
            continue
        values = (f"{name} = {full_number_text(value)}" for name, value in lp.point.items())
        where = f" at {', '.join(values)}" if len(lp.point) <= _TERMS_SHOWN else ""
        print(f"{title}: {full_number_text(lp.value, 10)}{where}")
        for cut in cuts[:_CUTS_SHOWN]:
            print(f"  {_cut_line(cut)}")
        if len(cuts) > _CUTS_SHOWN:
            print(f"  and {len(cuts) - _CUTS_SHOWN:,} more cuts")
    if not done.exact and done.moves:
        print("Numbers are rounded here; --json gives every digit.")


def _cut_line(cut: Cut) -> str:
    count = len(cut.coefficients)
    text = str(cut) if count <= _TERMS_SHOWN else f"{count:,} terms"
    return f"{cut.origin.describe(cut.rows)}: {text}" + " (not proved)" * (not cut.proved)
