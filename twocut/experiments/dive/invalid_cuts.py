"""Whether a cut removes x*.

A failed check records up to 20 cuts of its round. A custom cut keeps its scale, so its tolerance is
in units of its violation at the LP optimum, or of a thousandth of its median coefficient if that is
more.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.experiments.dive.records import Failure

# These are shares of a cut's `scale`, by which the LP optimum violates it.
LEAST_TOLERANCE = 1e-7
GREATEST_TOLERANCE = 1e-3
# Between the two, the tolerance is this share of Σ|aⱼ x*ⱼ|, whose rounding error it allows for.
ROUNDING = 1e-12


def invalid_cuts(cuts: Sequence[Cut], point: Floats, depth: int, round: int) -> Iterator[Failure]:
    """A failure, at this depth and round, for each cut that `point` violates beyond tolerance."""
    for cut in cuts:
        # `Cut.violation` also checks its argument, which a dive on a small model notices.
        violation = float(cut.rhs - cut.values.dot(point.take(cut.columns)))
        scale = float(cut.scale)
        if violation <= LEAST_TOLERANCE * scale:  # Written so that NaN is a violation.
            continue
        terms = float(np.abs(cut.values * point[cut.columns]).sum())
        tolerance = min(GREATEST_TOLERANCE * scale, LEAST_TOLERANCE * scale + ROUNDING * terms)
        if not violation <= tolerance:
            message = (
                f"At depth {depth}, in round {round}: The {cut.label} removes x*: "
                f"it is violated by {violation:.3g}, where {tolerance:.3g} is allowed."
            )
            yield Failure("invalid-cut", depth, message, cut, round, violation, tolerance)
