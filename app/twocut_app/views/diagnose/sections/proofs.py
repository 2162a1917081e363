"""A generator's cuts at this node, each with the verdict of exact arithmetic."""

from __future__ import annotations

from functools import partial

import numpy as np

from twocut.diagnosis.certificate.root import root_certificate
from twocut.diagnosis.cut_refs import CutRef, ref_of_cut
from twocut.diagnosis.proofs.verification import (
    Verification,
    Verified,
    count_verdicts,
    verify_cuts,
    worst_first,
)
from twocut.diagnosis.removed import clearest_pair
from twocut.diagnosis.wording import cut_text
from twocut.errors import InputError, LimitError, NoProofError, SolverError
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut_app.report.wording import generator_text
from twocut_app.state.lps import label_of
from twocut_app.state.work import KnownSolution
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.excerpt import excerpt, witness_excerpt
from twocut_app.views.diagnose.navigation import cut_at, explore_ref
from twocut_app.views.diagnose.sections.section import Section
from twocut_app.views.inputs import generator_select
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.files import Download
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, badge, facts, notice, tag, term
from twocut_app.widgets.table import Column, Table

_VERDICTS = {  # Each with its colour and meaning.
    "proved": ("integer", "It follows from the exact cut, the LP's rows and the bounds."),
    "repaired": ("integer", "A cut that differs only by rounding error does, and is given."),
    "unproved": ("muted", "Neither, but no solution was found that it removes."),
    "invalid": ("invalid", "It removes a solution, which is given."),
}
_INVITATION = (
    "Each cut is derived again in fractions, from the model's own numbers, and compared with the "
    "cut as it was made."
)
_CERTIFICATE = "Prove the cuts and their bound in a VIPR file, which another program can check"


class ProofsSection(Section):
    title = "Are the cuts valid?"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.verified: list[Verified] = []
        self._label = ""  # Of the LP that they are of.
        self.generator = generator_select(self._clear, workspace.generators)
        self.run = Button("Prove the cuts", self._prove, primary=True)
        self.certify = Button("Make a certificate", partial(self._prove, True), tip=_CERTIFICATE)
        self.summary, self.detail = Text(), Text(grow=True)
        columns = [
            Column("Verdict", width="6.5em"),
            Column("Cut", width="5.5em"),
            Column("Rows"),
            Column(term("repair", "Repair"), number=True, width="5.5em"),
        ]
        self.table = Table("Verdicts", columns, self._describe, empty="")
        self.layout = stack(self.summary, row(stack(self.table), stack(self.detail)))

    def show(self) -> None:
        # Looking at a later round's cut changes the node, and should not lose the list.
        if not any(map(self._is_on_show, {one.tableau for one in self.verified})):
            self._clear()

    def _is_on_show(self, tableau: Tableau) -> bool:
        node = self.node
        same_lp = tableau.model is node.model and tableau.safeguards == self.tableau.safeguards
        return same_lp and tableau.vertex.basis.same_as(node.vertex.basis)

    def _clear(self) -> None:
        self.workspace.jobs.cancel(self)
        self.verified = []
        self._say(tag("span", generator_text(self.generator.value), class_="muted"))
        self.table.show_rows([])
        meanings = facts((_badge(status), meaning) for status, (_, meaning) in _VERDICTS.items())
        self.detail.show(tag("p", _INVITATION), meanings)

    def _say(self, *content: Content) -> None:
        self.summary.show(tag("div", self.run, self.certify, self.generator, content, class_="bar"))

    def _prove(self, certify: bool = False) -> None:
        node, name, safeguards = self.node, self.generator.value, self.tableau.safeguards
        generator = self.workspace.generators.get(name, name)
        solution = self.workspace.solution

        def work(progress: Progress) -> tuple[list[Verified], Content]:
            relaxation = Relaxation.at_basis(node.model, node.vertex.basis, progress)
            verified = verify_cuts(relaxation, generator, safeguards, progress, solution=solution)
            offer = _certificate(verified, progress) if certify else None
            return worst_first(verified.verified), offer

        self.workspace.jobs.run("Proving", work, lambda found: self._list(*found), key=self)

    def _list(self, verified: list[Verified], offer: Content = None) -> None:
        self.verified, self._label = verified, label_of(self.node, with_basis=False)
        counts = count_verdicts(verified).items()
        self._say([_badge(status, count) for status, count in counts], offer)

        def cells(position: int) -> list[Content]:
            _, _, cut, verdict = verified[position]
            repair = figure_text(verdict.distance, 2) if verdict.distance else ""
            return [_badge(verdict.status), cut.kind, ", ".join(cut.rows), repair]

        self.table.show(len(verified), cells, 0 if verified else None)
        if verified:
            self._describe(0)
        else:
            self.detail.show(tag("p", "This generator makes no cut here."))

    def _describe(self, position: int) -> None:
        one = self.verified[position]
        verdict, cut = one.verdict, one.cut
        explore = Button("Open in Explore", partial(self._open, one), link=True, key="e")
        repaired = cut_text(verdict.repaired) if verdict.repaired else None
        self.detail.show(
            tag("p", verdict.sentence, " ", explore),
            witness_excerpt(verdict.witness),
            excerpt("The cut as it was made", cut_text(cut), "cut.txt"),
            excerpt("The proved cut", repaired, "proved-cut.txt") if repaired else None,
        )

    def _open(self, one: Verified) -> None:
        workspace, tableau, witness = self.workspace, one.tableau, one.verdict.witness
        ref = ref_of_cut(tableau, one.cut.origin)
        cut = one.cut
        if ref is None and (pair := clearest_pair(tableau, cut)) is not None:
            ref = CutRef(pair)
        if ref is None or (witness is None and self._is_on_show(tableau)):
            explore_ref(workspace, ref)
            return
        known, label = workspace.known, f"{self._label} · round {one.round}"
        if witness is not None:
            known = KnownSolution(np.array([*witness.point.values()], float), cut)
        lp = tableau.model, tableau.vertex.basis, label
        workspace.show_lp(*lp, ref.pair, cut_at(workspace, ref), known)


def _certificate(verification: Verification, progress: Progress) -> Content:
    """The certificate, ready to be saved, or why there is none. The verdicts stand either way."""
    try:
        made = root_certificate(verification, progress)
    except (InputError, LimitError, NoProofError, SolverError) as error:
        return notice(f"No certificate could be made. {error}")
    name = f"{verification.step.before.model.name}.vipr"
    save = Download("Save the certificate", name, lambda: made.text)
    return tag("div", save, " ", made.sentence, style="flex-basis:100%")


def _badge(status: str, count: int | None = None) -> Content:
    colour = "muted" if count == 0 else _VERDICTS[status][0]
    return badge(status if count is None else f"{count:,} {status}", colour)
