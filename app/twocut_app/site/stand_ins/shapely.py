"""Shapely's convex hull, and its clipping of segments and of convex sets to a rectangle."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import Floats
from twocut.geometry.clipping import cut_off

_Point = tuple[float, float]
_Rectangle = tuple[float, float, float, float]


@dataclass(frozen=True)
class ConvexSet:
    """The hull of its `corners`, which go clockwise: empty, a point, a segment or a polygon."""

    corners: list[_Point]

    def intersection(self, rectangle: _Rectangle) -> ConvexSet:
        corners = self.corners
        for axis, sign, side in zip((0, 1, 0, 1), (-1, -1, 1, 1), rectangle, strict=True):
            corners = cut_off(corners, [sign * (corner[axis] - side) for corner in corners])
        if len(self.corners) == 2 and corners:  # Rounding must not give a segment an area.
            corners = [min(corners), max(corners)]
        return _hull(corners)


class MultiPoint:
    def __init__(self, points: Floats) -> None:
        self.convex_hull = _hull([(x, y) for x, y in np.asarray(points).tolist()])


def box(left: float, bottom: float, right: float, top: float) -> _Rectangle:
    return left, bottom, right, top


def linestrings(segments: Floats) -> Floats:
    """Segments of shape (n, 2, 2), which stay an array."""
    return segments


def clip_by_rect(segments: Floats, left: float, bottom: float, right: float, top: float) -> Floats:
    """What lies strictly inside of each segment, by the method of Liang and Barsky."""
    starts, steps = segments[:, 0], segments[:, 1] - segments[:, 0]
    low, high = np.array([left, bottom]) - starts, np.array([right, top]) - starts
    moves = steps != 0
    times = np.array([low, high]) / np.where(moves, steps, 1)
    enters = np.where(moves, times.min(axis=0), 0).max(axis=1, initial=0)
    leaves = np.where(moves, times.max(axis=0), 1).min(axis=1, initial=1)
    kept = (enters < leaves) & (moves | ((low < 0) & (high > 0))).all(axis=1)
    shares = np.column_stack([enters, leaves])[kept, :, None]
    inside: Floats = starts[kept, None] + shares * steps[kept, None]
    return inside


def get_coordinates(shape: ConvexSet | Floats) -> Floats:
    """The points, in shape (n, 2). A polygon's first corner comes again at the end."""
    if isinstance(shape, ConvexSet):
        corners = shape.corners
        shape = np.array(corners + corners[:1] * (len(corners) > 2), float)
    return shape.reshape(-1, 2)


def _hull(points: list[_Point]) -> ConvexSet:
    """Andrew's monotone chain."""
    ordered = sorted(set(points))
    if len(ordered) < 3:
        return ConvexSet(ordered)
    return ConvexSet(_chain(ordered)[:-1] + _chain(ordered[::-1])[:-1])


def _chain(points: list[_Point]) -> list[_Point]:
    chain: list[_Point] = []
    for x, y in points:
        while len(chain) > 1:
            (a, b), (c, d) = chain[-2:]
            if (c - a) * (y - b) < (d - b) * (x - a):
                break
            chain.pop()
        chain.append((x, y))
    return chain
