"""From `Σ ψ s ≥ 1` to a cut in the model's variables, through the safeguards.

Every test of a row or of a built-in cut is made here. A custom cut keeps the user's numbers, and
`twocut.custom.cuts` holds it to the same `measure_limits`.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from twocut.arrays import Floats, Ints, batches_by_size, best_in_each_group
from twocut.cut import Cut
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau
from twocut.origin import Origin
from twocut.outcomes import OUTCOME_CODES, Reason
from twocut.separation.writing_out import write_out

Fingerprint: TypeAlias = tuple[float, float]

# Cuts are written out in batches with about so many coefficients.
BATCH_NONZEROS = 2**17

_KEPT, _VIOLATION = OUTCOME_CODES[None], OUTCOME_CODES[Reason.VIOLATION]
_SMALLEST = 1e-300
_REJECTIONS = {code: reason for reason, code in OUTCOME_CODES.items()}
_LONG_CUT = 20_000  # In terms. Some hundreds of these fill much of a machine's memory.
_FINGERPRINT_DIGITS = 10


def row_faults(tableau: Tableau, rows: Ints | Sequence[int] | None = None) -> dict[int, Reason]:
    """Those of these rows, or of all, that no cut may use, with the reason for each."""
    rows = tableau.basic if rows is None else np.asarray(rows, np.intp)
    slots, known = tableau.store.with_rows_of(rows)
    free, inaccurate = rows[known.free[slots[rows]]], rows[~known.accurate[slots[rows]]]
    return dict.fromkeys(free.tolist(), Reason.FREE_VARIABLE) | dict.fromkeys(
        inaccurate.tolist(), Reason.INACCURATE_ROW
    )


class Measures(NamedTuple):
    """What the safeguards look at in some cuts: an array of each, with an entry for each cut."""

    dynamism: Floats
    support: Floats
    violation: Floats  # At the LP optimum, with the largest coefficient scaled to 1.

    @classmethod
    def of(cls, cuts: SparseRows, violation: Floats) -> Measures:
        """From coefficients of shape (cuts, columns), none of them zero. It may divide by zero."""
        largest, least = cuts.extreme_sizes()
        return cls(np.maximum(largest / least, 1), cuts.counts.astype(float), violation / largest)


def measure(cut: Cut) -> tuple[float, float, float]:
    """One cut's dynamism, support and violation, as in `Measures`."""
    violation = cut.depth * float(np.linalg.norm(cut.values)) if cut.values.size else cut.rhs
    row = SparseRows.from_dense(cut.values[None])
    with np.errstate(divide="ignore", invalid="ignore"):
        measures = Measures.of(row, np.array([violation]))
    dynamism, support, scaled = measures
    return float(dynamism[0]), float(support[0]), float(scaled[0])


def measure_limits(tableau: Tableau) -> tuple[float, float, float]:
    """The greatest dynamism and support, and the least violation, that its safeguards allow."""
    safeguards = tableau.safeguards
    support = safeguards.largest_support(tableau.model.column_count)
    return safeguards.dynamism, support, safeguards.least_violation


def to_model_cuts(
    tableau: Tableau, psi: SparseRows | Floats, origins: Sequence[Origin]
) -> list[Cut]:
    """A cut for each row of `psi`, of shape (cuts, nonbasics), each accepted or rejected.

    The caller sees to it that the source rows are usable (`row_faults`).
    """
    if not origins:
        return []
    rows = psi if isinstance(psi, SparseRows) else SparseRows.from_dense(psi)
    names, positions, cuts = tableau.model.column_names, np.arange(len(rows)), []
    if len(rows.values) <= BATCH_NONZEROS:
        return MappedCuts.of(tableau, rows).cuts(origins, names)
    for batch in batches_by_size(rows.counts, BATCH_NONZEROS):
        cuts += MappedCuts.of(tableau, rows.take(positions[batch])).cuts(origins[batch], names)
    return cuts


