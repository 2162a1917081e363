"""The spread of each generator's bound over a sample of optimal bases."""

from __future__ import annotations

from functools import partial

from bokeh.models import ColumnDataSource, FixedTicker, Range1d
from bokeh.models.annotations.geometry import Span

from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.other_bases import Sample, sample_bases, spread_sentence
from twocut.errors import InputError
from twocut.progress import Progress
from twocut.separation.generators import GENERATORS
from twocut_app.state.node import Node
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.section import Section, narrow, show_basis, whole_number
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.chart import Chart
from twocut_app.widgets.controls import Button, Field, Toggle
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import tag
from twocut_app.widgets.table import Column, Table

_INVITATION = "Run the generators from other optimal bases of this LP, and compare their bounds."


class BasesSection(Section):
    title = "Other bases"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.samples: list[Sample] = []
        self._names: list[str] = []
        self._of: object = None  # The model and safeguards that the samples belong to.
        self.count, self.seed = Field("Bases", "12", size=3), Field("Seed", "0", size=3)
        self.generators = [
            Toggle(name, True, tip=generator.description) for name, generator in GENERATORS.items()
        ]
        self.run = Button("Sample", self._sample, primary=True)
        self.summary = Text()
        self.table = Table(
            "Sampled bases",
            [
                Column("Basis", width="4.4em"),
                Column("Vertex"),
                Column("Integer rows", number=True, width="8.6em"),
            ],
            self._open,
            empty="",
        )
        self._dots = ColumnDataSource({"x": [], "y": []})
        self._chosen = ColumnDataSource({"x": [], "y": []})
        self._frame = ColumnDataSource({"x": [], "y": []})  # Keeps the dashed line in view.
        self._start = Span(dimension="height", line_dash="dashed")
        self.chart = self._chart()
        self.layout = stack(
            Bar(self.run, self.count, self.seed, *self.generators),
            self.summary,
            row(self.chart, narrow(self.table, 0.3)),
        )

    def _chart(self) -> Chart:
        label = "LP bound after the cuts (dashed: before them)"
        chart = Chart(self.workspace, label, y_range=Range1d(start=0.5, end=-0.5))
        figure = chart.figure
        dots = figure.scatter("x", "y", source=self._dots, size=9, alpha=0.6, line_color=None)
        rings = figure.scatter(
            "x", "y", source=self._chosen, size=15, fill_color=None, line_width=2
        )
        chart.colour(dots.glyph, fill_color="cut")
        chart.colour(rings.glyph, line_color="ink")
        figure.add_layout(chart.colour(self._start, line_color="muted"))
        figure.scatter("x", "y", source=self._frame, alpha=0)
        return chart

    def show(self, diagnosis: Diagnosis | None) -> None:
        if self._of != (self.node.model, self.tableau.safeguards):
            self._reset()
            self.summary.show(tag("span", _INVITATION, class_="muted"))
        self._draw()

    def _reset(self) -> None:
        self.workspace.jobs.cancel(self)
        self._of, self.samples = (self.node.model, self.tableau.safeguards), []
        self._names = [toggle.label for toggle in self.generators if toggle.value]

    def _sample(self) -> None:
        count, seed = whole_number(self.count), whole_number(self.seed)
        if not any(toggle.value for toggle in self.generators):
            raise InputError("Choose at least one generator.")
        self._reset()
        self._draw()
        names, samples, jobs = self._names, self.samples, self.workspace.jobs
        vertex, safeguards = self.node.vertex, self.tableau.safeguards

        def work(progress: Progress) -> None:
            for sample in sample_bases(vertex, names, count, seed, safeguards, progress):
                jobs.post(partial(self._add, samples, sample))

        jobs.run("Sampling bases", work, lambda _: self._summarise(len(samples) < count), key=self)

    def _add(self, samples: list[Sample], sample: Sample) -> None:
        if samples is self.samples:
            samples.append(sample)
            self._summarise(exhausted=False)
            self._draw()

    def _summarise(self, exhausted: bool) -> None:
        hint = tag("span", " Click a basis to work on it.", class_="muted")
        self.summary.show(spread_sentence(self.samples, exhausted=exhausted), hint)

    def _draw(self) -> None:
        figure, node = self.chart.figure, self.node
        current = _position(self.samples, node)
        figure.y_range.update(start=len(self._names) - 0.5, end=-0.5)
        figure.yaxis.ticker = FixedTicker(ticks=list(range(len(self._names))))
        figure.yaxis.major_label_overrides = dict(enumerate(self._names))
        self._start.location = node.vertex.value
        room = 1e-5 * max(1, abs(node.vertex.value))  # Or rounding error would fill the axis.
        self._frame.data = {"x": [node.vertex.value - room, node.vertex.value + room], "y": [0, 0]}
        self._dots.data = self._points(range(len(self.samples)))
        self._chosen.data = self._points(
            range(0) if current is None else range(current, current + 1)
        )
        rows = [
            (number, "same" if sample.same_point else "other", sample.integer_rows)
            for number, sample in enumerate(self.samples, 1)
        ]
        self.table.show_rows(rows, current)

    def _points(self, numbers: range) -> dict[str, list[float]]:
        """Each basis has its own height in a generator's lane, so that equal bounds all show."""
        lanes = list(enumerate(self._names))
        return {
            "x": [self.samples[n].bounds[name] for n in numbers for _, name in lanes],
            "y": [lane + 0.5 * ((0.618 * n + 0.5) % 1 - 0.5) for n in numbers for lane, _ in lanes],
        }

    def _open(self, position: int) -> None:
        basis = self.samples[position].basis
        show_basis(self.workspace, self.node, basis, f"basis {position + 1}")


def _position(samples: list[Sample], node: Node) -> int | None:
    found = (n for n, sample in enumerate(samples) if sample.basis.same_as(node.vertex.basis))
    return next(found, None)
