"""The lattice points inside a body and on its boundary, however thin, long or far away it is.

The search is the scan of `thin_view` with `r = −f`, in integers of any length. For a body in
floats, a point whose gauge is within 2⁻³⁰ of 1 counts as on the boundary.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from twocut.geometry.body import Body
from twocut.geometry.lattice.outline import Outline, tolerance_of
from twocut.geometry.lattice.projective import Point
from twocut.geometry.lattice.thin_view import ThinView


class EdgePoints(NamedTuple):
    """The lattice points `first + n·step` for `0 ≤ n < length`, all on one edge."""

    edge: int  # Index into the outline's normals.
    first: Point
    step: Point
    length: int

    def point(self, number: int) -> Point:
        return self.first[0] + number * self.step[0], self.first[1] + number * self.step[1]


def interior_point(body: Body) -> Point | None:
    """A lattice point strictly inside, or None. In a bounded body it is one of least gauge."""
    return point_inside(Outline.of(body).scaled(1 - tolerance_of(body)))


def deepest_point(outline: Outline) -> tuple[Fraction, Point]:
    """The least gauge of a lattice point, and that point. The body must not open out."""
    x, y, w = outline.f
    return ThinView.of(outline).least((-x, -y, w))


def point_inside(outline: Outline) -> Point | None:
    """As `interior_point`, with no tolerance."""
    if not outline.opens_out:
        depth, point = deepest_point(outline)
        if depth >= 1:
            return None
        if outline.bounded:
            return point
    # There is a point, perhaps none of least gauge. Widen a window so as to find a near one.
    reach = 4
    while True:
        depth, point = deepest_point(outline.clipped(reach))
        if depth < 1:
            return point
        reach *= reach


def edge_points(outline: Outline, tolerance: Fraction, *, ends: bool) -> Iterator[EdgePoints]:
    """The lattice points on each edge of a bounded body, with or without those at its ends.

    The work grows with the body's lattice width, which is below 3 if it is lattice-free.
    """
    view = ThinView.of(outline)
    (f_t, f_u), unit = view.basis.coordinates(*outline.f[:2]), outline.f[2]
    # With a normal (a, b), the gauge of the lattice point (t, u) is its `level` over `one`.
    one = unit * view.denominator
    margin = math.floor(one * tolerance)
    others_limit = one + margin if ends else one - margin - 1
    top, bottom = (Fraction(f_t, unit) + Fraction(t, w) * (1 + tolerance) for t, _, w in view.peaks)
    for t in range(math.ceil(bottom), math.floor(top) + 1):
        levels = [(a * (t * unit - f_t) - b * f_u, b * unit) for a, b in view.normals]
        for edge, (level, slope) in enumerate(levels):
            limits = [(rise, others_limit - start) for start, rise in levels]
            limits[edge] = (slope, one + margin - level)
            low, high = _integers_within([*limits, (-slope, level - one + margin)])
            if low <= high:
                yield EdgePoints(
                    edge, view.basis.point(t, low), view.basis.point(0, 1), high - low + 1
                )


def _integers_within(limits: list[tuple[int, int]]) -> tuple[int, int]:
    """The least and the greatest integer u with `slope·u ≤ room` for each limit."""
    if any(slope == 0 and room < 0 for slope, room in limits):
        return 1, 0
    low = max(-(room // -slope) for slope, room in limits if slope < 0)
    return low, min(room // slope for slope, room in limits if slope > 0)
