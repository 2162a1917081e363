"""Counts of pairs, sides or cuts by outcome, with a list of those that matter most."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.diagnosis.cut_refs import CutRef
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import SIDES
from twocut.limits import MAX_OUTCOMES_LISTED
from twocut.outcomes import OUTCOMES, Outcome
from twocut.separation.all_pairs.candidates import KINDS
from twocut.separation.all_pairs.outcomes import NO_CUT, CutOutcomes, gains


@dataclass(frozen=True, eq=False)
class Entries:
    """Some pairs, sides or cuts, in arrays with an entry for each."""

    integer_row: Ints
    fractional_row: Ints
    side: Ints
    outcome: Ints  # Index into OUTCOMES.
    # The rest describe the cut that decided the outcome. Without one they are NO_CUT and NaN.
    kind: Ints  # Index into KINDS.
    gain: Floats  # Its depth over that of its fractional row's GMI cut.
    depth: Floats
    dynamism: Floats

    @classmethod
    def without_cuts(cls, integer: Ints, fractional: Ints, side: Ints, outcome: Ints) -> Entries:
        nothing = np.full(len(side), np.nan)
        kind = np.full(len(side), NO_CUT)
        return cls(integer, fractional, side, outcome, kind, nothing, nothing, nothing)

    def __len__(self) -> int:
        return len(self.outcome)

    def part(self, chosen: Ints) -> Entries:
        return Entries(*(by[chosen] for by in vars(self).values()))

    def joined(self, other: Entries) -> Entries:
        names = [field.name for field in fields(self)]
        return Entries(*(np.concatenate([vars(self)[name], vars(other)[name]]) for name in names))

    def ref(self, position: int) -> CutRef:
        """Where to find the picture of one entry."""
        pair = (int(self.integer_row[position]), int(self.fractional_row[position]))
        kind = self.kind[position]
        return CutRef(
            pair, CutChoice(SIDES[self.side[position]], None if kind == NO_CUT else KINDS[kind])
        )


def cut_entries(outcomes: CutOutcomes, cuts: Ints) -> Entries:
    """Some of a block's candidates as entries."""
    block, _, candidates, depths = outcomes.part
    return Entries(
        integer_row=block.integer.rows[candidates.i[cuts]],
        fractional_row=block.fractional.rows[candidates.ell[cuts]],
        side=candidates.side[cuts],
        outcome=outcomes.codes[cuts],
        kind=candidates.kind[cuts],
        gain=gains(outcomes.part, cuts),
        depth=depths.candidates[cuts],
        dynamism=outcomes.measures.dynamism[cuts],
    )


class Tally:
    """How many pairs, sides or cuts have each outcome.

    All are counted. Of each outcome, the `MAX_OUTCOMES_LISTED` of greatest gain are listed too.
    """

    def __init__(self) -> None:
        self._totals = np.zeros(len(OUTCOMES), np.int64)
        self._nothing = Entries.without_cuts(*np.empty((4, 0), np.intp))
        self._listed: dict[int, Entries] = {}

    def __len__(self) -> int:
        return int(self._totals.sum())

    def counts(self) -> dict[Outcome, int]:
        """How many have each outcome that occurs, in the order of the tests."""
        counted = zip(OUTCOMES, self._totals.tolist(), strict=True)
        return {outcome: count for outcome, count in counted if count}

    def ending_in(self, outcome: Outcome) -> Entries:
        """The listed entries that have this outcome, the greatest gain first."""
        listed = self._listed.get(OUTCOMES.index(outcome), self._nothing)
        losses = -np.nan_to_num(listed.gain)
        return listed.part(np.lexsort([listed.fractional_row, listed.integer_row, losses]))

    def add(self, outcomes: Ints, ratios: Floats, entries_at: Callable[[Ints], Entries]) -> None:
        """Counts some entries, given by two flat arrays and a function of positions in them."""
        for code, count in enumerate(np.bincount(outcomes).tolist()):
            if count:
                self._totals[code] += count
                found = (outcomes == code).nonzero()[0]
                if self._room(code) == 0:
                    found = found[ratios[found] > self._listed[code].gain.min()]
                self._list(code, entries_at(found[_greatest(ratios[found])]))

    def add_without_cuts(self, integer: Ints, side: Ints, outcomes: Ints, fractional: Ints) -> None:
        """Counts each entry of the first three arrays once with each of the fractional rows."""
        for code in np.unique(outcomes).tolist() if fractional.size else ():
            found = (outcomes == code).nonzero()[0]
            self._totals[code] += len(found) * len(fractional)
            listed = np.arange(min(self._room(code), len(found) * len(fractional)))
            own, row = found[listed // len(fractional)], fractional[listed % len(fractional)]
            self._list(code, Entries.without_cuts(integer[own], row, side[own], outcomes[own]))

    def _room(self, code: int) -> int:
        return MAX_OUTCOMES_LISTED - len(self._listed.get(code, self._nothing))

    def _list(self, code: int, entries: Entries) -> None:
        if len(entries):
            both = self._listed.get(code, self._nothing).joined(entries)
            self._listed[code] = both.part(_greatest(both.gain))


def _greatest(ratios: Floats) -> Ints:
    """The ascending positions of as many of the greatest gains as are listed."""
    if len(ratios) <= MAX_OUTCOMES_LISTED:
        return np.arange(len(ratios))
    return np.sort(np.argpartition(-ratios, MAX_OUTCOMES_LISTED - 1)[:MAX_OUTCOMES_LISTED])
