"""How large a variable or a sum can be in a solution: by propagating bounds, and by LP.

Both work in floats and add a margin for rounding errors. `rounded_up` then takes a number within
1e-11 of its size from a short decimal to be that decimal, so that 958 stays 958.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.lp.model import Model
from twocut.lp.solver.changing_lp import ChangingLp
from twocut.lp.sparse.rows import SparseRows
from twocut.progress import Progress

_ROUNDING = 2 * np.finfo(float).eps
_DIGITS = 9
# A bound travels one row in a round, so a chain of periods needs as many rounds as it has rows.
_MOST_ROUNDS, _MOST_ENTRY_VISITS = 5000, 20_000_000
_IDLE_ROUNDS = 3


def rounded_up(values: Floats) -> Floats:
    """The least decimals of nine digits that are not below the values, but for rounding error."""
    sizes = np.where(np.isfinite(values), np.maximum(np.abs(values), 0.1), 1)
    scale = 10 ** np.maximum(_DIGITS - 1 - np.floor(np.log10(sizes)), 0)
    rounded: Floats = np.ceil(values * scale - 1e-3) / scale + 0.0
    return rounded


def implied_bounds(model: Model, progress: Progress) -> Model:
    """The model with the bounds that its rows imply, one row at a time. It has the same solutions.

    If the bounds cross there is no solution, and the model comes back as it is.
    """
    rows, sides = _inequalities(model)
    lower, upper = model.lower.copy(), model.upper.copy()
    rises, idle = rows.values > 0, 0
    for _ in range(min(_MOST_ROUNDS, 10 + _MOST_ENTRY_VISITS // max(1, len(rows.values)))):
        progress.check()
        limits = _limits(rows, sides, np.where(rises, lower[rows.indices], upper[rows.indices]))
        before = np.concatenate([upper, -lower])
        after = before.copy()
        np.minimum.at(after, rows.indices + ~rises * len(lower), limits)
        after = np.where(np.tile(model.integer, 2), np.floor(after + 1e-6), after)
        upper, lower = after[: len(lower)], -after[len(lower) :]
        if (lower > upper + 1e-6).any():
            return model
        moved = after < before
        gains = before[moved] - after[moved]
        idle = 0 if (gains > 1e-5 * np.maximum(1, np.abs(after[moved]))).any() else idle + 1
        if idle == _IDLE_ROUNDS or not gains.size:
            break
    lower = np.maximum(model.lower, -rounded_up(-lower))
    upper = np.minimum(model.upper, rounded_up(upper))
    return model.with_fields(lower=lower, upper=upper, exact_numbers={}, basis=None)


def _inequalities(model: Model) -> tuple[SparseRows, Floats]:
    """Each finite side of a row, as `rows·x ≤ sides`."""
    matrix = model.rows.where(model.values != 0)
    both = SparseRows.stacked([matrix, matrix.with_values(-matrix.values)])
    sides = np.concatenate([model.row_upper, -model.row_lower])
    finite = np.flatnonzero(np.isfinite(sides))
    return both.take(finite), sides[finite]


def _limits(rows: SparseRows, sides: Floats, values: Floats) -> Floats:
    """By entry, at least what its row leaves for `±x` when the others have these values."""
    terms = rows.values * values
    unbounded = np.isinf(terms)
    terms[unbounded] = 0
    margin = _ROUNDING * (np.abs(sides) + rows.reduce(np.add, np.abs(terms)))
    room = (sides - rows.reduce(np.add, terms) + margin)[rows.owners] + terms
    room[rows.reduce(np.add, unbounded.astype(np.intp))[rows.owners] > unbounded] = np.inf
    limits: Floats = room / np.abs(rows.values)
    return limits


def without_waste(model: Model) -> Model:
    """The model with each variable bounded where more of it can help neither a row nor the cost.

    Any solution can be cut down to these bounds at no loss, so an optimal one remains.
    """
    rows, sides = _inequalities(model)
    greatest = np.where(rows.values > 0, model.upper[rows.indices], model.lower[rows.indices])
    # Where this is finite, a term `−a x` meets its row alone once `x` is this large.
    enough = _limits(rows.with_values(-rows.values), -sides, greatest)
    helps, upper = rows.values < 0, model.lower.copy()
    np.maximum.at(upper, rows.indices[helps], enough[helps])
    upper = np.where(model.integer, np.ceil(rounded_up(upper)), rounded_up(upper))
    costs = model.cost >= 0 if model.sense == "min" else model.cost <= 0
    upper = np.where(costs & np.isfinite(upper), np.minimum(upper, model.upper), model.upper)
    return model.with_fields(upper=upper, exact_numbers={}, basis=None)


def as_good_as(model: Model, value: float) -> Model:
    """The model with a row that keeps only the points whose objective is at least as good."""
    sign, columns = -1 if model.sense == "min" else 1, np.flatnonzero(model.cost)
    side = sign * (value - model.offset) - 1e-12 * abs(value)
    return model.with_cuts([(columns, sign * model.cost[columns], side)])


def greatest_in_box(model: Model, sums: SparseRows) -> Floats:
    """The greatest value of each sum within the columns' bounds."""
    far = np.where(sums.values > 0, model.upper[sums.indices], model.lower[sums.indices])
    greatest: Floats = sums.reduce(np.add, sums.values * far)
    return rounded_up(greatest)


@dataclass(frozen=True, eq=False)
class Reach:
    """A value that a sum cannot exceed, and the weights of the rows that show it."""

    value: float
    multipliers: Floats  # (rows,)
    from_bounds: float  # How much of the value the columns' bounds give.


class ReachLp:
    """Finds the greatest value of one sum after another over a model's LP."""

    def __init__(self, model: Model, progress: Progress) -> None:
        self._model, self._lp, self._progress = model, ChangingLp(model, progress), progress

    def reach(
        self, columns: Ints, values: Floats, on: tuple[int, bool] | None = None
    ) -> Reach | None:
        """The sum's limit, where `on` holds a column at 1 or more (true) or at 0 (false).

        The limit is worked out from the multipliers, so HiGHS's tolerances cannot make it too low.
        """
        self._progress.check()
        model, count = self._model, self._model.column_count
        cost = np.zeros(count)
        cost[columns] = values
        lower, upper = model.variable_lower.copy(), model.variable_upper.copy()
        if on is not None:
            (lower if on[1] else upper)[on[0]] = on[1]
        if (found := self._lp.maximum(cost, lower, upper)) is None:
            return None
        duals = found.multipliers
        duals[np.isinf(np.where(duals > 0, model.row_upper, model.row_lower))] = 0
        products = model.values * duals[model.rows.owners]
        left = cost - np.bincount(model.columns, products, count)
        noise = 1e-12 * np.bincount(model.columns, np.abs(products), count)
        weights = np.concatenate([np.where(np.abs(left) <= noise, 0, left), duals])
        parts = weights * np.where(weights > 0, upper, np.where(weights < 0, lower, 0))
        value = rounded_up(parts.sum(keepdims=True) + _ROUNDING * np.abs(parts).sum())
        return Reach(float(value[0]), duals, float(parts[:count].sum()))