def mark_duplicates(cuts: Sequence[Cut]) -> list[Cut]:
    """The cuts, with each accepted one that repeats an earlier accepted one now rejected.

    A long one then shares the numbers of the cut that it repeats.
    """
    first: dict[Fingerprint, Cut] = {}
    marked = []
    for cut in cuts:
        if cut.rejection or (earlier := first.get(cut.fingerprint)) is None:
            marked.append(cut if cut.rejection else first.setdefault(cut.fingerprint, cut))
        elif len(cut.columns) > _LONG_CUT:
            marked.append(replace(earlier, origin=cut.origin, rejection=Reason.DUPLICATE))
        else:
            marked.append(cut.rejected_for(Reason.DUPLICATE))
    return marked


def furthest_cuts(groups: Ints, codes: Ints, depths: Floats) -> Ints:
    """The cut that stands for each group: the deepest of those with the latest outcome.

    The arrays have one entry for each cut, and `codes` index `OUTCOMES`. Returns positions in them.
    """
    merits = [codes.astype(float), np.fmax(depths, 0)]
    return best_in_each_group(np.arange(len(groups)), groups, merits)


class MappedCuts(NamedTuple):
    """Some cuts `rows·x ≥ rhs` in the model's variables, with the verdict of the safeguards."""

    rows: SparseRows  # (cuts, columns)
    rhs: Floats  # (cuts,), as are the rest.
    depths: Floats
    measures: Measures
    codes: Ints  # Index into OUTCOMES.
    # (2, cuts): each cut's direction and depth, rounded, as a key under which repeats meet.
    fingerprints: Floats

    @classmethod
    def of(cls, tableau: Tableau, psi: SparseRows) -> MappedCuts:
        """From coefficients of shape (cuts, nonbasics)."""
        nonbasic = tableau.nonbasic
        rows, rhs, violation = write_out(tableau, psi)
        norms = np.sqrt(rows.reduce(np.add, rows.values * rows.values))
        with np.errstate(divide="ignore", invalid="ignore"):
            depths = violation / norms
            measures = Measures.of(rows, violation)
        directions = rows.times(_generic_point(rows.width)) / np.maximum(norms, _SMALLEST)
        log_depths = np.log(np.fmin(np.fmax(depths, _SMALLEST), 1 / _SMALLEST))
        fingerprints = np.array([directions, log_depths]).round(_FINGERPRINT_DIGITS) + 0.0

        most_dynamism, most_support, least_violation = measure_limits(tableau)
        codes = np.where(measures.violation > least_violation, _KEPT, _VIOLATION)
        # The last test that is entered is the first in order, and gives the reason.
        codes[measures.support > most_support] = OUTCOME_CODES[Reason.SUPPORT]
        codes[measures.dynamism > most_dynamism] = OUTCOME_CODES[Reason.DYNAMISM]
        if np.count_nonzero(nonbasic.free):
            on_free = psi.reduce(np.logical_or, nonbasic.free[psi.indices] & (psi.values != 0))
            codes[on_free] = OUTCOME_CODES[Reason.FREE_VARIABLE]
        return cls(rows, rhs, depths, measures, codes, fingerprints)

    def cuts(self, origins: Sequence[Origin], names: tuple[str, ...]) -> list[Cut]:
        """A `Cut` for each, with its origin and the names of the columns."""
        values, columns = self.rows.values, self.rows.indices.astype(np.int32)
        starts = self.rows.starts.tolist()
        numbers = self.rhs.tolist(), self.depths.tolist(), self.codes.tolist()
        keys = zip(*self.fingerprints.tolist(), strict=True)
        rows = zip(origins, starts[:-1], starts[1:], *numbers, keys, strict=True)
        cuts = [
            Cut(columns[a:b], values[a:b], rhs, names, origin, depth, _REJECTIONS[code], key)
            for origin, a, b, rhs, depth, code, key in rows
        ]
        # A view would keep the whole batch in memory for as long as any one of its cuts.
        return [
            replace(cut, columns=cut.columns.copy(), values=cut.values.copy())
            if len(cut.columns) > _LONG_CUT
            else cut
            for cut in cuts
        ]


@lru_cache(maxsize=4)
def _generic_point(length: int) -> Floats:
    """A fixed vector in general position: two unit normals that agree on it are the same."""
    return np.sin(np.arange(1.0, length + 1) ** 1.5)
