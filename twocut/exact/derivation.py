"""A cut derived again in rationals from its origin.

Every cut is `Σ ψ(r + k) s ≥ 1`, where `ψ` is the gauge of a body that has no feasible lattice point
inside and `k` is a lattice vector, zero unless `s` is an integer, and zero on each axis whose
bounds the body leans on. Any such body and any such `k` give a valid cut. So the origin and the
floats only suggest them, and the conditions are checked with no tolerance. None of the paper's
closed forms is used.
"""

import itertools
from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np
from flint import fmpq

from twocut.arrays import Bools, Floats, Ints
from twocut.errors import NoProofError
from twocut.exact.branching import Direction, Point, Side, branching_tree
from twocut.exact.model import Bounds, as_interval
from twocut.exact.rationals import (
    ONE,
    ZERO,
    BigInts,
    RationalArray,
    SparseArray,
    Vector,
    add_multiple,
    decimal,
    fraction,
    rational,
)
from twocut.exact.tableau import ExactRow, ExactTableau, side_by_side
from twocut.geometry.body import Body
from twocut.geometry.lattice.box import Axes, boxed, lift_in_box, needed_axes
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.points import deepest_point, interior_point, point_inside
from twocut.geometry.lattice.thin_view import ThinView
from twocut.geometry.scene import Interval
from twocut.limits import MAX_BODY_ROWS
from twocut.notation import simple_fraction, simple_fractions
from twocut.origin import Origin
from twocut.separation.origins import BodyOrigin, Gauge, PaperOrigin
from twocut.separation.pairs import KEEPS_OPTIMUM

# A float body may hold a lattice point by rounding. Up to this share, it is shrunk to exclude it.
_MOST_SHRINKAGE = 1e-6
_SHRINKING = 1 + fmpq(1, 10**9)
_SAME_HEIGHT = 1e-10
_HALF = fmpq(1, 2)
_ZERO_ROW = ExactRow(ZERO, SparseArray(np.empty(0, int), RationalArray.of([])))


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


class Derivation(NamedTuple):
    """A valid cut of a tableau, as `Σ ψ s ≥ 1` by variable, and what it rests on."""

    psi: SparseArray
    variables: Ints  # All that move its rows: the cut needs each one's bound, even where ψ is 0.
    body: LiftedBody


def derive(tableau: ExactTableau, origin: Origin) -> Derivation:
    """The cut of this origin. Raises `NoProofError` if the origin gives no valid one."""
    return origin.derive(_TableauRules(tableau))


class _TableauRules(NamedTuple):
    tableau: ExactTableau

    def split(self, weights: Mapping[int, int], origin: Origin) -> Derivation:
        exact, form = self.tableau.exact, Vector()
        if not all(0 <= j < len(self.tableau.free) for j in weights):
            raise NoProofError("The cut's row is not one of this tableau's variables.")
        for variable, weight in weights.items():
            add_multiple(form, fmpq(weight), exact.form(variable))
        # The split is that on the vertical axis of a pair whose horizontal row is zero.
        psi, variables, body = self._of_pair(origin, {}, form)
        normals = [normal[1:] for normal in body.normals]
        on_axis = body._replace(forms=(form,), normals=normals, translates=body.translates[1:])
        return Derivation(psi, variables, on_axis)

    def body(self, body: Body, origin: Origin) -> Derivation:
        if not len(origin.rows) == len(body.f) == 2:
            raise NoProofError("The body does not lie in the plane of two rows.")
        return self._of_pair(origin, *self._forms(origin))

    def paper_body(self, eta: float, mu: float, origin: Origin) -> Derivation:
        return self._of_pair(origin, *self._forms(origin))

    def polyhedron(self, edges: Sequence[Sequence[float]], origin: Origin) -> Derivation:
        count = len(origin.rows)
        if not (edges and 0 < count <= MAX_BODY_ROWS and {*map(len, edges)} == {count + 1}):
            raise NoProofError(f"A body needs edges in the space of 1 to {MAX_BODY_ROWS} rows.")
        if len(edges) > 2**MAX_BODY_ROWS:
            raise NoProofError("The body has more edges than a maximal lattice-free one can.")
        f, variables, rays = self._rows(forms := self._forms(origin))
        meant = ([*map(decimal, simple_fractions(edge, 10_000) or edge)] for edge in edges)
        normals = [_normal(f, tuple(direction), level) for *direction, level in meant]
        if count == 2:
            gauge = Gauge.of(_body(f, normals))
            return self._of_pair(
                BodyOrigin("body", origin.rows, gauge, lifted=origin.lifted), *forms
            )
        try:
            branching_tree(f, normals)
        except NoProofError:  # Rounding may have let a lattice point in.
            normals = [tuple(entry * _SHRINKING for entry in normal) for normal in normals]
            branching_tree(f, normals)
        translates = np.zeros(rays.numerators.shape, object)
        if origin.lifted:
            integer = self.tableau.integer[variables]
            translates[:, integer] = _near_translates(normals, rays.floats()[:, integer])
        psi = _gauges(normals, rays, translates)
        return _derivation(psi, variables, LiftedBody(tuple(forms), normals, translates))

    def _forms(self, origin: Origin) -> list[Vector]:
        if not all(0 <= row < self.tableau.exact.column_count for row in origin.rows):
            raise NoProofError("A body must lie in the space of the model's own variables.")
        return [{row: ONE} for row in origin.rows]

    def _rows(self, forms: Sequence[Vector]) -> tuple[Point, Ints, RationalArray]:
        """The forms' values, the variables that move them, and their rays, (forms, variables)."""
        tableau, model = self.tableau, self.tableau.model
        if not all(model.integer[j] and a.q == 1 for form in forms for j, a in form.items()):
            raise NoProofError("The cut comes from the row of a continuous variable.")
        rows = [
            tableau.row(*form)
            if [*form.values()] == [ONE]
            else tableau.row_of(form)
            if form
            else _ZERO_ROW
            for form in forms
        ]
        variables, rays = side_by_side(*rows)
        if (free := np.flatnonzero(tableau.free[variables])).size:
            name = model.variable_name(variables[free[0]])
            raise NoProofError(f"The free nonbasic variable {name} moves the cut's rows.")
        return tuple(row.f for row in rows), variables, rays

    def _of_pair(self, origin: Origin, *forms: Vector) -> Derivation:
        tableau, model = self.tableau, self.tableau.model
        (f_i, f_l), variables, rays = self._rows(forms)
        bounds: tuple[Bounds, Bounds] = (None, None), (None, None)
        if forms[0]:
            bounds = tableau.exact.bounds(origin.rows[0]), tableau.exact.bounds(origin.rows[1])
        name = model.column_names[origin.rows[0]] if forms[0] else ""
        pair = ExactPair((f_i, f_l), rays, tableau.integer[variables], name, bounds)
        if not origin.complemented:
            psi, body = lifted_body(pair, origin)
            return _derivation(psi, variables, body._replace(forms=forms))
        places = np.flatnonzero(np.isin(variables, origin.complemented))
        for column in variables[places].tolist():
            if column >= model.column_count or any(b is None for b in tableau.exact.bounds(column)):
                name = model.variable_name(column)
                raise NoProofError(
                    f"{name} is not a column with another bound to be measured from."
                )
        psi, body = _through_complements(pair, origin, places, tableau.widths(variables[places]))
        return _derivation(psi, variables, body._replace(forms=forms))


