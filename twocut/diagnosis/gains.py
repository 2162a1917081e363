"""What cuts do to the bound, which their depth does not tell.

A cut's *gain* is how far it alone moves the LP bound, and takes a solve. In the tableau's cone,
`Σ ψ s ≥ 1` gains the least `d / ψ` over its positive `ψ`, for reduced costs `d`. That is a floor
for the gain and costs no solve, so it picks the cuts that are worth one.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.cut_refs import CutRef
from twocut.diagnosis.tally import Entries, cut_entries
from twocut.errors import SolverError
from twocut.lp.float_basis import FloatBasis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.separation.all_pairs.outcomes import KEPT, CutOutcomes, greatest_gains
from twocut.separation.all_pairs.survey import Survey
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair

_NO_GAIN = 1e-7  # As a share of the bound, or of 1.
_FLOOR_NONZEROS = 10_000_000  # Of the cuts whose floors are worked out, the deepest first.
# A solve costs about as much as the LP has rows, columns and entries, and so many more.
_SOLVE_OVERHEAD = 5000
_FEWEST_SOLVED = 2


def gain(model: Model, before: float, after: float) -> float:
    """By how much the second bound is stronger than the first; 0 if by rounding error at most."""
    change = after - before if model.sense == "min" else before - after
    return change if change > _NO_GAIN * max(1, abs(before)) else 0.0


def gain_together(vertex: Vertex, cuts: Sequence[Cut], progress: Progress) -> float:
    """The gain of all these cuts at once: infinite if they leave no point, NaN if HiGHS fails."""
    return _solve(vertex, [*map(_in_floats, cuts)], progress)[0]


def gains_of(vertex: Vertex, cuts: Sequence[Cut], progress: Progress) -> list[float]:
    """The gain of each cut alone. One that keeps a known optimum needs no solve."""
    optima, gains = [vertex.point], []
    for count, cut in enumerate(map(_in_floats, cuts)):
        progress.report("Solving the LP with each cut", count / len(cuts))
        if any(cut.violation(point) <= 0 for point in optima):
            gains.append(0.0)
            continue
        gained, point = _solve(vertex, [cut], progress)
        gains.append(gained)
        if gained == 0 and point is not None:
            optima = [vertex.point, point, *optima[1:20]]
    return gains


def _solve(vertex: Vertex, cuts: list[Cut], progress: Progress) -> tuple[float, Floats | None]:
    try:
        relaxation = Relaxation(vertex.model, vertex.basis, progress)
        relaxation.add_cuts(cuts)
        after = relaxation.solve()
    except SolverError:
        return math.nan, None
    if not after.optimal:
        return math.inf, None
    return gain(vertex.model, vertex.value, after.value), after.point


def _in_floats(cut: Cut) -> Cut:
    """A cut in fractions is scaled first, since its numbers may lie beyond the range of floats."""
    if not cut.exact:
        return cut
    largest = max(map(abs, cut.values), default=1)
    *values, rhs = (number / largest for number in cut.numbers)
    return cut.with_numbers([*map(float, values), float(max(min(rhs, 10**19), -(10**19)))])


@dataclass(frozen=True)
class CutGain:
    """A two-row cut with its gain, and that of the GMI cut of its fractional row."""

    ref: CutRef
    gain: float
    gmi_gain: float


class Shortlist:
    """Gathers the kept two-row cuts with the greatest floors, and the deepest, block by block.

    It holds as many as can be solved for so much `work`, counted in the size of the LP.
    """

    def __init__(self, tableau: Tableau, work: int) -> None:
        self._tableau, model = tableau, tableau.model
        size = model.row_count + model.column_count + len(model.values) + _SOLVE_OVERHEAD
        self._most = max(_FEWEST_SOLVED, work // size)
        self._entries = Entries.without_cuts(*np.empty((4, 0), np.intp))
        self._floors: Floats = np.empty(0)
        costs = FloatBasis(model, tableau.vertex.basis).reduced_costs
        self._costs = np.abs(costs[tableau.nonbasic.variables])

    def add(self, outcomes: CutOutcomes) -> None:
        part, candidates = outcomes.part, outcomes.part.candidates
        share = len(part.block.fractional.rows) / len(self._tableau.fractional_rows)
        chosen = greatest_gains(
            part, np.flatnonzero(outcomes.codes == KEPT), _FLOOR_NONZEROS * share
        )
        floors = [self._floors]
        for batch in candidates.batches(chosen):
            psi = candidates.coefficients(batch)
            rising = psi.where(psi.values > 0)
            ratios = self._costs[rising.indices] / rising.values
            floors.append(rising.reduce(np.minimum, ratios, np.inf))
        entries = self._entries.joined(cut_entries(outcomes, chosen))
        every = np.concatenate(floors)
        by_floor, by_depth = (
            np.lexsort([-entries.gain, -every]),
            np.argsort(-entries.gain, kind="stable"),
        )
        # In turn from both lists: where many reduced costs are zero, so is nearly every floor.
        turns = chain.from_iterable(zip(by_floor.tolist(), by_depth.tolist(), strict=True))
        kept = np.array([*dict.fromkeys(islice(turns, 2 * self._most))][: self._most], np.intp)
        self._entries, self._floors = entries.part(kept), every[kept]

    def solved(self, progress: Progress) -> list[CutGain]:
        """The listed cuts, the greatest gain first."""
        refs, cuts = [], []
        rivals: dict[int, Cut] = {}
        for ref in map(self._entries.ref, range(len(self._entries))):
            progress.check()
            pair = Pair.of(self._tableau, *ref.pair)
            if (cut := choose_cut(pair, ref.choice).in_model) is not None:
                refs.append(ref)
                cuts.append(cut)
                rivals.setdefault(ref.pair[1], pair.gmi_in_model[-1])
        gains = gains_of(self._tableau.vertex, [*cuts, *rivals.values()], progress)
        of_gmi = dict(zip(rivals, gains[len(cuts) :], strict=True))
        found = [
            CutGain(ref, own, of_gmi[ref.pair[1]])
            for ref, own in zip(refs, gains, strict=False)
            if not math.isnan(own)
        ]
        return sorted(found, key=lambda one: -one.gain)


def ranked_by_gain(tableau: Tableau, work: int, progress: Progress) -> list[CutGain]:
    """The most promising two-row cuts of a tableau, each solved, the greatest gain first."""
    shortlist, survey = Shortlist(tableau, work), Survey(tableau, progress)
    for part in survey:
        shortlist.add(CutOutcomes.of(part, progress, _FLOOR_NONZEROS * survey.share(part.block)))
    return shortlist.solved(progress)
