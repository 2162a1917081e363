"""The part of a region that a picture shows at first. Cuts and branchings never change it."""

from __future__ import annotations

import math

import numpy as np

from twocut.arrays import Floats, Number
from twocut.errors import LimitError
from twocut.limits import MAX_DRAWN_F
from twocut.region.polyhedron import Polyhedron
from twocut.region.region import Region
from twocut_app.picture.region.options import RegionOptions
from twocut_app.picture.shapes import Viewport

MARGIN = 62  # Pixels around the region, for labels and the objective's arrow.
MOST_ASPECT = 25  # A region that is longer than this, for its width, gets a unit on that axis.
_LEAST_FITTED = 0.6  # The legend and the labels need this share of a side.
_TOO_THIN = 1e-8  # To zoom in on.
_ENDLESS = 3  # The least length for which an endless edge is shown.


def float_points(polyhedron: Polyhedron) -> Floats:
    """The vertices, with shape (n, size)."""
    quotients = [[x / point[-1] for x in point[:-1]] for point in polyhedron.points]
    return np.array(quotients, float).reshape(-1, polyhedron.size)


def extent(region: Region, options: RegionOptions) -> tuple[Floats, Floats]:
    """Two opposite corners of a box around what matters, in the variables' own units."""
    region, size = options.first_region(region), len(region.axes)
    shown = [region.uncut]
    if region.uncut.empty:  # Show where the constraints cross, to see why nothing is left.
        sides = [constraint.half_space for constraint in region.constraints][:12]
        shown = [Polyhedron.of(size, sides[:k] + sides[k + 1 :]) for k in range(len(sides))]
    far = int(MAX_DRAWN_F)  # A point's weight may be too large for a float.
    if any(abs(x) > far * p[-1] for part in shown for p in part.points for x in p[:-1]):
        raise LimitError(f"To be drawn, a region must be within {MAX_DRAWN_F:g} of the origin.")
    points = np.vstack([np.empty((0, size)), *map(float_points, shown)])
    if options.solution is not None:
        points = np.vstack([points, np.asarray(options.solution, float)])
        points = np.vstack([points, *_on_invalid_lines(region, options)])
    if options.path is not None:
        points = np.vstack([points, options.path])
    if not len(points):
        points = np.zeros((1, size))
    length = max(_ENDLESS, 0.7 * np.ptp(points, axis=0).max())
    steps = [[x / max(map(abs, ray)) for x in ray[:-1]] for ray in region.uncut.directions]
    points = np.vstack([points, *(points + length * np.array(step) for step in steps)])
    low, high = points.min(axis=0), points.max(axis=0)
    low, high = (np.where(region.integer, f(x), x) for f, x in ((np.floor, low), (np.ceil, high)))
    flat = (high - low < _TOO_THIN) * np.where(region.integer, 1, max((high - low).max() / 4, 0.5))
    return low - flat, high + flat


def _on_invalid_lines(region: Region, options: RegionOptions) -> list[Floats]:
    """The point nearest to x* on the line of an invalid cut, which may miss the whole region."""
    lines: list[tuple[Number, ...]] = [] if options.trace is None else [options.trace]
    last = region.model.column_count + region.model.row_count - 1
    if options.looks[-1:] == ("invalid",):
        lines += [
            (*one.coefficients, one.rhs) for one in region.constraints if one.variable == last
        ]
    solution, points = np.asarray(options.solution, float), []
    for *coefficients, rhs in lines:
        if (normal := np.array(coefficients, float)).any():
            points.append(solution + normal * (float(rhs) - normal @ solution) / (normal @ normal))
    return [point for point in points if np.abs(point).max() <= MAX_DRAWN_F]


def chosen_units(region: Region, options: RegionOptions) -> tuple[int, ...]:
    """For each axis a power of ten, which is 1 unless the region would be too thin to see."""
    if options.units is not None:
        return options.units
    low, high = extent(region, options)
    aspects = ((high - low) / (high - low).min()).tolist()
    return tuple(1 if ratio <= MOST_ASPECT else 10 ** round(math.log10(ratio)) for ratio in aspects)


def first_viewport(region: Region, options: RegionOptions, size: tuple[int, int]) -> Viewport:
    """A view of `size` pixels on a region in two variables."""
    low, high = np.array(extent(region, options)) / chosen_units(region, options)
    room = np.maximum(np.subtract(size, 2 * MARGIN), np.multiply(size, 0.6))
    x, y = ((low + high) / 2).tolist()
    return Viewport((x, y), float((room / (high - low)).min()), size)


def fitted_size(region: Region, options: RegionOptions, most: tuple[int, int]) -> tuple[int, int]:
    """A size for paper, up to `most`, that the region fills in both directions."""
    if len(region.axes) == 3:
        return min(most), min(most)
    sides = np.ptp(extent(region, options), axis=0) / chosen_units(region, options)
    needed = sides * first_viewport(region, options, most).scale + 2 * MARGIN
    width, height = np.clip(needed, np.multiply(most, _LEAST_FITTED), most).tolist()
    return round(width), round(height)
