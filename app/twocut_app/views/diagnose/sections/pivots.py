"""The degenerate pivots at this vertex, with one pair before and after the chosen one."""

from __future__ import annotations

from functools import partial

import numpy as np

from twocut.arrays import Bools
from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.degeneracy.pivots import Pivot, Pivots, degenerate_pivots
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut_app.state.lps import solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.navigation import show_basis, some_ref
from twocut_app.views.diagnose.preview import Preview
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, cancelled, tag, term
from twocut_app.widgets.table import Column, Table


class PivotsSection(Section):
    title = "What if I pivot?"
    _pivots: Pivots

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._pair: tuple[int, int] | None = None
        self._order: list[int] = []
        self._chosen: Pivot | None = None
        self._result: Tableau | None = None  # Of the chosen pivot.
        self.summary = Text()
        self.make = Button("Make this pivot", self._make, primary=True, enabled=False)
        self.before, self.after = Preview(workspace, "Before"), Preview(workspace, "After")
        columns = [Column("Leaves"), Column("Enters"), Column(term("entry", "Entry"), True, "6em")]
        self.table = Table("Degenerate pivots", columns, self._choose, empty="")
        listing = stack(self.table, share=0.3)
        self.layout = stack(self.summary, row(listing, self.before.layout, self.after.layout))

    def more_inputs(self) -> object:
        return self.workspace.pair

    @property
    def drawn(self) -> CutRef | None:
        return self.before.drawn

    def show(self) -> None:
        tableau = self.tableau
        just_made = self._result is not None and (
            self._result.model is tableau.model
            and self._result.vertex.basis.same_as(tableau.vertex.basis)
            and self.workspace.pair in (self._pair, None)
        )
        self.workspace.jobs.cancel(self.after)
        self._result, self._order, self.make.enabled = None, [], False
        ref = CutRef(self.workspace.pair) if self.workspace.pair else some_ref(tableau)
        pair = self._pair = ref and ref.pair
        self.before.drawn = None  # Until it shows this tableau.
        if not just_made:  # Otherwise the two pictures stay, to show what the pivot did.
            self._show_before()
            self.after.clear("Choose a pivot.")
        self.table.show_rows([])
        self._say("Listing the pivots…")
        again = Button("Try again", self.show, link=True)

        def work(progress: Progress) -> tuple[Pivots, Bools]:
            pivots = degenerate_pivots(tableau.vertex, progress)
            return pivots, pivots.changes(tableau, pair) if pair else np.zeros(len(pivots), bool)

        self.workspace.jobs.run(
            "Listing the pivots",
            work,
            lambda listed: self._list(*listed, preview=not just_made),
            on_error=self._say,
            on_cancel=lambda: self._say(cancelled("Listing the pivots", again)),
            key=self,
            quick=solves_at_once(tableau.model),
        )

    def _list(self, pivots: Pivots, changing: Bools, *, preview: bool) -> None:
        model, pair = self.node.model, self._pair
        removes = np.isin(pivots.leaving, pair or ())
        self._pivots, self._order = pivots, np.lexsort((removes, ~changing)).tolist()

        def cells(position: int) -> list[Content]:
            pivot = pivots[self._order[position]]
            shade = None if changing[self._order[position]] or pair is None else "muted"
            texts = (model.variable_label(pivot.leaving), model.variable_label(pivot.entering))
            return [
                tag("span", text, class_=shade) for text in (*texts, figure_text(pivot.entry, 3))
            ]

        self.table.show(len(pivots), cells)
        if not len(pivots):
            self._say("No ", term("pivot"), " keeps this vertex's basis optimal.")
            if preview:
                self.after.clear("No pivot to make.")
            return
        names = pair and " and ".join(model.column_names[column] for column in pair)
        self._say(
            f"{'' if pivots.complete else 'Over '}{len(pivots):,} ",
            term("pivot", "degenerate pivot" + "s" * (len(pivots) > 1)),
            f", with {changing.sum():,} changing the rows of {names}" if names else None,
            "; the others are grey." if names and not changing.all() else ".",
            tag("div", "To follow another pair, choose it in Explore.", class_="muted small"),
        )
        if preview:
            self.table.selected = 0
            self._choose(0)

    def _say(self, *content: Content) -> None:
        self.summary.show(tag("div", tag("span", content, style="flex:1"), self.make, class_="bar"))

    def _show_before(self) -> None:
        if self._pair is None:
            self.before.clear("There are not two basic integer variables to draw.")
        else:
            self.before.show(self.tableau, CutRef(self._pair))

    def _choose(self, position: int) -> None:
        node, safeguards = self.node, self.tableau.safeguards
        self._chosen, self.make.enabled = self._pivots[self._order[position]], False
        basis = self._chosen.applied_to(node.vertex.basis)
        self.workspace.jobs.run(
            "Pivoting",
            lambda progress: Relaxation.at_basis(node.model, basis, progress).tableau(safeguards),
            self._compare,
            on_error=self._refuse,
            on_cancel=partial(self.after.clear, "The pivot was cancelled. Choose one in the list."),
            key=self.after,
            quick=solves_at_once(node.model),
        )

    def _refuse(self, error: str) -> None:
        self.after.clear(f"This pivot could not be made. {error}")

    def _compare(self, result: Tableau) -> None:
        self._result, self.make.enabled = result, True
        self._show_before()
        if self._pair is None:
            self.after.clear("No pair to compare.")
        else:
            self.after.show(result, CutRef(self._pair))

    def _make(self) -> None:
        if self._chosen is not None and self._result is not None:
            leaves, enters = (self.node.model.variable_label(j) for j in self._chosen[:2])
            change = f"{enters} in, {leaves} out"
            show_basis(self.workspace, self._result.vertex.basis, change)
