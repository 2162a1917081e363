"""The chart of the gap closed: each generator's mean and spread, and the nodes of one dive."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from bokeh.models import BasicTicker, ColumnDataSource, HoverTool, Range1d, TapTool

from twocut.experiments.dive.records import Dive
from twocut.experiments.study.live import compared_dives, gap_band
from twocut.separation.generators.registry import GENERATORS
from twocut_app.report.strokes import Stroke, stroke_of
from twocut_app.report.wording import fixing_text
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.chart import Chart

_LEAST_WIDTH = 4


class Curves:
    def __init__(self, workspace: Workspace, on_node: Callable[[int], object]) -> None:
        self._on_node = on_node
        self._depths = Range1d(start=0, end=_LEAST_WIDTH)
        self._chart = Chart(
            workspace,
            "Depth of the node: variables fixed",
            "Gap closed, %",
            x_range=self._depths,
            y_range=Range1d(start=-3, end=104),
        )
        self.layout = self._chart.layout
        self._chart.figure.xaxis.ticker = ticker = BasicTicker(min_interval=1)
        self._chart.figure.xgrid.ticker = ticker
        self._spreads = {
            name: self._add_generator(stroke_of(name, workspace.generators))
            for name in (*GENERATORS, *workspace.generators)
        }
        self._nodes = self._add_nodes()

    def show_spreads(self, dives: Sequence[Dive]) -> None:
        compared = compared_dives(dives)
        for name, source in self._spreads.items():
            spread = gap_band([dive for dive in compared if dive.settings.generator == name])
            if len(spread.mean) or len(source.data["depth"]):
                source.data = {"depth": list(range(len(spread.mean))), **spread._asdict()}
        deepest = max([_LEAST_WIDTH, *(len(dive.nodes) - 1 for dive in dives)])
        self._depths.update(start=-0.02 * deepest, end=1.03 * deepest)

    def show_dive(self, dive: Dive | None, selected: int | None) -> None:
        gaps = dive.gap_closed if dive else []
        depths = range(len(gaps))
        self._nodes.data = {
            "depth": list(depths),
            "gap": gaps,
            "fixed": [fixing_text(dive.nodes[depth]) for depth in depths if dive],
            "size": [15 if depth == selected else 9 for depth in depths],
        }

    def _add_generator(self, stroke: Stroke) -> ColumnDataSource:
        chart = self._chart
        source = ColumnDataSource({"depth": [], "least": [], "mean": [], "greatest": []})
        band = chart.figure.varea("depth", "least", "greatest", source=source, fill_alpha=0.11)
        line = chart.figure.line(
            "depth", "mean", source=source, line_width=3, line_dash=list(stroke.dashes)
        )
        # A line needs two points, and after one step there is only the root.
        marks = chart.figure.scatter("depth", "mean", source=source, size=7, line_color=None)
        chart.colour(marks.glyph, fill_color=stroke.colour)
        chart.colour(band.glyph, fill_color=stroke.colour)
        chart.colour(line.glyph, line_color=stroke.colour)
        return source

    def _add_nodes(self) -> ColumnDataSource:
        chart = self._chart
        source = ColumnDataSource({"depth": [], "gap": [], "fixed": [], "size": []}, name="nodes")
        path = chart.figure.line("depth", "gap", source=source, line_width=1)
        dots = chart.figure.scatter("depth", "gap", size="size", source=source, line_width=2)
        chart.colour(path.glyph, line_color="ink")
        chart.colour(dots.glyph, line_color="ink", fill_color="highlight")
        path.nonselection_glyph = dots.nonselection_glyph = None
        tips = [("Node", "@fixed"), ("Gap closed", "@gap{0.00}%"), ("Click", "to open in Explore")]
        chart.figure.add_tools(
            HoverTool(renderers=[dots], tooltips=tips), TapTool(renderers=[dots])
        )
        source.selected.on_change("indices", self._tapped)
        return source

    def _tapped(self, attr: str, old: Any, new: Any) -> None:
        if new:
            self._nodes.selected.indices = []
            self._on_node(int(new[0]))
