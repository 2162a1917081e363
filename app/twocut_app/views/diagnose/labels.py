"""The short names of outcomes in Diagnose's tables."""

from twocut.outcomes import Outcome, Reason

OUTCOME_LABELS: dict[Outcome, str] = {
    Reason.INACCURATE_ROW: "Inaccurate row",
    Reason.FREE_VARIABLE: "Free variable",
    Reason.NO_RAY: "No ray on that side",
    Reason.SINGLE_POINT: "Rays do not spread",
    Reason.TOO_STEEP: "Too steep",
    Reason.F_NOT_INSIDE: "Optimum not inside",
    Reason.REPEATS_GMI: "Repeats the GMI cut",
    Reason.DYNAMISM: "Too wide a range",
    Reason.SUPPORT: "Too many terms",
    Reason.VIOLATION: "Cuts too little",
    Reason.DUPLICATE: "Duplicate",
    "untested": "Untested",
    "kept": "Kept",
}
