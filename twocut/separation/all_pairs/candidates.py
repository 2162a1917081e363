"""Every cut that the paper's construction offers on a block, as arrays.

A two-row cut differs from the GMI cut of its fractional row only where the integer row is not
zero. That part is its *patch*, and only those coefficients are ever computed.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Ints, batches_by_size
from twocut.cut import Cut
from twocut.geometry.paper.cuts import SIDES, Kind
from twocut.geometry.paper.formulas import CASE_NAMES, Edges, wedge_gauge, wedge_lifting
from twocut.lp.rounding import zero_noise
from twocut.lp.sparse.rows import SparseRows
from twocut.origin import Origin
from twocut.separation.all_pairs.blocks import PairBlock
from twocut.separation.all_pairs.bodies import Bodies
from twocut.separation.all_pairs.integer_rows import MIRRORS
from twocut.separation.mapping import BATCH_NONZEROS, to_model_cuts
from twocut.separation.origins import PaperOrigin
from twocut.separation.rows import one_row_coefficients

KINDS: tuple[Kind, ...] = ("split", "triangle", "wedge")
SPLIT, TRIANGLE, WEDGE = range(3)
_HARMLESS_CHANGE = 1e-14


class Patches(NamedTuple):
    """Some candidates' patches. The last three arrays are by entry of `psi`."""

    psi: SparseRows  # (candidates, the block's nonbasics)
    places: Ints  # In the block's flattened arrays.
    r_i: Floats
    r_l: Floats


