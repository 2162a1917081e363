"""The last derivation: the bound of the LP with the cuts, or that this LP has no point."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np
from flint import fmpq

from twocut.diagnosis.certificate.vipr import LOWER, UPPER, Certificate, combination, with_columns
from twocut.diagnosis.no_tableau.conflict import find_conflict
from twocut.errors import InputError, LimitError, NoProofError, SolverError
from twocut.exact.basis import ExactBasis, cost_form, scaled
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, Vector, add_multiple, decimal, rational
from twocut.exact.simplex import solve_exactly
from twocut.lp.float_basis import FloatBasis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress

_SAME_BOUND = 1e-7  # As a share of the LP's value.
_MARGIN, _LARGEST_COST = 1e-11, 1e6  # The first is a share of the largest cost.
_MOST_ROWS_PIVOTED = 60  # In fractions, where each pivot is slow.


def derive_bound(certificate: Certificate, vertex: Vertex, progress: Progress) -> fmpq | None:
    """The bound, without the objective's constant, or None if the LP is shown to be infeasible.

    The certificate has a side for each row of the vertex's model.
    """
    model = vertex.model
    if vertex.status == "unbounded":
        raise InputError("The LP relaxation is unbounded, so there is no bound to certify.")
    if not vertex.optimal:
        _derive_conflict(certificate, model, progress)
        return None
    exact, sign = ExactModel(model), LOWER if model.sense == "min" else UPPER
    cost, value = scaled(cost_form(exact), sign), sign * (vertex.value - model.offset)
    best: tuple[Vector, fmpq] | None = None
    for duals in _duals(exact, vertex, cost, sign, progress):
        of_rows = {
            j: weight
            for row, weight in duals.items()
            if (j := model.column_count + row, LOWER if weight > 0 else UPPER) in certificate.sides
        }
        weights = with_columns(cost, of_rows, exact.form)
        for implied in (False, True):
            with suppress(NoProofError):
                found = certificate.sum_of_sides(weights, implied=implied)
                best = found if best is None or found[1] > best[1] else best
            if best is not None and float(best[1]) >= value - _SAME_BOUND * max(1, abs(value)):
                return _derive(certificate, sign, *best)
    if best is None:
        raise NoProofError("The LP's bound could not be proved in exact arithmetic.")
    return _derive(certificate, sign, *best)


def _derive(certificate: Certificate, sign: int, multipliers: Vector, least: fmpq) -> fmpq:
    # VIPR's checker looks for the word OBJ, and not for the objective's coefficients.
    certificate.derive("bound", sign, sign * least, "OBJ", combination(scaled(multipliers, sign)))
    return sign * least


def _duals(
    exact: ExactModel, vertex: Vertex, cost: Vector, sign: int, progress: Progress
) -> Iterator[Vector]:
    """Weights by row to try, the cheapest first. Any weights give a bound that is valid."""
    with suppress(LimitError, SolverError):
        yield ExactBasis(exact, vertex.basis, progress).multipliers(cost)
    with suppress(LimitError, SolverError):
        yield _duals_with_margin(exact, vertex, cost, progress)
    with suppress(SolverError):
        basis = FloatBasis(vertex.model, vertex.basis)
        floats = zip(basis.tight_rows, basis.multipliers(sign * vertex.model.cost), strict=True)
        yield {int(row): decimal(weight) for row, weight in floats if weight}
    if vertex.model.row_count <= _MOST_ROWS_PIVOTED:
        with suppress(LimitError, SolverError):
            yield solve_exactly(exact, vertex.basis, progress)[1].multipliers(cost)


def _duals_with_margin(
    exact: ExactModel, vertex: Vertex, cost: Vector, progress: Progress
) -> Vector:
    """Duals under which each variable with one bound has a weight of the sign that it allows.

    HiGHS lets a tiny weight have the wrong sign, which no bound then pays for. So it gets the cost
    less a margin on each such variable, scaled up until the margins are beyond its tolerance.
    """
    model, count = exact.model, exact.column_count
    largest = float(np.abs(model.cost).max(initial=0)) or 1
    signs = np.isfinite(model.variable_lower).astype(int) - np.isfinite(model.variable_upper)
    sizes = np.concatenate([np.ones(count), model.rows.extreme_sizes(empty=1)[0]])
    lowered, duals = dict(cost), {}
    for j in np.flatnonzero(signs).tolist():
        margin = decimal(float(f"{signs[j] * _MARGIN * largest / sizes[j]:.1g}"))
        add_multiple(lowered, -margin, exact.form(j))
        if j >= count:
            duals[j - count] = margin
    floats = np.zeros(count)
    floats[list(lowered)] = [float(value) * _LARGEST_COST / largest for value in lowered.values()]
    found = Relaxation(replace(model, sense="min", cost=floats), vertex.basis, progress).solve()
    if not found.optimal:
        raise SolverError(
            "The bound could not be proved: with room for rounding, the LP has no optimum."
        )
    add_multiple(duals, ONE, ExactBasis(exact, found.basis, progress).multipliers(lowered))
    return duals


def _derive_conflict(certificate: Certificate, model: Model, progress: Progress) -> None:
    conflict = find_conflict(model, progress)
    if conflict is None or not conflict.proved:
        raise NoProofError("The LP is infeasible in floats, but exact arithmetic did not show it.")
    multipliers = {}
    for variable, side, _, weight in conflict.members:
        sign = LOWER if side == "lower" else UPPER
        multipliers[certificate.sides[variable, sign].number] = sign * rational(weight)
    certificate.derive("conflict", LOWER, rational(conflict.gap), "0", combination(multipliers))
