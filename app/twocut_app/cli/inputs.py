"""Opening the files that commands are given. Every MODEL goes through `open_model_argument`.

Notes on how a file was read go to standard error, so that no doubtful reading passes unseen.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from twocut.errors import InputError, NotOptimalError
from twocut.examples import open_model
from twocut.formats.files import read_bytes
from twocut.formats.models import parse_model, read_mps_or_bytes
from twocut.formats.sense import OPPOSITE, with_sense
from twocut.formats.stored.kinds import BUG_REPORT, DIVE, SCENE, stored_kind
from twocut.formats.text.decoding import decode
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.safeguards import PAPER, Safeguards
from twocut_app.cli.arguments import parse_safeguards
from twocut_app.cli.progress import command_progress

if TYPE_CHECKING:
    from twocut.arrays import Floats
    from twocut.cut import Cut
    from twocut.diagnosis.bug_report import BugReport
    from twocut.experiments.dive.records import Dive
    from twocut.geometry.scene import Scene
    from twocut.lp.basis import Basis
    from twocut.lp.model import Sense
    from twocut.nodes.node import Node


@dataclass(frozen=True, eq=False)
class OpenedModel:
    """A command's model, with whatever its file and the command's options say about it."""

    model: Model
    basis: Basis | None = None
    safeguards: Safeguards = PAPER
    solution: Floats | None = None  # The x* of a saved dive or a bug report, not yet checked.
    report: BugReport | None = None  # The file, if it is a bug report.
    dive: Dive | None = None  # The file as it was saved, if it is a dive.

    @property
    def invalid_cut(self) -> Cut | None:
        """The cut that removes x*, if the file is a bug report with one."""
        return None if self.report is None else self.report.invalid_cut

    def optimal_basis(self) -> Basis | None:
        """`basis`, if there is one, once `relaxation` has accepted it."""
        return None if self.basis is None else self.relaxation().solve().basis

    def root(self, *, exact: bool | None = None) -> Node:
        """The first node of rounds or a tree. By default a small model gets fractions."""
        from twocut.nodes.node import Node

        basis = self.optimal_basis()
        return Node.root(self.model, exact=exact, basis=basis, safeguards=self.safeguards)

    def relaxation(self) -> Relaxation:
        """The LP, at `basis` if there is one. A basis that is not optimal is refused."""
        progress = command_progress()
        progress.report("Solving the LP")
        if self.basis is None:
            return Relaxation(self.model, progress=progress)
        try:
            return Relaxation.at_basis(self.model, self.basis, progress)
        except NotOptimalError as refusal:
            other = OPPOSITE[self.model.sense]
            try:
                Relaxation.at_basis(with_sense(self.model, other), self.basis)
            except InputError:
                raise refusal from None
            raise NotOptimalError(f"{refusal} It is optimal with --sense {other}.") from None


def open_model_argument(
    file_or_name: str,
    sense: Sense | None = None,
    basis: Path | None = None,
    safeguards: str = "",
    *,
    presolve: bool = False,
    print_notes: bool = True,
) -> OpenedModel:
    """The model in a model file, a built-in example, a saved dive or a bug report.

    The other arguments are the options of the same names, and each that is given replaces what
    the file holds. A stored basis, pair and x* belong to the stored sense and the
    stored variables, so they go with another sense, and with `presolve`.
    """
    chosen = parse_safeguards(safeguards) if safeguards else None
    command_progress().report("Reading the model")
    opened = _open(file_or_name)
    model = with_sense(opened.model, sense)
    if model.sense != opened.model.sense:
        opened = OpenedModel(model, safeguards=opened.safeguards, dive=opened.dive)
    if presolve and not model.presolved:
        from twocut.diagnosis.presolving import presolved_with_note

        model = presolved_with_note(model, command_progress())
        opened = OpenedModel(model, safeguards=opened.safeguards)
    if print_notes:
        show_notes(model.notes)
    if basis is not None:
        from twocut.formats.bases import parse_basis

        given = parse_basis(read_bytes(basis), model, basis.name)
        report = opened.report and replace(opened.report, pair=None)
        opened = replace(opened, basis=given, report=report)
    return replace(opened, model=model, safeguards=chosen or opened.safeguards)


def _open(file_or_name: str) -> OpenedModel:
    path = Path(file_or_name)
    # Unlike Path's methods, these do not raise on a name that is too long.
    if not os.path.exists(file_or_name) or os.path.isdir(file_or_name):  # noqa: PTH110, PTH112
        return OpenedModel(open_model(file_or_name))
    data = read_mps_or_bytes(path, command_progress())  # Only once, since it may be a pipe.
    if isinstance(data, Model):
        return OpenedModel(data)
    kind = stored_kind(data, path.name)
    if kind == BUG_REPORT:
        from twocut.diagnosis.bug_report import parse_report

        report = parse_report(data, path.name)
        return OpenedModel(report.model, report.basis, report.safeguards, report.solution, report)
    if kind == DIVE:
        from twocut.experiments.dive.saved import parse_dive

        dive = parse_dive(data, path.name)
        root = dive.nodes[0].rounds[0].start.basis if dive.nodes and dive.nodes[0].rounds else None
        return OpenedModel(dive.model, root, dive.settings.safeguards, dive.target.point, dive=dive)
    if kind == SCENE:
        raise InputError(
            f"{path.name} is a scene, which holds two rows and no model. "
            "Give it to twocut cut, or to twocut plot without --pair."
        )
    return OpenedModel(parse_model(data, path.name))


def open_scene(path: Path) -> Scene:
    """The scene in a scene file."""
    from twocut.formats.stored.scenes import parse_scene

    data = read_bytes(path)
    scene = parse_scene(data, path.name)
    show_notes(decode(data, path.name).notes)
    return scene


def show_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"Note: {note}", file=sys.stderr)
