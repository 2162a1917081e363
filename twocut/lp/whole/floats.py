"""The whole tableau in floating point."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from twocut.arrays import Bools, Floats, Ints, Number
from twocut.errors import SolverError
from twocut.lp.basis import BASIC
from twocut.lp.rounding import zero_noise
from twocut.lp.row_block import RowBlock
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau

_AT_BOUND = 1e-9
_LARGEST_DENSE = 60  # Up to this size a basis is solved in less time than SciPy takes to load.
_ROUNDING = 1e-14


class FloatTableau(WholeTableau):
    """The whole tableau of an optimal `Vertex`. The basis is factorised on first use."""

    exact = False

    def _value(self, variable: int) -> Number:
        if variable == OBJECTIVE:
            return float(self.vertex.value)
        value = float(self._values[variable])
        if variable >= self.model.column_count:
            value = self.slack_sign(variable) * (value - self._side(variable))
        return 0.0 if abs(value) <= _ROUNDING else value

    def _is_integer(self, variable: int) -> bool:
        model = self.model
        if variable == OBJECTIVE:
            whole = not (np.append(model.cost, model.offset) % 1).any()
            return whole and not model.cost[~model.integer].any()
        if variable < model.column_count:
            return bool(model.integer[variable])
        whole_row = self._integer_rows[variable - model.column_count]
        return bool(whole_row) and self._side(variable).is_integer()

    def _at_bound(self, variable: int) -> bool:
        value, model = self._values[variable], self.model
        room = min(value - model.variable_lower[variable], model.variable_upper[variable] - value)
        return bool(room <= _AT_BOUND * max(1, abs(value)))

    def _rays(self, variable: int) -> dict[int, Number]:
        return _nonzeros(self.nonbasic.variables, self.rays_of_form(self._form(variable)))

    def rays_of_form(self, form: Floats) -> Floats:
        """How much `form·x` changes with each `s`: from shape (columns,) to (nonbasics,)."""
        y, nonbasic = self._solved(form), self.nonbasic
        terms = np.zeros(len(self.vertex.basis.status))
        terms[self._tight + len(form)] = y
        magnitudes = np.abs(form) + self._block.magnitudes(y[None])[0]
        rest = form - self._block.combine(y[None])[0]
        terms[: len(form)] = zero_noise(rest, magnitudes, self.safeguards.noise)
        rays: Floats = terms[nonbasic.variables] * nonbasic.direction
        return rays

    def _multipliers(self, variable: int) -> dict[int, Number]:
        return _nonzeros(self._tight, self._solved(self._form(variable)))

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
        model = self.model
        if variable == OBJECTIVE:
            return model.cost
        form, row = np.zeros(model.column_count), variable - model.column_count
        if row < 0:
            form[variable] = 1
        else:
            entries = slice(model.starts[row], model.starts[row + 1])
            form[model.columns[entries]] = model.values[entries] * self.slack_sign(variable)
        return form

    def _solved(self, form: Floats) -> Floats:
        """The multiples of the tight rows, (tight,), that equal the form on the basic columns."""
        wanted = form[self._columns]
        if not wanted.any():
            return np.zeros(len(self._tight))
        y = self._solve(wanted)
        y += self._solve(wanted - self._block.combine(y[None])[0, self._columns])
        terms = np.abs(y) * self._block.largest_entries()
        y[terms <= _ROUNDING * terms.max()] = 0
        return y

    @cached_property
    def _solve(self) -> Callable[[Floats], Floats]:
        try:
            if len(self._tight) <= _LARGEST_DENSE:
                square = self._block.dense(np.arange(len(self._tight)))[:, self._columns]
                return partial(np.matmul, np.linalg.inv(square.T))
            from scipy.sparse.linalg import splu

            factors = splu(self.model.matrix[self._tight][:, self._columns].T.tocsc())
        except (np.linalg.LinAlgError, RuntimeError):
            raise SolverError("The basis is singular in floating point.") from None
        return lambda sides: np.asarray(factors.solve(sides))

    @cached_property
    def _values(self) -> Floats:
        return np.concatenate([self.vertex.point, self.vertex.activities])

    @cached_property
    def _columns(self) -> Ints:
        return np.flatnonzero(self.vertex.basis.status[: self.model.column_count] == BASIC)

    @cached_property
    def _tight(self) -> Ints:
        return np.flatnonzero(self.vertex.basis.status[self.model.column_count :] != BASIC)

    @cached_property
    def _block(self) -> RowBlock:
        return RowBlock(self.model, self._tight)

    @cached_property
    def _integer_rows(self) -> Bools:
        return RowBlock(self.model, np.arange(self.model.row_count)).takes_integer_values()


def _nonzeros(keys: Ints, values: Floats) -> dict[int, Number]:
    kept = np.flatnonzero(values)
    return dict(zip(keys[kept].tolist(), values[kept].tolist(), strict=True))
