"""`scipy.sparse`: making sparse arrays and putting them together."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from .matrix import SparseArray, entries_of

csr_array = csc_array = coo_array = SparseArray


def issparse(thing: object) -> bool:
    return isinstance(thing, SparseArray)


def diags_array(values: Any) -> SparseArray:
    places = np.arange(len(values))
    return SparseArray((values, (places, places)), (len(values), len(values)))


def eye_array(size: int, format: str = "csr") -> SparseArray:
    return diags_array(np.ones(size))


def tril(array: SparseArray, diagonal: int = 0) -> SparseArray:
    rows, columns, values = entries_of(array)
    kept = columns - rows <= diagonal
    return SparseArray((values[kept], (rows[kept], columns[kept])), array.shape)


def triu(array: SparseArray, diagonal: int = 0) -> SparseArray:
    return tril(array.T, -diagonal).T


def block_array(blocks: Sequence[Sequence[Any]], format: str = "csr") -> SparseArray:
    """One array from a grid of sparse or dense ones, in which None stands for zeros."""
    given = {
        (i, j): SparseArray(block)
        for i, line in enumerate(blocks)
        for j, block in enumerate(line)
        if block is not None
    }
    tops, lefts = np.zeros(len(blocks) + 1, int), np.zeros(len(blocks[0]) + 1, int)
    for (i, j), block in given.items():
        tops[i + 1], lefts[j + 1] = block.shape
    tops, lefts, parts = tops.cumsum(), lefts.cumsum(), []
    for (i, j), block in given.items():
        rows, columns, values = entries_of(block)
        parts.append((rows + tops[i], columns + lefts[j], values))
    rows, columns, values = map(np.concatenate, zip(*parts, strict=True))
    return SparseArray((values, (rows, columns)), (tops[-1], lefts[-1]))


def hstack(blocks: Sequence[Any], format: str = "csr") -> SparseArray:
    return block_array([blocks])


def vstack(blocks: Sequence[Any], format: str = "csr") -> SparseArray:
    return block_array([[block] for block in blocks])
