"""An upper bound on each candidate's depth, at a cost that does not grow with its patch.

The square of one over the depth is `|ψM|²`. At best a patch wipes out the GMI cut's coefficients
on every column that it reaches. Where no slack takes part, it also brings its own. With
`w = η + μ`, and `x` the mirrored `r_i`, the two slanted edges give `ψ ≥ w x` and the base `ψ ≥ −x`.
Lifting takes a triangle's `x` to its fractional part or one below; it leaves a wedge's `ψ` at most
1 above `w x`. Those floors on `|ψ|` do not depend on the fractional row, so they are tabulated.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from twocut.arrays import Floats, Ints, batches_by_size
from twocut.lp.sparse.rows import SparseRows
from twocut.separation.all_pairs.candidates import SPLIT, WEDGE, Candidates
from twocut.separation.all_pairs.depths import DEPTH_ACCURACY, Depths
from twocut.separation.all_pairs.integer_rows import MIRRORS, IntegerRows

_WIDTHS = np.array([0, 0.25, 0.5, 1, 2, 4, 8, 32, 128])  # The tabulated values of w.


class DepthBounds:
    """Bounds the depths of the candidates of some integer rows, in any block."""

    def __init__(self, integer: IntegerRows) -> None:
        self._integer, self._nonbasic = integer, integer.tableau.nonbasic

    def of(self, candidates: Candidates, depths: Depths, chosen: Ints) -> Floats:
        """A number that each chosen candidate's depth does not exceed; it may be infinite."""
        block, integer = candidates.block, self._integer
        i, ell, kind = candidates.i[chosen], candidates.ell[chosen], candidates.kind[chosen]
        wedge = (kind == WEDGE).astype(np.intp)
        exposed = self._exposed(candidates, depths).T.copy()
        wiped = np.empty((2, len(block.partners), len(block.rays)))
        for own, entries in zip(wiped, (integer.unliftable, integer.rays), strict=True):
            rows = entries.take(block.partners)
            ones, places = np.ones(len(rows.values)), block.places[rows.indices]
            own[:] = SparseRows(rows.starts, places, ones, len(exposed)).to_scipy() @ exposed
        partner = np.zeros(len(integer.rows), np.intp)
        partner[block.partners] = np.arange(len(block.partners))
        # The margin covers rounding, and a residual of f_i that is too small to count as drift.
        left = (1 - 1e-5) * depths.gmi_squares[ell] - wiped[wedge, partner[i], ell]

        eta, mu = candidates.edges(chosen)[:2]
        level = np.maximum(_WIDTHS.searchsorted(eta + mu, "right") - 1, 0)
        floors = self._floors[wedge, candidates.side[chosen], level, i]
        floors *= (kind != SPLIT) & ~self._has_slack(block.fractional.gmi)[ell]
        squares = np.maximum(left, 0) + floors * (1 - 1e-3)
        squares[candidates.change_off_patch(chosen) > DEPTH_ACCURACY] = 0
        with np.errstate(divide="ignore"):
            bounds: Floats = 1 / np.sqrt(squares)
        return bounds

    def _exposed(self, candidates: Candidates, depths: Depths) -> Floats:
        """The part of each `|gM|²` on the columns of each nonbasic, shaped as `block.gmi`."""
        block, nonbasic = candidates.block, self._nonbasic
        exposed = depths.pulled_back**2
        slacks = block.nonbasics >= nonbasic.column_count
        if slacks.any():
            gmi = block.fractional.gmi
            exposed[:, slacks] = nonbasic.squares_by_slack(gmi, block.nonbasics[slacks])
        return exposed

    @cached_property
    def _floors(self) -> Floats:
        """The least `Σ ψ²` of a patch, in shape (triangle or wedge, side, `_WIDTHS`, rows)."""
        integer = self._integer
        floors = np.zeros((2, 2, len(_WIDTHS), len(integer.rows)))
        for batch in batches_by_size(integer.rays.counts, 2**14):
            rays = integer.rays.take(np.arange(len(integer.rows))[batch])
            lifted = self._nonbasic.integer[rays.indices]
            for side, mirror in enumerate(MIRRORS):
                r = mirror * rays.values
                x = r - np.floor(r)
                for level, w in enumerate(_WIDTHS):
                    slanted = w * r
                    least = np.where(lifted, np.minimum(w * x, 1 - x), np.maximum(slanted, -r))
                    floors[0, side, level, batch] = rays.reduce(np.add, least * least)
                    if integer.at_bound[side, batch].any():
                        least = np.maximum(np.maximum(slanted, lifted * (-slanted - 1.001)), 0)
                        floors[1, side, level, batch] = rays.reduce(np.add, least * least)
        floors[..., self._has_slack(integer.rays)] = 0
        return floors

    def _has_slack(self, rows: SparseRows) -> np.ndarray:
        on_slack = (rows.indices >= self._nonbasic.column_count) & (rows.values != 0)
        return np.asarray(rows.reduce(np.logical_or, on_slack))
