"""The integer rows of a tableau, in the forms that the construction reads.

Rows with the same entries, residual and bounds give the same cuts. So the map, and the generators
that take one cut for each row, visit only the first.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau

MIRRORS = np.array([1.0, -1.0])  # Of x_i, on the left and on the right.
# An entry or a residual this near an integer, or another row's, is taken to equal it.
_DECIMALS = 12


@dataclass(eq=False)
class IntegerRows:
    """Some usable integer rows."""

    tableau: Tableau
    rows: Ints
    residual: Floats  # f_i less the nearest integer.
    at_bound: Bools  # (2, rows): whether the lower and the upper bound equal that integer.
    rays: SparseRows  # (rows, nonbasics)

    @classmethod
    def of(cls, tableau: Tableau, rows: Ints) -> IntegerRows:
        own, model = tableau.rows(rows), tableau.model
        value = np.rint(own.f)
        at_bound = np.array([model.lower[rows], model.upper[rows]]) == value
        return cls(tableau, rows, own.f - value, at_bound, own.rays)

    def first_equals(self) -> Ints:
        """For each row, the position of the first one that gives the same cuts: often its own."""
        indices, starts = self.rays.indices, self.rays.starts.tolist()
        sizes, exponents = np.frexp(self.rays.values)
        values = np.ldexp(sizes.round(_DECIMALS), exponents)
        others = zip(self.residual.round(_DECIMALS).tolist(), *self.at_bound.tolist(), strict=True)
        first: dict[object, int] = {}
        keys = (
            (indices[start:end].tobytes(), values[start:end].tobytes(), other)
            for start, end, other in zip(starts[:-1], starts[1:], others, strict=True)
        )
        return np.array([first.setdefault(key, at) for at, key in enumerate(keys)], np.intp)

    @cached_property
    def no_residual(self) -> bool:
        return not np.count_nonzero(self.residual)

    @cached_property
    def sizes(self) -> Ints:
        """The most columns of the model that each row's rays reach."""
        return self.tableau.nonbasic.sizes(self.rays)

    @cached_property
    def halves(self) -> SparseRows:
        """`−|r_i|` of the rays that point to each side, in shape (2 × rows, nonbasics)."""
        rays = self.rays
        half = 2 * rays.owners + (rays.values > 0)
        order = half.argsort(kind="stable")
        starts = half[order].searchsorted(np.arange(2 * len(rays) + 1))
        return SparseRows(starts, rays.indices[order], -np.abs(rays.values[order]), rays.width)

    @cached_property
    def unliftable(self) -> SparseRows:
        """The entries on which a split or a triangle can differ from the GMI cut.

        On an integer ray whose `r_i` is an integer, lifting takes `r_i` to 0.
        """
        rays, tolerance = self.rays, 10.0**-_DECIMALS
        fractional = np.abs(rays.values - np.rint(rays.values)) > tolerance
        drifting = (np.abs(self.residual) > tolerance).repeat(rays.counts)
        return rays.where(fractional | drifting | ~self.tableau.nonbasic.integer[rays.indices])
