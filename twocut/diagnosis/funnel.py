"""What becomes of every pair under the `allpairs` generator.

A side or a pair is counted where its most successful cut stops. Cuts stay `untested` only past 400
million coefficients in all, which the fractional rows share. A row that exceeds its share tests the
cuts of greatest gain, up to a tenth of it.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from twocut.arrays import Ints
from twocut.cut import Cut
from twocut.diagnosis.tally import Entries, Tally, cut_entries
from twocut.lp.tableau import Tableau
from twocut.outcomes import OUTCOME_CODES, Outcome, Reason
from twocut.progress import Progress
from twocut.separation.all_pairs.bodies import reasons_without_spread
from twocut.separation.all_pairs.outcomes import (
    KEPT,
    NO_CUT,
    SIDE_OUTCOMES,
    CutOutcomes,
    Ends,
    SeenCuts,
    further_side,
    gains,
)
from twocut.separation.all_pairs.survey import Survey
from twocut.separation.mapping import mark_duplicates, row_faults
from twocut.separation.rows import gmi_cuts_of

# All cuts are put through the safeguards if they have at most so many nonzeros, which takes about
# half a minute. Otherwise the deepest are, up to a tenth of that.
TESTED_NONZEROS = 400_000_000


def explanation(outcome: Outcome) -> str:
    if isinstance(outcome, Reason):
        return outcome.explanation
    if outcome == "untested":
        return "The cut is new. There are too many to test, so only deeper ones met the safeguards."
    return "The cut is new and passes every safeguard."


@dataclass(eq=False)
class Funnel:
    """The outcomes of a tableau's two-row cuts, counted by pair, by side and by cut.

    A side gives up to two cuts, and a pair has two sides. Each ends where its best part does.
    """

    gmi: tuple[Cut, ...]  # Kept or rejected; a row that cannot be used has none.
    pairs: Tally = field(default_factory=Tally)
    sides: Tally = field(default_factory=Tally)
    cuts: Tally = field(default_factory=Tally)
    deeper: int = 0  # How many kept cuts are deeper than their row's GMI cut.

    @classmethod
    def of(
        cls,
        tableau: Tableau,
        progress: Progress,
        inspect: Callable[[CutOutcomes], object] | None = None,
    ) -> Funnel:
        """The funnel of a tableau. `inspect` sees the outcomes of each block of pairs."""
        progress.report("Building every pair's bodies")
        survey = Survey(tableau, progress)
        funnel = cls(tuple(mark_duplicates(gmi_cuts_of(tableau, progress))))
        funnel._add_unusable_rows(survey)
        seen, allowance = SeenCuts(funnel.gmi), 0.0
        plain = SIDE_OUTCOMES[reasons_without_spread(survey.integer)]
        for part in survey:
            part.depths.measure(progress)
            share = TESTED_NONZEROS * survey.share(part.block)
            needed = int(part.candidates.sizes((~part.depths.repeats_gmi).nonzero()[0]).sum())
            spent = needed if needed <= allowance + share else share / 10
            allowance += share - needed if spent == needed else 0
            outcomes = CutOutcomes.of(part, progress, spent, seen)
            funnel._add_block(outcomes)
            apart = np.delete(np.arange(len(plain)), part.block.partners)
            fractional = part.block.fractional.rows
            funnel._add_without_cuts(survey.integer.rows[apart], plain[apart], fractional)
            if inspect is not None:
                inspect(outcomes)
        return funnel

    def _add_unusable_rows(self, survey: Survey) -> None:
        integer, fractional = survey.tableau.integer_rows, survey.tableau.fractional_rows
        faults = row_faults(survey.tableau, np.concatenate([integer, fractional]))
        across, down = (
            np.array([OUTCOME_CODES[faults.get(row)] for row in rows.tolist()], np.int8)
            for rows in (integer, fractional)
        )
        for code in np.unique(down).tolist():
            outcomes = np.minimum(across, code)
            faulty = outcomes != KEPT
            by_side = outcomes[faulty, None].repeat(2, axis=1)
            self._add_without_cuts(integer[faulty], by_side, fractional[down == code])

    def _add_without_cuts(self, integer: Ints, by_side: Ints, fractional: Ints) -> None:
        """All pairs of these rows, whose sides end as `by_side` says, in shape (integer, 2)."""
        outcomes, side = further_side(by_side)
        self.pairs.add_without_cuts(integer, side, outcomes, fractional)
        sides = np.tile([0, 1], len(integer))
        self.sides.add_without_cuts(integer.repeat(2), sides, by_side.ravel(), fractional)

    def _add_block(self, outcomes: CutOutcomes) -> None:
        part, codes = outcomes.part, outcomes.codes
        for tally, ends in (self.pairs, outcomes.by_pair()), (self.sides, outcomes.by_side()):
            _add_ends(tally, outcomes, ends)
        cuts = np.arange(len(codes))
        gain = gains(part, cuts)
        self.cuts.add(codes, gain, lambda chosen: cut_entries(outcomes, chosen))
        self.deeper += int(np.count_nonzero((codes == KEPT) & (gain > 1 + 1e-6)))


def _add_ends(tally: Tally, outcomes: CutOutcomes, ends: Ends) -> None:
    block = outcomes.part.block

    def entries_at(places: Ints) -> Entries:
        # Either all of the entries with one outcome have a cut, or none has.
        if (cuts := ends.cut.take(places)).size and cuts[0] != NO_CUT:
            return cut_entries(outcomes, cuts)
        i, ell, *_ = np.unravel_index(places, ends.cut.shape)
        rows = block.integer.rows[block.partners[i]], block.fractional.rows[ell]
        return Entries.without_cuts(*rows, ends.side.take(places), ends.outcome.take(places))

    tally.add(ends.outcome.ravel(), gains(outcomes.part, ends.cut.ravel()), entries_at)
