"""The paper's construction half done, as marks and lines for a picture's `Options`."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twocut.arrays import Numbers
from twocut.geometry.lattice.points import interior_point
from twocut.geometry.lattice.polygon import body_from_vertices, point_text
from twocut.geometry.paper.cuts import Construction
from twocut.geometry.paper.formulas import base_heights
from twocut.geometry.scene import Scene
from twocut.notation import signed_text
from twocut_app.picture.layers.framed_scene import Rejected
from twocut_app.picture.layers.rays import FEW

_LEAST_WIDTH = 1e-6  # Of η + μ. The edges of a triangle with less are as good as parallel.
_MOST_COUNTED = 12


class Overlay(NamedTuple):
    """Labelled points of shape `(2,)` and segments of shape `(2, 2)`, in the scene's coordinates.

    A point with no label is not drawn, but is kept in view.
    """

    marks: list[tuple[str, Numbers]]
    lines: list[Numbers]


def add_meetings(
    drawn: Overlay, scene: Scene, built: Construction, *, from_tips: bool = True
) -> None:
    """The rays followed to the base's line, and the base. Of many rays, only the outermost two.

    Where rays are drawn as mere directions, their lines start at `f` and not `from_tips`.
    """
    frame = built.frame
    (f_i, f_l), rays = frame.from_scene(scene.f), scene.rays * frame.mirror
    names = {built.top_ray: "p²", built.bottom_ray: "p³"}
    meeting = np.flatnonzero(rays[:, 0] < 0).tolist()
    for ray in meeting if len(meeting) <= FEW else names:
        point = frame.to_scene(np.array([-1, base_heights(f_i, f_l, rays[ray, 1] / rays[ray, 0])]))
        drawn.lines.append(np.array([scene.f + scene.rays[ray] * from_tips, point]))
        if ray in names:
            drawn.marks.append((names[ray], point))
    drawn.lines.append(frame.to_scene(np.array([[-1, built.top], [-1, built.bottom]])))


def add_counted_points(drawn: Overlay, built: Construction) -> None:
    """The lattice points strictly between p² and p³, numbered, unless they are many."""
    count = built.interior_points
    if count <= _MOST_COUNTED:
        lowest = math.floor(built.bottom) + 1
        for number in range(count):
            point = built.frame.to_scene(np.array([-1.0, lowest + number]))
            drawn.marks.append((f"no. {count - number}", point))


def add_moved_ends(drawn: Overlay, built: Construction) -> None:
    """q² and q³ where the construction moves an end of the base, with the piece that it adds."""
    for name, (start, end) in built.moved_ends.items():
        drawn.marks.append(("q²" if name == "p2" else "q³", end))
        drawn.lines.append(np.array([start, end]))


def add_edges(drawn: Overlay, built: Construction) -> None:
    """Each slanted edge, from its corner through the lattice point that it turns on, and beyond."""
    corners = built.corners
    if "p1" in corners:
        drawn.marks.append(("p¹", corners["p1"]))
    for corner, height in (("p2", 1), ("p3", 0)):
        pivot = built.frame.to_scene(np.array([0.0, height]))
        beyond = pivot + (corners.get("p1", 2 * pivot - corners[corner]) - pivot) * 3 / 2
        drawn.lines.append(np.array([corners[corner], beyond]))
        drawn.marks.append((signed_text(point_text(pivot)), pivot))


def unmoved_triangle(scene: Scene, built: Construction) -> Rejected | None:
    """The triangle on p² and p³ where the rays put them, if it has a lattice point inside."""
    if built.top - built.bottom <= 1 + _LEAST_WIDTH:
        return None
    unmoved = replace(built, case="i", eta=built.top - 1, mu=-built.bottom)
    vertices = np.array(list(unmoved.corners.values()))
    inside = interior_point(body_from_vertices(scene.f, vertices))
    return None if inside is None else Rejected(vertices, np.array(inside))
