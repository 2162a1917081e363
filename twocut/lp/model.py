"""A mixed-integer linear program as plain arrays."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from twocut.arrays import Bools, Floats, Ints, Number, to_fraction
from twocut.errors import InputError
from twocut.lp.sparse.rows import SparseRows

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from twocut.lp.basis import Basis

Sense: TypeAlias = Literal["min", "max"]
NumberField: TypeAlias = Literal[
    "values", "cost", "offset", "lower", "upper", "row_lower", "row_upper"
]
# Every stored form keeps a model's notes, so these two mark a model. Do not reword them.
SUBPROBLEM_NOTE = (
    "This is a subproblem: branching has narrowed the bounds of the user's model. Its cuts and "
    "verdicts hold within those bounds alone."
)
PRESOLVED_NOTE = (
    "This is the model that HiGHS's presolve leaves. A name that survives may stand for a shifted "
    "or merged variable, so its cuts, bases and solutions hold for this model alone."
)


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A MILP: optimise `cost·x + offset` over `row_lower ≤ Ax ≤ row_upper`, `lower ≤ x ≤ upper`.

    `A` is held by rows: row `k` has `values[starts[k]:starts[k+1]]` in the same slice of
    `columns`, with no column twice. A missing bound is infinite. Where one number names a
    *variable*, `j < column_count` is a column and `column_count + k` is the activity of row `k`.

    Examples
    --------
    >>> import twocut
    >>> model = twocut.load_example("textbook")
    >>> isinstance(model, twocut.Model), model.column_names
    (True, ('x1', 'x2'))
    """

    name: str
    sense: Sense
    column_names: tuple[str, ...]
    row_names: tuple[str, ...]
    cost: Floats
    offset: float
    starts: Ints
    columns: Ints
    values: Floats
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    # Only the numbers that differ from the shortest decimal of their float; see `exact`.
    exact_numbers: Mapping[tuple[NumberField, int], Fraction] = field(default_factory=dict)
    # Sentences on each convention that the reader had to choose for this file.
    notes: tuple[str, ...] = ()
    # How many of the last rows are cuts that twocut added.
    cut_count: int = 0
    # The rows among those that are valid in exact arithmetic.
    proved_cuts: frozenset[int] = frozenset()
    # The optimal basis that the user's own solver held. A solve with no other basis starts there.
    basis: Basis | None = None

    def __post_init__(self) -> None:
        # A bound changed in place would leave the cached ones stale, and the cuts invalid.
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False

    def __setstate__(self, state: dict[str, object]) -> None:
        """Copying and unpickling make writeable arrays, and pass `__init__` by."""
        vars(self).update(state)
        self.__post_init__()

    def __repr__(self) -> str:
        return f"Model({self.name!r}, {self.column_count} columns, {self.row_count} rows)"

    @property
    def column_count(self) -> int:
        return len(self.column_names)

    @property
    def row_count(self) -> int:
        return len(self.row_names)

    @property
    def presolved(self) -> bool:
        """Whether presolve made it, so that its cuts need not hold for the user's own model."""
        return PRESOLVED_NOTE in self.notes

    @property
    def subproblem(self) -> bool:
        """Whether branching made it, so that what holds for it need not hold for the model."""
        return SUBPROBLEM_NOTE in self.notes

    @property
    def noun(self) -> str:
        """The words for it in a message: "the model", or "this subproblem"."""
        return "this subproblem" if self.subproblem else "the model"

    @property
    def matrix(self) -> csr_array:
        """A copy of `A`."""
        # SciPy takes longer to import than `twocut info` takes to run.
        from scipy.sparse import csr_array

        shape = (self.row_count, self.column_count)
        return csr_array((self.values, self.columns, self.starts), shape=shape, copy=True)

    @cached_property
    def rows(self) -> SparseRows:
        """`A`, sharing the model's arrays."""
        return SparseRows(self.starts, self.columns, self.values, self.column_count)

    @cached_property
    def binary(self) -> Bools:
        """By column, whether it is an integer between 0 and 1."""
        binary: Bools = self.integer & (self.lower == 0) & (self.upper == 1)
        return binary

    @cached_property
    def variable_lower(self) -> Floats:
        return np.concatenate([self.lower, self.row_lower])

    @cached_property
    def variable_upper(self) -> Floats:
        return np.concatenate([self.upper, self.row_upper])

    @cached_property
    def spread(self) -> float:
        """The largest size over the smallest, among 1 and the entries of rows that are not cuts."""
        sizes = np.abs(self.values[: self.starts[self.row_count - self.cut_count]])
        return float(sizes.max(initial=1) / sizes.min(initial=1, where=sizes > 0))

    @cached_property
    def _column_of_name(self) -> dict[str, int]:
        return {name: column for column, name in enumerate(self.column_names)}

    def column_index(self, name: str) -> int:
        if name not in self._column_of_name:
            raise InputError(f"The model has no variable named {name!r}.")
        return self._column_of_name[name]

    def variable_name(self, variable: int) -> str:
        """The name of a column, or of the row whose activity the variable is."""
        if variable < self.column_count:
            return self.column_names[variable]
        return self.row_names[variable - self.column_count]

    def variable_label(self, variable: int) -> str:
        """A column's name, or `s[row]` for a row's slack."""
        name = self.variable_name(variable)
        return name if variable < self.column_count else f"s[{name}]"

    def exact(self, where: NumberField, index: int = 0) -> Fraction:
        """A finite number of the model exactly as its file wrote it."""
        if (where, index) in self.exact_numbers:
            return self.exact_numbers[where, index]
        return to_fraction(self.offset if where == "offset" else getattr(self, where)[index])

    def exact_bound(self, variable: int, *, upper: bool) -> Fraction | None:
        """A column's bound or a row's side, as `exact` gives it, or None if there is none."""
        where: NumberField = "upper" if upper else "lower"
        if (index := variable) >= self.column_count:
            where, index = "row_upper" if upper else "row_lower", variable - self.column_count
        return self.exact(where, index) if math.isfinite(getattr(self, where)[index]) else None

    def exact_bounds(self, variable: int) -> tuple[Fraction | None, Fraction | None]:
        return self.exact_bound(variable, upper=False), self.exact_bound(variable, upper=True)

    def exact_form(self, variable: int) -> dict[int, Fraction]:
        """A column, or a row's activity, as its exact coefficients by column."""
        if (row := variable - self.column_count) < 0:
            return {variable: Fraction(1)}
        entries = range(self.starts[row], self.starts[row + 1])
        return {int(self.columns[entry]): self.exact("values", entry) for entry in entries}

    def objective_value(self, point: Floats) -> float:
        return float(np.sum(self.cost * point) + self.offset)

    def with_fields(self, **changes: Any) -> Model:
        """What `dataclasses.replace` gives, in a fraction of its time, which a dive notices."""
        changed, names = object.__new__(Model), self.__dataclass_fields__
        vars(changed).update({name: getattr(self, name) for name in names}, **changes)
        for value in changes.values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)
        return changed

    def with_bounds(self, column: int, lower: float | None, upper: float | None) -> Model:
        """The subproblem with other bounds on one column. None leaves a bound as it is."""
        bounds = {"lower": self.lower.copy(), "upper": self.upper.copy()}
        written = dict(self.exact_numbers)
        side: NumberField
        for side, bound in (("lower", lower), ("upper", upper)):
            if bound is not None:
                bounds[side][column] = bound
                written.pop((side, column), None)
        notes = self.notes if self.subproblem else (*self.notes, SUBPROBLEM_NOTE)
        return self.with_fields(**bounds, exact_numbers=written, notes=notes)

    def with_numbers(self, numbers: Mapping[tuple[NumberField, int], Number]) -> Model:
        """This model with other entries in its arrays, and no basis. A fraction is kept exactly."""
        arrays = {where: getattr(self, where).copy() for where in {at[0] for at in numbers}}
        written = dict(self.exact_numbers)
        for (where, index), value in numbers.items():
            arrays[where][index] = float(value)
            written.pop((where, index), None)
            if isinstance(value, Fraction) and to_fraction(float(value)) != value:
                written[where, index] = value
        return self.with_fields(**arrays, exact_numbers=written, basis=None)

    def with_cuts(self, rows: Sequence[tuple[Ints, Floats, float]]) -> Model:
        """This model with more rows, each `(columns, values, rhs)` and meaning `Σ ≥ rhs`."""
        if not rows:
            return self
        columns, values, sides = zip(*rows, strict=True)
        block = SparseRows.from_rows(columns, values, self.column_count)
        return self.with_cut_block(block, np.array(sides, float))

    def with_cut_block(self, rows: SparseRows, sides: Floats) -> Model:
        """This model with the further rows `rows·x ≥ sides`."""
        return self.with_fields(
            row_names=self.row_names + self._cut_names(len(rows)),
            starts=np.concatenate(
                [self.starts, rows.starts[1:] + len(self.values)], dtype=np.int32
            ),
            columns=np.concatenate([self.columns, rows.indices], dtype=np.int32),
            values=np.concatenate([self.values, rows.values]),
            row_lower=np.concatenate([self.row_lower, sides]),
            row_upper=np.concatenate([self.row_upper, [np.inf] * len(rows)]),
            cut_count=self.cut_count + len(rows),
            basis=None,
        )

    def with_first_cuts(self, count: int) -> Model:
        """This model with only the first `count` of its cuts."""
        return self.with_first_rows(self.row_count - self.cut_count + count)

    def with_first_rows(self, rows: int) -> Model:
        """This model as it was before the cuts from this row on were added."""
        if rows == self.row_count:
            return self
        entries = int(self.starts[rows])
        ends = {"values": entries, "row_lower": rows, "row_upper": rows}
        return replace(
            self,
            row_names=self.row_names[:rows],
            starts=self.starts[: rows + 1],
            columns=self.columns[:entries],
            values=self.values[:entries],
            row_lower=self.row_lower[:rows],
            row_upper=self.row_upper[:rows],
            exact_numbers={
                at: v for at, v in self.exact_numbers.items() if at[1] < ends.get(at[0], np.inf)
            },
            cut_count=self.cut_count - (self.row_count - rows),
            proved_cuts=frozenset(row for row in self.proved_cuts if row < rows),
        )

    def _cut_names(self, count: int) -> tuple[str, ...]:
        taken = set(self.row_names)
        names = []
        for number in range(self.cut_count + 1, self.cut_count + count + 1):
            name = f"cut{number}"
            while name in taken:
                name += "_"
            names.append(name)
        return tuple(names)
