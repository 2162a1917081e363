"""Why an LP offers the paper's construction nothing to work on."""

from enum import Enum

from twocut.lp.vertex import Vertex
from twocut.safeguards import Safeguards


class Situation(Enum):
    INFEASIBLE = "The LP relaxation is infeasible, so the model has no solution and no tableau."
    UNBOUNDED = "The LP relaxation is unbounded, so it has no optimal tableau to cut from."
    NO_INTEGERS = "The model has no integer variable, so there is nothing to cut off."
    INTEGRAL = "The LP optimum is integral, so it solves the MILP and no cut can remove it."
    NO_FRACTIONAL_ROW = (
        "The LP optimum is not integral, but no basic integer variable is far enough from an "
        "integer to cut on."
    )
    NO_INTEGER_ROW = (
        "No basic integer variable is at an integer value: the tableau is not degenerate in the "
        "way that the paper's construction needs."
    )

    @property
    def explanation(self) -> str:
        return self.value


def situation_at(vertex: Vertex, safeguards: Safeguards) -> Situation | None:
    """None if the tableau has at least one pair of an integer and a fractional row."""
    if not vertex.optimal:
        return Situation.INFEASIBLE if vertex.status == "infeasible" else Situation.UNBOUNDED
    if not vertex.model.integer.any():
        return Situation.NO_INTEGERS
    if not vertex.fractional_columns(safeguards).size:
        return Situation.INTEGRAL
    if not vertex.fractional_rows(safeguards).size:
        return Situation.NO_FRACTIONAL_ROW
    return None if vertex.integer_rows(safeguards).size else Situation.NO_INTEGER_ROW
