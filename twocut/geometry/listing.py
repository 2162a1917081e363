"""Every cut of a scene in one list."""

from dataclasses import dataclass

from twocut.geometry.best import best_cut
from twocut.geometry.body_cut import body_cut
from twocut.geometry.polygon import body_from_vertices
from twocut.geometry.scene import Scene
from twocut.geometry.scene_cuts import SceneCut, gmi_cuts, paper_cuts
from twocut.outcomes import Reason


@dataclass(frozen=True, eq=False)
class SceneCuts:
    cuts: tuple[SceneCut, ...]
    reasons: dict[str, Reason]  # For each of `left`, `right` and `best` that gives no cut.


def scene_cuts(scene: Scene, *, exact: bool = False, best: bool = False) -> SceneCuts:
    """The paper's cuts, the GMI cuts, the cut of the scene's own body, and the best on request."""
    given, scene = scene, scene.as_exact() if exact else scene.as_float()
    paper = paper_cuts(scene)
    cuts = [*paper.cuts, *gmi_cuts(scene)]
    reasons: dict[str, Reason] = {str(side): reason for side, reason in paper.reasons.items()}
    if given.vertices is not None:
        cuts.append(_own_body_cut(given, exact))
    if best:
        found = best_cut(scene)
        if isinstance(found, Reason):
            reasons["best"] = found
        else:
            cuts.append(found)
    return SceneCuts(tuple(cuts), reasons)


def _own_body_cut(scene: Scene, exact: bool) -> SceneCut:
    """Worked out in the numbers as given: rounding them could move a lattice point inside."""
    scene = scene.as_exact() if exact else scene
    assert scene.vertices is not None
    cut = body_cut(scene, body_from_vertices(scene.f, scene.vertices))
    if exact:
        return cut
    return SceneCut(
        cut.kind, cut.body.as_float(), cut.unlifted.astype(float), cut.coefficients.astype(float)
    )
