"""The whole tableau as a table whose rows can be chosen, with a search for large ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from twocut.arrays import Number
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau
from twocut.notation import number_text, signed_text
from twocut_app.picture.layers.labels import short_name
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Field, Toggle
from twocut_app.widgets.markup import Content, heading, spacer, tag
from twocut_app.widgets.table import Column, Table

PAGE = 16  # Columns at a time.
MOST_UNSEARCHED = 12
_LONGEST_FRACTION = 17
_FIXED_COLUMNS = 2
_DEGENERATE = "Degenerate: it is basic, and yet at one of its bounds."


class _Grid(Table):
    """A table that also says which column's heading is pointed at."""

    on_column: Callable[[int | None], object]

    def data(self) -> dict[str, Any]:
        return {**super().data(), "hoversColumns": True}

    def content(self) -> Content:
        return tag("div", super().content(), class_="tableau")

    def on_event(self, name: str, value: Any) -> None:
        if name == "column":
            self.on_column(value if isinstance(value, int) else None)
        else:
            super().on_event(name, value)


class TableauTable:
    """Shows a tableau. `on_point` hears of the variable pointed at, `on_choose` of a row's name."""

    def __init__(
        self, on_point: Callable[[int | None], object], on_choose: Callable[[str], object]
    ) -> None:
        self._on_point, self._on_choose = on_point, on_choose
        self._whole: WholeTableau | None = None
        self._chosen: tuple[str, ...] = ()
        self._rows: list[int] = []  # Variables, as are the columns on show.
        self._columns: list[int] = []
        self._page = 0
        self._pointed: dict[str, int | None] = {}
        self._cells: dict[int, dict[str, Number]] = {}
        self._boxes: dict[str, Toggle] = {}
        self._search = Field(
            "Search the tableau",
            on_change=lambda _: self._turn_to(0),
            live=True,
            show_label=False,
            placeholder="Search rows and columns",
        )
        self._earlier, self._later = (
            Button(f"{word} columns", partial(self._turn_by, step), icon=icon, compact=True)
            for word, step, icon in (("Earlier", -1, "previous"), ("Later", 1, "next"))
        )
        self._top = Text()
        self._table = _Grid(
            "Tableau", [], self._click, self._point_at_row, styles={"flex-grow": "2"}
        )
        self._table.on_column = self._point_at_column
        self.blocks = self._top, self._table

    def show(self, whole: WholeTableau | None, chosen: tuple[str, ...], absence: str = "") -> None:
        """Show a tableau with these rows ticked, or else say why there is none."""
        if whole is not self._whole:
            self._cells, self._pointed, self._page = {}, {}, 0
        elif chosen == self._chosen and whole is not None:
            return
        self._whole, self._chosen = whole, chosen
        self._table.empty = absence or "No row or column has this name."
        self._redraw()

    def _turn_to(self, page: int) -> None:
        self._page = page
        self._redraw()

    def _turn_by(self, pages: int) -> None:
        self._turn_to(self._page + pages)

    def _redraw(self) -> None:
        whole = self._whole
        if whole is None:
            self._rows, self._columns, self._table.columns = [], [], []
            self._top.show(heading("Tableau"))
            self._table.show_rows([])
            return
        large = max(whole.model.row_count, len(whole.nonbasic)) > MOST_UNSEARCHED
        self._rows, columns = self._matching(whole, self._search.value.lower().split() * large)
        self._page = max(0, min(self._page, (len(columns) - 1) // PAGE))
        first = self._page * PAGE
        self._columns = columns[first : first + PAGE]
        paging: Content = None
        if len(columns) > PAGE:
            self._earlier.enabled, self._later.enabled = first > 0, first + PAGE < len(columns)
            place = f"{first + 1:,}–{first + len(self._columns):,} of {len(columns):,}"
            paging = self._earlier, tag("span", place, class_="small muted"), self._later
        reading = tag("span", "basic = value + Σ entry × column", class_="small muted")
        self._top.show(
            tag("div", heading("Tableau"), spacer(), reading, class_="bar"),
            tag("p", self._search, paging, class_="bar") if large else None,
        )
        with self._table.changing():
            names = ["value", *(short_name(whole.s_name(j), 12) for j in self._columns)]
            self._table.columns = [Column("basic"), *(Column(name, number=True) for name in names)]
            self._table.show(len(self._rows), self._row)

    def _matching(self, whole: WholeTableau, words: list[str]) -> tuple[list[int], list[int]]:
        """The rows and the columns that a word is part of; all of them where it finds none.

        With many columns, those that move a chosen row come first.
        """

        def found(variables: list[int], name: Callable[[int], str]) -> list[int]:
            return [j for j in variables if any(word in name(j).lower() for word in words)]

        rows = [OBJECTIVE, *whole.vertex.basis.basic.tolist()]
        columns = whole.nonbasic.variables.tolist()
        if words:
            some_rows, some_columns = found(rows, whole.name), found(columns, whole.s_name)
            if not some_rows and not some_columns:
                return [], []
            rows, columns = some_rows or rows, some_columns or columns
        if len(columns) > PAGE and self._chosen:
            moving = {s for row in self._chosen for s in self._entries(whole.variable(row))}
            columns.sort(key=lambda j: whole.s_name(j) not in moving)
        return rows, columns

    def _entries(self, variable: int) -> dict[str, Number]:
        assert self._whole is not None
        if variable not in self._cells:
            self._cells[variable] = self._whole.row(variable).coefficients
        return self._cells[variable]

    def _row(self, position: int) -> Sequence[Content]:
        assert self._whole is not None
        row = self._whole.describe(self._rows[position])
        if row.basic not in self._boxes:
            self._boxes[row.basic] = Toggle(
                f"Row {row.basic}",
                on_change=lambda _: self._on_choose(row.basic),
                caption=short_name(row.basic, 12),
            )
        box = self._boxes[row.basic]
        if box.value != (row.basic in self._chosen):
            box.value = row.basic in self._chosen
        mark = tag(
            "span",
            "◆",
            class_="best small",
            data_tip=_DEGENERATE,
            role="img",
            aria_label="degenerate",
        )
        value: Content = cell_text(row.value)
        if row.fractional:
            value = tag("b", value, class_="gmi", data_tip="It should be an integer, and is not.")
        entries = (self._entries(row.variable).get(self._whole.s_name(j)) for j in self._columns)
        return [
            (box, " ", mark if row.degenerate else None),
            value,
            *(cell_text(e) if e else tag("span", "0", class_="muted") for e in entries),
        ]

    def _click(self, position: int) -> None:
        assert self._whole is not None
        self._on_choose(self._whole.name(self._rows[position]))

    def _point_at_row(self, position: int | None) -> None:
        self._pointed["row"] = None if position is None else self._rows[position]
        self._point()

    def _point_at_column(self, position: int | None) -> None:
        column = -1 if position is None else position - _FIXED_COLUMNS
        self._pointed["column"] = (
            self._columns[column] if 0 <= column < len(self._columns) else None
        )
        self._point()

    def _point(self) -> None:
        self._on_point(next((j for j in self._pointed.values() if j is not None), None))


def cell_text(value: Number) -> str:
    """A fraction in full unless it is too long to read, and a float to five digits."""
    if isinstance(value, float):
        return signed_text(number_text(value, 5))
    text = str(value)
    return signed_text(text if len(text) <= _LONGEST_FRACTION else f"≈{float(value):.6g}")
