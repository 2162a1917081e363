"""The whole tableau as a table whose rows can be chosen, with a search for large ones."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeAlias

from twocut.lp.slacks import Distance
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut_app.picture.layers.labels import short_name
from twocut_app.sheets.content import cell_text
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Field, Toggle
from twocut_app.widgets.markup import Content, heading, spacer, tag
from twocut_app.widgets.table import Column, Table

PAGE = 16  # Columns at a time.
MOST_UNSEARCHED = 12
_DEGENERATE = "Degenerate: it is basic, and yet at one of its bounds."

# A row or a column. A large tableau's are its variables' numbers until they come into view.
_Line: TypeAlias = Distance | int


class _Grid(Table):
    """A table that also says which column's heading is pointed at."""

    on_column: Callable[[int | None], object]
    book = False  # Whether the values come last.

    def data(self) -> dict[str, Any]:
        return {**super().data(), "hoversColumns": True}

    def content(self) -> Content:
        return tag("div", super().content(), class_="tableau book" if self.book else "tableau")

    def on_event(self, name: str, value: Any) -> None:
        if name == "column":
            self.on_column(value if isinstance(value, int) else None)
        else:
            super().on_event(name, value)


class TableauTable:
    """Shows a tableau. `on_point` hears of the variable pointed at, `on_choose` of a row's name.

    That name is the `WholeTableau`'s, in any notation. `switch` gives the notation's control.
    """

    def __init__(
        self,
        on_point: Callable[[int | None], object],
        on_choose: Callable[[str], object],
        switch: Callable[[], Content],
    ) -> None:
        self._on_point, self._on_choose, self._switch = on_point, on_choose, switch
        self._tableau: PrintedTableau | None = None
        self._chosen: tuple[str, ...] = ()
        self._rows: list[_Line] = []
        self._columns: list[Distance] = []  # Those on show.
        self._page = 0
        self._pointed: dict[str, int | None] = {}
        self._boxes: dict[tuple[str, str], Toggle] = {}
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

    def show(
        self, tableau: PrintedTableau | None, chosen: tuple[str, ...], absence: str = ""
    ) -> None:
        """Show a tableau with these rows ticked, or else say why there is none."""
        if tableau is not self._tableau:
            self._pointed, self._page = {}, 0
        elif chosen == self._chosen and tableau is not None:
            return
        self._tableau, self._chosen = tableau, chosen
        self._table.empty = absence or "No row or column has this name."
        self._redraw()

    def _turn_to(self, page: int) -> None:
        self._page = page
        self._redraw()

    def _turn_by(self, pages: int) -> None:
        self._turn_to(self._page + pages)

    def _redraw(self) -> None:
        tableau = self._tableau
        if tableau is None:
            self._rows, self._columns, self._table.columns = [], [], []
            self._top.show(heading("Tableau"))
            self._table.show_rows([])
            return
        rows: list[_Line] = [OBJECTIVE_ROW, *tableau.whole.vertex.basis.basic.tolist()]
        columns: list[_Line] = tableau.whole.nonbasic.variables.tolist()
        large = max(len(rows) - 1, len(columns)) > MOST_UNSEARCHED
        if tableau.complete:
            rows, columns = [OBJECTIVE_ROW, *tableau.rows], [*tableau.columns]
        self._rows, columns = self._matching(
            rows, columns, self._search.value.lower().split() * large
        )
        self._page = max(0, min(self._page, (len(columns) - 1) // PAGE))
        first = self._page * PAGE
        on_show = columns[first : first + PAGE]
        self._columns = [tableau.s_of(j) if isinstance(j, int) else j for j in on_show]
        paging: Content = None
        if len(columns) > PAGE:
            self._earlier.enabled, self._later.enabled = first > 0, first + PAGE < len(columns)
            place = f"{first + 1:,}–{first + len(self._columns):,} of {len(columns):,}"
            paging = self._earlier, tag("span", place, class_="small muted"), self._later
        self._top.show(
            tag("div", heading("Tableau"), spacer(), self._switch(), class_="bar"),
            tag("p", self._search if large else None, paging, class_="bar")
            if large or paging
            else None,
        )
        with self._table.changing():
            names = [short_name(tableau.name(column), 12) for column in self._columns]
            names.insert(len(names) * tableau.book, "value")
            self._table.book = tableau.book
            self._table.columns = [Column("basic"), *(Column(name, number=True) for name in names)]
            self._table.show(len(self._rows), self._row)

    def _matching(
        self, rows: list[_Line], columns: list[_Line], words: list[str]
    ) -> tuple[list[_Line], list[_Line]]:
        """The rows and the columns that a word is part of; all of them where it finds none.

        Among the many columns of a large tableau, those that move a chosen row come first.
        """
        tableau = self._shown
        whole = tableau.whole

        def found(lines: list[_Line], name: Callable[[int], str]) -> list[_Line]:
            names = (name(one) if isinstance(one, int) else tableau.name(one) for one in lines)
            pairs = zip(lines, map(str.lower, names), strict=True)
            return [one for one, text in pairs if any(word in text for word in words)]

        if words:
            some_rows, some_columns = found(rows, whole.name), found(columns, whole.s_name)
            if not some_rows and not some_columns:
                return [], []
            rows, columns = some_rows or rows, some_columns or columns
        if len(columns) > PAGE and self._chosen and not tableau.complete:
            chosen = (tableau.own(whole.variable(name)) for name in self._chosen)
            moving = {s.variable for row in chosen for s in tableau.rays(row)}
            columns.sort(key=lambda j: j not in moving)
        return rows, columns

    @property
    def _shown(self) -> PrintedTableau:
        assert self._tableau is not None
        return self._tableau

    def _row_at(self, position: int) -> Distance:
        line = self._rows[position]
        return self._shown.own(line) if isinstance(line, int) else line

    def _row(self, position: int) -> Sequence[Content]:
        tableau, row = self._shown, self._row_at(position)
        label: Content = short_name(tableau.name(row), 12)
        value: Content = cell_text(tableau.value(row))
        if row == tableau.own(row.variable):  # The slack of a bound is not cut from.
            about = tableau.whole.describe(row.variable)
            mark = tag(
                "span",
                "◆",
                class_="best small",
                data_tip=_DEGENERATE,
                role="img",
                aria_label="degenerate",
            )
            label = (
                self._box(about.basic, tableau.name(row)),
                " ",
                mark if about.degenerate else None,
            )
            if about.fractional:
                value = tag(
                    "b", value, class_="gmi", data_tip="It should be an integer, and is not."
                )
        entries = (tableau.entry(row, column) for column in self._columns)
        cells: list[Content] = [
            cell_text(e) if e else tag("span", "0", class_="muted") for e in entries
        ]
        cells.insert(len(cells) * tableau.book, value)
        return [label, *cells]

    def _box(self, key: str, name: str) -> Toggle:
        if (key, name) not in self._boxes:
            self._boxes[key, name] = Toggle(
                f"Row {name}",
                on_change=lambda _: self._on_choose(key),
                caption=short_name(name, 12),
            )
        box = self._boxes[key, name]
        if box.value != (key in self._chosen):
            box.value = key in self._chosen
        return box

    def _click(self, position: int) -> None:
        row = self._row_at(position)
        if row == self._shown.own(row.variable):
            self._on_choose(self._shown.whole.name(row.variable))

    def _point_at_row(self, position: int | None) -> None:
        self._pointed["row"] = None if position is None else self._row_at(position).variable
        self._point()

    def _point_at_column(self, position: int | None) -> None:
        column = -1 if position is None else position - (1 if self._table.book else 2)
        shown = 0 <= column < len(self._columns)
        self._pointed["column"] = self._columns[column].variable if shown else None
        self._point()

    def _point(self) -> None:
        self._on_point(next((j for j in self._pointed.values() if j is not None), None))
