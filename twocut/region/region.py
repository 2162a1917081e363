"""A model's feasible region in two or three of its variables, before and after its cuts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from twocut import limits
from twocut.arrays import Floats
from twocut.errors import InputError, LimitError
from twocut.exact.rationals import ZERO, fraction, rational
from twocut.formats.text.names import by_name
from twocut.lp.model import Model
from twocut.lp.row_block import RowBlock
from twocut.progress import Progress
from twocut.region.integer_hull import integer_hull, integer_slices
from twocut.region.optimum import ExactOptimiser
from twocut.region.polyhedron import ExactPoint, Homogeneous, Polyhedron, homogeneous
from twocut.region.polyhedron import removed_pieces as pieces_removed_by
from twocut.region.projection import KnownProjections, Result
from twocut.region.split_closure import split_closure

_FEASIBLE = 1e-6


class Constraint(NamedTuple):
    """One side of a row or of a column's bounds, as `coefficients·x ≤ rhs` or `≥ rhs`."""

    variable: int  # Numbered as in `Model`: a column, or a row's activity.
    upper: bool
    coefficients: ExactPoint  # One for each axis.
    rhs: Fraction
    equality: bool  # Whether the other side has the same `rhs`.

    @property
    def half_space(self) -> Homogeneous:
        sign = -1 if self.upper else 1
        return tuple(sign * entry for entry in homogeneous(*self.coefficients, -self.rhs))


class RemovedPiece(NamedTuple):
    """A part of the region that cuts took away."""

    polyhedron: Polyhedron
    cut: int | None  # Counted from 0. None in a projection, where the cuts act together.
    new: bool


@dataclass(frozen=True, eq=False)
class Region:
    """The LP relaxation of `model` in the columns `axes`; its projection if there are others.

    The last `new_cuts` cuts have been made but not yet solved with: `optimum` still ignores them.
    """

    model: Model
    axes: tuple[int, ...]
    new_cuts: int
    constraints: tuple[Constraint, ...]  # Those on the axes alone, the cuts last.
    uncut: Polyhedron
    solved: Polyhedron  # With all cuts but the new ones.
    remaining: Polyhedron  # With all cuts.
    optimum: ExactPoint | None  # None if the LP is infeasible or unbounded.
    known: KnownProjections = field(default_factory=KnownProjections)

    @classmethod
    def of(
        cls,
        model: Model,
        axes: Sequence[int] | None = None,
        new_cuts: int = 0,
        progress: Progress | None = None,
        optimum: ExactPoint | None = None,
        known: KnownProjections | None = None,
    ) -> Region:
        """The region in two or three columns, by default the first two by name.

        A projection solves many LPs; it reports to `progress`, which can cancel it, and is kept in
        `known`. Give the `optimum` on the axes if a tableau has chosen among equally good ones.
        """
        axes = _checked_axes(model, axes)
        progress, constraints = progress or Progress(), _constraints(model, axes)
        counts = (0, model.cut_count - new_cuts, model.cut_count)
        first_cut = model.column_count + model.row_count - model.cut_count
        stages: dict[int, Polyhedron] = {}
        known = KnownProjections() if known is None else known
        if len(axes) < model.column_count:
            stages = {k: known.of(model.with_first_cuts(k), axes, progress) for k in counts}
            if optimum is None and not stages[counts[1]].empty:
                optimum = _projected_optimum(model.with_first_cuts(counts[1]), axes, progress)
        else:
            polyhedron = Polyhedron.of(len(axes))
            for count in counts:
                held = [c.half_space for c in constraints if c.variable < first_cut + count]
                stages[count] = polyhedron = polyhedron.within(
                    *held[len(polyhedron.half_spaces) :], progress=progress
                )
            optimum = optimum or stages[counts[1]].highest(homogeneous(*_gains(model, axes)))
        uncut, solved, remaining = (stages[count] for count in counts)
        return cls(model, axes, new_cuts, constraints, uncut, solved, remaining, optimum, known)

    def work_out(self, progress: Progress, *, closure: bool = False) -> None:
        """Compute what a picture shows, under a `progress` that can cancel it.

        Drawing then takes a bounded time: a region with too much to draw raises `LimitError`.
        """
        require_drawable(self.uncut, self.solved, self.remaining)
        require_drawable(
            self._integer_hull(progress), self._split_closure(progress) if closure else None
        )
        self._integer_slices(progress)
        vars(self)["removed_pieces"] = self._removed_pieces(progress)  # Fills the cached property.

    @property
    def projected(self) -> bool:
        return len(self.axes) < self.model.column_count

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.model.column_names[axis] for axis in self.axes)

    @property
    def integer(self) -> tuple[bool, ...]:
        return tuple(bool(self.model.integer[axis]) for axis in self.axes)

    @property
    def gains(self) -> ExactPoint | None:
        """The direction in which the objective improves; None if it is 0 or has other columns."""
        on_axes = np.count_nonzero(self.model.cost[list(self.axes)])
        only_on_axes = on_axes and on_axes == np.count_nonzero(self.model.cost)
        return _gains(self.model, self.axes) if only_on_axes else None

    def objective_value(self, point: ExactPoint) -> Fraction:
        """The objective at a point of the axes, with every other column at 0."""
        terms = zip(self.axes, point, strict=True)
        return sum((self.model.exact("cost", j) * x for j, x in terms), self.model.exact("offset"))

    def cut_number(self, constraint: Constraint) -> int | None:
        """Which of the model's cuts a constraint is, counted from 0, if it is one."""
        model = self.model
        number = constraint.variable - model.column_count - model.row_count + model.cut_count
        return number if number >= 0 else None

    @property
    def integer_hull(self) -> Polyhedron | None:
        """The hull of the model's solutions, cuts aside. None where it is not worked out.

        A projection has none: its lattice points need not extend to solutions.
        """
        return self._integer_hull(None)

    @property
    def integer_slices(self) -> list[Polyhedron] | None:
        """A bounded solid's part at each whole value of its integer variables, if those are few."""
        return self._integer_slices(None)

    @property
    def split_closure(self) -> Polyhedron | None:
        """What the small splits leave of a two-variable model, cuts aside. Else None."""
        return self._split_closure(None)

    @cached_property
    def removed_pieces(self) -> list[RemovedPiece]:
        """What the cuts took away, in pieces that do not overlap. None of them is empty."""
        return self._removed_pieces(None)

    def _integer_hull(self, progress: Progress | None) -> Polyhedron | None:
        return None if self.projected else self._of_uncut(integer_hull, progress)

    def _integer_slices(self, progress: Progress | None) -> list[Polyhedron] | None:
        is_solid = len(self.axes) == 3 and not (self.projected or self.uncut.directions)
        return self._of_uncut(integer_slices, progress) if is_solid else None

    def _split_closure(self, progress: Progress | None) -> Polyhedron | None:
        return self._of_uncut(split_closure, progress) if self.model.column_count == 2 else None

    def _of_uncut(self, work: Callable[..., Result], progress: Progress | None) -> Result | None:
        """What `work` makes of the region before any cut, which is the same in every round."""
        key = work, self.uncut.half_spaces, self.integer
        make = partial(work, self.uncut, self.integer, progress=progress)
        return self.known.remembered(key, make) if any(self.integer) else None

    def _removed_pieces(self, progress: Progress | None) -> list[RemovedPiece]:
        if self.projected:
            stages = ((self.uncut, self.solved, False), (self.solved, self.remaining, True))
            pieces = [
                RemovedPiece(piece, None, new)
                for before, after, new in stages
                for piece in pieces_removed_by(before, after.half_spaces, progress)
            ]
        else:
            old = self.model.cut_count - self.new_cuts
            cuts = [(n, c) for c in self.constraints if (n := self.cut_number(c)) is not None]
            removed = pieces_removed_by(self.uncut, [cut.half_space for _, cut in cuts], progress)
            pieces = [RemovedPiece(p, n, n >= old) for (n, _), p in zip(cuts, removed, strict=True)]
        return [piece for piece in pieces if not piece.polyhedron.empty]


