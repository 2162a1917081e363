"""Which variables are basic, and at which bound the others rest."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

LOWER, BASIC, UPPER, ZERO = 0, 1, 2, 3  # HiGHS's codes. ZERO is a free nonbasic variable.


@dataclass(frozen=True, eq=False)
class Basis:
    """A simplex basis: a status for each column, then for each row's activity."""

    status: NDArray[np.int8]

    @property
    def basic(self) -> NDArray[np.intp]:
        return np.flatnonzero(self.status == BASIC)

    def fits(self, column_count: int, row_count: int) -> bool:
        """Whether it has the size of a basis of such an LP."""
        return len(self.status) == column_count + row_count and len(self.basic) == row_count

    def extended(self, size: int) -> Basis:
        """The basis of the LP with further rows, up to so many variables. These are basic."""
        return Basis(np.append(self.status, np.full(size - len(self.status), BASIC, np.int8)))

    def same_as(self, other: Basis) -> bool:
        return np.array_equal(self.status, other.status)
