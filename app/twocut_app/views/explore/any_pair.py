"""The form for choosing any two basic integer variables by name."""

from __future__ import annotations

from collections.abc import Callable

from twocut.errors import InputError
from twocut.lp.tableau import Tableau
from twocut.notation import number_text
from twocut_app.state.work import PairRows
from twocut_app.widgets.controls import Button, Field, Select
from twocut_app.widgets.markup import Content, tag

# With more rows than this, the names are typed and not picked from a list.
MOST_OPTIONS = 300
_SUGGESTIONS = 5


def any_pair_form(
    tableau: Tableau, pair: PairRows | None, on_pick: Callable[[PairRows], object]
) -> Content:
    """The form, opening on `pair`. It computes no row, so it does not wait for the map."""
    if len(tableau.basic) < 2:
        return tag("p", "Fewer than two integer variables are basic, so there is no pair.")
    columns = zip(("Horizontal", "Vertical"), pair or tableau.basic[:2].tolist(), strict=True)
    across, down = (_control(tableau, label, column) for label, column in columns)

    def pick() -> None:
        rows = _column(tableau, across.value), _column(tableau, down.value)
        if rows[0] == rows[1]:
            raise InputError("Choose two different variables.")
        tableau.require_pair(*rows)
        on_pick(rows)

    return (
        tag("p", "For a triangle, the first must have an integer value and the second a fraction."),
        tag("div", across, down, Button("Show", pick, primary=True), class_="bar"),
    )


def _control(tableau: Tableau, label: str, column: int) -> Select[int] | Field:
    names, point = tableau.model.column_names, tableau.vertex.point
    if len(tableau.basic) > MOST_OPTIONS:
        return Field(label, names[column], lambda text: _column(tableau, text), size=22)
    options = {
        row: f"{names[row]} = {number_text(round(float(point[row]), 9))}"
        for row in tableau.basic.tolist()
    }
    return Select(label, options, column)


def _column(tableau: Tableau, given: int | str) -> int:
    """The column that was picked or typed. Part of a name will do if only one row has it."""
    if isinstance(given, int):
        return given
    names, text = tableau.model.column_names, given.strip()
    if text in names:
        return tableau.model.column_index(text)
    like = [row for row in tableau.basic.tolist() if text.casefold() in names[row].casefold()]
    if len(like) == 1:
        return int(like[0])
    if not like:
        raise InputError(f"No basic integer variable has {text!r} in its name.")
    some = ", ".join(names[row] for row in like[:_SUGGESTIONS])
    raise InputError(f"{len(like):,} rows have {text!r} in their names, such as {some}.")
