"""Some rows of a model's matrix."""

from __future__ import annotations

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.lp.model import Model
from twocut.lp.sparse.products import Multiplicand


class RowBlock(Multiplicand):
    """The chosen rows of a model's matrix, of shape (rows, columns), for products with them."""

    def __init__(self, model: Model, rows: Ints) -> None:
        self.rows = block = model.rows.take(rows)
        block.indices = block.indices.astype(np.intp)  # NumPy indexes faster by these.
        self._model = model
        super().__init__(block.owners, block.indices, block.values, block.shape)

    def dense(self, rows: Ints) -> Floats:
        """Some of the rows, by their positions in the block, as an array (rows, columns)."""
        return np.asarray(self._matrix[rows]) if self.is_dense else self.rows.take(rows).dense()

    def largest_entries(self) -> Floats:
        """The largest absolute value in each row."""
        largest: Floats = self.rows.reduce(np.maximum, np.abs(self.rows.values))
        return largest

    def takes_integer_values(self) -> Bools:
        """Whether each row has integer coefficients, on integer variables alone."""
        values = self.rows.values
        # Zero is the only coefficient that a continuous variable may have.
        integral = values == np.rint(values) * self._model.integer[self.rows.indices]
        every: Bools = self.rows.reduce(np.logical_and, integral, True)
        return every
