"""The best cut of a pair: the valid cut with the least weighted sum of unlifted coefficients.

A ray of weight 0 takes its coefficient from the body. If the rays reach no integer point, one split
holds them all and the cut reads `0 ≥ 1`. In floats, the cut counts as optimal within
`1e-6 × (value + Σ wⱼ‖rʲ‖₁)` of its lower bound. A coordinate of `f` within `integrality` of an
integer counts as that integer, and a search that ends with an edge so near to `f` is repeated with
a penalty on such edges.
"""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from twocut.arrays import Number, Numbers, nearest_integer
from twocut.geometry.best.body import best_body
from twocut.geometry.best.weights import ray_weights
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.growth import certified_body
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.paper.cuts import SceneCut, fractional_axes
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason
from twocut.safeguards import PAPER, Safeguards

# In pivots. The hardest pairs seen in real tableaux take about 1,400.
DEFAULT_WORK = 5_000
# In floats, a cut is optimal within this share of its value plus the weighted rays' length.
RESOLUTION = 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class BestCut(SceneCut):
    """The best cut of a scene, with its value and how near to optimal that is known to be."""

    value: Number  # Σ wⱼ ψⱼ, unlifted.
    lower_bound: Number  # No valid cut has a smaller value.
    optimal: bool  # False if the search stopped short. The cut is valid all the same.


def best_cut(
    scene: Scene,
    weights: ArrayLike | None = None,
    safeguards: Safeguards = PAPER,
    work: int = DEFAULT_WORK,
) -> BestCut | Reason:
    """The cut with the least `Σ wⱼ ψⱼ`, from a maximal body and lifted on the integer rays.

    The weights, one for each ray, default to 1. Bounds on the variables play no part.
    """
    factors = ray_weights(scene, weights)
    fractional = np.isin((0, 1), fractional_axes(scene, safeguards))
    if not fractional.any():
        return Reason.INTEGRAL_F
    # The residual of an integer row is taken for noise: no edge may slip between it and f.
    clean = scene.f if scene.exact else np.where(fractional, scene.f, nearest_integer(scene.f))
    weighted = scene.rays * factors[:, None]
    found = best_body(clean, weighted, work)
    outline = found.outline
    if not scene.exact and outline.steepness * safeguards.integrality > 1:
        # Nor may a cut rest on f being that near to any other edge.
        outline = best_body(clean, weighted, work, guard=10 * safeguards.integrality).outline
    body = body_around(scene.f, outline)
    if body is None:
        return Reason.F_NOT_INSIDE
    cut = body_cut(scene, body, "best")
    zero: Any = Fraction(0) if scene.exact else 0.0
    value = sum((factors * cut.unlifted).tolist(), zero)
    lower_bound = min(max(found.lower_bound, zero), value)
    resolution = zero if scene.exact else RESOLUTION * (value + float(abs(weighted).sum()))
    return BestCut(
        cut.kind,
        body,
        cut.unlifted,
        cut.coefficients,
        value=value,
        lower_bound=lower_bound,
        optimal=bool(value - lower_bound <= resolution),
    )


def recentred(f: Numbers, outline: Outline) -> Outline | None:
    """The outline's set around a nearby `f`, unless that halves its gap to an edge."""
    centre = projective.triple(*f.tolist())
    shift = projective.minus(centre, outline.f)
    gaps = [1 - projective.dot(normal, shift) for normal in outline.normals]
    if 2 * min(gaps) < 1:
        return None
    normals = (projective.times(a, 1 / gap) for a, gap in zip(outline.normals, gaps, strict=True))
    return Outline(centre, tuple(normals))


def body_around(f: Numbers, outline: Outline) -> Body | None:
    """A lattice-free outline, `recentred`, as a body that is lattice-free with no tolerance."""
    if (moved := recentred(f, outline)) is None:
        return None
    reach = 2**32
    # A sliver too long for floats loses its far ends.
    while (body := certified_body(f, moved)) is None and reach:
        moved, reach = moved.clipped(reach), reach // 16
    return body
