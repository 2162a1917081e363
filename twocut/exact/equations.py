"""A model's equations, as far as they decide which linear functions take integer values.

Where equations tie the variables, one function has many forms. With `−x1 + 3 x2 + x3 = 6` and
`7 x1 + x2 + x4 = 35`, the slack `7/22 x3 + 1/22 x4 − 1/2` is also `3 − x2`, and only the second
form shows that it is an integer.
"""

from __future__ import annotations

import numpy as np
from flint import fmpq, fmpq_mat, fmpz_mat

from twocut.arrays import coprime_integers
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ZERO, Vector
from twocut.lp.slacks import column_order, is_small


class Equations:
    """The equations of a small model. A larger model's are not looked at."""

    def __init__(self, exact: ExactModel) -> None:
        model = exact.model
        rows = np.flatnonzero(model.row_lower == model.row_upper).tolist() * is_small(model)
        sides = {row: exact.bounds(model.column_count + row) for row in rows}
        rows = [row for row, (lower, upper) in sides.items() if lower == upper]
        self._continuous = int(np.count_nonzero(~model.integer))
        # The order of elimination: continuous columns, and then the integer ones from the last.
        self._order = sorted(column_order(model), key=lambda j: not model.integer[j])[::-1]
        lines = [self._line(exact.row(row), -(sides[row][0] or ZERO)) for row in rows]
        echelon = [line for line in fmpq_mat(lines).rref()[0].tolist() if any(line)] if rows else []
        self._of_continuous = [line for line in echelon if _first(line) < self._continuous]
        integer = [coprime_integers(line) for line in echelon[len(self._of_continuous) :]]
        self._change: fmpq_mat | None = None
        self._of_integers: list[list[int]] = []  # A basis of all their sums with integer numbers.
        if integer:
            # In the coordinates `line × change`, these equations span the first few axes.
            self._change = fmpq_mat(fmpz_mat(integer).transpose().hnf(True)[1].transpose())
            axes = [coprime_integers(line) for line in self._change.inv().tolist()[: len(integer)]]
            self._of_integers = [[*map(int, line)] for line in fmpz_mat(axes).hnf().tolist()]

    def __bool__(self) -> bool:
        return bool(self._of_continuous or self._of_integers)

    @property
    def slack_columns(self) -> set[int]:
        """The integer columns that are integers whenever the other columns are, as slacks are."""
        leading = ((_first(line), line) for line in self._of_integers)
        return {self._order[k] for k, line in leading if line[k] == 1 and k < len(self._order)}

    def in_integers(self, form: Vector, constant: fmpq) -> tuple[Vector, fmpq, fmpq] | None:
        """The least positive multiple of `form + constant` that has a form in integers alone.

        That form, its constant and the multiple. None if every form has a continuous column.
        """
        line = self._line(form, constant)
        for equation in self._of_continuous:
            factor = line[_first(equation)]
            line = [a - factor * b for a, b in zip(line, equation, strict=True)]
        if any(line[: self._continuous]):
            return None
        if self._change is not None:
            tied = len(self._of_integers)
            line = [ZERO] * tied + (fmpq_mat([line]) * self._change).entries()[tied:]
        if not any(line):
            return None
        numbers = coprime_integers(line)
        multiple = numbers[_first(line)] / line[_first(line)]
        if self._change is not None:
            numbers = coprime_integers((fmpq_mat([numbers]) * self._change.inv()).entries())
        for basis_line in self._of_integers:
            times = numbers[_first(basis_line)] // basis_line[_first(basis_line)]
            numbers = [a - times * b for a, b in zip(numbers, basis_line, strict=True)]
        terms = sorted(zip(self._order, numbers, strict=False))
        return {j: fmpq(a) for j, a in terms if a}, fmpq(numbers[-1]), multiple

    def _line(self, form: Vector, constant: fmpq) -> list[fmpq]:
        return [*(form.get(j, ZERO) for j in self._order), constant]


def _first(line: list[fmpq] | list[int]) -> int:
    return next(k for k, entry in enumerate(line) if entry)
