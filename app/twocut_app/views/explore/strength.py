"""How strong the cut on show is, whether it is proved, and the button that adds it."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from twocut.cut import Cut
from twocut.geometry.paper.cuts import SceneCut
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.notation import signed_text, simple_fraction
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.separation.all_pairs.outcomes import gain_over_gmi
from twocut.separation.generators.adding import solve_with
from twocut.separation.mapping import Measures, measure, measure_limits
from twocut.separation.pairs import Pair
from twocut_app.state.lps import solves_at_once
from twocut_app.state.sharing import shared
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.adding import add_cut
from twocut_app.views.numbers import bound_text, figure_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, facts, tag, term

if TYPE_CHECKING:
    from twocut.diagnosis.proofs.proof import Verdict

# Someone stepping through pairs should not wait behind an LP for each one.
_PAUSE_BEFORE_SOLVING = 0.25
_BOUND_JOB, _PROOF_JOB = "the cut's bound", "the cut's proof"
_GMI = tag("span", term("gmi", "one-row cut"), class_="gmi")
_VERDICTS = {
    "proved": ("Valid.", "good"),
    "repaired": ("Valid, but for rounding in its last digits.", "good"),
    "unproved": (None, "warning"),
    "invalid": (None, "error"),
}


class Strength:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._tableau: Tableau | None = None
        self._cut: Cut | None = None
        self._depth: Content = None
        self._bound: Content = None
        self._remarks: list[Content] = []
        self._add = Button(
            "Add this cut and re-solve", self._add_cut, primary=True, key="a", once=True
        )
        self._prove = Button(
            "Prove", self._start_proof, key="p", tip="Derive this cut again in exact fractions"
        )
        self.block = Text()

    def clear(self) -> None:
        self._forget()
        self.block.show()

    def show(self, tableau: Tableau, pair: Pair, in_plane: SceneCut, cut: Cut) -> None:
        self._forget()
        self._tableau, self._cut, vertex = tableau, cut, tableau.vertex
        rivals = [] if cut.kind == "gmi" else pair.gmi_in_model
        self._depth, self._remarks = shared(
            pair.scene, cut, lambda: (_depth_text(cut, rivals), _remarks(pair, in_plane, cut))
        )
        self._bound = tag("span", "solving…", class_="muted")

        def solve(progress: Progress) -> Content:
            with_gmi = solve_with(vertex, rivals, progress) if rivals else None
            return _bound_text(vertex, solve_with(vertex, [cut], progress), with_gmi)

        with self.block.changing():
            self._add.enabled = cut.rejection is None
            self._redraw()
            self._workspace.jobs.run(
                "Solving with the cut",
                lambda progress: shared(pair.scene, (_BOUND_JOB, cut), lambda: solve(progress)),
                self._show_bound,
                on_error=self._show_bound,
                on_cancel=lambda: self._show_bound("cancelled before the LP was solved"),
                key=_BOUND_JOB,
                quick=solves_at_once(tableau.model),
                delay=_PAUSE_BEFORE_SOLVING,
            )

    def _forget(self) -> None:
        self._tableau = self._cut = None
        self._workspace.jobs.cancel(_BOUND_JOB)
        self._workspace.jobs.cancel(_PROOF_JOB)

    def _show_bound(self, text: Content) -> None:
        self._bound = text
        self._redraw()

    def _redraw(self, verdict: Content = None) -> None:
        if verdict is not None:
            self._remarks = [*self._remarks[:1], verdict]
        self.block.show(
            facts(
                [
                    (term("depth", "Depth"), self._depth),
                    (term("new-bound", "New bound"), self._bound),
                ]
            ),
            tag("div", self._add, self._prove, class_="bar"),
            self._remarks,
        )

    def _add_cut(self) -> None:
        if self._cut is not None and self._tableau is self._workspace.tableau:
            add_cut(self._workspace, self._cut)

    def _start_proof(self) -> None:
        from twocut.diagnosis.proofs.proof import prove
        from twocut.exact.proving import Prover

        tableau, cut = self._tableau, self._cut
        if tableau is not None and cut is not None:
            self._workspace.jobs.run(
                "Proving the cut",
                lambda progress: prove(tableau, Prover(tableau, progress).proved(cut), progress),
                lambda verdict: self._redraw(_verdict_notice(verdict)),
                key=_PROOF_JOB,
            )


def _depth_text(cut: Cut, rivals: list[Cut]) -> Content:
    if math.isinf(cut.depth):
        return "infinite: no point is left"
    depth = tag("b", figure_text(cut.depth), data_fact="depth")
    if not rivals:
        return depth
    gmi = max(rival.depth for rival in rivals)
    return depth, _aside(
        f"{gain_over_gmi(cut.depth, gmi):.3f} × the ", _GMI, "'s ", figure_text(gmi)
    )


def value_text(vertex: Vertex) -> str:
    if not vertex.optimal:
        return vertex.status
    decimal, simple = bound_text(vertex.value), simple_fraction(vertex.value)
    if simple is None or abs(simple.numerator) >= 200:
        return decimal
    return min(decimal, signed_text(str(simple)), key=len)


def _bound_text(before: Vertex, after: Vertex, with_gmi: Vertex | None) -> Content:
    def change(vertex: Vertex) -> str:
        if not vertex.optimal:
            return vertex.status
        same = bound_text(vertex.value) == bound_text(before.value)
        moved = 0.0 if same else vertex.value - before.value
        return "+" * (moved > 0) + figure_text(moved, 4 if abs(moved) < 1e4 else 6)

    rival = None if with_gmi is None else ("; ", _GMI, " ", change(with_gmi))
    return tag("b", value_text(after), data_fact="bound"), _aside(change(after), rival)


def _aside(*content: Content) -> Content:
    return " ", tag("span", "(", content, ")", class_="small", style="display:inline-block")


def _remarks(pair: Pair, in_plane: SceneCut, cut: Cut) -> list[Content]:
    if cut.rejection is not None:
        why = cut.rejection.explanation, _against_limit(cut, pair.tableau)
        return [_small_notice(("Rejected. ", why), "warning")]
    if cut.origin.lifted and not cut.origin.complemented and pair.cuts.repeats_gmi(in_plane):
        return [tag("p", "Lifted, this is the GMI cut again.", class_="small muted")]
    return [None]


def _against_limit(cut: Cut, tableau: Tableau) -> Content:
    tests = (Reason.DYNAMISM, Reason.SUPPORT, Reason.VIOLATION)
    named = zip(Measures._fields, measure(cut), measure_limits(tableau), strict=True)
    figures = dict(zip(tests, named, strict=True))
    if cut.rejection not in figures:
        return None
    name, value, limit = figures[cut.rejection]
    if cut.rejection is Reason.VIOLATION and not value > 0:
        return " Rounding error could undo it."
    amounts = f" is {figure_text(value, 6)}; the limit is {figure_text(limit, 6)}."
    return " Its ", term(name), amounts


def _verdict_notice(verdict: Verdict) -> Content:
    gist, kind = _VERDICTS[verdict.status]
    return _small_notice((gist and tag("b", gist, " "), verdict.sentence), kind)


def _small_notice(content: Content, kind: str) -> Content:
    return tag("div", content, class_=f"notice small {kind}", role="status")
