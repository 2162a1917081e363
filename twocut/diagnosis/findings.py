"""The diagnosis of a tableau, and a few plain sentences on what matters in it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from twocut.arrays import distance_to_integer
from twocut.diagnosis.close_calls import CloseCall, CloseCalls
from twocut.diagnosis.cut_refs import CutRef, ref_of_cut, ref_of_ray, ref_of_row
from twocut.diagnosis.degeneracy.measures import Degeneracy
from twocut.diagnosis.funnel import Funnel
from twocut.diagnosis.gains import CutGain, Shortlist
from twocut.diagnosis.proofs.validity import BADLY_SCALED
from twocut.diagnosis.wording import gain_clause
from twocut.lp.tableau import Tableau
from twocut.notation import counted, number_text
from twocut.outcomes import Outcome, Reason
from twocut.progress import Progress
from twocut.separation.all_pairs.outcomes import CutOutcomes
from twocut.separation.generators.registry import STRONGEST
from twocut.separation.mapping import row_faults
from twocut.separation.no_pair import NoPairKind, no_pair_reason

ILL_CONDITIONED = 1e10
_SOLVING_WORK = 150_000  # Of the cuts that are solved for their gain: thirty on a tiny model.
# `Reason.explanation` speaks of one side or one cut; these speak of whole pairs.
_CAUSES: dict[Outcome, str] = {
    Reason.INACCURATE_ROW: "one of the two rows is too inaccurate to use",
    Reason.FREE_VARIABLE: "a free nonbasic variable moves the rows",
    Reason.NO_RAY: "no nonbasic variable moves the integer row",
    Reason.SINGLE_POINT: "the rays do not spread out on either side, as a triangle needs",
    Reason.TOO_STEEP: "an edge of the triangle is too steep to trust",
    Reason.F_NOT_INSIDE: "the LP optimum is not safely inside the triangle",
    Reason.REPEATS_GMI: "the cut is only the usual one-row (GMI) cut again",
    Reason.DYNAMISM: "the cut's coefficients span too wide a range",
    Reason.SUPPORT: "the cut has too many nonzero coefficients",
    Reason.VIOLATION: "the LP optimum violates the cut by too little",
    Reason.DUPLICATE: "another pair or row gives the same cut",
}
_SAFEGUARDS = {
    Reason.DYNAMISM: "dynamism",
    Reason.SUPPORT: "support",
    Reason.VIOLATION: "too little violation",
}


@dataclass(frozen=True)
class Finding:
    """A sentence about a tableau, with the pair that shows it if there is one."""

    sentence: str
    ref: CutRef | None = None
    warning: bool = False


@dataclass(frozen=True, eq=False)
class Diagnosis:
    """All that is measured of one tableau: its degeneracy, its funnel and its close calls."""

    tableau: Tableau
    degeneracy: Degeneracy
    funnel: Funnel
    close_calls: list[CloseCall]  # The closest, up to `MAX_CLOSE_CALLS_LISTED`.
    close_call_count: int
    gains: list[CutGain]  # Of the most promising two-row cuts, the greatest first.

    @classmethod
    def of(cls, tableau: Tableau, progress: Progress | None = None) -> Diagnosis:
        """Diagnose a tableau under the safeguards that it was built with."""
        calls, shortlist = CloseCalls(tableau), Shortlist(tableau, _SOLVING_WORK)
        progress = progress or Progress()

        def inspect(outcomes: CutOutcomes) -> None:
            calls.add_two_row_cuts(outcomes)
            shortlist.add(outcomes)

        funnel = Funnel.of(tableau, progress, inspect)
        calls.add_rows_and_gmi_cuts(funnel.gmi)
        degeneracy, gains = Degeneracy.of(tableau.vertex), shortlist.solved(progress)
        return cls(tableau, degeneracy, funnel, calls.listed, calls.count, gains)

    def findings(self) -> list[Finding]:
        parts = (
            _why_no_pair,
            _yield_of_pairs,
            _skipped_rows,
            _unusable_rows,
            _rejections,
            _basis,
            _numerics,
        )
        return [finding for part in parts for finding in part(self)]


def _why_no_pair(diagnosis: Diagnosis) -> Iterator[Finding]:
    tableau = diagnosis.tableau
    reason = no_pair_reason(tableau.vertex, tableau.safeguards)
    if reason and reason.kind is NoPairKind.NO_INTEGER_ROW:
        values = tableau.vertex.point[tableau.basic]
        nearest = int(np.argmin(distance_to_integer(values)))
        row = int(tableau.basic[nearest])
        yield Finding(
            "No pair of rows gives a triangle here, because that needs a basic integer "
            f"variable at an integer value. Of the {len(values):,} in the basis, the nearest is "
            f"{tableau.model.column_names[row]} = {number_text(values[nearest])}. "
            f"One may appear deeper in a dive. Or try the generator {STRONGEST}, which needs none.",
            ref_of_row(tableau, row),
        )
    elif reason is not None:
        yield Finding(reason.explanation)


def _yield_of_pairs(diagnosis: Diagnosis) -> Iterator[Finding]:
    funnel = diagnosis.funnel
    counts, pairs = funnel.pairs.counts(), counted(len(funnel.pairs), "pair")
    untested, by_cut = counts.pop("untested", 0), funnel.cuts.counts()
    if kept := counts.pop("kept", 0):
        gives, new = "gives" if kept == 1 else "give", counted(by_cut["kept"], "new cut")
        best = diagnosis.gains[0] if diagnosis.gains else None
        ref = best.ref if best and best.gain else funnel.cuts.ending_in("kept").ref(0)
        yield Finding(f"{kept:,} of {pairs} {gives} {new}.{_worth(diagnosis)}", ref)
    if "untested" in by_cut:
        yield Finding(
            "There are too many cuts to put them all through the safeguards. That leaves "
            f"{counted(by_cut['untested'], 'shallower cut')} untested, and "
            f"{counted(untested, 'pair')} undecided.",
            funnel.cuts.ending_in("untested").ref(0),
        )
    if counts:
        commonest = max(counts, key=counts.__getitem__)
        count = counts[commonest]
        lead = "" if kept or untested else f"No new cut comes from {pairs}. "
        yield Finding(
            f"{lead}{counted(count, 'pair')} give{'s' * (count == 1)} nothing new, because "
            f"{_CAUSES[commonest]}.",
            funnel.pairs.ending_in(commonest).ref(0),
        )


def _worth(diagnosis: Diagnosis) -> str:
    """What the new cuts do to the bound. Depth is mentioned only as a warning."""
    if not diagnosis.gains:
        return ""
    best, solved = diagnosis.gains[0], len(diagnosis.gains)
    every = solved == diagnosis.funnel.cuts.counts()["kept"]
    tried = "them" if every else f"the {solved:,} most promising"
    if not best.gain:
        lead = "It does not move" if solved == 1 and every else f"None of {tried} moves"
        deeper = ", although some go deeper than the one-row cuts" * (diagnosis.funnel.deeper > 1)
        return f" {lead} the bound by itself{deeper}."
    names = " and ".join(diagnosis.tableau.model.column_names[row] for row in best.ref.pair)
    which = "it" if solved == 1 and every else f"the best of {tried}, from {names}"
    return (
        f" With {which}, {gain_clause(best.gain)}. "
        f"With the usual one-row (GMI) cut in its place, {gain_clause(best.gmi_gain)}."
    )


def _skipped_rows(diagnosis: Diagnosis) -> Iterator[Finding]:
    tableau = diagnosis.tableau
    skipped = np.setdiff1d(tableau.basic, np.r_[tableau.integer_rows, tableau.fractional_rows])
    if skipped.size:
        values = tableau.vertex.point[skipped]
        furthest = int(np.argmax(distance_to_integer(values)))
        row = int(skipped[furthest])
        yield Finding(
            f"No cut is made from {counted(len(skipped), 'row')} off an integer by less than "
            f"away = {tableau.safeguards.away:g}, such as "
            f"{tableau.model.column_names[row]} = {values[furthest]:.7g}. "
            "A big M can bring that about.",
            ref_of_row(tableau, row),
            warning=True,
        )


def _unusable_rows(diagnosis: Diagnosis) -> Iterator[Finding]:
    tableau = diagnosis.tableau
    wanted = {*tableau.integer_rows.tolist(), *tableau.fractional_rows.tolist()}
    faults = {row: reason for row, reason in row_faults(tableau).items() if row in wanted}
    for reason, count in Counter(faults.values()).items():
        row = next(row for row in faults if faults[row] is reason)
        name = tableau.model.column_names[row]
        which = f"The row of {name}" + (f" and {count - 1:,} more" if count > 1 else "")
        yield Finding(
            f"{which} cannot be used. {reason.explanation}", ref_of_row(tableau, row), True
        )


def _rejections(diagnosis: Diagnosis) -> Iterator[Finding]:
    funnel = diagnosis.funnel
    two_row = funnel.cuts.counts()
    for reason, cause in _SAFEGUARDS.items():
        gmi = [cut for cut in funnel.gmi if cut.rejection is reason]
        if gmi or reason in two_row:
            ref = (
                funnel.cuts.ending_in(reason).ref(0)
                if reason in two_row
                else ref_of_cut(diagnosis.tableau, gmi[0].origin)
            )
            parts = [f"{len(gmi):,} of {counted(len(funnel.gmi), 'GMI cut')}"] if gmi else []
            parts += [counted(two_row[reason], "two-row cut")] if reason in two_row else []
            yield Finding(f"Rejected for {cause}: {' and '.join(parts)}.", ref, warning=True)


def _basis(diagnosis: Diagnosis) -> Iterator[Finding]:
    tableau, degeneracy = diagnosis.tableau, diagnosis.degeneracy
    basics, costless = degeneracy.degenerate_basics, degeneracy.zero_reduced_costs
    if not (basics.size or costless.size):
        yield Finding("This is the LP's only optimal basis, so no pivot can change the tableau.")
        return
    integer_rows = np.intersect1d(basics, tableau.integer_rows)
    if integer_rows.size:
        ref = ref_of_row(tableau, int(integer_rows[0]))
    else:
        ref = next(filter(None, (ref_of_ray(tableau, j) for j in costless[:20].tolist())), None)
    parts = [
        f"{counted(len(basics), 'basic variable')} at a bound ({len(integer_rows):,} integer)",
        f"{counted(len(costless), 'nonbasic')} with zero reduced cost",
    ]
    listed = " and ".join(
        part for part, some in zip(parts, (basics, costless), strict=True) if some.size
    )
    yield Finding(f"With {listed}, another solver may have another basis and other cuts.", ref)


def _numerics(diagnosis: Diagnosis) -> Iterator[Finding]:
    condition = diagnosis.degeneracy.condition
    if condition >= ILL_CONDITIONED:
        yield Finding(
            f"The basis has a condition number of about {condition:.0e}, so the tableau may have "
            "few correct digits. Prove a cut before you trust it.",
            warning=True,
        )
    if (spread := diagnosis.tableau.model.spread) >= BADLY_SCALED:
        yield Finding(
            f"The model's coefficients span a factor of {spread:.0e}, at which HiGHS can be "
            "wrong. Rescale it, or prove a cut before you trust it.",
            warning=True,
        )
    if calls := diagnosis.close_calls:
        call = calls[0]
        yield Finding(
            "A small change of the rules against risky cuts could decide otherwise on "
            f"{counted(diagnosis.close_call_count, 'value')}. "
            f"The closest is the {call.meaning} of {call.subject}: "
            f"{call.value:.4g}, where {call.setting} is {call.threshold:g}.",
            call.ref(diagnosis.tableau),
            warning=True,
        )
