"""The shadow of the LP's optimal face."""

from __future__ import annotations

import shapely

from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.framed_scene import FramedScene


def add_optima(builder: PictureBuilder, framed: FramedScene) -> None:
    """Draw `options.optima`: a polygon, a segment or a point."""
    if framed.options.optima is None:
        return
    corners, meaning = framed.place(framed.options.optima), "the LP's optima"
    if len(corners) > 2:
        seen = shapely.MultiPoint(corners).convex_hull.intersection(shapely.box(*builder.window))
        builder.add("optimal-face", shapely.get_coordinates(seen)[:-1], meaning)
    elif len(corners) == 2:
        builder.add("optimal-edge", corners[None], meaning)
    else:
        builder.add("optimal-point", corners, meaning)
