"""The simplex method in rationals, for mending a basis that floats found or that cuts outdated.

Each pivot factorises afresh and follows Bland's rule, so it is slow but always ends.
"""

from __future__ import annotations

from collections.abc import Set

import numpy as np
from flint import fmpq

from twocut.errors import SolverError
from twocut.exact.basis import ExactBasis, cost_form, scaled
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, ZERO, Vector, dot
from twocut.lp import basis as statuses
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.vertex import LpStatus
from twocut.progress import Progress


def solve_exactly(
    exact: ExactModel, start: Basis | None, progress: Progress, gain: Vector | None = None
) -> tuple[LpStatus, ExactBasis]:
    """The LP's status and last basis. A `start` that is optimal in fractions is kept as it is.

    A `gain` is maximised in place of the model's objective.
    """
    at, gain = _starting_basis(exact, start, progress), gain_form(exact) if gain is None else gain
    for variable in range(len(at.status)):
        lower, upper = exact.bounds(variable)
        if lower is not None and upper is not None and lower > upper:
            return "infeasible", at
    # With no objective every basis is dual feasible, so the dual method finds a feasible one.
    feasible, at = _dual_simplex(at, gain if _improving(at, gain, set()) is None else {})
    if not feasible:
        return "infeasible", at
    bounded, at = _primal_simplex(at, gain, set())
    return "optimal" if bounded else "unbounded", at


def endless_edge(at: ExactBasis, gain: Vector) -> Vector:
    """The columns' change along the edge on which `solve_exactly` found the LP unbounded."""
    entering = _improving(at, gain, set())
    assert entering is not None
    return scaled(at.edge(entering[0]), entering[1])


def gain_form(exact: ExactModel) -> Vector:
    """The objective, negated if need be so that it is maximised."""
    return scaled(cost_form(exact), 1 if exact.model.sense == "max" else -1)


def with_free_variables_basic(at: ExactBasis) -> ExactBasis:
    """An optimal basis with every free variable basic that can be: no cut may depend on one."""
    for variable in np.flatnonzero(at.basis.status == statuses.ZERO).tolist():
        at = _pivoted(at, variable, 1) or _pivoted(at, variable, -1) or at
    return at


def lexicographic(at: ExactBasis) -> ExactBasis:
    """Among the optimal bases, one that makes each integer column in turn as large as it can be.

    Gomory's proof that his method ends needs it. A column that has no largest value is made least.
    """
    held = set(at.rays(gain_form(at.exact)))
    for column in np.flatnonzero(at.exact.model.integer).tolist():
        if len(held) == at.exact.column_count:
            break
        for form in ({column: ONE}, {column: -ONE}):
            bounded, moved = _primal_simplex(at, form, held)
            if bounded:
                at = moved
                held |= set(at.rays(form))
                break
    return at


def _starting_basis(exact: ExactModel, start: Basis | None, progress: Progress) -> ExactBasis:
    """`start` with the rows added since made basic, or else the basis of all slacks."""
    model = exact.model
    status = np.full(model.column_count + model.row_count, BASIC, np.int8)
    if start is not None:
        status[: len(start.status)] = start.status
        given = ExactBasis(exact, Basis(status.copy()), progress)
        try:
            given.point  # noqa: B018
        except SolverError:
            status[:] = BASIC
        else:
            return given
    at_upper = np.where(np.isfinite(model.upper), UPPER, statuses.ZERO)
    status[: model.column_count] = np.where(np.isfinite(model.lower), LOWER, at_upper)
    return ExactBasis(exact, Basis(status), progress)


def _improving(at: ExactBasis, gain: Vector, held: Set[int]) -> tuple[int, int] | None:
    """The first nonbasic variable whose `s` can raise the form, and the sign of that move."""
    for variable, rate in at.rays(gain).items():
        if variable not in held and (rate > 0 or at.is_free(variable)):
            return variable, 1 if rate > 0 else -1
    return None


def _primal_simplex(at: ExactBasis, gain: Vector, held: Set[int]) -> tuple[bool, ExactBasis]:
    """Maximises from a feasible basis, never moving the `held`. False if there is no maximum."""
    while (entering := _improving(at, gain, held)) is not None:
        if (moved := _pivoted(at, *entering)) is None:
            return False, at
        at = moved
    return True, at


def _pivoted(at: ExactBasis, entering: int, sign: int) -> ExactBasis | None:
    """The basis at the far end of a nonbasic variable's edge, or None if the edge has no end."""
    edge = scaled(at.edge(entering), sign)
    stops: list[tuple[fmpq, int, int]] = []
    for variable in [entering, *at.basis.basic.tolist()]:
        rate = dot(at.form(variable), edge)
        if rate and (bound := at.exact.bounds(variable)[rate > 0]) is not None:
            stops.append(
                ((bound - at.value(variable)) / rate, variable, UPPER if rate > 0 else LOWER)
            )
    if not stops:
        return None
    _, leaving, side = min(stops)
    return at.changed({entering: BASIC} | {leaving: side})


def _dual_simplex(at: ExactBasis, gain: Vector) -> tuple[bool, ExactBasis]:
    """Reaches a feasible basis from a dual feasible one. False if there is none."""
    while (violated := _violated(at)) is not None:
        leaving, side = violated
        costs, wanted = at.rays(gain), 1 if side == LOWER else -1
        ratios = [
            (abs(costs.get(variable, ZERO) / rate), variable)
            for variable, rate in at.rays(at.form(leaving)).items()
            if rate * wanted > 0 or at.is_free(variable)
        ]
        if not ratios:
            return False, at
        at = at.changed({min(ratios)[1]: BASIC, leaving: side})
    return True, at


def _violated(at: ExactBasis) -> tuple[int, int] | None:
    """The first basic variable that is beyond a bound, and which bound that is."""
    for variable in at.basis.basic.tolist():
        value, (lower, upper) = at.value(variable), at.exact.bounds(variable)
        if lower is not None and value < lower:
            return variable, LOWER
        if upper is not None and value > upper:
            return variable, UPPER
    return None
