"""A cut's body in rationals: checked to be lattice-free, and its rays lifted.

The origin and the floats only suggest the body and the translates. None of the paper's closed forms
is used.
"""

import itertools
from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from flint import fmpq

from twocut.arrays import Bools, Floats, Ints
from twocut.errors import NoProofError
from twocut.exact.branching import Direction, Point, Side
from twocut.exact.model import Bounds, as_interval
from twocut.exact.rationals import (
    ONE,
    ZERO,
    BigInts,
    RationalArray,
    Vector,
    decimal,
    fraction,
    rational,
)
from twocut.geometry.body import Body
from twocut.geometry.lattice.box import Axes, boxed, lift_in_box, needed_axes
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.points import deepest_point, interior_point, point_inside
from twocut.geometry.lattice.thin_view import ThinView
from twocut.geometry.scene import Interval
from twocut.notation import simple_fraction, simple_fractions
from twocut.origin import Origin
from twocut.separation.origins import BodyOrigin, PaperOrigin
from twocut.separation.pairs import KEEPS_OPTIMUM

# A float body may hold a lattice point by rounding. Up to this share, it is shrunk to exclude it.
_MOST_SHRINKAGE = 1e-6
_SAME_HEIGHT = 1e-10
_HALF = fmpq(1, 2)


class ExactPair(NamedTuple):
    """Two rows `x = f + Σ r s` of integer variables. The first is horizontal."""

    f: Point
    rays: RationalArray  # (2, k)
    integer: Bools  # (k,)
    name: str  # Of the horizontal variable.
    bounds: tuple[Bounds, Bounds]  # Of both variables.


class LiftedBody(NamedTuple):
    """Why a cut is valid: `y = forms·x + Σ translates × s` is a lattice point outside a body."""

    forms: tuple[Vector, ...]  # One for each axis, with integer entries on integer columns.
    normals: Sequence[Point]  # The body is `normal·(y − f) ≤ 1`.
    translates: BigInts  # (axes, variables)
    leans_on: Axes = ()  # The axes whose columns' bounds keep lattice points out of it.
    turned: Ints = np.empty(0, int)  # The positions of the `s` for which `width − s` stands.
    stretch: fmpq = ONE  # The cut is this multiple of the body's own.


def lifted_body(pair: ExactPair, origin: Origin) -> tuple[RationalArray, LiftedBody]:
    """`ψ` for each ray of the pair, and the body, without `forms`, that the origin suggests."""
    paper = origin.kind if isinstance(origin, PaperOrigin) else None
    leans_on: Axes = (0,) if paper == "wedge" else ()
    own = origin.body if isinstance(origin, BodyOrigin) else None
    if own is None:
        normals = _checked_normals(pair, origin)
    else:
        bounds = [as_interval(own) for own in pair.bounds]
        leans_on = needed_axes(own, bounds) or ()
        normals = _lattice_free_normals(pair.f, own, bounds, leans_on)
    rays, unit = pair.rays
    translates = np.zeros(rays.shape, object)
    if origin.lifted and (integer := pair.integer).any():
        if own is None and paper != "triangle":
            # A wedge leans on a bound of x_i, so its rays may move along x_ℓ only.
            translates[1, integer] = _best_vertical_translates(normals, rays[:, integer], unit)
        else:
            body = as_body(pair.f, normals)
            translates[:, integer] = _best_translates(body, rays[:, integer], unit, leans_on)
    return gauges_of(normals, pair.rays, translates), LiftedBody((), normals, translates, leans_on)


def thin_directions(
    f: Point, normals: Sequence[Point], sides: Sequence[Side]
) -> Sequence[Direction]:
    """In the plane, a basis of the lattice across whose first vector the body, cut off, is thin."""
    if len(f) != 2:
        return ()
    beyond = ((tuple(map(fmpq, direction)), fmpq(level + 1)) for direction, level in sides)
    edges = [edge_normal(f, g, level) for g, level in beyond if g[0] * f[0] + g[1] * f[1] < level]
    return ThinView.of(Outline.of(as_body(f, [*normals, *edges]))).basis


