"""A table of any length, of which the browser holds only the rows near those on screen."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from typing import Any

from twocut_app.widgets.block import Block
from twocut_app.widgets.controls import ignore
from twocut_app.widgets.markup import Content, tag

_SPARE_ROWS = 20  # Sent on each side of the screen while the user scrolls.
_MOST_ROWS = 500_000  # Browsers lay out nothing taller.


@dataclass(frozen=True)
class Column:
    """A table's column. `width` is a CSS length; columns without one share what is left.

    An `optional` column is left out where the table is too narrow for all of them.
    """

    title: Content
    number: bool = False
    width: str | None = None
    optional: bool = False

    @property
    def classes(self) -> str | None:
        """The CSS classes of its cells."""
        return " ".join(["number"] * self.number + ["optional"] * self.optional) or None


class Table(Block):
    """A scrolling table whose rows are known by position.

    Arrow keys move the selection, or the pointer if it has none.
    It takes the spare height of its pane.
    A `steady` table keeps its columns' widths on a phone too, and is set closer in a narrow pane.
    """

    behaviour = "table"

    def __init__(
        self,
        label: str,
        columns: Sequence[Column],
        on_select: Callable[[int], object] | None = None,
        on_hover: Callable[[int | None], object] | None = None,
        empty: Content = "Nothing to list.",
        steady: bool = False,
        **options: Any,
    ) -> None:
        self._table_classes = " ".join(["selectable"] * bool(on_select) + ["steady"] * steady)
        self.label, self.columns, self.empty = label, columns, empty
        self._on_select, self._on_hover = on_select, on_hover
        self._count, self._first = 0, 0
        self._top, self._on_screen = 0, 16  # Until the browser says otherwise.
        self._row: Callable[[int], Sequence[Content]] = lambda _: ()
        self._rows: list[Content] = []
        self._rendered: dict[int, Content] | None = None
        self._selected: int | None = None
        self._marked: Collection[int] = ()
        self._reveal = (0, 0)  # A row to scroll to, and a count that makes each request new.
        super().__init__(grow=True, **options)

    def show(
        self,
        count: int,
        row: Callable[[int], Sequence[Content]],
        selected: int | None = None,
        rendered: dict[int, Content] | None = None,
    ) -> None:
        """Show `count` rows. `row(position)` gives the cells of one, once it nears the screen.

        Rows that never change are made only once, if there is a `rendered` to keep them in.
        """
        self._rendered = rendered
        self._count, self._row, self._marked = min(count, _MOST_ROWS), row, ()
        self._selected = selected
        self._rows = []
        self._bring_in(selected)

    def extend(self, count: int) -> None:
        """Lengthen the table to `count` rows, and keep the user's place in it."""
        self._count = min(count, _MOST_ROWS)
        self._load(_SPARE_ROWS)
        self.refresh()

    def show_rows(self, rows: Sequence[Sequence[Content]], selected: int | None = None) -> None:
        self.show(len(rows), rows.__getitem__, selected)

    @property
    def selected(self) -> int | None:
        return self._selected

    @selected.setter
    def selected(self, position: int | None) -> None:
        self._selected = position
        self._bring_in(position)

    @property
    def marked(self) -> Collection[int]:
        """Rows lit up because something else is pointed at. The first is scrolled to."""
        return self._marked

    @marked.setter
    def marked(self, positions: Collection[int]) -> None:
        self._marked = [int(position) for position in positions]
        self._bring_in(None if self._changing else min(self._marked, default=None))

    def _bring_in(self, position: int | None) -> None:
        if position is not None:
            self._reveal = (int(position), self._reveal[1] + 1)
            self._top = min(int(position), max(self._top, int(position) - self._on_screen + 1))
        wanted = self._positions(0)
        if wanted.start < self._first or wanted.stop > self._first + len(self._rows) or not wanted:
            self._load(2)
        self.refresh()

    def _positions(self, spare: int) -> range:
        top = max(0, min(self._top, self._count - self._on_screen))
        return range(max(0, top - spare), min(top + self._on_screen + spare, self._count))

    def _load(self, spare: int) -> None:
        positions = self._positions(spare)
        self._first = positions.start
        self._rows = [self._row_element(position) for position in positions]

    def _row_element(self, position: int) -> Content:
        rendered = {} if self._rendered is None else self._rendered
        if position not in rendered:
            cells = zip(self._row(position), self.columns, strict=True)
            row = [tag("td", cell, class_=of.classes) for cell, of in cells]
            rendered[position] = tag("tr", row, data_row=position)
        return rendered[position]

    def content(self) -> Content:
        titles = [
            tag(
                "th",
                column.title,
                class_=column.classes,
                style=column.width and f"width:{column.width}",
            )
            for column in self.columns
        ]
        after = self._count - self._first - len(self._rows)
        table = tag(
            "table",
            tag("thead", tag("tr", titles)),
            tag("tbody", _gap(self._first), self._rows, _gap(after)),
            class_=self._table_classes or None,
            aria_label=self.label,
            aria_rowcount=self._count,
            tabindex=0,
        )
        return table, None if self._count else tag("p", self.empty, class_="muted empty")

    def data(self) -> dict[str, Any]:
        return {
            "count": self._count,
            "window": [self._first, self._first + len(self._rows)],
            "onScreen": self._on_screen,
            "selected": None if self._selected is None else int(self._selected),
            "marked": self._marked,
            "reveal": self._reveal,
            "selects": self._on_select is not None,
            "hovers": self._on_hover is not None,
        }

    def on_event(self, name: str, value: Any) -> None:
        position = value if isinstance(value, int) and 0 <= value < self._count else None
        if name == "hover":
            (self._on_hover or ignore)(position)
        elif name == "scroll":
            self._top, self._on_screen = int(value[0]), min(max(1, int(value[1])), 200)
            self._load(_SPARE_ROWS)
        elif name == "select" and position is not None and self._on_select is not None:
            self.selected = position
            self._on_select(position)


def _gap(rows: int) -> Content:
    return tag("tr", style=f"height:calc({rows} * var(--row))", aria_hidden="true")
