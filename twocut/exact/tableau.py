"""The rows of an `ExactBasis` as arrays, which suits proving thousands of long cuts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from flint import fmpq

from twocut.arrays import Ints
from twocut.errors import SolverError
from twocut.exact.basis import ExactBasis
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, RationalArray, SparseArray, Vector, fraction
from twocut.geometry.scene import Scene
from twocut.lp.basis import BASIC, LOWER, UPPER
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.pairs import with_free_rays_both_ways

_MOST_ENTRIES_KEPT = 2_000_000


class ExactRow(NamedTuple):
    """`x = f + Σ rays[variable] · s`."""

    f: fmpq
    rays: SparseArray


class ExactTableau:
    """The rows of a basis, each solved for on first use.

    A nonbasic variable gives `s = direction × (variable − resting)`. The arrays `direction`,
    `resting`, `fixed`, `free` and `integer` (whether `s` is an integer at every solution) are by
    variable, numbered as in `Model`.
    """

    def __init__(self, tableau: Tableau, progress: Progress, model: Model | None = None) -> None:
        """`model` may stand in for the tableau's own, if it differs in its cuts' numbers alone."""
        self.model = model = model or tableau.model
        self.exact = exact = ExactModel(model)
        status, count = tableau.vertex.basis.status, model.column_count
        bounds = [exact.numbers(where) for where in ("lower", "row_lower", "upper", "row_upper")]
        unit = math.lcm(*(part.denominator for part in bounds))
        lower, upper = np.concatenate([part.over(unit) for part in bounds]).reshape(2, -1)
        has_lower, has_upper = np.isfinite([model.variable_lower, model.variable_upper])
        at_lower, at_upper = (status == LOWER) & has_lower, (status == UPPER) & has_upper
        self.direction = np.where(at_upper, -1, 1)
        self.resting = RationalArray(np.where(at_upper, upper, np.where(at_lower, lower, 0)), unit)
        self.fixed = has_lower & has_upper & (lower == upper) & (at_lower | at_upper)
        self.free = ~(at_lower | at_upper)
        self.integer = exact.takes_integer_values() & (self.resting.numerators % unit == 0)
        # A cut's slack is lifted only where the floats lifted it, however the cut is now scaled.
        cuts = np.arange(len(status) - model.cut_count, len(status))
        self.integer[cuts] &= np.isin(cuts, tableau.nonbasic.variables[tableau.nonbasic.integer])

        self._basic = status[:count] == BASIC
        self.basis = ExactBasis(exact, tableau.vertex.basis, progress)
        self.basis.work  # noqa: B018 - Factorises now, while this `progress` still counts.
        self._rows: dict[int, ExactRow] = {}
        self._entries_kept = self._entries_combined = 0

    @classmethod
    def of(cls, tableau: Tableau, progress: Progress | None = None) -> ExactTableau:
        """The tableau's exact form, kept for as long as it is, so that cuts share the work."""
        if tableau not in _KEPT:
            _KEPT[tableau] = cls(tableau, progress or Progress())
        return _KEPT[tableau]

    @property
    def work(self) -> int:
        """The operations spent on rows so far, in units of about a microsecond."""
        return self.basis.work + self._entries_combined // 8

    def row(self, column: int) -> ExactRow:
        if column not in self._rows:
            while self._entries_kept > _MOST_ENTRIES_KEPT:
                self._entries_kept -= len(self._rows.pop(next(iter(self._rows))).rays.indices)
            self._rows[column] = self.row_of({column: ONE})
            self._entries_kept += len(self._rows[column].rays.indices)
        return self._rows[column]

    def widths(self, variables: Ints) -> RationalArray:
        """The distance between each variable's bounds, both of which must be finite."""
        bounds = map(self.exact.bounds, variables.tolist())
        return RationalArray.of(upper - lower for lower, upper in bounds)  # type: ignore[operator]

    def in_model_variables(self, psi: SparseArray) -> tuple[SparseArray, fmpq]:
        """The coefficients and right-hand side of `Σ ψ s ≥ 1`, with each `s` substituted out."""
        variables, signed = psi.indices, self._signed(psi)
        count = self.exact.column_count
        columns = slice(np.searchsorted(variables, count))
        slacks = slice(columns.stop, None)
        from_slacks = self._weighted_rows(variables[slacks] - count, signed.part(slacks))
        total = SparseArray.sum_of((variables[columns], signed.part(columns)), from_slacks)
        return total, 1 + signed.dot(self.resting.part(variables))

    def row_of(self, form: Vector) -> ExactRow:
        """The row of any linear function of the columns.

        `a·x = (a − yA)·x + y·activities` for any `y`, so the row does not rest on the solver.
        """
        y = self.basis.multipliers(form)
        rows, weights = np.array(list(y), int), RationalArray.of(y.values())
        count = self.exact.column_count
        terms = SparseArray.sum_of(
            (np.array(list(form), int), RationalArray.of(form.values())),
            self._weighted_rows(rows, weights._replace(numerators=-weights.numerators)),
            (rows + count, weights),
        )
        if self._basic[terms.indices[terms.indices < count]].any():
            raise SolverError("The exact row still holds a basic variable.")
        moving = ~self.fixed[terms.indices]
        rays = SparseArray(terms.indices[moving], self._signed(terms).part(moving).reduced())
        return ExactRow(terms.values.dot(self.resting.part(terms.indices)), rays)

    def _weighted_rows(self, rows: Ints, weights: RationalArray) -> tuple[Ints, RationalArray]:
        entries = self.exact.weighted_rows(rows, weights)
        self._entries_combined += len(entries[0])
        return entries

    def _signed(self, terms: SparseArray) -> RationalArray:
        """The values times the directions of their variables."""
        numerators, flipped = terms.values.numerators.copy(), self.direction[terms.indices] < 0
        numerators[flipped] = -numerators[flipped]
        return RationalArray(numerators, terms.values.denominator)


