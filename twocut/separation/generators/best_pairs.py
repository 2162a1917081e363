"""The rows of a tableau as seen from one LP point, and which of them to pair.

A cut removes the point if `Σ ψⱼ sⱼ < 1` there. Few `sⱼ` are nonzero, so only their rays are read.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.geometry.lattice.outline import Outline
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau
from twocut.separation.rows import usable

NEGLIGIBLE = 1e-9
# A variable with a wider range is not complemented, since `f` would lose too many digits.
WIDEST = 1e4
# The most rows that one pass looks at, and the most entries that they have on its rays.
MOST_ROWS, MOST_ENTRIES = 500, 400_000


class Proposal(NamedTuple):
    """A body for one pair, with the value that its cut has at the point."""

    value: float  # Below 1 if the cut removes the point.
    rows: tuple[int, int]
    complemented: tuple[int, ...]
    outline: Outline
    lattice_free: bool  # Else it leans on bounds.


class UsableRows(NamedTuple):
    """The fractional and the integer rows of a tableau that have no fault."""

    tableau: Tableau
    rows: Ints
    fractional: Bools
    f: Floats  # Without the residual of an integer row.
    rays: SparseRows  # The tableau's own, and of other rows too: a copy can take gigabytes.
    slots: Ints  # For each of `rows`, its place in `rays`.

    @classmethod
    def of(cls, tableau: Tableau) -> UsableRows:
        first = usable(tableau, tableau.fractional_rows)
        rows = np.concatenate([first, usable(tableau, tableau.integer_rows)])
        fractional, (slots, known) = (
            np.arange(len(rows)) < len(first),
            tableau.store.with_rows_of(rows),
        )
        f = known.f[slots[rows]]
        f = np.where(fractional, f, np.rint(f))
        return cls(tableau, rows, fractional, f, known.rays, slots[rows])

    @property
    def counts(self) -> Ints:
        """How many rays each row has."""
        return self.rays.counts[self.slots]

    def at(self, point: Floats, random: np.random.Generator) -> WeightedRows:
        """The rows that the point has moved, or a sample of them if they are too many."""
        model, nonbasic = self.tableau.model, self.tableau.nonbasic
        s = nonbasic.values_at(point)
        moving = self.rays.where((s > NEGLIGIBLE)[self.rays.indices]).take(self.slots)
        kept: Ints = np.flatnonzero((moving.counts > 0) | self.fractional)
        most = min(MOST_ROWS, max(8, MOST_ENTRIES // max(1, int((s > NEGLIGIBLE).sum()))))
        if len(kept) > most:
            kept = self._sample(moving, s, most, random)
        moving, rows = moving.take(kept), self.rows[kept]
        support = np.flatnonzero(np.bincount(moving.indices, minlength=len(s)))
        variables = nonbasic.variables[support]
        widths = model.variable_upper[variables] - model.variable_lower[variables]
        return WeightedRows(
            rows=rows,
            fractional=self.fractional[kept],
            f=self.f[kept],
            at_optimum=self.f[kept],
            at_point=point[rows],
            lower=np.ceil(model.lower[rows]),
            upper=np.floor(model.upper[rows]),
            rays=moving.dense(support),
            variables=variables,
            integer=nonbasic.integer[support],
            weights=s[support],
            widths=np.where((variables < model.column_count) & (widths <= WIDEST), widths, np.inf),
            turned=np.zeros(len(support)),
        )

    def _sample(
        self, moving: SparseRows, s: Floats, count: int, random: np.random.Generator
    ) -> Ints:
        """Some fractional rows, and the rows that have most of their rays in common with them."""
        seeds = np.flatnonzero(self.fractional)
        seeds = seeds[np.argsort(random.random(len(seeds)), kind="stable")[: count // 3]]
        shared = np.bincount(moving.take(seeds).indices, minlength=len(s)) > 0
        moves = moving.with_values(np.abs(moving.values))
        merits = moves.times(s * shared) / (moves.times(np.abs(s)) + NEGLIGIBLE)
        merits = np.round(merits, 9) * (1 + random.random(len(merits)))
        merits[seeds] = np.inf
        return np.sort(np.argsort(-merits, kind="stable")[:count])


@dataclass(frozen=True, eq=False)
class WeightedRows:
    """Some rows, on the rays whose `s` is positive at the point. A pair is two row positions."""

    rows: Ints  # Their basic columns. This and the next six have an entry for each row.
    fractional: Bools
    f: Floats
    at_optimum: Floats  # Which is `f`, unless variables are complemented.
    at_point: Floats
    lower: Floats  # Rounded inward, and infinite if there is none.
    upper: Floats
    rays: Floats  # (rows, rays). The rest have an entry for each ray.
    variables: Ints
    integer: Bools
    weights: Floats  # The ray's variable at the point.
    widths: Floats  # How far it can go; infinite if it cannot be complemented.
    turned: Floats  # The ray's variable at the LP optimum: its width if complemented, else 0.

    def complemented(self, shares: Floats, integrality: float) -> WeightedRows | None:
        """With `width − s` for each `s` that is past this share of its width; None if none is."""
        if not (past := self.weights > shares * self.widths).any():
            return None
        turned = np.where(past, self.widths, 0)
        f = self.f + (self.rays * turned).sum(axis=1)
        return replace(
            self,
            f=np.where(np.abs(f - np.rint(f)) <= integrality, np.rint(f), f),
            rays=np.where(past, -self.rays, self.rays),
            integer=self.integer & (turned % 1 == 0),
            weights=np.abs(turned - self.weights),
            turned=turned,
        )

    def nearer_bounds(self) -> tuple[Floats, Floats]:
        """For each row, 1 if the lower bound is nearer to the point and else −1, and that bound."""
        below = self.at_point - self.lower <= self.upper - self.at_point
        return np.where(below, 1.0, -1.0), np.where(below, self.lower, self.upper)

    def pairs(self, count: int, random: np.random.Generator, *, for_wedges: bool) -> Ints:
        """About so many pairs (horizontal, vertical), each with a fractional row: (pairs, 2).

        Two rows do better than each alone where their rays can cancel. So each row takes the
        partners that are most like it, with some chance in it so that others get their turn.
        """
        moves = np.abs(self.rays - self.integer * np.rint(self.rays)) * self.weights
        shares = partners = np.sqrt(moves / (moves.sum(axis=1, keepdims=True) + NEGLIGIBLE))
        if for_wedges:  # A partner is worth less, the further it is from its bound.
            moves = np.abs(self.rays) * self.weights
            totals = moves.sum(axis=1) + np.abs(self.at_point - self.nearer_bounds()[1])
            partners = np.sqrt(moves / (totals[:, None] + NEGLIGIBLE))
        vertical = np.flatnonzero(self.fractional | (self.f % 1 != 0))
        # Rounded, so that the order does not depend on how the product is summed.
        merits = np.round(shares[vertical] @ partners.T, 6) + NEGLIGIBLE
        merits *= (1 + random.random(merits.shape)) * (
            self.fractional[vertical, None] | self.fractional
        )
        merits[np.arange(len(vertical)), vertical] = 0
        best = np.argsort(-merits, axis=1, kind="stable")[:, : 1 + count // max(1, len(vertical))]
        found = np.take_along_axis(merits, best, axis=1)
        # A row with no like partner still takes one: complemented, it may give a cut alone.
        kept = (found > 2 * NEGLIGIBLE) | ((found > 0) & (np.arange(best.shape[1]) == 0))
        pairs = np.column_stack([best[kept], vertical[kept.nonzero()[0]]])
        return pairs[np.argsort(random.random(len(pairs)), kind="stable")[:count]]

    def proposal(self, value: float, pair: Ints, outline: Outline, lattice_free: bool) -> Proposal:
        first, second = self.rows[pair].tolist()
        columns = self.variables[(self.turned > 0) & self.rays[pair].any(axis=0)]
        return Proposal(value, (first, second), tuple(columns.tolist()), outline, lattice_free)
