"""The values that a solution file lists, and the point that they stand for."""

import re
from collections.abc import Iterator
from enum import Enum, auto

import numpy as np

from twocut.arrays import Floats
from twocut.errors import InputError
from twocut.formats.text.characters import plain_blanks
from twocut.formats.text.names import NameIndex
from twocut.formats.text.numbers import parse_number
from twocut.formats.text.source import Source, quoted, split_lines
from twocut.lp.model import Model
from twocut.lp.points import FILE_TOLERANCE, solve_with_integers_fixed, worst_breach
from twocut.progress import Progress

# The column that Gurobi or CPLEX adds to make an equation of a two-sided row.
_RANGE_COLUMN = re.compile(r"(?:MPS_)?Rg(.+)")


class Omitted(Enum):
    """What it means that a file leaves a variable out."""

    ZERO = auto()
    ERROR = auto()  # The style lists every variable.
    START = auto()  # A continuous variable is to be solved for; an integer one should be there.
    SPARSE_START = auto()  # A continuous variable is to be solved for; an integer one is 0.
    ZERO_OR_START = auto()  # The style serves for sparse solutions and for starts alike.


class FileLines:
    """A file that is being read against a model. `line` is the one that a refusal will show."""

    def __init__(self, source: Source, model: Model) -> None:
        self.source, self.model = source, model
        self.text = plain_blanks(source.text)
        self.columns, self.rows = NameIndex(model.column_names), NameIndex(model.row_names)
        self.line = 1

    def lines(self) -> Iterator[str]:
        """The lines that are not blank."""
        for number, line in enumerate(split_lines(self.text), 1):
            if line.strip():
                self.line = number
                yield line

    def words(self) -> Iterator[list[str]]:
        """The words of each line that is not blank."""
        return map(str.split, self.lines())

    def is_range_column(self, name: str) -> bool:
        """Whether this is no column of the model, but a solver's for one of its two-sided rows."""
        match = self.columns.find(name) is None and _RANGE_COLUMN.fullmatch(name)
        row = self.rows.find(match[1]) if match else None
        if row is None:
            return False
        return bool(np.isfinite(self.model.row_upper[row] - self.model.row_lower[row]))


class SolutionValues(FileLines):
    """The values found so far, by column. `omitted` is None until the file shows its style."""

    def __init__(self, source: Source, model: Model) -> None:
        super().__init__(source, model)
        self.values: dict[int, float] = {}
        self.omitted: Omitted | None = None

    def add(self, name: str, text: str) -> None:
        """Take a variable's value. A column that a solver added for its own use is passed over."""
        value = float(parse_number(text))
        # Gurobi's LP files and ours carry the objective's constant in a column of this name.
        is_constant = name == "Constant" and value == 1 and self.columns.find(name) is None
        if is_constant or self.is_range_column(name):
            return
        if (column := self.columns.require(name)) in self.values:
            raise InputError(f"The value of {quoted(name)} is given twice.")
        self.values[column] = value

    def add_rounded(self, name: str, text: str) -> None:
        """Take a value that was printed with six digits, which a large integer does not survive."""
        self.add(name, text)
        column = self.columns.find(name)
        if column is not None and self.model.integer[column] and "e+" in text.lower():
            raise InputError(
                f"The integer variable {quoted(name)} is printed with six digits only, so its "
                "value is lost. Write the solution in full, as glpsol -w does."
            )

    def point(self, progress: Progress | None) -> Floats:
        """A value for each column (columns,), with those that were left out filled in."""
        model, listed = self.model, list(self.values)
        fixed = model.lower == model.upper
        point = np.where(fixed, model.lower, 0.0)
        point[listed] = list(self.values.values())
        missing = ~fixed
        missing[listed] = False
        omitted = self.omitted
        if omitted is None:  # A bare list may be a start if it has every integer variable.
            has_integers = model.integer.any() and not missing[model.integer].any()
            omitted = Omitted.ZERO_OR_START if has_integers else Omitted.ZERO
        if omitted is Omitted.ERROR and missing.any():
            raise self._lacking(int(missing.argmax()), "It may be truncated, or another model's.")
        if omitted is Omitted.START and (integers := missing & model.integer).any():
            if not worst_breach(model, point, FILE_TOLERANCE):
                return point  # It is a solution without its zeros.
            raise self._lacking(int(integers.argmax()), "A start needs every integer variable.")
        if omitted is Omitted.ZERO or not missing[~model.integer].any():
            return point
        if omitted is Omitted.ZERO_OR_START and not (
            model.integer[listed].all() and worst_breach(model, point, FILE_TOLERANCE)
        ):
            return point
        vertex = solve_with_integers_fixed(model, point, progress)
        if vertex.optimal:
            return np.where(model.integer, point, vertex.point)
        if omitted is Omitted.ZERO_OR_START:
            return point
        raise InputError(
            f"{self.source.name} is a start that cannot be completed: with its integer values, "
            f"the LP in the continuous variables is {vertex.status}."
        )

    def _lacking(self, column: int, advice: str) -> InputError:
        name = quoted(self.model.column_names[column])
        return InputError(f"{self.source.name} gives no value for {name}. {advice}")


def no_solution() -> InputError:
    return InputError("The file says that the solver found no feasible solution.")


def truncated(where: str) -> InputError:
    return InputError(f"The file stops {where}, so it may be truncated.")
