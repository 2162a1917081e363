"""All pairs of a tableau side by side: what each gives at best, and in which order to look."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from twocut.arrays import Bools, Floats, Ints, batches, distance_to_integer
from twocut.errors import LimitError
from twocut.limits import MAX_MAP_PAIRS, MAX_PAIRS_LISTED
from twocut.lp.tableau import Tableau
from twocut.outcomes import OUTCOME_CODES, Reason
from twocut.progress import Progress
from twocut.separation.all_pairs.outcomes import KEPT, NO_CUT, UNTESTED, CutOutcomes, gains
from twocut.separation.all_pairs.survey import Survey

# The nonzeros of the cuts that are put through the safeguards unasked: a few tenths of a second.
TESTED_ENTRIES = 2_000_000
# A first pair is sought among so many integer and fractional rows.
_SAMPLED_INTEGER, _SAMPLED_FRACTIONAL = 500, 16
FIRST_PARTIAL_SECONDS = 1.5


class PairStatus(IntEnum):
    """The kind of a pair's deepest cut that is kept, as in `candidates.KINDS`, or why none is."""

    SPLIT = 0
    TRIANGLE = 1
    WEDGE = 2
    UNTESTED = 3  # It has a cut that has not been through the safeguards, and none that passed.
    REJECTED = 4  # Each of its new cuts fails a safeguard.
    REPEATS_GMI = 5
    NO_CUT = 6
    TWO_FRACTIONAL = 7
    SAME_ROW = 8


@dataclass(frozen=True, eq=False)
class PairMap:
    """A cell for each pair, in arrays of shape (vertical, horizontal).

    The most promising rows come first on both axes. A pair is judged alone, so a cut that another
    pair also gives counts as kept.
    """

    horizontal: Ints  # The integer rows, then the fractional rows.
    vertical: Ints  # The fractional rows.
    status: Ints  # A PairStatus.
    # The deepest cut's depth over that of the GMI cut, or NaN; only as wide as the integer rows.
    gain: NDArray[np.float32]
    ranking: Ints  # What `ranked` gives for all pairs.
    untested: int  # How many cuts have not been through the safeguards.
    missing: int = 0  # How many fractional rows are still to come.

    def gain_at(self, position: int) -> float:
        """The gain of the cell at a flat position; NaN if it has no cut."""
        row, column = divmod(int(position), len(self.horizontal))
        return float(self.gain[row, column]) if column < self.gain.shape[1] else math.nan

    def ranked(self, conditions: Sequence[tuple[Bools, Bools]] = ()) -> Ints:
        """Flat positions, the greatest gain first, and rejected cuts after the kept.

        They end after `MAX_PAIRS_LISTED`. A condition says which horizontal and which vertical
        rows it accepts, and a pair meets it if either of its rows does.
        """
        positions, merits, least = np.empty(0, np.intp), np.empty(0, np.float32), -np.inf
        for rows in batches(len(self.vertical), len(self.horizontal), entries=2**20):
            wanted = self.status[rows] != PairStatus.SAME_ROW.value
            for across, down in conditions:
                wanted &= across | down[rows, None]
            if not wanted.any():
                continue
            merit = _merits(self.status[rows], self.gain[rows])
            found = (wanted & (merit > least)).ravel().nonzero()[0]
            positions = np.concatenate([positions, found + rows.start * len(self.horizontal)])
            merits = np.concatenate([merits, merit.take(found)])
            if len(merits) > MAX_PAIRS_LISTED:
                least = np.partition(merits, -MAX_PAIRS_LISTED)[-MAX_PAIRS_LISTED]
                kept = merits > least
                kept[(merits == least).nonzero()[0][: MAX_PAIRS_LISTED - kept.sum()]] = True
                positions, merits = positions[kept], merits[kept]
        return positions[(-merits).argsort(kind="stable")]

    def part(self, across: Ints, down: Ints) -> PairMap:
        """The map of some columns and rows, by position. Those of integer rows must come first."""
        part = replace(
            self,
            horizontal=self.horizontal[across],
            vertical=self.vertical[down],
            status=self.status[np.ix_(down, across)],
            gain=self.gain[np.ix_(down, across[across < self.gain.shape[1]])],
        )
        return replace(part, ranking=part.ranked())

    def opening_pair(self) -> tuple[int, int] | None:
        """The first pair of the ranking. Two fractional rows keep the model's order."""
        if not self.ranking.size:
            return None
        pair = self.pair_at(self.ranking[0])
        either_order = self.status.flat[self.ranking[0]] == PairStatus.TWO_FRACTIONAL
        return (min(pair), max(pair)) if either_order else pair

    def pair_at(self, position: int) -> tuple[int, int]:
        """The horizontal and the vertical basic column of the cell at a flat position."""
        row, column = divmod(int(position), len(self.horizontal))
        return int(self.horizontal[column]), int(self.vertical[row])

    def position_of(self, pair: tuple[int, int]) -> int | None:
        column, row = (
            np.flatnonzero(self.horizontal == pair[0]),
            np.flatnonzero(self.vertical == pair[1]),
        )
        return int(row[0] * len(self.horizontal) + column[0]) if row.size and column.size else None


