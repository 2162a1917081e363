"""`twocut check`: whether someone else's inequality is valid.

JSON keys:

- `cut`: the inequality as it was understood, in the model's variables.
- `verdict` (`valid`, `invalid` or `unknown`), `reason`.
- `depth`: negative if the LP optimum is not cut off.
- `witness`, `exact_witness`, `violation`: a solution that the cut removes, the same in fractions,
  and by how much.
"""

from pathlib import Path
from typing import Annotated

import typer

from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT, check_inequality, depth_at
from twocut.diagnosis.wording import depth_sentence, point_text
from twocut.errors import InputError
from twocut.formats.as_read import cut_as_read
from twocut.formats.files import read_bytes
from twocut.formats.inequality import parse_inequality
from twocut.formats.text.source import Source
from twocut_app.cli.arguments import (
    BasisOption,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SenseOption,
)
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import Status, print_json, witness_document
from twocut_app.cli.progress import command_progress


def check(
    model: ModelArgument,
    cut: Annotated[
        str | None, typer.Option(metavar="TEXT", help='An inequality such as "3 x + 2 y <= 7".')
    ] = None,
    cut_file: Annotated[
        Path | None, typer.Option(metavar="FILE", help="A file that holds the inequality.")
    ] = None,
    basis: BasisOption = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For the search; after it, unknown.")
    ] = DEFAULT_TIME_LIMIT,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Say whether an inequality is valid for the model, and how deep it cuts."""
    if cut_file is not None and cut is None:
        cut = Source.of(read_bytes(cut_file), cut_file.name).text
    elif cut is None or cut_file is not None:
        raise InputError('Give one inequality: --cut "3 x + 2 y <= 7", or --cut-file FILE.')
    opened = open_model_argument(model, sense, basis, presolve=presolve)
    vertex = opened.relaxation().solve()
    inequality = parse_inequality(cut, opened.model, vertex)
    result = check_inequality(opened.model, inequality, time_limit, command_progress())
    depth = depth_at(vertex, inequality)
    understood = cut_as_read(inequality)
    if json:
        verdict = {"verdict": result.verdict, "reason": result.sentence, "depth": depth}
        print_json({"cut": understood} | verdict | witness_document(result.witness))
    else:
        print(f"It was read as: {understood}")
        print(result.sentence)
        if result.witness is not None:
            print(point_text(result.witness.point))
        print(depth_sentence(depth, vertex.status))
    if result.verdict == "invalid":
        raise typer.Exit(Status.INVALID_CUT)
