"""Choosing any two basic integer variables by name."""

from collections.abc import Callable

from twocut.errors import InputError
from twocut.lp.tableau import Tableau
from twocut.notation import number_text
from twocut_app.state.workspace import PairRows
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.markup import Content, tag


def any_pair_form(
    tableau: Tableau, pair: PairRows | None, on_pick: Callable[[PairRows], object]
) -> Content:
    if len(tableau.basic) < 2:
        return tag("p", "Fewer than two integer variables are basic, so there is no pair.")
    options = {
        column: f"{tableau.model.column_names[column]} = {number_text(round(value, 9))}"
        for column, value in zip(tableau.basic.tolist(), tableau.f.tolist(), strict=True)
    }
    first, second = pair or tableau.basic[:2].tolist()
    across, down = Select("Horizontal", options, first), Select("Vertical", options, second)

    def pick() -> None:
        if across.value == down.value:
            raise InputError("Choose two different variables.")
        on_pick((across.value, down.value))

    return (
        tag("p", "The paper's construction takes an integer row across and a fractional row down."),
        tag("div", across, down, Button("Show", pick, primary=True), class_="bar"),
    )
