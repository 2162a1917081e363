"""The generators of the paper's cuts, and which of a survey's candidates each one takes."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from twocut.arrays import Floats, Ints, best_in_each_group
from twocut.cut import Cut
from twocut.limits import MAX_ALLPAIRS_CUTS, MAX_ALLPAIRS_NONZEROS
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.all_pairs.outcomes import greatest_gains
from twocut.separation.all_pairs.survey import BlockSurvey, Survey
from twocut.separation.generators.round import Round
from twocut.separation.mapping import to_model_cuts
from twocut.separation.rows import gmi_cuts_of, gmi_origins

Merit: TypeAlias = Callable[[BlockSurvey], Floats]

# When a row's first choice fails a safeguard, so many of its next choices are tried in turn.
_FALLBACKS = 3
# Up to so many coefficients, measuring every candidate is quicker than bounding their depths.
_FEW_COEFFICIENTS = 2**17


def separate_allpairs(tableau: Tableau, progress: Progress) -> Round:
    """The GMI cuts, and every candidate that does not repeat one.

    Past `MAX_ALLPAIRS_CUTS` or `MAX_ALLPAIRS_NONZEROS`, those of least gain are left out.
    """
    survey, made = Survey(tableau, progress), gmi_cuts_of(tableau, progress)
    count = left_out = 0
    cuts_left = nonzeros_left = 0.0
    for part in survey:
        part.depths.measure(progress)
        new = (~part.depths.repeats_gmi).nonzero()[0]
        cuts_left += MAX_ALLPAIRS_CUTS * survey.share(part.block)
        nonzeros_left += MAX_ALLPAIRS_NONZEROS * survey.share(part.block)
        chosen = greatest_gains(part, new, nonzeros_left, cuts_left)
        cuts_left -= len(chosen)
        nonzeros_left -= int(part.candidates.sizes(chosen).sum())
        count, left_out = count + len(part.candidates), left_out + len(new) - len(chosen)
        for batch in part.candidates.batches(chosen):
            progress.check()
            made += part.candidates.cuts(batch)
    return Round.of(tableau, made, count, left_out)


def separate_deepest(tableau: Tableau, progress: Progress) -> Round:
    """The GMI cuts, and for each fractional row its deepest two-row cut."""
    return _one_for_each_row(tableau, progress)


def separate_longest(tableau: Tableau, progress: Progress) -> Round:
    """The GMI cuts, and for each fractional row the cut whose segment p²p³ is longest."""
    return _one_for_each_row(tableau, progress, lambda part: part.candidates.length)


def separate_shortest(tableau: Tableau, progress: Progress) -> Round:
    """The GMI cuts, and for each fractional row the cut whose segment p²p³ is shortest."""
    return _one_for_each_row(tableau, progress, lambda part: 1 / part.candidates.length)


def _one_for_each_row(tableau: Tableau, progress: Progress, merit: Merit | None = None) -> Round:
    if not tableau.integer_rows.size:
        return Round.of(tableau, gmi_cuts_of(tableau, progress))
    survey, count = Survey(tableau, progress, distinct=True), 0
    gmi: list[Cut] = []
    two_row: list[Cut] = []
    for part in survey:
        made, rows = _cuts_of(survey, part, merit), len(part.block.fractional.rows)
        gmi += made[:rows]
        two_row += made[rows:]
        count += survey.count(part.candidates.i)
    return Round.of(tableau, sorted(gmi, key=lambda cut: cut.origin.rows) + two_row, count)


def _cuts_of(survey: Survey, part: BlockSurvey, merit: Merit | None) -> list[Cut]:
    """A block's GMI cuts, then each row's other cut of greatest merit and then depth."""
    fractional, candidates, depths = part.block.fractional, part.candidates, part.depths
    merits = [depths.candidates] if merit is None else [merit(part), depths.candidates]
    pool = (~depths.repeats_gmi).nonzero()[0]
    cuts: list[Cut] = []
    for _ in range(1 + _FALLBACKS):
        if merit is None:
            _measure_contenders(survey, part, pool)
        else:
            depths.measure(survey.progress, pool)
        pool = pool[~depths.repeats_gmi[pool]]
        if not pool.size:
            break
        chosen = best_in_each_group(pool[depths.known[pool]], candidates.ell, merits)
        if cuts:
            cuts += candidates.cuts(chosen)
        else:  # With the GMI cuts, since on a small model the time goes into each call.
            psi = SparseRows.stacked([fractional.gmi, candidates.coefficients(chosen)])
            origins = gmi_origins(fractional.rows) + candidates.origins(chosen)
            cuts = to_model_cuts(survey.tableau, psi, origins)
        if not any(failed := [cut.rejection is not None for cut in cuts[-len(chosen) :]]):
            break
        again = np.isin(candidates.ell[pool], candidates.ell[chosen[failed]])
        pool = np.setdiff1d(pool[again], chosen)
    return cuts or fractional.gmi_cuts()


def _measure_contenders(survey: Survey, part: BlockSurvey, pool: Ints) -> None:
    """Measures the pool but for candidates whose bound shows that another of the row is deeper."""
    candidates, depths, progress = part.candidates, part.depths, survey.progress
    if np.count_nonzero(depths.known) == len(candidates):
        return
    lengths = part.block.integer.rays.counts[candidates.i[pool]]
    # With slacks the bound is looser and dearer.
    if lengths.sum() <= _FEW_COEFFICIENTS * (10 if depths.has_slacks else 1):
        depths.measure(progress, pool)
        return
    bounds, ell = survey.bounds.of(candidates, depths, pool), candidates.ell[pool]
    deepest = np.zeros(len(depths.gmi))
    # Short patches go first: they are cheap, and what they find rules out long ones.
    wave, longest = depths.known[pool], 4
    while pool.size:
        depths.measure(progress, chosen := pool[wave])
        found = np.where(depths.repeats_gmi[chosen], 0, depths.candidates[chosen])
        np.fmax.at(deepest, ell[wave], found)
        alive = (~wave & (bounds >= deepest[ell])).nonzero()[0]
        pool, bounds, ell, lengths = pool[alive], bounds[alive], ell[alive], lengths[alive]
        wave, longest = lengths <= longest, 4 * longest
