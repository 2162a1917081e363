"""A generator's cuts at this node, each with the verdict of exact arithmetic."""

from __future__ import annotations

from functools import partial

import numpy as np

from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.spot import spot_of_cut
from twocut.diagnosis.verification import Verified, count_verdicts, verify_cuts, worst_first
from twocut.diagnosis.wording import inequality_text, point_text
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.generators import DEFAULT_GENERATOR, GENERATORS
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.section import (
    Section,
    cut_at,
    figure_text,
    relabelled,
    shortened,
    show_spot,
)
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.files import Download
from twocut_app.widgets.layout import row, stack
from twocut_app.widgets.markup import Content, badge, heading, tag, term
from twocut_app.widgets.table import Column, Table

_COLOURS = {
    "proved": "integer",
    "repaired": "integer",
    "unproved": "muted",
    "invalid": "invalid",
}
_INVITATION = (
    "Each cut is derived again in fractions, from the model's own numbers, and compared with the "
    "cut as emitted."
)


class ProofsSection(Section):
    title = "Proofs"

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.verified: list[Verified] = []
        names = {name: name for name in GENERATORS}
        self.generator = Select("Generator", names, DEFAULT_GENERATOR, lambda _: self._clear())
        self.run = Button("Prove the cuts", self._prove, primary=True)
        self.summary, self.detail = Text(), Text(grow=True)
        columns = [
            Column("Verdict", width="6.5em"),
            Column("Cut", width="5.5em"),
            Column("Rows"),
            Column(term("repair", "Repair"), number=True, width="5.5em"),
        ]
        self.table = Table("Verdicts", columns, self._describe, empty="")
        self.layout = stack(self.summary, row(stack(self.table), stack(self.detail)))

    def show(self, diagnosis: Diagnosis | None) -> None:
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
        self._say()
        self.table.show_rows([])
        self.detail.show(tag("p", _INVITATION, class_="muted"))

    def _say(self, *content: Content) -> None:
        self.summary.show(tag("div", self.run, self.generator, content, class_="bar"))

    def _prove(self) -> None:
        node, generator, safeguards = self.node, self.generator.value, self.tableau.safeguards

        def work(progress: Progress) -> list[Verified]:
            relaxation = Relaxation.at_basis(node.model, node.vertex.basis, progress)
            return worst_first(verify_cuts(relaxation, generator, safeguards, progress))

        self.workspace.jobs.run("Proving", work, self._list, key=self)

    def _list(self, verified: list[Verified]) -> None:
        self.verified = verified
        counts = count_verdicts(verified).items()
        self._say(
            [badge(f"{n:,} {status}", _COLOURS[status] if n else "muted") for status, n in counts]
        )

        def cells(position: int) -> list[Content]:
            _, _, cut, verdict = verified[position]
            repair = figure_text(verdict.distance, 2) if verdict.distance else ""
            return [
                badge(verdict.status, _COLOURS[verdict.status]),
                cut.kind,
                ", ".join(cut.rows),
                repair,
            ]

        self.table.show(len(verified), cells, 0 if verified else None)
        if verified:
            self._describe(0)
        else:
            self.detail.show(tag("p", "This generator makes no cut here."))

    def _describe(self, position: int) -> None:
        one = self.verified[position]
        verdict, model = one.verdict, one.tableau.model
        parts: list[Content] = [
            tag(
                "p",
                verdict.sentence,
                " ",
                Button("See the picture", partial(self._open, one), link=True),
            )
        ]
        if verdict.witness is not None:
            parts += _quotation("The point that it removes", point_text(verdict.witness.point))
        if verdict.repaired is not None:
            text = inequality_text(verdict.repaired, model)
            parts += _quotation("The proved cut", text)
            parts.append(Download("Save the proved cut", "proved-cut.txt", lambda: text + "\n"))
        self.detail.show(parts, _quotation("As emitted, rounded", str(one.cut)))

    def _open(self, one: Verified) -> None:
        workspace, tableau, witness = self.workspace, one.tableau, one.verdict.witness
        spot = spot_of_cut(tableau, one.cut.origin)
        if spot is None or (witness is None and self._is_on_show(tableau)):
            show_spot(workspace, spot)
            return
        point = (
            self.node.solution if witness is None else np.array([*witness.point.values()], float)
        )
        label = relabelled(self.node, f"round {one.round}")
        basis = tableau.vertex.basis
        workspace.show_node(tableau.model, basis, label, spot.pair, cut_at(workspace, spot), point)


def _quotation(title: str, text: str) -> list[Content]:
    return [heading(title, level=3), tag("pre", shortened(text))]
