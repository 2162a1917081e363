"""A sparse array, held by rows."""

from __future__ import annotations

from typing import Any

import numpy as np

from twocut.lp.sparse.rows import SparseRows

# A product is worked out in parts of about so many multiplications, which bounds its memory.
_PART = 2**20


class SparseArray:
    """SciPy's `csr_array`. Its indices always ascend within a row, and none is there twice."""

    __array_ufunc__ = None  # So that `dense @ sparse` comes to `__rmatmul__`.
    ndim = 2

    def __init__(
        self, given: Any, shape: Any = None, dtype: Any = None, copy: bool = False
    ) -> None:
        """From what `csr_array` takes. It always copies."""
        rows, columns, values, (height, width) = _entries(given, shape)
        places = np.asarray(rows, np.int64) * width + columns
        values = np.array(values, dtype)
        if (places[1:] <= places[:-1]).any():
            order = places.argsort(kind="stable")
            places, firsts = np.unique(places[order], return_index=True)
            values = np.add.reduceat(values[order], firsts, dtype=values.dtype)
        rows, columns = (part.astype(np.intp) for part in divmod(places, max(width, 1)))
        self.by_rows = SparseRows.from_entries(rows, columns, values, (int(height), int(width)))

    indptr = property(lambda self: self.by_rows.starts)
    indices = property(lambda self: self.by_rows.indices)
    data = property(lambda self: self.by_rows.values)
    shape = property(lambda self: self.by_rows.shape)
    nnz = property(lambda self: len(self.by_rows.values))

    @property
    def T(self) -> SparseArray:
        return _of(self.by_rows.transposed())

    def tocsr(self) -> SparseArray:
        return self

    tocsc = tocsr  # twocut never reads the arrays of a matrix that is held by columns.

    def sort_indices(self) -> None:
        """They are sorted already."""

    sum_duplicates = sort_indices

    def eliminate_zeros(self) -> None:
        self.by_rows = self.by_rows.where(self.data != 0)

    def toarray(self, order: str = "C") -> Any:
        dense = np.zeros(self.shape, self.data.dtype)
        dense[self.by_rows.owners, self.indices] = self.data
        return dense

    def diagonal(self) -> Any:
        return self.by_rows.reduce(np.add, self.data * (self.by_rows.owners == self.indices))

    def astype(self, dtype: Any) -> SparseArray:
        return self._with(self.data.astype(dtype))

    def power(self, exponent: int) -> SparseArray:
        return self._with(self.data**exponent)

    def multiply(self, dense: Any) -> SparseArray:
        factors = np.broadcast_to(dense, self.shape)[self.by_rows.owners, self.indices]
        return self._with(self.data * factors)

    def sum(self, axis: int) -> Any:
        rows = (self if axis else self.T).by_rows
        return rows.reduce(np.add, rows.values)

    def max(self, axis: int) -> _Vector:
        rows = (self if axis else self.T).by_rows
        largest = rows.reduce(np.maximum, rows.values)
        return _Vector(np.where(rows.counts < rows.width, np.maximum(largest, 0), largest))

    def __abs__(self) -> SparseArray:
        return self._with(np.abs(self.data))

    def __neg__(self) -> SparseArray:
        return self._with(-self.data)

    def __getitem__(self, key: Any) -> SparseArray:
        """Some rows, some columns or both. At most one of the two may be an array."""
        rows, columns = key if isinstance(key, tuple) else (key, slice(None))
        taken = self.by_rows.take(np.arange(self.shape[0])[rows])
        if not isinstance(columns, slice) or columns != slice(None):
            taken = taken.transposed().take(np.arange(taken.width)[columns]).transposed()
        return _of(taken)

    def __matmul__(self, other: Any) -> Any:
        if isinstance(other, SparseArray):
            return self._times_sparse(other)
        other = np.asarray(other)
        if other.ndim == 1:
            return self.by_rows.times(other)
        product = np.zeros((self.shape[0], other.shape[1]), np.result_type(self.data, other))
        for row in self.by_rows.counts.nonzero()[0].tolist():
            indices, values = self.by_rows.row(row)
            product[row] = values @ other[indices]
        return product

    def __rmatmul__(self, dense: Any) -> Any:
        return (self.T @ dense.T).T

    def _times_sparse(self, other: SparseArray) -> SparseArray:
        work = self.by_rows.reduce(np.add, other.by_rows.counts[self.indices]).cumsum(
            dtype=np.int64
        )
        parts = []
        for rows in np.split(np.arange(len(work)), np.diff(work // _PART).nonzero()[0] + 1):
            left = self.by_rows.take(rows)
            terms = other.by_rows.take(left.indices)
            values = terms.values * left.values.repeat(terms.counts)
            places = left.owners.repeat(terms.counts), terms.indices
            part = SparseArray((values, places), (len(rows), other.shape[1]))
            part.eliminate_zeros()
            parts.append(part.by_rows)
        return _of(SparseRows.stacked(parts))

    def _with(self, values: Any) -> SparseArray:
        return _of(self.by_rows.with_values(values))


class _Vector:
    """What SciPy's `max` gives: a sparse vector, which callers only ever make dense."""

    def __init__(self, values: Any) -> None:
        self.toarray = lambda: values


def _of(rows: SparseRows) -> SparseArray:
    array = SparseArray.__new__(SparseArray)
    array.by_rows = rows
    return array


def entries_of(array: SparseArray) -> tuple[Any, Any, Any]:
    """The row, the column and the value of each entry."""
    return array.by_rows.owners, array.indices, array.data


def _entries(given: Any, shape: Any) -> tuple[Any, Any, Any, Any]:
    if isinstance(given, SparseArray):
        return *entries_of(given), given.shape
    if not isinstance(given, tuple):
        dense = np.asarray(given)
        rows, columns = dense.nonzero()
        return rows, columns, dense[rows, columns], dense.shape
    if len(given) == 3:
        values, indices, starts = given
        return np.arange(len(starts) - 1).repeat(np.diff(starts)), indices, values, shape
    if isinstance(given[1], tuple):
        return *given[1], given[0], shape
    return np.empty(0, int), np.empty(0, int), np.empty(0), given
