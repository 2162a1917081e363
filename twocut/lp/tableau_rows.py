"""How the rows of a tableau are computed from the basis inverse, checked, and kept.

Multipliers below `noise` are dropped. But a tiny one can be real, such as 1/M from a big-M row, so
it is kept if leaving it out could move the row's value by 1e-6.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Ints, batches_by_size
from twocut.errors import LimitError
from twocut.limits import MAX_TABLEAU_NONZEROS
from twocut.lp.float_basis import FloatBasis
from twocut.lp.nonbasics import Nonbasics, resting_values
from twocut.lp.rounding import zero_noise
from twocut.lp.sparse.products import Multiplicand
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import Safeguards

if TYPE_CHECKING:
    from twocut.lp.sparse.inverse import SparseInverse

# A value that is summed from larger terms than this has under seven correct decimals.
_LARGEST_TERMS = 1e9
# A term that can move a row's value by more than this is no noise, however small its coefficient.
_LARGEST_LOSS = 1e-6
# Of many rows so many are computed first, to estimate the nonzeros of the rest.
_SAMPLE = 100
# About so many nonzeros of the tableau come from one solve, and are checked at one time.
_BATCH_NONZEROS, _PART_NONZEROS = 2**20, 2**18


class TableauRows(NamedTuple):
    """Some rows `x = f + Σ r s` of a tableau, with an entry for each row in every field."""

    f: Floats
    rays: SparseRows  # (rows, nonbasics), with ascending indices and no zeros.
    accurate: Bools  # Whether the row passed `Safeguards.row_error`, and its `f` can be trusted.
    free: Bools  # Whether a free nonbasic variable has a nonzero entry in it.

    @classmethod
    def stacked(cls, parts: Sequence[TableauRows]) -> TableauRows:
        f, rays, accurate, free = zip(*parts, strict=True)
        joined = np.concatenate
        return cls(joined(f), SparseRows.stacked(rays), joined(accurate), joined(free))

    def take(self, positions: Ints) -> TableauRows:
        """Some of the rows, with indices of the type that NumPy indexes fastest by."""
        f, rays, accurate, free = self
        rays = rays.take(positions)
        rays.indices = rays.indices.astype(np.intp, copy=False)
        return TableauRows(f[positions], rays, accurate[positions], free[positions])


class KnownRows(NamedTuple):
    """The rows that have been computed so far."""

    slots: Ints  # By column: the position of its row in `rows`, or −1.
    rows: TableauRows


class RowStore:
    """Computes the rows of basic columns when they are first asked for, and keeps them.

    Threads may share a store. They never wait for each other, and at worst compute a row twice.
    """

    def __init__(self, vertex: Vertex, nonbasic: Nonbasics, safeguards: Safeguards) -> None:
        self._vertex, self._nonbasic, self._safeguards = vertex, nonbasic, safeguards
        self.known: KnownRows | None = None

    def fill(self, columns: Ints, inverse_rows: Floats) -> None:
        """Computes the rows of k columns from their rows of the basis inverse, (k, model rows)."""
        y = SparseRows.from_dense(inverse_rows.take(self._tight.rows, axis=1))
        self._keep(None, columns, self._tight.solve_for(columns, y))

    def with_rows_of(self, columns: Ints, progress: Progress | None = None) -> KnownRows:
        """The known rows, now with these too. Raises `LimitError` early if they are too many."""
        known = self.known
        missing = columns if known is None else columns[known.slots[columns] < 0]
        if known is not None and not missing.size:
            return known
        missing, progress = np.unique(missing), progress or Progress()
        sampled = np.arange(len(missing)) % max(1, len(missing) // _SAMPLE) == 0
        sample, rest = missing[sampled], missing[~sampled]
        parts = self._solve(sample, progress)
        each = max(1.0, _nonzeros(parts) / max(1, len(sample)))
        nonzeros = each * len(missing)
        step = max(1, int(_BATCH_NONZEROS / each))
        for start in range(0, len(rest), step):
            _require_room(nonzeros + (0 if known is None else len(known.rows.rays.values)))
            progress.report("Computing the rows of the tableau", start / len(rest))
            batch = rest[start : start + step]
            parts += (more := self._solve(batch, progress))
            nonzeros += _nonzeros(more) - each * len(batch)
        return self._keep(known, np.concatenate([sample, rest]), parts)

    def _keep(self, known: KnownRows | None, columns: Ints, parts: list[TableauRows]) -> KnownRows:
        if known is None:
            slots, count = np.full(self._vertex.model.column_count, -1), 0
        else:
            slots, count, parts = known.slots.copy(), len(known.rows.f), [known.rows, *parts]
        slots[columns] = np.arange(count, count + len(columns))
        known = KnownRows(slots, TableauRows.stacked(parts) if len(parts) > 1 else parts[0])
        self.known = known
        return known

    def _solve(self, columns: Ints, progress: Progress) -> list[TableauRows]:
        tight = self._tight
        if not columns.size:
            return tight.solve_for(columns, SparseRows.from_dense(np.empty((0, len(tight.rows)))))
        y = self._inverse.rows(tight.basic_columns.searchsorted(columns), progress)
        return tight.solve_for(columns, y)

    @cached_property
    def _tight(self) -> _TightRows:
        return _TightRows(self._vertex, self._nonbasic, self._safeguards)

    @cached_property
    def _inverse(self) -> SparseInverse:
        from twocut.lp.sparse.inverse import SparseInverse  # Small models do without SciPy.

        return SparseInverse(self._tight.block.sparse[:, self._tight.basic_columns])


def _nonzeros(parts: list[TableauRows]) -> int:
    return sum(len(part.rays.values) for part in parts)


def _require_room(nonzeros: float) -> None:
    if nonzeros > MAX_TABLEAU_NONZEROS:
        raise LimitError(
            f"The rows of the tableau would have about {nonzeros:,.0f} nonzeros; "
            f"the limit is {MAX_TABLEAU_NONZEROS:,}."
        )


class _TightRows:
    """The nonbasic rows of the model; every tableau row is a combination of them."""

    def __init__(self, vertex: Vertex, nonbasic: Nonbasics, safeguards: Safeguards) -> None:
        model, count = vertex.model, vertex.model.column_count
        self._vertex, self._nonbasic, self._safeguards = vertex, nonbasic, safeguards
        basis = FloatBasis(model, vertex.basis)
        self.basic_columns, self.rows = basis.basic_columns, basis.tight_rows
        slacks = self.rows.searchsorted(nonbasic.variables[nonbasic.column_count :] - count)
        if len(slacks) == len(self.rows):
            self.block, sides = nonbasic.slack_rows, nonbasic.bound[nonbasic.column_count :]
        else:
            self.block, sides = (
                basis.block,
                resting_values(vertex.model, vertex.basis, self.rows + count),
            )
        rows = self.block.rows
        terms = rows.values * vertex.point[rows.indices]
        self._residuals = sides - rows.reduce(np.add, terms)
        self._terms = rows.reduce(np.add, np.abs(terms))
        self._scales = np.maximum(self.block.largest_entries(), 1e-3 * abs(sides))

        # The rows again, over the variables `s`, then the basic columns, then all fixed ones.
        first_slack, first_basic = nonbasic.column_count, len(nonbasic)
        self._fixed = first_basic + len(self.basic_columns)
        self._places, signs = np.full(count, self._fixed), np.ones(self._fixed + 1)
        self._places[nonbasic.columns] = np.arange(first_slack)
        self._places[self.basic_columns] = np.arange(first_basic, self._fixed)
        signs[:first_slack] = -nonbasic.direction[:first_slack]
        places = self._places[rows.indices]
        self._equations = Multiplicand(
            np.concatenate([rows.owners, slacks]),
            np.concatenate([places, np.arange(first_slack, first_basic)]),
            np.concatenate([rows.values * signs[places], nonbasic.direction[first_slack:]]),
            (len(rows), self._fixed + 1),
        )

    def solve_for(self, columns: Ints, inverse_rows: SparseRows) -> list[TableauRows]:
        """The rows of k basic columns in parts, from their rows of the inverse, (k, tight rows)."""
        width = self._equations.shape[1]
        if len(columns) * width <= _PART_NONZEROS:
            return [self._solve_part(columns, inverse_rows)]
        sizes = inverse_rows.reduce(np.add, self.block.rows.counts[inverse_rows.indices])
        parts = batches_by_size(np.minimum(sizes, width), _PART_NONZEROS)
        positions = np.arange(len(columns))
        solved = []
        for at in parts:
            solved.append(part := self._solve_part(columns[at], inverse_rows.take(positions[at])))
            # On a large tableau, indices of eight bytes would take as much room as the values.
            part.rays.indices = part.rays.indices.astype(np.min_scalar_type(width))
        return solved

    def _solve_part(self, columns: Ints, inverse_rows: SparseRows) -> TableauRows:
        """With multipliers `y`, a basic column equals `−(yA)·x + y·activities` on the nonbasics."""
        # Any y gives a true equation, so noise in y is dropped before it is used.
        y, noise = inverse_rows, self._safeguards.noise
        kept = np.abs(y.values) * self._scales[y.indices] > noise
        y = y.with_values(y.values * kept)
        rays, accurate, lossy = self._combine(columns, y)
        if lossy is not None:
            # What was dropped was no noise, but something like 1/M from a big-M row.
            y = y.with_values(inverse_rows.values * (kept | lossy[y.owners]))
            rays, accurate, lossy = self._combine(columns, y)
        if lossy is not None:
            accurate &= ~lossy
        # One step of iterative refinement makes f agree with these very rows.
        correction = y.times(self._residuals)
        accurate &= y.reduce(np.add, np.abs(y.values) * self._terms[y.indices]) <= _LARGEST_TERMS
        accurate &= np.abs(correction) < self._safeguards.away / 2
        free = np.zeros(len(columns), bool)
        if np.count_nonzero(self._nonbasic.free):
            free = rays.reduce(np.logical_or, self._nonbasic.free[rays.indices])
        return TableauRows(self._vertex.point[columns] + correction, rays, accurate, free)

    def _combine(self, columns: Ints, y: SparseRows) -> tuple[SparseRows, Bools, Bools | None]:
        """The rays, the rows that pass `row_error`, and any that lose a term that matters."""
        combined, magnitudes = self._equations.combine_sparse(y)
        first_basic = len(self._nonbasic)
        on_rays = combined.indices < first_basic
        basics = (~on_rays & (combined.indices < self._fixed)).nonzero()[0]
        owners, places = combined.starts.searchsorted(basics, "right") - 1, combined.indices[basics]
        own = places == self._places[columns][owners]
        errors, terms = np.abs(combined.values[basics] - own), magnitudes[basics]
        complete = np.zeros(len(columns), bool)  # Whether the row's own variable is in it at all.
        complete[owners[own]] = True
        accurate, lossy = complete.copy(), ~complete
        accurate[owners[~(errors <= self._safeguards.row_error * np.maximum(1, terms))]] = False
        lost = (errors > 1e-3 * terms).nonzero()[0]  # The other basic variables should cancel.
        if lost.size:
            reach = _reach(self._vertex)[self.basic_columns[places[lost] - first_basic]]
            lossy[owners[lost[errors[lost] * reach > _LARGEST_LOSS]]] = True

        zero_noise(combined.values, magnitudes, self._safeguards.noise)
        rays = combined.where(on_rays & (combined.values != 0), first_basic)
        return rays, accurate, lossy if np.count_nonzero(lossy) else None


def _reach(vertex: Vertex) -> Floats:
    """An estimate of how far each column can move, from the spread of the model's own numbers."""
    model = vertex.model
    return np.minimum(model.upper - model.lower, np.maximum(np.abs(vertex.point), model.spread))
