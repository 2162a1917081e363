"""Every row of a basis: the variables', the slacks' and the objective's, in floats or fractions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from twocut.arrays import Number
from twocut.errors import InputError, NoTableauError
from twocut.lp.basis import BASIC, UPPER
from twocut.lp.nonbasics import Nonbasics
from twocut.lp.vertex import Vertex
from twocut.mathml import equation_html
from twocut.notation import sum_text
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards

OBJECTIVE = -1  # Stands where a variable's number would.


@dataclass(frozen=True)
class BasicVariable:
    """What is known of a row without working it out."""

    basic: str  # A column's name, `s[row]` for a slack, or the objective's name.
    variable: int  # Numbered as in `Model`, or `OBJECTIVE`.
    value: Number
    integer: bool  # Whether it is an integer at every solution.
    fractional: bool  # Whether it should be an integer and is not.
    degenerate: bool  # Whether it is basic and yet at one of its bounds.


@dataclass(frozen=True, repr=False)
class TableauRow(BasicVariable):
    """One row, meaning `basic = value + Σ coefficients[s] × s`. Zeros are left out."""

    coefficients: dict[str, Number]

    def __repr__(self) -> str:
        terms = ((value, name) for name, value in self.coefficients.items())
        return f"{self.basic} = {sum_text(terms, constant=self.value)}"

    def _repr_html_(self) -> str:
        return equation_html(self.basic, self.value, self.coefficients)


class WholeTableau(ABC):
    """The tableau of an optimal basis, each row worked out when it is asked for.

    A row is named as in `basics`, or by its variable's number. A basic slack is measured from its
    row's upper side if there is one. `FloatTableau` and `FractionTableau` do the arithmetic.
    """

    exact: bool

    def __init__(self, vertex: Vertex, safeguards: Safeguards = PAPER) -> None:
        if not vertex.optimal:
            raise NoTableauError(f"The LP relaxation is {vertex.status}, so it has no tableau.")
        self.vertex, self.model, self.safeguards = vertex, vertex.model, safeguards
        self.nonbasic = Nonbasics.of(vertex)  # The tableau's columns.
        self._described: dict[int, BasicVariable] = {}

    @cached_property
    def nonbasic_names(self) -> tuple[str, ...]:
        """The name of each `s`, as in a scene and in the order of `nonbasic`."""
        return self.nonbasic.names(np.arange(len(self.nonbasic)))

    @cached_property
    def basics(self) -> tuple[BasicVariable, ...]:
        """The basic columns and then the basic slacks, in the model's order."""
        return tuple(map(self.describe, self.vertex.basis.basic.tolist()))

    @property
    def objective(self) -> TableauRow:
        """The objective's row, in the model's own sense and with its constant."""
        return self.row(OBJECTIVE)

    @cached_property
    def objective_name(self) -> str:
        """`z`, unless a column has that name."""
        name, taken = "z", set(self.model.column_names)
        while name in taken:
            name = "objective" if name == "z" else name + "_"
        return name

    def row(self, which: str | int) -> TableauRow:
        """The row of a basic variable or the objective. Raises `InputError` for any other."""
        variable = self.basic_variable(which)
        coefficients = {self.s_name(j): value for j, value in self.rays(variable).items()}
        return TableauRow(**vars(self.describe(variable)), coefficients=coefficients)

    def rows(
        self, which: Sequence[str | int], progress: Progress | None = None
    ) -> list[TableauRow]:
        """Several rows, each as `row` gives it."""
        progress, rows = progress or Progress(), []
        for done, one in enumerate(which):
            progress.report(f"Row {done + 1:,} of {len(which):,}", done / len(which))
            rows.append(self.row(one))
        return rows

    def inverse_row(self, which: str | int) -> dict[str, Number]:
        """A row of the basis inverse: the nonzero multiple of each constraint, by its name.

        Their sum has 1 on this basic variable and 0 on the others, where a constraint reads
        `a·x + s = b`, or `a·x − s = b` if it has no upper side. The objective's are the duals.
        """
        variable = self.basic_variable(which)
        multipliers = self._multipliers(variable)
        if variable >= self.model.column_count:
            own = -self.slack_sign(variable)
            multipliers[variable - self.model.column_count] = (Fraction if self.exact else float)(
                own
            )
        return {self.model.row_names[row]: multipliers[row] for row in sorted(multipliers)}

    def variable(self, which: str | int) -> int:
        """The number of a column, a slack (`s[row]` or `row`) or the objective, basic or not."""
        if not isinstance(which, str):
            if not OBJECTIVE <= which < len(self.vertex.basis.status):
                raise InputError(f"The model has no variable number {which}.")
            return int(which)
        if which not in self._variable_of_name:
            raise InputError(f"The model has no variable or row named {which!r}.")
        return self._variable_of_name[which]

    def basic_variable(self, which: str | int) -> int:
        """As `variable`, but one that has no row is refused."""
        variable = self.variable(which)
        if variable != OBJECTIVE and self.vertex.basis.status[variable] != BASIC:
            raise InputError(f"{self.name(variable)!r} is not basic, so it has no row.")
        return variable

    def has_name(self, name: str) -> bool:
        return name in self._variable_of_name

    def name(self, variable: int) -> str:
        """The name of a variable's row."""
        return self.objective_name if variable == OBJECTIVE else self.model.variable_label(variable)

    def s_name(self, variable: int) -> str:
        """The name of a nonbasic variable's `s`."""
        # One that is missing has bounds so near each other that their floats are equal.
        return self._s_names.get(variable) or f"s({self.model.variable_name(variable)})"

    def describe(self, variable: int) -> BasicVariable:
        """The value and marks of any variable, or of the objective."""
        if variable not in self._described:
            self._described[variable] = self._description(variable)
        return self._described[variable]

    def _description(self, variable: int) -> BasicVariable:
        value, integer = self._value(variable), self._is_integer(variable)
        tolerance = 0 if self.exact else self.safeguards.integrality
        fractional = integer and min(value % 1, -value % 1) > tolerance
        basic = variable != OBJECTIVE and self.vertex.basis.status[variable] == BASIC
        degenerate = bool(basic and self._at_bound(variable))
        return BasicVariable(self.name(variable), variable, value, integer, fractional, degenerate)

    def slack_sign(self, variable: int) -> int:
        """−1 if a row's slack is measured down from its upper side, else 1."""
        status = self.vertex.basis.status[variable]
        has_upper = np.isfinite(self.model.variable_upper[variable])
        return -1 if status == UPPER or (status == BASIC and has_upper) else 1

    @abstractmethod
    def _value(self, variable: int) -> Number: ...

    @abstractmethod
    def _is_integer(self, variable: int) -> bool: ...

    @abstractmethod
    def _at_bound(self, variable: int) -> bool: ...

    @abstractmethod
    def rays(self, variable: int) -> dict[int, Number]:
        """The row's nonzero coefficients, by nonbasic variable, ascending."""

    @abstractmethod
    def _multipliers(self, variable: int) -> dict[int, Number]:
        """The nonzero multiples of the tight rows that give the row, by the row's number."""

    @cached_property
    def _s_names(self) -> dict[int, str]:
        return dict(zip(self.nonbasic.variables.tolist(), self.nonbasic_names, strict=True))

    @cached_property
    def _variable_of_name(self) -> dict[str, int]:
        rows = list(enumerate(self.model.row_names, self.model.column_count))
        return (
            {name: variable for variable, name in rows}
            | {f"s[{name}]": variable for variable, name in rows}
            | {self.objective_name: OBJECTIVE}
            | {name: column for column, name in enumerate(self.model.column_names)}
        )
