"""Whether an LP optimum that is near integers is a solution of the model.

A value within the tolerance of an integer is not an integer when its coefficient is 10⁶. So the
integers are rounded, the other variables solved for, and the rows and the objective tested.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from twocut.arrays import LARGEST_EXACT_INTEGER, Bools, Floats, Ints, to_fraction
from twocut.lp.model import Model
from twocut.lp.points import solve_with_integers_fixed

_SAME = 1e-9  # The share of its size, or of 1, by which a value may move and count as unchanged.


@dataclass(frozen=True, eq=False)
class RoundingFault:
    """Why a point that is near integers is no solution."""

    columns: Ints  # The integer variables whose rounding matters, the weightiest first.
    sentence: str  # It names the row, and the coefficient that makes the difference.


def rounding_fault(model: Model, point: Floats, value: float) -> RoundingFault | None:
    """None if `point` (columns,), once rounded, gives a solution whose objective is `value`.

    The rows are those of the model itself, without cuts. With no continuous variable they are
    tested exactly.
    """
    model = model.with_first_cuts(0)
    rounded = np.where(model.integer, np.rint(point), point) + 0.0
    moves, activities = rounded - point, model.rows.times(rounded)
    breaches = np.maximum(model.row_lower - activities, activities - model.row_upper)
    broken = breaches > _SAME * np.maximum(1, np.abs(activities))
    outside = model.integer & ((rounded < model.lower) | (rounded > model.upper))
    reached: float | None = model.objective_value(rounded)
    if model.integer.all():
        broken = _broken_exactly(model, rounded, breaches)
    if outside.any() or (broken.any() and model.integer.all()):
        reached = None
    elif broken.any():
        broken &= model.rows.times(moves) != 0  # The others are within the solver's tolerance.
        if broken.any():
            fixed = solve_with_integers_fixed(model, point, None)
            reached = fixed.value if fixed.optimal else None
    if reached is not None and abs(reached - value) <= _SAME * max(1, abs(value)):
        return None
    outcome = "it is infeasible" if reached is None else f"its value is {reached:.10g}"
    weights = np.abs(moves * model.cost) * (not broken.any()) + np.abs(moves) * outside
    effects = np.abs(model.values * moves[model.columns]) * broken[model.rows.owners]
    np.maximum.at(weights, model.columns, effects)
    columns = np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]
    if not columns.size:
        where = f"row {model.row_names[broken.argmax()]}" if broken.any() else "a bound"
        return RoundingFault(columns, f"It breaks {where} by less than the solver's tolerance.")
    column = columns[0]
    cause = f"has the cost {model.cost[column]:.10g}"
    if effects.any() and model.columns[entry := effects.argmax()] == column:
        row = model.row_names[model.rows.owners[entry]]
        cause = f"has the coefficient {model.values[entry]:.10g} in row {row}"
    elif outside[column]:
        cause = "has a bound that is not an integer"
    name = model.column_names[column]
    return RoundingFault(
        columns, f"{name} = {point[column]:.15g} {cause}. With the integers rounded, {outcome}."
    )


def _broken_exactly(model: Model, point: Floats, breaches: Floats) -> Bools:
    """Which rows (rows,) a whole point breaks. Fractions decide where floats are too close."""
    terms = model.values * point[model.columns]
    owners, count = model.rows.owners, model.row_count
    sizes = np.bincount(owners, np.abs(terms), count)
    is_integral = (np.bincount(owners, model.values % 1 != 0, count) == 0) & (
        sizes < LARGEST_EXACT_INTEGER
    )
    broken: Bools = breaches > 0
    close = (np.abs(breaches) <= _SAME * sizes) & ~(is_integral & (not model.exact_numbers))
    for row in np.flatnonzero(close).tolist():
        entries = (k for k in range(model.starts[row], model.starts[row + 1]) if terms[k])
        total = sum(
            (model.exact("values", k) * to_fraction(point[model.columns[k]]) for k in entries),
            Fraction(),
        )
        low = np.isfinite(model.row_lower[row]) and total < model.exact("row_lower", row)
        broken[row] = low or (
            np.isfinite(model.row_upper[row]) and total > model.exact("row_upper", row)
        )
    return broken
