"""Why an LP has no pair of rows for the paper's construction."""

import math
from dataclasses import dataclass
from enum import Enum

import numpy as np

from twocut.lp.basis import BASIC, UPPER
from twocut.lp.vertex import Vertex
from twocut.safeguards import Safeguards

NEARLY_INTEGRAL_REMEDY = (
    "Floating point cannot cut so near an integer: make that number smaller, or use exact rounds."
)


class NoPairKind(Enum):
    """The causes, in the order in which they are tested. Each value is its general sentence,
    in which `{}` stands for the model or the subproblem."""

    INFEASIBLE = "The LP relaxation is infeasible, so {} has no solution and no tableau."
    UNBOUNDED = "The LP relaxation is unbounded, so it has no optimal tableau to cut from."
    NO_INTEGERS = "The model has no integer variable, so there is nothing to cut off."
    INTEGRAL = "The LP optimum is integral, so it solves {} and no cut can remove it."
    NEARLY_INTEGRAL = "The LP optimum is only nearly integral, which is not enough for a solution."
    FRACTIONAL_BOUND = "A variable at its bound is not basic, so it has no tableau row to cut on."
    NO_FRACTIONAL_ROW = (
        "The LP optimum is not integral, but no basic integer variable is far enough from an "
        "integer to cut on."
    )
    NO_INTEGER_ROW = (
        "No basic integer variable is at an integer value, and a triangle needs the row of one."
    )


@dataclass(frozen=True)
class NoPairReason:
    """The cause, and its explanation for the user, which may name a variable."""

    kind: NoPairKind
    explanation: str


def no_pair_reason(vertex: Vertex, safeguards: Safeguards) -> NoPairReason | None:
    """Why the tableau has no pair of an integer and a fractional row, or None if it has one."""
    fractional = vertex.fractional_columns(safeguards).tolist()
    if not vertex.optimal:
        kind = NoPairKind.INFEASIBLE if vertex.status == "infeasible" else NoPairKind.UNBOUNDED
    elif not vertex.model.integer.any():
        kind = NoPairKind.NO_INTEGERS
    elif fault := vertex.rounding_fault(safeguards):
        kind = NoPairKind.NEARLY_INTEGRAL
        return NoPairReason(kind, f"{kind.value} {fault.sentence} {NEARLY_INTEGRAL_REMEDY}")
    elif vertex.is_solution(safeguards):
        kind = NoPairKind.INTEGRAL
    elif not vertex.fractional_rows(safeguards).size:
        if at_bounds := [column for column in fractional if vertex.basis.status[column] != BASIC]:
            return _fractional_bound(vertex, at_bounds)
        kind = NoPairKind.NO_FRACTIONAL_ROW
    elif not vertex.integer_rows(safeguards).size:
        kind = NoPairKind.NO_INTEGER_ROW
    else:
        return None
    return NoPairReason(kind, kind.value.format(vertex.model.noun))


def _fractional_bound(vertex: Vertex, columns: list[int]) -> NoPairReason:
    """The reason that names the first of these nonbasic columns, and counts the others."""
    model, column, kind = vertex.model, columns[0], NoPairKind.FRACTIONAL_BOUND
    name, bound = model.column_names[column], float(vertex.point[column])
    if np.ceil(model.lower[column]) > model.upper[column]:
        remedy = f"No integer lies between its bounds, so {model.noun} has no solution."
    elif vertex.basis.status[column] == UPPER:
        remedy = f"Round the bound down to {math.floor(bound)}, which removes no solution."
    else:
        remedy = f"Round the bound up to {math.ceil(bound)}, which removes no solution."
    side = "upper" if vertex.basis.status[column] == UPPER else "lower"
    others = f" The same holds for {len(columns) - 1:,} more." if len(columns) > 1 else ""
    return NoPairReason(
        kind,
        f"The integer variable {name} is at its {side} bound {bound:.15g}, which is fractional."
        f"{others} {kind.value} {remedy}",
    )
