"""What becomes of every pair of a block: why it has no cut, or how far its cuts get.

The pair map and the diagnosis both read their outcomes here.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.cut import Cut
from twocut.outcomes import OUTCOME_CODES, OUTCOMES, Reason
from twocut.progress import Progress
from twocut.separation.all_pairs.bodies import SIDE_REASONS, side_reasons
from twocut.separation.all_pairs.survey import BlockSurvey
from twocut.separation.mapping import MappedCuts, Measures, furthest_cuts

NO_CUT = -1
KEPT, UNTESTED = OUTCOME_CODES[None], OUTCOMES.index("untested")
SIDE_OUTCOMES = np.array([OUTCOME_CODES[reason] for reason in SIDE_REASONS], np.int8)


class Ends(NamedTuple):
    """Where some pairs, or their sides, end. The three arrays have one shape."""

    outcome: Ints  # Index into OUTCOMES.
    cut: Ints  # The candidate that decided it, or NO_CUT.
    side: Ints  # The side that decided it.


class SeenCuts:
    """The accepted cuts of a round so far, as eight bytes each, to tell repeats by."""

    def __init__(self, cuts: Sequence[Cut]) -> None:
        self._keys = np.empty(0, np.uint64)
        accepted = [cut.fingerprint for cut in cuts if cut.rejection is None]
        self.add(np.array(accepted, float).reshape(-1, 2).T)

    def add(self, fingerprints: Floats) -> Bools:
        """Takes in fingerprints of shape (2, cuts), and says which repeat an earlier one."""
        direction, depth = np.ascontiguousarray(fingerprints).view(np.uint64)
        mixed = (direction ^ (direction >> np.uint64(31))) * np.uint64(0x9E3779B97F4A7C15) + depth
        keys, firsts = np.unique(mixed, return_index=True)
        places = self._keys.searchsorted(keys)
        new = places == self._keys.searchsorted(keys, "right")
        self._keys = np.insert(self._keys, places[new], keys[new])
        repeated = np.ones(len(mixed), bool)
        repeated[firsts[new]] = False
        return repeated


@dataclass(frozen=True, eq=False)
class CutOutcomes:
    """The outcome of each candidate of a block, from which those of its pairs follow."""

    part: BlockSurvey
    codes: Ints  # (candidates,): index into OUTCOMES.
    measures: Measures  # Of each candidate; NaN for one that was not written out.

    @classmethod
    def of(
        cls,
        part: BlockSurvey,
        progress: Progress,
        most_nonzeros: float = math.inf,
        seen: SeenCuts | None = None,
    ) -> CutOutcomes:
        """Put each cut that does not repeat its GMI cut through the safeguards.

        That means writing it out, which is slow. So only cuts with `most_nonzeros` in all are
        tested, those of greatest gain, and the others are `untested`. With `seen`, duplicates are
        sought too.
        """
        candidates, tableau = part.candidates, part.block.integer.tableau
        part.depths.measure(progress)
        repeats = part.depths.repeats_gmi
        codes = np.where(repeats, OUTCOME_CODES[Reason.REPEATS_GMI], UNTESTED).astype(np.int8)
        tested = greatest_gains(part, (~repeats).nonzero()[0], most_nonzeros)
        measures, fingerprints = np.full((3, len(candidates)), np.nan), [np.empty((2, 0))]
        for batch in candidates.batches(tested):
            progress.check()
            mapped = MappedCuts.of(tableau, candidates.coefficients(batch))
            codes[batch], measures[:, batch] = mapped.codes, mapped.measures
            fingerprints.append(mapped.fingerprints)
        if seen is not None:
            passed = codes[tested] == KEPT
            repeated = seen.add(np.hstack(fingerprints)[:, passed])
            codes[tested[passed][repeated]] = OUTCOME_CODES[Reason.DUPLICATE]
        return cls(part, codes, Measures(*measures))

    def by_side(self) -> Ends:
        """Arrays of shape (the block's partners, its fractional rows, 2)."""
        outcome = SIDE_OUTCOMES[side_reasons(self.part.block, self.part.bodies)]
        side = np.broadcast_to(np.arange(2, dtype=np.int8), outcome.shape).copy()
        return self._with_cuts(outcome, side, 2 * self._pairs() + self.part.candidates.side)

    def by_pair(self) -> Ends:
        """Arrays of shape (partners, fractional rows). A pair ends as its further side does."""
        sides = SIDE_OUTCOMES[side_reasons(self.part.block, self.part.bodies)]
        return self._with_cuts(*further_side(sides), self._pairs())

    def _with_cuts(self, outcome: Ints, side: Ints, places: Ints) -> Ends:
        """`places` has each candidate's flat position in the other two, which are changed."""
        deciding = furthest_cuts(places, self.codes, self.part.depths.candidates)
        cut, deciding_places = np.full(outcome.shape, NO_CUT), places[deciding]
        outcome.put(deciding_places, self.codes[deciding])
        side.put(deciding_places, self.part.candidates.side[deciding])
        cut.put(deciding_places, deciding)
        return Ends(outcome, cut, side)

    def _pairs(self) -> Ints:
        """Each candidate's flat position in an array of shape (partners, fractional rows)."""
        block, candidates = self.part.block, self.part.candidates
        pairs: Ints = block.partners.searchsorted(candidates.i) * len(block.rays) + candidates.ell
        return pairs


def further_side(outcomes: Ints) -> tuple[Ints, Ints]:
    """The later of the outcomes of two sides, given in shape (..., 2), and the side that has it."""
    left, right = outcomes[..., 0], outcomes[..., 1]
    return np.maximum(left, right, order="C"), (right > left).astype(np.int8)


def greatest_gains(
    part: BlockSurvey, among: Ints, most_nonzeros: float, most_cuts: float = math.inf
) -> Ints:
    """As many of some measured candidates as fit, those of greatest gain, in their own order."""
    sizes = part.candidates.sizes(among)
    if not among.size or (sizes.sum() <= most_nonzeros and len(among) <= most_cuts):
        return among
    count = int(max(1, min(most_cuts, len(among), most_nonzeros / sizes.min())))
    losses = -gains(part, among)
    few = (losses <= np.partition(losses, count - 1)[count - 1]).nonzero()[0]
    order = few[losses[few].argsort(kind="stable")[:count]]
    fitting = max(1, int(sizes[order].cumsum().searchsorted(most_nonzeros, "right")))
    return np.sort(among[order[:fitting]])


def gains(part: BlockSurvey, cuts: Ints) -> Floats:
    """Each candidate's depth over that of its row's GMI cut, in any shape. NaN for NO_CUT."""
    depths, made = part.depths, cuts != NO_CUT
    found, own = np.full(cuts.shape, np.nan), cuts[made]
    gain = gain_over_gmi(depths.candidates[own], depths.gmi[part.candidates.ell[own]])
    found[made] = np.where(depths.repeats_gmi[own], 1, gain)
    return found


def gain_over_gmi(depth: Floats | float, gmi_depth: Floats | float) -> Floats:
    """One depth over the other. Two cuts that both leave no point are equally deep."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.where(np.equal(depth, gmi_depth), 1.0, np.divide(depth, gmi_depth))
