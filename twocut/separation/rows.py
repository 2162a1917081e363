"""Which tableau rows can be cut on, and their GMI cuts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats, Ints, batches_by_size
from twocut.cut import Cut
from twocut.lp.rounding import zero_noise
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau
from twocut.origin import Origin
from twocut.progress import Progress
from twocut.separation.mapping import BATCH_NONZEROS, to_model_cuts
from twocut.separation.origins import RowOrigin


def usable(tableau: Tableau, rows: Ints, progress: Progress | None = None) -> Ints:
    """Those of the rows that have no fault."""
    slots, known = tableau.store.with_rows_of(rows, progress)
    return rows[(known.accurate & ~known.free)[slots[rows]]]


def gmi_cuts_of(tableau: Tableau, progress: Progress | None = None) -> list[Cut]:
    """The GMI cut of each usable fractional row, accepted or rejected."""
    rows, cuts = usable(tableau, tableau.fractional_rows, progress), []
    slots, known = tableau.store.with_rows_of(rows)
    for batch in batches_by_size(known.rays.counts[slots[rows]], BATCH_NONZEROS):
        if progress is not None:
            progress.check()
        cuts += FractionalRows.of(tableau, rows[batch]).gmi_cuts()
    return cuts


def gmi_origins(rows: Ints) -> list[Origin]:
    """The origin of each of these rows' GMI cuts."""
    return [RowOrigin("gmi", (row,)) for row in rows.tolist()]


class FractionalRows(NamedTuple):
    """Some usable fractional rows, moved so that `0 < f < 1`, with their GMI coefficients."""

    tableau: Tableau
    rows: Ints
    f: Floats
    rays: SparseRows  # (rows, nonbasics)
    gmi: SparseRows  # On the same entries.

    @classmethod
    def of(cls, tableau: Tableau, rows: Ints) -> FractionalRows:
        own = tableau.rows(rows)
        f = own.f % 1
        return cls(tableau, rows, f, own.rays, one_row_coefficients(tableau, 1 - f, f, own.rays))

    def gmi_cuts(self) -> list[Cut]:
        return to_model_cuts(self.tableau, self.gmi, gmi_origins(self.rows))


def one_row_coefficients(
    tableau: Tableau, upper_gap: Floats, lower_gap: Floats, rays: SparseRows
) -> SparseRows:
    """The coefficients of rays with `r_i = 0`: with gaps `1 − f` and `f`, the GMI cut's.

    The gaps have shape (rows,); `rays` and the result have shape (rows, nonbasics).
    """
    r, upper, lower = rays.values, upper_gap.repeat(rays.counts), lower_gap.repeat(rays.counts)
    floor = np.floor(r)
    psi = np.where(
        tableau.nonbasic.integer[rays.indices],
        np.minimum((r - floor) / upper, (floor + 1 - r) / lower),
        np.maximum(r / upper, -r / lower),
    )
    magnitudes = np.abs(r) / np.minimum(upper, lower)
    return rays.with_values(zero_noise(psi, magnitudes, tableau.safeguards.noise))
