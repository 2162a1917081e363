"""A cut derived again in rationals from its origin.

Every cut is `Σ ψ(r + k) s ≥ 1`, where `ψ` is the gauge of a body that has no feasible lattice point
inside and `k` is a lattice vector, zero unless `s` is an integer, and zero on each axis whose
bounds the body leans on. Any such body and any such `k` give a valid cut. So the origin and the
floats only suggest them, and the conditions are checked with no tolerance. None of the paper's
closed forms is used.
"""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpq

from twocut.arrays import Bools, Ints
from twocut.errors import NoProofError
from twocut.exact.model import Bounds, as_interval
from twocut.exact.rationals import (
    ONE,
    ZERO,
    BigInts,
    RationalArray,
    SparseArray,
    decimal,
    fraction,
    rational,
)
from twocut.exact.tableau import ExactRow, ExactTableau, side_by_side
from twocut.geometry.body import Body
from twocut.geometry.lattice.box import Axes, boxed, lift_in_box, needed_axes
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.points import deepest_point, interior_point, point_inside
from twocut.geometry.scene import Interval
from twocut.notation import simple_fraction, simple_fractions
from twocut.origin import Origin
from twocut.separation.origins import BodyOrigin, PaperOrigin
from twocut.separation.pairs import KEEPS_OPTIMUM

Vector2: TypeAlias = tuple[fmpq, fmpq]

# A float body may hold a lattice point by rounding. Up to this share, it is shrunk to exclude it.
_MOST_SHRINKAGE = 1e-6
_SAME_HEIGHT = 1e-10
_HALF = fmpq(1, 2)
_ZERO_ROW = ExactRow(ZERO, SparseArray(np.empty(0, int), RationalArray.of([])))


class ExactPair(NamedTuple):
    """Two rows `x = f + Σ r s` of integer variables. The first is horizontal."""

    f: Vector2
    rays: RationalArray  # (2, k)
    integer: Bools  # (k,)
    name: str  # Of the horizontal variable.
    bounds: tuple[Bounds, Bounds]  # Of both variables.


class Derivation(NamedTuple):
    """A valid cut of a tableau, as `Σ ψ s ≥ 1` by variable, and what it rests on."""

    psi: SparseArray
    variables: Ints  # All that move its rows: the cut needs each one's bound, even where ψ is 0.


def derive(tableau: ExactTableau, origin: Origin) -> Derivation:
    """The cut of this origin. Raises `NoProofError` if the origin gives no valid one."""
    return origin.derive(_TableauRules(tableau))


class _TableauRules(NamedTuple):
    tableau: ExactTableau

    def split(self, weights: Mapping[int, int], origin: Origin) -> Derivation:
        if list(weights.values()) != [1]:
            raise NoProofError("twocut cannot derive the split of several variables.")
        return _of_pair(self.tableau, origin, tuple(weights))

    def body(self, body: Body, origin: Origin) -> Derivation:
        if not len(origin.rows) == len(body.f) == 2:
            raise NoProofError("twocut can check a body only in the plane.")
        return _of_pair(self.tableau, origin, origin.rows)

    def paper_body(self, eta: float, mu: float, origin: Origin) -> Derivation:
        return _of_pair(self.tableau, origin, origin.rows)


def _of_pair(tableau: ExactTableau, origin: Origin, rows: tuple[int, ...]) -> Derivation:
    model, first = tableau.model, rows[0]
    if not all(0 <= row < model.column_count and model.integer[row] for row in rows):
        raise NoProofError("The cut comes from the row of a continuous variable.")
    # A GMI cut is the split on the vertical axis of a pair whose horizontal row is zero.
    across, up = [_ZERO_ROW, *map(tableau.row, rows)][-2:]
    variables, rays = side_by_side(across, up)
    free = np.flatnonzero(tableau.free[variables])
    if free.size:
        name = model.variable_name(variables[free[0]])
        raise NoProofError(f"The free nonbasic variable {name} moves the cut's rows.")
    *_, horizontal, vertical = [(None, None), *map(tableau.exact.bounds, rows)]
    f, integer = (across.f, up.f), tableau.integer[variables]
    pair = ExactPair(f, rays, integer, model.column_names[first], (horizontal, vertical))
    if origin.complemented:
        places = np.flatnonzero(np.isin(variables, origin.complemented))
        for column in variables[places].tolist():
            if column >= model.column_count or any(b is None for b in tableau.exact.bounds(column)):
                name = model.variable_name(column)
                raise NoProofError(
                    f"{name} is not a column with another bound to be measured from."
                )
        psi = _through_complements(pair, origin, places, tableau.widths(variables[places]))
    else:
        psi = coefficients(pair, origin)
    nonzero = np.flatnonzero(psi.numerators)
    return Derivation(SparseArray(variables[nonzero], psi.part(nonzero)), variables)


def coefficients(pair: ExactPair, origin: Origin) -> RationalArray:
    """`ψ` for each ray of the pair, from the body that the origin suggests."""
    leans_on: Axes = ()
    own = origin.body if isinstance(origin, BodyOrigin) else None
    if own is None:
        normals = _checked_normals(pair, origin)
    else:
        bounds = [as_interval(own) for own in pair.bounds]
        leans_on = needed_axes(own, bounds) or ()
        normals = _lattice_free_normals(pair.f, own, bounds, leans_on)
    edges, edge_unit = RationalArray.of(entry for normal in normals for entry in normal)
    edges = edges.reshape(-1, 2)
    rays, unit = pair.rays.numerators.copy(), pair.rays.denominator
    if origin.lifted and (whole := pair.integer).any():
        if own is None and origin.kind != "triangle":
            # A wedge leans on a bound of x_i, so its rays may move along x_ℓ only.
            rays[1, whole] += unit * _best_vertical_translates(edges, rays[:, whole], unit)
        else:
            body = _body(pair.f, normals)
            rays[:, whole] += unit * _best_translates(body, rays[:, whole], unit, leans_on)
    gauges = reduce(np.maximum, (_level(edge, rays) for edge in edges))
    return RationalArray(gauges, edge_unit * unit)


