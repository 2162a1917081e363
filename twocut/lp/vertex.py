"""The result of solving an LP relaxation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from twocut.arrays import Bools, Floats, Ints, distance_to_integer
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO, Basis
from twocut.lp.model import Model
from twocut.safeguards import PAPER, Safeguards

if TYPE_CHECKING:
    from twocut.lp.near_integers import RoundingFault

LpStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded"]
# A value this near a bound is at it, and a reduced cost this near zero is zero.
DEGENERACY_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Vertex:
    """An LP's optimal basic solution. With no optimum, the value is NaN and the arrays empty."""

    model: Model
    status: LpStatus
    value: float  # In the model's own sense, with its constant.
    point: Floats  # By column.
    activities: Floats  # By row.
    basis: Basis
    iterations: int

    @classmethod
    def without_optimum(cls, model: Model, status: LpStatus) -> Vertex:
        return cls(model, status, np.nan, np.empty(0), np.empty(0), Basis(np.empty(0, np.int8)), 0)

    @property
    def optimal(self) -> bool:
        return self.status == "optimal"

    @cached_property
    def values(self) -> Floats:
        """The value of each variable: the columns, then the rows."""
        return np.concatenate([self.point, self.activities])

    @cached_property
    def at_bounds(self) -> tuple[Bools, Bools]:
        """Whether each variable is at its lower bound, and whether it is at its upper bound."""
        values, model = self.values, self.model
        allowed = DEGENERACY_TOLERANCE * np.maximum(1, np.abs(values))
        return values - model.variable_lower <= allowed, model.variable_upper - values <= allowed

    def basic_integer_columns(self) -> Ints:
        if not self.optimal:
            return np.empty(0, int)
        basic: Bools = self.basis.status[: self.model.column_count] == BASIC
        return (basic & self.model.integer).nonzero()[0]

    def fractional_rows(self, safeguards: Safeguards = PAPER) -> Ints:
        """The basic integer columns that are far enough from an integer to cut on."""
        basic = self.basic_integer_columns()
        return basic[distance_to_integer(self.point[basic]) >= safeguards.away]

    def integer_rows(self, safeguards: Safeguards = PAPER) -> Ints:
        """The basic integer columns that are at an integer value."""
        basic = self.basic_integer_columns()
        return basic[distance_to_integer(self.point[basic]) <= safeguards.integrality]

    def fractional_columns(self, safeguards: Safeguards = PAPER) -> Ints:
        """Every integer column that is off an integer, basic or not: none at a MILP solution.

        If all are within the tolerance, those count whose rounding makes a difference.
        """
        if fault := self.rounding_fault(safeguards):
            return np.sort(fault.columns)
        return self._beyond_tolerance(safeguards)

    def rounding_fault(self, safeguards: Safeguards = PAPER) -> RoundingFault | None:
        """Why the point is no solution, if it passes for one by the tolerance on integers."""
        is_near = self.optimal and not self._beyond_tolerance(safeguards).size
        return self._rounding_fault if is_near and self.model.integer.any() else None

    def is_solution(self, safeguards: Safeguards = PAPER) -> bool:
        """Whether the point, rounded, solves the MILP. Every such claim rests on this."""
        is_near = self.optimal and not self._beyond_tolerance(safeguards).size
        return is_near and not self.rounding_fault(safeguards)

    def _beyond_tolerance(self, safeguards: Safeguards) -> Ints:
        if not self.optimal:
            return np.empty(0, int)
        off = distance_to_integer(self.point) > safeguards.integrality
        return (self.model.integer & off).nonzero()[0]

    @cached_property
    def _rounding_fault(self) -> RoundingFault | None:
        from twocut.lp.near_integers import rounding_fault  # It solves LPs, which make vertices.

        return rounding_fault(self.model, self.point, self.value)


def read_basis(model: Model, values: Floats, basic: Ints) -> tuple[NDArray[np.int8], Ints]:
    """Each variable's status, and the basic variables, from their `values` and HiGHS's list.

    Reading the statuses off the values is many times quicker than `getBasis`.
    """
    order = np.where(basic >= 0, basic, model.column_count - 1 - basic)
    above, below = values - model.variable_lower, model.variable_upper - values
    codes = np.where(below < above, np.int8(UPPER), np.int8(LOWER))
    codes[np.isinf(above) & np.isinf(below)] = ZERO
    codes[order] = BASIC
    return codes, order
