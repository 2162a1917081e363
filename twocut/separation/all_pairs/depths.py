"""The depth of a candidate, without writing it out.

Let `M` map `ψ` to the model's variables. A candidate is `g + δ`, with `g` a GMI cut and `δ` zero
off its patch, and its depth is one over the root of `|gM|² + 2 δ·(g M Mᵀ) + δ M Mᵀ δᵀ`.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.geometry.paper.formulas import differs_from_gmi
from twocut.lp.sparse.rows import SparseRows
from twocut.progress import Progress
from twocut.separation.all_pairs.candidates import SPLIT, WEDGE, Candidates

DEPTH_ACCURACY = 1e-7
_PATCH_ENTRIES = 2**14  # Small enough for the temporaries of a formula to stay in cache.
_WRITTEN_OUT = 150_000  # Entries of dense rows, up to which those are the quicker way.
_LARGEST_PRODUCTS = 2**22
# A step of a Python loop takes as long as about so many multiplications in a dense product.
_LOOP_STEP = 200_000


class Depths:
    """The depths in the model's variables, before any safeguard, of a block's cuts.

    A candidate's entries hold once it is `known`. Until then it counts as new, with depth 0.
    """

    def __init__(self, candidates: Candidates) -> None:
        self._candidates, block = candidates, candidates.block
        self._nonbasic = block.integer.tableau.nonbasic
        self._first_slack = int(block.nonbasics.searchsorted(self._nonbasic.column_count))
        self.has_slacks = self._first_slack < len(block.nonbasics)
        eta = candidates.bodies.edges[0][candidates.body]
        self.repeats_gmi: Bools = (candidates.kind == SPLIT) & (eta == 0)
        if self._few_enough_to_write_out(len(candidates)):
            self._write_out()
            return
        # |gM|² for each fractional row, and g M Mᵀ in the shape of `block.gmi`.
        self.gmi_squares, self.pulled_back = self._nonbasic.inner_products(
            block.fractional.gmi, block.nonbasics
        )
        self.gmi: Floats = _depths(self.gmi_squares)
        lengths = block.integer.rays.counts[candidates.i[~self.repeats_gmi]]
        self._in_one_piece = lengths.sum() <= _PATCH_ENTRIES
        if not self._in_one_piece:
            all_lifted = block.integer.unliftable.counts == 0
            self.repeats_gmi |= (candidates.kind != WEDGE) & all_lifted[candidates.i]
        self.known: Bools = self.repeats_gmi.copy()
        self.candidates: Floats = np.where(self.known, self.gmi[candidates.ell], 0)

    def _few_enough_to_write_out(self, count: int) -> bool:
        block, (slacks, columns) = self._candidates.block, self._nonbasic.slack_rows.shape
        work = (count + len(block.rays)) * (len(block.nonbasics) + columns * (1 + slacks / 30))
        return work <= _WRITTEN_OUT and len(block.nonbasics) == len(self._nonbasic)

    def _write_out(self) -> None:
        """Measures all candidates as whole rows, which on a small tableau takes fewest steps."""
        candidates, psi = self._candidates, self._candidates.block.gmi
        count, self.known = len(psi), np.ones(len(candidates), bool)
        if len(candidates):
            own, gmi = candidates.write_out(), psi[candidates.ell]
            self.repeats_gmi |= ~np.logical_or.reduce(differs_from_gmi(own - gmi, gmi), axis=1)
            psi = np.concatenate([psi, own])
        cuts = self._nonbasic.dense_sums(psi)
        depths = _depths(np.add.reduce(cuts * cuts, axis=1))
        self.gmi, self.candidates = depths[:count], depths[count:]

    def measure(self, progress: Progress, among: Ints | None = None) -> None:
        """Makes these candidates known, which must be in ascending order, or all."""
        candidates = self._candidates
        pending = (~self.known).nonzero()[0] if among is None else among[~self.known[among]]
        if not pending.size:
            return
        self.known[pending] = True
        squares, terms = np.empty((2, len(self.known)))
        for chosen, entries, one_row in self._pieces(pending):
            progress.check()
            delta, repeats, squares[chosen] = self._patch_changes(chosen, entries, one_row)
            self.repeats_gmi[chosen], terms[chosen] = repeats, self._squares(chosen, delta)
        terms = terms[pending] + self.gmi_squares[candidates.ell[pending]]
        squares = terms + 2 * squares[pending]
        self.candidates[pending] = _depths(squares)
        # Some are lost to cancellation, and some differ from their GMI cut off the patch too.
        unsure = (squares < DEPTH_ACCURACY * terms) | (
            candidates.change_off_patch(pending) > DEPTH_ACCURACY
        )
        if (redo := pending[unsure & ~self.repeats_gmi[pending]]).size:
            for part in candidates.batches(redo):
                progress.check()
                self.candidates[part] = _depths(
                    self._nonbasic.squares(candidates.coefficients(part))
                )

    def _patch_changes(
        self, chosen: Ints, entries: SparseRows, one_row: bool
    ) -> tuple[SparseRows, Bools, Floats]:
        """Of some candidates: `δ` on these entries, whether it is all noise, and `δ·(g M Mᵀ)`."""
        candidates, block = self._candidates, self._candidates.block
        psi, places, *_ = candidates.patches(chosen, entries, one_row=one_row)
        gmi, starts = block.gmi.take(places), psi.starts[:-1]
        delta = psi.values - gmi
        repeats = ~np.logical_or.reduceat(differs_from_gmi(delta, gmi), starts)
        pulled_back = self.pulled_back.take(places) if self.has_slacks else gmi
        return psi.with_values(delta), repeats, np.add.reduceat(delta * pulled_back, starts)

    def _pieces(self, pending: Ints) -> Iterator[tuple[Ints, SparseRows, bool]]:
        """The candidates in pieces, with the entries to read, and whether a piece is of one row."""
        candidates, integer = self._candidates, self._candidates.block.integer
        if self._in_one_piece:
            yield pending, integer.rays, False
            return
        wedge = candidates.kind[pending] == WEDGE
        for group, entries in (pending[wedge], integer.rays), (pending[~wedge], integer.unliftable):
            rows = candidates.i[group]
            counts = entries.counts[rows]
            # A long integer row gets pieces of its own, to broadcast over.
            alone = (np.bincount(rows, counts) > _PATCH_ENTRIES / 3)[rows] & (counts > 16)
            for own, one_row in (alone, True), (~alone, False):
                breaks = np.diff(counts[own].cumsum() // _PATCH_ENTRIES) > 0
                if one_row:
                    breaks |= np.diff(rows[own]) > 0
                if (chosen := group[own]).size:
                    ends = [0, *(breaks.nonzero()[0] + 1).tolist(), len(chosen)]
                    yield from ((chosen[a:b], entries, one_row) for a, b in pairwise(ends))

    def _squares(self, chosen: Ints, delta: SparseRows) -> Floats:
        """`δ M Mᵀ δᵀ` for each chosen candidate, from `δ` on the block's nonbasics."""
        first_slack, starts, values = self._first_slack, delta.starts[:-1], delta.values
        if not self.has_slacks or not np.count_nonzero(delta.indices >= first_slack):
            return np.add.reduceat(values * values, starts)
        if self._slack_products is None:
            nonbasics = self._candidates.block.nonbasics[delta.indices]
            on_all_nonbasics = SparseRows(delta.starts, nonbasics, values, len(self._nonbasic))
            return self._nonbasic.squares(on_all_nonbasics)
        (products, slots), rows = self._slack_products, self._candidates.i[chosen]
        slacks, entries = len(products), slots[delta.indices]
        first_slack = products.shape[1] - slacks
        images = values * (entries < first_slack)
        firsts = (rows[1:] != rows[:-1]).nonzero()[0] + 1
        if len(chosen) * products.shape[1] * (slacks + 30) <= _LOOP_STEP * (1 + len(firsts)):
            dense = np.zeros((len(chosen), products.shape[1]))
            places = delta.owners * products.shape[1] + entries
            dense.ravel()[places] = values
            images += (dense[:, first_slack:] @ products).take(places)
            return np.add.reduceat(values * images, starts)
        spans = pairwise([0, *starts[firsts].tolist(), len(values)])
        for (begin, end), count in zip(spans, delta.counts[[0, *firsts]].tolist(), strict=True):
            # The candidates of one integer row share its nonzeros, and so form a matrix.
            places = entries[begin : begin + count]
            own = places[places.searchsorted(first_slack) :] - first_slack
            if own.size:
                matrix = values[begin:end].reshape(-1, count)[:, count - len(own) :]
                if 20 * count < products.shape[1]:
                    image = matrix @ products[own[:, None], places]
                elif len(matrix) < 20:  # Then picking the columns costs more than it saves.
                    image = (matrix @ products[own]).take(places, axis=1)
                else:
                    image = matrix @ products[own].take(places, axis=1)
                images[begin:end] += image.ravel()
        return np.add.reduceat(values * images, starts)

    @cached_property
    def _slack_products(self) -> tuple[Floats, Ints] | None:
        """The slacks' rows of `M Mᵀ`, on the nonbasics that patches use; None if too many to hold.

        With it comes the position among those of each of the block's nonbasics.
        """
        block = self._candidates.block
        used = np.zeros(len(block.nonbasics), bool)
        used[block.places[block.integer.rays.take(block.partners).indices]] = True
        nonbasics = block.nonbasics[used]
        first_slack = nonbasics.searchsorted(self._nonbasic.column_count)
        if (len(nonbasics) - first_slack) * len(nonbasics) > _LARGEST_PRODUCTS:
            return None
        products = self._nonbasic.slack_products(nonbasics[first_slack:], nonbasics)
        products[:, :first_slack] *= 2  # A slack meets a column twice in the quadratic form.
        return products, used.cumsum() - 1


def _depths(squares: Floats) -> Floats:
    depths = np.full(len(squares), np.inf)
    np.divide(1, np.sqrt(abs(squares)), out=depths, where=squares > 0)
    return depths
