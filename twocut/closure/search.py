"""Optimising over the split cuts of a model's original rows.

Each round tries the splits on one variable, and those of the cuts still in the LP. When the bound
tails off, it adds rounded rows and sums of two variables. Last comes Balas and Saxena's MIP, with
entries up to 10, for 0.4 seconds at each of seven values of its parameter. If at most four integer
variables are off their bounds, all splits are tried instead, with entries up to 10 for two
variables, 8 for three and 3 for four. A free nonbasic variable would spoil the rows that it moves,
so another optimal basis is used where one is easily found.
"""

from __future__ import annotations

import itertools
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from twocut.arrays import Floats
from twocut.closure import splits
from twocut.closure.split_cuts import SplitSeparator
from twocut.cut import Cut
from twocut.errors import SolverError
from twocut.lp.basis import BASIC, Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.nodes.moves import GivenCutsMove
from twocut.nodes.node import Node
from twocut.progress import Progress

ClosureStatus: TypeAlias = Literal["complete", "stalled", "time-limit"]

DEFAULT_TIME_LIMIT = 60.0
_CUTS_IN_A_ROUND = 200
# The bound is tailing off if so many rounds gained less than this share of the whole gain.
_RECENT_ROUNDS, _SLOW_GAIN = 4, 0.01
_ROUNDS_KEPT_SLACK = 3


class BoundAt(NamedTuple):
    seconds: float
    bound: float


@dataclass(frozen=True, eq=False)
class Closure:
    """What a search for the split closure's optimum reached."""

    node: Node  # The root's child with the cuts that were kept.
    status: ClosureStatus
    # If complete, the largest entry up to which all splits were tried; None if that covers all.
    largest_entry: int | None
    history: tuple[BoundAt, ...]

    @property
    def root(self) -> Vertex:
        return self.node.path[0].vertex

    @property
    def vertex(self) -> Vertex:
        return self.node.vertex

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return self.node.cuts


def optimise_over_splits(
    root: Vertex,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
    *,
    clock: Callable[[], float] = time.perf_counter,
    on_bound: Callable[[BoundAt], object] = lambda _: None,
) -> Closure:
    """Add rank-one split cuts to a solved LP until none is found or the time is up."""
    return _Search(root, time_limit, progress or Progress(), clock).run(on_bound)


class _Search:
    def __init__(
        self, root: Vertex, time_limit: float, progress: Progress, clock: Callable[[], float]
    ) -> None:
        self._root, self._vertex, self._progress = root, root, progress
        self._clock, self._start, self._time_limit = clock, clock(), time_limit
        self._cuts: list[Cut] = []
        self._idle = np.zeros(0, int)  # For each cut, the rounds since it was last tight.
        self._history = [BoundAt(0.0, root.value)]
        self._separator = SplitSeparator(root.model)
        self._random = np.random.default_rng(0)
        self._heights = itertools.cycle(splits.HEIGHTS)
        self._tried: set[bytes] = set()

    @property
    def _seconds(self) -> float:
        return self._clock() - self._start

    def run(self, on_bound: Callable[[BoundAt], object]) -> Closure:
        while self._vertex.optimal and not self._vertex.is_solution():
            if self._vertex.rounding_fault():  # No split's violation would pass the tolerance.
                return self._result("stalled")
            if self._seconds >= self._time_limit:
                return self._result("time-limit")
            message = f"Bound {self._vertex.value:.8g}, with {len(self._cuts):,} split cuts"
            self._progress.report(message, self._seconds / self._time_limit)
            self._separator.aim_at(self._vertex.point)
            if cuts := self._round():
                if not self._add(cuts):
                    return self._result("stalled")
                on_bound(self._history[-1])
            elif self._seconds < self._time_limit:
                entry = splits.enumerable_entry(self._separator)
                return self._result("complete", entry) if entry else self._result("stalled")
        return self._result("complete")

    def _round(self) -> list[Cut]:
        """Cuts that remove the point. Dearer sources are asked only when the bound tails off."""
        separator, self._tried = self._separator, set()
        cuts = self._cuts_of(splits.single_variables(separator))
        cuts += self._cuts_of(splits.of_earlier_cuts(separator, reversed(self._cuts)))
        if cuts and not self._is_tailing_off():
            return cuts
        cuts += self._cuts_of(splits.rounded_rows(separator))
        cuts += self._cuts_of(splits.sums_of_two(separator, self._random))
        if entry := splits.enumerable_entry(separator):
            return cuts or self._cuts_of(splits.all_up_to(separator, entry))
        for height in itertools.islice(self._heights, len(splits.HEIGHTS)):
            if self._seconds >= self._time_limit:
                break
            cuts += self._cuts_of(splits.most_violated(separator, height, self._progress))
            if cuts:
                break
        return cuts

    def _cuts_of(self, candidates: Iterable[Floats]) -> list[Cut]:
        cuts: list[Cut] = []
        columns = splits.open_integers(self._separator)
        for split in candidates:
            self._progress.check()
            if len(cuts) == _CUTS_IN_A_ROUND or self._seconds >= self._time_limit:
                break
            entries = split[columns].astype(np.int64)
            if entries.any() and entries.tobytes() not in self._tried:
                self._tried |= {entries.tobytes(), (-entries).tobytes()}
                split = np.zeros_like(split)
                split[columns] = entries
                if (cut := self._separator.cut(split)) is not None:
                    cuts.append(cut)
        return cuts

    def _is_tailing_off(self) -> bool:
        bounds = [one.bound for one in self._history]
        recent = abs(bounds[-1] - bounds[max(0, len(bounds) - 1 - _RECENT_ROUNDS)])
        return len(bounds) > _RECENT_ROUNDS and recent <= _SLOW_GAIN * abs(bounds[-1] - bounds[0])

    def _add(self, cuts: list[Cut]) -> bool:
        """Solve again with these cuts and without the long slack ones. False if nothing moves."""
        model, status = self._root.model, self._vertex.basis.status
        own = model.column_count + model.row_count
        idle = np.where(status[own:] == BASIC, self._idle + 1, 0)
        kept = idle <= _ROUNDS_KEPT_SLACK
        cuts, count = [*itertools.compress(self._cuts, kept), *cuts], len(cuts)
        basis = Basis(np.concatenate([status[:own], status[own:][kept], np.full(count, BASIC)]))
        try:
            vertex = Relaxation(_with_cuts(model, cuts), basis, self._progress).solve()
        except SolverError:
            return False
        if vertex.optimal and np.allclose(vertex.point, self._vertex.point, rtol=0, atol=1e-11):
            return False
        self._vertex, self._cuts, self._idle = vertex, cuts, np.r_[idle[kept], np.zeros(count, int)]
        self._history.append(BoundAt(self._seconds, vertex.value))
        return True

    def _result(self, status: ClosureStatus, entry: int | None = None) -> Closure:
        node = Node.of(self._vertex, Node.of(self._root), GivenCutsMove(), cuts=tuple(self._cuts))
        return Closure(node, status, entry, tuple(self._history))


def _with_cuts(model: Model, cuts: list[Cut]) -> Model:
    """The cuts keep their scale, at which a violation that counts is above HiGHS's tolerance."""
    return model.with_cuts([(cut.columns, cut.values * 100, float(cut.rhs) * 100) for cut in cuts])
