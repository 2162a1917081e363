"""A model while it is being read: exact numbers in lists, with the checks that formats share."""

import math
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain

import numpy as np

from twocut.arrays import Floats, Number
from twocut.errors import InputError
from twocut.formats.authors import author_of
from twocut.formats.text.source import Source, quoted
from twocut.lp.model import Model, NumberField, Sense

# From this size on, HiGHS, CPLEX, Gurobi and SCIP take a bound for infinite.
INFINITE = 1e20
# Most solvers leave out matrix entries up to this size.
_TINY = 1e-9

SENSES: dict[str, Sense] = {
    **dict.fromkeys(("max", "maximize", "maximise", "maximum"), "max"),
    **dict.fromkeys(("min", "minimize", "minimise", "minimum"), "min"),
}
# What every reader says in the same words.
SOS = "Special ordered sets (SOS)"
SEMICONTINUOUS = "Semi-continuous (semicontinuous) variables"
NONLINEAR = "Quadratic and other nonlinear terms"
UNSUPPORTED_SECTIONS = {
    **dict.fromkeys(("semi - continuous", "semi continuous", "semi - integer"), SEMICONTINUOUS),
    **dict.fromkeys(("semicontinuous", "semis", "semi"), SEMICONTINUOUS),
    **dict.fromkeys(("sos", "sos1", "sos2"), SOS),
    **dict.fromkeys(("general constraints", "general constraint"), "General constraints"),
    **dict.fromkeys(("gencons", "genconstrs"), "General constraints"),
    **dict.fromkeys(("pwlobj", "pwl"), "Piecewise-linear terms"),
}
MOVED_NOTE = "Variables were moved to the left of their row, and constants to the right."
EXTRA_ROWS_NOTE = "Lazy constraints and user cuts were read as ordinary rows."


class Draft:
    """A model under construction. A reader fills it in, and `model` turns it into arrays."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.author = author_of(source.text)
        self.sense: Sense = "min"
        self.offset: Number = 0.0
        self.column_of: dict[str, int] = {}
        self.cost: dict[int, Number] = {}
        # Only the bounds that the file gives.
        self.lower: dict[int, Number] = {}
        self.upper: dict[int, Number] = {}
        self.integer: set[int] = set()
        self.binary: set[int] = set()
        self.row_names: list[str] = []
        self.rows: list[dict[int, Number]] = []
        self.row_lower: list[Number] = []
        self.row_upper: list[Number] = []
        self.notes = {note: (note, 0) for note in source.notes}

    def column(self, name: str) -> int:
        """The index of the column with this name, which is added if it is new."""
        return self.column_of.setdefault(name, len(self.column_of))

    def add_row(self, name: str, entries: dict[int, Number], lower: Number, upper: Number) -> None:
        self.row_names.append(name)
        self.rows.append(entries)
        self.row_lower.append(lower)
        self.row_upper.append(upper)

    def note(self, sentence: str, *names: str) -> None:
        """Add a note, in which each `{}` stands for one of `names`. Repeats are only counted."""
        if sentence in self.notes:
            first, more = self.notes[sentence]
            self.notes[sentence] = (first, more + bool(names))
        else:
            self.notes[sentence] = (sentence.format(*map(quoted, names)), 0)

    def model(self) -> Model:
        """The finished model, with default bounds filled in and the notes attached."""
        if not self.column_of:
            raise InputError(f"{self.source.name} holds no model: it has no variables.")
        self._bound_binaries()
        written: dict[tuple[NumberField, int], Fraction] = {}

        def floats(where: NumberField, numbers: Sequence[Number]) -> Floats:
            if Fraction in set(map(type, numbers)):
                exact = ((k, x) for k, x in enumerate(numbers) if isinstance(x, Fraction))
                written.update({(where, index): number for index, number in exact})
            array: Floats = np.array(numbers, dtype=float) + 0.0  # No negative zero.
            return array

        rows = [_tidy(row) for row in self.rows]
        values = floats("values", list(chain.from_iterable(row.values() for row in rows)))
        if np.any(np.abs(values) <= _TINY):
            self.note(
                "Some coefficients are 1e-9 or smaller. They are kept, but HiGHS solves without "
                "those of 1e-12 or less, so the model is refused if these can matter."
            )
        every = range(len(self.column_of))
        return Model(
            name=self.source.name,
            sense=self.sense,
            column_names=tuple(self.column_of),
            row_names=tuple(self.row_names),
            cost=floats("cost", [self.cost.get(column, 0.0) for column in every]),
            offset=float(floats("offset", [self.offset])[0]),
            starts=np.cumsum([0, *map(len, rows)], dtype=np.int32),
            columns=np.fromiter(chain.from_iterable(rows), np.int32, len(values)),
            values=values,
            row_lower=floats("row_lower", self.row_lower),
            row_upper=floats("row_upper", self.row_upper),
            lower=floats("lower", [self.lower.get(column, 0.0) for column in every]),
            upper=floats("upper", [self.upper.get(column, math.inf) for column in every]),
            integer=np.isin(np.arange(len(every)), [*self.integer, *self.binary]),
            exact_numbers=written,
            notes=tuple(
                f"{first} The same holds for {more:,} more." if more else first
                for first, more in self.notes.values()
            ),
        )

    def _bound_binaries(self) -> None:
        names = list(self.column_of)
        for column in sorted(self.binary):
            lower, upper = self.lower.get(column, 0.0), self.upper.get(column, 1.0)
            if -math.inf < lower < 0 or 1 < upper < math.inf:
                self.note("The bounds of the binary {} were narrowed to [0, 1].", names[column])
            self.lower[column], self.upper[column] = max(lower, 0.0), min(upper, 1.0)


def _tidy(row: dict[int, Number]) -> dict[int, Number]:
    """The row's entries sorted by column, without zeros."""
    order = sorted(row)
    if order == list(row) and all(row.values()):
        return row
    return {column: row[column] for column in order if row[column]}


def as_coefficient(value: Number) -> Number:
    """`value`, unless it is too large to be a coefficient."""
    if abs(float(value)) >= INFINITE:
        raise InputError("A coefficient must be finite, and 1e20 or more counts as infinite.")
    return value


def as_lower(value: Number) -> Number:
    """`value` as a lower bound: −∞ from −1e20 on, and refused from +1e20 on."""
    if float(value) >= INFINITE:
        raise InputError("Nothing can be at least infinity; 1e20 or more counts as infinite.")
    return -math.inf if float(value) <= -INFINITE else value


def as_upper(value: Number) -> Number:
    """`value` as an upper bound: +∞ from +1e20 on, and refused from −1e20 on."""
    if float(value) <= -INFINITE:
        raise InputError("Nothing can be at most -infinity; -1e20 or less counts as infinite.")
    return math.inf if float(value) >= INFINITE else value


def unsupported(what: str) -> InputError:
    """The refusal of a feature, named in the plural, that a linear model cannot have."""
    return InputError(f"{what} are not supported: twocut reads mixed-integer linear programs.")
