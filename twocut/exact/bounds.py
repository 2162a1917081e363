"""Bounds that a model's rows imply for columns that have none, or only huge ones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats
from twocut.lp.model import Model

_PASSES = 20
_HUGE = 1e6  # A bound beyond this is worth replacing.
_EPSILON = np.finfo(float).eps


class FloatBounds(NamedTuple):
    """For each column, the float nearest to a bound that every LP solution keeps, or infinity."""

    lower: Floats
    upper: Floats


def implied_bounds(model: Model) -> FloatBounds:
    """The bounds after propagation through the rows that are not cuts."""
    bounds = FloatBounds(model.lower.copy(), model.upper.copy())
    for _, column, sign, bound in tightenings(model):
        bounds[sign < 0][column] = bound
    return bounds


def tightenings(model: Model) -> Iterator[tuple[int, int, int, float]]:
    """Each step of that propagation: a row, a column, 1 or −1 for lower or upper, and the bound.

    Each bound is widened by more than all the rounding errors that went into it, those of reading
    the model's numbers included.
    """
    count = model.row_count - model.cut_count
    lengths = np.diff(model.starts[: count + 1])
    rows = np.repeat(np.arange(count), lengths)
    columns, values = model.columns[: len(rows)], model.values[: len(rows)]
    error = (lengths[rows] + 10) * 4 * _EPSILON
    lower, upper = model.lower.copy(), model.upper.copy()
    for _ in range(_PASSES):
        before = np.concatenate([lower, upper])
        for a, sides in ((values, model.row_upper[rows]), (-values, -model.row_lower[rows])):
            # Each side reads Σ a·x ≤ side, so a term is at most the side less the others' least.
            with np.errstate(all="ignore"):
                least = a * np.where(a > 0, lower[columns], upper[columns])
                endless = ~np.isfinite(least)
                least[endless] = 0
                room = sides - np.bincount(rows, least)[rows] + least
                room += error * (np.abs(sides) + np.bincount(rows, np.abs(least))[rows]) + 1e-300
                limits = room / a
            known = (np.bincount(rows, endless)[rows] == endless) & np.isfinite(limits)
            above = known & (a > 0) & (upper[columns] > _HUGE)
            below = known & (a < 0) & (lower[columns] < -_HUGE)
            for sign, chosen, side in (-1, above, upper), (1, below, lower):
                found, targets = np.nextafter(limits[chosen], -sign * np.inf), columns[chosen]
                tighter = sign * found > sign * side[targets]
                (np.maximum if sign > 0 else np.minimum).at(side, targets, found)
                won = np.flatnonzero(tighter & (found == side[targets]))
                won = won[np.unique(targets[won], return_index=True)[1]]
                steps = rows[chosen][won].tolist(), targets[won].tolist(), found[won].tolist()
                for row, column, bound in zip(*steps, strict=True):
                    yield row, column, sign, bound
        if np.array_equal(before, np.concatenate([lower, upper])):
            break
