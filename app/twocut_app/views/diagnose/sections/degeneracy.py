"""One of the lists that describe a basis's degeneracy, and the picture of an entry."""

from __future__ import annotations

from twocut.diagnosis.cut_refs import CutRef
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.preview import Preview
from twocut_app.views.diagnose.sections.listings import BASICS, TOPICS, TopicRows
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Choice
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import tag
from twocut_app.widgets.table import Table


class DegeneracySection(Section):
    title = "Is it degenerate?"
    needs = "diagnosis"
    _listed: TopicRows

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        titles = {topic: topic.title for topic in TOPICS}
        self.topic = Choice("List", titles, BASICS, lambda _: self.show())
        self.caption, self.preview = Text(), Preview(workspace)
        self.table = Table("Degeneracy", [], self._choose, empty="None.")
        listing = stack(self.caption, self.table, share=0.6)
        self.layout = stack(Bar(self.topic), row(listing, self.preview.layout))

    @property
    def drawn(self) -> CutRef | None:
        return self.preview.drawn

    def show(self) -> None:
        listed = self._listed = self.topic.value.listing(self.diagnosis)
        self.caption.show(tag("span", self.topic.value.meaning, class_="small"))
        self.table.columns = listed.columns
        self.table.show(listed.size, listed.cells, 0 if listed.size else None)
        if listed.size:
            self.preview.show(self.tableau, listed.ref(0))
        else:
            self.preview.clear()

    def _choose(self, position: int) -> None:
        self.preview.choose(self.tableau, self._listed.ref(position))
