"""The simplex method in rationals, for mending a basis that floats found or that cuts outdated.

Each pivot factorises afresh, so it is slow. Bland's rule makes sure that it ends.
"""

from __future__ import annotations

from collections.abc import Callable, Set
from contextlib import suppress

import numpy as np
from flint import fmpq

from twocut.errors import SolverError
from twocut.exact.basis import ExactBasis, cost_form, scaled
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, ZERO, Vector, dot
from twocut.lp import basis as statuses
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.slacks import column_order
from twocut.lp.vertex import LpStatus
from twocut.progress import Progress


def solve_exactly(
    exact: ExactModel,
    start: Basis | None,
    progress: Progress,
    gain: Vector | None = None,
    *,
    bland: bool = True,
) -> tuple[LpStatus, ExactBasis]:
    """The LP's status and last basis. A `start` that is optimal in fractions is kept as it is.

    A `gain` is maximised in place of the model's objective. Without `bland`, dual pivots follow
    the books' rule: the variable that is furthest beyond a bound leaves.
    """
    current, gain = (
        _starting_basis(exact, start, progress),
        gain_form(exact) if gain is None else gain,
    )
    for variable in range(len(current.status)):
        lower, upper = exact.bounds(variable)
        if lower is not None and upper is not None and lower > upper:
            return "infeasible", current
    # With no objective every basis is dual feasible, so the dual method finds a feasible one.
    feasible, current = _dual_simplex(
        current, gain if _improving(current, gain, set()) is None else {}, bland
    )
    if not feasible:
        return "infeasible", current
    bounded, current = _primal_simplex(current, gain, set())
    return "optimal" if bounded else "unbounded", current


def reoptimise(
    exact: ExactModel, start: Basis | None, progress: Progress, *, bland: bool = False
) -> tuple[LpStatus, ExactBasis]:
    """As `solve_exactly` after new rows or bounds, but it goes on to the basis to cut from next.

    A book stops at an optimum that is a solution, and so does this unless it is `bland`.
    """
    status, current = solve_exactly(exact, start, progress, bland=bland)
    if status != "optimal":
        return status, current
    integer = exact.model.integer
    if not bland and all(value.q == 1 for j, value in current.point.items() if integer[j]):
        return status, current
    columns = range(exact.column_count) if bland else column_order(exact.model)
    return status, _lexicographic(
        _with_free_variables_basic(current), [j for j in columns if integer[j]]
    )


def violations(current: ExactBasis) -> dict[int, tuple[fmpq, int]]:
    """For each basic variable that is beyond a bound: by how much, and which bound that is."""
    found = {}
    for variable in current.basis.basic.tolist():
        value, (lower, upper) = current.value(variable), current.exact.bounds(variable)
        if lower is not None and value < lower:
            found[variable] = lower - value, LOWER
        elif upper is not None and value > upper:
            found[variable] = value - upper, UPPER
    return found


def dual_ratios(current: ExactBasis, gain: Vector, leaving: int, side: int) -> Vector:
    """The dual ratio test: the cost of each variable that can move `leaving` back to its bound."""
    costs, wanted = current.rays(gain), 1 if side == LOWER else -1
    return {
        variable: abs(costs.get(variable, ZERO) / rate)
        for variable, rate in current.rays(current.form(leaving)).items()
        if rate * wanted > 0 or current.is_free(variable)
    }


def endless_edge(current: ExactBasis, gain: Vector) -> Vector:
    """The columns' change along the edge on which `solve_exactly` found the LP unbounded."""
    entering = _improving(current, gain, set())
    assert entering is not None
    return scaled(current.edge(entering[0]), entering[1])


def gain_form(exact: ExactModel) -> Vector:
    """The objective, negated if need be so that it is maximised."""
    return scaled(cost_form(exact), 1 if exact.model.sense == "max" else -1)


