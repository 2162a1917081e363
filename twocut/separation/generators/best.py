"""The generator `best`: the cuts of `deepest`, then the best that the same tableau still has.

At the LP optimum every `s` is 0, which gives no weights. So a copy of the LP takes the cuts made
so far, and the `s` of its new optimum weigh the rays for the next pass.

Every pass takes its rows from the first tableau:

1. Read the rows as they are, and with some variables complemented. One that has gone 70% of the way
   to its other bound is complemented in about 70% of the passes.
2. Pair each row with those whose weighted rays overlap most with its own. Of more than 500 rows, or
   of fewer long ones, take a sample.
3. Try every lifted split up to size 4 on some pairs, and up to 12 wedges on others. Either row may
   be a wedge's `x_i`, which need not be at its bound.
4. If fewer than four of these remove the point, search the nearest pairs for their best body.
5. Add up to 40 cuts to the copy, and solve it. Whenever 100 of the cuts are slack, drop them.

It ends after four passes in a row with no cut, when 15 passes add under 0.1% to the bound's rise,
or at `best_work`. The other steps count as pivots at fixed rates, and the seed is fixed, so a run
repeats however fast the machine is.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from enum import Flag, auto
from itertools import islice

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.errors import InputError, SolverError
from twocut.geometry.best.cut import body_around, recentred
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.body_cut import body_cut
from twocut.lp.basis import BASIC, Basis
from twocut.lp.relaxation import Relaxation, with_cut_rows
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.generators.adding import add_and_solve
from twocut.separation.generators.best_bodies import body_in_box, lattice_free_body
from twocut.separation.generators.best_pairs import Proposal, UsableRows, WeightedRows
from twocut.separation.generators.best_screening import Screening
from twocut.separation.generators.round import Round
from twocut.separation.generators.selection import separate_deepest
from twocut.separation.mapping import mark_duplicates
from twocut.separation.pairs import Pair

# In one pass: the most pairs in a screening, the most searched one by one, and the most cuts.
SCREENED, SEARCHED, CUTS = 1200, 12, 40
# The default work is to last for about so many passes at least.
LEAST_PASSES = 20
# Beyond one for each vertical row, screening gives so many cuts.
EXTRA_CUTS = 10
# Pairs are searched one by one when screening gives fewer cuts than this.
FEW_CUTS = 4
# A body must remove the point by this share of the right-hand side.
LEAST_GAIN = 1e-3
# A search that finds nothing adds this to its pair's rank, so that other pairs get their turn.
SETBACK = 0.3
# The work ends after so many passes in a row without a cut. It also ends once so many passes have
# together added under this share to the bound's rise.
PATIENCE, STALLED_PASSES, STALLED_SHARE = 4, 15, 1e-3
# The copy drops the cuts that are slack once it has so many of them.
MOST_SLACK = 100
# No normal of a body is longer than this many times the longest that a GMI cut may have.
STEEPEST = 10
# Work is counted in pivots of a pair's small LP. One stands for so many entries of rows that are
# read or screened, and for so many nonzeros of the copy in one of that LP's pivots.
ENTRIES_PER_PIVOT, NONZEROS_PER_PIVOT = 4000, 50_000
# A pass counts for so many. So does a cut, with one more for so many rays and columns.
PASS_WORK, CUT_WORK, RAYS_PER_PIVOT = 60, 25, 100


class Families(Flag):
    """The families of cuts that the search may use beside splits.

    Leaving one out shows what it is worth.
    """

    SPLITS_ONLY = 0
    COMPLEMENTS = auto()  # Nonbasic variables measured from their other bound.
    WEDGES = auto()  # On one bound of either basic variable.
    LATTICE_FREE = auto()  # Triangles and quadrilaterals, by row generation.
    BOXES = auto()  # Bodies on the bounds of both basic variables.
    ALL = COMPLEMENTS | WEDGES | LATTICE_FREE | BOXES


def separate_best(tableau: Tableau, progress: Progress, families: Families = Families.ALL) -> Round:
    """A round of the generator `best`. It repeats exactly, as `best_work` counts no seconds."""
    first, work = separate_deepest(tableau, progress), tableau.safeguards.best_work
    if len(tableau.basic) < 2 or not work or not (first.cuts or first.rejected):
        return first
    search, scratch = _Search(tableau, progress, families), _ScratchLp(tableau, progress)
    vertex, rejected, idle = scratch.solve_with(list(first.cuts)), [], 0
    scratch.fixed, rises = len(scratch.cuts), []
    while vertex is not None and vertex.optimal and search.work_left > 0 and idle < PATIENCE:
        rises.append(abs(vertex.value - tableau.vertex.value))
        if len(rises) > STALLED_PASSES and rises[-STALLED_PASSES] > rises[-1] * (1 - STALLED_SHARE):
            break
        progress.report("Searching for best cuts", 1 - search.work_left / work)
        cuts = search.cuts_removing(vertex.point)
        rejected += [cut for cut in cuts if cut.rejection is not None]
        kept = [cut for cut in cuts if cut.rejection is None]
        idle = 0 if kept else idle + 1
        if kept and (vertex := scratch.solve_with(kept)) is not None:
            search.work_left -= vertex.iterations * len(vertex.model.values) // NONZEROS_PER_PIVOT
    made = Round.of(
        tableau, [*first.cuts, *first.rejected, *scratch.cuts[scratch.fixed :], *rejected]
    )
    return replace(made, candidates=first.candidates + search.candidates)


def best_cuts_removing(tableau: Tableau, point: Floats, progress: Progress) -> list[Cut]:
    """The best lattice-free cuts of the pairs that promise to remove a point, in one pass."""
    if len(tableau.basic) < 2:
        return []
    return _Search(tableau, progress, Families.LATTICE_FREE).cuts_removing(point, searched=CUTS)


class _ScratchLp:
    """A copy of the LP with `cuts`, of which it may drop any slack one but the first `fixed`."""

    def __init__(self, tableau: Tableau, progress: Progress) -> None:
        self._model, self._progress = tableau.model, progress
        self._lp = Relaxation(tableau.model, tableau.vertex.basis, progress)
        self.cuts: list[Cut] = []
        self.fixed = 0

    def solve_with(self, cuts: list[Cut]) -> Vertex | None:
        """Its solution with these cuts too. If the solver fails, None, and they are left out."""
        try:
            self._drop_slack_cuts()
            self.cuts += add_and_solve(self._lp, cuts)
        except SolverError:
            return None  # The caller's LP would choke on the same cuts.
        return self._lp.solve()

    def _drop_slack_cuts(self) -> None:
        if len(self.cuts) - self.fixed < MOST_SLACK:
            return
        status = self._lp.solve().basis.status
        kept = (status != BASIC) | (
            np.arange(len(status)) < len(status) - len(self.cuts) + self.fixed
        )
        if np.count_nonzero(~kept) >= MOST_SLACK:
            self.cuts = [self.cuts[at] for at in np.flatnonzero(kept[-len(self.cuts) :])]
            model = with_cut_rows(self._model, self.cuts)
            self._lp = Relaxation(model, Basis(status[kept]), self._progress)


class _Search:
    """The search for cuts that remove a point, with the work that is left and what has failed."""

    def __init__(self, tableau: Tableau, progress: Progress, families: Families) -> None:
        self._tableau, self._progress, self._families = tableau, progress, families
        self._rows, self._away = UsableRows.of(tableau), tableau.safeguards.away
        self._random = np.random.default_rng(0)
        self._setbacks: Counter[tuple[int, ...]] = Counter()
        self._failed: set[tuple[object, ...]] = set()
        self.work_left = tableau.safeguards.best_work
        self.candidates = 0
        # Where cuts are long, a pass makes fewer, so that the work lasts for many passes.
        longest = self._cut_work(int(self._rows.counts.max(initial=0)))
        self._most_cuts = min(CUTS, max(FEW_CUTS, PAPER.best_work // (LEAST_PASSES * longest)))

    def cuts_removing(self, point: Floats, searched: int = SEARCHED) -> list[Cut]:
        """New cuts that remove the point: from screening, and from searches if those run short."""
        screenings = list(self._screenings(self._rows.at(point, self._random)))
        self.work_left -= PASS_WORK + int(self._rows.counts.sum()) // ENTRIES_PER_PIVOT
        cuts = self._cuts(_promising(screenings))
        if sum(cut.rejection is None for cut in cuts) < max(FEW_CUTS, searched - SEARCHED):
            found = (one for part in screenings for one in self._searched(part, searched))
            cuts += self._cuts(iter(sorted(found, key=lambda one: one.value)))
        return [cut for cut in mark_duplicates(cuts) if cut.rejection is not Reason.DUPLICATE]

    def _screenings(self, plain: WeightedRows) -> Iterator[Screening]:
        if not plain.rays.size:
            return
        views: list[WeightedRows | None] = [plain]
        if Families.COMPLEMENTS in self._families:
            # The further a variable has gone, the likelier it is to be complemented.
            shares = 0.001 + 0.998 * self._random.random(len(plain.weights))
            views.append(plain.complemented(shares, self._tableau.safeguards.integrality))
        mean_rays = 1 + 2 * int(np.count_nonzero(plain.rays)) // len(plain.rows)
        count = min(SCREENED, 20 + SCREENED * 40 // mean_rays)
        for rows in filter(None, views):
            for wedges in (False, True)[: 1 + (Families.WEDGES in self._families)]:
                self._progress.check()
                pairs = rows.pairs(count // (2 - wedges), self._random, for_wedges=wedges)
                screening = Screening.of(rows, pairs, self._away, wedges=wedges)
                entries = screening.entries + 2 * (rows.rays.size + len(rows.rows) ** 2)
                self.work_left -= entries // ENTRIES_PER_PIVOT
                self.candidates += len(pairs)
                yield screening

    def _searched(self, screening: Screening, count: int) -> Iterator[Proposal]:
        """Other bodies, for the pairs whose splits or wedges came nearest to removing the point."""
        rows, wedges = screening.rows, screening.wedges
        if (Families.BOXES if wedges else Families.LATTICE_FREE) not in self._families:
            return
        keys = [(wedges, *sorted(pair)) for pair in rows.rows[screening.pairs].tolist()]
        ranks = screening.values + SETBACK * np.array([self._setbacks[key] for key in keys])
        order = np.argsort(ranks, kind="stable")[: count // (1 + wedges)].tolist()
        for key, index in {keys[index]: index for index in order}.items():
            if self.work_left <= 0:
                return
            self._progress.check()
            pair = screening.pairs[index]
            found, work = (
                body_in_box(rows, pair, self._away) if wedges else lattice_free_body(rows, pair)
            )
            self.work_left -= work
            self.candidates += 1
            if found is not None and found.value < min(1, screening.values[index]) - LEAST_GAIN:
                yield found
            else:
                self._setbacks[key] += 1

    def _cuts(self, proposals: Iterator[Proposal]) -> list[Cut]:
        cuts: list[Cut] = []
        for proposal in islice(proposals, 2 * CUTS):
            if self.work_left <= 0 or sum(cut.rejection is None for cut in cuts) == self._most_cuts:
                break
            if proposal[1:] in self._failed:
                continue
            self._progress.check()
            if (cut := self._cut(proposal)) is not None:
                cuts.append(cut)
            if cut is None or cut.rejection is not None:
                self._failed.add(proposal[1:])
        return cuts

    def _cut(self, proposal: Proposal) -> Cut | None:
        """The proposal on all the rays of its pair; None if it is unsafe."""
        if proposal.outline.steepness * self._away > STEEPEST:
            return None
        pair = Pair.of(self._tableau, *proposal.rows).with_complemented(proposal.complemented)
        self.work_left -= self._cut_work(len(pair.nonbasics))
        f = pair.scene.f
        if proposal.lattice_free:
            body = body_around(f, proposal.outline)
        else:
            moved = recentred(f, proposal.outline)
            body = Body(f, projective.to_array(moved.normals, exact=False)) if moved else None
        if body is None:
            return None
        try:
            return pair.model_cut(body_cut(pair.scene, body, "best"))
        except InputError:  # Rounding let a point in, or the cut keeps the LP optimum.
            return None

    def _cut_work(self, rays: int) -> int:
        return CUT_WORK + (rays + self._tableau.model.column_count // 4) // RAYS_PER_PIVOT


def _promising(screenings: list[Screening]) -> Iterator[Proposal]:
    """The screened cuts that remove the point: the best of each vertical row, and then the rest."""
    found: dict[float, tuple[Screening, int]] = {}  # By value, as equal ones are mostly one cut.
    for screening in screenings:
        for index in np.flatnonzero(screening.values < 1 - LEAST_GAIN).tolist():
            found.setdefault(round(float(screening.values[index]), 7), (screening, index))
    seen: Counter[int] = Counter()
    ranked = []
    for value in sorted(found):
        screening, index = found[value]
        seen[row := screening.rows.rows[screening.pairs[index, 1]]] += 1
        ranked.append((seen[row], value))
    for place, (turn, value) in enumerate(sorted(ranked)):
        if turn == 1 or place < len(seen) + EXTRA_CUTS:
            screening, index = found[value]
            yield screening.proposal(index)
