"""The working of a node, or of rounds, as the items of a sheet."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal

from twocut.errors import LimitError
from twocut.lp.slacks import Notation
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.region.projection import KnownProjections
from twocut.working.steps import Step, statement, steps_to
from twocut.working.writing import Table, say
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, default_axes
from twocut_app.picture.region.steps import step_figure
from twocut_app.picture.shapes import Picture
from twocut_app.sheets.sheet import Heading, Item, Sheet

SIZE = (520, 340)  # Of each picture, in pixels.


def figure_settings(lp: Node) -> FigureSettings | None:
    """How a sheet draws this LP and its descendants. None if it has one variable."""
    if lp.model.column_count < 2:
        return None
    return FigureSettings(axes=default_axes(lp), known=KnownProjections())


def node_items(
    node: Node,
    notation: Notation,
    settings: FigureSettings | None,
    level: Literal[2, 3] = 2,
) -> Iterator[Item]:
    """Each step from the node's parent under a heading, and with `settings` one picture of them."""
    steps = steps_to(node, notation)
    for step in steps:
        if steps[1:]:
            yield Heading(step.title, level)
        tableau: list[Table] = [] if step.repeats or step.tableau is None else [step.tableau]
        if step.tableau and step.tableau.marked_column is not None:
            yield from (*tableau, *step.parts)
        else:
            yield from (*step.parts[:-1], *tableau, step.parts[-1]) if tableau else step.parts
    if settings is not None and (picture := _picture(steps[-1], settings)) is not None:
        yield picture


def path_items(
    nodes: Sequence[Node],
    notation: Notation,
    *,
    pictures: bool = True,
    level: Literal[1, 2] = 1,
    progress: Progress | None = None,
) -> Iterator[Item]:
    """The first LP of a path, and then each round."""
    settings = figure_settings(nodes[0]) if pictures else None
    for number, node in enumerate(nodes):
        (progress or Progress()).report(f"Writing round {number}", number / len(nodes))
        yield Heading(say("Round {}", str(number)) if number else say("The first LP"), level)
        drawn = settings if number or len(nodes) == 1 else None  # Round 1 has the first LP's too.
        yield from node_items(node, notation, drawn, 2 if level == 1 else 3)


def rounds_sheet(
    nodes: Sequence[Node],
    notation: Notation,
    *,
    pictures: bool = True,
    progress: Progress | None = None,
) -> Sheet:
    """The model, and the working of a path of nodes from its first LP."""
    model = nodes[0].model
    items: list[Item] = [Heading(say("The model")), *statement(model)]
    items += path_items(nodes, notation, pictures=pictures, progress=progress)
    if len(nodes[-1].model.proved_cuts) < nodes[-1].model.cut_count:
        items.append(say("Not every cut is proved, and the result holds only if all are valid."))
    return Sheet(f"{model.name}: worked solution", items)


def _picture(step: Step, settings: FigureSettings) -> Picture | None:
    """The new cuts with what they remove, and the way that the pivots took."""
    try:
        return draw_region(
            *step_figure(replace(step, solved=not step.points), settings), None, SIZE
        )
    except LimitError:  # It is too far from the origin to be drawn.
        return None
