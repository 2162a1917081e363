"""A simplex basis in rationals: its point, its rows and its columns."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from flint import fmpq

from twocut.exact.model import ExactModel
from twocut.exact.rationals import ZERO, Vector, add_multiple, dot
from twocut.exact.system import ExactSystem
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.progress import Progress


class ExactBasis:
    """Any basis of a model, optimal or not. Variables are numbered as in `Model`.

    A *form* is a linear function of the columns, by its nonzero coefficients. Each use may raise
    `SolverError` if the basis is singular, or `LimitError` if it is too dense.
    """

    def __init__(
        self, exact: ExactModel, basis: Basis, progress: Progress, trail: tuple[Basis, ...] = ()
    ) -> None:
        self.exact, self.basis, self._progress = exact, basis, progress
        self.trail = trail  # The bases from which pivots led here, in their order.
        self.status: list[int] = basis.status.tolist()
        count = exact.column_count
        self._basic_columns = np.flatnonzero(basis.status[:count] == BASIC).tolist()
        self._tight_rows = np.flatnonzero(basis.status[count:] != BASIC).tolist()

    def form(self, variable: int) -> Vector:
        """The form whose value the variable is."""
        return self.exact.form(variable)

    def resting(self, variable: int) -> fmpq:
        """The value of a nonbasic variable."""
        status = self.status[variable]
        bound = self.exact.bounds(variable)[status == UPPER] if status in (LOWER, UPPER) else None
        return ZERO if bound is None else bound

    def direction(self, variable: int) -> int:
        """The sign with which a nonbasic variable's `s` moves it."""
        return -1 if self.status[variable] == UPPER else 1

    def is_fixed(self, variable: int) -> bool:
        lower, upper = self.exact.bounds(variable)
        return lower is not None and upper is not None and lower == upper

    def is_free(self, variable: int) -> bool:
        """Whether a nonbasic variable rests at no bound, so that its `s` may be negative."""
        return self.status[variable] not in (LOWER, UPPER)

    @cached_property
    def point(self) -> Vector:
        """The columns' nonzero values."""
        count = self.exact.column_count
        nonbasic = (j for j in range(count) if self.status[j] != BASIC)
        point = {j: value for j in nonbasic if (value := self.resting(j))}
        sides = {
            k: self.resting(count + k) - dot(self.exact.row(k), point) for k in self._tight_rows
        }
        return point | self._system.solve(sides)

    def value(self, variable: int) -> fmpq:
        return dot(self.form(variable), self.point)

    def multipliers(self, form: Vector) -> Vector:
        """By row, the combination of the tight rows that equals the form on the basic columns."""
        return self._transposed.solve({j: v for j, v in form.items() if self.status[j] == BASIC})

    def in_nonbasics(self, form: Vector) -> Vector:
        """The form as a sum of nonbasic variables, by variable."""
        terms = dict(form)
        for row, weight in self.multipliers(form).items():
            add_multiple(terms, -weight, self.exact.row(row))
            terms[self.exact.column_count + row] = weight
        return terms

    def rays(self, form: Vector) -> Vector:
        """The form's change for a unit of each `s`, by variable, ascending; fixed ones left out."""
        terms = self.in_nonbasics(form)
        return {j: terms[j] * self.direction(j) for j in sorted(terms) if not self.is_fixed(j)}

    def edge(self, variable: int) -> Vector:
        """The columns' change for a unit of one nonbasic variable's `s`."""
        sign, row = fmpq(self.direction(variable)), variable - self.exact.column_count
        if row >= 0:
            return self._system.solve({row: sign})
        entries = ((k, self.exact.row(k).get(variable)) for k in self._tight_rows)
        return {variable: sign} | self._system.solve({k: -sign * a for k, a in entries if a})

    def changed(self, statuses: dict[int, int]) -> ExactBasis:
        """The basis in which these variables have these statuses."""
        self._progress.check()
        status = self.basis.status.copy()
        status[list(statuses)] = list(statuses.values())
        return ExactBasis(self.exact, Basis(status), self._progress, (*self.trail, self.basis))

    @property
    def work(self) -> int:
        """The operations spent on multipliers so far. Asking factorises the basis."""
        return self._transposed.work

    @cached_property
    def _entries(self) -> list[tuple[int, int, fmpq]]:
        """The row, column and value of each nonzero of the tight rows on the basic columns."""
        rows, columns = np.array(self._tight_rows, int), self.exact.model.columns
        places, counts = self.exact.entries_of(rows)
        basic = self.basis.status[columns[places]] == BASIC
        entries = zip(
            np.repeat(rows, counts)[basic].tolist(),
            columns[places[basic]].tolist(),
            self.exact.entries.part(places[basic]).rationals(),
            strict=True,
        )
        return [entry for entry in entries if entry[2]]

    @cached_property
    def _system(self) -> ExactSystem:
        by_row: dict[int, Vector] = {k: {} for k in self._tight_rows}
        for row, column, value in self._entries:
            by_row[row][column] = value
        return ExactSystem(by_row, self._progress)

    @cached_property
    def _transposed(self) -> ExactSystem:
        by_column: dict[int, Vector] = {j: {} for j in self._basic_columns}
        for row, column, value in self._entries:
            by_column[column][row] = value
        return ExactSystem(by_column, self._progress)


def cost_form(exact: ExactModel) -> Vector:
    """The objective without its constant, in the model's own sense."""
    return {j: value for j, value in enumerate(exact.numbers("cost").rationals()) if value}


def scaled(vector: Vector, factor: fmpq | int) -> Vector:
    return {index: value * factor for index, value in vector.items()}
