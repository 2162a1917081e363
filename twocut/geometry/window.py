"""The part of the plane inside a rectangle, in floating point: what a picture can show."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from twocut.arrays import Bools, Floats
from twocut.geometry.body import Body
from twocut.geometry.clipping import cut_off


class Window(NamedTuple):
    """A rectangle with sides along the axes. Points are arrays of shape (..., 2)."""

    left: float
    bottom: float
    right: float
    top: float

    def holds(self, points: Floats) -> Bools:
        x, y = points[..., 0], points[..., 1]
        inside: Bools = (self.left <= x) & (x <= self.right) & (self.bottom <= y) & (y <= self.top)
        return inside

    def lattice(self, step: int = 1) -> Floats:
        """The integer points whose coordinates are both multiples of `step`."""
        xs, ys = (
            np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=float) * step
            for low, high in ((self.left, self.right), (self.bottom, self.top))
        )
        return np.column_stack([np.repeat(xs, len(ys)), np.tile(ys, len(xs))])

    def region(self, centre: Floats, normals: Floats, limit: float = 1.0) -> Floats:
        """The corners, shape (n, 2), of the part where `a·(x − centre) ≤ limit` for all normals.

        Shapely has no half-planes. With a large box for each it takes over ten times as long, and a
        drag clips up to four regions for every frame.
        """
        x, y = centre.tolist()
        left, bottom, right, top = self.left - x, self.bottom - y, self.right - x, self.top - y
        corners = [(left, bottom), (right, bottom), (right, top), (left, top)]
        for a, b in normals.tolist():
            corners = cut_off(corners, [a * u + b * v - limit for u, v in corners])
        return np.array(corners, dtype=np.float64).reshape(-1, 2) + centre

    def segments(self, segments: Floats) -> Floats:
        """What lies inside of segments of shape (n, 2, 2)."""
        if self.holds(segments).all():
            return segments
        inside = shapely.clip_by_rect(shapely.linestrings(segments), *self)
        return shapely.get_coordinates(inside).reshape(-1, 2, 2)

    def reach(self, start: Floats, directions: Floats) -> Floats:
        """How many times each direction can be added to `start`, which is inside."""
        walls = np.where(directions > 0, (self.right, self.top), (self.left, self.bottom))
        steps = np.full(directions.shape, np.inf)
        np.divide(walls - start, directions, out=steps, where=directions != 0)
        nearest: Floats = np.minimum(steps[:, 0], steps[:, 1])
        return nearest


def on_boundary(body: Body, points: Floats) -> Bools:
    """Which points lie on the boundary, to within the rounding error of each edge."""
    offsets = points - body.f
    excess = offsets @ body.normals.T - 1
    error = 1e-9 + 1e-13 * (np.abs(points) + np.abs(offsets)) @ np.abs(body.normals.T)
    touching: Bools = (excess <= error).all(axis=1) & (excess >= -error).any(axis=1)
    return touching
