"""The best cut of a pair: the valid cut with the least weighted sum of unlifted coefficients."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from twocut.arrays import Number, Numbers, nearest_integer
from twocut.geometry import projective
from twocut.geometry.best_body import best_body
from twocut.geometry.body import Body
from twocut.geometry.body_cut import body_cut
from twocut.geometry.growth import certified_body
from twocut.geometry.outline import Outline
from twocut.geometry.scene import Scene
from twocut.geometry.scene_cuts import SceneCut, fractional_axes
from twocut.geometry.weights import ray_weights
from twocut.outcomes import Reason
from twocut.safeguards import PAPER, Safeguards

# Pivots. Ten times what the hardest pairs of real tableaux have needed.
DEFAULT_WORK = 10_000


@dataclass(frozen=True, eq=False, kw_only=True)
class BestCut(SceneCut):
    value: Number  # Σ wⱼ ψⱼ, unlifted.
    lower_bound: Number  # No valid cut has a smaller value.
    optimal: bool  # False if the search stopped short. The cut is valid all the same.


def best_cut(
    scene: Scene,
    weights: ArrayLike | None = None,
    safeguards: Safeguards = PAPER,
    work: int = DEFAULT_WORK,
) -> BestCut | Reason:
    """With a maximal body, lifted on integer rays. Weights default to 1; bounds play no part."""
    factors = ray_weights(scene, weights)
    fractional = np.isin((0, 1), fractional_axes(scene, safeguards))
    if not fractional.any():
        return Reason.NOT_DEGENERATE
    # The residual of an integer row is taken for noise: no edge may slip between it and f.
    clean = scene.f if scene.exact else np.where(fractional, scene.f, nearest_integer(scene.f))
    found = best_body(clean, scene.rays * factors[:, None], work)
    body = body_around(scene.f, found.outline)
    if body is None:
        return Reason.F_NOT_INSIDE
    cut = body_cut(scene, body, "best")
    value = sum((factors * cut.unlifted).tolist(), Fraction(0) if scene.exact else 0.0)
    return BestCut(
        cut.kind,
        body,
        cut.unlifted,
        cut.coefficients,
        value=value,
        lower_bound=max(value - found.gap, 0 * value),
        optimal=found.optimal,
    )


def body_around(f: Numbers, outline: Outline) -> Body | None:
    """The outline's set as a body around a nearby `f`, unless that halves its gap to an edge."""
    centre = projective.triple(*f.tolist())
    shift = projective.minus(centre, outline.f)
    gaps = [1 - projective.dot(normal, shift) for normal in outline.normals]
    if 2 * min(gaps) < 1:
        return None
    normals = (projective.times(a, 1 / gap) for a, gap in zip(outline.normals, gaps, strict=True))
    return certified_body(f, Outline(centre, tuple(normals)))
