"""The whole tableau in exact fractions."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from flint import fmpq

from twocut.arrays import Bools, Number
from twocut.exact.basis import ExactBasis, cost_form, scaled
from twocut.exact.equations import Equations
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ZERO, Vector, dot, fraction, rational
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.vertex import Vertex
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards


class FractionTableau(WholeTableau):
    """The whole tableau of an `ExactBasis`, from the numbers that the model's file wrote."""

    exact = True

    def __init__(self, exact_basis: ExactBasis, safeguards: Safeguards = PAPER) -> None:
        self.exact_basis, model = exact_basis, exact_basis.exact.model
        values = np.array(
            [float(exact_basis.value(variable)) for variable in range(len(exact_basis.status))]
        )
        point, activities = np.split(values, [model.column_count])
        value = float(self.rational_value(OBJECTIVE))
        super().__init__(
            Vertex(model, "optimal", value, point, activities, exact_basis.basis, 0), safeguards
        )

    @classmethod
    def of(
        cls,
        model: Model,
        basis: Basis,
        safeguards: Safeguards = PAPER,
        progress: Progress | None = None,
    ) -> FractionTableau:
        """The rows of any basis. Their cuts are valid even if it is not optimal."""
        return cls(ExactBasis(ExactModel(model), basis, progress or Progress()), safeguards)

    @cached_property
    def equations(self) -> Equations:
        return Equations(self.exact_basis.exact)

    def affine(self, variable: int) -> tuple[Vector, fmpq]:
        """A column, a slack or the objective as a form plus a constant."""
        exact = self.exact_basis.exact
        if variable == OBJECTIVE:
            return cost_form(exact), rational(exact.model.exact("offset"))
        if variable < exact.column_count:
            return self.exact_basis.form(variable), ZERO
        sign = self.slack_sign(variable)
        side = exact.bounds(variable)[sign < 0] or ZERO
        return scaled(self.exact_basis.form(variable), sign), -sign * side

    def rational_value(self, variable: int) -> fmpq:
        form, constant = self.affine(variable)
        return dot(form, self.exact_basis.point) + constant

    def _value(self, variable: int) -> Number:
        return fraction(self.rational_value(variable))

    def _is_integer(self, variable: int) -> bool:
        form, constant = self.affine(variable)
        if variable != OBJECTIVE:
            return bool(self._takes_integers[variable]) and constant.q == 1
        return constant.q == 1 and all(self.model.integer[j] and v.q == 1 for j, v in form.items())

    def _at_bound(self, variable: int) -> bool:
        value = self.exact_basis.value(variable)
        return any(
            bound is not None and bound == value
            for bound in self.exact_basis.exact.bounds(variable)
        )

    def rays(self, variable: int) -> dict[int, Number]:
        return _fractions(self.exact_basis.rays(self.affine(variable)[0]))

    def _multipliers(self, variable: int) -> dict[int, Number]:
        return _fractions(self.exact_basis.multipliers(self.affine(variable)[0]))

    @cached_property
    def _takes_integers(self) -> Bools:
        return self.exact_basis.exact.takes_integer_values()


def _fractions(vector: Vector) -> dict[int, Number]:
    return {index: fraction(value) for index, value in vector.items()}
