"""The construction of one of the paper's bodies as steps, each a picture and a few sentences."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twocut.arrays import Number
from twocut.geometry.paper.cuts import Construction, SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import counted, number_text, signed_text
from twocut_app.picture.framing import drawn_to_scale
from twocut_app.picture.layers.construction import (
    Overlay,
    add_counted_points,
    add_edges,
    add_meetings,
    add_moved_ends,
    unmoved_triangle,
)
from twocut_app.picture.layers.framed_scene import FramedScene, Options
from twocut_app.picture.layers.labels import LONGEST_NAME_IN_TEXT, short_name
from twocut_app.picture.panel.explain import rounded_point_text

STEP_COUNT = 6
_ROWS, _MEETINGS, _CASE, _EDGES, _BODY, _LIFTING = range(STEP_COUNT)


class ConstructionStep(NamedTuple):
    """What one step says, and the arguments with which its picture is drawn."""

    title: str
    paragraphs: list[str]
    cut: SceneCut | None  # None until the body is finished.
    options: Options


def construction_step(
    scene: Scene, cut: SceneCut, options: Options, number: int
) -> ConstructionStep:
    """One step, counted from 0, toward a constructed cut that is drawn with `options`."""
    built = cut.construction
    assert built is not None
    words = _Words(scene, cut, built)
    texts = (words.rows, words.meetings, words.case, words.edges, words.body, words.lifting)
    title, *paragraphs = texts[number]()
    if number >= _BODY:
        finished = replace(options, gmi=False, lifted=number == _LIFTING)
        return ConstructionStep(title, paragraphs, cut, finished)

    framed = FramedScene.of(scene, cut, options)
    drawn = Overlay([("", corner) for corner in built.corners.values()], [])
    if number >= _MEETINGS:
        add_meetings(drawn, scene, built, from_tips=drawn_to_scale(framed))
    if number == _CASE:
        add_counted_points(drawn, built)
    if number >= _CASE:
        add_moved_ends(drawn, built)
    if number == _EDGES:
        add_edges(drawn, built)
    half_done = Options(
        frame=framed.frame,
        gmi=number == _ROWS,
        cone=False,
        to_scale=options.to_scale,
        moving=options.moving,
        marks=tuple(drawn.marks),
        lines=tuple(drawn.lines),
        rejected=unmoved_triangle(scene, built) if number == _CASE and built.moved_ends else None,
    )
    return ConstructionStep(title, paragraphs, None, half_done)


class _Words:
    """Each step's title and paragraphs. They name no direction, since the axes may be swapped."""

    def __init__(self, scene: Scene, cut: SceneCut, built: Construction) -> None:
        self._scene, self._cut, self._built = scene, cut, built
        self._x, self._y = (short_name(name, LONGEST_NAME_IN_TEXT) for name in scene.axis_names)
        self._value = _number(built.frame.origin[0])
        self._base = f"{self._x} = {_number(built.frame.origin[0] - built.frame.mirror[0])}"
        self._pivots = self._point(0, 1), self._point(0, 0)

    def rows(self) -> list[str]:
        return [
            "Two rows",
            f"At the LP optimum f, {self._x} = {self._value} is an integer and {self._y} = "
            f"{_number(self._scene.f[1])} is not. So f lies between the lattice points "
            f"{self._pivots[1]} and {self._pivots[0]}.",
            "Each ray shows how the two move as one nonbasic variable grows. The GMI cut comes "
            "from the dashed strip. A body that the rays leave later gives smaller coefficients.",
        ]

    def meetings(self) -> list[str]:
        built = self._built
        count = np.count_nonzero(self._scene.rays[:, 0] * built.frame.mirror[0] < 0)
        return [
            "Follow the rays to the next line",
            f"{count:,} rays meet the next line of lattice points, {self._base}. The outermost "
            "give the ends of the base:",
            self._meeting("p²", built.top_ray, built.top),
            self._meeting("p³", built.bottom_ray, built.bottom),
        ]

    def case(self) -> list[str]:
        built, moved = self._built, self._built.moved_ends
        moves = " and ".join(
            f"p{mark} moves to q{mark} = {rounded_point_text(moved[name][1])}"
            for name, mark in (("p2", "²"), ("p3", "³"))
            if name in moved
        )
        if built.case == "i":
            found = f"{built.interior_points:,} lattice points lie"
            rule = "With two or more, the triangle on this base is lattice-free. Neither end moves."
        elif built.case == "ii":
            found = "One lattice point lies"
            rule = (
                "A triangle on so short a base can be long enough to hold a lattice point. So the "
                "end that is nearer to the next one goes out to it: "
                f"{moves or 'here it is there already'}."
            )
        else:
            found = "No lattice point lies"
            rule = (
                f"So both ends go out to the next ones: {moves or 'here they are there already'}."
            )
        return [f"Count: case {built.case}", f"{found} strictly between p² and p³.", rule]

    def edges(self) -> list[str]:
        built = self._built
        top, bottom = (
            ("q" if name in built.moved_ends else "p") + mark
            for name, mark in (("p2", "²"), ("p3", "³"))
        )
        apex = built.corners.get("p1")
        return [
            "Lean two edges on the lattice",
            f"The body must pass between {self._pivots[1]} and {self._pivots[0]}, and is largest "
            f"if it touches both. So one edge runs from {top} through {self._pivots[0]}, and one "
            f"from {bottom} through {self._pivots[1]}.",
            f"Their slopes are given by η = {_number(built.eta)} and μ = {_number(built.mu)}. "
            + (
                "They are parallel."
                if apex is None
                else f"They cross at p¹ = {rounded_point_text(apex)}."
            ),
        ]

    def body(self) -> list[str]:
        kind, built = self._cut.kind, self._built
        if kind == "wedge":
            sign = "≥" if built.side == "left" else "≤"
            free = (
                f"The bound {self._x} {sign} {self._value} rules out every lattice point on "
                f"{self._base} and beyond. So the base can go, and the wedge holds no solution."
            )
        else:
            free = f"No lattice point lies inside the {kind}, so no solution does."
        return [
            f"The {kind} and its cut",
            free,
            "A ray r leaves it at f + r/ψ, and that ψ is its coefficient in the cut Σ ψ s ≥ 1. "
            "Choose a row of the table to see the arithmetic.",
        ]

    def lifting(self) -> list[str]:
        cut, integer = self._cut, int(self._scene.integer.sum())
        if not integer:
            return ["Lifting", "No ray belongs to an integer variable, so the cut is finished."]
        before, after = cut.unlifted.astype(float), cut.coefficients.astype(float)
        lowered = int(np.count_nonzero(after < before - 1e-9 * (1 + np.abs(before))))
        vector = f"a whole step along {self._y}" if cut.kind == "wedge" else "any lattice vector"
        return [
            "Lifting",
            f"The ray of an integer variable may be moved by {vector}, and takes the least ψ of "
            "all those translates.",
            f"Here that lowers {counted(lowered, 'coefficient') if lowered else 'no coefficient'}. "
            "Choose an integer ray in the table to see its translate.",
        ]

    def _meeting(self, name: str, ray: int, height: Number) -> str:
        scene, frame = self._scene, self._built.frame
        steps = (frame.origin[0] - frame.mirror[0] - scene.f[0]) / scene.rays[ray, 0]
        along = f"f + {_number(steps)} · {rounded_point_text(scene.rays[ray])}"
        owner = short_name(scene.names[ray], LONGEST_NAME_IN_TEXT)
        return f"{name} = {along} = {self._point(-1, height)}, on the ray of {owner}."

    def _point(self, across: int, height: Number) -> str:
        return rounded_point_text(self._built.frame.to_scene(np.array([across, height])))


def _number(value: Number) -> str:
    return signed_text(number_text(value, 5))
