"""A model's own numbers in rationals, read as they are needed."""

from __future__ import annotations

from functools import cached_property
from typing import TypeAlias

import numpy as np
from flint import fmpq

from twocut.arrays import Bools, Ints, concatenated_ranges
from twocut.exact.bounds import FloatBounds, implied_bounds
from twocut.exact.rationals import ONE, ZERO, RationalArray, Vector, decimal, dot, fraction
from twocut.geometry.scene import Interval
from twocut.lp.model import Model, NumberField

Bounds: TypeAlias = tuple[fmpq | None, fmpq | None]


def as_interval(bounds: Bounds) -> Interval:
    """The bounds as a scene holds them."""
    lower, upper = (None if bound is None else fraction(bound) for bound in bounds)
    return lower, upper


def as_bounds(interval: Interval) -> Bounds:
    """The reverse of `as_interval`."""
    lower, upper = (None if side is None else decimal(side) for side in interval)
    return lower, upper


class ExactModel:
    """A model whose numbers are those that its file wrote.

    Variables are numbered as in `Model`: the columns, then the activities of the rows.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.column_count = model.column_count
        self._rows: dict[int, Vector] = {}
        self._bounds: dict[int, Bounds] = {}

    def numbers(self, where: NumberField) -> RationalArray:
        """One of the model's arrays, with 0 for a missing bound."""
        values = getattr(self.model, where)
        written = {
            at: value for (field, at), value in self.model.exact_numbers.items() if field == where
        }
        return RationalArray.of_decimals(np.where(np.isfinite(values), values, 0), written)

    @cached_property
    def entries(self) -> RationalArray:
        """The matrix's entries, in the order of `Model.values`."""
        return self.numbers("values")

    @cached_property
    def implied_bounds(self) -> FloatBounds:
        return implied_bounds(self.model)

    def entries_of(self, rows: Ints) -> tuple[Ints, Ints]:
        """Where these rows' entries are in `Model.values`, end to end, and how many each has."""
        starts = self.model.starts
        counts = starts[rows + 1] - starts[rows]
        return concatenated_ranges(starts[rows], counts), counts

    def row(self, row: int) -> Vector:
        if row not in self._rows:
            start, end = self.model.starts[row : row + 2].tolist()
            values = self.entries.part(slice(start, end)).rationals()
            entries = zip(self.model.columns[start:end].tolist(), values, strict=True)
            self._rows[row] = {column: value for column, value in entries if value}
        return self._rows[row]

    def form(self, variable: int) -> Vector:
        """The linear function of the columns whose value the variable is."""
        row = variable - self.column_count
        return {variable: ONE} if row < 0 else self.row(row)

    def weighted_rows(self, rows: Ints, weights: RationalArray) -> tuple[Ints, RationalArray]:
        """The entries of some rows times their weights, with their columns, yet to be summed."""
        places, counts = self.entries_of(rows)
        products = np.repeat(weights.numerators, counts) * self.entries.numerators[places]
        denominator = weights.denominator * self.entries.denominator
        return self.model.columns[places], RationalArray(products, denominator)

    def bounds(self, variable: int) -> Bounds:
        if variable not in self._bounds:
            self._bounds[variable] = as_bounds(self.model.exact_bounds(variable))
        return self._bounds[variable]

    def tightened_bounds(self, column: int) -> Bounds:
        """A column's bounds, with those that the rows imply in place of missing or huge ones."""
        stated = self.model.lower[column], self.model.upper[column]
        lower, upper = (
            own if side[column] == given else fmpq(*float(side[column]).as_integer_ratio())
            for own, given, side in zip(
                self.bounds(column), stated, self.implied_bounds, strict=True
            )
        )
        return lower, upper

    def takes_integer_values(self) -> Bools:
        """For each variable, whether it is an integer at every solution."""
        model, (numerators, denominator) = self.model, self.entries
        fractional = ~model.integer[model.columns] & numerators.astype(bool)
        if denominator != 1:
            fractional |= (numerators % denominator).astype(bool)
        so_far = np.concatenate([[0], np.cumsum(fractional)])
        return np.concatenate([model.integer, np.diff(so_far[model.starts]) == 0])

    def is_feasible(self, point: Vector) -> bool:
        """Whether every bound, row and integrality condition holds, with no tolerance."""
        if any(value.q != 1 and self.model.integer[column] for column, value in point.items()):
            return False
        count = self.column_count
        return all(self._within(j, point.get(j, ZERO)) for j in range(count)) and all(
            self._within(count + row, dot(self.row(row), point))
            for row in range(self.model.row_count)
        )

    def _within(self, variable: int, value: fmpq) -> bool:
        lower, upper = self.bounds(variable)
        return (lower is None or lower <= value) and (upper is None or value <= upper)
