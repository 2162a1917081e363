"""The scene format: one pair of rows as JSON."""

from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, TypeAlias

import numpy as np
from msgspec import Meta
from msgspec.structs import asdict

from twocut import limits
from twocut.arrays import Number, Numbers
from twocut.errors import InputError
from twocut.formats.files import read_bytes
from twocut.formats.stored.documents import check_version, load_document
from twocut.formats.stored.json_values import check_at_most, json_fraction, wrong
from twocut.formats.stored.schema import StoredRecord, Text, read_as
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import Kind, Side
from twocut.geometry.scene import NO_BOUNDS, Interval, Scene

# Version 2 adds `cut`. A scene without one is written as version 1, which older releases open.
KEY, VERSION = "twocut_scene", 2


_Point: TypeAlias = Annotated[
    tuple[Any, Any], Meta(description="two numbers (one with a decimal comma needs quotes)")
]


class _StoredRay(StoredRecord):
    r: _Point
    integer: Any = None  # 0 and 1 count as false and true.
    name: Annotated[Text, Meta(title="the name of {}")] | None = None


class _StoredPolygon(StoredRecord):
    vertices: list[Annotated[_Point, Meta(title="vertex")]]


class StoredChoice(StoredRecord):
    """The part of a `CutChoice` that needs no model."""

    side: Side | None = None
    kind: Kind | None = None
    lifted: bool = True
    canonical: bool = False


class _StoredScene(StoredRecord):
    f: _Point
    rays: list[Annotated[_StoredRay, Meta(title="ray")]]
    bounds: tuple[tuple[Any, Any] | None, tuple[Any, Any] | None] | None = None
    body: _StoredPolygon | None = None
    axes: tuple[Text, Text] | None = None
    cut: StoredChoice | None = None


def read_scene(path: str | Path) -> Scene:
    """The scene in a file."""
    return parse_scene(read_bytes(path), Path(path).name)


def parse_scene(data: bytes | str, name: str = "The scene") -> Scene:
    """The scene in JSON text, with every number exactly as written."""
    return _scene(load_document(data, KEY, VERSION, name=name, exact=True))


def scene_from_document(document: Any) -> Scene:
    """The scene in a parsed document, such as `scene_document` gives."""
    return _scene(check_version(document, KEY, VERSION))


def scene_document(scene: Scene) -> dict[str, Any]:
    """The scene ready for `json.dumps`. Fractions become text, and zero rays are left out."""
    document: dict[str, Any] = {
        KEY: 1,
        "f": _plain(scene.f),
        "rays": [
            {"r": _plain(scene.rays[k]), "integer": bool(scene.integer[k]), "name": scene.names[k]}
            for k in np.flatnonzero(np.any(scene.rays != 0, axis=1))
        ],
    }
    if scene.bounds != NO_BOUNDS:
        document["bounds"] = [_plain(interval) for interval in scene.bounds]
    if scene.vertices is not None:
        document["body"] = {"vertices": [_plain(vertex) for vertex in scene.vertices]}
    if scene.axis_names != Scene.axis_names:
        document["axes"] = list(scene.axis_names)
    cut = {key: getattr(scene.choice, key) for key in StoredChoice.__struct_fields__}
    if chosen := {key: value for key, value in cut.items() if value != getattr(CutChoice, key)}:
        document |= {KEY: VERSION, "cut": chosen}
    return document


def _plain(pair: Numbers | Interval) -> list[str | float | None]:
    def plain(value: Number | None) -> str | float | None:
        if value is None or abs(value) == np.inf:
            return None
        return float(value) + 0.0 if isinstance(value, float) else str(value)

    return [plain(value) for value in pair]


def _scene(document: dict[str, Any]) -> Scene:
    stored = read_as(document, _StoredScene, "the scene")
    check_at_most(stored.rays, "rays", limits.MAX_SCENE_RAYS)
    for number, ray in enumerate(stored.rays, 1):
        if ray.integer not in (None, False, True):
            raise wrong(ray.integer, f'"integer" in ray {number}', "true or false")
    first, second = stored.bounds or (None, None)
    return Scene(
        f=np.array(_point(stored.f, "f"), dtype=object),
        rays=_points([ray.r for ray in stored.rays], "ray"),
        integer=np.array([bool(ray.integer) for ray in stored.rays], dtype=bool),
        names=tuple(ray.name or f"s{number}" for number, ray in enumerate(stored.rays, 1)),
        bounds=(_interval(first, "the first bounds"), _interval(second, "the second bounds")),
        vertices=None if stored.body is None else _vertices(stored.body.vertices),
        axis_names=stored.axes or Scene.axis_names,
        choice=CutChoice(**asdict(stored.cut)) if stored.cut else CutChoice(),
    )


def _point(point: _Point, where: str) -> list[Fraction]:
    return [json_fraction(number, where) for number in point]


def _points(points: list[_Point], what: str) -> Numbers:
    """An array of fractions, of shape `(len(points), 2)`."""
    rows = [_point(point, f"{what} {number}") for number, point in enumerate(points, 1)]
    return np.array(rows, dtype=object).reshape(-1, 2)


def _interval(sides: tuple[Any, Any] | None, where: str) -> Interval:
    absent = ((None, -np.inf, "-inf"), (None, np.inf, "inf"))
    lower, upper = (
        None if side in spellings else json_fraction(side, where)
        for side, spellings in zip(sides or (None, None), absent, strict=True)
    )
    if lower is not None and upper is not None and lower > upper:
        raise InputError(f"In {where}, the lower bound is above the upper bound.")
    return lower, upper


def _vertices(vertices: list[_Point]) -> Numbers:
    check_at_most(vertices, "vertices", limits.MAX_BODY_VERTICES)
    if len(vertices) < 3:
        raise InputError(f"The body needs at least 3 vertices, but has {len(vertices)}.")
    return _points(vertices, "vertex")