@dataclass(eq=False)
class Candidates:
    """The two-row cuts of a block, in arrays with an entry for each, ordered by integer row."""

    block: PairBlock
    i: Ints  # Position in `block.integer.rows`.
    ell: Ints  # Position in `block.fractional.rows`.
    side: Ints
    kind: Ints
    body: Ints  # Position in `bodies`.
    bodies: Bodies
    _written: Floats | None = None

    @classmethod
    def of(cls, block: PairBlock, bodies: Bodies) -> Candidates:
        built = bodies.reason == 0
        wedged = built & (bodies.case > 0) & block.integer.at_bound[bodies.side, bodies.i]
        plain = built.nonzero()[0]
        body = np.concatenate([plain, wedged.nonzero()[0]])
        order = bodies.i[body].argsort(kind="stable")
        body = body[order]
        kind = np.where(order >= len(plain), WEDGE, bodies.case[body] > 0)
        return cls(block, bodies.i[body], bodies.ell[body], bodies.side[body], kind, body, bodies)

    def __len__(self) -> int:
        return len(self.i)

    @property
    def length(self) -> Floats:
        """Of each candidate's segment p²p³."""
        return self.bodies.length[self.body]

    def edges(self, chosen: Ints) -> Floats:
        """The fields of the chosen candidates' `Edges`, in shape (5, chosen)."""
        return self.bodies.edges.take(self.body[chosen], axis=1)

    def change_off_patch(self, chosen: Ints) -> Floats:
        """The share by which the residual of `f_i` changes the coefficients off the patch."""
        if self.block.integer.no_residual:
            return np.zeros(len(chosen))
        f_l, body = self.block.fractional.f[self.ell[chosen]], self.body[chosen]
        *_, upper, lower = self.bodies.edges
        shares: Floats = np.maximum(abs(upper[body] / (1 - f_l) - 1), abs(lower[body] / f_l - 1))
        return shares

    def sizes(self, chosen: Ints) -> Ints:
        """The most nonzeros that each chosen candidate can have, in the model's variables."""
        by_integer, by_fractional = self.block.integer.sizes, self._gmi_sizes
        columns = self.block.integer.tableau.model.column_count
        sizes: Ints = by_integer[self.i[chosen]] + by_fractional[self.ell[chosen]]
        return np.minimum(sizes, columns)

    @cached_property
    def _gmi_sizes(self) -> Ints:
        return self.block.integer.tableau.nonbasic.sizes(self.block.fractional.rays)

    def patches(self, chosen: Ints, entries: SparseRows, *, one_row: bool = False) -> Patches:
        """The chosen candidates' coefficients on some `entries` of the integer rows.

        If they are all of `one_row`, they form a matrix, which is quicker to compute.
        """
        block, rows, width = self.block, self.i[chosen], len(self.block.nonbasics)
        if one_row:
            nonbasics, values = entries.row(rows[0])
            starts: Ints = np.arange(len(chosen) + 1) * len(values)
        else:
            own = entries.take(rows)
            nonbasics, values, starts = own.indices, own.values, own.starts

        def spread(by_candidate: Any) -> Any:
            return by_candidate[..., None] if one_row else by_candidate.repeat(own.counts, axis=-1)

        local = block.places[nonbasics]
        places = spread(self.ell[chosen] * width) + local
        r_i, r_l = spread(MIRRORS[self.side[chosen]]) * values, block.rays.take(places)
        triangle = self.kind[chosen] == TRIANGLE
        triangles = int(np.count_nonzero(triangle))
        psi = _coefficients(
            Edges(*spread(self.edges(chosen))),
            r_i,
            r_l,
            block.integer.tableau.nonbasic.integer[nonbasics],
            spread(triangle) if 0 < triangles < len(chosen) else triangles > 0,
        )
        if one_row:
            local = local[None].repeat(len(chosen), axis=0).ravel()
        rows_of_psi = SparseRows(starts, local, psi.ravel(), width)
        return Patches(rows_of_psi, places.ravel(), r_i.ravel(), r_l.ravel())

    def coefficients(self, chosen: Ints) -> SparseRows:
        """The lifted `ψ` of the chosen candidates, in shape (chosen, the tableau's nonbasics)."""
        block, width = self.block, len(self.block.nonbasics)
        if self._written is not None:
            psi = SparseRows.from_dense(self._written[chosen])
        elif len(chosen) * width <= 8 * block.fractional.rays.counts[self.ell[chosen]].sum():
            psi = SparseRows.from_dense(self._dense_coefficients(chosen))
        else:
            own, rest = self._clean_patches(chosen).psi, self._changed_off_patch(chosen)
            rest = block.fractional.gmi.take(self.ell[chosen]) if rest is None else rest
            psi = SparseRows(rest.starts, block.places[rest.indices], rest.values, width)
            psi = psi.overwritten(own)
        all_nonbasics = block.fractional.rays.width
        if width == all_nonbasics:
            return psi
        return SparseRows(psi.starts, block.nonbasics[psi.indices], psi.values, all_nonbasics)

    def write_out(self) -> Floats:
        """The `ψ` of every candidate, (candidates, the block's nonbasics), kept for later use."""
        self._written = self._dense_coefficients(np.arange(len(self)))
        return self._written

    def _dense_coefficients(self, chosen: Ints) -> Floats:
        block, own, rest = (
            self.block,
            self._clean_patches(chosen).psi,
            self._changed_off_patch(chosen),
        )
        psi = block.gmi[self.ell[chosen]] if rest is None else rest.dense(block.nonbasics)
        psi[own.owners, own.indices] = own.values
        return psi

    def _clean_patches(self, chosen: Ints) -> Patches:
        """Whole patches, rid of rounding noise."""
        patches, edges = self.patches(chosen, self.block.integer.rays), self.edges(chosen)
        counts, noise = patches.psi.counts, self.block.integer.tableau.safeguards.noise
        eta, mu, _, upper_gap, lower_gap = edges
        steepness = np.maximum(np.abs(eta), np.abs(mu)).repeat(counts)
        terms = steepness * np.abs(patches.r_i) + np.abs(patches.r_l)
        zero_noise(
            patches.psi.values, terms / np.minimum(upper_gap, lower_gap).repeat(counts), noise
        )
        return patches

    def _changed_off_patch(self, chosen: Ints) -> SparseRows | None:
        """The coefficients off the patch, unless the GMI cuts' own serve as they are."""
        block = self.block
        if not np.count_nonzero(self.change_off_patch(chosen) > _HARMLESS_CHANGE):
            return None
        rays, edges = block.fractional.rays.take(self.ell[chosen]), Edges(*self.edges(chosen))
        return one_row_coefficients(block.integer.tableau, edges.upper_gap, edges.lower_gap, rays)

    def origins(self, chosen: Ints) -> list[Origin]:
        fields = (
            self.kind[chosen],
            self.block.integer.rows[self.i[chosen]],
            self.block.fractional.rows[self.ell[chosen]],
            self.side[chosen],
            self.bodies.case[self.body[chosen]],
            *self.edges(chosen)[:2],
        )
        return [
            PaperOrigin(KINDS[kind], (i, ell), SIDES[side], CASE_NAMES[case], eta, mu)
            for kind, i, ell, side, case, eta, mu in zip(
                *[by.tolist() for by in fields], strict=True
            )
        ]

    def batches(self, chosen: Ints) -> list[Ints]:
        """The chosen candidates in parts that are small enough to write out at once."""
        return [chosen[part] for part in batches_by_size(self.sizes(chosen), BATCH_NONZEROS)]

    def cuts(self, chosen: Ints) -> list[Cut]:
        """The chosen candidates in the model's variables, each accepted or rejected."""
        tableau, cuts = self.block.integer.tableau, []
        for part in self.batches(chosen):
            cuts += to_model_cuts(tableau, self.coefficients(part), self.origins(part))
        return cuts


def _coefficients(
    edges: Edges, r_i: Floats, r_l: Floats, integer: Bools, triangle: Bools | bool
) -> Floats:
    """`formulas.cut_coefficients`, with a shorter way to lift a triangle, and for mixed kinds.

    With `x` the fractional part of `r_i`, the best shift takes `r_i` to `x` or to `x − 1`: further
    right the slanted edges only give more, and further left the base alone gives over 1, which
    no lifted coefficient exceeds. On each of those two lines it is the wedge's best shift.
    """

    def if_triangle(chosen: Floats, other: Floats) -> Floats:
        return chosen if triangle is True else np.where(triangle, chosen, other)

    with_base, integers = triangle is not False, np.count_nonzero(integer)
    if integers and with_base:
        x = if_triangle(r_i - np.floor(r_i), r_i)
        lifted, left = wedge_lifting(edges, x, r_l), x - 1
        on_left = np.maximum(wedge_lifting(edges, left, r_l), -left / edges.base_gap)
        lifted = if_triangle(np.minimum(lifted, on_left), lifted)
    elif integers:
        lifted = wedge_lifting(edges, r_i, r_l)
    if integers and integers == integer.size:
        return lifted
    gauge = wedge_gauge(edges, r_i, r_l)
    if with_base:
        gauge = if_triangle(np.maximum(gauge, -r_i / edges.base_gap), gauge)
    return np.where(integer, lifted, gauge) if integers else gauge
