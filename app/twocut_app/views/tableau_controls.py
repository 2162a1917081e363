"""What Model and Learn both put on a tableau: the notation switch, and entries to pivot on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from twocut.lp.slacks import Notation
from twocut.working.pivots import Choice, Stage
from twocut.working.writing import Table
from twocut_app.sheets.content import table_content
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.markup import Content

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

_NOTATIONS: dict[Notation, str] = {
    "book": "Book, slacks x₃",
    "book-s": "Book, slacks s₁",
    "dictionary": "Dictionary",
}
_READINGS = (
    "In a book's tableau a row reads: basic + Σ entry × column = value. In a dictionary it reads: "
    "basic = value + Σ entry × column, so the signs are turned."
)


def notation_switch(workspace: Workspace) -> Select[Notation]:
    """The one switch for every tableau of this tab."""

    def choose(notation: Notation) -> None:
        workspace.notation = notation

    return Select(
        "Notation", _NOTATIONS, workspace.notation, choose, show_label=False, tip=_READINGS
    )


@dataclass(eq=False)
class _Entry(Button):
    """An entry of a tableau as a button, which screen readers know by its row and its column."""

    number: Content = None

    def element(self) -> Content:
        return self.input("button", self.number, class_="entry", aria_label=self.label)


def pivot_table(table: Table, stage: Stage, on_choose: Callable[[Choice], object]) -> Content:
    """The stage's table, where any entry below the objective's row can be chosen as the pivot."""
    tableau = stage.tableau
    first = 1 if tableau.book else 2

    def wrap(row: int, column: int, content: Content) -> Content:
        if row == 0 or column in (0, table.value_column):
            return content
        choice = Choice(tableau.rows[row - 1], tableau.columns[column - first])
        label = "Pivot in row {}, column {}".format(*map(tableau.name, choice))
        return _Entry(label, partial(on_choose, choice), number=content)

    return table_content(table, wrap)
