"""The convex hull of the points of a polyhedron whose integer variables are integers."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from twocut.progress import Progress
from twocut.region.polyhedron import Homogeneous, Polyhedron

MOST_SLICES = 400  # In space the integer points are listed, and not beyond this many.


def integer_hull(
    polyhedron: Polyhedron, integer: Sequence[bool], progress: Progress | None = None
) -> Polyhedron | None:
    """The hull of the points that are whole in each coordinate that `integer` marks.

    In the plane the work grows only with the numbers' digits. In space it is None where more
    than `MOST_SLICES` values of the integer variables would have to be tried.
    """
    if polyhedron.empty or not any(integer):
        return polyhedron
    bounded = _bounded_part(polyhedron)
    if sum(integer) == 1:
        axis = list(integer).index(True)
        ends = {end(v[axis]) for v in bounded.vertices for end in (math.floor, math.ceil)}
        found = [p for end in ends for p in _slice(bounded, {axis: end}, progress).points]
    elif polyhedron.size == 2:
        found = _planar_candidates(bounded)
    elif (slices := integer_slices(bounded, integer, progress)) is not None:
        found = [point for piece in slices for point in piece.points]
    else:
        return None
    return Polyhedron.hull(
        polyhedron.size, found + polyhedron.directions if found else [], progress
    )


def integer_slices(
    bounded: Polyhedron, integer: Sequence[bool], progress: Progress | None = None
) -> list[Polyhedron] | None:
    """The part of a polytope at each whole value of its integer variables, if those are few."""
    if bounded.empty:
        return []
    axes = [axis for axis, marked in enumerate(integer) if marked]
    values = list(zip(*bounded.vertices, strict=True))
    ends = [(math.ceil(min(values[axis])), math.floor(max(values[axis])) + 1) for axis in axes]
    if any(end <= start for start, end in ends):
        return []
    if math.prod(end - start for start, end in ends) > MOST_SLICES:
        return None
    slices = [bounded]
    for axis, (start, end) in zip(axes, ends, strict=True):
        parts = (
            _slice(piece, {axis: value}, progress)
            for piece in slices
            for value in range(start, end)
        )
        slices = [piece for piece in parts if not piece.empty]
    return slices


def _slice(polyhedron: Polyhedron, values: dict[int, int], progress: Progress | None) -> Polyhedron:
    return polyhedron.within(
        *(
            (*(sign * (axis == k) for k in range(polyhedron.size)), -sign * value)
            for axis, value in values.items()
            for sign in (1, -1)
        ),
        progress=progress,
    )


def _bounded_part(polyhedron: Polyhedron) -> Polyhedron:
    """A part from which whole steps along the directions reach every point, as in Meyer's proof."""
    if not (directions := polyhedron.directions):
        return polyhedron
    low, high = [], []
    for axis, values in enumerate(zip(*polyhedron.vertices, strict=True)):
        low.append(math.floor(min(values)) + sum(min(step[axis], 0) for step in directions))
        high.append(math.ceil(max(values)) + sum(max(step[axis], 0) for step in directions))
    return polyhedron.within_box(low, high)


class _Slab(NamedTuple):
    """The columns `first ≤ x ≤ last`, over which one line is a polygon's top and one its bottom."""

    first: int
    last: int
    top: Homogeneous
    bottom: Homogeneous

    def highest(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        a, b, c = self.top
        return _hull_under(a, c, -b, max(first, self.first), min(last, self.last))

    def lowest(self, first: int, last: int) -> Iterator[tuple[int, int]]:
        a, b, c = self.bottom
        mirrored = _hull_under(a, c, b, max(first, self.first), min(last, self.last))
        return ((x, -y) for x, y in mirrored)

    def has_point(self, first: int, last: int) -> bool:
        a, b, c = self.bottom
        return any(a * x + b * y + c >= 0 for x, y in self.highest(first, last))


def _planar_candidates(polygon: Polyhedron) -> list[Homogeneous]:
    """Lattice points of a bounded polygon, with every vertex of their hull among them.

    Between the first and the last column that hold a lattice point, the upper hull of all the
    lattice points under the polygon's top lies in the polygon. So does the lower hull.
    """
    slabs = [slab for slab in _slabs(polygon) if slab.has_point(slab.first, slab.last)]
    if not slabs:
        return []
    left, right = slabs[0], slabs[-1]
    first = left.first + _least(lambda n: left.has_point(left.first, left.first + n))
    last = right.last - _least(lambda n: right.has_point(right.last - n, right.last))
    found = {
        (x, y, 1)
        for slab in slabs
        for x, y in itertools.chain(slab.highest(first, last), slab.lowest(first, last))
    }
    return [point for point in sorted(found) if polygon.holds(point)]


def _least(holds: Callable[[int], bool]) -> int:
    """The least `n ≥ 0` for which a test holds that goes on holding."""
    low, high = -1, 0
    while not holds(high):
        low, high = high, 2 * high + 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def _slabs(polygon: Polyhedron) -> Iterator[_Slab]:
    breaks = sorted({x for x, _ in polygon.vertices})
    touching = [polygon.half_spaces[k] for k, face in polygon.faces().items() if face]
    tops, bottoms = ([side for side in touching if sign * side[1] > 0] for sign in (-1, 1))
    for start, end in itertools.pairwise(breaks) if len(breaks) > 1 else [(breaks[0], breaks[0])]:
        first, last = math.ceil(start), math.floor(end)
        if first <= last:
            x = (start + end) / 2
            top, bottom = (_nearest(sides, x) for sides in (tops, bottoms))
            yield _Slab(first, last, top, bottom)


def _nearest(sides: list[Homogeneous], x: Fraction) -> Homogeneous:
    """The side that leaves the least room at `x`, of sides that all face up or all face down."""
    n, d = x.numerator, x.denominator
    return min(sides, key=lambda side: Fraction(side[0] * n + side[2] * d, abs(side[1])))


def _hull_under(a: int, b: int, c: int, first: int, last: int) -> Iterator[tuple[int, int]]:
    """Points `(x, ⌊(a·x + b)/c⌋)` for `first ≤ x ≤ last`, among them their upper hull's vertices.

    This is Euclid's algorithm. A shear makes the slope at most a half. Then only the first point
    of each step matters, and those are the same problem with the axes exchanged.
    """
    if first > last:
        return
    shear = (2 * a + c - 1) // (2 * c)
    a -= shear * c
    if a < 0:
        yield from ((-x, y - shear * x) for x, y in _hull_under(-a, b, c, -last, -first))
        return
    low, high = (a * first + b) // c, (a * last + b) // c
    steps = ((-u, y) for y, u in _hull_under(-c, b, a, low + 1, high))
    for x, y in itertools.chain([(first, low), (last, high)], steps):
        yield x, y + shear * x
