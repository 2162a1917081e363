"""One pair of tableau rows: its scene, and its cuts in the model's variables."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from msgspec import structs

from twocut.arrays import Floats, Ints, Numbers, is_exact
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.geometry.best.cut import best_cut
from twocut.geometry.listing import list_cuts
from twocut.geometry.paper.cuts import SceneCut, SceneCuts
from twocut.geometry.scene import Interval, Scene
from twocut.lp.rounding import zero_noise
from twocut.lp.tableau import Tableau
from twocut.outcomes import OUTCOME_CODES, Reason
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.mapping import furthest_cuts, row_faults, to_model_cuts
from twocut.separation.origins import origin_of

KEEPS_OPTIMUM = "With its variables measured from their other bounds, the cut keeps the LP optimum."
# Of a cut on complemented variables. Scaling it to be violated by 1 magnifies its rounding errors.
_LEAST_VIOLATION = 1e-3


@dataclass(frozen=True, eq=False)
class Pair:
    """Two rows of a tableau, with their cuts, each computed on first use."""

    tableau: Tableau
    rows: tuple[int, int]  # The basic columns drawn horizontally and vertically.
    nonbasics: Ints  # For each ray of the scene, its position among the tableau's nonbasics.
    scene: Scene
    fault: Reason | None  # If set, no cut of the scene is valid for the model.
    complemented: tuple[int, ...] = ()  # The nonbasic columns that `scene` measures backwards.

    @classmethod
    def of(cls, tableau: Tableau, first: int, second: int) -> Pair:
        rows = (int(first), int(second))
        tableau.require_pair(*rows)
        own, model = tableau.rows(rows), tableau.model
        nonbasics = np.unique(own.rays.indices)
        scene = Scene(
            f=own.f,
            rays=own.rays.dense(nonbasics).T,
            integer=tableau.nonbasic.integer[nonbasics],
            names=tableau.nonbasic.names(nonbasics),
            bounds=(_interval(tableau, rows[0]), _interval(tableau, rows[1])),
            axis_names=(model.column_names[first], model.column_names[second]),
        )
        faults = row_faults(tableau, rows)
        return cls(tableau, rows, nonbasics, scene, faults.get(first) or faults.get(second))

    def with_complemented(self, columns: tuple[int, ...]) -> Pair:
        """The pair with these nonbasic columns measured from their other bound, `t = width − s`.

        Raises `InputError` if one of them has no other bound.
        """
        if not columns:
            return self
        rays, widths = self._rays_and_widths(columns)
        moving = self.tableau.nonbasic.variables[self.nonbasics[rays]].tolist()
        names = [self.tableau.model.column_names[column] for column in moving]
        if not np.isfinite(widths).all():
            raise InputError(
                f"{names[np.argmax(widths)]!r} has no other bound to be measured from."
            )
        scene = self.scene.complemented(rays, widths, names)
        return replace(self, scene=scene, complemented=tuple(moving))

    @property
    def standalone_scene(self) -> Scene:
        """A scene whose cuts hold without the tableau: `scene`, unless the pair has a `fault`."""
        return with_free_rays_both_ways(self.scene, self.tableau) if self.fault else self.scene

    @cached_property
    def cuts(self) -> SceneCuts:
        """The paper's cuts and the GMI cuts, in the plane."""
        return list_cuts(self.scene, self.tableau.safeguards)

    @cached_property
    def in_model(self) -> dict[SceneCut, Cut]:
        """Each of `cuts`, lifted, in the model's variables."""
        return dict(zip(self.cuts.cuts, self.model_cuts(self.cuts.cuts), strict=True))

    @property
    def gmi_in_model(self) -> list[Cut]:
        return [self.in_model[cut] for cut in self.cuts.gmi]

    @property
    def best(self) -> SceneCut | Reason:
        """The best cut, with equal weights. Among many rays the search takes long."""
        # Python 3.11's `cached_property` has one lock for all pairs, so others would have to wait.
        if not self.knows_best:
            vars(self)["best"] = best_cut(self.scene, safeguards=self.tableau.safeguards)
        found: SceneCut | Reason = vars(self)["best"]
        return found

    @property
    def knows_best(self) -> bool:
        return "best" in vars(self)

    def rejection(self, cut: SceneCut) -> Reason | None:
        """Why one of `cuts` is not kept: it fails a safeguard, or is only the GMI cut again."""
        repeated = Reason.REPEATS_GMI if self.cuts.repeats_gmi(cut) else None
        return self.in_model[cut].rejection or repeated

    def deepest(self, among: Sequence[SceneCut]) -> SceneCut:
        """Of some `cuts`, the deepest of those that get furthest through the safeguards.

        One that repeats the GMI cut is taken only if all do, and a wedge loses a tie. The pair map
        and the diagnosis judge a pair by the same rule.
        """
        among = [cut for cut in among if not self.cuts.repeats_gmi(cut)] or among
        among = sorted(among, key=lambda cut: cut.kind == "wedge")
        codes = np.array([OUTCOME_CODES[self.in_model[cut].rejection] for cut in among])
        depths = np.array([self.in_model[cut].depth for cut in among])
        return among[int(furthest_cuts(np.zeros(len(among), int), codes, depths)[0])]

    def psi_on_all_nonbasics(self, cut: SceneCut, *, lifted: bool = True) -> Floats:
        """`ψ` for every nonbasic variable of the tableau, rid of rounding noise."""
        psi, safeguards = np.zeros(len(self.tableau.nonbasic)), self.tableau.safeguards
        psi[self.nonbasics] = clean_coefficients(self.scene, cut, safeguards, lifted=lifted)
        if not self.complemented:
            return psi
        rays, widths = self._rays_and_widths(self.complemented)
        turned = self.nonbasics[rays]
        if (rhs := 1 - psi[turned] @ widths) < _LEAST_VIOLATION:
            raise InputError(KEEPS_OPTIMUM)
        psi[turned] *= -1
        scaled: Floats = psi / rhs
        return scaled

    def model_cut(self, cut: SceneCut, *, lifted: bool = True) -> Cut:
        """A cut of this pair's scene in the model's variables, accepted or rejected."""
        return self.model_cuts([cut], lifted=lifted)[0]

    def model_cuts(self, cuts: Sequence[SceneCut], *, lifted: bool = True) -> list[Cut]:
        """Several cuts at once, each as `model_cut` gives it."""
        psi = np.array([self.psi_on_all_nonbasics(cut, lifted=lifted) for cut in cuts])
        origins = [origin_of(cut, self.rows, lifted=lifted) for cut in cuts]
        if self.complemented:
            origins = [
                structs.replace(origin, complemented=self.complemented) for origin in origins
            ]
        faults, fractional = row_faults(self.tableau, self.rows), self.tableau.fractional_rows
        judged = []
        for cut in to_model_cuts(self.tableau, psi, origins):
            fault = next((faults[row] for row in cut.origin.rows if row in faults), None)
            if not any(row in fractional for row in cut.origin.rows):
                fault = fault or Reason.NEAR_INTEGER
            judged.append(cut if fault is None else replace(cut, rejection=fault))
        return judged

    def _rays_and_widths(self, columns: tuple[int, ...]) -> tuple[Ints, Floats]:
        """The rays of those columns that have one, and the distance between each one's bounds."""
        model, variables = self.tableau.model, self.tableau.nonbasic.variables[self.nonbasics]
        rays = np.flatnonzero(np.isin(variables, columns) & (variables < model.column_count))
        return rays, model.upper[variables[rays]] - model.lower[variables[rays]]


