"""How degenerate an optimal basis is.

A basic variable is at a bound within 1e-9, relative to values above 1. A reduced cost is zero
within 1e-9, or 1e-12 of the largest cost if that is more. The spread of the coefficients is the
largest size over the smallest, among 1 and the entries of the rows that are not cuts.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import Ints
from twocut.lp.basis import BASIC
from twocut.lp.float_basis import FloatBasis
from twocut.lp.vertex import Vertex


@dataclass(frozen=True, eq=False)
class Degeneracy:
    """The primal and dual degeneracy of an optimal basis, and its condition number.

    Variables are numbered as in `Model`, so the slacks of rows count too.
    """

    degenerate_basics: Ints  # Basic, and at a bound.
    zero_reduced_costs: Ints  # Nonbasic, and free to move at no cost.
    condition: float

    @classmethod
    def of(cls, vertex: Vertex) -> Degeneracy:
        factor = FloatBasis(vertex.model, vertex.basis)
        at_lower, at_upper = vertex.at_bounds
        return cls(
            degenerate_basics=np.flatnonzero(
                (vertex.basis.status == BASIC) & (at_lower | at_upper)
            ),
            zero_reduced_costs=np.flatnonzero(factor.movable & (factor.reduced_costs == 0)),
            condition=factor.condition(),
        )
