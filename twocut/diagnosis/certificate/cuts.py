"""One cut, derived by branching on the integer forms in whose space its body is lattice-free.

The forms are the cut's rows, each with the translates that lift its rays. A leaf of the tree lies
outside the body, so there the cut is a sum of the leaf's branchings and of the model's own sides.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from flint import fmpq

from twocut.cut import Cut
from twocut.diagnosis.certificate.vipr import (
    LOWER,
    UPPER,
    Certificate,
    combination,
    vector_text,
    with_columns,
)
from twocut.errors import NoProofError
from twocut.exact.bodies import thin_directions
from twocut.exact.branching import Leaf, Side, Tree, branching_tree
from twocut.exact.derivation import Derivation
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple, dot, rational
from twocut.exact.repair import Row, tight_row_weights
from twocut.exact.tableau import ExactTableau


class _Premise(NamedTuple):
    """A side of the tree's path, as a constraint of the certificate, and how that is signed."""

    number: int
    sign: int
    level: int


class CutProof:
    """Writes the derivation of a cut, or of another rounding of it, into a certificate."""

    def __init__(
        self, certificate: Certificate, tableau: ExactTableau, cut: Cut, derivation: Derivation
    ) -> None:
        self._certificate, self._tableau, self._derivation = certificate, tableau, derivation
        self._scale = rational(cut.scale)
        body, basis = derivation.body, tableau.basis
        corner = {j: basis.resting(j) for j in derivation.variables.tolist()}
        signs = tableau.direction[derivation.variables]
        for place in body.turned.tolist():
            lower, upper = tableau.exact.bounds(variable := int(derivation.variables[place]))
            corner[variable] = (upper if signs[place] > 0 else lower) or ZERO
            signs[place] *= -1

        self._forms: list[Vector] = []  # In the columns.
        self._rays: list[Vector] = []  # The same, in the nonbasic variables.
        for row, translates in zip(body.forms, body.translates, strict=True):
            form, rays = dict(row), basis.in_nonbasics(row)
            for place in np.flatnonzero(translates).tolist():
                variable = int(derivation.variables[place])
                step = fmpq(translates[place] * int(signs[place]))
                add_multiple(form, step, tableau.exact.form(variable))
                add_multiple(rays, step, {variable: ONE})
            self._forms.append(form)
            self._rays.append(rays)
        f = tuple(
            dot(rays, {j: corner[j] if j in corner else basis.resting(j) for j in rays})
            for rays in self._rays
        )

        # The bounds that the body leans on, each as its column, its sign and its side.
        self._leaning: list[tuple[int, int, Side]] = []
        for axis in body.leans_on:
            [column] = body.forms[axis]
            for sign, bound in zip((LOWER, UPPER), tableau.exact.bounds(column), strict=True):
                if bound is not None:
                    direction = (-sign * (axis == 0), -sign * (axis == 1))
                    side = Side(direction, int((-sign * bound).floor()))
                    self._leaning.append((column, sign, side))
        sides = [side for *_, side in self._leaning]
        directions = thin_directions(f, body.normals, sides)
        self._tree = branching_tree(f, body.normals, sides, directions)

    def write(self, name: str, row: Row, factor: fmpq = ONE) -> int:
        """Derives `row`, which is about `factor` times the cut, and gives its number."""
        tableau, (terms, _) = self._tableau, row
        count, scale = tableau.exact.column_count, self._scale * factor
        psi = self._derivation.psi.as_vector()
        of_rows = {j: scale * psi[j] * int(tableau.direction[j]) for j in psi if j >= count}
        weights = with_columns(terms, of_rows, tableau.exact.form)
        for implied in (False, True):
            with suppress(NoProofError):
                return self._attempt(name, row, weights, scale, implied)
        # The row may differ from the cut by multiples of equations, or be weaker on some slacks.
        difference = {j: weight for j, weight in weights.items() if j < count}
        on_columns = {j: psi[j] * int(tableau.direction[j]) for j in psi if j < count}
        add_multiple(difference, -scale, on_columns)
        add_multiple(of_rows, ONE, tight_row_weights(tableau, difference))
        weights = with_columns(terms, of_rows, tableau.exact.form)
        return self._attempt(name, row, weights, scale, implied=True)

    def _attempt(self, name: str, row: Row, weights: Vector, scale: fmpq, implied: bool) -> int:
        certificate, terms, rhs = self._certificate, vector_text(row[0]), row[1]
        scale *= self._derivation.body.stretch

        def leaf(leaf: Leaf, path: Sequence[_Premise], name: str) -> int:
            multipliers, least, factor = Vector(), ZERO, ONE
            if leaf.normal is not None:
                left, factor = dict(weights), scale
                for entry, rays in zip(leaf.normal, self._rays, strict=True):
                    add_multiple(left, -scale * entry, rays)
                multipliers, least = certificate.sum_of_sides(left, implied=implied)
            for place, weight in leaf.weights.items():
                number, sign, level = path[place]
                add_multiple(multipliers, sign * factor, {number: weight})
                least -= factor * weight * level
            if leaf.normal is not None and least < rhs:
                raise NoProofError("The cut is stronger than its derivation.")
            stated = (least, "0") if leaf.normal is None else (rhs, terms)
            return certificate.derive(name, LOWER, *stated, combination(multipliers))

        def subtree(tree: Tree, path: Sequence[_Premise], name: str) -> int:
            if isinstance(tree, Leaf):
                return leaf(tree, path, name)
            form: Vector = {}
            for entry, own in zip(tree.side.direction, self._forms, strict=True):
                add_multiple(form, fmpq(entry), own)
            level, split, parts = tree.side.level, vector_text(form), []
            for sign, side, child in (UPPER, level, tree.below), (LOWER, level + 1, tree.above):
                assumed = certificate.derive("branch", sign, fmpq(side), split, "asm")
                parts += [subtree(child, [*path, _Premise(assumed, sign, -sign * side)], "part")]
                parts += [assumed]
            return certificate.derive(name, LOWER, rhs, terms, f"uns {' '.join(map(str, parts))}")

        with certificate.all_or_nothing():
            return subtree(self._tree, [self._integer_bound(*one) for one in self._leaning], name)

    def _integer_bound(self, column: int, sign: int, side: Side) -> _Premise:
        number, bound = self._certificate.sides[column, sign]
        if bound.q != 1:
            reason, terms = combination({number: ONE}, "rnd"), vector_text({column: ONE})
            rounded = fmpq(-sign * side.level)
            number = self._certificate.derive("rounded", sign, rounded, terms, reason)
        return _Premise(number, sign, side.level)
