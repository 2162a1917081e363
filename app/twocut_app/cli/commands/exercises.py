"""`twocut exercises`: seeded exercises that can be done by hand, with their worked solutions.

The folder gets `exercise-1.lp` and so on, the sheet as `sheet.tex` and `sheet.html`, and
`solutions.tex` and `solutions.html`. A larger `--count` with the same seed starts with the same
exercises. JSON keys:

- `exercises`: for each, its `file`, its first `lp_value` and its `value`, as fractions.
- `sheets`: the other files.
"""

from pathlib import Path
from typing import Annotated

import typer

from twocut.errors import InputError
from twocut.formats.files import write_atomically
from twocut.notation import counted
from twocut.working.exercises import Exercise
from twocut.working.exercises import exercises as drawn_exercises
from twocut_app.cli.arguments import JsonFlag, NotationOption
from twocut_app.cli.output import json_number, print_json
from twocut_app.cli.progress import command_progress
from twocut_app.sheets.exercises import KINDS, exercise_sheet, solution_sheet
from twocut_app.sheets.sheet import WRITERS


def exercises(
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write them to.")],
    count: Annotated[int, typer.Option(metavar="N", help="How many to make.")] = 10,
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same.")] = 0,
    kind: Annotated[
        str, typer.Option(metavar="K", help=f"The method to practise: {', '.join(KINDS)}.")
    ] = "gomory",
    notation: NotationOption = "book",
    json: JsonFlag = False,
) -> None:
    """Write exercises that can be done by hand, with a sheet and its worked solutions."""
    if kind not in KINDS:
        raise InputError(f"There is no kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    chosen, progress = KINDS[kind], command_progress()
    made = list(drawn_exercises(chosen.draw, count, seed, progress))
    names = [f"exercise-{number:0{len(str(count))}}.lp" for number in range(1, count + 1)]
    if others := sorted({path.name for path in out.glob("exercise-*.lp")} - {*names}):
        raise InputError(f"{out} has {others[0]} from another sheet. Choose an empty folder.")
    sheets = {
        "sheet": exercise_sheet(chosen, made),
        "solutions": solution_sheet(chosen, made, notation, progress),
    }
    try:
        out.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make the folder {out}: {error.strerror}.") from None
    for name, exercise in zip(names, made, strict=True):
        write_atomically(out / name, exercise.text)
    written = []
    for stem, sheet in sheets.items():
        for ending, writer in WRITERS.items():
            progress.report(f"Writing {stem}{ending}")
            written.append(str(out / f"{stem}{ending}"))
            write_atomically(Path(written[-1]), writer(sheet))
    if json:
        listed = [_document(out / name, one) for name, one in zip(names, made, strict=True)]
        print_json({"exercises": listed, "sheets": written})
    else:
        print(f"Wrote {counted(count, 'exercise')} to {out}, with {', '.join(written)}.")


def _document(path: Path, exercise: Exercise) -> dict[str, object]:
    first = exercise.nodes[0].value
    best = max(
        value for node in exercise.nodes if node.integral and (value := node.value) is not None
    )
    assert first is not None
    return {"file": str(path), "lp_value": json_number(first), "value": json_number(best)}
