"""Degenerate pivots: they change the tableau, but not the vertex or its optimality.

Pivots on an entry below 1e-6 of its row's largest are left out.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.limits import MAX_PIVOTS_LISTED
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.float_basis import FloatBasis
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress

# A smaller entry, beside its row's largest, would give a nearly singular basis.
_LEAST_PIVOT = 1e-6
_NOISE = 1e-11
_TIE = 1e-9


class Pivot(NamedTuple):
    """An exchange of a basic variable at a bound for a nonbasic one, numbered as in `Model`."""

    leaving: int
    entering: int
    rests_at: int  # The status that the leaving variable gets.
    entry: float  # The change in the leaving variable for each unit of the entering `s`.

    def applied_to(self, basis: Basis) -> Basis:
        status = basis.status.copy()
        status[self.leaving], status[self.entering] = self.rests_at, BASIC
        return Basis(status)


@dataclass(frozen=True, eq=False)
class Pivots:
    """A list of pivots, held as an array for each field of `Pivot`."""

    leaving: Ints
    entering: Ints
    rests_at: Ints
    entries: Floats
    complete: bool  # False if the list stops at `MAX_PIVOTS_LISTED`.

    def __len__(self) -> int:
        return len(self.leaving)

    def __getitem__(self, position: int) -> Pivot:
        numbers = (int(by[position]) for by in (self.leaving, self.entering, self.rests_at))
        leaving, entering, rests_at = numbers
        return Pivot(leaving, entering, rests_at, float(self.entries[position]))

    def changes(self, tableau: Tableau, pair: tuple[int, int]) -> Bools:
        """Whether each pivot changes this pair's rows, by entering a variable that they hold."""
        factor = FloatBasis(tableau.model, tableau.vertex.basis)
        sizes = np.abs([factor.row(row) for row in pair])
        in_rows = (sizes > _NOISE * np.maximum(1, sizes.max(axis=1, keepdims=True))).any(axis=0)
        return np.asarray(in_rows[self.entering])


def degenerate_pivots(vertex: Vertex, progress: Progress) -> Pivots:
    """The pivots that keep this vertex and leave its basis optimal."""
    factor = FloatBasis(vertex.model, vertex.basis)
    at_lower, at_upper = vertex.at_bounds
    degenerate = np.flatnonzero((at_lower | at_upper) & (factor.basis.status == BASIC)).tolist()
    leaving, entering, entries = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)]
    count = 0
    for done, variable in enumerate(degenerate):
        if count > MAX_PIVOTS_LISTED:
            break
        progress.report("Listing degenerate pivots", done / len(degenerate))
        row = factor.row(variable)
        entering.append(_entering(factor, row, at_lower[variable], at_upper[variable]))
        leaving.append(np.full(len(entering[-1]), variable))
        entries.append(row[entering[-1]])
        count += len(entering[-1])
    leavers = np.concatenate(leaving)[:MAX_PIVOTS_LISTED]
    return Pivots(
        leaving=leavers,
        entering=np.concatenate(entering)[:MAX_PIVOTS_LISTED],
        rests_at=np.where(at_lower[leavers], LOWER, UPPER),
        entries=np.concatenate(entries)[:MAX_PIVOTS_LISTED],
        complete=count <= MAX_PIVOTS_LISTED,
    )


def after_random_pivots(vertex: Vertex, attempts: int, random: np.random.Generator) -> Basis:
    """Another basis of the same vertex, or its own if the attempts find no pivot."""
    at_lower, at_upper = vertex.at_bounds
    factor = FloatBasis(vertex.model, vertex.basis)
    for _ in range(attempts):
        degenerate = np.flatnonzero((at_lower | at_upper) & (factor.basis.status == BASIC))
        if not degenerate.size:
            break
        leaving = int(random.choice(degenerate))
        row = factor.row(leaving)
        choices = _entering(factor, row, at_lower[leaving], at_upper[leaving])
        if choices.size:
            entering = int(random.choice(choices))
            pivot = Pivot(leaving, entering, LOWER if at_lower[leaving] else UPPER, row[entering])
            factor = FloatBasis(vertex.model, pivot.applied_to(factor.basis))
    return factor.basis


def _entering(factor: FloatBasis, row: Floats, at_lower: bool, at_upper: bool) -> Ints:
    """The variables that can enter for this row: the dual ratio test, with every tie."""
    sizes = np.abs(row)
    largest = max(1.0, sizes.max(initial=0))
    moved = np.flatnonzero((sizes > _NOISE * largest) & ~factor.free)
    movable, entries = factor.movable[moved], row[moved]
    costs = factor.reduced_costs[moved]
    ratios = np.where(movable, np.maximum(costs, 0), costs) / entries
    most = ratios[movable & (entries > 0)].min(initial=np.inf if at_lower else 0)
    least = ratios[movable & (entries < 0)].max(initial=-np.inf if at_upper else 0)
    if (sizes[factor.free] > _NOISE * largest).any():  # Its reduced cost must stay zero.
        most = least = 0.0
    allowed = (ratios <= most * (1 + _TIE)) & (ratios >= least * (1 + _TIE))
    entering: Ints = moved[allowed & (sizes[moved] >= _LEAST_PIVOT * largest)]
    return entering
