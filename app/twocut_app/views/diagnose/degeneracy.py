"""The counts that describe a basis's degeneracy, and the list behind each."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from twocut.diagnosis.degeneracy import variable_label, variable_role
from twocut.diagnosis.factor import variable_values
from twocut.diagnosis.findings import Diagnosis
from twocut.diagnosis.spot import Spot, spot_of_ray, spot_of_row
from twocut.notation import number_text
from twocut_app.picture.sheet import signed_text
from twocut_app.state.node import Node
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.section import Section, show_spot
from twocut_app.views.explore.strength import value_text
from twocut_app.widgets.block import Bar, Text
from twocut_app.widgets.controls import Button, Choice
from twocut_app.widgets.layout import stack
from twocut_app.widgets.markup import Content, tag, term
from twocut_app.widgets.table import Column, Table

# The title of each list, and what is in it.
_LISTS = {
    "basics": ("Basic at a bound", "Each can leave the basis without moving the vertex."),
    "integer": ("Integer rows", "Basic integer variables at integer values: the paper needs one."),
    "fractional": ("Fractional rows", "Basic integer variables far enough from an integer."),
    "costless": ("Zero reduced cost", "Each can enter the basis without changing the LP's value."),
    "close": ("Close calls", "Values so near a safeguard that the outcome could flip."),
}


class _Listing(NamedTuple):
    size: int
    columns: list[Column]
    cells: Callable[[int], list[Content]]
    spot: Callable[[int], Spot | None]


def glance(node: Node, diagnosis: Diagnosis | None, on_list: Callable[[str], object]) -> Content:
    rows: list[tuple[Content, Content]] = []
    if node.vertex.optimal:
        rows.append((term("bound"), value_text(node.vertex)))
    if diagnosis is not None:
        for key, (title, meaning) in _LISTS.items():
            link = Button(title, partial(on_list, key), link=True, tip=meaning)
            rows.append((link, f"{_listing(diagnosis, key).size:,}"))
        rows.append((term("condition", "Condition"), f"{diagnosis.degeneracy.condition:.3g}"))
    cells = [tag("tr", tag("td", name), tag("td", value)) for name, value in rows]
    return tag("table", tag("tbody", cells), class_="grid", aria_label="At a glance")


class DegeneracySection(Section):
    title = "Degeneracy"
    needs = "diagnosis"
    _diagnosis: Diagnosis
    _listed: _Listing

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        titles = {key: title for key, (title, _) in _LISTS.items()}
        self.choice = Choice("List", titles, "basics", self.list)
        self.caption = Text()
        self.table = Table(
            "Degeneracy", [], lambda at: show_spot(workspace, self._listed.spot(at)), empty="None."
        )
        self.layout = stack(Bar(self.choice), self.caption, self.table)

    def show(self, diagnosis: Diagnosis | None) -> None:
        assert diagnosis is not None
        self._diagnosis = diagnosis
        self.list(self.choice.value)

    def list(self, what: str) -> None:
        self.choice.value, self._listed = what, _listing(self._diagnosis, what)
        self.caption.show(_LISTS[what][1], tag("span", " Click one for a picture.", class_="muted"))
        self.table.columns = self._listed.columns
        self.table.show(self._listed.size, self._listed.cells)


def _listing(diagnosis: Diagnosis, what: str) -> _Listing:
    if what == "close":
        return _close_calls(diagnosis)
    tableau, model = diagnosis.tableau, diagnosis.tableau.model
    variables = {
        "basics": diagnosis.degeneracy.degenerate_basics,
        "integer": tableau.integer_rows,
        "fractional": tableau.fractional_rows,
        "costless": diagnosis.degeneracy.zero_reduced_costs,
    }[what].tolist()
    variables.sort(key=lambda j: variable_role(model, j) != "integer")  # Those have pictures.
    values, find = (
        variable_values(tableau.vertex),
        spot_of_ray if what == "costless" else spot_of_row,
    )

    def cells(position: int) -> list[Content]:
        j = variables[position]
        numbers = (values[j], model.variable_lower[j], model.variable_upper[j])
        texts = [signed_text(number_text(number + 0.0, 10)) for number in numbers]
        return [variable_label(model, j), variable_role(model, j), *texts]

    numbers = [Column(title, number=True) for title in ("Value", "Lower bound", "Upper bound")]
    columns = [Column("Variable"), Column("Kind"), *numbers]
    return _Listing(len(variables), columns, cells, lambda at: find(tableau, variables[at]))


def _close_calls(diagnosis: Diagnosis) -> _Listing:
    calls = diagnosis.close_calls

    def cells(position: int) -> list[Content]:
        call = calls[position]
        return [
            call.subject,
            call.meaning,
            f"{call.value:.6g}",
            f"{call.setting} = {call.threshold:g}",
        ]

    columns = [
        Column("Of", width="38%"),
        Column("What"),
        Column("Value", number=True, width="8em"),
        Column("Safeguard", number=True),
    ]
    return _Listing(len(calls), columns, cells, lambda at: calls[at].spot(diagnosis.tableau))
