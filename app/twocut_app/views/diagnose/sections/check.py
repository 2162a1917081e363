"""Someone else's cut: its depth, and whether it is valid."""

from __future__ import annotations

from typing import Literal

from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT, Check, check_inequality, depth_at
from twocut.diagnosis.wording import depth_sentence
from twocut.formats.as_read import cut_line
from twocut.formats.inequality import parse_inequality
from twocut.formats.text.numbers import parse_number
from twocut.progress import Progress
from twocut_app.picture.panel.typeset import statement
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.excerpt import witness_excerpt
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Field
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import notice, tag

_TONES: dict[str, Literal["good", "error", "warning"]] = {
    "valid": "good",
    "invalid": "error",
    "unknown": "warning",
}
_MOST_TERMS_SHOWN = 60
_INVITATION = (
    "HiGHS searches this LP's integer solutions for one that the inequality removes, and any that "
    "it finds is checked in exact arithmetic. If time runs out, the verdict is unknown."
)


class CheckSection(Section):
    title = "Check a cut"
    needs = "node"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.text = Field("An inequality in the model's variables", lines=3)
        self.seconds = Field("Time limit, seconds", f"{DEFAULT_TIME_LIMIT:g}", size=4)
        self.run = Button("Check", self._check, primary=True)
        self.result = Text(grow=True)
        self.layout = stack(Bar(self.text), Bar(self.run, self.seconds), self.result)

    def show(self) -> None:
        self.workspace.jobs.cancel(self)
        terms = (
            f"{size} {name}" for size, name in zip("32", self.node.model.column_names, strict=False)
        )
        self.text.placeholder = f"{' + '.join(terms)} <= 7"
        self.result.show(tag("p", _INVITATION, class_="muted"))

    def _check(self) -> None:
        node, text, seconds = self.node, self.text.value, self.seconds.value
        self.result.show()

        def work(progress: Progress) -> tuple[Cut, Check, float | None]:
            inequality = parse_inequality(text, node.model, node.vertex)
            check = check_inequality(node.model, inequality, float(parse_number(seconds)), progress)
            return inequality, check, depth_at(node.vertex, inequality)

        self.workspace.jobs.run(
            "Checking the cut",
            work,
            lambda found: self._answer(*found),
            on_error=lambda error: self.result.show(notice(tag("pre", error), kind="error")),
            key=self,
        )

    def _answer(self, cut: Cut, check: Check, depth: float | None) -> None:
        is_short = len(cut.columns) <= _MOST_TERMS_SHOWN
        self.result.show(
            tag("p", "Read as ", statement(cut_line(cut))) if is_short else None,
            notice(check.sentence, kind=_TONES[check.verdict]),
            tag("p", depth_sentence(depth, self.node.vertex.status)),
            witness_excerpt(check.witness),
        )
