"""The user's questions as tabs, the answer under them, and the node's facts and files beside."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.findings import Diagnosis, Finding
from twocut.diagnosis.no_tableau.cause import NoTableauCause
from twocut.lp.tableau import Tableau
from twocut.nodes.node import Node
from twocut.separation.no_pair import no_pair_reason
from twocut_app.report.wording import preset_label
from twocut_app.state.lps import OUTGROWN, label_of, solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.files import Files
from twocut_app.views.diagnose.navigation import explore_ref
from twocut_app.views.diagnose.no_tableau import cause_content
from twocut_app.views.diagnose.presolve import PresolveSwitch
from twocut_app.views.diagnose.sections.bases import BasesSection
from twocut_app.views.diagnose.sections.check import CheckSection
from twocut_app.views.diagnose.sections.closure import ClosureSection
from twocut_app.views.diagnose.sections.degeneracy import DegeneracySection
from twocut_app.views.diagnose.sections.funnel import FunnelSection
from twocut_app.views.diagnose.sections.gap import GapSection
from twocut_app.views.diagnose.sections.listings import TOPICS, Topic
from twocut_app.views.diagnose.sections.pivots import PivotsSection
from twocut_app.views.diagnose.sections.proofs import ProofsSection
from twocut_app.views.diagnose.sections.safeguards import SafeguardsSection
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.views.numbers import bound_text, figure_text
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Choice
from twocut_app.widgets.layout import centre, columns, first, later, side, stack
from twocut_app.widgets.markup import Content, heading, notice, tag, term

SECTIONS: tuple[type[Section], ...] = (
    GapSection,
    FunnelSection,
    DegeneracySection,
    PivotsSection,
    BasesSection,
    SafeguardsSection,
    ProofsSection,
    CheckSection,
    ClosureSection,
)
_NEEDS_TABLEAU = "Only your own cuts can be checked until the LP has an optimum."
_ONLY_HERE = (
    "This LP lies below a branching. What is said here holds for its subproblem, and need not "
    "hold for the whole model."
)
# Not a table: its columns would let one long number wrap every label.
_LINE = "display:flex;justify-content:space-between;gap:0.5em;align-items:center;min-height:24px"


class DiagnoseView:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.diagnosis: Diagnosis | None = None
        self.cause: NoTableauCause | None = None  # In place of a diagnosis, with no tableau.
        self._node: Node | None = None  # The one on show, with its tableau.
        self._tableau: Tableau | None = None
        self.sections: dict[type[Section], Section] = {}
        self.files = Files(workspace, self._drawn)
        self.findings, self.facts = Text(), Text()
        self.scope = Text(notice(_ONLY_HERE, kind="warning"))
        self._listed: Content = None  # The findings that were last shown.
        self._no_tableau = Text(tag("p", _NEEDS_TABLEAU, class_="muted"))
        self.presolve = PresolveSwitch(workspace)
        titles = {section: section.title for section in SECTIONS}
        self.tabs = Choice("Sections", titles, SECTIONS[0], self.open_section, apart=True)
        self._slot = stack(self._no_tableau)
        self.layout = columns(
            centre(first(Bar(self.tabs)), first(self.scope), later(self.findings), self._slot),
            side(self.facts, self.files.text, self.files.dialog, share=0.21),
        )
        workspace.follow("diagnose", self._diagnose, "node", "tableau")
        workspace.follow("diagnose", self._show_section, "pair", "cut_choice")

    def open_document(self, data: bytes) -> None:
        self.files.open_report(data)

    def open_section(self, section: type[Section]) -> Section | None:
        self.tabs.value = section
        self._show_section()
        return self.sections.get(section)

    def _diagnose(self) -> None:
        node, jobs = self.workspace.node, self.workspace.jobs
        jobs.cancel(self)
        self.diagnosis = self.cause = None
        self._node, self._tableau = node, self.workspace.tableau
        self.scope.visible = node is not None and node.model.subproblem
        if node is None:
            self.findings.show(tag("p", "Solving the LP…", class_="muted"))
            return
        run = partial(
            jobs.run,
            "Diagnosing",
            on_error=partial(self._stop, node),
            on_cancel=partial(self._stop, node, "The diagnosis was cancelled."),
            key=self,
            quick=solves_at_once(node.model),
        )
        if (tableau := self._tableau) is None and node.basis is not None:
            self.findings.show(notice(OUTGROWN, kind="warning"))
            self._show_node(node)
            return
        if tableau is None:
            job = run(partial(NoTableauCause.of, node.vertex), partial(self._show_cause, node))
            waiting = [self._verdict(node), tag("p", "Looking for the cause…", class_="muted")]
        else:
            job = run(partial(Diagnosis.of, tableau), partial(self._arrive, node))
            waiting = [_in_place_of(self._listed, "Trying every pair of rows…")]
        if not job.finished:
            self.findings.show(waiting)
        if self.diagnosis is None:
            self._show_node(node)

    def _verdict(self, node: Node) -> Content:
        """The notice that the LP is infeasible or unbounded, or nothing if it has a tableau."""
        no_pair = no_pair_reason(node.vertex, self.workspace.safeguards)
        return notice(no_pair.explanation, kind="warning") if no_pair and not node.basis else None

    def _show_cause(self, node: Node, cause: NoTableauCause) -> None:
        self.cause = cause
        self.findings.show(self._verdict(node), cause_content(cause))

    def _arrive(self, node: Node, diagnosis: Diagnosis) -> None:
        self.diagnosis = diagnosis
        lines = [self._finding(finding) for finding in diagnosis.findings()]
        self._listed = tag("ul", lines, aria_label="Findings", style="margin:0")
        self.findings.show(self._listed)
        self._show_node(node)

    def _stop(self, node: Node, why: str) -> None:
        again = Button("Try again", self._diagnose, link=True)
        self.findings.show(self._verdict(node), notice(why, " ", again, kind="warning"))

    def _drawn(self) -> CutRef | None:
        section = self.sections.get(self.tabs.value)
        is_on_show = self.workspace.view == "diagnose" and section and section.layout.visible
        return section.drawn if section and is_on_show else None

    def _finding(self, finding: Finding) -> Content:
        show = partial(explore_ref, self.workspace, finding.ref)
        return tag(
            "li",
            finding.sentence,
            finding.ref and [" ", Button("See the picture", show, link=True)],
            style="list-style-type:'⚠\ufe0e '" if finding.warning else None,
        )

    def _show_node(self, node: Node) -> None:
        summary = _lp_summary(node, self.diagnosis, self._open_topic)
        self.facts.show(heading(label_of(node)), summary, self.presolve.content())
        self.files.show(node)
        self._show_section()

    def _open_topic(self, topic: Topic) -> None:
        section = self.open_section(DegeneracySection)
        assert isinstance(section, DegeneracySection)
        section.topic.value = topic
        section.show()

    def _show_section(self) -> None:
        node, tableau, kind = self._node, self._tableau, self.tabs.value
        has = {"node": node, "tableau": tableau, "diagnosis": self.diagnosis}
        shown = None
        if node is not None and has[kind.needs]:
            if kind not in self.sections:
                self.sections[kind] = kind(self.workspace)
                self._slot.append(self.sections[kind].layout)
            shown = self.sections[kind]
        for section in self.sections.values():
            section.layout.visible = section is shown
        if shown is not None and node is not None:
            shown.update(node, tableau, self.diagnosis)
        self.findings.visible = kind is FunnelSection or shown is None
        self._no_tableau.visible = node is not None and tableau is None and shown is None


def _in_place_of(earlier: Content, text: str) -> Content:
    """Text that takes the room of what it replaces, so that the controls under it stay put."""
    unseen = tag("div", earlier, style="grid-area:1/1;visibility:hidden")
    seen = tag("div", text, class_="muted", style="grid-area:1/1")
    return tag("div", unseen, seen, style="display:grid")


def _lp_summary(
    node: Node, diagnosis: Diagnosis | None, on_topic: Callable[[Topic], object]
) -> Content:
    """The figures of an LP and its basis, with a link to the listing behind each count."""
    model, vertex = node.model, node.vertex
    lines: list[tuple[Content, Content]] = [
        (term("bound"), bound_text(vertex.value)) if vertex.optimal else ("LP", vertex.status),
        ("Rows × columns", f"{model.row_count:,} × {model.column_count:,}"),
        (term("spread", "Coefficient spread"), figure_text(model.spread, 3)),
    ]
    if diagnosis is not None:
        condition = figure_text(diagnosis.degeneracy.condition, 3)
        lines.append((term("condition", "Condition"), condition))
        lines.append(("Safeguards", preset_label(diagnosis.tableau.safeguards)))
        for topic in TOPICS:
            link = Button(topic.title, partial(on_topic, topic), link=True, tip=topic.meaning)
            lines.append((link, f"{topic.listing(diagnosis).size:,}"))
    pairs = [
        tag("div", tag("dt", name), tag("dd", value, style="margin:0"), style=_LINE)
        for name, value in lines
    ]
    return tag("dl", pairs, aria_label="At a glance")
