"""Someone else's cuts: whether each is valid, what it gains, and a picture of what it removes."""

from __future__ import annotations

from typing import Literal

import numpy as np

from twocut.diagnosis.cut_lists import CheckedCut, CheckedCuts
from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT
from twocut.diagnosis.removed import Shadow, own_pair, removed_shadow
from twocut.diagnosis.wording import depth_sentence, gain_clause
from twocut.formats.as_read import cut_line
from twocut.formats.inequality import parse_inequalities
from twocut.formats.text.numbers import parse_number
from twocut.formats.text.source import Source
from twocut.geometry.scene import Scene
from twocut.progress import Progress
from twocut.separation.pairs import pair_scene
from twocut_app.picture.drawing import Options
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel.typeset import statement
from twocut_app.state.lps import solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.excerpt import witness_excerpt
from twocut_app.views.diagnose.sections.section import Section, fit_height
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Field
from twocut_app.widgets.files import Upload
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, cancelled, notice, tag, term
from twocut_app.widgets.table import Column, Table

_TONES: dict[str, Literal["good", "error", "warning"]] = {
    "valid": "good",
    "invalid": "error",
    "unknown": "warning",
}
_MOST_TERMS_SHOWN = 60
_INVITATION = (
    "Type one inequality to a line. For each, HiGHS searches for a solution that it removes, and "
    "any that it finds is checked in exact arithmetic. If time runs out, the verdict is unknown."
)
_GAIN_TIP = "How far the cut alone moves the LP bound."


class CheckSection(Section):
    title = "Is my own cut valid?"
    needs = "node"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._cuts: list[CheckedCut] = []
        self._drawn: CutRef | None = None
        self._checked_text = ""
        self.text = Field(
            "Inequalities in the model's variables", on_change=self._edit, live=True, lines=3
        )
        self.seconds = Field("Time limit, seconds", f"{DEFAULT_TIME_LIMIT:g}", size=4)
        self.run = Button("Check", self._check, primary=True)
        self.upload = Upload("Open a file of cuts", self._open)
        self.summary, self.result = Text(), Text(grow=True)
        gain = tag("abbr", "Gain", data_tip=_GAIN_TIP)
        self.table = Table(
            "Checked cuts",
            [
                Column("Cut"),
                Column("Verdict", width="6em"),
                *(
                    Column(title, number=True, width="6em")
                    for title in (term("depth", "Depth"), gain)
                ),
            ],
            self._choose,
        )
        self.plane = Plane(dark=workspace.param.dark)
        self.plane.layout.min_height = 200
        self._picture = stack(self.plane.layout, share=0.42)
        form = Bar(self.text), Bar(self.run, self.upload, self.seconds)
        self.layout = stack(row(stack(*form, self.summary, self.table, self.result), self._picture))

    @property
    def drawn(self) -> CutRef | None:
        return self._drawn

    def show(self) -> None:
        terms = (
            f"{size} {name}" for size, name in zip("32", self.node.model.column_names, strict=False)
        )
        self.text.placeholder = f"{' + '.join(terms)} <= 7"
        self._invite()

    def _edit(self, text: str) -> None:
        """A verdict must not stand under an inequality that it was not given on."""
        if text != self._checked_text:
            self._invite()

    def _invite(self) -> None:
        self._clear(tag("p", _INVITATION, class_="muted"))

    def _clear(self, *content: Content) -> None:
        self.workspace.jobs.cancel(self)
        self.workspace.jobs.cancel(self.plane)
        self._cuts, self._drawn = [], None
        self.table.visible = self.summary.visible = self._picture.visible = False
        self.result.show(content)

    def _open(self, name: str, data: bytes) -> None:
        self.text.value = Source.of(data, name).text
        self._check()

    def _check(self) -> None:
        node, text, seconds = self.node, self.text.value, self.seconds.value
        self._clear()
        self._checked_text = text

        def work(progress: Progress) -> CheckedCuts:
            given = parse_inequalities(text, node.model, node.vertex)
            return CheckedCuts.of(node.vertex, given, float(parse_number(seconds)), progress)

        self.workspace.jobs.run(
            "Checking the cuts",
            work,
            self._list,
            on_error=lambda error: self.result.show(notice(tag("pre", error), kind="error")),
            on_cancel=lambda: self.result.show(
                cancelled("The check", "Press Check to start again.")
            ),
            key=self,
        )

    def _list(self, checked: CheckedCuts) -> None:
        self._cuts = cuts = checked.cuts
        first = next((k for k, one in enumerate(cuts) if one.check.verdict == "invalid"), 0)
        self.table.visible = self.summary.visible = len(cuts) > 1
        self.summary.show(checked.sentence)
        self.table.show_rows([(one.name, *one.figures) for one in cuts], first)
        fit_height(self.table, len(cuts))
        self._choose(first)

    def _choose(self, position: int) -> None:
        one = self._cuts[position]
        is_short = len(one.listed.cut.columns) <= _MOST_TERMS_SHOWN
        cuts_off = one.depth is not None and one.depth > 0
        self.result.show(
            tag("p", "Read as ", statement(cut_line(one.listed.cut))) if is_short else None,
            notice(one.check.sentence, kind=_TONES[one.check.verdict]),
            tag(
                "p",
                depth_sentence(one.depth, self.node.vertex.status),
                f" With it, {gain_clause(one.gain)}." if cuts_off else None,
            ),
            witness_excerpt(one.check.witness),
        )
        if self.node.basis is not None and self.workspace.tableau is not None:
            self._draw(one)

    def _draw(self, one: CheckedCut) -> None:
        tableau, cut, witness = self.tableau, one.listed.cut, one.check.witness
        point = np.array([*map(float, witness.point.values())]) if witness else None

        def work(_: Progress) -> tuple[tuple[int, int], Scene, Shadow] | None:
            if (pair := own_pair(tableau, cut)) is None:
                return None
            through = tableau.vertex.point if point is None else point
            return pair, pair_scene(tableau, *pair), removed_shadow(tableau, pair, cut, through)

        def arrive(found: tuple[tuple[int, int], Scene, Shadow] | None) -> None:
            self._picture.visible, self._drawn = found is not None, found and CutRef(found[0])
            if found is not None:
                pair, scene, shadow = found
                solution = None if point is None else point[list(pair)]
                options = Options(removed=shadow, solution=solution, gmi=False, cone=False)
                self.plane.show(scene, None, options)

        quick = solves_at_once(tableau.model)
        self.workspace.jobs.run("Drawing the cut", work, arrive, key=self.plane, quick=quick)