def _with_free_variables_basic(current: ExactBasis) -> ExactBasis:
    """An optimal basis with every free variable basic that can be: no cut may depend on one."""
    for variable in np.flatnonzero(current.basis.status == statuses.ZERO).tolist():
        current = _pivoted(current, variable, 1) or _pivoted(current, variable, -1) or current
    return current


def _lexicographic(current: ExactBasis, columns: list[int]) -> ExactBasis:
    """Among the optimal bases, one that makes each of the columns in turn as large as it can be.

    Gomory's proof that his method ends needs it. A column that has no largest value is made least.
    """
    held = set(current.rays(gain_form(current.exact)))
    for column in columns:
        if len(held) == current.exact.column_count:
            break
        for form in ({column: ONE}, {column: -ONE}):
            bounded, moved = _primal_simplex(current, form, held)
            if bounded:
                current = moved
                held |= set(current.rays(form))
                break
    return current


def _starting_basis(exact: ExactModel, start: Basis | None, progress: Progress) -> ExactBasis:
    """`start` with the rows added since made basic, or else the basis of all slacks."""
    model = exact.model
    size = model.column_count + model.row_count
    if start is not None:
        with suppress(SolverError):
            given = ExactBasis(exact, start.extended(size), progress)
            given.point  # noqa: B018
            return given
    at_upper = np.where(np.isfinite(model.upper), UPPER, statuses.ZERO)
    columns = Basis(np.where(np.isfinite(model.lower), LOWER, at_upper).astype(np.int8))
    return ExactBasis(exact, columns.extended(size), progress)


def _improving(current: ExactBasis, gain: Vector, held: Set[int]) -> tuple[int, int] | None:
    """The first nonbasic variable whose `s` can raise the form, and the sign of that move."""
    for variable, rate in current.rays(gain).items():
        if variable not in held and (rate > 0 or current.is_free(variable)):
            return variable, 1 if rate > 0 else -1
    return None


def _primal_simplex(current: ExactBasis, gain: Vector, held: Set[int]) -> tuple[bool, ExactBasis]:
    """Maximises from a feasible basis, never moving the `held`. False if there is no maximum."""
    while (entering := _improving(current, gain, held)) is not None:
        if (moved := _pivoted(current, *entering)) is None:
            return False, current
        current = moved
    return True, current


def _pivoted(current: ExactBasis, entering: int, sign: int) -> ExactBasis | None:
    """The basis at the far end of a nonbasic variable's edge, or None if the edge has no end."""
    edge = scaled(current.edge(entering), sign)
    stops: list[tuple[fmpq, int, int]] = []
    for variable in [entering, *current.basis.basic.tolist()]:
        rate = dot(current.form(variable), edge)
        if rate and (bound := current.exact.bounds(variable)[rate > 0]) is not None:
            stops.append(
                ((bound - current.value(variable)) / rate, variable, UPPER if rate > 0 else LOWER)
            )
    if not stops:
        return None
    _, leaving, side = min(stops)
    return current.changed({entering: BASIC} | {leaving: side})


def _dual_simplex(current: ExactBasis, gain: Vector, bland: bool) -> tuple[bool, ExactBasis]:
    """Reaches a feasible basis from a dual feasible one. False if there is none.

    Ties go to the first variable. The books' rule can cycle, and then gives way to Bland's.
    """
    place: Callable[[int], int] = int
    if not bland:
        places = {column: k for k, column in enumerate(column_order(current.exact.model))}
        place = lambda variable: places.get(variable, variable)  # noqa: E731
    seen = set()
    while violated := violations(current):
        bland = bland or tuple(current.status) in seen
        seen.add(tuple(current.status))
        leaving = min(violated, key=lambda j: (ZERO if bland else -violated[j][0], place(j)))
        side = violated[leaving][1]
        if not (ratios := dual_ratios(current, gain, leaving, side)):
            return False, current
        current = current.changed(
            {min(ratios, key=lambda j: (ratios[j], place(j))): BASIC, leaving: side}
        )
    return True, current
