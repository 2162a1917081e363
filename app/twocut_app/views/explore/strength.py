"""How strong the cut on show is, whether it is proved, and the button that adds it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.separation.adding import solve_with
from twocut.separation.cut import Cut
from twocut.separation.offers import Offer, Offers
from twocut.separation.overview import gain_over_gmi
from twocut_app.picture.sheet import signed_text
from twocut_app.state.node import Node, solves_at_once
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cuts
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, facts, tag, term

if TYPE_CHECKING:
    from twocut.diagnosis.proof import Verdict

# Someone stepping through pairs should not wait behind an LP for each one.
_PAUSE_BEFORE_SOLVING = 0.25
_BOUND_JOB, _PROOF_JOB = "the cut's bound", "the cut's proof"
_BOUND_LABEL = tag(
    "abbr",
    "New bound",
    data_tip="The LP's value with this cut added, and with the GMI cut instead.",
)


class Strength:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._node: Node | None = None
        self._cut: Cut | None = None
        self._depth: Content = None
        self._bound: Content = None
        self._remarks: list[Content] = []
        self._add = Button("Add this cut and re-solve", self._add_cut, primary=True, key="a")
        self._prove = Button(
            "Prove", self._start_proof, key="p", tip="Derive this cut again in exact fractions"
        )
        self.block = Text()

    def clear(self) -> None:
        self._forget()
        self.block.show()

    def show(self, node: Node, offers: Offers, offer: Offer, cut: Cut) -> None:
        self._forget()
        self._node, self._cut = node, cut
        rivals = [] if offer.kind == "gmi" else [gmi.lifted for gmi in offers.gmi]
        self._depth = _depth_text(cut, rivals)
        self._remarks = _remarks(offers, offer, cut)
        self._bound = tag("span", "solving…", class_="muted")

        def solve(progress: Progress) -> tuple[Vertex, Vertex | None]:
            with_gmi = solve_with(node.vertex, rivals, progress) if rivals else None
            return solve_with(node.vertex, [cut], progress), with_gmi

        def start() -> None:
            if self._cut is cut:
                self._workspace.jobs.run(
                    "Solving with the cut",
                    solve,
                    lambda solved: self._show_bound(_bound_text(*solved)),
                    on_error=self._show_bound,
                    key=_BOUND_JOB,
                    quick=solves_at_once(node.model),
                )

        with self.block.changing():
            self._add.enabled = cut.rejection is None
            self._redraw()
            if solves_at_once(node.model):
                start()
            else:
                self._workspace.jobs.post(start, _PAUSE_BEFORE_SOLVING)

    def _forget(self) -> None:
        self._node = self._cut = None
        self._workspace.jobs.cancel(_BOUND_JOB)
        self._workspace.jobs.cancel(_PROOF_JOB)

    def _show_bound(self, text: Content) -> None:
        self._bound = text
        self._redraw()

    def _redraw(self, verdict: Content = None) -> None:
        if verdict is not None:
            self._remarks = [*self._remarks[:1], verdict]
        self.block.show(
            facts([(term("depth", "Depth"), self._depth), (_BOUND_LABEL, self._bound)]),
            tag("div", self._add, self._prove, class_="bar"),
            self._remarks,
        )

    def _add_cut(self) -> None:
        if self._node is not None and self._cut is not None:
            add_cuts(self._workspace, self._node, [self._cut])

    def _start_proof(self) -> None:
        from twocut.diagnosis.proof import prove

        node, cut = self._node, self._cut
        if node is not None and (tableau := node.tableau) is not None and cut is not None:
            self._workspace.jobs.run(
                "Proving the cut",
                lambda progress: prove(tableau, cut, progress),
                lambda verdict: self._redraw(_verdict_notice(verdict)),
                key=_PROOF_JOB,
            )


def _depth_text(cut: Cut, rivals: list[Cut]) -> Content:
    if math.isinf(cut.depth):
        return "infinite: no point is left"
    depth = tag("b", signed_text(f"{cut.depth:.4g}"), data_fact="depth")
    if not rivals:
        return depth
    gmi = max(rival.depth for rival in rivals)
    return depth, f" = {gain_over_gmi(cut.depth, gmi):.3f} × ", _gmi_text(f"{gmi:.4g}")


def value_text(vertex: Vertex) -> str:
    return signed_text(f"{round(vertex.value, 10) + 0.0:.9g}") if vertex.optimal else vertex.status


def _bound_text(after: Vertex, with_gmi: Vertex | None) -> Content:
    bound = tag("b", value_text(after), data_fact="bound")
    return bound if with_gmi is None else (bound, "; ", _gmi_text(value_text(with_gmi)))


def _gmi_text(number: str) -> Content:
    return tag("span", tag("span", "GMI's", class_="gmi"), f" {number}", style="white-space:nowrap")


def _remarks(offers: Offers, offer: Offer, cut: Cut) -> list[Content]:
    if cut.rejection is not None:
        return [_small_notice(("Rejected. ", cut.rejection.explanation), "warning")]
    if cut.origin.lifted and offers.repeats_gmi(offer):
        return [tag("p", "Lifted, this is the GMI cut again.", class_="small muted")]
    return [None]


def _verdict_notice(verdict: Verdict) -> Content:
    kinds = {"proved": "good", "repaired": "good", "unproved": "warning", "invalid": "error"}
    gist = tag("div", "Valid up to rounding error.") if verdict.status == "repaired" else None
    return _small_notice((gist, verdict.sentence), kinds[verdict.status])


def _small_notice(content: Content, kind: str) -> Content:
    return tag("div", content, class_=f"notice small {kind}", role="status")
