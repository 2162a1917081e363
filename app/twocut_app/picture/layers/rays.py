"""The rays, their cone, and the points where the cut meets them.

Arrows show direction only if there are more than 24 rays, or one is too short or too long for the
first view. Rays of one sort within 3° then share an arrow, whose diamond is that of the longest.
"""

from __future__ import annotations

import math

import numpy as np

from twocut.arrays import Bools, Floats
from twocut.geometry.bundles import Bundles, bundle_rays, cone_normals
from twocut_app.picture.framing import drawn_to_scale
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.framed_scene import FramedScene
from twocut_app.picture.layers.labels import Caption, short_name
from twocut_app.picture.shapes import Arrows
from twocut_app.picture.styles import HEADS

FEW = 24  # Up to this many arrows each get a bold line, a name and a guide to the boundary.
MOST_MOVING_HEADS = 150
MERGED_DEGREES = 3  # Arrows nearer than this could not be told apart.
MOST_NAMES = 10  # Among more arrows of direction, names would only be clutter.
MOST_COUNTS = 4  # Among many arrows, only the fullest get a label.
SHORTEST = 16  # Pixels.
EXIT_SPACING = 10  # Pixels between the marks of many rays on the boundary.
# The lengths of continuous and integer direction arrows, as shares of the picture's shorter side.
DIRECTION_SHARES = (0.17, 0.24)


def add_cone(builder: PictureBuilder, framed: FramedScene) -> None:
    """Shade the cone that the rays span, or note that it is the whole plane."""
    normals = cone_normals(framed.rays)
    if normals is not None and len(normals):
        builder.add("cone", builder.window.region(framed.f, normals, 0), "cone of the rays")
    elif normals is not None:
        builder.notes.append("The rays reach the whole plane.")


def add_rays(builder: PictureBuilder, framed: FramedScene) -> Arrows:
    """Draw the rays with their names and the points where the cut meets them."""
    to_scale = drawn_to_scale(framed)
    bundles = _bundles(builder, framed, to_scale=to_scale)
    rays, integer = framed.rays[bundles.leader], framed.scene.integer[bundles.leader]
    shown = _true_lengths(builder, rays) if to_scale else _directions(builder, rays, integer)
    arrows = Arrows(framed.f + shown, *bundles)
    angles = np.arctan2(rays[:, 1], rays[:, 0])
    weight = "" if len(rays) <= FEW else "thin-"
    for sort, meaning, chosen in (
        ("integer-ray", "integer ray", integer),
        ("ray", "continuous ray", ~integer),
    ):
        builder.add_spokes(weight + sort, framed.f, arrows.tips[chosen], meaning)
        if len(rays) <= MOST_MOVING_HEADS or not framed.options.moving:
            builder.add(HEADS[weight + sort], arrows.tips[chosen], angles=angles[chosen])
    if (lit := framed.options.lit_rays) is not None:
        own = np.unique(arrows.of_ray[lit])
        builder.add_spokes("pointed", framed.f, arrows.tips[own[own >= 0]])
    if framed.cut is not None:
        _add_intercepts(builder, framed, arrows)
    _add_names(builder, framed, arrows, FEW if to_scale else MOST_NAMES)
    return arrows


def _bundles(builder: PictureBuilder, framed: FramedScene, *, to_scale: bool) -> Bundles:
    rays, integer = framed.rays, framed.scene.integer
    if to_scale:
        return bundle_rays(rays, integer, by_length=True)
    bundles = bundle_rays(rays, integer, angle=math.radians(MERGED_DEGREES))
    merged = f"; ×n marks n rays within {MERGED_DEGREES}°" if (bundles.counts > 1).any() else ""
    builder.notes.append(f"Directions only{merged}.")
    return bundles


def _directions(builder: PictureBuilder, rays: Floats, integer: Bools) -> Floats:
    pixels = np.take(DIRECTION_SHARES, integer) * min(builder.viewport.size)
    factors: Floats = pixels / builder.viewport.scale / np.hypot(*rays.T)
    return rays * factors[:, None]


def _true_lengths(builder: PictureBuilder, rays: Floats) -> Floats:
    """The rays as drawn to scale. One too short to see is lengthened."""
    factors: Floats = np.maximum(SHORTEST / builder.viewport.scale / np.hypot(*rays.T), 1)
    if (factors > 1).any():
        builder.notes.append("Tiny rays are lengthened.")
    return rays * factors[:, None]


def _add_intercepts(builder: PictureBuilder, framed: FramedScene, arrows: Arrows) -> None:
    """Mark `f + r/ψ`, where the cut meets a ray: on the boundary, or further out once lifted."""
    assert framed.cut is not None
    rays = framed.rays[arrows.leader]
    unlifted = framed.cut.unlifted[arrows.leader].astype(float)
    leaves = unlifted > 1e-12 * np.hypot(*rays.T)
    exits = framed.f + rays[leaves] / unlifted[leaves, None]
    few = len(rays) <= FEW
    if few:
        builder.add_spokes("guide", framed.f, exits)
        builder.add("exit", exits, "leaves body")
    else:
        builder.add("thin-exit", _spaced_out(builder, exits), "leaves body")
    if len(framed.rays) == 2:
        _add_cut_line(builder, framed)
    if framed.options.lifted and few:
        lifted = framed.cut.coefficients[arrows.leader].astype(float)
        gains = (lifted < unlifted * (1 - 1e-9)) & (lifted > 0) & (arrows.counts == 1)
        further = framed.f + rays[gains] / lifted[gains, None]
        unseen = not builder.visible.holds(further).any()
        builder.add_spokes("gain", framed.f, further, "to the lifted cut" if unseen else "")
        builder.add("lifted", further, "lifted cut")


def _add_cut_line(builder: PictureBuilder, framed: FramedScene) -> None:
    """With two rays, each point of the cone has one s. So the cut is a line in this plane."""
    assert framed.cut is not None
    cut, rays = framed.cut, framed.rays
    psi = (cut.coefficients if framed.options.lifted else cut.unlifted).astype(float)
    lengths = np.hypot(*rays.T)
    if (psi > 1e-6 * lengths).all() and abs(np.linalg.det(rays)) > 1e-9 * lengths.prod():
        ends = framed.f + rays / psi[:, None]
        one_row = cut.kind == "gmi"
        builder.add(
            "removed-one-row" if one_row else "removed", np.vstack([framed.f, ends]), "cut off"
        )
        builder.add("one-row-cut" if one_row else "new-cut", ends[None], "cut")


def _spaced_out(builder: PictureBuilder, points: Floats) -> Floats:
    """One of the points in each small square: together they would blot out the body's edge."""
    squares = np.floor(points * (builder.viewport.scale / EXIT_SPACING)) @ (1, 1j)
    return points[np.unique(squares, return_index=True)[1]]


def _add_names(builder: PictureBuilder, framed: FramedScene, arrows: Arrows, most: int) -> None:
    named = np.argsort(-arrows.counts, kind="stable")
    if len(named) > most:
        named = named[:MOST_COUNTS][arrows.counts[named[:MOST_COUNTS]] > 1]
    for arrow in named.tolist():
        ray, count = arrows.leader[arrow], arrows.counts[arrow]
        text = short_name(framed.scene.names[ray]) if count == 1 else f"×{count:,}"
        colour = "integer" if framed.scene.integer[ray] else "muted"
        builder.captions.append(
            Caption(text, arrows.tips[arrow], framed.rays[ray], colour, 14, needed=False)
        )