def pair_map_of(
    tableau: Tableau,
    progress: Progress | None = None,
    *,
    test_all: bool = False,
    on_partial: Callable[[PairMap], object] | None = None,
) -> PairMap:
    """The map of a tableau. Of very many cuts only the deepest are tested, unless `test_all`.

    During long work, `on_partial` gets the map of the fractional rows so far, ever more rarely.
    """
    progress = progress or Progress()
    integer, fractional = tableau.integer_rows, tableau.fractional_rows
    count = (len(integer) + len(fractional) - 1) * len(fractional)
    if count > MAX_MAP_PAIRS:
        raise LimitError(f"The tableau has {count:,} pairs; at most {MAX_MAP_PAIRS:,} are drawn.")
    survey = Survey(tableau, progress, distinct=True)
    status = np.full((len(fractional), len(integer)), PairStatus.NO_CUT, np.int8)
    gain = np.full(status.shape, np.nan, np.float32)
    done, untested = ~np.isin(fractional, survey.fractional_rows), 0
    start, wait = time.monotonic(), FIRST_PARTIAL_SECONDS
    for part in survey:
        most = math.inf if test_all else TESTED_ENTRIES * survey.share(part.block)
        outcomes = CutOutcomes.of(part, progress, most)
        untested += survey.count(part.candidates.i[outcomes.codes == UNTESTED])
        rows = fractional.searchsorted(part.block.fractional.rows)
        met = np.isin(survey.stand_ins, part.block.partners)
        cells = np.ix_(rows, integer.searchsorted(survey.integer_rows[met]))
        sources = part.block.partners.searchsorted(survey.stand_ins[met])
        status[cells], gain[cells] = (by[:, sources] for by in _statuses(outcomes))
        done[rows] = True
        # A later one would be nearly as large as the whole map, and be held beside it.
        early = 2 * np.count_nonzero(done) <= len(done)
        if on_partial is not None and early and time.monotonic() > start + wait:
            on_partial(_arranged(tableau, status, gain, done, untested))
            wait = 2.5 * (time.monotonic() - start)
    return _arranged(tableau, status, gain, done, untested)


def has_few_pairs(tableau: Tableau) -> bool:
    """Whether `sample_map` would look at every pair, and so be no quicker than the whole map."""
    integer, fractional = len(tableau.integer_rows), len(tableau.fractional_rows)
    return integer * fractional <= _SAMPLED_INTEGER * _SAMPLED_FRACTIONAL