def require_drawable(*sets: Polyhedron | None) -> None:
    """Refuse a set with so many corners or sides that drawing it would hold up the page."""
    for one in sets:
        most = limits.MAX_DRAWN_CORNERS // (1 if one is None or one.size == 2 else 2)
        if one is not None and (
            len(one.points) > most or len(one.half_spaces) > limits.MAX_DRAWN_SIDES
        ):
            raise LimitError(
                f"The picture would have more than the limit of {most:,} corners or "
                f"{limits.MAX_DRAWN_SIDES:,} sides. Use fewer rows or cuts."
            )


def cuts_that_remove(model: Model, solution: Floats) -> list[int]:
    """The cuts, counted from 0, that a solution violates by more than its own rounding."""
    rows = np.arange(model.row_count - model.cut_count, model.row_count)
    if not len(rows):
        return []
    block = RowBlock(model, rows)
    shortfalls = model.row_lower[rows] - block.activities(solution)
    return np.flatnonzero(shortfalls > _FEASIBLE * np.maximum(block.largest_entries(), 1)).tolist()


def _checked_axes(model: Model, axes: Sequence[int] | None) -> tuple[int, ...]:
    if model.column_count < 2:
        raise InputError(f"A region needs two variables, and {model.name} has only one.")
    chosen = tuple(by_name(model.column_names)[:2]) if axes is None else tuple(map(int, axes))
    if len(chosen) not in (2, 3) or len(set(chosen)) < len(chosen):
        raise InputError("A region needs two or three different variables.")
    return chosen


def _gains(model: Model, axes: Sequence[int]) -> ExactPoint:
    return tuple(model.exact("cost", axis) * (1 if model.sense == "max" else -1) for axis in axes)


def _projected_optimum(model: Model, axes: Sequence[int], progress: Progress) -> ExactPoint | None:
    costly = np.flatnonzero(model.cost).tolist()
    objective = dict(zip(costly, map(rational, _gains(model, costly)), strict=True))
    found = ExactOptimiser(model, progress).maximise(objective)
    if found is None or found.ray is not None:
        return None
    return tuple(fraction(found.point.get(axis, ZERO)) for axis in axes)


def _constraints(model: Model, axes: tuple[int, ...]) -> tuple[Constraint, ...]:
    """The axes' bounds, and the rows in which no other column stands."""
    elsewhere = ~np.isin(model.columns, axes) & (model.values != 0)
    rows = np.flatnonzero(~model.rows.reduce(np.logical_or, elsewhere))
    found = []
    for variable in (*axes, *(model.column_count + rows).tolist()):
        form, (lower, upper) = model.exact_form(variable), model.exact_bounds(variable)
        on_axes = tuple(form.get(axis, Fraction(0)) for axis in axes)
        for is_upper, rhs in ((False, lower), (True, upper)):
            if rhs is not None:
                found.append(Constraint(variable, is_upper, on_axes, rhs, lower == upper))
    return tuple(found)
