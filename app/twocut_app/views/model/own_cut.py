"""A field for the student's own cut, with the verdict on it and a button that adds it."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from twocut.nodes.children import after_cutting, after_given_cuts
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.working.own_cut import CUTTING, Judgement, judge, read_cut
from twocut.working.pivots import is_by_hand
from twocut.working.writing import inequality, say
from twocut_app.picture.region.rounds import FigureSettings
from twocut_app.sheets.content import sentence_content
from twocut_app.views.model.session import RoundsSession
from twocut_app.widgets.controls import Button, Field
from twocut_app.widgets.markup import Content, notice, tag

_JOB = "the student's cut"
_HOW = "Type an inequality in the model's variables or the tableau's."
_PAUSE_SECONDS = 0.6  # So that a cut which is half typed is not judged.


class OwnCut:
    """What the student typed at one LP. It is closed at any other, and the text is kept."""

    def __init__(self, session: RoundsSession) -> None:
        self._session, self._workspace = session, session.workspace
        self._node: Node | None = None  # Where it is open.
        self._judgement: Judgement | None = None
        self._field = Field(
            "Your cut", "", self._judge, live=True, placeholder="1/2 x3 + x4 >= 3/4"
        )
        self._open = Button("Type your own cut", self._start, link=True)
        self._add = Button("Add and re-solve", self._add_cut, primary=True, once=True)
        self._close = Button("Close", self._end, link=True)
        self._judged: object = None  # The text, the LP and the notation of the verdict.
        self._workspace.param.watch(self._judge, "notation")

    @property
    def is_open(self) -> bool:
        return (
            self._node is not None and self._node is self._workspace.node and not self._session.rows
        )

    def opener(self, lp: Node) -> Content:
        """The link that opens it, where a cut can be judged."""
        return self._open if is_by_hand(lp) else None

    def drawn(self, settings: FigureSettings) -> FigureSettings:
        """The settings that also draw the typed line, and any solution that it loses."""
        if not self.is_open or (found := self._judgement) is None:
            return settings
        settings = replace(settings, foreign_cut=found.cut, solution=None)
        if found.lost is None:
            return settings
        lost = np.array([*found.lost.values()], float)
        return replace(settings, solution=lost, solution_name=("lost", "solution that is lost"))

    def content(self) -> Content:
        found, said = self._judgement, tag("p", _HOW, class_="small muted")
        cuts = found is not None and found.finding in CUTTING
        if found is not None and self._node is not None:
            read = say("This reads {}.", inequality(self._node.model, found.cut))
            lines = [
                tag("p", sentence_content(one)) for one in (read + found.why, found.slip) if one
            ]
            said = notice(lines, kind="good" if cuts else "error" if found.lost else "warning")
        return (
            tag("div", self._field, class_="bar"),
            tag("div", said, role="status", data_fact="verdict"),
            tag("p", self._add if cuts else None, self._close, class_="bar"),
        )

    def _start(self) -> None:
        self._node, self._judged = self._workspace.node, None
        self._session.choose((), None)
        self._judge()

    def _end(self) -> None:
        self._node = None
        self._session.update()

    def _judge(self, *_: object) -> None:
        """Take the verdict away at once, and give a new one when the typing pauses."""
        text, node, notation = self._field.value, self._node, self._workspace.notation
        if node is None or (text, node, notation) == self._judged:
            return
        self._judged, jobs = (text, node, notation), self._workspace.jobs
        jobs.cancel(_JOB)
        self._show(None)
        if text.strip():
            jobs.run(
                "Checking the cut",
                lambda job: judge(node, read_cut(text, node, notation), notation, (), job),
                self._show,
                on_error=partial(self._show, None),
                key=_JOB,
                delay=_PAUSE_SECONDS,
            )

    def _show(self, judgement: Judgement | None, refusal: str | None = None) -> None:
        self._judgement, self._field.error = judgement, refusal
        self._session.update()

    def _add_cut(self) -> None:
        node, found = self._node, self._judgement
        if node is None or found is None:
            return

        def make(progress: Progress) -> Node:
            if found.finding == "equal" and found.move is not None:
                return after_cutting(node, found.move, progress)  # So it has the book's slack.
            return after_given_cuts(node, [found.cut], progress)

        self._workspace.make_node("Add your own cut", make)
