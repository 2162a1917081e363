"""The map of all pairs and their ranked list."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from twocut.arrays import Bools, Ints
from twocut.limits import MAX_PAIRS_LISTED
from twocut.separation.all_pairs.pair_map import PairMap, PairStatus
from twocut_app.state.work import PairRows
from twocut_app.views.explore.map_key import COLOURINGS, STATUS_KEY, coloured, legend, swatch
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.cells import MOST_CELLS_SENT, CellMap, Cells
from twocut_app.widgets.controls import Button, Choice, Field
from twocut_app.widgets.markup import Content, heading, long_name, spacer, tag, term
from twocut_app.widgets.table import Column, Table

_MAP_TIP = (
    "A cell for each pair. Across: the integer rows, then the fractional ones. "
    "Down: the fractional rows. The deepest cuts are at the top left. "
    "A pair is rejected if each of its new cuts fails a safeguard. "
    "Two fractional rows give no cut of the paper's kind, and open on their best cut."
)
_UNTESTED_TIP = (
    "Only the deepest cuts have been through the safeguards, so others may yet be rejected."
)


class PairPicker:
    """The left of Explore. The view lays out its `blocks`, and acts on what the user asks for."""

    def __init__(
        self,
        on_pick: Callable[[PairRows], object],
        ask_for_pair: Callable[[], object],
        test_all: Callable[[], object],
        start_again: Callable[[], object],
    ) -> None:
        self._on_pick = on_pick
        self._pair_map: PairMap | None = None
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
            _list_columns(swapped=False),
            on_select=lambda row: self._pick(int(self._listed[min(row, len(self._listed) - 1)])),
            styles={"flex": "5 1 0"},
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
        any_pair = Button(
            "Choose any two rows…", ask_for_pair, link=True, tip="Any two basic integer variables"
        )
        self.blocks = (self.title, self._map, Bar(self._search, steps), self._list, Text(any_pair))

    def show(self, pair_map: PairMap, names: tuple[str, ...]) -> None:
        if self._pair_map is None or names is not self._names:
            self._search.value = ""
            # Nearly all cuts of a large map are untested, which would leave it one colour.
            large = pair_map.missing or pair_map.gain.size > MOST_CELLS_SENT
            if large and pair_map.untested > pair_map.gain.size / 10:
                self._colouring.value = "gain"
        self._pair_map, self._names, self._position, self._stopped = pair_map, names, None, False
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
        self._pair_map, self._listed, self._position = None, np.arange(0), None
        self.title.show()
        self._map.show(Cells(np.zeros((0, 0), int), [], [], []), None)
        self._list.empty = why
        self._list.show_rows([])

    def hide(self, hidden: bool) -> None:
        for block in self.blocks:
            block.visible = not hidden

    def select(self, pair: PairRows | None) -> None:
        self._position = self._pair_map.position_of(pair) if self._pair_map and pair else None
        self._map.selected, self._list.selected = self._position, self._list_row()

    def show_axes(self, *, swapped: bool) -> None:
        """Head the list's columns as the picture has its axes."""
        if swapped != self._swapped:
            self._swapped, self._list.columns = swapped, _list_columns(swapped=swapped)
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
        pairs = f"{count:,} pair{'s' * (count != 1)}" if count else "Other pairs"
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
            return f"{count:,} shallower cut{'s' * (count != 1)} untested. ", self.test_all
        return None

    def _fill_list(self) -> None:
        pair_map = self._pair_map
        if pair_map is None:
            return
        conditions = [
            (self._matches(word, pair_map.horizontal), self._matches(word, pair_map.vertical))
            for word in self._search.value.casefold().replace(",", " ").split()
        ]
        self._listed = listed = pair_map.ranked(conditions) if conditions else pair_map.ranking

        def row(number: int) -> list[Content]:
            if number == len(listed):
                return [tag("span", "Search for more.", class_="muted"), None, None]
            first, second = pair_map.pair_at(listed[number])
            colour, meaning = STATUS_KEY[PairStatus(pair_map.status.flat[listed[number]])]
            gain = pair_map.gain_at(listed[number])
            text = "–" if math.isnan(gain) else "∞" if math.isinf(gain) else f"{gain:.3f}"
            outcome = tag("span", text, " ", swatch(colour, "margin:0"), data_tip=meaning)
            return [long_name(self._names[first]), long_name(self._names[second]), outcome]

        self._list.empty = "No pair has that name." if pair_map.ranking.size else "No pairs."
        count = len(listed) + (len(listed) == MAX_PAIRS_LISTED)
        self._list.show(count, row, self._list_row(), rendered={})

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
            self._on_pick(self._pair_map.pair_at(position))


def _list_columns(*, swapped: bool) -> list[Column]:
    ways = [("↔ ", "across"), ("↕ ", "up")][:: -1 if swapped else 1]
    named = zip(ways, ("integer-row", "fractional-row"), strict=True)
    return [
        *(Column((arrow, term(key, word))) for (arrow, word), key in named),
        Column(term("gain"), number=True, width="5.4em"),
    ]
