"""Changes to an exact scene. Each gives a new scene, or refuses with the reason."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import count

import numpy as np

from twocut.arrays import Numbers
from twocut.errors import InputError, LimitError
from twocut.geometry.lattice.corners import with_midpoint
from twocut.geometry.scene import Scene
from twocut.limits import MAX_BODY_VERTICES, MAX_SCENE_RAYS
from twocut_app.picture.live.gestures import Handle

Point = tuple[Fraction, Fraction]


def exists(scene: Scene, handle: Handle) -> bool:
    return 0 <= handle.number < len(_rows(scene, handle))


def value_of(scene: Scene, handle: Handle) -> Point:
    """`f`, a vertex, or a ray as a vector."""
    x, y = _rows(scene, handle)[handle.number]
    return x, y


def with_value(scene: Scene, handle: Handle, value: Point) -> Scene:
    if handle.kind == "ray" and not any(value):
        raise InputError("A ray cannot be (0, 0): it would have no direction.")
    rows = _rows(scene, handle).copy()
    rows[handle.number] = value
    if handle.kind == "f":
        return replace(scene, f=rows[0])
    return replace(scene, rays=rows) if handle.kind == "ray" else replace(scene, vertices=rows)


def with_new_ray(scene: Scene, ray: Point) -> tuple[Scene, Handle]:
    if len(scene.rays) >= MAX_SCENE_RAYS:
        raise LimitError(f"A scene has at most {MAX_SCENE_RAYS:,} rays.")
    taken, handle = set(scene.names), Handle("ray", len(scene.rays))
    name = next(f"s{k}" for k in count(len(scene.rays) + 1) if f"s{k}" not in taken)
    longer = replace(
        scene,
        rays=np.vstack([scene.rays, scene.f]),
        integer=np.append(scene.integer, False),
        names=(*scene.names, name),
    )
    return with_value(longer, handle, ray), handle


def with_new_vertex(scene: Scene) -> tuple[Scene, Handle]:
    assert scene.vertices is not None
    if len(scene.vertices) >= MAX_BODY_VERTICES:
        raise LimitError(f"A body has at most {MAX_BODY_VERTICES:,} vertices.")
    vertices, number = with_midpoint(scene.vertices)
    return replace(scene, vertices=vertices), Handle("vertex", number)


def with_grown_vertices(scene: Scene, ring: Numbers) -> Scene:
    """The scene with the body that `ring` goes round. Where it can, each corner keeps its name."""
    if scene.vertices is not None and len(scene.vertices) == len(ring):
        old = scene.vertices
        orders = [np.roll(way, k, axis=0) for way in (ring, ring[::-1]) for k in range(len(ring))]
        ring = min(orders, key=lambda order: np.square((order - old).astype(float)).sum())
    return replace(scene, vertices=ring)


def without(scene: Scene, handle: Handle) -> Scene:
    rows = np.delete(_rows(scene, handle), handle.number, axis=0)
    if handle.kind == "f":
        raise InputError("f cannot be removed.")
    if handle.kind == "vertex":
        if len(rows) < 3:
            raise InputError("A body needs at least three vertices.")
        return replace(scene, vertices=rows)
    names = scene.names[: handle.number] + scene.names[handle.number + 1 :]
    return replace(scene, rays=rows, integer=np.delete(scene.integer, handle.number), names=names)


def with_integer(scene: Scene, ray: int, integer: bool) -> Scene:
    marks = scene.integer.copy()
    marks[ray] = integer
    return replace(scene, integer=marks)


def with_bound(scene: Scene, axis: int, end: int, value: Fraction | None) -> Scene:
    """The scene with one bound changed: `end` is 0 for the lower and 1 for the upper."""
    low, high = scene.bounds[axis]
    low, high = (low, value) if end else (value, high)
    if low is not None and high is not None and low > high:
        raise InputError("The lower bound cannot be above the upper bound.")
    first, second = scene.bounds
    return replace(scene, bounds=(first, (low, high)) if axis else ((low, high), second))


def _rows(scene: Scene, handle: Handle) -> Numbers:
    if handle.kind == "vertex":
        return scene.rays[:0] if scene.vertices is None else scene.vertices
    return scene.rays if handle.kind == "ray" else scene.f[None]
