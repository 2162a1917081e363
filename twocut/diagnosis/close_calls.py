"""Values so near a safeguard's threshold that a small change would flip the outcome.

Near means within a factor of 2 for `away` and `least_violation`, 1.1 for `support`, and 10 for
`integrality`, `snap`, `steepness` and `dynamism`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twocut.arrays import Floats, Ints, distance_to_integer
from twocut.cut import Cut
from twocut.diagnosis.cut_refs import CutRef, ref_of_row
from twocut.diagnosis.tally import cut_entries
from twocut.limits import MAX_CLOSE_CALLS_LISTED
from twocut.lp.tableau import Tableau
from twocut.safeguards import Safeguards
from twocut.separation.all_pairs.outcomes import CutOutcomes
from twocut.separation.mapping import Measures, measure

# A value is close if it is within this factor of the setting, on either side.
FACTORS = {
    "away": 2.0,
    "integrality": 10.0,
    "snap": 10.0,
    "steepness": 10.0,
    "dynamism": 10.0,
    "support": 1.1,
    "least_violation": 2.0,
}
_MEANINGS = {
    "away": "distance from an integer",
    "integrality": "distance from an integer",
    "snap": "distance of p² or p³ from a lattice point",
    "steepness": "steepest slope",
    "dynamism": "dynamism",
    "support": "support",
    "least_violation": "violation",
}


@dataclass(frozen=True)
class CloseCall:
    """A value of a row or a cut that lies near the threshold of one safeguard."""

    setting: str  # A field of `Safeguards`.
    subject: str
    value: float
    threshold: float
    rows: tuple[int, ...]
    pair_ref: CutRef | None  # For a two-row cut.

    @property
    def meaning(self) -> str:
        return _MEANINGS[self.setting]

    @cached_property
    def closeness(self) -> float:
        """How far the value is from the threshold: 0 on it, and 1 at the edge of what is close."""
        return float(_closeness(self.setting, self.value, self.threshold))

    def ref(self, tableau: Tableau) -> CutRef | None:
        return self.pair_ref or ref_of_row(tableau, self.rows[0])


class CloseCalls:
    """Gathers the close calls of a tableau. All are counted, and the closest are listed."""

    def __init__(self, tableau: Tableau) -> None:
        self._tableau = tableau
        self.count = 0
        self.listed: list[CloseCall] = []  # The closest first.

    def add_rows_and_gmi_cuts(self, gmi: Sequence[Cut]) -> None:
        calls = [*_of_rows(self._tableau), *_of_gmi_cuts(self._tableau, gmi)]
        self.count += len(calls)
        self._list(calls + self.listed)

    def add_two_row_cuts(self, outcomes: CutOutcomes) -> None:
        tableau, candidates = self._tableau, outcomes.part.candidates
        slopes, names = candidates.edges(np.arange(len(candidates)))[:2], tableau.model.column_names
        off_lattice = distance_to_integer(slopes)
        by_setting = _by_setting(outcomes.measures) | {
            "snap": np.where(off_lattice > 0, off_lattice, 1).min(axis=0),
            "steepness": np.abs(slopes).max(axis=0),
        }
        calls = []
        for setting, positions, values, threshold in _close(tableau, by_setting):
            self.count += len(positions)
            closeness = _closeness(setting, values, threshold)
            closest = closeness.argsort(kind="stable")[:MAX_CLOSE_CALLS_LISTED]
            if len(self.listed) == MAX_CLOSE_CALLS_LISTED:
                closest = closest[closeness[closest] < self.listed[-1].closeness]
            entries = cut_entries(outcomes, positions[closest])
            for position, value in enumerate(values[closest].tolist()):
                ref = entries.ref(position)
                (first, second), cut = ref
                subject = f"the {cut.side} {cut.kind} of {names[first]} and {names[second]}"
                calls.append(CloseCall(setting, subject, value, threshold, ref.pair, ref))
        self._list(self.listed + calls)

    def _list(self, calls: list[CloseCall]) -> None:
        self.listed = sorted(calls, key=lambda call: call.closeness)[:MAX_CLOSE_CALLS_LISTED]


def _of_rows(tableau: Tableau) -> Iterator[CloseCall]:
    distances = distance_to_integer(tableau.vertex.point[tableau.basic])
    by_setting = {"away": distances, "integrality": distances}
    for setting, positions, values, threshold in _close(tableau, by_setting):
        for row, value in zip(tableau.basic[positions].tolist(), values.tolist(), strict=True):
            subject = f"the row of {tableau.model.column_names[row]}"
            yield CloseCall(setting, subject, value, threshold, (row,), None)


def _of_gmi_cuts(tableau: Tableau, gmi: Sequence[Cut]) -> Iterator[CloseCall]:
    measures = Measures(*np.array([measure(cut) for cut in gmi]).reshape(-1, 3).T)
    for setting, positions, values, threshold in _close(tableau, _by_setting(measures)):
        for position, value in zip(positions.tolist(), values.tolist(), strict=True):
            cut = gmi[position]
            subject = f"the GMI cut of {cut.rows[0]}"
            yield CloseCall(setting, subject, value, threshold, cut.origin.rows, None)


def _closeness(setting: str, values: Floats | float, threshold: float) -> Floats:
    return np.asarray(np.abs(np.log(values / threshold)) / np.log(FACTORS[setting]))


def _by_setting(measures: Measures) -> dict[str, Floats]:
    return dict(zip(("dynamism", "support", "least_violation"), measures, strict=True))


def _close(
    tableau: Tableau, values: dict[str, Floats]
) -> Iterator[tuple[str, Ints, Floats, float]]:
    """For each setting, the positions of the values near it, those values, and its threshold."""
    for setting, by_position in values.items():
        threshold = _threshold(tableau.safeguards, setting, tableau.model.column_count)
        near = (by_position > threshold / FACTORS[setting]) & (
            by_position < threshold * FACTORS[setting]
        )
        yield setting, np.flatnonzero(near), by_position[near], threshold


def _threshold(safeguards: Safeguards, setting: str, column_count: int) -> float:
    if setting != "support":
        return float(getattr(safeguards, setting))
    largest = safeguards.largest_support(column_count)
    return largest if largest < column_count else np.inf  # No cut can pass that many.
