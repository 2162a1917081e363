"""The connected parts of an undirected graph."""

from __future__ import annotations

from typing import Literal

import numpy as np

from twocut.arrays import Ints

from .matrix import SparseArray, entries_of


def connected_components(links: SparseArray, *, directed: Literal[False]) -> tuple[int, Ints]:
    """How many parts there are, and each node's. They are numbered by their first nodes."""
    parents = list(range(links.shape[0]))

    def root(node: int) -> int:
        while parents[node] != node:
            parents[node] = parents[parents[node]]
            node = parents[node]
        return node

    rows, columns, _ = entries_of(links)
    for ends in zip(rows.tolist(), columns.tolist(), strict=True):
        first, second = sorted(map(root, ends))
        parents[second] = first
    roots, parts = np.unique([root(node) for node in range(len(parents))], return_inverse=True)
    return len(roots), parts
