"""`twocut shrink`: a small model on which a generator makes an invalid cut.

JSON keys:

- `status`, `reason`: `minimal`, `time-limit`, `interrupted` or `no-invalid-cut`. With the last, no
  file is written and the other keys are null.
- `file`, `rows`, `columns`: the small model.
- `cut` (`coefficients`, `rhs`), `witness`, `exact_witness`, `violation`: as in `check`.
"""

import os
import time
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.diagnosis.proofs.witness import Witness
from twocut.errors import InputError
from twocut.experiments.dive.settings import DiveSettings
from twocut.formats.writers import write_model_file
from twocut.lp.model import Model
from twocut.shrinking.shrinker import TIME_LIMIT, Shrunk, shrink_model
from twocut_app.cli import dive_options
from twocut_app.cli.arguments import (
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.generator_option import GeneratorOption, open_generator_option
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import Status, print_json, require_folders, witness_document
from twocut_app.cli.progress import command_progress

_SECONDS_BETWEEN_SAVES = 2


def shrink(
    model: ModelArgument,
    generator: GeneratorOption,
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="Write the small model: LP if .lp, else MPS.")
    ],
    solution: dive_options.SolutionOption = None,
    seed: Annotated[
        int | None, typer.Option(metavar="N", help="The seed of the first dive that is tried.")
    ] = None,
    rounds: Annotated[
        int | None, typer.Option(metavar="K", help="Rounds of cuts at each node of that dive.")
    ] = None,
    time_limit: Annotated[
        float,
        typer.Option(metavar="SECONDS", help="Stop after it, and keep the smallest model so far."),
    ] = TIME_LIMIT,
    safeguards: SafeguardsOption = "",
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Shrink a model on which a generator makes an invalid cut."""
    chosen = open_generator_option(generator)
    require_folders(out)
    opened = open_model_argument(model, sense, safeguards=safeguards, presolve=presolve)
    if os.path.realpath(model) == os.path.realpath(out):
        raise InputError(f"--out would replace the model, {out}. Give it another name.")
    saved = DiveSettings() if opened.dive is None else opened.dive.settings
    settings = DiveSettings(
        seed=saved.seed if seed is None else seed,
        rounds=saved.rounds if rounds is None else rounds,
        safeguards=opened.safeguards,
    ).with_generator(chosen)
    source, file = replace(opened.model, basis=opened.basis), _OutputFile(out)
    target, progress = dive_options.known_target(opened, solution), command_progress()
    shrunk = shrink_model(source, settings, target, time_limit, progress, file.save_now_and_then)
    if shrunk.model is not None:
        file.save(shrunk.model)
    if json:
        print_json(_document(shrunk, out))
    else:
        print(shrunk, "Nothing was written." if shrunk.model is None else f"Wrote {out}.", sep="\n")
    if shrunk.status == "interrupted":
        raise KeyboardInterrupt
    if shrunk.model is not None:
        raise typer.Exit(Status.INVALID_CUT)


class _OutputFile:
    """The file of the best model so far, so that even a process that is killed leaves one."""

    def __init__(self, path: Path) -> None:
        self._path, self._due = path, 0.0

    def save(self, model: Model) -> None:
        write_model_file(self._path, model)
        self._due = time.monotonic() + _SECONDS_BETWEEN_SAVES

    def save_now_and_then(self, model: Model) -> None:
        if time.monotonic() >= self._due and not self._path.is_char_device():
            self.save(model)


def _document(shrunk: Shrunk, out: Path) -> dict[str, Any]:
    found = ("file", "rows", "columns", "cut", "witness", "exact_witness", "violation")
    document = {"status": shrunk.status, "reason": shrunk.reason, **dict.fromkeys(found)}
    model, cut, point, violation = shrunk.model, shrunk.cut, shrunk.witness, shrunk.violation
    if model is None or cut is None or point is None or violation is None:
        return document
    return {
        **document,
        "file": str(out),
        "rows": model.row_count,
        "columns": model.column_count,
        "cut": {"coefficients": cut.coefficients, "rhs": cut.rhs},
        **witness_document(Witness(point, violation)),
    }