def gauges_of(normals: Sequence[Point], rays: RationalArray, translates: BigInts) -> RationalArray:
    """The gauge of each ray, of shape (axes, k), once it is translated."""
    edges, edge_unit = _over_one_denominator(normals)
    moved = rays.numerators + rays.denominator * translates if translates.any() else rays.numerators
    gauges = reduce(np.maximum, (_level(edge, moved) for edge in edges))
    return RationalArray(gauges, edge_unit * rays.denominator)


def _over_one_denominator(normals: Sequence[Point]) -> tuple[BigInts, int]:
    edges, unit = RationalArray.of(entry for normal in normals for entry in normal)
    return edges.reshape(len(normals), -1), unit


def near_translates(normals: Sequence[Point], rays: Floats) -> BigInts:
    """For rays of shape (axes, k), the best of no translate and those that end near the origin."""
    edges = np.array([[float(entry) for entry in normal] for normal in normals])
    steps = itertools.product((0, -1, 1), repeat=len(rays))
    options = np.array([0 * rays, *(np.array(step)[:, None] - np.rint(rays) for step in steps)])
    best = (edges @ (rays + options)).max(axis=1).argmin(axis=0)
    return options[best, :, np.arange(len(best))].T.astype(np.int64).astype(object)


def through_complements(
    pair: ExactPair, origin: Origin, places: Ints, widths: RationalArray
) -> tuple[RationalArray, LiftedBody]:
    """As `lifted_body`, for the cut that is derived with `width − s` in place of some `s`."""
    rays, unit = pair.rays.numerators.copy(), pair.rays.denominator
    across, up = (RationalArray(row[places], unit).dot(widths) for row in rays)
    rays[:, places] *= -1
    integer = pair.integer.copy()
    integer[places] &= widths.numerators % widths.denominator == 0
    f = pair.f[0] + across, pair.f[1] + up
    turned = pair._replace(f=f, rays=RationalArray(rays, unit), integer=integer)
    psi, body = lifted_body(turned, origin)
    if (rhs := 1 - psi.part(places).dot(widths)) <= 0:
        raise NoProofError(KEEPS_OPTIMUM)
    psi.numerators[places] *= -1
    psi = RationalArray(psi.numerators * int(rhs.q), psi.denominator * int(rhs.p)).reduced()
    return psi, body._replace(turned=places, stretch=1 / rhs)


def _checked_normals(pair: ExactPair, origin: Origin) -> list[Point]:
    """The normals of one of the paper's bodies, or of a GMI split."""
    f = pair.f
    mirror = -1 if origin.side == "right" else 1
    centre, floor = (f[0] + _HALF).floor(), f[1].floor()
    slopes = (origin.eta, origin.mu) if isinstance(origin, PaperOrigin) else (0.0, 0.0)
    eta = (_base_height(pair, mirror, slopes[0], 1, 1) - 1) * mirror
    mu = -_base_height(pair, mirror, slopes[1], 0, -1) * mirror
    slanted = [
        edge_normal(f, (eta, ONE), eta * centre + floor + 1),
        edge_normal(f, (mu, -ONE), mu * centre - floor),
    ]
    if not isinstance(origin, PaperOrigin):
        return slanted
    if origin.kind == "wedge":
        # Beyond this line x_i is outside its bound, so lattice points there do not count.
        if (bound := pair.bounds[0][mirror < 0]) is None:
            which = "upper" if mirror < 0 else "lower"
            raise NoProofError(f"The wedge needs a bound, and {pair.name} has no {which} bound.")
        base = edge_normal(f, (fmpq(-mirror), ZERO), fmpq((-mirror * bound).floor() + 1))
        _require_lattice_free(as_body(f, [*slanted, base]), "wedge, within its row's bound")
        return slanted
    if origin.kind == "triangle":
        slanted.append(edge_normal(f, (fmpq(-mirror), ZERO), fmpq(1 - mirror * centre)))
    if not (eta == -mu and eta.q == 1):  # Else it lies between two adjacent lattice lines.
        _require_lattice_free(as_body(f, slanted), "body")
    return slanted