def _through_complements(
    pair: ExactPair, origin: Origin, places: Ints, widths: RationalArray
) -> RationalArray:
    """`ψ` for each `s`, of the cut that is derived with `width − s` in place of some of them."""
    rays, unit = pair.rays.numerators.copy(), pair.rays.denominator
    across, up = (RationalArray(row[places], unit).dot(widths) for row in rays)
    rays[:, places] *= -1
    integer = pair.integer.copy()
    integer[places] &= widths.numerators % widths.denominator == 0
    f = pair.f[0] + across, pair.f[1] + up
    psi = coefficients(pair._replace(f=f, rays=RationalArray(rays, unit), integer=integer), origin)
    if (rhs := 1 - psi.part(places).dot(widths)) <= 0:
        raise NoProofError(KEEPS_OPTIMUM)
    psi.numerators[places] *= -1
    return RationalArray(psi.numerators * int(rhs.q), psi.denominator * int(rhs.p)).reduced()


def _checked_normals(pair: ExactPair, origin: Origin) -> list[Vector2]:
    """The normals of one of the paper's bodies, or of a GMI split."""
    f = pair.f
    mirror = -1 if origin.side == "right" else 1
    centre, floor = (f[0] + _HALF).floor(), f[1].floor()
    slopes = (origin.eta, origin.mu) if isinstance(origin, PaperOrigin) else (0.0, 0.0)
    eta = (_base_height(pair, mirror, slopes[0], 1, 1) - 1) * mirror
    mu = -_base_height(pair, mirror, slopes[1], 0, -1) * mirror
    slanted = [
        _normal(f, (eta, ONE), eta * centre + floor + 1),
        _normal(f, (mu, -ONE), mu * centre - floor),
    ]
    if origin.kind == "wedge":
        # Beyond this line x_i is outside its bound, so lattice points there do not count.
        if (bound := pair.bounds[0][mirror < 0]) is None:
            which = "upper" if mirror < 0 else "lower"
            raise NoProofError(f"The wedge needs a bound, and {pair.name} has no {which} bound.")
        base = _normal(f, (fmpq(-mirror), ZERO), fmpq((-mirror * bound).floor() + 1))
        _require_lattice_free(_body(f, [*slanted, base]), "wedge, within its row's bound")
        return slanted
    if origin.kind == "triangle":
        slanted.append(_normal(f, (fmpq(-mirror), ZERO), fmpq(1 - mirror * centre)))
    if not (eta == -mu and eta.q == 1):  # Else it lies between two adjacent lattice lines.
        _require_lattice_free(_body(f, slanted), "body")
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


def _normal(f: Vector2, direction: Vector2, level: fmpq) -> Vector2:
    """The edge `direction·x ≤ level`, scaled to read `normal·(x − f) ≤ 1`."""
    gap = level - direction[0] * f[0] - direction[1] * f[1]
    if gap <= 0:
        raise NoProofError("In exact arithmetic f is not strictly inside the body.")
    return direction[0] / gap, direction[1] / gap


def _require_lattice_free(body: Body, what: str) -> None:
    if (inside := interior_point(body)) is not None:
        raise NoProofError(f"The lattice point {inside} lies inside the {what}.")


def _lattice_free_normals(
    f: Vector2, body: Body, bounds: Sequence[Interval], leans_on: Axes
) -> list[Vector2]:
    """The normals of `body` but for rounding, around `f`, and lattice-free within those bounds."""

    def in_box(normals: list[Vector2]) -> Outline:
        return boxed(Outline.of(_body(f, normals)), bounds, leans_on)

    if not body.exact and (simple := simple_fractions(body.normals.ravel().tolist(), 10_000)):
        normals = [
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


def _body(f: Vector2, normals: Sequence[Vector2]) -> Body:
    rows = [[fraction(value) for value in row] for row in (f, *normals)]
    return Body(np.array(rows[0], dtype=object), np.array(rows[1:], dtype=object))


def _level(normal: BigInts, rays: BigInts) -> BigInts:
    """`normal·r` for rays of shape (2, k). A GMI cut has no horizontal part to multiply."""
    level: BigInts = normal[1] * rays[1]
    return level + normal[0] * rays[0] if normal[0] else level


def _best_vertical_translates(edges: BigInts, rays: BigInts, unit: int) -> BigInts:
    """The gauge of two edges is least where they tie, so try the translate on each side of it."""
    upper, lower = edges
    on_upper, on_lower = _level(upper, rays), _level(lower, rays)
    rise = (upper[1] - lower[1]) * unit
    excess = on_lower - on_upper
    below = excess // rise
    translates: BigInts = below + (excess - below * rise > upper[1] * unit).astype(object)
    return translates


def _best_translates(body: Body, rays: BigInts, unit: int, leans_on: Axes) -> BigInts:
    whole = (rays + unit // 2) // unit
    whole[list(leans_on)] = 0
    near = RationalArray(rays - whole * unit, unit).floats()
    found = lift_in_box(body, near.T, leans_on).translates.T
    translates: BigInts = found.astype(np.int64).astype(object) - whole
    translates[list(leans_on)] = 0  # The proof needs this, whatever was suggested.
    return translates
