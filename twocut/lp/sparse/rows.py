"""A matrix held by the nonzeros of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any

import numpy as np

from twocut.arrays import Bools, Floats, Ints

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class SparseRows:
    """A matrix whose row `k` has `values[starts[k]:starts[k+1]]` in the same slice of `indices`.

    An array "by entry" is aligned with `values`. SciPy's matrices hold the same, but making one
    takes as long as a whole step of separation on a small model. Treat the arrays as read-only.
    """

    __slots__ = ("_owners", "counts", "indices", "starts", "values", "width")

    def __init__(
        self, starts: Ints, indices: Ints, values: Floats, width: int, owners: Ints | None = None
    ) -> None:
        self.starts, self.indices, self.values, self.width = starts, indices, values, width
        self.counts: Ints = starts[1:] - starts[:-1]
        self._owners = owners

    @classmethod
    def from_entries(
        cls, owners: Ints, indices: Ints, values: Floats, shape: tuple[int, ...]
    ) -> SparseRows:
        """From the row, the column and the value of each entry, ordered by row."""
        return cls(owners.searchsorted(np.arange(shape[0] + 1)), indices, values, shape[1], owners)

    @classmethod
    def from_rows(cls, indices: Sequence[Ints], values: Sequence[Floats], width: int) -> SparseRows:
        """From the indices and the values of each of one or more rows."""
        starts = np.fromiter(accumulate(map(len, indices), initial=0), np.intp)
        return cls(starts, np.concatenate(indices), np.concatenate(values), width)

    @classmethod
    def from_dense(cls, matrix: Floats) -> SparseRows:
        return cls.at_places(matrix, (matrix != 0).ravel().nonzero()[0])

    @classmethod
    def at_places(cls, matrix: Floats, places: Ints) -> SparseRows:
        """The entries of a dense matrix at these ascending flat positions."""
        width = matrix.shape[1]
        owners = places // max(1, width)
        return cls.from_entries(owners, places - owners * width, matrix.take(places), matrix.shape)

    @classmethod
    def from_scipy(cls, matrix: csr_array) -> SparseRows:
        matrix.sort_indices()
        starts, indices = matrix.indptr.astype(np.intp), matrix.indices.astype(np.intp)
        return cls(starts, indices, matrix.data, matrix.shape[1])

    @classmethod
    def stacked(cls, parts: Sequence[SparseRows]) -> SparseRows:
        """The rows of one or more matrices of one width, in order."""
        if len(parts) == 1:
            return parts[0]
        return cls(
            np.concatenate([[0], *(part.counts for part in parts)]).cumsum(),
            np.concatenate([part.indices for part in parts]),
            np.concatenate([part.values for part in parts]),
            parts[0].width,
        )

    def __len__(self) -> int:
        return len(self.counts)

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.counts), self.width

    @property
    def owners(self) -> Ints:
        """The row of each entry."""
        if self._owners is None:
            self._owners = np.arange(len(self.counts)).repeat(self.counts)
        return self._owners

    def row(self, position: int) -> tuple[Ints, Floats]:
        """The indices and the values of one row."""
        span = slice(self.starts[position], self.starts[position + 1])
        return self.indices[span], self.values[span]

    def take(self, positions: Ints) -> SparseRows:
        """Some of the rows, in this order."""
        counts, starts = self.counts[positions], np.zeros(len(positions) + 1, np.intp)
        counts.cumsum(out=starts[1:])
        entries = (self.starts[positions] - starts[:-1]).repeat(counts)
        entries += np.arange(len(entries))
        return SparseRows(starts, self.indices[entries], self.values[entries], self.width)

    def transposed(self) -> SparseRows:
        order = self.indices.argsort(kind="stable")
        entries = self.indices[order], self.owners[order], self.values[order]
        return SparseRows.from_entries(*entries, (self.width, len(self)))

    def with_values(self, values: Floats) -> SparseRows:
        return SparseRows(self.starts, self.indices, values, self.width, self._owners)

    def where(self, kept: Bools, width: int | None = None) -> SparseRows:
        """The matrix with only some of its entries, and perhaps narrower."""
        entries, width = kept.nonzero()[0], self.width if width is None else width
        starts = entries.searchsorted(self.starts)
        return SparseRows(starts, self.indices[entries], self.values[entries], width)

    def overwritten(self, other: SparseRows) -> SparseRows:
        """This matrix with the entries of another of its shape put in. Indices must ascend."""
        places = np.concatenate([by.owners * self.width + by.indices for by in (self, other)])
        order = places.argsort(kind="stable")
        places, values = places[order], np.concatenate([self.values, other.values])[order]
        last = (np.append(places[1:] != places[:-1], True) & (values != 0)).nonzero()[0]
        owners = places[last] // self.width
        indices = places[last] - owners * self.width
        return SparseRows.from_entries(owners, indices, values[last], self.shape)

    def reduce(self, operation: np.ufunc, by_entry: Floats | Ints | Bools, empty: float = 0) -> Any:
        """The operation over each row's entries, in shape (rows,); `empty` for a row with none."""
        if np.count_nonzero(self.counts) == len(self.counts):
            return operation.reduceat(by_entry, self.starts[:-1])
        reduced, filled = np.full(len(self.counts), empty, by_entry.dtype), self.counts > 0
        reduced[filled] = operation.reduceat(by_entry, self.starts[:-1][filled])
        return reduced

    def extreme_sizes(self, empty: float = 0) -> tuple[Floats, Floats]:
        """Each row's largest and least absolute value; `empty` and infinity for a row with none."""
        sizes = np.abs(self.values)
        return self.reduce(np.maximum, sizes, empty), self.reduce(np.minimum, sizes, np.inf)

    def times(self, vector: Floats) -> Floats:
        """`matrix @ vector`."""
        product: Floats = self.reduce(np.add, self.values * vector[self.indices])
        return product

    def dense(self, columns: Ints | None = None) -> Floats:
        """The matrix as an array, or these distinct columns of it."""
        if columns is None:
            return self._scattered(self.indices, self.width)
        # The other columns all fall into one more, which is cut off.
        place = np.full(self.width, len(columns))
        place[columns] = np.arange(len(columns))
        return self._scattered(place[self.indices], len(columns) + 1)[:, :-1].copy()

    def _scattered(self, places: Ints, width: int) -> Floats:
        count = len(self.counts)
        flat = np.zeros(count * width)  # One index is several times quicker than two.
        flat[(np.arange(count) * width).repeat(self.counts) + places] = self.values
        return flat.reshape(count, width)

    def to_scipy(self) -> csr_array:
        from scipy.sparse import csr_array

        return csr_array((self.values, self.indices, self.starts), shape=self.shape)
