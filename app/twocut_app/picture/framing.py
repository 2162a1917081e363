"""What a picture can hold, and what it shows at first: `f`, the lattice and whatever is close."""

from __future__ import annotations

import numpy as np

from twocut.arrays import Floats
from twocut.errors import LimitError
from twocut.geometry.scene import Scene
from twocut.limits import MAX_DRAWN_F, MAX_DRAWN_NUMBER
from twocut_app.picture.layers.framed_scene import FramedScene
from twocut_app.picture.shapes import Viewport

NEAR = 5.5  # A point further from f than this, along either axis, is left off screen.
FARTHEST_CUT = 1e4
NEAR_APEX = 9  # For a wedge's apex, without which its two edges would pass for a split's.
MARGIN = 44  # Pixels around the framed points, for their labels.
MOST_RAYS_TO_SCALE = 24
MOST_RAYS_EVER_TO_SCALE = 2000
SHORTEST_TO_SCALE = 0.15


def lengths_are_readable(rays: Floats) -> bool:
    """Whether every ray, at its true length, would be both visible and within the first view."""
    sizes = np.abs(rays).max(axis=1, initial=0)
    sizes = sizes[sizes > 0]
    readable = (sizes >= SHORTEST_TO_SCALE) & (sizes <= NEAR)
    return len(sizes) <= MOST_RAYS_TO_SCALE and bool(readable.all())


def drawn_to_scale(framed: FramedScene) -> bool:
    """Whether rays are drawn at their true lengths, and not as directions."""
    chosen = framed.options.to_scale
    if chosen is None:
        return lengths_are_readable(framed.rays)
    return chosen and len(framed.rays) <= MOST_RAYS_EVER_TO_SCALE


def first_viewport(framed: FramedScene, corners: Floats, size: tuple[int, int]) -> Viewport:
    """A view of `size` pixels on `f` and what is near it, such as `corners` of shape (n, 2)."""
    f, options = framed.f, framed.options
    wanted = [corners, framed.own_vertices]
    wanted += [
        framed.place(p)
        for p in (options.solution, options.point_inside, options.optima)
        if p is not None
    ]
    wanted += [framed.place(point) for _, point in options.marks]
    if options.rejected is not None:
        wanted.append(framed.place(options.rejected.vertices))
    if drawn_to_scale(framed):
        wanted.append(f + framed.rays)
    points = np.concatenate(wanted)
    around = [np.floor(f - 0.75), np.ceil(f + 0.75)]
    around += [apex for apex in _apex(framed) if np.abs(apex - f).max() <= NEAR_APEX]
    around += list(_on_the_cut(framed))
    points = np.vstack([*around, points[np.abs(points - f).max(axis=1) <= NEAR]])
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.maximum(np.subtract(size, 2 * MARGIN), MARGIN)
    x, y = ((low + high) / 2).tolist()
    return Viewport((x, y), float((room / np.maximum(high - low, 1)).min()), size, framed.frame)


def _on_the_cut(framed: FramedScene) -> Floats:
    """The nearest corner of a cut's shadow on the cut itself, and x*, as rows. Both may be far."""
    shadow, solution = framed.options.removed, framed.options.solution
    if shadow is None or not len(shadow.corners):
        return np.empty((0, 2))
    corners = framed.place(shadow.corners)
    distances = np.abs(corners - framed.f).max(axis=1)
    points = corners[np.argsort(distances)[np.sort(distances) > 0][:1]]
    points = points if solution is None else np.vstack([points, framed.place(solution)])
    return np.compress(np.abs(points - framed.f).max(axis=1) <= FARTHEST_CUT, points, axis=0)


def _apex(framed: FramedScene) -> Floats:
    """A wedge's p¹, or the p¹ of a construction half done, as one row; no row if there is none."""
    cut = framed.cut
    if cut is not None and cut.kind == "wedge" and cut.construction is not None:
        return framed.place(cut.construction.corners["p1"])
    return framed.place(np.array([point for name, point in framed.options.marks if name == "p¹"]))


def require_drawable(scene: Scene) -> None:
    """Raise `LimitError` if a number is too large or small for a picture, which is in floats."""
    f = scene.f.astype(float)
    if np.abs(f).max() > MAX_DRAWN_F:
        raise LimitError(f"To be drawn, f must be within {MAX_DRAWN_F:g} of the origin.")
    vertices = scene.rays[:0] if scene.vertices is None else scene.vertices
    bounds = [bound for interval in scene.bounds for bound in interval if bound is not None]
    sizes = np.abs(np.concatenate([scene.rays.ravel(), vertices.ravel(), bounds, f]).astype(float))
    if sizes.max() > MAX_DRAWN_NUMBER or (sizes[sizes > 0] < 1 / MAX_DRAWN_NUMBER).any():
        raise LimitError(
            f"To be drawn, a number must be 0, or between {1 / MAX_DRAWN_NUMBER:g} and "
            f"{MAX_DRAWN_NUMBER:g} in size."
        )
