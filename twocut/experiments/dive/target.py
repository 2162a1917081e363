"""The solution x* that a dive heads for: found or given, then checked and polished.

To polish a point is to round its integer variables and to optimise the others again.

A given point is refused if errors of 0.001 in each value (0.1% above 1) cannot explain its faults.
The polished one must be feasible within 1e-11 in the same sense, since a valid cut may remove a
point that is only nearly feasible. It is "not proved optimal" unless HiGHS closed the gap to it.
"""

from __future__ import annotations

import time
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from twocut.arrays import Floats, distance_to_integer
from twocut.errors import InputError
from twocut.lp.model import Model
from twocut.lp.near_integers import rounding_fault
from twocut.lp.points import FILE_TOLERANCE, solve_with_integers_fixed, worst_breach
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.mip import solve_mip
from twocut.progress import Progress

TargetSource: TypeAlias = Literal["optimal", "best-found", "given", "value"]

SOLVE_TIME_LIMIT = 60.0
# How wrong each value of x* may be once it is polished: no more than rounding error.
_POLISHED = 1e-11

_LABELS: dict[TargetSource, str] = {
    "optimal": "proved optimal by HiGHS",
    "best-found": "the best that HiGHS found, not proved optimal",
    "given": "given, not proved optimal",
    "value": "a given value with no solution, so no cut is checked",
}


class NoOptimumError(InputError):
    """The model is infeasible or unbounded. No solution file or further time would help."""


@dataclass(frozen=True, eq=False)
class Target:
    """x*, its objective value, and where it came from."""

    value: float
    point: Floats | None  # (columns,). Without it, a dive can neither branch nor check cuts.
    source: TargetSource

    @property
    def label(self) -> str:
        return _LABELS[self.source]


def find_target(
    model: Model, time_limit: float = SOLVE_TIME_LIMIT, progress: Progress | None = None
) -> Target:
    """The best solution that HiGHS finds within `time_limit` seconds.

    If HiGHS's optimum is only nearly integral, the search goes on in parts that leave it out.
    """
    if not time_limit > 0:
        raise InputError(f"The time limit for finding x* must be above 0, not {time_limit:g}.")
    solve_root(Relaxation(model, progress=progress))
    sign, deadline = 1 if model.sense == "min" else -1, time.monotonic() + time_limit
    best: Target | None = None
    refusal: InputError | None = None
    parts, proved, seconds = [model], True, time_limit
    while parts and seconds > 0:
        found = solve_mip(part := parts.pop(), seconds, progress)
        seconds = deadline - time.monotonic()
        proved &= found.status != "time-limit"
        if found.point is None or (best and not _is_better(found.bound, best.value, sign)):
            continue
        try:
            point = _polished(model, found.point, "HiGHS's solution", progress)
            if best is None or sign * model.objective_value(point) < sign * best.value:
                best = Target(model.objective_value(point), point, "best-found")
        except NoOptimumError:
            raise
        except InputError as error:
            refusal = error
        if found.status == "optimal" and (not best or _is_better(found.bound, best.value, sign)):
            sides = _without_near_integer(part, found.point)
            parts, proved = parts + sides, proved and bool(sides)
    if best is not None:
        return replace(best, source="optimal") if proved and not parts else best
    if proved and not parts:
        raise NoOptimumError("The model has no integer solution, so a dive has no target.")
    raise refusal or InputError(
        f"HiGHS found no solution in {time_limit:g} s, so a dive has no target. "
        "Give a solution file or more time."
    )


def _is_better(bound: float, value: float, sign: int) -> bool:
    return sign * (value - bound) > 1e-6 * max(1, abs(value))


def _without_near_integer(model: Model, point: Floats) -> list[Model]:
    """The model in parts, if `point` owes its value to HiGHS's tolerance on one integer variable.

    In one part that variable is fixed at its nearest integer, where no tolerance applies to it.
    """
    fault = rounding_fault(model, point, model.objective_value(point))
    for column in fault.columns.tolist() if fault else ():
        lower, upper, near = model.lower[column], model.upper[column], round(point[column])
        if lower < upper:
            ranges = (near, near), (lower, near - 1), (near + 1, upper)
            kept = [(max(a, lower), min(b, upper)) for a, b in ranges]
            return [model.with_bounds(column, a, b) for a, b in kept if a <= b]
    return []


def given_target(model: Model, point: Floats, progress: Progress | None = None) -> Target:
    """The target at `point` (columns,), polished.

    Raises `InputError`, naming a variable or a row, unless the point is close to a solution.
    """
    point = np.asarray(point, dtype=float)
    if point.shape != (model.column_count,) or not np.isfinite(point).all():
        raise InputError(f"A solution needs {model.column_count} finite values, one a column.")
    off = distance_to_integer(point) * model.integer
    if off.max() > FILE_TOLERANCE:
        name, value = model.column_names[off.argmax()], point[off.argmax()]
        raise InputError(f"The solution gives the integer variable {name!r} the value {value:g}.")
    if breach := worst_breach(model, point, FILE_TOLERANCE):
        raise InputError(f"The solution is not feasible: it breaks {breach}.")
    polished = _polished(model, point, "The solution", progress)
    return Target(model.objective_value(polished), polished, "given")


def solve_root(relaxation: Relaxation) -> float:
    """The LP bound from which the gap is measured."""
    vertex = relaxation.solve()
    if not vertex.optimal:
        raise NoOptimumError(f"The LP relaxation is {vertex.status}, so a dive cannot start.")
    return vertex.value


def _polished(model: Model, point: Floats, what: str, progress: Progress | None) -> Floats:
    """The polished point. `what` stands for it in the refusal if it is then not feasible."""
    rounded = np.where(model.integer, np.rint(point), point) + 0.0
    best = rounded
    if not model.integer.all():
        vertex = solve_with_integers_fixed(model, point, progress)
        if vertex.status == "unbounded":
            raise NoOptimumError("The model is unbounded, so a dive has no target.")
        if vertex.optimal:
            best = np.where(model.integer, rounded, np.clip(vertex.point, model.lower, model.upper))
    if breach := worst_breach(model, best, _POLISHED):
        raise InputError(
            f"{what} is not feasible once its integer variables are rounded: it breaks {breach}. "
            "A valid cut could remove such a point."
        )
    return best
