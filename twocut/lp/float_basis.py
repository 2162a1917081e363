"""A simplex basis factorised in floats. `twocut.exact.basis` is the same in rationals."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from importlib.util import find_spec
from typing import Any

import numpy as np

from twocut.arrays import Bools, Floats
from twocut.errors import SolverError
from twocut.lp.basis import BASIC, UPPER, ZERO, Basis
from twocut.lp.model import Model
from twocut.lp.rounding import zero_noise
from twocut.lp.row_block import RowBlock
from twocut.lp.vertex import DEGENERACY_TOLERANCE

_LARGEST_DENSE = 60  # Up to this size a basis is inverted in less time than SciPy takes to load.
_ROUNDING = 1e-14
_CONDITION_STEPS = 5


class FloatBasis:
    """Any basis of a model: the square system of its tight rows on its basic columns.

    A *form* is a linear function of the columns, of shape (columns,). An array *by variable* has
    the columns and then the rows. Each use may raise `SolverError` if the basis is singular.
    """

    def __init__(self, model: Model, basis: Basis) -> None:
        self.model, self.basis = model, basis
        self.basic_columns = (basis.status[: model.column_count] == BASIC).nonzero()[0]
        self.tight_rows = (basis.status[model.column_count :] != BASIC).nonzero()[0]

    @cached_property
    def block(self) -> RowBlock:
        """The tight rows."""
        return RowBlock(self.model, self.tight_rows)

    @cached_property
    def direction(self) -> Floats:
        """By variable, the sign with which its `s` moves it."""
        return np.where(self.basis.status == UPPER, -1.0, 1.0)

    @cached_property
    def movable(self) -> Bools:
        """By variable, whether it is nonbasic and not fixed."""
        room = self.model.variable_lower < self.model.variable_upper
        movable: Bools = room & (self.basis.status != BASIC)
        return movable

    @cached_property
    def free(self) -> Bools:
        """By variable, whether it is nonbasic and rests at no bound."""
        free: Bools = self.basis.status == ZERO
        return free

    def form(self, variable: int) -> Floats:
        """The form whose value the variable is."""
        model = self.model
        form, row = np.zeros(model.column_count), variable - model.column_count
        if row < 0:
            form[variable] = 1
        else:
            entries = slice(model.starts[row], model.starts[row + 1])
            form[model.columns[entries]] = model.values[entries]
        return form

    def point(self, values: Floats) -> Floats:
        """The point, (columns,), at which the nonbasic variables have these values, by variable."""
        point = values[: self.model.column_count].copy()
        point[self.basic_columns] = 0
        if self.tight_rows.size:
            sides = values[len(point) + self.tight_rows] - self.block.activities(point)
            point[self.basic_columns] = self._solve(sides, "N")
        return point

    def multipliers(self, form: Floats) -> Floats:
        """The multiples of the tight rows, (tight,), that equal the form on the basic columns."""
        wanted = form[self.basic_columns]
        if not wanted.any():
            return np.zeros(len(self.tight_rows))
        y = self._solve(wanted, "T")
        y += self._solve(wanted - self.block.combine(y[None])[0, self.basic_columns], "T")
        terms = np.abs(y) * self._largest_entries
        y[terms <= _ROUNDING * terms.max()] = 0
        return y

    def rays(self, form: Floats, noise: float = _ROUNDING) -> Floats:
        """By variable, the form's change for a unit of each `s`, and 0 for a basic variable."""
        y, terms = self.multipliers(form), np.zeros(len(self.basis.status))
        terms[self.tight_rows + len(form)] = y
        magnitudes = np.abs(form) + self.block.magnitudes(y[None])[0]
        terms[: len(form)] = zero_noise(form - self.block.combine(y[None])[0], magnitudes, noise)
        terms[self.basic_columns] = 0
        return terms * self.direction

    def row(self, variable: int) -> Floats:
        """The `rays` of a basic variable."""
        return self.rays(self.form(variable))

    @cached_property
    def reduced_costs(self) -> Floats:
        """By variable, the loss for a unit of its `s`: at an optimum, ≥ 0 where it can move."""
        model = self.model
        reduced = self.rays(model.cost if model.sense == "min" else -model.cost)
        noise = DEGENERACY_TOLERANCE * max(1, 1e-3 * np.abs(model.cost).max())
        reduced[np.abs(reduced) <= noise] = 0
        return reduced

    def condition(self) -> float:
        """An estimate from below of `‖B‖₁ ‖B⁻¹‖₁`, unscaled and with the basic slacks in `B`.

        It is Hager's method, which climbs to the column of the inverse with the largest norm.
        """
        model, columns, tight = self.model, self.basic_columns, self.tight_rows
        if not model.row_count:
            return 1.0
        rows = RowBlock(model, np.arange(model.row_count))
        slack = self.basis.status[model.column_count :] == BASIC
        sides, largest = np.full(model.row_count, 1 / model.row_count), 0.0
        for _ in range(_CONDITION_STEPS):
            point = np.zeros(model.column_count)
            point[columns] = self._solve(sides[tight], "N")
            activities = np.where(slack, rows.activities(point) - sides, 0)
            largest = max(largest, np.abs(point).sum() + np.abs(activities).sum())
            slope = np.where(slack, np.where(activities < 0, 1.0, -1.0), 0)
            wanted = np.where(point < 0, -1.0, 1.0) - rows.combine(slope[None])[0]
            slope[tight] = self._solve(wanted[columns], "T")
            sides = (np.arange(model.row_count) == np.abs(slope).argmax()).astype(float)
        norms = rows.magnitudes(np.ones((1, model.row_count)))[0, columns]
        return float(largest * norms.max(initial=float(slack.any())))

    @cached_property
    def _largest_entries(self) -> Floats:
        return self.block.largest_entries()

    @cached_property
    def _solve(self) -> Callable[[Floats, str], Floats]:
        """Solves the square system for given sides, as it is ("N") or transposed ("T")."""
        size = len(self.tight_rows)
        try:
            if size <= _LARGEST_DENSE or find_spec("scipy") is None:
                inverse = np.linalg.inv(self.block.dense(np.arange(size))[:, self.basic_columns])
                return lambda sides, way: sides @ inverse if way == "T" else inverse @ sides
            from scipy.sparse.linalg import splu

            factors: Any = splu(self.block.sparse[:, self.basic_columns].tocsc())
        except (np.linalg.LinAlgError, RuntimeError):
            raise SolverError("The basis is singular in floating point.") from None
        return lambda sides, way: np.asarray(factors.solve(sides, way))
