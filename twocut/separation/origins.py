"""The origins of twocut's own cuts, and the stored form of any origin."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, ClassVar, Literal, TypeAlias, get_args

import msgspec
import numpy as np

from twocut.arrays import Floats
from twocut.errors import InputError
from twocut.formats.stored.json_values import check_at_most, in_range, wrong
from twocut.formats.stored.schema import Count, Finite, Text, read_as
from twocut.geometry.body import Body
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import Kind, SceneCut, Side
from twocut.limits import MAX_BODY_VERTICES
from twocut.lp.model import Model
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.origin import MEMBERS, Origin, Rules, T

RowKind: TypeAlias = Literal["gomory", "gmi"]

_PICTURED: dict[str, Kind] = {kind: kind for kind in get_args(Kind)}


class _OfRows(Origin, frozen=True, kw_only=True):
    """What the origins that the releases could store have in common."""

    lifted: bool = True
    complemented: tuple[Count, ...] = ()

    @property
    def choice(self) -> CutChoice:
        return CutChoice(self.side, _PICTURED.get(self.kind), self.lifted)


class RowOrigin(_OfRows, frozen=True):
    """The split on one row: its GMI cut, or Gomory's fractional cut, which that implies."""

    tag: ClassVar[str] = "row"

    def __post_init__(self) -> None:
        if len(self.rows) != 1:
            raise InputError(f"a cut of one row cannot come from {len(self.rows)}")

    @property
    def choice(self) -> CutChoice:
        return CutChoice(kind="gmi", lifted=self.lifted)

    def derive(self, rules: Rules[T]) -> T:
        return rules.split({self.rows[0]: 1}, self)

    def body_around(self, f: Floats) -> Body | None:
        below = f[0] % 1
        return Body(f, np.array([[-1 / below], [1 / (1 - below)]])) if 0 < below < 1 else None


class PaperOrigin(_OfRows, frozen=True):
    """The paper's split, triangle or wedge of two rows."""

    tag: ClassVar[str] = "paper"

    side: Side | None = None
    case: Text = ""
    eta: Finite = 0.0
    mu: Finite = 0.0

    def __post_init__(self) -> None:
        if len(self.rows) != 2:
            raise InputError(f"a cut of a pair cannot come from {len(self.rows)} rows")

    def derive(self, rules: Rules[T]) -> T:
        return rules.paper_body(self.eta, self.mu, self)

    def body_around(self, f: Floats) -> Body | None:
        mirror = -1 if self.side == "right" else 1
        x, y = mirror * (f[0] - math.floor(f[0] + 0.5)), f[1] % 1
        edges = np.array([[self.eta, 1, 1], [self.mu, -1, 0], [-1, 0, 1]])
        edges = edges if self.kind == "triangle" else edges[:2]
        gaps = edges[:, 2] - edges[:, :2] @ [x, y]
        return Body(f, edges[:, :2] * [mirror, 1] / gaps[:, None]) if gaps.min() > 0 else None


