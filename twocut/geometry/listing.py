"""Every cut of a scene in one list."""

from dataclasses import dataclass, replace

import numpy as np

from twocut.errors import InputError
from twocut.geometry.best import best_cut
from twocut.geometry.body_cut import body_cut
from twocut.geometry.polygon import body_from_vertices
from twocut.geometry.scene import Scene
from twocut.geometry.scene_cuts import SceneCut, gmi_cuts, paper_cuts
from twocut.outcomes import Reason

_LARGEST_FLOAT = 1e9


@dataclass(frozen=True, eq=False)
class SceneCuts:
    cuts: tuple[SceneCut, ...]
    reasons: dict[str, Reason]  # For each of `left`, `right` and `best` that gives no cut.


def scene_cuts(scene: Scene, *, exact: bool = False, best: bool = False) -> SceneCuts:
    """The paper's cuts, the GMI cuts, the cut of the scene's own body, and the best on request."""
    given = scene.as_exact() if exact else scene
    scene = given if exact else _safe_for_floats(given)
    paper = paper_cuts(scene)
    cuts = [*paper.cuts, *gmi_cuts(scene)]
    reasons: dict[str, Reason] = {str(side): reason for side, reason in paper.reasons.items()}
    if given.vertices is not None:
        # In the numbers as given: rounding them could move a lattice point inside.
        cuts.append(body_cut(given, body_from_vertices(given.f, given.vertices)))
    if best:
        found = best_cut(scene)
        if isinstance(found, Reason):
            reasons["best"] = found
        else:
            cuts.append(found)
    return SceneCuts(tuple(cuts if exact else map(_in_floats, cuts)), reasons)


def _safe_for_floats(scene: Scene) -> Scene:
    """A large number has too few digits left for its fractional part, so it stays a fraction."""
    largest = np.abs(np.append(scene.f, scene.rays[scene.integer])).max()
    return scene if largest > _LARGEST_FLOAT else scene.as_float()


def _in_floats(cut: SceneCut) -> SceneCut:
    try:
        unlifted, coefficients = cut.unlifted.astype(float), cut.coefficients.astype(float)
    except OverflowError:
        raise InputError(
            "A coefficient is too large for floating point; ask for fractions."
        ) from None
    return replace(cut, unlifted=unlifted, coefficients=coefficients)
