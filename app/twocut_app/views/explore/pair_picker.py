"""The map of all pairs and their ranked list."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from twocut.arrays import Bools, Ints
from twocut.diagnosis.gains import CutGain
from twocut.diagnosis.gap.families import Families
from twocut.geometry.choice import CutChoice
from twocut.limits import MAX_PAIRS_LISTED
from twocut.notation import counted
from twocut.separation.all_pairs.pair_map import PairMap, PairStatus
from twocut_app.state.work import PairRows
from twocut_app.views.explore.family_filter import PairFamilies
from twocut_app.views.explore.map_key import COLOURINGS, STATUS_KEY, coloured, legend, swatch
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.cells import MOST_CELLS_SENT, CellMap, Cells
from twocut_app.widgets.controls import Button, Choice, Field
from twocut_app.widgets.markup import Content, heading, long_name, spacer, tag, term
from twocut_app.widgets.table import Column, Table

_MAP_TIP = (
    "A cell for each pair. Across: the integer rows, then the fractional ones. "
    "Down: the fractional rows. The deepest cuts are at the top left. "
    "A pair is rejected if each of its new cuts fails a safeguard. "
    "Two fractional rows give no triangle, and open on their best cut."
)
_UNTESTED_TIP = (
    "Only the deepest cuts have been through the safeguards, so others may yet be rejected."
)
_LIST_STYLES = {"flex": "5 1 0"}
_RANKS = {"depth": "By depth", "bound": "By bound"}
_RANK_TIP = (
    "Rank the pairs by how deep their cut is, or by how far it moves the LP bound. "
    "A deep cut may not move the bound at all."
)
_GAIN_TIP = "How far the pair's best cut alone moves the LP bound."
_LONGEST_BESIDE = 6  # Longer names stand one over the other, to fit a small projector.


class PairPicker:
    """The left of Explore. The view lays out its `blocks`, and acts on what the user asks for."""

    def __init__(
        self,
        on_pick: Callable[[PairRows, CutChoice | None], object],
        ask_for_pair: Callable[[], object],
        test_all: Callable[[], object],
        start_again: Callable[[], object],
        ask_for_gains: Callable[[], object],
    ) -> None:
        self._on_pick, self._ask_for_gains = on_pick, ask_for_gains
        self._whole_map: PairMap | None = None
        self._pair_map: PairMap | None = None  # What the chosen families leave of it.
        self._families: Families | None = None
        self._gains: list[CutGain] | None = None
        self._listed_gains: dict[int, CutGain] = {}  # By position in the map.
        self._pair: PairRows | None = None
        self.families = PairFamilies(self._arrange)
        self.rank = Choice(
            "Rank by", _RANKS, "depth", lambda _: self._fill_list(from_top=True), tip=_RANK_TIP
        )
        self._names: tuple[str, ...] = ()
        self._listed: Ints = np.arange(0)
        self._position: int | None = None
        self._colouring = Choice(
            "Colour by", COLOURINGS, "outcome", lambda _: self.paint(), key="m"
        )
        self._search = Field(
            "Search pairs",
            on_change=lambda _: self._fill_list(),
            live=True,
            show_label=False,
            placeholder="Variable name",
        )
        self.title = Text()
        self.test_all = Button("Test them", test_all, link=True, tip=_UNTESTED_TIP)
        self.start_again = Button("Start again", start_again, link=True)
        self._stopped = False
        self._map = CellMap("Map of all pairs", self._pick, styles={"flex": "4 1 0"})
        self._swapped = False
        self._list = Table(
            "Pairs",
            [],
            on_select=lambda row: self._pick(int(self._listed[min(row, len(self._listed) - 1)])),
            steady=True,
            styles=_LIST_STYLES,
        )
        steps = [
            Button(
                "Previous pair",
                lambda: self._step(-1),
                icon="previous",
                compact=True,
                key="ArrowLeft",
            ),
            Button("Next pair", lambda: self._step(1), icon="next", compact=True, key="ArrowRight"),
        ]
        self._foot = Text()
        self._any_pair = Button(
            "Choose any two rows…", ask_for_pair, link=True, tip="Any two basic integer variables"
        )
        controls = Bar(self._search, steps, self.families.select, self.rank)
        self.blocks = (self.title, self._map, controls, self._list, self._foot)

    def show(self, pair_map: PairMap, names: tuple[str, ...]) -> None:
        if self._pair_map is None or names is not self._names:
            self._search.value = ""
            # Nearly all cuts of a large map are untested, which would leave it one colour.
            large = pair_map.missing or pair_map.gain.size > MOST_CELLS_SENT
            if large and pair_map.untested > pair_map.gain.size / 10:
                self._colouring.value = "gain"
        self._whole_map, self._names, self._stopped = pair_map, names, False
        self.families.offer(pair_map, self._families)
        self._arrange()

    def start(self) -> None:
        """Forget what belonged to the last tableau."""
        self._families = self._gains = self._pair = self._whole_map = None

    def show_families(self, families: Families) -> None:
        self._families = families
        if self._whole_map is not None:
            self.families.offer(self._whole_map, families)
            if self.families.select.value != "all":
                self._arrange()

    def show_gains(self, gains: list[CutGain] | None) -> None:
        """Rank by these solved cuts. With None they are not to be had, and depth ranks again."""
        self._gains, self.rank.value = gains, "depth" if gains is None else self.rank.value
        self._fill_list(from_top=True)

    def _arrange(self) -> None:
        if self._whole_map is not None:
            self._pair_map = self.families.applied(self._whole_map)
            self._position = self._pair and self._pair_map.position_of(self._pair)
            self.paint()
            self._fill_list()

    def show_stopped(self) -> None:
        """Say that the work on the map was cancelled, and keep what there is of it."""
        if self._pair_map is None:
            self.clear(("Going through the pairs was stopped. ", self.start_again))
        else:
            self._stopped = True
            self.paint()

    def clear(self, why: Content) -> None:
        self._whole_map = self._pair_map = self._position = None
        self._listed, self.families.select.visible = np.arange(0), False
        self._foot.show(self._any_pair)
        self.title.show()
        self._map.show(Cells(np.zeros((0, 0), int), [], [], []), None)
        self._list.empty = why
        self._list.show_rows([])

    def hide(self, hidden: bool) -> None:
        for block in self.blocks:
            block.visible = not hidden

    def select(self, pair: PairRows | None) -> None:
        self._pair = pair
        self._position = self._pair_map.position_of(pair) if self._pair_map and pair else None
        self._map.selected, self._list.selected = self._position, self._list_row()

    def show_axes(self, *, swapped: bool) -> None:
        """Head the list's columns as the picture has its axes."""
        if swapped != self._swapped:
            self._swapped = swapped
            self._head_list()
            self._list.refresh()

    def paint(self) -> None:
        pair_map = self._pair_map
        if pair_map is None:
            return
        codes, key = coloured(pair_map, self._colouring.value)
        rows, columns = (
            [self._names[column] for column in axis]
            for axis in (pair_map.vertical, pair_map.horizontal)
        )
        self._map.show(Cells(codes, key, rows, columns), self._position)
        count = pair_map.gain.size
        pairs = counted(count, "pair") if count else "Other pairs"
        label = tag("abbr", pairs, data_tip=_MAP_TIP)
        self.title.show(
            tag("div", heading(label, level=3), spacer(), self._colouring, class_="bar"),
            tag(
                "div", legend(codes, key), class_="bar small", style="gap:0 0.7em;margin-top:0.3em"
            ),
            tag("div", note, class_="small muted") if (note := self._note(pair_map)) else None,
        )

    def _note(self, pair_map: PairMap) -> Content:
        if pair_map.missing:
            done = len(pair_map.vertical)
            rows = f"{done:,} of {done + pair_map.missing:,} fractional rows"
            return (
                (f"Stopped at {rows}. ", self.start_again) if self._stopped else f"So far {rows}."
            )
        if count := pair_map.untested:
            return f"{counted(count, 'shallower cut')} untested. ", self.test_all
        return None

    def _fill_list(self, *, from_top: bool = False) -> None:
        pair_map = self._pair_map
        if pair_map is None:
            return
        conditions = [
            (self._matches(word, pair_map.horizontal), self._matches(word, pair_map.vertical))
            for word in self._search.value.casefold().replace(",", " ").split()
        ]
        listed, note = pair_map.ranked(conditions) if conditions else pair_map.ranking, None
        self._list.empty = "No pair has that name." if pair_map.ranking.size else "No pairs."
        self._listed_gains = {}
        if self.rank.value == "bound":
            self._listed_gains = self._by_bound(pair_map, conditions)
            listed, note = np.array([*self._listed_gains], np.intp), self._gains_note()
            self._list.empty = "Solving…" if self._gains is None else "No such cut was solved."
        self._listed, stacked = listed, self._head_list()

        def row(number: int) -> list[Content]:
            if number == len(listed):
                return [tag("span", "Search for more.", class_="muted")]
            names = [long_name(self._names[column]) for column in pair_map.pair_at(listed[number])]
            colour, meaning = STATUS_KEY[PairStatus(pair_map.status.flat[listed[number]])]
            gain = pair_map.gain_at(listed[number])
            text = "–" if math.isnan(gain) else "∞" if math.isinf(gain) else f"{gain:.3f}"
            if solved := self._listed_gains.get(listed[number]):
                text = figure_text(solved.gain, 3)
            outcome = tag("span", text, " ", swatch(colour, "margin:0"), data_tip=meaning)
            return [[tag("div", name) for name in names], outcome] if stacked else [*names, outcome]

        count = len(listed) + (len(listed) == MAX_PAIRS_LISTED)
        self._list.show(count, row, None if from_top else self._list_row(), rendered={})
        self._foot.show(note and tag("div", note, class_="small muted"), self._any_pair)
        if self.rank.value == "bound" and self._gains is None:
            self._ask_for_gains()

    def _by_bound(
        self, pair_map: PairMap, conditions: list[tuple[Bools, Bools]]
    ) -> dict[int, CutGain]:
        """Each listed pair's best solved cut, by its position in the map, the best first."""
        best: dict[int, CutGain] = {}
        for one in self._gains or ():
            if (position := pair_map.position_of(one.ref.pair)) is not None:
                row, column = divmod(position, len(pair_map.horizontal))
                if all(across[column] or down[row] for across, down in conditions):
                    best.setdefault(position, one)
        return best

    def _gains_note(self) -> str | None:
        if not self._gains:
            return None
        solved = f"The LP was solved with {counted(len(self._gains), 'promising cut')}, one by one."
        return solved + " None moves the bound." * (not self._gains[0].gain)

    def _head_list(self) -> bool:
        """Give the list its columns, and say whether a pair's names stand one over the other."""
        pair_map = self._pair_map
        columns = [*pair_map.horizontal.tolist(), *pair_map.vertical.tolist()] if pair_map else []
        stacked = any(len(self._names[column]) > _LONGEST_BESIDE for column in columns)
        ways = [("↔ ", "across"), ("↕ ", "up")][:: -1 if self._swapped else 1]
        named = zip(ways, ("integer-row", "fractional-row"), strict=True)
        titles: list[Content] = [(arrow, term(key, word)) for (arrow, word), key in named]
        by_bound = self.rank.value == "bound"
        figure = tag("abbr", "gain", data_tip=_GAIN_TIP) if by_bound else term("gain", "depth ×")
        self._list.columns = [
            *map(Column, [[tag("div", title) for title in titles]] if stacked else titles),
            Column(figure, number=True, width="5.4em"),
        ]
        tall = {"--least-row": "calc(2.9 * var(--text-size))"} if stacked else {}
        self._list.layout.styles = _LIST_STYLES | tall
        return stacked

    def _matches(self, word: str, columns: Ints) -> Bools:
        return np.array([word in self._names[column].casefold() for column in columns], bool)

    def _list_row(self) -> int | None:
        found = np.flatnonzero(self._listed == self._position)
        return int(found[0]) if found.size else None

    def _step(self, step: int) -> None:
        if self._listed.size:
            row = self._list_row()
            self._pick(int(self._listed[0 if row is None else (row + step) % len(self._listed)]))

    def _pick(self, position: int) -> None:
        if self._pair_map is not None:
            solved = self._listed_gains.get(position)
            self._on_pick(self._pair_map.pair_at(position), solved.ref.choice if solved else None)
