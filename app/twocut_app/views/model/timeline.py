"""The list of the LPs solved so far, and the buttons that add rounds to it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

from twocut.nodes.moves import BoundMove
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.notation import counted, signed_text
from twocut.separation.generators.registry import BASELINE, ROUND_GENERATORS
from twocut_app.picture.tree.boxes import branch_text
from twocut_app.state.workspace import Workspace
from twocut_app.views.model import wording
from twocut_app.views.model.session import ROUNDS_AT_ONCE, RoundsSession
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.markup import Content, heading, spacer, tag
from twocut_app.widgets.table import Column, Table

_LONGEST_CUT = 26
_APART = "margin-left:1em"  # Or a bound and its cut would read as one formula.
_NUMBER = Column("LP", width="2.8em")
_OWN_COLUMNS = (
    _NUMBER,
    Column("bound", number=True, width="34%"),
    Column(tag("span", "cuts made there", style=_APART)),
)
_PATH_COLUMNS = (
    Column("node", width="3.8em"),
    _OWN_COLUMNS[1],
    Column(tag("span", "then adds", style=_APART)),
)
_COMPARED_COLUMNS = (_NUMBER, Column("GMI cuts", number=True), Column("two-row cuts", number=True))


class Timeline:
    """Each LP with its bound and cuts. Choosing one goes back, or on, to it."""

    def __init__(self, session: RoundsSession) -> None:
        self._session = session
        names = {name: name for name in offered_generators(session.workspace)}
        self._generator = Select("Generator", names, BASELINE, show_label=False)
        self._once = Button("Once", partial(self._run, 1), tip="One round of the generator's cuts")
        self._on = Button(
            "Run",
            partial(self._run, ROUNDS_AT_ONCE),
            tip=f"Up to {ROUNDS_AT_ONCE} rounds",
        )
        self._again = Button("Start over", session.start_over, link=True)
        self._compare = Button(
            "",
            self._switch_comparison,
            tip="GMI cuts and two-row cuts, side by side: as rounds, or with Tree ticked as trees",
        )
        self._top, self._bottom = Text(), Text()
        self._table = Table("Rounds", _OWN_COLUMNS, session.go_to, empty="")
        self.blocks = self._top, self._table, self._bottom

    def redraw(self) -> None:
        session, rounds = self._session, self._session.rounds
        position = session.workspace.region.comparing
        comparing = position is not None
        branched = session.tree is not None and len(session.tree) > 1
        with self._top.changing(), self._bottom.changing(), self._table.changing():
            can_cut = (
                rounds is not None and bool(rounds.current.point) and not rounds.current.integral
            )
            self._once.enabled = self._on.enabled = can_cut
            self._compare.label = "Back to your rounds" if comparing else "Compare"
            again = self._again if rounds and (rounds.moves or branched) and not comparing else None
            title = "From the root" if branched and not comparing else "Rounds"
            self._top.show(tag("div", heading(title), spacer(), again, class_="bar"))
            running = None if comparing else (self._generator, self._once, self._on)
            self._bottom.show(tag("div", running, self._compare, class_="bar"))
            own = _PATH_COLUMNS if branched else _OWN_COLUMNS
            self._table.columns = _COMPARED_COLUMNS if comparing else own
            if comparing and (runs := session.comparison):
                count = max(len(run.lps) for run in runs)
                self._table.show(count, partial(_compared_row, runs), position)
            elif rounds is not None and not comparing:
                row = partial(_own_row, rounds, session.tree if branched else None)
                self._table.show(len(rounds.lps), row, rounds.position)
            else:
                self._table.show_rows([])

    def _run(self, count: int) -> None:
        self._session.run_generator(self._generator.value, count)

    def _switch_comparison(self) -> None:
        comparing = self._session.workspace.region.comparing is not None
        self._session.update(comparing=None if comparing else 0)


def offered_generators(workspace: Workspace) -> list[str]:
    """The names of the generators that make one round at a time."""
    every = {**ROUND_GENERATORS, **workspace.generators}
    return [name for name, generator in every.items() if generator.rounds == 1]


def _own_row(rounds: Rounds, tree: Tree | None, position: int) -> Sequence[Content]:
    cuts = rounds.cuts[position]
    text = counted(len(cuts), "cut")
    if all(len(cut.coefficients) <= 3 for cut in cuts) and len(cuts) <= 2:
        written = signed_text(", ".join(map(str, cuts))).replace("<=", "≤").replace(">=", "≥")
        text = written if len(written) <= _LONGEST_CUT else text
    if not all(cut.proved for cut in cuts):
        text += ", not proved"
    for after in rounds.lps[position + 1 : position + 2]:
        if isinstance(after.move, BoundMove):
            text = branch_text(after.move)
        elif after.added and not cuts:  # A dive keeps only their rows.
            text = counted(len(after.added), "cut")
    done = tag("span", "integral", class_="integer") if rounds.lps[position].integral else None
    return (
        position + 1 if tree is None else tree.number_of(rounds.lps[position]),
        wording.bound(rounds.lps[position]),
        tag("span", done or text, style=_APART),
    )


def _compared_row(runs: Sequence[Rounds], position: int) -> Sequence[Content]:
    cells: list[Content] = [position + 1]
    for run in runs:
        if position >= len(run.lps):
            cells.append(None)
        elif (lp := run.lps[position]).integral:
            cells.append(tag("b", wording.bound(lp), " ✓", class_="integer"))
        else:
            cells.append(wording.bound(lp))
    return cells