def _base_height(pair: ExactPair, mirror: int, slope: float, start: int, sign: int) -> fmpq:
    """The exact height `start + sign × slope` of p² or p³, of which the float is a rounding.

    It is a simple fraction, or where a ray meets the base. Missing it by a hair would still give
    a valid cut, but one with tiny coefficients in place of zeros.
    """
    simple = simple_fraction(slope, 10_000)
    if simple is not None and abs(simple - slope) <= 1e-14 * abs(slope):
        return start + sign * rational(simple)
    x, y = pair.rays.numerators[:, mirror * pair.rays.numerators[0] < 0]
    if len(x):
        f_i, f_l = mirror * (pair.f[0] - (pair.f[0] + _HALF).floor()), pair.f[1] - pair.f[1].floor()
        ray = np.argmin(sign * mirror * (y / x).astype(float))
        height = f_l - (1 + f_i) * fmpq(y[ray], mirror * x[ray])
        if abs(float(height) - start - sign * slope) <= _SAME_HEIGHT * (1 + abs(slope)):
            return height
    return start + sign * decimal(slope)


def edge_normal(f: Point, direction: Point, level: fmpq) -> Point:
    """The edge `direction·x ≤ level`, scaled to read `normal·(x − f) ≤ 1`."""
    gap = level - sum((a * b for a, b in zip(direction, f, strict=True)), ZERO)
    if gap <= 0:
        raise NoProofError("In exact arithmetic f is not strictly inside the body.")
    return tuple(entry / gap for entry in direction)


def _require_lattice_free(body: Body, what: str) -> None:
    if (inside := interior_point(body)) is not None:
        raise NoProofError(f"The lattice point {inside} lies inside the {what}.")


def _lattice_free_normals(
    f: Point, body: Body, bounds: Sequence[Interval], leans_on: Axes
) -> list[Point]:
    """The normals of `body` but for rounding, around `f`, and lattice-free within those bounds."""

    def in_box(normals: list[Point]) -> Outline:
        return boxed(Outline.of(as_body(f, normals)), bounds, leans_on)

    if not body.exact and (simple := simple_fractions(body.normals.ravel().tolist(), 10_000)):
        normals: list[Point] = [
            (rational(a), rational(b)) for a, b in zip(simple[::2], simple[1::2], strict=True)
        ]
        if point_inside(in_box(normals)) is None:
            return normals
    normals = [(fmpq(x, w), fmpq(y, w)) for x, y, w in Outline.of(body).normals]
    outline = in_box(normals)
    if not outline.opens_out and 1 - _MOST_SHRINKAGE < (depth := deepest_point(outline)[0]) < 1:
        normals = [(x / rational(depth), y / rational(depth)) for x, y in normals]
    if (inside := point_inside(in_box(normals))) is not None:
        raise NoProofError(f"The lattice point {inside} lies inside the body.")
    return normals


def as_body(f: Point, normals: Sequence[Point]) -> Body:
    rows = [[fraction(value) for value in row] for row in (f, *normals)]
    return Body(np.array(rows[0], dtype=object), np.array(rows[1:], dtype=object))


def _level(normal: BigInts, rays: BigInts) -> BigInts:
    """`normal·r` for rays of shape (axes, k). A GMI cut has no horizontal part to multiply."""
    terms = [entry * row for entry, row in zip(normal, rays, strict=True) if entry]
    level: BigInts = reduce(np.add, terms) if terms else np.zeros_like(rays[0])
    return level


def _best_vertical_translates(normals: Sequence[Point], rays: BigInts, unit: int) -> BigInts:
    """The gauge of two edges is least where they tie, so try the translate on each side of it."""
    (upper, lower), _ = _over_one_denominator(normals)
    on_upper, on_lower = _level(upper, rays), _level(lower, rays)
    rise = (upper[1] - lower[1]) * unit
    excess = on_lower - on_upper
    below = excess // rise
    translates: BigInts = below + (excess - below * rise > upper[1] * unit).astype(object)
    return translates


def _best_translates(body: Body, rays: BigInts, unit: int, leans_on: Axes) -> BigInts:
    nearest = (rays + unit // 2) // unit
    nearest[list(leans_on)] = 0
    near = RationalArray(rays - nearest * unit, unit).floats()
    found = lift_in_box(body, near.T, leans_on).translates.T
    translates: BigInts = found.astype(np.int64).astype(object) - nearest
    translates[list(leans_on)] = 0  # The proof needs this, whatever was suggested.
    return translates
