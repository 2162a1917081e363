"""The cuts of a scene, made valid in exact arithmetic as they are handed out.

Every `s` is nonnegative, so a coefficient is safe if it is rounded up.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from twocut.arrays import Numbers, to_floats
from twocut.errors import InputError, NoProofError
from twocut.exact.bodies import ExactPair, lifted_body
from twocut.exact.model import as_bounds
from twocut.exact.rationals import ZERO, RationalArray, rational
from twocut.exact.rounding import rounded_up
from twocut.geometry.listing import list_cuts
from twocut.geometry.paper.cuts import SceneCut, SceneCuts
from twocut.geometry.scene import Scene
from twocut.separation.origins import origin_of

_SAME_CUT = 1e-6
_LARGEST_SHORT_DENOMINATOR = 1000
# Rays with thousands of different denominators would make every number this long.
_MOST_BITS = 20_000


class SceneProver:
    """Proves cuts of one scene, whose floats, if any, stand for the decimals that print them."""

    def __init__(self, scene: Scene) -> None:
        scene = scene.as_exact()
        self._pair: ExactPair | None = None
        denominators = {value.denominator for value in scene.rays.ravel().tolist()}
        unit = 1
        for denominator in denominators:
            if (unit := math.lcm(unit, denominator)).bit_length() > _MOST_BITS:
                return
        rays = RationalArray.of(scene.rays.T.ravel().tolist()).numerators.reshape(2, -1)
        bounds = as_bounds(scene.bounds[0]), as_bounds(scene.bounds[1])
        f = rational(scene.f[0]), rational(scene.f[1])
        self._pair = ExactPair(
            f, RationalArray(rays, unit), scene.integer, scene.axis_names[0], bounds
        )

    def proved(self, cut: SceneCut, *, short_fractions: bool = False) -> SceneCut:
        """The cut with safe floats and marked `proved`, or as it is if that cannot be done.

        With `short_fractions`, a cut whose exact coefficients are all short keeps them.
        """
        if (pair := self._pair) is None:
            return cut
        if cut.axis is not None:
            rays = pair.rays.numerators[[cut.axis, cut.axis]] * np.array([[0], [1]], object)
            pair = pair._replace(
                f=(ZERO, pair.f[cut.axis]), rays=pair.rays._replace(numerators=rays)
            )
        try:
            origins = (origin_of(cut, (0, 1), lifted=lifted) for lifted in (False, True))
            exact = [lifted_body(pair, origin)[0] for origin in origins]
            forms = [rounded_up(psi) for psi in exact]
        except (NoProofError, InputError, OverflowError):
            return cut
        for safe, given in zip(forms, (cut.unlifted, cut.coefficients), strict=True):
            # A cut far from its exact form is wrong, not rounded, and must not be mended unseen.
            allowed = _SAME_CUT * np.abs(forms[0]).max(initial=1)
            if len(safe) == len(given) and (np.abs(safe - to_floats(given)) > allowed).any():
                return cut
        if short_fractions:
            forms = [_if_short(psi, safe) for psi, safe in zip(exact, forms, strict=True)]
        return replace(cut, unlifted=forms[0], coefficients=forms[1], proved=True)


def proved_scene_cuts(scene: Scene, *, exact: bool, best: bool) -> SceneCuts:
    """What `list_cuts` gives, safe to hand out. Cuts made in fractions need no rounding."""
    found = list_cuts(scene, exact=exact, best=best)
    prove = partial(replace, proved=True) if exact else SceneProver(scene).proved
    return replace(found, cuts=tuple(map(prove, found.cuts)))


def _if_short(exact: RationalArray, otherwise: Numbers) -> Numbers:
    fractions = exact.fractions()
    short = all(value.denominator <= _LARGEST_SHORT_DENOMINATOR for value in fractions)
    return fractions if short else otherwise