_KEPT: WeakKeyDictionary[Tableau, ExactTableau] = WeakKeyDictionary()


def side_by_side(*rows: ExactRow) -> tuple[Ints, RationalArray]:
    """The variables that move any of the rows, and their rays, of shape (rows, variables)."""
    variables = rows[0].rays.indices
    for row in rows[1:]:
        variables = np.union1d(variables, row.rays.indices)
    unit = math.lcm(*(row.rays.values.denominator for row in rows))
    return variables, RationalArray(np.stack([row.rays.at(variables, unit) for row in rows]), unit)


def exact_scene(
    tableau: Tableau,
    first: int,
    second: int,
    progress: Progress | None = None,
    complemented: Sequence[int] = (),
) -> Scene:
    """A pair's standalone scene in fractions. It has other rays where floats misjudged a zero.

    The nonbasic columns in `complemented` are measured from their other bound, which they need.
    """
    tableau.require_pair(first, second)
    exact = ExactTableau.of(tableau, progress)
    rows = exact.row(int(first)), exact.row(int(second))
    variables, (rays, unit) = side_by_side(*rows)
    scene = Scene(
        f=np.array([fraction(row.f) for row in rows], dtype=object),
        rays=RationalArray(rays.T.ravel(), unit).fractions().reshape(-1, 2),
        integer=exact.integer[variables],
        names=ray_names(tableau, variables),
        bounds=(exact.model.exact_bounds(int(first)), exact.model.exact_bounds(int(second))),
        axis_names=(tableau.model.column_names[first], tableau.model.column_names[second]),
    )
    if complemented:
        places = np.flatnonzero(np.isin(variables, complemented))
        names = [tableau.model.column_names[column] for column in variables[places].tolist()]
        scene = scene.complemented(places, exact.widths(variables[places]).fractions(), names)
    return with_free_rays_both_ways(scene, tableau)


def ray_names(tableau: Tableau, variables: Ints) -> tuple[str, ...]:
    """The name of each nonbasic variable's `s`, as in a scene."""
    nonbasic = tableau.nonbasic
    places = np.flatnonzero(np.isin(nonbasic.variables, variables))
    known = dict(zip(nonbasic.variables[places].tolist(), nonbasic.names(places), strict=True))
    # The others have bounds so near each other that their floats are equal.
    return tuple(known.get(j) or f"s({tableau.model.variable_name(j)})" for j in variables.tolist())
