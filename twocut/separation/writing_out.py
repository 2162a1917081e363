"""`Σ ψ s ≥ 1` written out in the model's variables, with allowance for rounding error.

A coefficient below `noise` times the largest, or times the terms that it was summed from, is
dropped, and the right-hand side moves by the most that it could give within its variable's bounds.
Without the needed bound it is dropped only if it is the error of a cancellation; otherwise
`dynamism` judges the cut. Where the terms at the LP optimum sum to more than 1e8 in size, the
right-hand side is relaxed by 1e-15 of that sum.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.lp.rounding import is_noise
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau

_LAST_BITS = 1e-14  # A right-hand side is 1 plus other terms, so one this small is their rounding.
# A cut's rounding error, as a share of its terms at the optimum, and the least that is allowed for.
_ROUNDING, _LEAST_ALLOWANCE = 1e-15, 1e-7


def write_out(tableau: Tableau, psi: SparseRows) -> tuple[SparseRows, Floats, Floats]:
    """Each `Σ ψ s ≥ 1` as `rows·x ≥ rhs`, from `psi` of shape (cuts, nonbasics).

    Returns `rows` of shape (cuts, columns), `rhs`, and the violation at the LP optimum.
    """
    nonbasic = tableau.nonbasic
    rows, magnitudes = nonbasic.in_model_variables(psi)
    rhs = 1 + psi.times(nonbasic.direction * nonbasic.bound)
    rhs[np.abs(rhs) < _LAST_BITS] = 0
    sizes = np.abs(rows.values)
    # A cut whose terms are very large is relaxed by their rounding error.
    terms = rows.reduce(np.add, sizes * np.abs(tableau.vertex.point)[rows.indices])
    allowance = _ROUNDING * terms
    allowance[allowance < _LEAST_ALLOWANCE] = 0
    # Each s is 0 at the optimum, so the violation is 1 but for what is given away.
    rhs, violation = rhs - allowance, 1 - allowance
    largest = rows.reduce(np.maximum, sizes).repeat(rows.counts)
    tiny = (sizes <= tableau.safeguards.noise * np.maximum(magnitudes, largest)).nonzero()[0]
    if tiny.size:
        rows, shifts, given_away = _without_negligible(tableau, rows, tiny, magnitudes[tiny])
        rhs, violation = rhs - shifts, violation - given_away
    return rows, rhs, violation


def _without_negligible(
    tableau: Tableau, rows: SparseRows, tiny: Ints, magnitudes: Floats
) -> tuple[SparseRows, Floats, Floats]:
    """The cuts less their `tiny` entries, and what each loses in right-hand side and violation.

    A tiny term is replaced by the most it can be. Without a bound on that side it goes only if it
    is the rounding error of a cancellation; otherwise it stays, and dynamism judges the cut.
    """
    model, values, columns = tableau.model, rows.values[tiny], rows.indices[tiny]
    bounds = np.where(values > 0, model.upper[columns], model.lower[columns])
    bounded, point = np.isfinite(bounds), tableau.vertex.point[columns]
    dropped = bounded | is_noise(values, magnitudes, tableau.safeguards.noise)
    values = values * dropped
    shifts = values * np.where(bounded, bounds, point)
    owners = rows.starts.searchsorted(tiny, "right") - 1
    kept = np.ones(len(rows.values), bool)
    kept[tiny] = ~dropped
    by_cut: list[Any] = [
        np.bincount(owners, by, len(rows)) for by in (shifts, shifts - values * point)
    ]
    return rows.where(kept), by_cut[0], by_cut[1]
