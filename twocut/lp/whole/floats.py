"""The whole tableau in floating point."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from twocut.arrays import Bools, Floats, Ints, Number
from twocut.lp.float_basis import FloatBasis
from twocut.lp.row_block import RowBlock
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau

_ROUNDING = 1e-14


class FloatTableau(WholeTableau):
    """The whole tableau of an optimal `Vertex`. The basis is factorised on first use."""

    exact = False

    def _value(self, variable: int) -> Number:
        if variable == OBJECTIVE:
            return float(self.vertex.value)
        value = float(self.vertex.values[variable])
        if variable >= self.model.column_count:
            value = self.slack_sign(variable) * (value - self._side(variable))
        return 0.0 if abs(value) <= _ROUNDING else value

    def _is_integer(self, variable: int) -> bool:
        model = self.model
        if variable == OBJECTIVE:
            integral = not (np.append(model.cost, model.offset) % 1).any()
            return integral and not model.cost[~model.integer].any()
        if variable < model.column_count:
            return bool(model.integer[variable])
        integer_row = self._integer_rows[variable - model.column_count]
        return bool(integer_row) and self._side(variable).is_integer()

    def _at_bound(self, variable: int) -> bool:
        return any(side[variable] for side in self.vertex.at_bounds)

    def rays(self, variable: int) -> dict[int, Number]:
        return _nonzeros(self.nonbasic.variables, self.rays_of_form(self._form(variable)))

    def rays_of_form(self, form: Floats) -> Floats:
        """How much `form·x` changes with each `s`: from shape (columns,) to (nonbasics,)."""
        return self._basis.rays(form, self.safeguards.noise)[self.nonbasic.variables]

    def _multipliers(self, variable: int) -> dict[int, Number]:
        return _nonzeros(self._basis.tight_rows, self._basis.multipliers(self._form(variable)))

    def _side(self, variable: int) -> float:
        """The side from which a row's slack is measured."""
        sides = (
            self.model.variable_upper
            if self.slack_sign(variable) < 0
            else self.model.variable_lower
        )
        return float(sides[variable]) if np.isfinite(sides[variable]) else 0.0

    def _form(self, variable: int) -> Floats:
        """The variable's coefficient on each column."""
        if variable == OBJECTIVE:
            return self.model.cost
        sign = 1 if variable < self.model.column_count else self.slack_sign(variable)
        return sign * self._basis.form(variable)

    @cached_property
    def _basis(self) -> FloatBasis:
        return FloatBasis(self.model, self.vertex.basis)

    @cached_property
    def _integer_rows(self) -> Bools:
        return RowBlock(self.model, np.arange(self.model.row_count)).takes_integer_values()


def _nonzeros(keys: Ints, values: Floats) -> dict[int, Number]:
    kept = np.flatnonzero(values)
    return dict(zip(keys[kept].tolist(), values[kept].tolist(), strict=True))
