"""A cut derived again in rationals from its origin.

Every cut is `Σ ψ(r + k) s ≥ 1`, where `ψ` is the gauge of a body that has no feasible lattice point
inside and `k` is a lattice vector, zero unless `s` is an integer, and zero on each axis whose
bounds the body leans on. Any such body and any such `k` give a valid cut. So the origin and the
floats only suggest them, and the conditions are checked with no tolerance.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from flint import fmpq

from twocut.arrays import Ints
from twocut.errors import NoProofError
from twocut.exact.bodies import (
    ExactPair,
    LiftedBody,
    as_body,
    edge_normal,
    gauges_of,
    lifted_body,
    near_translates,
    through_complements,
)
from twocut.exact.branching import Point, branching_tree
from twocut.exact.model import Bounds
from twocut.exact.rationals import (
    ONE,
    ZERO,
    RationalArray,
    SparseArray,
    Vector,
    add_multiple,
    decimal,
)
from twocut.exact.tableau import ExactRow, ExactTableau, side_by_side
from twocut.geometry.body import Body
from twocut.limits import MAX_BODY_ROWS
from twocut.notation import simple_fractions
from twocut.origin import Origin
from twocut.separation.origins import BodyOrigin, Gauge

_SHRINKING = 1 + fmpq(1, 10**9)
_ZERO_ROW = ExactRow(ZERO, SparseArray(np.empty(0, int), RationalArray.of([])))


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
        normals = [edge_normal(f, tuple(direction), level) for *direction, level in meant]
        if count == 2:
            gauge = Gauge.of(as_body(f, normals))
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
            translates[:, integer] = near_translates(normals, rays.floats()[:, integer])
        psi = gauges_of(normals, rays, translates)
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
        psi, body = through_complements(pair, origin, places, tableau.widths(variables[places]))
        return _derivation(psi, variables, body._replace(forms=forms))


def _derivation(psi: RationalArray, variables: Ints, body: LiftedBody) -> Derivation:
    nonzero = np.flatnonzero(psi.numerators)
    return Derivation(SparseArray(variables[nonzero], psi.part(nonzero)), variables, body)
