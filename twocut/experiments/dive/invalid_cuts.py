"""Whether a cut removes x*.

A failed check records up to 20 cuts of its round. A custom cut keeps its scale, so its tolerance is
in units of its violation at the LP optimum, or of a thousandth of its median coefficient if that is
more.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from twocut.arrays import Floats
from twocut.experiments.dive.records import InvalidCut
from twocut.separation.cut import Cut

# These are shares of a cut's `scale`, by which the LP optimum violates it.
LEAST_TOLERANCE = 1e-7
GREATEST_TOLERANCE = 1e-3
# Between the two, the tolerance is this share of Σ|aⱼ x*ⱼ|, whose rounding error it allows for.
ROUNDING = 1e-12


def invalid_cuts(cuts: Sequence[Cut], point: Floats, round: int) -> Iterator[InvalidCut]:
    """The cuts that `point` violates by more than their tolerance, each marked with `round`."""
    for cut in cuts:
        # `Cut.violation` also checks its argument, which a dive on a small model notices.
        violation = float(cut.rhs - cut.values.dot(point.take(cut.columns)))
        scale = float(cut.scale)
        if violation <= LEAST_TOLERANCE * scale:  # Written so that NaN is a violation.
            continue
        terms = float(np.abs(cut.values * point[cut.columns]).sum())
        tolerance = min(GREATEST_TOLERANCE * scale, LEAST_TOLERANCE * scale + ROUNDING * terms)
        if not violation <= tolerance:
            yield InvalidCut(
                round, cut.origin, cut.rows, cut.coefficients, cut.rhs, violation, tolerance
            )
