"""The choice of one cut among those of a pair or a scene.

Every view and `twocut plot` call `choose_cut`, so that they show the same cut.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from twocut.arrays import Numbers, to_fractions
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.geometry.best.cut import best_cut
from twocut.geometry.best.splits import strongest_split
from twocut.geometry.body import Body
from twocut.geometry.choice import CutChoice
from twocut.geometry.exactness import suits_fractions
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.box import point_in_box
from twocut.geometry.lattice.polygon import body_from_vertices, point_text
from twocut.geometry.paper.cuts import SIDES, Kind, SceneCut, gmi_cuts, paper_cuts
from twocut.geometry.scene import Interval, Scene
from twocut.outcomes import Reason
from twocut.safeguards import PAPER
from twocut.separation.pairs import Pair

SPLIT_SIZE = 3  # The largest entry of a split that stands in for the paper's.
_FEW_RAYS = 30  # The best cut of so few is found sooner than a thread starts.


@dataclass(frozen=True, eq=False)
class ChosenCut:
    """The cut that a `CutChoice` comes to, or why there is none."""

    scene: Scene  # The one to draw, in the numbers in which the cut was worked out.
    outcome: SceneCut | Reason | str  # The cut, why there is none, or what is wrong with the body.
    in_model: Cut | None = None  # For a pair: the cut in the model's variables, lifted or not.
    body: Body | None = None  # The scene's own, if it is convex and holds f.
    point_inside: Numbers | None = None  # (2,): a lattice point inside that body.

    @property
    def cut(self) -> SceneCut | None:
        return self.outcome if isinstance(self.outcome, SceneCut) else None


def choose_cut(
    source: Pair | Scene, choice: CutChoice, *, in_floats: bool = False, stand_ins: bool = True
) -> ChosenCut:
    """The cut of a pair or a scene that comes nearest to `choice`.

    A scene's own `choice` counts if nothing is asked for.
    With no `kind`, that is the scene's own body, or else one of the paper's cuts. Among those, a
    pair takes its `deepest`; a scene, which has no model to measure depth in, takes the first side
    that has a cut. A kind that the side does not have gives way to one that it has. Where the
    construction gives nothing, another cut may `stand_in`, unless `stand_ins` is off.

    A scene is worked out in fractions if it suits them, unless `in_floats`, which is quicker.
    Raises `InputError` if the body of `choice.normals` has a lattice point inside that the bounds
    allow. With `choice.complemented`, the scene that is returned is not the pair's own.
    """
    if not isinstance(source, Pair):
        if choice.side is None and choice.kind is None:
            choice = replace(choice, side=source.choice.side, kind=source.choice.kind)
        return _of_scene(source, choice, in_floats, stand_ins)
    if choice.normals and not source.fault:
        source = source.with_complemented(choice.complemented or ())
        cut = body_cut(source.scene, Body(source.scene.f, np.array(choice.normals)), "best")
        return ChosenCut(source.scene, cut, source.model_cut(cut, lifted=choice.lifted))
    outcome = source.fault or _outcome(source, _for_pair(source, choice), stand_ins)
    if isinstance(outcome, Reason):
        return ChosenCut(source.standalone_scene, outcome)
    listed = source.in_model.get(outcome) if choice.lifted else None
    in_model = listed or source.model_cut(outcome, lifted=choice.lifted)
    return ChosenCut(source.scene, outcome, in_model)


def stand_in(choice: CutChoice, reason: Reason) -> Kind | None:
    """The kind of cut that is shown when, for this reason, the paper's construction gives none.

    That is the best cut if no kind was asked for, and the strongest split if a split was. One who
    asks for a side, where sides exist, is told why it has no cut.
    """
    if choice.side is not None and reason is not Reason.NOT_DEGENERATE:
        return None
    if choice.kind == "split":
        return "split"
    return "best" if choice.kind in (None, "body") else None


def takes_long(pair: Pair, choice: CutChoice) -> bool:
    """Whether `choose_cut` would have to search for the best cut among many rays."""
    if pair.fault or choice.normals or pair.knows_best or len(pair.nonbasics) <= _FEW_RAYS:
        return False
    choice = _for_pair(pair, choice)
    paper = _paper_cut(pair, choice)
    return choice.kind == "best" or (
        isinstance(paper, Reason) and stand_in(choice, paper) == "best"
    )


def _for_pair(pair: Pair, choice: CutChoice) -> CutChoice:
    """The choice without its side if neither side has a cut, so that another may stand in."""
    return choice if pair.cuts.paper else replace(choice, side=None)


def _of_scene(given: Scene, choice: CutChoice, in_floats: bool, stand_ins: bool) -> ChosenCut:
    scene = given if not in_floats and suits_fractions(given) else given.as_float()
    try:
        if given.vertices is not None and choice.kind in (None, "body"):
            return _of_own_body(scene, given.bounds, body_from_vertices(given.f, given.vertices))
        return ChosenCut(scene, _outcome(scene, choice, stand_ins))
    except InputError as error:
        return ChosenCut(scene, str(error))


def _of_own_body(scene: Scene, bounds: tuple[Interval, Interval], body: Body) -> ChosenCut:
    """The body is tested in the numbers as given: rounding them could hide a lattice point."""
    inside = point_in_box(body, bounds)
    if inside is not None:
        point = to_fractions(inside)
        text = (
            f"The lattice point {point_text(point)} lies inside the body, which would cut it off."
        )
        return ChosenCut(scene, text, body=body, point_inside=point)
    cut = body_cut(scene, body if scene.exact else body.as_float())
    return ChosenCut(scene, replace(cut, body=body), body=body)


def _outcome(source: Pair | Scene, choice: CutChoice, stand_ins: bool) -> SceneCut | Reason:
    pair, scene = (source, source.scene) if isinstance(source, Pair) else (None, source)
    if choice.normals:
        return body_cut(scene, Body(scene.f, np.array(choice.normals)), "best")
    if choice.kind == "gmi":
        gmi = pair.cuts.gmi if pair else gmi_cuts(scene)
        return gmi[-1] if gmi else Reason.INTEGRAL_F
    if choice.kind != "best":
        paper = _paper_cut(source, choice)
        other = stand_in(choice, paper) if stand_ins and isinstance(paper, Reason) else None
        if other is None:
            return paper
        if other == "split":
            return strongest_split(scene, SPLIT_SIZE, pair.tableau.safeguards if pair else PAPER)
    return pair.best if pair else best_cut(scene)


def _paper_cut(source: Pair | Scene, choice: CutChoice) -> SceneCut | Reason:
    sides = SIDES if choice.side is None else (choice.side,)
    cuts: list[SceneCut] = []
    reasons: list[Reason] = []
    for side in sides:
        listed = source.cuts if isinstance(source, Pair) else paper_cuts(source, sides=[side])
        cuts += [cut for cut in listed.cuts if cut.side == side]
        reasons += [listed.reasons[side]] if side in listed.reasons else []
        if cuts and isinstance(source, Scene):
            break
    if not cuts:
        return reasons[0]
    cuts = [cut for cut in cuts if cut.kind == choice.kind] or cuts
    return source.deepest(cuts) if isinstance(source, Pair) else cuts[0]
