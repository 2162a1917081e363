"""From a scene and its cut to a `Picture`."""

from __future__ import annotations

import numpy as np

from twocut.arrays import Floats
from twocut.geometry.lattice.polygon import point_text
from twocut.geometry.paper.canonical import IDENTITY, LatticeMap
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import signed_text, sum_text
from twocut_app.picture.framing import first_viewport
from twocut_app.picture.layers.body import add_bodies, add_trace, named_points
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.framed_scene import FramedScene, Options
from twocut_app.picture.layers.labels import Caption, place_labels, short_name
from twocut_app.picture.layers.lattice import add_bounds, add_box, add_lattice
from twocut_app.picture.layers.lifting import add_heat, add_translates
from twocut_app.picture.layers.optima import add_optima
from twocut_app.picture.layers.rays import FEW, add_cone, add_rays
from twocut_app.picture.layers.removed import add_removed
from twocut_app.picture.shapes import DEFAULT_SIZE, Picture, Viewport

__all__ = ["Options", "draw"]

_NOT_TO_BE_COVERED = (
    "f",
    "corner",
    "other-corner",
    "handle",
    "off-screen",
    "solution",
    "point-inside",
    "winner",
)
_THIN_RAYS = ("thin-ray", "thin-integer-ray")
_SMALL_OBSTACLES = ("head", "integer-head", "exit", "lifted", "boundary")


def draw(
    scene: Scene,
    cut: SceneCut | None = None,
    options: Options | None = None,
    viewport: Viewport | None = None,
    size: tuple[int, int] = DEFAULT_SIZE,
) -> Picture:
    """The picture of a scene and its cut.

    Without a viewport, one of `size` pixels is chosen. A viewport brings its own frame.
    """
    framed = FramedScene.of(scene, cut, options or Options(), viewport.frame if viewport else None)
    points = named_points(framed)
    corners = np.array(list(points.values())).reshape(-1, 2)
    builder = PictureBuilder(viewport or first_viewport(framed, corners, size))
    add_bodies(builder, framed, points)
    add_removed(builder, framed)
    add_optima(builder, framed)
    arrows = add_rays(builder, framed)
    if framed.options.cone:
        add_cone(builder, framed)
    add_lattice(builder, framed)
    add_bounds(builder, framed)
    add_box(builder, framed)
    if cut is not None and framed.options.translates is not None:
        add_translates(builder, framed, cut, framed.options.translates)
    if cut is not None and framed.options.traced is not None:
        add_trace(builder, framed, cut, framed.options.traced)
    if cut is not None and framed.options.heat and not framed.options.moving:
        add_heat(builder, framed, cut)
    _add_landmarks(builder, framed)
    obstacles, strokes, fan = _obstacles(builder), builder.bold_lines(), _thin_rays(builder)
    labels = place_labels(builder.captions, obstacles, strokes, builder.viewport, fan)
    names = _axis_names(scene, framed.frame)
    return builder.picture(names, labels, f=framed.f, arrows=arrows, vertices=framed.handles)


def _add_landmarks(builder: PictureBuilder, framed: FramedScene) -> None:
    f, options = framed.f, framed.options
    if builder.visible.holds(f):
        builder.add("f", f[None])
        builder.captions.insert(0, Caption("f", f, _emptiest_side(framed.rays), "ink", 18))
    else:
        builder.add_point("f", f, "f", "ink", f)
    builder.add("line", framed.place(np.array(options.lines)).reshape(-1, 2, 2))
    for name, mark in options.marks:
        if name:
            builder.add_point("corner", framed.place(mark)[0], name, "cut", f)
    if options.point_inside is not None:
        point = framed.place(options.point_inside)[0]
        name = signed_text(point_text(point))
        seen = f"{name} is inside" if builder.visible.holds(point) else "inside:"
        builder.add_point("point-inside", point, seen, "invalid", f)
    if options.solution is not None:
        builder.add_point("solution", framed.place(options.solution)[0], "x*", "ink", f)
        builder.legend["solution"] = "known solution"


def _emptiest_side(rays: Floats) -> Floats:
    """The middle of the widest gap between rays, where a label crosses none of them."""
    angles = np.sort(np.arctan2(rays[:, 1], rays[:, 0])) if len(rays) else np.array([-2.5])
    gaps = np.append(angles[1:], angles[0] + 2 * np.pi) - angles
    middle = (angles + gaps / 2)[np.argmax(gaps)]
    return np.array([np.cos(middle), np.sin(middle)])


def _obstacles(builder: PictureBuilder) -> Floats:
    points = [
        layer.points
        for layer in builder.layers
        if layer.style in _NOT_TO_BE_COVERED
        or (layer.style in _SMALL_OBSTACLES and len(layer.points) <= FEW)
    ]
    return np.concatenate([np.empty((0, 2)), *points])


def _thin_rays(builder: PictureBuilder) -> Floats:
    thin = [layer.points for layer in builder.layers if layer.style in _THIN_RAYS]
    return np.concatenate([np.empty((0, 2, 2)), *thin])


def _axis_names(scene: Scene, frame: LatticeMap) -> tuple[str, str]:
    """The names of the axes. In a changed frame, each is the expression that it measures."""
    names = [short_name(name, 32) for name in scene.axis_names]
    if frame == IDENTITY:
        return names[0], names[1]
    first, second = (_expression(row, frame.origin, names) for row in frame.matrix)
    return first, second


def _expression(row: tuple[int, int], origin: tuple[int, int], names: list[str]) -> str:
    text = signed_text(sum_text(zip(row, ("{0}", "{1}"), strict=True), 12)).format(*names)
    constant = -(row[0] * origin[0] + row[1] * origin[1])
    return f"{text} {'−' if constant < 0 else '+'} {abs(constant)}" if constant else text
