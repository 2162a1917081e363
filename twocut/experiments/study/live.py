"""A study of one model in this process, taken a node at a time so that the page can show it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats
from twocut.experiments.dive.diver import Diver
from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.target import Target
from twocut.experiments.study.comparison import Comparison
from twocut.experiments.study.plan import DiveKey, Plan
from twocut.progress import Progress


class LiveStudy:
    """The dives of a plan of one instance. Seed by seed, all generators go down side by side.

    One thread may `advance` it while another reads `dives` and `outcomes`.
    """

    def __init__(self, plan: Plan, target: Target) -> None:
        self.plan, self._target = plan, target
        self.dives: tuple[Dive, ...] = ()
        self.outcomes: tuple[DiveOutcome, ...] = ()  # Of the seeds that are done.
        self._divers: list[Diver] = []

    @property
    def seeds_done(self) -> int:
        return len(self.outcomes) // len(self.plan.generators)

    @property
    def finished(self) -> bool:
        return self.seeds_done == self.plan.dives

    def advance(self, progress: Progress) -> None:
        """Adds one node to the current dive of each generator."""
        plan, earlier = self.plan, self.dives[: len(self.outcomes)]
        if not self._divers:
            seed = plan.seeds[self.seeds_done]
            self._divers = [
                Diver(
                    plan.instances[0].model, self._target, plan.settings_for(DiveKey(0, name, seed))
                )
                for name in plan.generators
            ]
        latest = tuple(diver.step(progress) for diver in self._divers)
        self.dives = earlier + latest
        if all(dive.status != "unfinished" for dive in latest):
            self.outcomes += tuple(map(DiveOutcome.of, latest))
            self._divers = []

    def comparison(self) -> Comparison:
        return Comparison.of(self.outcomes, self.plan.generators, self.plan.settings.max_depth)


class GapBand(NamedTuple):
    """The gap closed by some dives, by depth."""

    least: Floats
    mean: Floats
    greatest: Floats


def gap_band(dives: Sequence[Dive]) -> GapBand:
    """The least, mean and greatest gap closed by these dives at each depth.

    An integral dive keeps its last value. Any other counts only as far as it went.
    """
    curves = [dive.gap_closed for dive in dives]
    table = np.full((len(dives), max(map(len, curves), default=0)), np.nan)
    if not table.size:
        return GapBand(*np.empty((3, 0)))
    for row, dive, curve in zip(table, dives, curves, strict=True):
        row[: len(curve)] = curve
        if curve and dive.status == "integral":
            row[len(curve) :] = curve[-1]
    return GapBand(np.nanmin(table, axis=0), np.nanmean(table, axis=0), np.nanmax(table, axis=0))


def compared_dives(dives: Sequence[Dive]) -> Sequence[Dive]:
    """As in a `Comparison`, the dives of the seeds on which none failed; or else all."""
    failed = {dive.settings.seed for dive in dives if dive.status == "failed"}
    return [dive for dive in dives if dive.settings.seed not in failed] or dives
