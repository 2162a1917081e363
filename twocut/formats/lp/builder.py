"""Rows, bounds and declarations by name, as LP files and typed text both state them."""

import math

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.authors import Author
from twocut.formats.draft import Draft, as_coefficient, as_lower, as_upper
from twocut.formats.linear import LinearSum, Relation
from twocut.formats.text.names import FreshNames
from twocut.formats.text.source import Source, quoted

GLPK_CLASH = (
    "A variable is repeated here, so two may share one name: GLPK replaces a name that LP text "
    "cannot hold by one such as x_1, even if that is taken. Save the model as MPS."
)


class Builder(Draft):
    """A draft that is filled in statement by statement, and remembers where each name stood."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.line = 1  # The reader keeps it on the statement at hand.
        self.labels: set[str] = set()
        self.first_line: list[int] = []  # Of each column.
        self.upper_line: dict[int, int] = {}

    def column(self, name: str) -> int:
        if name not in self.column_of:
            self.first_line.append(self.line)
        return self.column_of.setdefault(name, len(self.column_of))

    def set_objective(self, objective: LinearSum[int]) -> None:
        self.cost, self.offset = objective.finite().terms, as_coefficient(objective.constant)

    def add_relation(self, label: str | None, row: Relation[int]) -> None:
        """Add a row. One without a label is named by its position in the end."""
        lower = -math.inf if row.lower is None else row.lower
        upper = math.inf if row.upper is None else row.upper
        if lower > upper:
            raise InputError("The lower side of this two-sided row is above its upper side.")
        if label in self.labels:
            raise InputError(f"The row name {quoted(label or '')} is used twice.")
        if label is not None:
            self.labels.add(label)
        self.add_row(label or "", row.terms, lower, upper)

    def set_bounds(self, column: int, lower: Number | None, upper: Number | None) -> None:
        """Set a column's bounds. None leaves that side as it is."""
        for bounds, value, check in (self.lower, lower, as_lower), (self.upper, upper, as_upper):
            if value is not None:
                if bounds.get(column, value) != value and math.isfinite(bounds[column]):
                    if self.author is Author.GLPK:
                        raise InputError(GLPK_CLASH)
                    self.note("Where a bound is given twice, the later one counts.")
                bounds[column] = check(value)
        if upper is not None:
            self.upper_line[column] = self.line

    def declare(self, kind: str, column: int) -> None:
        """Make a column `free`, `integer` or `binary`."""
        if kind != "free":
            (self.binary if kind == "binary" else self.integer).add(column)
        elif column in self.lower or self.upper.get(column, math.inf) == math.inf:
            self.set_bounds(column, -math.inf, math.inf)
        elif self.author is Author.COIN:
            self.set_bounds(column, -math.inf, None)
            self.note("COIN-OR wrote this file, so Free after an upper bound keeps that bound.")
        else:
            raise InputError(
                f"{quoted(list(self.column_of)[column])} is declared free after its upper bound, "
                "and solvers disagree on whether that bound stays. Give it the lower bound -inf, "
                "or remove the upper bound."
            )

    def finish(self) -> None:
        """Name the rows, and settle each upper bound that came without a lower one."""
        fresh, labels = FreshNames(self.labels), enumerate(self.row_names, 1)
        self.row_names = [label or fresh.like(f"R{row}") for row, label in labels]
        for name, column in self.column_of.items():
            if column in self.lower or column not in self.upper:
                continue
            if self.author is Author.OR_TOOLS:
                self.lower[column] = -math.inf
                self.note("OR-Tools wrote this file, so {} has the lower bound -infinity.", name)
            elif self.upper[column] < 0:
                raise self.source.refusal(
                    self.upper_line[column],
                    f"{quoted(name)} has a negative upper bound, but its lower bound is 0 unless "
                    "you give one. Give it a lower bound, which may be -inf.",
                )
