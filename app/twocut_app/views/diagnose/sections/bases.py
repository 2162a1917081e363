"""The spread of each generator's bound over a sample of optimal bases."""

from __future__ import annotations

import math
from functools import partial

from twocut.diagnosis.degeneracy.other_bases import Sample, sample_bases, spread_of, spread_sentence
from twocut.limits import MAX_SAMPLED_BASES
from twocut.notation import counted
from twocut.separation.generators.registry import GENERATORS
from twocut_app.state.jobs import Job
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.navigation import show_basis
from twocut_app.views.diagnose.sections.section import Section, fit_height
from twocut_app.views.diagnose.sections.spread_chart import SpreadChart
from twocut_app.views.inputs import LARGEST_COUNT, CountField, generator_toggles, ticked_generators
from twocut_app.views.numbers import bound_text
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, cancelled, tag, term
from twocut_app.widgets.table import Column, Table

_INVITATION = "Run the generators from other optimal bases of this LP, and compare their bounds."
_WHY_NO_BOUND = "the cuts left the LP infeasible, or HiGHS failed"


class BasesSection(Section):
    title = "Is another basis better?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.samples: list[Sample] = []
        self._names = (*GENERATORS, *workspace.generators)  # Those that made the samples.
        self._of: object = None  # The model and safeguards that the samples belong to.
        self.count = CountField("Bases", "12", 1, MAX_SAMPLED_BASES, "This one is the first.")
        self.seed = CountField("Seed", "0", 0, LARGEST_COUNT, "Decides which bases are found.")
        self.generators = generator_toggles(GENERATORS, workspace.generators)
        self.run = Button("Sample", self._sample, primary=True)
        self.summary, self.chart = Text(), SpreadChart(workspace)
        figures = [Column(title, True, "8.2em") for title in ("Least", "Median", "Greatest")]
        self.spreads = Table("Bounds", [Column(term("new-bound", "New bound")), *figures], empty="")
        self.table = Table(
            "Sampled bases",
            [
                Column("Basis", width="4.4em"),
                Column("LP solution"),
                Column(term("integer-row", "Integer rows"), number=True, width="8.6em"),
            ],
            self._open,
            empty="",
        )
        self.layout = stack(
            Bar(self.run, self.count, self.seed, *self.generators.values()),
            self.summary,
            row(stack(self.chart.layout), stack(self.spreads, self.table, share=0.5)),
        )

    def show(self) -> None:
        if self._of != (self.node.model, self.tableau.safeguards):
            self._reset()
        self._draw()

    def _reset(self) -> None:
        self.workspace.jobs.cancel(self)
        self._of, self.samples = (self.node.model, self.tableau.safeguards), []
        self.summary.show(tag("span", _INVITATION, class_="muted"))

    def _sample(self) -> None:
        count, seed = self.count.count(), self.seed.count()
        names = self._names = ticked_generators(self.generators)
        self._reset()
        self._draw()
        chosen = [self.workspace.generators.get(name, name) for name in names]
        samples, jobs = self.samples, self.workspace.jobs
        vertex, safeguards = self.node.vertex, self.tableau.safeguards

        def work(job: Job) -> None:
            for sample in sample_bases(vertex, chosen, count, seed, safeguards, job):
                job.post(partial(self._add, sample))

        stopped = cancelled("Sampling", "More bases may exist. Press Sample to start again.")
        jobs.run(
            "Sampling bases",
            work,
            lambda _: self._summarise(len(samples) < count),
            on_cancel=partial(self.summary.show, stopped),
            key=self,
        )

    def _add(self, sample: Sample) -> None:
        self.samples.append(sample)
        self._summarise(exhausted=False)
        self._draw()

    def _summarise(self, exhausted: bool) -> None:
        hint = tag("span", " Choose a basis to work on it.", class_="muted")
        bounds = (bound for sample in self.samples for bound in sample.bounds.values())
        lost = sum(map(math.isnan, bounds))
        missing = f" {counted(lost, 'run')} gave no bound: {_WHY_NO_BOUND}." if lost else None
        self.summary.show(spread_sentence(self.samples, exhausted=exhausted), missing, hint)

    def _draw(self) -> None:
        vertex, samples = self.node.vertex, self.samples
        same = (n for n, sample in enumerate(samples) if sample.basis.same_as(vertex.basis))
        current = next(same, None)
        self.chart.show(samples, self._names, vertex.value, current)
        self.spreads.show_rows([self._spread_row(name) for name in self._names])
        fit_height(self.spreads, len(self._names))
        rows = [
            (number, "that of basis 1" if sample.same_point else "another", sample.integer_rows)
            for number, sample in enumerate(samples, 1)
        ]
        self.table.show_rows(rows, current)

    def _spread_row(self, generator: str) -> list[Content]:
        spread = spread_of(self.samples, generator) or (math.nan,) * 3
        return [generator, *map(bound_text, spread)]

    def _open(self, position: int) -> None:
        basis = self.samples[position].basis
        show_basis(self.workspace, basis, f"basis {position + 1}")
