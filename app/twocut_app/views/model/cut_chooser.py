"""Choosing a kind of cut for the chosen rows, seeing it, and adding it."""

from __future__ import annotations

from functools import partial

from twocut.cut import Cut
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.moves import CutMove, PairKind, PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.separation.origins import RowKind
from twocut.working.derivation import side_of, terms_of
from twocut.working.pivots import printed_tableau
from twocut_app.picture.panel.typeset import first_terms
from twocut_app.picture.region.wording import ROUNDED
from twocut_app.views.model import wording
from twocut_app.views.model.branch_chooser import BranchChooser
from twocut_app.views.model.own_cut import OwnCut
from twocut_app.views.model.session import RoundsSession
from twocut_app.views.model.walk import Walk, has_steps
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Choice, Select, Toggle
from twocut_app.widgets.markup import Content, badge, notice, tag

MOST_TERMS = 6
MOST_CUTS = 2
_PAIR_KINDS: dict[PairKind | None, str] = {
    None: "deepest",
    "triangle": "triangle",
    "wedge": "wedge",
    "split": "split",
    "best": "best body",
}


class CutChooser:
    """The step to take next from the current LP, with the cut that it makes."""

    def __init__(self, session: RoundsSession, walk: Walk, branching: BranchChooser) -> None:
        self._session, self._walk, self.own_cut = session, walk, OwnCut(session)
        self.branching = branching
        self._row_kind: Choice[RowKind] = Choice(
            "Kind of cut", {"gomory": "Gomory", "gmi": "GMI"}, "gomory", self._choose_again
        )
        self._pair_kind = Select(
            "Two-row cut", _PAIR_KINDS, None, self._choose_again, show_label=False
        )
        self._lifted = Toggle("Lifted", value=True, on_change=self._choose_again)
        self._step = Button("", self.step, primary=True, once=True)
        self._slowly = Button("Step by step", self._step_by_step, once=True)
        self._explore = Button("Open in Explore", session.open_in_explore)
        self.block = Text()

    def toggle_row(self, name: str) -> None:
        """Tick or untick a row. A third takes the place of the first."""
        rows = self._session.rows
        self._choose(tuple(r for r in rows if r != name) if name in rows else (*rows[-1:], name))

    def step(self) -> None:
        """Add the cut on show, or go on to the next LP, or else choose a fractional row."""
        session, rounds = self._session, self._session.rounds
        if rounds is None:
            return
        if session.preview is not None:
            session.add_cut()
        elif rounds.position < len(rounds.moves):
            session.go_to(rounds.position + 1)
        elif self.branching.is_done_here:
            self.branching.go_on()
        elif name := _first_fractional(rounds.current):
            self._choose((name,))

    def _step_by_step(self) -> None:
        """As `step`, but through the working."""
        if (rounds := self._session.shown) is not None and rounds.position < len(rounds.moves):
            self._walk.start(rounds.lps[rounds.position + 1])
            self.step()

    def redraw(self) -> None:
        rounds = self._session.shown
        with self.block.changing():
            self.block.show(None if rounds is None else self._content(rounds))

    def _content(self, rounds: Rounds) -> Content:
        session, lp = self._session, rounds.current
        cuts = rounds.cuts[rounds.position] if session.preview or not session.rows else ()
        refusal = session.refusal and notice(session.refusal, kind="warning")
        explore = self._explore if _suits_explore(lp, session.rows) else None
        again = Button("Steps to this LP", partial(self._walk.start, lp), link=True)
        links = [again if has_steps(lp) else None]
        state, branch = self.branching.state(), self.branching.buttons(session.rows)
        if not lp.point or lp.integral:
            return state or wording.ending(rounds), tag("p", explore, links, class_="bar")
        if self.own_cut.is_open:
            return self.own_cut.content()
        tableau = printed_tableau(lp, session.workspace.notation)
        slowly = self._slowly if cuts and has_steps(rounds.lps[rounds.position + 1]) else None
        if session.rows:
            self._step.label, self._step.enabled = "Add and re-solve", bool(cuts)
            kinds = [self._pair_kind, self._lifted] if session.rows[1:] else [self._row_kind]
            return (
                refusal or _cuts(tableau, cuts) or tag("p", "Making the cut…", class_="muted"),
                tag("p", self._step, slowly, kinds, branch, explore, class_="bar"),
            )
        if self.branching.is_done_here:
            return refusal, state, tag("p", branch, links, class_="bar")
        name = _first_fractional(lp)
        self._step.label = "Re-solve" if cuts else f"Cut from the row of {name}"
        self._step.enabled = bool(cuts or name)
        if rounds.position < len(rounds.moves) and not cuts:
            self._step.label = "Go to the next LP"
        stalled = rounds.obstacle and not cuts and wording.ending(rounds)
        prompt = stalled or tag("p", wording.prompt(lp, name))
        ways = self._step, slowly, branch, self.own_cut.opener(lp), links
        return refusal, state, _cuts(tableau, cuts) or prompt, tag("p", ways, class_="bar")

    def _choose_again(self, _: object) -> None:
        self._choose(self._session.rows)

    def _choose(self, rows: tuple[str, ...]) -> None:
        rounds = self._session.rounds
        if rounds is not None and not self._session.rows and not rounds.current.model.integer.all():
            self._row_kind.value = "gmi"  # Gomory's fractional cut is for integer variables alone.
        move: CutMove | None = None
        if len(rows) == 2:
            move = PairMove((rows[0], rows[1]), self._pair_kind.value, lifted=self._lifted.value)
        elif rows:
            move = RowMove(rows[0], self._row_kind.value)
        self._session.choose(rows, move)


def _first_fractional(lp: Node) -> str | None:
    if not lp.point or lp.integral:
        return None
    columns = (lp.whole.describe(j) for j in lp.model.integer.nonzero()[0].tolist())
    return next((column.basic for column in columns if column.fractional), None)


def _suits_explore(lp: Node, rows: tuple[str, ...]) -> bool:
    """Whether two rows are chosen, and both belong to integer columns."""
    integer = {
        name for name, whole in zip(lp.model.column_names, lp.model.integer, strict=True) if whole
    }
    return len(rows) == 2 and set(rows) <= integer


def _cuts(tableau: PrintedTableau, cuts: tuple[Cut, ...]) -> Content:
    """Each cut in the model's variables, and a single one in the tableau's too."""
    if not cuts:
        return None
    shown: list[Content] = []
    for cut in cuts[:MOST_CUTS]:
        unproved = None if cut.proved else (" ", badge("not proved", "invalid"))
        colour = "gmi" if len(cut.rows) == 1 else "cut"
        shown.append(tag("div", tag("b", wording.cut_title(cut, tableau), class_=colour), unproved))
        forms = [first_terms(*cut.as_written(), MOST_TERMS)]
        if len(cuts) == 1 and cut.psi and tableau.whole.exact:
            named = {tableau.name(s): value for s, value in terms_of(tableau, cut).items()}
            in_tableau = first_terms(named, ">=", side_of(tableau, cut), MOST_TERMS)
            forms[:0] = [in_tableau, tag("span", "that is,", class_="small muted")]
        shown.append(tag("div", forms, class_="bar", style="gap:0 .6em"))
    more = f"There are {len(cuts):,} cuts in all. " * (len(cuts) > MOST_CUTS)
    shown.append(tag("div", more, None if tableau.whole.exact else ROUNDED, class_="small muted"))
    return tag("div", shown, class_="card", data_fact="cuts")
