"""All that twocut asks of HiGHS, whichever build of it is there."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias

if TYPE_CHECKING:
    from twocut.arrays import Bools, Floats, Ints
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model
    from twocut.lp.sparse.rows import SparseRows

Option: TypeAlias = bool | int | float | str


class Status(IntEnum):
    """How a run ended, by HiGHS's own numbers."""

    NOT_SET = 0
    LOAD_ERROR = 1
    MODEL_ERROR = 2
    PRESOLVE_ERROR = 3
    SOLVE_ERROR = 4
    POSTSOLVE_ERROR = 5
    EMPTY = 6
    OPTIMAL = 7
    INFEASIBLE = 8
    UNBOUNDED_OR_INFEASIBLE = 9
    UNBOUNDED = 10
    OBJECTIVE_BOUND = 11
    OBJECTIVE_TARGET = 12
    TIME_LIMIT = 13
    ITERATION_LIMIT = 14
    UNKNOWN = 15
    SOLUTION_LIMIT = 16
    INTERRUPTED = 17
    MEMORY_LIMIT = 18
    INTERRUPTED_BY_HIGHS = 19

    @property
    def text(self) -> str:
        return self.name.replace("_", " ").capitalize()


class Callbacks(NamedTuple):
    """What HiGHS calls during a run. None of them may raise, or use the solver that is running."""

    # Asked at each pivot of an LP.
    stop_simplex: Callable[[], bool] | None = None
    # Asked now and then in branch and bound, with the bound and the best solution's value.
    stop_search: Callable[[float, float], bool] | None = None
    # Told each better solution, (columns,), and the bound.
    improved: Callable[[Floats, float], None] | None = None


class Presolved(NamedTuple):
    """The arrays of a presolved model, as in `Model`. Its names are those that HiGHS kept."""

    maximises: bool
    cost: Floats
    offset: float
    rows: SparseRows
    row_lower: Floats
    row_upper: Floats
    lower: Floats
    upper: Floats
    integer: Bools
    column_names: Sequence[str]
    row_names: Sequence[str]


class Solver(Protocol):
    """One instance of HiGHS. An array "by variable" has the columns, then the rows' activities.

    A method that returns a bool says whether HiGHS accepted what it was given.
    """

    def set_option(self, name: str, value: Option) -> None: ...

    def option(self, name: str) -> Option: ...

    def pass_model(self, model: Model, integer: Bools) -> bool:
        """Hold this model, in which only the columns `integer` are integer."""

    def add_rows(self, rows: SparseRows, lower: Floats, upper: Floats) -> bool:
        """Append rows. False also if HiGHS had to change one of their numbers."""

    def set_column_bounds(self, column: int, lower: float, upper: float) -> None: ...

    def set_costs_and_bounds(self, cost: Floats, lower: Floats, upper: Floats) -> None:
        """Replace every cost, and the bounds by variable."""

    def set_basis(self, basis: Basis) -> bool: ...

    def forget_basis(self) -> None: ...

    def run(self, callbacks: Callbacks) -> Status:
        """Solve. The status is `SOLVE_ERROR` if the run itself failed."""

    def info(self, name: str) -> float:
        """One of HiGHS's figures on the last run, such as `simplex_iteration_count`."""

    def values(self) -> Floats:
        """The last solution, by variable."""

    def duals(self) -> Floats:
        """The last solution's reduced costs, by variable."""

    def basic_variables(self) -> Ints:
        """The variable at each position of the basis: a column, or `-1 - row`. Empty if none."""

    def inverse_rows(self, positions: Ints) -> Floats | None:
        """Rows of the basis inverse, in shape (positions, rows); None if HiGHS has none."""

    def presolve(self, model: Model) -> Presolved | Status:
        """What presolve leaves of the `model` that it holds, or the status that settles it."""
