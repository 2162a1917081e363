"""`twocut rounds`: round after round of cuts, until the LP optimum is integral.

JSON keys:

- `status`, `reason`: `integral`, `infeasible`, `unbounded`, `round-limit`, or `stalled` if no
  usable cut moves the optimum.
- `rounds`: one for each LP, the first and the last included, with `lp_value`, `point` and the
  `cuts` made there. Each has `kind`, `rows`, `side`, `depth`, `coefficients`, `rhs` and `proved`.
  With `--working` an LP also has the `pivots` that followed its cuts, each with the `leaving` and
  the `entering` variable. Their names are the dictionary's, whatever the notation.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.arrays import Number
from twocut.cut import Cut
from twocut.errors import GeneratorError, InputError
from twocut.formats.files import write_atomically
from twocut.formats.stored.json_values import finite_or_null
from twocut.lp.slacks import Notation, is_small
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.moves import RowMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import DEFAULT_ROUNDS, Rounds
from twocut.notation import full_number_text
from twocut.origin import CUSTOM
from twocut.separation.generators.registry import BASELINE, ROUND_GENERATORS
from twocut.working.pivots import printed_tableau, require_by_hand, stages_to
from twocut.working.writing import tableau_table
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
from twocut_app.cli.output import cut_document, json_number, print_json
from twocut_app.cli.progress import command_progress
from twocut_app.sheets.text import part_text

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
    ] = BASELINE,
    max_rounds: Annotated[
        int, typer.Option(metavar="K", help="Add cuts at most so many times.")
    ] = DEFAULT_ROUNDS,
    rows: Annotated[
        str,
        typer.Option(
            metavar="NAME,NAME",
            help="Cut from one row in each of the first rounds, as a book does: these in turn.",
        ),
    ] = "",
    exact: ExactFlag = False,
    working: Annotated[
        bool,
        typer.Option("--working", help="Show every step: each cut's derivation, and each pivot."),
    ] = False,
    notation: Annotated[
        Notation | None,
        typer.Option(
            help="Print the tableaux, as in `twocut tableau`. The working's default is book."
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="Write the working, with pictures: LaTeX if .tex, HTML if .html."
        ),
    ] = None,
    beamer: Annotated[
        bool, typer.Option("--beamer", help="Write it as slides: each tableau beside its picture.")
    ] = False,
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Add cuts and solve again, until the LP optimum is integral."""
    if beamer and (out is None or out.suffix.lower() != ".tex"):
        raise InputError("--beamer needs --out with a file that ends in .tex.")
    chosen = open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    first = Rounds((opened.root(exact=exact or None),))
    if working or out is not None:
        require_by_hand(first.current)
    for name in [name.strip() for name in rows.split(",") if name.strip()][: max(max_rounds, 0)]:
        first = _after_row(first, name, generator, notation or "book")
    done = first.run(chosen, max_rounds - first.position, command_progress())
    if out is not None:
        _write(out, done, notation or "book", beamer=beamer)
    reason = _ENDINGS.get(done.status) or done.obstacle
    unproved = any(cut.kind == CUSTOM.kind and not cut.proved for cuts in done.cuts for cut in cuts)
    if unproved and done.status in ("integral", "infeasible"):
        reason = f"{reason} That holds only if the generator's cuts are valid, which is not proved."
    if json:
        listed = [_document(done, k, exact=exact) for k in range(len(done.lps))]
        for document, child in zip(listed, [*done.lps[1:], None], strict=True):
            if working:
                document["pivots"] = _pivots(child)
        print_json({"status": done.status, "reason": reason, "rounds": listed})
    elif working and out is None:
        from twocut_app.sheets.sheet import sheet_text
        from twocut_app.sheets.working import rounds_sheet

        print(sheet_text(rounds_sheet(done.lps, notation or "book", pictures=False)))
        print(reason)
    else:
        _print(done, notation)
        print(reason)
    if done.generator_failed:
        raise GeneratorError(reason)


def _after_row(done: Rounds, name: str, generator: str, notation: Notation) -> Rounds:
    """One more round, with the cut of the row that has this name in the tableau."""
    try:
        tableau = printed_tableau(done.current, notation)
        row = tableau.whole.name(tableau.variable(name))
        own = ROUND_GENERATORS[generator].row_cut if generator in ROUND_GENERATORS else None
        return done.apply(RowMove(row, own or "gmi"))
    except InputError as error:
        raise InputError(f"Round {done.position + 1} cannot cut from {name}. {error}") from None


def _write(out: Path, done: Rounds, notation: Notation, *, beamer: bool) -> None:
    from twocut_app.sheets.sheet import writer_for
    from twocut_app.sheets.slides import working_slides
    from twocut_app.sheets.working import rounds_sheet

    if beamer:
        write_atomically(out, working_slides(done.lps, notation, progress=command_progress()))
    else:
        writer = writer_for(out)
        write_atomically(out, writer(rounds_sheet(done.lps, notation, progress=command_progress())))


def _pivots(child: Node | None) -> list[dict[str, str]]:
    stages = [] if child is None else stages_to(child, "dictionary")
    return [
        {key: stage.tableau.name(one) for key, one in stage.pivot._asdict().items()}
        for stage in stages
        if stage.pivot is not None
    ]


def _document(done: Rounds, position: int, *, exact: bool) -> dict[str, Any]:
    def number(value: Number) -> float | str:
        return json_number(value if exact else float(value))

    lp = done.lps[position]
    return {
        "lp_value": None if lp.value is None else number(lp.value),
        "point": {name: number(value) for name, value in lp.point.items()} or None,
        "cuts": [
            {
                **cut_document(cut),
                "coefficients": {name: number(value) for name, value in cut.coefficients.items()},
                "rhs": number(cut.rhs),
                "depth": finite_or_null(cut.depth),
                "proved": cut.proved,
            }
            for cut in (done.cuts[position] if exact else done.cuts_in_floats(position))
        ],
    }


def _print(done: Rounds, notation: Notation | None) -> None:
    for number, (lp, cuts) in enumerate(zip(done.lps, done.cuts, strict=True)):
        title = f"After round {number}" if number else "First LP"
        if lp.value is None:
            print(f"{title}: {lp.status}")
            continue
        values = (f"{name} = {full_number_text(value)}" for name, value in lp.point.items())
        where = f" at {', '.join(values)}" if len(lp.point) <= _TERMS_SHOWN else ""
        print(f"{title}: {full_number_text(lp.value, 10)}{where}")
        tableau = printed_tableau(lp, notation) if notation and is_small(lp.model) else None
        if tableau is not None:
            print(part_text(tableau_table(tableau)))
        for cut in cuts[:_CUTS_SHOWN]:
            print(f"  {_cut_line(cut, tableau)}")
        if len(cuts) > _CUTS_SHOWN:
            print(f"  and {len(cuts) - _CUTS_SHOWN:,} more cuts")
    if not done.exact and done.moves:
        print("Numbers are rounded here; --json gives every digit.")


def _cut_line(cut: Cut, tableau: PrintedTableau | None) -> str:
    count = len(cut.coefficients)
    text = str(cut) if count <= _TERMS_SHOWN else f"{count:,} terms"
    rows = [tableau.name(tableau.own(j)) for j in cut.origin.rows] if tableau else cut.rows
    return f"{cut.origin.describe(rows)}: {text}" + " (not proved)" * (not cut.proved)
