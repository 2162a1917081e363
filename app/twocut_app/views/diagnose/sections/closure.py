"""The bound of the split closure over time, and the two-row cuts that remove its optimum."""

from __future__ import annotations

import math
from functools import partial

from bokeh.models import ColumnDataSource, PrintfTickFormatter

from twocut.closure.search import DEFAULT_TIME_LIMIT, BoundAt, Closure, optimise_over_splits
from twocut.closure.two_row_cuts import RemovingCuts, try_two_row_cuts
from twocut.closure.wording import status_sentence, two_row_sentence
from twocut.cut import Cut
from twocut.diagnosis.cut_refs import ref_of_cut
from twocut.lp.vertex import Vertex
from twocut_app.state.jobs import Job
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.navigation import explore_ref, show_basis
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.views.inputs import CountField
from twocut_app.views.numbers import bound_text, figure_text
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.chart import Chart
from twocut_app.widgets.controls import Button
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import cancelled, facts, tag
from twocut_app.widgets.table import Column, Table

_LONGEST_SEARCH = 600
_STOPPED = "The curve stops short. Press Search to start again."
_INVITATION = (
    "Add split cuts of this LP's own rows until no more are found. Then see whether a two-row cut "
    "of its tableau still removes the optimum."
)


class ClosureSection(Section):
    title = "How far can splits go?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.cuts: tuple[Cut, ...] = ()
        self._removing: RemovingCuts | None = None
        self._of: object = None  # The model and safeguards that the search belongs to.
        usual = f"{DEFAULT_TIME_LIMIT:g}"
        self.seconds = CountField("Seconds", usual, 1, _LONGEST_SEARCH, "The search's time limit.")
        self.run = Button("Search", self._search, primary=True)
        self.summary, self.bounds = Text(), Text()
        self.curve = ColumnDataSource({"x": [], "y": []})
        chart = Chart(workspace, "Seconds", "Bound")
        line = chart.figure.step("x", "y", source=self.curve, mode="after", line_width=3)
        chart.colour(line.glyph, line_color="cut")
        chart.figure.yaxis.formatter = PrintfTickFormatter(format="%.7g")
        columns = [Column("Cut", width="5.5em"), Column("Rows"), Column("Violation", True, "6em")]
        self.table = Table("Two-row cuts that remove the point", columns, self._open, empty="")
        self.layout = stack(
            Bar(self.run, self.seconds),
            self.summary,
            row(stack(chart.layout), stack(self.bounds, self.table)),
        )

    def show(self) -> None:
        if self._of != (self.node.model, self.tableau.safeguards):
            self._reset()

    def _reset(self) -> None:
        self.workspace.jobs.cancel(self)
        self._of = self.node.model, self.tableau.safeguards
        self.cuts, self.curve.data = (), {"x": [], "y": []}
        self.summary.show(tag("span", _INVITATION, class_="muted"))
        self.bounds.show()
        self.table.show_rows([])

    def _search(self) -> None:
        seconds = self.seconds.count()
        self._reset()
        jobs, vertex, safeguards = self.workspace.jobs, self.node.vertex, self.tableau.safeguards
        self._extend(BoundAt(0.0, vertex.value))

        def work(job: Job) -> tuple[Closure, RemovingCuts]:
            found = optimise_over_splits(
                vertex, seconds, job, on_bound=lambda at: job.post(partial(self._extend, at))
            )
            return found, try_two_row_cuts(found, safeguards, job)

        stop = partial(self.summary.show, cancelled("The search", _STOPPED))
        jobs.run(
            "Searching the split closure",
            work,
            lambda found: self._list(*found),
            on_cancel=stop,
            key=self,
        )

    def _extend(self, latest: BoundAt) -> None:
        if math.isfinite(latest.bound):
            self.curve.stream({"x": [latest.seconds], "y": [latest.bound]})

    def _list(self, found: Closure, removing: RemovingCuts) -> None:
        self._removing, self.cuts = removing, removing.paper_cuts + removing.best_cuts
        verdict = two_row_sentence(found, removing)
        hint = tag("span", " Choose one to open it in Explore.", class_="muted")
        self.summary.show(status_sentence(found), " ", verdict, hint if self.cuts else None)
        stages = {
            "LP": found.root,
            "With split cuts": found.vertex,
            "With triangles and wedges": removing.with_paper_cuts,
            "With the best cuts too": removing.with_all_cuts,
        }
        self.bounds.show(facts((label, _bound(vertex)) for label, vertex in stages.items()))
        point = found.vertex.point
        self.table.show_rows(
            [(c.kind, ", ".join(c.rows), figure_text(c.violation(point), 3)) for c in self.cuts]
        )

    def _open(self, position: int) -> None:
        assert self._removing is not None and self._removing.tableau is not None
        node, workspace, tableau = self.node, self.workspace, self._removing.tableau
        ref, basis = ref_of_cut(tableau, self.cuts[position].origin), tableau.vertex.basis
        if ref is None or basis.same_as(node.vertex.basis):
            explore_ref(workspace, ref)
        else:
            show_basis(workspace, basis, "", ref)


def _bound(vertex: Vertex) -> str:
    return bound_text(vertex.value) if vertex.optimal else vertex.status
