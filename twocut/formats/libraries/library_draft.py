"""A library's model while it is being read: columns by position, and numbers of any type.

An empty name becomes `x7` or `r7` by its position, and a repeated one gets a number. Each number is
the float that the library would hand to its solver.
"""

import math
from collections.abc import Callable, Iterable
from typing import Any

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.draft import Draft, as_coefficient, as_lower, as_upper, unsupported
from twocut.formats.text.names import FreshNames
from twocut.formats.text.numbers import add
from twocut.formats.text.source import Source, quoted
from twocut.lp.model import Model, Sense

Terms = Iterable[tuple[int, Any]]  # Each is a column and its coefficient. A column may repeat.

QUADRATIC_OBJECTIVES = "Quadratic (nonlinear) objectives"
NONLINEAR_OBJECTIVES = "Nonlinear objectives"
QUADRATIC_ROWS = "Quadratic (nonlinear) constraints"
NONLINEAR_ROWS = "Nonlinear constraints"
INDICATORS = "Indicator constraints"
SEVERAL_OBJECTIVES = "Models with several objectives"
UNUSED_NOTE = "The variable {} was left out, as a solver would not get it: nothing uses it."
IMPLIED_INTEGER_NOTE = (
    "The implied integer {} was read as continuous, which keeps every cut valid. For stronger "
    "cuts, list it with the other integer variables in twocut.model_from(source, integer=...)."
)


class LibraryDraft(Draft):
    """A draft whose names may be empty or repeated, as libraries allow and files do not."""

    def __init__(self, name: object, sense: Sense) -> None:
        super().__init__(Source(str(name or "model"), ""))
        self.sense = sense
        self.column_names: list[str] = []
        # The library's own columns, such as the slack of a range, which no user means to restrict.
        self.auxiliary: set[int] = set()
        # The status of each column and then each row, if the library holds a basis.
        self.statuses: list[int] | None = None

    def variable(self, name: object, lower: Any, upper: Any, integer: bool) -> int:
        """Add a column and return its index. A bound of None is a missing one."""
        column = len(self.column_names)
        self.column_names.append(str(name or ""))
        try:
            self.lower[column] = _checked(as_lower, -math.inf if lower is None else lower)
            self.upper[column] = _checked(as_upper, math.inf if upper is None else upper)
        except InputError as error:
            raise _at("The bounds of variable", name or column + 1, error) from None
        if integer:
            self.integer.add(column)
        return column

    def constraint(
        self, name: object, terms: Terms, lower: Any, upper: Any, constant: Any = 0.0
    ) -> None:
        """Add the row `lower ≤ Σ terms + constant ≤ upper`. A side of None is a missing one."""
        try:
            shift = -_checked(as_coefficient, constant)
            sides = (
                add(_checked(as_lower, -math.inf if lower is None else lower), shift),
                add(_checked(as_upper, math.inf if upper is None else upper), shift),
            )
            self.add_row(str(name or ""), _summed(terms), *sides)
        except InputError as error:
            raise _at("Constraint", name or len(self.rows) + 1, error) from None

    def compared(self, name: object, terms: Terms, sign: str, rhs: Any) -> None:
        """Add the row `Σ terms sign rhs`, where the sign starts with `<`, `>` or `=`."""
        lower, upper = {"<": (None, rhs), ">": (rhs, None), "=": (rhs, rhs)}[sign[0]]
        self.constraint(name, terms, lower, upper)

    def objective(self, terms: Terms, constant: Any) -> None:
        try:
            self.cost, self.offset = _summed(terms), _checked(as_coefficient, constant)
        except InputError as error:
            raise InputError(f"The objective cannot be read. {error}") from None

    def model(self) -> Model:
        names = self._distinct(self.column_names, "x", "variable")
        self.column_of = {name: column for column, name in enumerate(names)}
        self.row_names = self._distinct(self.row_names, "r", "constraint")
        return super().model()

    def _distinct(self, names: list[str], prefix: str, kind: str) -> list[str]:
        """The names, with an empty one made from its position and a repeated one numbered."""
        fresh, seen, distinct = FreshNames(names), set(), []
        for number, name in enumerate(names, 1):
            given = fresh.like(name or f"{prefix}{number}") if not name or name in seen else name
            if name in seen and name:
                self.note(f"A second {kind} named {{}} was renamed {{}}.", name, given)
            seen.add(name)
            distinct.append(given)
        return distinct


def refusal(what: str, name: object = None) -> InputError:
    """The refusal of a feature, named in the plural, and of the part of the model that has it."""
    where = f" The model has {quoted(str(name))}." if name else ""
    return InputError(f"{unsupported(what)}{where}")


def _checked(check: Callable[[Number], Number], given: Any) -> Number:
    """The float that the library would hand to its solver, if it passes the check."""
    try:
        value = float(given)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{quoted(str(given))} is not a number.") from None
    if math.isnan(value):
        raise InputError("A number is NaN.")
    return check(value)


def _summed(terms: Terms) -> dict[int, Number]:
    entries: dict[int, Number] = {}
    for column, given in terms:
        value = _checked(as_coefficient, given)
        entries[column] = add(entries[column], value) if column in entries else value
    return entries


def _at(part: str, name: object, error: InputError) -> InputError:
    return InputError(f"{part} {quoted(str(name))} cannot be read. {error}")
