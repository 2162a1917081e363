"""The rows that an integer variable switches: `terms ≤ side + M z`."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.lp.model import Model
from twocut.lp.sparse.rows import SparseRows


@dataclass(frozen=True, eq=False)
class Switches:
    """A model's inequalities, each read as `terms ≤ side + M Σ z`. Arrays are by such a row.

    The `z` of a row are the variables with its largest coefficient, among the binaries and those
    integers from 0 that loosen it. A `z` is `y` where that loosens the row, and else `1 − y`.
    """

    rows: Ints  # In the model.
    sign: Floats  # 1 for a ≤ row, and −1 for a ≥ row, which is negated here.
    terms: SparseRows
    variables: SparseRows  # The `y`, each with the value −M, or M where `z` is `1 − y`.
    entries: Ints  # By entry of `variables`, its place in the model's `values`.
    side: Floats
    m: Floats
    links: Bools  # Whether `z = 0` forces every term to one of its bounds.

    @classmethod
    def of(cls, model: Model) -> Switches:
        below, above = np.isinf(model.row_lower), np.isinf(model.row_upper)
        own = np.arange(model.row_count) < model.row_count - model.cut_count
        sign = np.where(below, 1.0, -1.0)
        matrix = model.rows.with_values(model.values * sign[model.rows.owners])
        from_zero = (model.integer & (model.lower == 0) & (model.upper >= 1))[matrix.indices]
        eligible = from_zero & (model.binary[matrix.indices] | (matrix.values < 0))
        sizes = np.abs(matrix.values) * eligible
        m = matrix.reduce(np.maximum, sizes)
        switching = eligible & (sizes == m[matrix.owners])
        terms = matrix.where(~switching & (matrix.values != 0))
        rows = np.flatnonzero(own & (below != above) & (m > 0) & (terms.counts > 0))
        terms, variables = terms.take(rows), matrix.where(switching).take(rows)
        limit = np.where(below, model.row_upper, -model.row_lower)[rows]
        side = limit - variables.reduce(np.add, np.maximum(variables.values, 0))
        rest = resting_bounds(model, terms)
        integral = terms.reduce(np.logical_and, np.isfinite(rest) & (rest == np.rint(rest)), True)
        least = terms.reduce(np.add, terms.values * rest)
        entries = np.flatnonzero(switching & np.isin(matrix.owners, rows))
        links = integral & (side == least)
        return cls(rows, sign[rows], terms, variables, entries, side, m[rows], links)

    @property
    def big_m(self) -> Bools:
        """Whether M dwarfs the row's other numbers, or is one link for several units."""
        ratio = self.m / self.terms.extreme_sizes()[0]
        dwarfs = (ratio >= 5) & (2 * np.abs(self.side) <= self.m)
        big: Bools = dwarfs | (self.links & (ratio >= 2))
        return big

    def openings(self, point: Floats) -> Floats:
        """Each row's `Σ z` at a point (columns,)."""
        values = point[self.variables.indices]
        z = np.where(self.variables.values > 0, 1 - values, values)
        total: Floats = self.variables.reduce(np.add, z)
        return total

    def exploited(self, point: Floats) -> Bools:
        """Whether the point goes beyond each row's `side` with `Σ z` below 1."""
        beyond = self.terms.times(point) - self.side > 1e-7 * np.maximum(1, np.abs(self.side))
        exploited: Bools = beyond & (self.openings(point) < 1 - 1e-7)
        return exploited


def resting_bounds(model: Model, terms: SparseRows) -> Floats:
    """By entry, the bound of its variable at which the term is least."""
    return np.where(terms.values > 0, model.lower[terms.indices], model.upper[terms.indices])
