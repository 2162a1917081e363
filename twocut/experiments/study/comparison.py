"""The measures of many dives or solves, and what the Quade test says of them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TypeAlias

import numpy as np

from twocut.arrays import Floats
from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.study.quade import Quade, quade_test
from twocut.notation import listed

PAPER_DEPTHS = (0, 4, 8, 12)
SHARES = (50, 60, 70, 80, 90, 100)
# Figures that agree to so many decimals are tied: an LP bound is not more accurate.
_DECIMALS = 4
# These keep tiny trees and times from ruling a geometric mean.
NODE_SHIFT, SECONDS_SHIFT = 100, 1

# For each seed, the dive of each generator.
Trials: TypeAlias = list[list[DiveOutcome]]


@dataclass(frozen=True, eq=False)
class ComparedFigure:
    """One figure of a dive, such as the gap closed at depth 4, compared across generators."""

    generators: tuple[str, ...]
    blocks: Floats  # (instances, generators), averaged over seeds; for one instance, its seeds.
    higher_is_better: bool
    cut_short: tuple[int, ...]  # For each generator, the dives that gave only a lower bound.
    shift: float | None = None  # If given, `blocks` holds log(figure + shift).

    @property
    def means(self) -> dict[str, float]:
        """By generator: the mean, or with a `shift` the shifted geometric mean."""
        means = self.blocks.mean(axis=0)
        means = means if self.shift is None else np.exp(means) - self.shift
        return dict(zip(self.generators, means.tolist(), strict=True))

    @cached_property
    def quade(self) -> Quade | None:
        """The Quade test over the blocks. In its pairs, `higher` is the better generator."""
        rounded = self.blocks.round(_DECIMALS)
        return quade_test(rounded if self.higher_is_better else -rounded)

    def wins(self) -> str:
        """The significant differences, such as `a beats b and c`; empty if there are none."""
        test, beaten = self.quade, defaultdict(list)
        for pair in test.pairwise if test else ():
            if pair.higher is not None:
                beaten[pair.higher].append(self.generators[pair.first + pair.second - pair.higher])
        winners = sorted(beaten, key=lambda winner: (-len(beaten[winner]), winner))
        return "; ".join(f"{self.generators[k]} beats {listed(beaten[k])}" for k in winners)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The dives of a study that can be compared, grouped by instance and seed."""

    generators: tuple[str, ...]
    max_depth: int | None
    trials: dict[str, Trials]  # By instance, for those in the averages.
    left_out: dict[str, str]  # The other instances, each with the reason.
    # By instance, the seeds that all go without, each with the generators that failed on it.
    failed_seeds: dict[str, dict[int, list[str]]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, outcomes: Iterable[DiveOutcome], generators: Sequence[str], max_depth: int | None
    ) -> Comparison:
        """The comparison of these dives, over the seeds that every generator finished."""
        by_instance = defaultdict(list)
        for outcome in outcomes:
            by_instance[outcome.instance].append(outcome)
        trials, left_out, failed_seeds = {}, {}, {}
        for name, dives in by_instance.items():
            complete = _complete_trials(dives, generators)
            late = {
                dive.generator for dive in dives if dive.status == "time-limit" and not dive.solve
            }
            if late:
                left_out[name] = f"timed out with {listed(sorted(late))}"
            elif not all(dive.has_gap for dive in dives):
                left_out[name] = "no gap between the LP bound and x*"
            elif not complete:
                left_out[name] = "no seed was finished by every generator"
            else:
                trials[name], failed = complete, defaultdict(list)
                for dive in dives:
                    if dive.status == "failed":
                        failed[dive.seed].append(dive.generator)
                if failed:
                    failed_seeds[name] = dict(sorted(failed.items()))
        return cls(tuple(generators), max_depth, trials, left_out, failed_seeds)

    @property
    def depths(self) -> tuple[int, ...]:
        """The depths to report: the paper's, as far as the dives went, and the depth limit."""
        if self.max_depth is None:
            return PAPER_DEPTHS
        return (*(depth for depth in PAPER_DEPTHS if depth < self.max_depth), self.max_depth)

    @property
    def greatest_depth(self) -> int:
        dives = (dive for trials in self.trials.values() for trial in trials for dive in trial)
        return max((len(dive.nodes) - 1 for dive in dives), default=0)

    def gap_closed(self) -> dict[int, ComparedFigure]:
        """The gap closed at each of `depths`; empty if no instance is left to average over."""
        return {depth: self.gap_at(depth) for depth in self.depths if self.trials}

    def branchings(self) -> dict[int, ComparedFigure]:
        """The branchings needed for each per cent in `SHARES`; empty if no dive could branch."""
        shares = SHARES if self.trials and self.max_depth != 0 else ()
        return {share: self._branchings_to_close(share) for share in shares}

    def gap_at(self, depth: int) -> ComparedFigure:
        blocks = self._blocks(lambda dive: dive.gap_at(depth))
        return ComparedFigure(self.generators, blocks, True, (0,) * len(self.generators))

    def instance_means(self, depth: int) -> dict[str, Floats]:
        """For each instance, the mean gap closed at this depth by each generator."""
        tables = self._tables(lambda dive: dive.gap_at(depth))
        return {name: table.mean(axis=0) for name, table in zip(self.trials, tables, strict=True)}

    def solved(self) -> Comparison:
        """Of a solver's study, the seeds on which no generator ran out of time."""
        trials = {
            name: [trial for trial in trials if all(one.status == "integral" for one in trial)]
            for name, trials in self.trials.items()
        }
        return replace(self, trials={name: kept for name, kept in trials.items() if kept})

    def tree_figures(self) -> dict[str, ComparedFigure]:
        """A solver's `nodes` over the `solved` seeds, and `seconds` over all; if any are left."""
        figures = {}
        if (solved := self.solved()).trials:
            figures["nodes"] = solved._geometric(_tree_size, NODE_SHIFT)
        if self.trials:
            figures["seconds"] = self._geometric(lambda one: one.seconds, SECONDS_SHIFT)
        return figures

    def within_fewest_nodes(self, per_cents: Sequence[int]) -> dict[str, list[float]]:
        """By generator, the per cent of solves within each margin of their seed's smallest tree."""
        sizes = np.concatenate(self.solved()._tables(_tree_size)).clip(1)
        margins = 100 * (sizes / sizes.min(axis=1, keepdims=True) - 1)
        shares = 100 * (margins[..., None] <= np.array(per_cents) + 1e-9).mean(axis=0)
        return dict(zip(self.generators, shares.tolist(), strict=True))

    def _geometric(self, figure: Callable[[DiveOutcome], float], shift: float) -> ComparedFigure:
        blocks = self._blocks(lambda one: math.log(figure(one) + shift))
        late = np.concatenate(self._tables(lambda one: one.status == "time-limit")).sum(axis=0)
        return ComparedFigure(self.generators, blocks, False, tuple(map(int, late)), shift)

    def _branchings_to_close(self, share: int) -> ComparedFigure:
        def at_least(dive: DiveOutcome) -> int:
            needed = dive.branchings_to_close(share)
            return len(dive.nodes) if needed is None else needed

        stopped = np.concatenate(self._tables(lambda dive: dive.branchings_to_close(share) is None))
        cut_short = tuple(stopped.sum(axis=0).astype(int).tolist())
        return ComparedFigure(self.generators, self._blocks(at_least), False, cut_short)

    def _blocks(self, figure: Callable[[DiveOutcome], float]) -> Floats:
        tables = self._tables(figure)
        return tables[0] if len(tables) == 1 else np.array([one.mean(axis=0) for one in tables])

    def _tables(self, figure: Callable[[DiveOutcome], float]) -> list[Floats]:
        return [
            np.array([[figure(dive) for dive in trial] for trial in trials], dtype=float)
            for trials in self.trials.values()
        ]


def _tree_size(outcome: DiveOutcome) -> int:
    return outcome.solve.nodes if outcome.solve else 0


def _complete_trials(dives: list[DiveOutcome], generators: Sequence[str]) -> Trials:
    finished = {(dive.seed, dive.generator): dive for dive in dives if dive.finished}
    return [
        [finished[seed, generator] for generator in generators]
        for seed in sorted({seed for seed, _ in finished})
        if all((seed, generator) in finished for generator in generators)
    ]