class Gauge(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    """A `Body` as plain numbers. Until it is stored they may be fractions."""

    f: tuple[Finite, ...]
    normals: tuple[tuple[Finite, ...], ...]

    @classmethod
    def of(cls, body: Body) -> Gauge:
        return cls(tuple(body.f.tolist()), tuple(map(tuple, body.normals.tolist())))


class BodyOrigin(_OfRows, frozen=True):
    """Any lattice-free body in the plane of two rows, by its gauge."""

    tag: ClassVar[str] = "body"

    gauge: Gauge = msgspec.field(name="body")

    def __post_init__(self) -> None:
        if not (f := self.gauge.f) or any(len(edge) != len(f) for edge in self.gauge.normals):
            raise InputError("each edge of a body needs as many numbers as its point f")

    @property
    def body(self) -> Body:
        f = np.array(self.gauge.f)
        return Body(f, np.array(self.gauge.normals).reshape(-1, len(f)))

    @property
    def _in_plane(self) -> bool:
        return len(self.rows) == len(self.gauge.f) == 2

    @property
    def choice(self) -> CutChoice:
        if not self._in_plane:
            return CutChoice()
        kind = _PICTURED.get(self.kind, "body")
        return CutChoice(lifted=self.lifted).with_cut(None, kind, self.body, self.complemented)

    def derive(self, rules: Rules[T]) -> T:
        return rules.body(self.body, self)

    def body_around(self, f: Floats) -> Body | None:
        # With complemented variables it lies around another point.
        return None if self.complemented else Body(f, self.body.normals.astype(float))


class PolyhedronOrigin(Origin, frozen=True):
    """A lattice-free body in the space of any rows `x`. An edge `(*a, b)` means `a·x ≤ b`."""

    tag: ClassVar[str] = "polyhedron"

    edges: tuple[tuple[Finite, ...], ...]

    def derive(self, rules: Rules[T]) -> T:
        return rules.polyhedron(self.edges, self)


class SplitOrigin(Origin, frozen=True):
    """The split `π·x ≤ level` or `π·x ≥ level + 1`, on any integer columns, basic or not."""

    tag: ClassVar[str] = "split"

    weights: tuple[tuple[Count, int], ...]  # `π`, as (column, entry).
    level: int

    def derive(self, rules: Rules[T]) -> T:
        return rules.split(dict(self.weights), self)

    def columns_named(self) -> tuple[int, ...]:
        return tuple(column for column, _ in self.weights)


class CglOrigin(Origin, frozen=True):
    """CglGomory, which does not say which row a cut came from."""

    tag: ClassVar[str] = "cgl"

    def describe(self, row_names: Sequence[str]) -> str:
        return f"{self.kind} cut from CglGomory"


def origin_of(cut: SceneCut, rows: Sequence[int], *, lifted: bool = True) -> Origin:
    """The origin of a cut in the plane of these two rows."""
    if cut.axis is not None:
        return RowOrigin("gmi", (rows[cut.axis],), lifted=lifted)
    if (made := cut.construction) is None:
        return BodyOrigin(cut.kind, tuple(rows), Gauge.of(cut.body), lifted=lifted)
    eta, mu = float(made.eta), float(made.mu)
    return PaperOrigin(cut.kind, tuple(rows), made.side, made.case, eta, mu, lifted=lifted)


def origin_document(origin: Origin) -> dict[str, Any]:
    """The origin as a file holds it. Defaults are left out, and so is a tag that the keys imply."""
    document: dict[str, Any] = msgspec.to_builtins(origin, enc_hook=_plain_number)
    return document if origin.tag == _implied_tag(document) else {"type": origin.tag, **document}


def read_origin(document: Any, model: Model, where: str = "a cut's origin") -> Origin:
    """The origin that `origin_document` wrote. Raises `InputError` if it does not fit the model."""
    if not isinstance(document, dict):
        raise wrong(document, where, "an object in braces")
    fields = dict(document)
    tag = read_as(fields.pop("type", _implied_tag(fields)), Text, f'"type" in {where}')
    if tag not in MEMBERS:
        raise wrong(tag, f'"type" in {where}', f"one of {', '.join(MEMBERS)}")
    origin = read_as(fields, MEMBERS[tag], where)
    read_as(origin.kind, Text, f'"kind" in {where}')
    for row in origin.rows:
        in_range(row, "a cut's row", model.column_count + model.row_count, OBJECTIVE)
    for column in origin.columns_named():
        in_range(column, "a column of a cut's origin", model.column_count)
    if isinstance(origin, PolyhedronOrigin):
        check_at_most(origin.edges, "edges of a body", MAX_BODY_VERTICES)
    if isinstance(origin, BodyOrigin):
        check_at_most(origin.gauge.normals, "edges of a body", MAX_BODY_VERTICES)
    return origin


def _implied_tag(document: dict[str, Any]) -> str:
    """Files before version 3 have no tags."""
    rows = document.get("columns")
    count = len(rows) if isinstance(rows, list | tuple) else 0
    rowless = "cgl" if not count and document.get("kind") == "gmi" else "unknown"
    return "body" if "body" in document else {1: "row", 2: "paper"}.get(count, rowless)


def _plain_number(value: Any) -> Any:
    return float(value) if isinstance(value, Fraction) else value.item()
