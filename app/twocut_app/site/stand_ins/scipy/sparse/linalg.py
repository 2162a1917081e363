"""SuperLU's factors, by Gaussian elimination on a dense copy that touches only the nonzeros."""

from __future__ import annotations

import numpy as np

from twocut.arrays import Floats

from .matrix import SparseArray


class Factors:
    """`L @ U` is the matrix with row `i` moved to `perm_r[i]`, and column `j` to `perm_c[j]`."""

    def __init__(self, matrix: SparseArray) -> None:
        size = matrix.shape[0]
        # Short columns first, which keeps the factors sparse.
        self._columns = np.bincount(matrix.indices, minlength=size).argsort(kind="stable")
        self._rows, both = np.arange(size), matrix[:, self._columns].toarray()
        for step in range(size):
            pivot = step + int(np.abs(both[step:, step]).argmax())
            if both[pivot, step] == 0:
                raise RuntimeError("Factor is exactly singular")
            for swapped in (both, self._rows):
                swapped[[step, pivot]] = swapped[[pivot, step]]
            below = step + 1 + both[step + 1 :, step].nonzero()[0]
            right = step + 1 + both[step, step + 1 :].nonzero()[0]
            both[below, step] /= both[step, step]
            both[np.ix_(below, right)] -= np.outer(both[below, step], both[step, right])
        self.U = SparseArray(np.triu(both))
        both = np.tril(both)
        np.fill_diagonal(both, 1)
        self.L = SparseArray(both)
        self.perm_r, self.perm_c = self._rows.argsort(), self._columns.argsort()

    def solve(self, sides: Floats, trans: str = "N") -> Floats:
        """`x` with `Ax = sides`, or with `Aᵀx = sides` if `trans` is "T"."""
        if trans == "N":
            return _substitute(self.L, self.U, sides[self._rows])[self.perm_c]
        return _substitute(self.U.T, self.L.T, sides[self._columns])[self.perm_r]


splu = Factors


def _substitute(lower: SparseArray, upper: SparseArray, sides: Floats) -> Floats:
    """Solve with a lower triangle and then with an upper one."""
    solved, size = sides.astype(float), len(sides)
    for triangle, rows in ((lower, range(size)), (upper, range(size - 1, -1, -1))):
        starts, pivots = triangle.indptr.tolist(), triangle.diagonal()
        indices, values = triangle.indices, triangle.data
        for row in rows:
            span, side = slice(starts[row], starts[row + 1]), solved[row].copy()
            solved[row] = 0
            solved[row] = (side - values[span] @ solved[indices[span]]) / pivots[row]
    return solved