def _derivation(psi: RationalArray, variables: Ints, body: LiftedBody) -> Derivation:
    nonzero = np.flatnonzero(psi.numerators)
    return Derivation(SparseArray(variables[nonzero], psi.part(nonzero)), variables, body)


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
            body = _body(pair.f, normals)
            translates[:, integer] = _best_translates(body, rays[:, integer], unit, leans_on)
    return _gauges(normals, pair.rays, translates), LiftedBody((), normals, translates, leans_on)


def thin_directions(
    f: Point, normals: Sequence[Point], sides: Sequence[Side]
) -> Sequence[Direction]:
    """In the plane, a basis of the lattice across whose first vector the body, cut off, is thin."""
    if len(f) != 2:
        return ()
    beyond = ((tuple(map(fmpq, direction)), fmpq(level + 1)) for direction, level in sides)
    edges = [_normal(f, g, level) for g, level in beyond if g[0] * f[0] + g[1] * f[1] < level]
    return ThinView.of(Outline.of(_body(f, [*normals, *edges]))).basis


def _gauges(normals: Sequence[Point], rays: RationalArray, translates: BigInts) -> RationalArray:
    """The gauge of each ray, of shape (axes, k), once it is translated."""
    edges, edge_unit = _over_one_denominator(normals)
    moved = rays.numerators + rays.denominator * translates if translates.any() else rays.numerators
    gauges = reduce(np.maximum, (_level(edge, moved) for edge in edges))
    return RationalArray(gauges, edge_unit * rays.denominator)


def _over_one_denominator(normals: Sequence[Point]) -> tuple[BigInts, int]:
    edges, unit = RationalArray.of(entry for normal in normals for entry in normal)
    return edges.reshape(len(normals), -1), unit


def _near_translates(normals: Sequence[Point], rays: Floats) -> BigInts:
    """For rays of shape (axes, k), the best of no translate and those that end near the origin."""
    edges = np.array([[float(entry) for entry in normal] for normal in normals])
    steps = itertools.product((0, -1, 1), repeat=len(rays))
    options = np.array([0 * rays, *(np.array(step)[:, None] - np.rint(rays) for step in steps)])
    best = (edges @ (rays + options)).max(axis=1).argmin(axis=0)
    return options[best, :, np.arange(len(best))].T.astype(np.int64).astype(object)


def _through_complements(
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
        _normal(f, (eta, ONE), eta * centre + floor + 1),
        _normal(f, (mu, -ONE), mu * centre - floor),
    ]
    if not isinstance(origin, PaperOrigin):
        return slanted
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


def _normal(f: Point, direction: Point, level: fmpq) -> Point:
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
        return boxed(Outline.of(_body(f, normals)), bounds, leans_on)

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


def _body(f: Point, normals: Sequence[Point]) -> Body:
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
    whole = (rays + unit // 2) // unit
    whole[list(leans_on)] = 0
    near = RationalArray(rays - whole * unit, unit).floats()
    found = lift_in_box(body, near.T, leans_on).translates.T
    translates: BigInts = found.astype(np.int64).astype(object) - whole
    translates[list(leans_on)] = 0  # The proof needs this, whatever was suggested.
    return translates
