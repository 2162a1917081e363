"""The arguments and options that several commands take."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from twocut.errors import InputError
from twocut.formats.text.numbers import parse_number
from twocut.safeguards import PAPER, PRESETS, Safeguards

MODEL_HELP = "An MPS or LP file, a built-in example's name, a saved dive or a bug report."

ModelArgument = Annotated[str, typer.Argument(metavar="MODEL", help=MODEL_HELP)]
SenseOption = Annotated[
    Literal["min", "max"] | None,
    typer.Option(help="Minimise or maximise, whatever the model's file says."),
]
PresolveFlag = Annotated[
    bool,
    typer.Option("--presolve", help="Work on the model that HiGHS's presolve leaves."),
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
ExactFlag = Annotated[bool, typer.Option("--exact", help="Compute and print in exact fractions.")]
SafeguardsOption = Annotated[
    str,
    typer.Option(
        metavar="LIST",
        help=f"The rules that reject risky cuts. "
        f"A preset ({', '.join(PRESETS)}), of which paper is twocut's usual one, "
        "then any changes: paper,away=0.05,dynamism=1e6.",
    ),
]
NotationOption = Annotated[
    Literal["book", "book-s", "dictionary"],
    typer.Option(
        help="How tableaux are printed: as books do, with slacks x3, x4 (book) or s1, s2 (book-s), "
        "or solved for the basic variables (dictionary)."
    ),
]
BasisOption = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="An optimal basis to use, in HiGHS's, GLPK's or MPS format."),
]
SiteFolderOption = Annotated[
    Path, typer.Option(metavar="DIR", help="The folder to write the site into.")
]
ForceFlag = Annotated[
    bool, typer.Option("--force", help="Replace files of the same names, whoever wrote them.")
]
LessonsOption = Annotated[
    Path | None, typer.Option(metavar="DIR", help="A folder of your own lessons, for Learn.")
]


def parse_safeguards(text: str) -> Safeguards:
    """The safeguards that a --safeguards list describes. With no preset, it changes the paper's."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    preset = PRESETS[parts.pop(0).lower()] if parts and parts[0].lower() in PRESETS else PAPER
    names = [setting.name for setting in fields(Safeguards)]
    changes: dict[str, Any] = {}
    for part in parts:
        name, equals, value = part.partition("=")
        name = name.strip().replace("-", "_")
        if not equals or name not in names:
            raise InputError(
                f"--safeguards cannot use {part!r}. Give a preset ({', '.join(PRESETS)}) first, "
                f"then NAME=VALUE for any of {', '.join(names)}."
            )
        changes[name] = float(parse_number(value))
    return replace(preset, **changes)
