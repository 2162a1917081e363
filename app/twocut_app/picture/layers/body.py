"""The body, its named points, and the bodies that it is compared with."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from twocut.arrays import Floats, Numbers
from twocut.geometry.lattice.polygon import body_vertices
from twocut.geometry.paper.canonical import canonical_shear
from twocut.geometry.paper.cuts import Construction, SceneCut, gmi_cuts
from twocut.geometry.working import ray_exit
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.framed_scene import FramedScene
from twocut_app.picture.panel.explain import short_title
from twocut_app.picture.styles import STYLES

SLIVER_SHEAR = 3  # A body that needs this much shear is hard to see without it.
_BODY_STYLES = {"gmi": "gmi-cut", "best": "best"}


def named_points(framed: FramedScene) -> dict[str, Floats]:
    """The paper's p¹, p² and p³, with q² and q³ where it moves them; or any body's vertices."""
    cut = framed.cut
    if cut is not None and cut.construction is not None:
        points = _construction_points(cut.construction)
        return dict(zip(points, framed.place(np.array(list(points.values()))), strict=True))
    vertices = framed.own_vertices
    body = framed.options.body if cut is None else cut.body
    if not len(vertices) and body is not None:
        vertices = framed.place(body_vertices(body))
    return {f"v{number}": point for number, point in enumerate(vertices, 1)}


def add_bodies(builder: PictureBuilder, framed: FramedScene, points: dict[str, Floats]) -> None:
    """Draw the GMI splits, the body, its construction lines and its `named_points`."""
    cut, options = framed.cut, framed.options
    if options.gmi:
        _add_gmi_splits(builder, framed)
    style = _body_style(framed)
    if framed.body is not None:
        meaning = "not lattice-free" if style == "invalid" else short_title(cut)
        builder.add(style, builder.window.region(framed.f, framed.body.normals), meaning)
    elif len(ring := framed.own_vertices):
        builder.add_outline("broken", ring, "not a body")
    if cut is not None and cut.construction is not None:
        _add_construction_lines(builder, framed, cut.construction, points)
    if options.rejected is not None:
        ring, inside = map(framed.place, options.rejected)
        builder.add_outline("broken", ring, "not lattice-free")
        builder.add("point-inside", inside, "inside it")
    builder.add("handle", framed.handles)
    mark = "corner" if style == "body" else "other-corner"
    for name, point in points.items():
        builder.add_point(mark, point, name, STYLES[style].colour, framed.f)
    if "p¹" in points and not builder.visible.holds(points["p¹"]):
        builder.notes.append("The two long edges meet off screen, at p¹.")


def add_trace(builder: PictureBuilder, framed: FramedScene, cut: SceneCut, ray: int) -> None:
    """Light one ray as far as it stays in the body, and the edge that gives its coefficient."""
    assert framed.body is not None
    found, normals = ray_exit(cut.body, framed.scene.rays[ray]), framed.body.normals
    if found.point is not None:
        builder.add_spokes("pointed", framed.f, framed.place(found.point))
    offsets = builder.window.region(framed.f, normals) - framed.f
    rounding = 1e-9 * (1 + np.abs(offsets) @ np.abs(normals[found.edge]))
    ends = offsets[offsets @ normals[found.edge] >= 1 - rounding] + framed.f
    if len(ends) >= 2 and framed.rays[ray].any():
        builder.add("pointed", np.stack([ends, np.roll(ends, 1, axis=0)], axis=1)[1:])


def _body_style(framed: FramedScene) -> str:
    if framed.options.point_inside is not None or framed.body is None:
        return "invalid"
    return "body" if framed.cut is None else _BODY_STYLES.get(framed.cut.kind, "body")


def _add_gmi_splits(builder: PictureBuilder, framed: FramedScene) -> None:
    scene = framed.scene
    without_rays = replace(scene, rays=scene.rays[:0], integer=scene.integer[:0])
    for split in gmi_cuts(without_rays):
        if framed.cut is None or framed.cut.axis != split.axis:
            normals = framed.frame.normals(split.body.normals.astype(float))
            builder.add("gmi", builder.window.region(framed.f, normals), "GMI split")


def _construction_points(construction: Construction) -> dict[str, Numbers]:
    corners = construction.corners
    points = {"p¹": corners["p1"]} if "p1" in corners else {}
    moved = construction.moved_ends
    for mark, key in (("²", "p2"), ("³", "p3")):
        if key in moved:
            points["p" + mark], points["q" + mark] = moved[key]
        else:
            points["p" + mark] = corners[key]
    return points


def _add_construction_lines(
    builder: PictureBuilder,
    framed: FramedScene,
    construction: Construction,
    points: dict[str, Floats],
) -> None:
    """The two extreme rays, followed to the line on which the base lies."""
    builder.add_spokes("guide", framed.f, np.array([points["p²"], points["p³"]]))
    base = [points.get("q" + mark, points["p" + mark]) for mark in "²³"]
    builder.add("guide", np.array([base]))
    if not framed.options.canonical and abs(canonical_shear(construction)) >= SLIVER_SHEAR:
        builder.notes.append("A thin body: try Straighten.")
