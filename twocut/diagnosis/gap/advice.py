"""A suggestion in words: what is weak, what to write instead, and which solutions stay."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.diagnosis.gains import gain
from twocut.diagnosis.gap.families import Family
from twocut.diagnosis.gap.report import GapReport
from twocut.diagnosis.gap.suggestions import Suggestion
from twocut.diagnosis.wording import bound_text, moved_text
from twocut.lp.model import Model
from twocut.notation import ALL_DIGITS, counted, listed, number_text, sum_text

_MOST_TERMS = 6


@dataclass(frozen=True)
class Advice:
    """The sentences on one suggestion."""

    cause: str  # What is weak, and what mending it does to the bound.
    evidence: str  # How the LP optimum exploits the example.
    change: str  # What to write in one's own model.
    before: str  # The example, a row as it is.
    after: str  # The row that replaces it, or one of those that join it.
    safety: str

    @classmethod
    def of(cls, report: GapReport, suggestion: Suggestion) -> Advice:
        model, row, rows = report.model, report.example(suggestion), rows_text(suggestion.family)
        columns, values = report.example_terms(suggestion)
        if suggestion.kind == "big-m":
            weak = f"In {rows}, M is larger than it needs to be. With a smaller M"
            after = row_text(model.with_numbers(suggestion.mend.numbers), row)
            change = (
                f"In {counted(len(suggestion.rows), 'row')}, lower M to the least value that "
                "still lets the other terms reach their maximum."
            )
        else:
            new, first = suggestion.mend.added[0], report.first_new(suggestion)
            weak = (
                f"In {rows}, one link serves a whole sum of variables. "
                "With a link for each variable"
            )
            after = f"{_sum(model, *new.rows.row(first))} <= {_number(new.sides[first])}"
            change = (
                "Keep these rows. For each variable in their sums, add a row that ties it alone "
                "to the same switch, with the most that it can be in place of M. "
                f"That adds {counted(len(new.sides), 'row')}."
            )
        return cls(
            cause=f"{weak}, {_effect(report, suggestion)}",
            evidence=_evidence(report, row, columns, values),
            change=f"{change} {_reason(report, suggestion, columns, values)}".strip(),
            before=row_text(model, row),
            after=after,
            safety=_safety(report, suggestion),
        )


class Example(NamedTuple):
    """A suggestion's example as `terms ≤ side + M z`, with the LP optimum's place in it."""

    terms: str
    switch: str  # What `z` is.
    side: float
    old_m: float
    new_m: float
    z: float
    value: float  # Of the terms.

    @classmethod
    def of(cls, report: GapReport, suggestion: Suggestion) -> Example:
        assert report.vertex is not None
        model, point, switches = report.model, report.vertex.point, report.switches
        at = int(switches.rows.searchsorted(report.example(suggestion)))
        (columns, values), side, old = switches.terms.row(at), switches.side[at], switches.m[at]
        if suggestion.kind == "big-m":
            entry = int(switches.entries[switches.variables.starts[at]])
            new = abs(float(suggestion.mend.numbers["values", entry]))
        else:
            own, signs = suggestion.mend.added[0].rows.row(report.first_new(suggestion))
            old /= abs(values[columns == own[0]][0])
            columns, values, new = own[:1], signs[:1], abs(signs[1])
            side = values[0] * (model.lower if values[0] > 0 else model.upper)[own[0]]
        switch = " + ".join(
            f"(1 - {model.column_names[j]})" if sign > 0 else model.column_names[j]
            for j, sign in zip(*switches.variables.row(at), strict=True)
        )
        z, value = switches.openings(point)[at], point[columns] @ values
        return cls(_sum(model, columns, values), switch, *map(float, (side, old, new, z, value)))


def rows_text(family: Family) -> str:
    return f"the {family.name} row" + "s" * (len(family.members) > 1)


def row_text(model: Model, row: int) -> str:
    """An inequality of the model as LP text. The middle of a long sum is left out."""
    upper, name = model.row_upper[row], model.row_names[row]
    side = f"<= {_number(upper)}" if upper < np.inf else f">= {_number(model.row_lower[row])}"
    columns, values = model.rows.row(row)
    # The switch goes last, where it cannot be left out.
    order = np.argsort(np.abs(values) * model.integer[columns], kind="stable")
    return f"{name}: {_sum(model, columns[order], values[order])} {side}"


def bound_change(report: GapReport, bound: float) -> str:
    """`the bound rises from 18 to 4,602, which closes 55% of the gap`."""
    assert report.vertex is not None
    before, model = report.vertex.value, report.model
    if math.isinf(bound):
        return f"the LP has no point left, so {model.noun} has no solution"
    if not (gained := gain(model, before, bound)):
        return f"the bound stays at {bound_text(before)}"
    moves = f"the bound {'rises' if model.sense == 'min' else 'falls'} {moved_text(before, bound)}"
    if not report.gap:
        return moves
    share = min(gained / report.gap, 1)
    percent = "under 1%" if share < 0.01 else f"{math.floor(100 * share + 1e-6)}%"
    return f"{moves}, which closes {percent} of the gap"


def _effect(report: GapReport, suggestion: Suggestion) -> str:
    assert report.vertex is not None
    helps = gain(report.model, report.vertex.value, suggestion.bound)
    rest = "" if helps else ", but it strengthens the other suggestions"
    return f"{bound_change(report, suggestion.bound)}{rest}."


def _evidence(report: GapReport, row: int, columns: Ints, values: Floats) -> str:
    assert report.vertex is not None
    model, point, switches = report.model, report.vertex.point, report.switches
    if not switches.exploited(point)[at := int(switches.rows.searchsorted(row))]:
        return ""
    variables = switches.variables.row(at)[0].tolist()
    switch = listed([f"{model.column_names[j]} = {number_text(point[j])}" for j in variables], 3)
    if values[0] < 0:
        values = -values
    return (
        f"The LP optimum has {_sum(model, columns, values)} = "
        f"{number_text(float(point[columns] @ values))} with {switch}, "
        "so it pays for only a part of the switch."
    )


def _reason(report: GapReport, suggestion: Suggestion, columns: Ints, values: Floats) -> str:
    """Where the example's new number comes from, if a few rows give it."""
    model, reach = report.model, report.reasons.get(suggestion)
    if reach is None or not math.isfinite(reach.value):
        return ""
    rows = np.flatnonzero(np.abs(reach.multipliers) > 1e-9)
    if report.example(suggestion) in rows:
        return ""  # The row bounds itself, so the new number rests on integrality.
    limit = f"For example, {_sum(model, columns, values)} is at most {_number(reach.value)}"
    if not rows.size:
        return f"{limit}, by the variables' bounds."
    names = listed([model.row_names[row] for row in rows.tolist()], 4)
    weights = reach.multipliers[rows]
    sides = np.where(weights > 0, model.row_upper[rows], model.row_lower[rows])
    if reach.from_bounds or np.abs(weights - 1)[sides != 0].max(initial=0) > 1e-9:
        return f"{limit}, because of {names}."
    which = "right-hand side" if len(rows) == 1 else "sum of the right-hand sides"
    return f"{limit}: the {which} of {names}."


def _safety(report: GapReport, suggestion: Suggestion) -> str:
    if suggestion.safe:
        return "This keeps every solution."
    if suggestion.keeps == "an-optimum":
        return (
            "This keeps an optimal solution, but not every solution: it removes some that use "
            "more of a variable than any row asks for."
        )
    assert report.target is not None
    return (
        f"This keeps only the solutions that are as good as {bound_text(report.target.value)}, "
        "so it holds for this objective and these data alone."
    )


def _sum(model: Model, columns: Ints, values: Floats) -> str:
    terms = [(value, model.column_names[j]) for j, value in zip(columns, values, strict=True)]
    if len(terms) <= _MOST_TERMS:
        return sum_text(terms, ALL_DIGITS)
    return sum_text([*terms[:2], (1, "…"), *terms[-2:]], ALL_DIGITS)


def _number(value: float) -> str:
    return number_text(float(value), ALL_DIGITS)