def sample_map(tableau: Tableau, progress: Progress | None = None) -> PairMap:
    """The map of a sample of the rows, in which to find a good first pair quickly."""
    fractional = tableau.fractional_rows
    distances = distance_to_integer(tableau.vertex.point[fractional])
    # Rows far from an integer give bodies that are easy to see.
    central = fractional[distances >= min(0.2, distances.max(initial=0))]
    sample = replace(
        tableau,
        integer_rows=_evenly(tableau.integer_rows, _SAMPLED_INTEGER),
        fractional_rows=_evenly(central if len(central) > 1 else fractional, _SAMPLED_FRACTIONAL),
    )
    tableau.rows(np.concatenate([sample.integer_rows, sample.fractional_rows]), progress)
    return pair_map_of(sample, progress)


def _evenly(rows: Ints, most: int) -> Ints:
    return rows[:: max(1, math.ceil(len(rows) / most))]


def _merits(status: Ints, gain: NDArray[np.float32]) -> NDArray[np.float32]:
    """A pair with a kept or untested cut ranks by its gain, and any other below it, by status."""
    merit = -status.astype(np.float32)
    width = gain.shape[1]
    np.copyto(merit[:, :width], gain, where=status[:, :width] < PairStatus.REJECTED.value)
    return merit


def _arranged(
    tableau: Tableau, status: Ints, gain: NDArray[np.float32], done: Bools, untested: int
) -> PairMap:
    """The map of the fractional rows that are `done`, from arrays in the tableau's own order.

    If all are done, `gain` is rearranged in place.
    """
    integer, fractional, finished = tableau.integer_rows, tableau.fractional_rows, done.nonzero()[0]
    parts = batches(len(finished), len(integer), entries=2**20)
    by_row, by_column = np.empty(len(finished)), np.full(len(integer), -np.inf)
    for part in parts:
        merit = _merits(status[finished[part]], gain[finished[part]])
        by_row[part] = merit.max(axis=1, initial=-np.inf)
        by_column = np.maximum(by_column, merit.max(axis=0))
    rows, columns = finished[(-by_row).argsort(kind="stable")], (-by_column).argsort(kind="stable")
    partners = fractional[np.concatenate([rows, (~done).nonzero()[0]])] if len(done) > 1 else []
    horizontal = np.concatenate([integer[columns], np.array(partners, np.intp)])
    statuses = np.full((len(rows), len(horizontal)), PairStatus.TWO_FRACTIONAL, np.int8)
    np.fill_diagonal(statuses[:, len(integer) :], PairStatus.SAME_ROW)
    # The whole map takes over the array of gains, which is the largest that there is.
    gains_in_order = gain if done.all() else np.empty((len(rows), len(integer)), np.float32)
    for part in parts:
        statuses[part, : len(integer)] = status[rows[part]].take(columns, axis=1)
        gains_in_order[part] = gain[finished[part]].take(columns, axis=1)
    for part in batches(len(integer), len(rows), entries=2**20):
        gains_in_order[:, part] = gains_in_order[finished.searchsorted(rows), part]
    missing = len(fractional) - len(rows)
    unranked = PairMap(
        horizontal, fractional[rows], statuses, gains_in_order, rows, untested, missing
    )
    return replace(unranked, ranking=unranked.ranked())


def _statuses(outcomes: CutOutcomes) -> tuple[Ints, Floats]:
    """The status and the gain of a block's pairs, in shape (fractional rows, partners)."""
    outcome, cut, _ = outcomes.by_pair()
    status = np.full(cut.shape, PairStatus.NO_CUT, np.int8)
    status[cut != NO_CUT] = PairStatus.REJECTED
    status[outcome == OUTCOME_CODES[Reason.REPEATS_GMI]] = PairStatus.REPEATS_GMI
    status[outcome == UNTESTED] = PairStatus.UNTESTED
    passing = outcome == KEPT
    status[passing] = outcomes.part.candidates.kind[cut[passing]]
    return status.T, gains(outcomes.part, cut).T
