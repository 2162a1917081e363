"""`twocut check`: whether someone else's inequalities are valid, and what they gain.

JSON keys:

- `cut`: the inequality as it was understood, in the model's variables.
- `verdict` (`valid`, `invalid` or `unknown`), `reason`.
- `depth`: negative if the LP optimum is not cut off.
- `gain`: how far the cut moves the LP bound; `null` if the LP then has no optimum.
- `witness`, `exact_witness`, `violation`: a solution that the cut removes, the same in fractions,
  and by how much.
- `cuts`: with several inequalities, an entry for each, with the keys above and its `line` and
  `label`. Beside it stand only the worst `verdict`, a `reason`, and the valid cuts' joint `gain`.
"""

import textwrap
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.diagnosis.cut_lists import CheckedCut, CheckedCuts
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT
from twocut.diagnosis.wording import depth_sentence, gain_clause, point_text
from twocut.errors import InputError
from twocut.formats.as_read import cut_as_read
from twocut.formats.files import read_bytes
from twocut.formats.inequality import parse_inequalities
from twocut.formats.stored.json_values import finite_or_null
from twocut.formats.text.source import Source
from twocut.lp.vertex import LpStatus
from twocut_app.cli.arguments import (
    BasisOption,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SenseOption,
)
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import Status, print_json, print_table, witness_document
from twocut_app.cli.progress import command_progress

_WIDEST_CUT = 60


def check(
    model: ModelArgument,
    cut: Annotated[
        str | None, typer.Option(metavar="TEXT", help='An inequality such as "3 x + 2 y <= 7".')
    ] = None,
    cut_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file of inequalities, one to a line.")
    ] = None,
    basis: BasisOption = None,
    time_limit: Annotated[
        float,
        typer.Option(
            metavar="SECONDS", help="The time for all searches. After it, a verdict is unknown."
        ),
    ] = DEFAULT_TIME_LIMIT,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Say whether inequalities are valid, how deep they cut, and how far they move the bound."""
    name = "The inequality" if cut_file is None else cut_file.name
    if cut_file is not None and cut is None:
        cut = Source.of(read_bytes(cut_file), cut_file.name).text
    elif cut is None or cut_file is not None:
        raise InputError('Give one inequality: --cut "3 x + 2 y <= 7", or --cut-file FILE.')
    opened = open_model_argument(model, sense, basis, presolve=presolve)
    vertex = opened.relaxation().solve()
    given = parse_inequalities(cut, opened.model, vertex, name=name)
    checked = CheckedCuts.of(vertex, given, time_limit, command_progress())
    if json:
        print_json(_document(checked) if len(given) > 1 else _entry(checked.cuts[0]))
    elif len(given) > 1:
        _print_several(checked)
    else:
        _print_one(checked.cuts[0], vertex.status)
    if checked.verdict == "invalid":
        raise typer.Exit(Status.INVALID_CUT)


def _document(checked: CheckedCuts) -> dict[str, Any]:
    return {
        "verdict": checked.verdict,
        "reason": checked.sentence,
        "gain": finite_or_null(checked.gain),
        "cuts": [
            {"line": one.listed.line, "label": one.listed.label, **_entry(one)}
            for one in checked.cuts
        ],
    }


def _entry(one: CheckedCut) -> dict[str, Any]:
    return {
        "cut": cut_as_read(one.listed.cut),
        "verdict": one.check.verdict,
        "reason": one.check.sentence,
        "depth": one.depth,
        "gain": finite_or_null(one.gain),
        **witness_document(one.check.witness),
    }


def _print_one(one: CheckedCut, status: LpStatus) -> None:
    print(f"It was read as: {cut_as_read(one.listed.cut)}")
    print(one.check.sentence)
    if one.check.witness is not None:
        print(point_text(one.check.witness.point))
    print(depth_sentence(one.depth, status))
    if one.depth is not None and one.depth > 0:
        print(f"With it, {gain_clause(one.gain)}.")


def _print_several(checked: CheckedCuts) -> None:
    def cells(one: CheckedCut) -> list[str]:
        read = textwrap.shorten(cut_as_read(one.listed.cut), _WIDEST_CUT, placeholder=" …")
        return [one.name, *one.figures, read]

    print_table(["cut", "verdict", "depth", "gain", "read as"], map(cells, checked.cuts))
    print(f"\n{checked.sentence}")
    for one in checked.cuts:
        if one.check.verdict != "valid":
            point = one.check.witness and point_text(one.check.witness.point)
            print(f"{one.name}: {one.check.sentence} {point or ''}".rstrip())