def clean_coefficients(
    scene: Scene, cut: SceneCut, safeguards: Safeguards = PAPER, *, lifted: bool = True
) -> Numbers:
    """A value for each ray, with rounding error such as 2e-16 set to the zero that it is."""
    values = cut.coefficients if lifted else cut.unlifted
    if is_exact(values) or cut.proved:
        return values
    magnitudes = np.abs(scene.rays) @ np.abs(cut.body.normals.astype(float)).max(axis=0)
    return zero_noise(values.copy(), magnitudes, safeguards.noise)


def pair_scene(tableau: Tableau, first: int, second: int) -> Scene:
    """The `standalone_scene` of the rows of two basic columns."""
    return Pair.of(tableau, first, second).standalone_scene


def with_free_rays_both_ways(scene: Scene, tableau: Tableau) -> Scene:
    """The scene with two opposite rays for each free variable, since every `s` is nonnegative."""
    free_names = set(tableau.nonbasic.names(np.flatnonzero(tableau.nonbasic.free)))
    free = np.array([name in free_names for name in scene.names], dtype=bool)
    upward = (f"max({name}, 0)" if name in free_names else name for name in scene.names)
    downward = (f"max(-{name}, 0)" for name in scene.names if name in free_names)
    return replace(
        scene,
        rays=np.concatenate([scene.rays, 0 - scene.rays[free]]),
        integer=np.concatenate([scene.integer, scene.integer[free]]),
        names=(*upward, *downward),
    )


def _interval(tableau: Tableau, column: int) -> Interval:
    low, high = float(tableau.model.lower[column]), float(tableau.model.upper[column])
    return (low if math.isfinite(low) else None, high if math.isfinite(high) else None)
