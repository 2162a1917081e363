"""The working as a Beamer frame: an overlay for each cut and each tableau, beside its picture."""

from __future__ import annotations

from collections.abc import Sequence

from twocut.errors import InputError
from twocut.lp.slacks import Notation
from twocut.nodes.moves import BoundMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.working.steps import steps_to
from twocut.working.writing import Formula
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.region.rounds import FigureSettings
from twocut_app.picture.region.slides import Overlay, SteadyView, beamer_frame
from twocut_app.picture.region.steps import step_figure
from twocut_app.sheets.latex import MACROS, part_tex, sentence_tex
from twocut_app.sheets.working import figure_settings

_SIZE = (420, 380)  # Of each picture, in pixels.


def working_slides(
    nodes: Sequence[Node],
    notation: Notation,
    settings: FigureSettings | None = None,
    progress: Progress | None = None,
) -> str:
    """A whole document for a path of nodes. It leaves the sentences to the lecturer."""
    if (settings := settings or figure_settings(nodes[0])) is None:
        raise InputError("Slides need a picture, and so a model with at least two variables.")
    view, overlays = SteadyView(), []
    for number, node in enumerate(nodes):
        rounds = sum(bool(one.cuts) for one in nodes[: number + 1])
        stage = "Branching. " if isinstance(node.move, BoundMove) else f"Round {rounds}. "
        for step in steps_to(node, notation):
            formulas = [part for part in step.parts if isinstance(part, Formula)]
            if step.repeats and not (formulas or step.points):
                continue
            picture = view.draw(*step_figure(step, settings, progress), _SIZE)
            title = stage * bool(number) + sentence_tex(step.title)
            tableau = "" if step.tableau is None else part_tex(step.tableau)
            side = "\n".join([tableau, *map(part_tex, formulas)])
            overlays.append(Overlay(ascii_tex(title), picture, ascii_tex(side)))
    return beamer_frame(overlays, MACROS)
