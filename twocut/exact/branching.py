"""A branching tree that shows a body to be lattice-free, in any small dimension.

The tree branches on integer directions until no leaf meets the body's interior. Each leaf is
separated from it by a combination of inequalities, which Fourier and Motzkin's elimination finds.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from flint import fmpq

from twocut.arrays import coprime_integers
from twocut.errors import NoProofError
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple

Point: TypeAlias = tuple[fmpq, ...]
Direction: TypeAlias = tuple[int, ...]

_MOST_BRANCHINGS = 500


class Side(NamedTuple):
    """`direction·y ≤ level`."""

    direction: Direction
    level: int


class Leaf(NamedTuple):
    """The weighted sum of the sides on the leaf's path gives `normal·(y − f) ≥ 1`.

    `normal` is a convex combination of the body's. If it is None, the sides contradict each other.
    """

    normal: Point | None
    weights: Vector  # By the position of a side: first those that were given, then from the root.


class Branching(NamedTuple):
    """`below` has the `side`, and `above` has `direction·y ≥ level + 1`."""

    side: Side
    below: Tree
    above: Tree


Tree: TypeAlias = Leaf | Branching


class _Row(NamedTuple):
    """`terms·y ≤ level`, a weighted sum. The edges, which are strict, have negative positions."""

    terms: Point
    level: fmpq
    weights: Vector

    @property
    def strict(self) -> bool:
        return min(self.weights) < 0


def branching_tree(
    f: Point,
    normals: Sequence[Point],
    sides: Sequence[Side] = (),
    directions: Sequence[Direction] = (),
) -> Tree:
    """A tree for the lattice points that meet the `sides`. Raises `NoProofError` if one is inside.

    The body is `normal·(y − f) ≤ 1`. It branches on the `directions` in turn, which must generate
    the lattice. By default they are the axes and the normals, the thinnest first.
    """
    edges = [
        _Row(normal, sum((a * b for a, b in zip(normal, f, strict=True)), ONE), {~place: ONE})
        for place, normal in enumerate(normals)
    ]
    budget = itertools.count(_MOST_BRANCHINGS, -1)

    def rows_of(path: Sequence[Side]) -> list[_Row]:
        return edges + [
            _Row(tuple(map(fmpq, direction)), fmpq(level), {place: ONE})
            for place, (direction, level) in enumerate(path)
        ]

    def width(direction: Direction) -> float:
        low, high, _ = _range(rows_of(sides), direction)
        return math.inf if low is None or high is None else float(high - low)

    def tree(path: Sequence[Side]) -> Tree:
        for direction in order:
            low, high, conflict = _range(rows_of(path), direction)
            if conflict is not None:
                return _leaf(conflict, normals)
            if low is None or high is None or (low == high and low.q == 1):
                continue
            if not next(budget):
                raise NoProofError("The body is too long and slanted to be checked.")
            side = Side(direction, int(low.floor()))
            other = Side(tuple(-entry for entry in direction), -side.level - 1)
            return Branching(side, tree([*path, side]), tree([*path, other]))
        raise NoProofError("A lattice point lies inside the body, or may lie where it has no end.")

    order = directions or sorted(set(_likely_directions(normals)), key=lambda g: (width(g), g))
    return tree(sides)


def _likely_directions(normals: Sequence[Point]) -> Iterator[Direction]:
    count = len(normals[0])
    yield from (tuple(int(axis == other) for other in range(count)) for axis in range(count))
    yield from (tuple(coprime_integers(normal)) for normal in normals if any(normal))


def _range(rows: list[_Row], direction: Direction) -> tuple[fmpq | None, fmpq | None, _Row | None]:
    """The ends of `direction·y` over the rows, and a sum of them that is false if there is one."""
    pivot = next(axis for axis, entry in enumerate(direction) if entry)

    def substituted(row: _Row) -> _Row:
        """With `direction·y` as the variable on the pivot's axis."""
        share = row.terms[pivot] / direction[pivot]
        terms = [a - share * entry for a, entry in zip(row.terms, direction, strict=True)]
        terms[pivot] = share
        return row._replace(terms=tuple(terms))

    rows = list(map(substituted, rows))
    others = (axis for axis in range(len(direction)) if axis != pivot)
    for done, axis in enumerate(others, 1):
        rows = _eliminated(rows, axis, done + 1)

    def tightest(sign: int) -> list[_Row]:
        own = [row for row in rows if row.terms[pivot] * sign > 0]
        return sorted(own, key=lambda row: (row.level / abs(row.terms[pivot]), not row.strict))[:1]

    lower, upper = tightest(-1), tightest(1)
    constant = [row for row in rows if not row.terms[pivot]] + _eliminated(
        lower + upper, pivot, 2 * len(direction)
    )
    false = (row for row in constant if row.level < 0 or (row.level == 0 and row.strict))
    low, high = (end[0].level / end[0].terms[pivot] if end else None for end in (lower, upper))
    return low, high, next(false, None)


def _eliminated(rows: list[_Row], axis: int, most: int) -> list[_Row]:
    """By Chernikov's rule, a sum of over `most` of the first rows follows from the other sums."""
    left = [row for row in rows if not row.terms[axis]]
    rising, falling = ([row for row in rows if row.terms[axis] * sign > 0] for sign in (1, -1))
    for first, second in itertools.product(rising, falling):
        if len(first.weights.keys() | second.weights.keys()) > most:
            continue
        factor, weights = -first.terms[axis] / second.terms[axis], dict(first.weights)
        add_multiple(weights, factor, second.weights)
        terms = tuple(a + factor * b for a, b in zip(first.terms, second.terms, strict=True))
        left.append(_Row(terms, first.level + factor * second.level, weights))
    return left


def _leaf(conflict: _Row, normals: Sequence[Point]) -> Leaf:
    of_edges = {~place: weight for place, weight in conflict.weights.items() if place < 0}
    total = sum(of_edges.values(), ZERO) or ONE
    weights = {place: weight / total for place, weight in conflict.weights.items() if place >= 0}
    normal = tuple(
        sum((weight * normals[edge][axis] for edge, weight in of_edges.items()), ZERO) / total
        for axis in range(len(normals[0]))
    )
    return Leaf(normal if of_edges else None, weights)
