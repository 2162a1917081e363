"""The options and the x* that `twocut dive`, `study` and `shrink` share."""

from pathlib import Path
from typing import Annotated

import typer

from twocut.errors import InputError
from twocut.experiments.dive.bases import BASES
from twocut.experiments.dive.target import Target, given_target
from twocut.formats.solutions import read_solution
from twocut_app.cli.inputs import OpenedModel, show_notes
from twocut_app.cli.progress import command_progress

SolutionOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="A known solution, x*. Without it, HiGHS looks for one."),
]
RoundsOption = Annotated[
    int,
    typer.Option(metavar="K", help="Rounds of cuts at each node; 10 is a hard test of validity."),
]
MaxDepthOption = Annotated[
    int | None, typer.Option(metavar="D", help="Stop after so many branchings.")
]
TimeLimitOption = Annotated[float, typer.Option(metavar="SECONDS", help="The time for each dive.")]
SolveTimeLimitOption = Annotated[
    float, typer.Option(metavar="SECONDS", help="The time for HiGHS to find x*, if none is given.")
]
BaseOption = Annotated[
    str, typer.Option(metavar="B", help=f"The source of one-row cuts: {', '.join(BASES)}.")
]


def known_target(opened: OpenedModel, solution: Path | None) -> Target | None:
    """The x* in the file of --solution, or else the stored one."""
    if solution is None:
        return stored_target(opened)
    model, progress = opened.model, command_progress()
    return given_target(model, read_solution(solution, model, progress), progress)


def stored_target(opened: OpenedModel) -> Target | None:
    """The x* of a saved dive or a bug report, if it has one that is a solution of its model.

    The model of a bug report may hold the very cut that removed x*.
    """
    if opened.solution is None:
        return None
    try:
        return given_target(opened.model, opened.solution)
    except InputError as refusal:
        show_notes([f"The x* that is stored with {opened.model.name} is not used. {refusal}"])
        return None
