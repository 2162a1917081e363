"""The lists behind the counts that describe a basis's degeneracy."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from twocut.arrays import Ints
from twocut.diagnosis.cut_refs import CutRef, ref_of_ray, ref_of_row
from twocut.diagnosis.findings import Diagnosis
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.separation.mapping import row_faults
from twocut_app.views.diagnose.labels import OUTCOME_LABELS
from twocut_app.views.numbers import figure_text
from twocut_app.widgets.markup import Content, tag, term
from twocut_app.widgets.table import Column


class TopicRows(NamedTuple):
    """A table whose rows are made on demand, each with the pair that shows it."""

    size: int
    columns: list[Column]
    cells: Callable[[int], list[Content]]
    ref: Callable[[int], CutRef | None]


class Topic(NamedTuple):
    """One of the counts that describe a basis, and the listing behind it."""

    title: str
    meaning: str
    listing: Callable[[Diagnosis], TopicRows]


def _variables(
    tableau: Tableau, variables: Ints, find: Callable[[Tableau, int], CutRef | None]
) -> TopicRows:
    model, values = tableau.model, tableau.vertex.values
    # Integer variables come first, because they have pictures.
    listed = sorted(variables.tolist(), key=lambda j: _kind(model, j) != "integer")

    def cells(position: int) -> list[Content]:
        j = listed[position]
        bounds = (figure_text(by[j], 7) for by in (model.variable_lower, model.variable_upper))
        return [
            model.variable_name(j),
            _kind(model, j),
            figure_text(values[j], 7),
            " to ".join(bounds),
        ]

    columns = [
        Column("Variable"),
        Column("Kind", width="7em"),
        Column("Value", number=True, width="9em"),
        Column("Bounds", number=True, width="9em"),
    ]
    return TopicRows(len(listed), columns, cells, lambda at: find(tableau, listed[at]))


def _kind(model: Model, variable: int) -> str:
    if variable >= model.column_count:
        return "row"
    return "integer" if model.integer[variable] else "continuous"


def _basics(diagnosis: Diagnosis) -> TopicRows:
    return _variables(diagnosis.tableau, diagnosis.degeneracy.degenerate_basics, ref_of_row)


def _integer_rows(diagnosis: Diagnosis) -> TopicRows:
    return _variables(diagnosis.tableau, diagnosis.tableau.integer_rows, ref_of_row)


def _costless(diagnosis: Diagnosis) -> TopicRows:
    return _variables(diagnosis.tableau, diagnosis.degeneracy.zero_reduced_costs, ref_of_ray)


def _fractional_rows(diagnosis: Diagnosis) -> TopicRows:
    tableau, rows = diagnosis.tableau, diagnosis.tableau.fractional_rows.tolist()
    cuts = {cut.origin.rows[0]: cut for cut in diagnosis.funnel.gmi}

    def cells(position: int) -> list[Content]:
        row = rows[position]
        cut = cuts.get(row)
        return [
            tableau.model.column_names[row],
            figure_text(tableau.vertex.point[row], 7),
            OUTCOME_LABELS[(cut.rejection or "kept") if cut else row_faults(tableau, [row])[row]],
            figure_text(cut.depth) if cut else None,
        ]

    columns = [
        Column("Variable"),
        Column("Value", number=True, width="8em"),
        Column(term("gmi", "GMI cut"), number=True, width="9em"),
        Column(term("depth", "Depth"), number=True, width="7em"),
    ]
    ref = partial(ref_of_row, tableau, kind="gmi")
    return TopicRows(len(rows), columns, cells, lambda at: ref(rows[at]))


def _close_calls(diagnosis: Diagnosis) -> TopicRows:
    calls = diagnosis.close_calls

    def cells(position: int) -> list[Content]:
        call = calls[position]
        setting = f"{call.setting.replace('_', ' ')} {figure_text(call.threshold, 6)}"
        value = tag("abbr", figure_text(call.value), data_tip=f"Its {call.meaning}.")
        return [call.subject.removeprefix("the "), value, setting]

    columns = [
        Column("Row or cut"),
        Column("Value", number=True, width="6.8em"),
        Column("Safeguard", number=True, width="10em"),
    ]
    return TopicRows(len(calls), columns, cells, lambda at: calls[at].ref(diagnosis.tableau))


BASICS = Topic("Basic at a bound", "Each can leave the basis without moving the vertex.", _basics)
FRACTIONAL_ROWS = Topic(
    "Fractional rows",
    "Basic integer variables far enough from an integer, and what becomes of their GMI cuts.",
    _fractional_rows,
)
TOPICS = (
    BASICS,
    Topic(
        "Integer rows",
        "Basic integer variables at integer values. A triangle needs one.",
        _integer_rows,
    ),
    FRACTIONAL_ROWS,
    Topic(
        "Zero reduced cost", "Each can enter the basis without changing the LP's value.", _costless
    ),
    Topic(
        "Close calls",
        "Values so near a safeguard's limit that a small change would keep or reject a cut.",
        _close_calls,
    ),
)
