"""The dives of a step, down to the slider's depth: as the Dive view's chart, and as a table."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from twocut.experiments.records import Dive
from twocut_app.lessons.moment import Moment
from twocut_app.lessons.quantities import value_text
from twocut_app.report.strokes import stroke_of
from twocut_app.report.wording import fixing_text
from twocut_app.views.dive.curves import Curves
from twocut_app.widgets.markup import Content, facts, grid, heading, swatch

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace


class DiveChart:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._curves = Curves(workspace, self._open_node)
        self._dives: list[Dive] = []
        self.layout = self._curves.layout

    def show(self, moment: Moment) -> None:
        whole = [moment.dive(generator) for generator in moment.step.dive]
        self._dives = [replace(dive, nodes=dive.nodes[: moment.depth + 1]) for dive in whole]
        self._curves.show_spreads(self._dives)
        self._curves.show_dive(self._dives[0], moment.depth)

    def _open_node(self, depth: int) -> None:
        dive = self._dives[0]
        model, basis = dive.lp_at(depth)
        self._workspace.open_model(model, basis=basis, label=f"depth {depth}", view="explore")


def dive_tables(moment: Moment) -> Content:
    dives = [moment.dive(generator) for generator in moment.step.dive]
    ends = [("LP bound", dives[0].lp_value), ("value of x*", dives[0].target.value)]
    return (
        heading(dives[0].model.name),
        facts((label, value_text(value)) for label, value in ends),
        [_table(dive, moment.depth, with_gap="gap" in moment.step.show) for dive in dives],
    )


def _table(dive: Dive, depth: int, *, with_gap: bool) -> Content:
    name, count = dive.settings.generator, 3 if with_gap else 2
    rows = [
        [fixing_text(dive.model, node), f"{node.end.value:.2f}", f"{gap:.0f}%"][:count]
        for node, gap in zip(dive.nodes[: depth + 1], dive.gap_closed, strict=False)
        if node.end is not None
    ]
    return grid([(swatch(stroke_of(name).colour), name), "after cuts", "closed"][:count], rows)
