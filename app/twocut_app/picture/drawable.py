"""The numbers that a picture, which is drawn in floating point, can hold."""

import numpy as np

from twocut.errors import LimitError
from twocut.geometry.scene import Scene
from twocut.limits import MAX_DRAWN_F, MAX_DRAWN_NUMBER


def require_drawable(scene: Scene) -> None:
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
