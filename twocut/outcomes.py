"""The reasons why a pair gives no cut, or a cut is not kept."""

from enum import StrEnum
from typing import Literal, TypeAlias


class Reason(StrEnum):
    """Why there is no cut, in the order in which that is tested. The values appear in JSON."""

    NOT_DEGENERATE = "not-integer-and-fractional"
    INTEGRAL_F = "f-is-integral"
    NEAR_INTEGER = "too-near-an-integer"
    INACCURATE_ROW = "inaccurate-row"
    FREE_VARIABLE = "free-variable"
    NO_RAY = "no-ray-on-side"
    SINGLE_POINT = "p2-equals-p3"
    TOO_STEEP = "too-steep"
    F_NOT_INSIDE = "f-not-inside"
    REPEATS_GMI = "repeats-gmi"
    DYNAMISM = "dynamism"
    SUPPORT = "support"
    VIOLATION = "least-violation"
    DUPLICATE = "duplicate"

    @property
    def explanation(self) -> str:
        return _EXPLANATIONS[self]


Outcome: TypeAlias = Reason | Literal["untested", "kept"]
# What can become of a pair or a cut. The later its outcome, the further it got.
OUTCOMES: tuple[Outcome, ...] = (*Reason, "untested", "kept")
# The position in OUTCOMES of each rejection; a cut with none is kept.
OUTCOME_CODES = {None: len(OUTCOMES) - 1} | {reason: code for code, reason in enumerate(Reason)}

_EXPLANATIONS = {
    Reason.NOT_DEGENERATE: "A triangle needs one row at an integer value and one at a fraction.",
    Reason.INTEGRAL_F: "Both rows are at integer values, so there is nothing to cut off.",
    Reason.NEAR_INTEGER: "The fractional row is too near an integer to cut on safely.",
    Reason.INACCURATE_ROW: (
        "The basis is so near singular, or the values so large, that rounding error may have "
        "spoilt this row. Rescaling the model may help."
    ),
    Reason.FREE_VARIABLE: (
        "A free nonbasic variable moves these rows. It gives two opposite rays, and no cut."
    ),
    Reason.NO_RAY: "No ray points to this side, so a triangle would have no base here.",
    Reason.SINGLE_POINT: "The rays on this side all point one way, so the base has no length.",
    Reason.TOO_STEEP: "An edge of the body is so steep that rounding error would decide the cut.",
    Reason.F_NOT_INSIDE: (
        "The integer row is slightly off its integer, which leaves f on or outside a steep edge."
    ),
    Reason.REPEATS_GMI: "The cut is only the fractional row's usual one-row (GMI) cut again.",
    Reason.DYNAMISM: "The largest coefficient is too many times the smallest.",
    Reason.SUPPORT: "The cut has too many nonzero coefficients.",
    Reason.VIOLATION: "The LP optimum violates the cut by too little.",
    Reason.DUPLICATE: "The same cut was already made in this round.",
}
