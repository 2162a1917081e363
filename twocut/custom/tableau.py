"""The tableau as a user's code reads it: by name, in floats or in fractions."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from types import MappingProxyType
from typing import Literal

import numpy as np

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.bases import basis_by_name
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.lp.whole.floats import FloatTableau
from twocut.lp.whole.tableau import TableauRow, WholeTableau
from twocut.notation import sum_text


@dataclass(frozen=True, eq=False, repr=False)
class NonbasicVariable:
    """One `s` of a tableau, which is `constant + Σ coefficients[name] × name` in the model."""

    name: str
    at: Literal["lower", "upper", "free"]  # The bound at which its column or row rests.
    bound: float
    integer: bool  # Whether `s` is an integer at every solution.
    slack: bool  # Whether it belongs to a row, and not to a column.
    variable: str  # The name of that column or row.
    number: int = field(kw_only=True)  # Of the variable, as in `Model`.
    model: Model = field(kw_only=True)

    @property
    def sign(self) -> int:
        """−1 if `s` is measured down from an upper bound, else 1."""
        return -1 if self.at == "upper" else 1

    @property
    def constant(self) -> float:
        return 0.0 - self.sign * self.bound

    @property
    def coefficients(self) -> dict[str, float]:
        model = self.model
        if not self.slack:
            return {self.variable: float(self.sign)}
        columns, values = model.rows.row(self.number - model.column_count)
        terms = zip(columns.tolist(), values.tolist(), strict=True)
        return {model.column_names[column]: self.sign * value for column, value in terms if value}

    def __repr__(self) -> str:
        terms = [(value, name) for name, value in self.coefficients.items()]
        kind = "integer" if self.integer else "continuous"
        return f"{self.name} = {sum_text(terms, constant=self.constant)} ({kind})"


class PublicTableau(Tableau):
    """An optimal simplex tableau, as `optimal_tableau` gives it and a generator gets it.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("textbook"))
    >>> isinstance(tableau, twocut.Tableau), tableau.fractional_names
    (True, ('x1',))
    """

    # The members that it inherits are internal.

    @classmethod
    def of(cls, tableau: Tableau) -> PublicTableau:
        return cls(**{part.name: getattr(tableau, part.name) for part in fields(Tableau)})

    @cached_property
    def model(self) -> Model:
        """The LP, which starts from this tableau's basis whenever it is solved."""
        return self.vertex.model.with_fields(basis=self.vertex.basis)

    @property
    def lp_value(self) -> float:
        """The LP's optimal value."""
        return float(self.vertex.value)

    @cached_property
    def point(self) -> Mapping[str, float]:
        """The LP optimum, by the name of each column."""
        values = (self.vertex.point + 0.0).tolist()
        return MappingProxyType(dict(zip(self.model.column_names, values, strict=True)))

    @property
    def basis(self) -> dict[str, str]:
        """`basic`, `lower`, `upper` or `free` for each column, and for each row as `s[row]`."""
        return basis_by_name(self.model, self.vertex.basis)

    @cached_property
    def basic_names(self) -> tuple[str, ...]:
        """The name of every row: the basic columns, and then the basic slacks as `s[row]`."""
        return tuple(map(self._in_floats.name, self.vertex.basis.basic.tolist()))

    @cached_property
    def fractional_names(self) -> tuple[str, ...]:
        """The basic integer columns that are at least the safeguard `away` from an integer."""
        return tuple(self.model.column_names[column] for column in self.fractional_rows.tolist())

    @cached_property
    def nonbasics(self) -> Mapping[str, NonbasicVariable]:
        """Each `s` by its name. Fixed columns and equality rows cannot move, and have none."""
        nonbasic, model = self.nonbasic, self.model
        sides = np.where(nonbasic.free, "free", np.where(nonbasic.direction < 0, "upper", "lower"))
        parts = nonbasic.variables, sides, nonbasic.bound + 0.0, nonbasic.integer
        found: dict[str, NonbasicVariable] = {}
        for name, number, at, bound, integer in zip(
            self._s_names, *(part.tolist() for part in parts), strict=True
        ):
            slack, variable = number >= model.column_count, model.variable_name(number)
            found[name] = NonbasicVariable(
                name, at, bound, integer, slack, variable, number=number, model=model
            )
        return MappingProxyType(found)

    def row(self, name: str, *, exact: bool = False) -> TableauRow:
        """The row `name = value + Σ coefficients[s] × s` of a basic variable.

        With `exact`, its numbers are fractions, worked out from those that the model's file wrote.
        """
        return self._whole(exact).row(_checked(name))

    def objective_row(self, *, exact: bool = False) -> TableauRow:
        """The objective in the same form as a row, in the model's own sense."""
        return self._whole(exact).objective

    def inverse_row(self, name: str, *, exact: bool = False) -> dict[str, Number]:
        """A basic variable's row of the basis inverse: each constraint's nonzero multiple.

        A constraint reads `a·x + s = b`, or `a·x − s = b` if it has no upper side.
        """
        return self._whole(exact).inverse_row(_checked(name))

    def _whole(self, exact: bool) -> WholeTableau:
        _ = self._s_names  # Rows are keyed by these names, so they must be distinct.
        return self._in_fractions if exact else self._in_floats

    @cached_property
    def _s_names(self) -> tuple[str, ...]:
        names, columns = self._in_floats.nonbasic_names, set(self.model.column_names)
        for name, variable in zip(names, self.nonbasic.variables.tolist(), strict=True):
            if name in columns and name != self.model.variable_name(variable):
                raise InputError(
                    f"{name!r} names both a column and a nonbasic variable of this tableau. "
                    "Rename the column."
                )
        return names

    @cached_property
    def _in_floats(self) -> FloatTableau:
        return FloatTableau(self.vertex, self.safeguards)

    @cached_property
    def _in_fractions(self) -> WholeTableau:
        from twocut.exact.fraction_tableau import FractionTableau  # It loads FLINT.

        return FractionTableau.of(self.model, self.vertex.basis, self.safeguards)


def _checked(name: object) -> str:
    if not isinstance(name, str):
        raise InputError(f"A row is asked for by its name, not by {type(name).__name__}.")
    return name
