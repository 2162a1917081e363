"""Why the bound is where it is: a few findings, each with its picture and any remedy."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import Literal, TypeAlias
from weakref import WeakKeyDictionary

from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.gap.advice import Advice, Example, rows_text
from twocut.diagnosis.gap.mend import Mend
from twocut.diagnosis.gap.report import DEFAULT_TIME_LIMIT, GapReport
from twocut.diagnosis.gap.sentences import GapFinding, Topic, gap_findings
from twocut.diagnosis.gap.suggestions import Suggestion
from twocut.errors import InputError
from twocut.experiments.dive.target import given_target
from twocut.lp.tableau import Tableau
from twocut.nodes.moves import BasisMove
from twocut.progress import Progress
from twocut_app.state.editing import mended
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.views.diagnose.sections.gap_evidence import bounds_chart, example_plot, family_table
from twocut_app.views.diagnose.sections.gap_face import FacePicture
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Choice
from twocut_app.widgets.layout import as_picture, first, row, stack
from twocut_app.widgets.markup import Content, facts, notice, tag

Picture: TypeAlias = Literal["row", "families", "face"]

_PICTURES: dict[Picture, str] = {"row": "Weak row", "families": "Families", "face": "LP optima"}
_PICTURE_OF: dict[Topic, Picture] = {
    "suggestion": "row",
    "big-m": "families",
    "holding": "families",
    "cuts": "face",
}
_LINKS: dict[Picture, str] = {
    "row": "See the row",
    "families": "See the families",
    "face": "See the LP optima",
}
_LIST = "list-style:none;margin:0;padding:0 0.4em 0 0"
_MOST_ROWS_UNASKED = 500  # The picture of the optima takes some LPs, so a larger one is asked for.
_LONGER = 10  # How many times as long a second look may take.


class GapSection(Section):
    title = "Why is the bound weak?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.report: GapReport | None = None
        self._reports: WeakKeyDictionary[Tableau, GapReport] = WeakKeyDictionary()
        self._awaited: Tableau | None = None
        self._suggestion: Suggestion | None = None  # The one whose row is drawn.
        self.findings, self.bounds, self.evidence = (
            Text(grow=True),
            Text(),
            as_picture(Text(grow=True)),
        )
        self.picture: Choice[Picture] = Choice("Picture", _PICTURES, "row", self._draw)
        self.face = FacePicture(workspace)
        self.families = first(Text(grow=True))
        self._picture_bar = first(Bar(self.picture))
        self._pictures = stack(
            self.bounds,
            self._picture_bar,
            self.families,
            self.evidence,
            self.face.layout,
            share=0.47,
        )
        self.layout = stack(row(self.findings, self._pictures))

    @property
    def drawn(self) -> CutRef | None:
        return self.face.ref if self.report and self.picture.value == "face" else None

    def more_inputs(self) -> object:
        return self.workspace.pair, self.workspace.cut_choice

    def show(self) -> None:
        if (known := self._reports.get(self.tableau)) is not None:
            self._arrive(known)
        elif self._awaited is not self.tableau:
            self._look(DEFAULT_TIME_LIMIT)

    def _look(self, seconds: float) -> None:
        node, tableau, solution = self.node, self.tableau, self.workspace.solution
        self.report, self._awaited, self._pictures.visible = None, tableau, False
        self.findings.show(tag("p", "Looking for what holds the bound…", class_="muted"))

        def work(progress: Progress) -> GapReport:
            target = None
            if solution is not None:
                with suppress(InputError):  # An invalid cut or a branching may have removed it.
                    target = given_target(node.model, solution, progress)
            return GapReport.of(
                node.model, node.basis, target, seconds, tableau.safeguards, progress
            )

        def arrive(report: GapReport) -> None:
            self._reports[tableau] = report
            self._arrive(report)

        def stop(why: str = "The search was cancelled.") -> None:
            again = Button("Try again", partial(self._look, seconds), link=True)
            self.findings.show(notice(why, " ", again, kind="warning"))

        self.workspace.jobs.run(
            "Explaining the bound", work, arrive, on_error=stop, on_cancel=stop, key=self
        )

    def _arrive(self, report: GapReport) -> None:
        self.workspace.jobs.cancel(self)
        self._awaited, self._pictures.visible = None, report.face is not None
        if report is not self.report:
            self.report, self._suggestion = report, next(iter(report.suggestions), None)
            self.picture.unavailable = [] if report.suggestions else ["row"]
            plain = len(self.tableau.basic) > 1 and report.model.row_count <= _MOST_ROWS_UNASKED
            self.picture.value = "row" if report.suggestions else "face" if plain else "families"
            self.bounds.show(bounds_chart(report))
        lines = [tag("li", self._finding(report, one)) for one in gap_findings(report, every=True)]
        self.findings.show(tag("ul", lines, aria_label="Why the bound is weak", style=_LIST))
        self._draw(self.picture.value)

    def _finding(self, report: GapReport, finding: GapFinding) -> Content:
        link: Content = None
        if picture := _PICTURE_OF.get(finding.topic):
            link = Button(
                _LINKS[picture], partial(self._see, picture, finding.suggestion), link=True
            )
        elif finding.topic == "time":
            longer = partial(self._look, _LONGER * DEFAULT_TIME_LIMIT)
            link = Button("Look for longer", longer, link=True)
        if (suggestion := finding.suggestion) is None:
            return tag("p", finding.sentence, " ", link)
        advice = Advice.of(report, suggestion)
        rows = [
            ("Now", advice.before),
            ("Write" if suggestion.kind == "big-m" else "Add", advice.after),
        ]
        return tag(
            "div",
            tag("p", tag("b", advice.cause)),
            tag("p", advice.change, class_="small"),
            facts(
                (label, tag("code", text, style="overflow-wrap:anywhere")) for label, text in rows
            ),
            tag("p", advice.safety, class_="small integer" if suggestion.safe else "small gmi"),
            tag("div", self._actions(report, suggestion), link, class_="bar"),
            class_="card",
        )

    def _actions(self, report: GapReport, suggestion: Suggestion) -> Content:
        workspace, (source, *later) = self.workspace, self.node.path
        if source is not workspace.nodes[0] or not all(
            isinstance(n.move, BasisMove) for n in later
        ):
            # What holds after a branching or a cut need not hold for the model itself.
            back = partial(workspace.go_to, workspace.work.at(workspace.nodes[0]))
            return Button("Go to the root LP to change the model", back, link=True)
        title = f"Strengthen {rows_text(suggestion.family)}"
        apply = partial(self._apply, title, suggestion.mend)
        buttons = [Button("Apply", apply, primary=suggestion.safe, once=True)]
        safe = [one for one in report.suggestions if one.safe]
        if len(safe) > 1 and suggestion is safe[0]:
            mend = Mend.joined([one.mend for one in safe])
            apply = partial(self._apply, "Apply the safe suggestions", mend)
            buttons.append(Button(f"Apply all {len(safe)} safe ones", apply, once=True))
        return buttons

    def _apply(self, title: str, mend: Mend) -> None:
        workspace, version = self.workspace, self.workspace.version
        if version is not None and workspace.node is self.node:
            arrive = partial(workspace.edit_model, title)
            workspace.jobs.run(title, lambda _: mended(version, mend), arrive, key=SOLVING)

    def _see(self, picture: Picture, suggestion: Suggestion | None) -> None:
        self.picture.value, self._suggestion = picture, suggestion or self._suggestion
        self._draw(picture)
        self._picture_bar.run_action("reveal")  # On a narrow screen it is above the findings.

    def _draw(self, picture: Picture) -> None:
        if (report := self.report) is None or report.face is None:
            return
        self.face.layout.visible, self.evidence.visible = picture == "face", picture == "row"
        self.families.visible = picture == "families"
        if picture == "face":
            self.face.show(self.tableau, report.face)
        elif picture == "row" and self._suggestion is not None:
            evidence = Advice.of(report, self._suggestion).evidence
            self.evidence.show(example_plot(Example.of(report, self._suggestion), evidence))
        else:
            self.families.show(family_table(report))
