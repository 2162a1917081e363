"""The shadow of what any inequality removes."""

from __future__ import annotations

import numpy as np
import shapely

from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.framed_scene import FramedScene

_FAR = 1e5  # In sizes of the window. An endless direction is followed so far.


def add_removed(builder: PictureBuilder, framed: FramedScene) -> None:
    """Draw `options.removed`. A shadow with no area is drawn as a line."""
    if (shadow := framed.options.removed) is None or not len(shadow.corners):
        return
    window, corners = builder.window, framed.place(shadow.corners)
    far = _FAR * max(window.right - window.left, window.top - window.bottom)
    directions = np.unique(framed.frame.vectors(shadow.directions).round(12), axis=0)
    ends = (corners[:, None] + far * directions[None]).reshape(-1, 2)
    hull = shapely.MultiPoint(np.concatenate([corners, ends])).convex_hull
    outline = shapely.get_coordinates(hull.intersection(shapely.box(*window)))
    is_invalid, meaning = framed.options.solution is not None, "what the cut removes"
    if shadow.sliced:
        point = "x*" if is_invalid else "the LP optimum"
        builder.notes.append(f"The cut is drawn with every other variable as in {point}.")
    if len(outline) > 3:
        builder.add("invalid" if is_invalid else "body", outline[:-1], meaning)
    elif len(outline) > 1:
        builder.add("invalid-cut" if is_invalid else "new-cut", outline[None, [0, -1]], meaning)
