"""The `Solver` of an installed twocut: HiGHS through highspy."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import highspy
import numpy as np

from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO
from twocut.lp.solver.interface import Callbacks, Option, Presolved, Status
from twocut.lp.sparse.rows import SparseRows

if TYPE_CHECKING:
    from twocut.arrays import Bools, Floats, Ints
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model

_OK, _ERROR = highspy.HighsStatus.kOk, highspy.HighsStatus.kError


class NativeSolver:
    """See `Solver` for what each method does."""

    def __init__(self) -> None:
        self._highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]

    @staticmethod
    def version() -> str:
        parts = (
            highspy.HIGHS_VERSION_MAJOR,
            highspy.HIGHS_VERSION_MINOR,
            highspy.HIGHS_VERSION_PATCH,
        )
        return ".".join(map(str, parts))

    def set_option(self, name: str, value: Option) -> None:
        self._highs.setOptionValue(name, value)

    def option(self, name: str) -> Option:
        value: Option = self._highs.getOptionValue(name)[1]
        return value

    def pass_model(self, model: Model, integer: Bools) -> bool:
        status = self._highs.passModel(
            model.column_count,
            model.row_count,
            len(model.values),
            int(highspy.MatrixFormat.kRowwise),
            1 if model.sense == "min" else -1,
            model.offset,
            model.cost,
            model.lower,
            model.upper,
            model.row_lower,
            model.row_upper,
            model.starts.astype(np.int32, copy=False),
            model.columns.astype(np.int32, copy=False),
            model.values,
            integer.astype(np.int32),
        )
        return bool(status != _ERROR)

    def add_rows(self, rows: SparseRows, lower: Floats, upper: Floats) -> bool:
        starts, indices = rows.starts[:-1].astype(np.int32), rows.indices.astype(np.int32)
        entries = len(indices), starts, indices, rows.values
        status = self._highs.addRows(len(rows), lower, upper, *entries)
        return bool(status == _OK)

    def set_column_bounds(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, lower, upper)

    def set_costs_and_bounds(self, cost: Floats, lower: Floats, upper: Floats) -> None:
        count, places = len(cost), np.arange(len(lower), dtype=np.int32)
        rows = len(lower) - count
        self._highs.changeColsCost(count, places[:count], cost)
        self._highs.changeColsBounds(count, places[:count], lower[:count], upper[:count])
        self._highs.changeRowsBounds(rows, places[:rows], lower[count:], upper[count:])

    def set_basis(self, basis: Basis) -> bool:
        codes = [highspy.HighsBasisStatus(code) for code in (LOWER, BASIC, UPPER, ZERO)]
        statuses, columns = [codes[code] for code in basis.status.tolist()], self._highs.getNumCol()
        given = highspy.HighsBasis()
        given.col_status, given.row_status = statuses[:columns], statuses[columns:]
        return bool(self._highs.setBasis(given) != _ERROR)

    def forget_basis(self) -> None:
        self._highs.clearSolver()

    def run(self, callbacks: Callbacks) -> Status:
        listeners = self._listeners(callbacks)
        for event, listener in listeners:
            event.subscribe(listener)
        try:
            failed = _on_one_thread(self._highs.run) == _ERROR
        finally:
            for event, listener in listeners:
                event.unsubscribe(listener)
        return Status.SOLVE_ERROR if failed else Status(int(self._highs.getModelStatus()))

    def info(self, name: str) -> float:
        return float(self._highs.getInfoValue(name)[1])

    def values(self) -> Floats:
        solution = self._highs.getSolution()
        both = solution.col_value + solution.row_value
        return np.fromiter(both, float, len(both))

    def duals(self) -> Floats:
        solution = self._highs.getSolution()
        return np.array(solution.col_dual + solution.row_dual)

    def basic_variables(self) -> Ints:
        basic: Ints = self._highs.getBasicVariables()[1]
        return basic

    def inverse_rows(self, positions: Ints) -> Floats | None:
        statuses, rows = zip(*map(self._highs.getBasisInverseRow, positions.tolist()), strict=True)
        return np.array(rows) if statuses.count(_OK) == len(rows) else None

    def presolve(self, model: Model) -> Presolved | Status:
        highs = self._highs
        for column, name in enumerate(model.column_names):
            highs.passColName(column, name)
        for row, name in enumerate(model.row_names):
            highs.passRowName(row, name)
        if _on_one_thread(highs.presolve) == _ERROR:
            return Status.PRESOLVE_ERROR
        status = Status(int(highs.getModelStatus()))
        if status in (Status.INFEASIBLE, Status.UNBOUNDED_OR_INFEASIBLE, Status.TIME_LIMIT):
            return status
        lp = highs.getPresolvedLp()
        matrix, kinds = lp.a_matrix_, np.array(list(map(int, lp.integrality_)), bool)
        starts = np.array(matrix.start_, np.intp)[: lp.num_col_ + 1]
        # Where presolve leaves no column, HiGHS keeps the old entries.
        indices, values = np.array(matrix.index_, np.intp), np.array(matrix.value_)
        by_column = SparseRows(starts, indices[: starts[-1]], values[: starts[-1]], lp.num_row_)
        return Presolved(
            lp.sense_ == highspy.ObjSense.kMaximize,
            np.array(lp.col_cost_),
            lp.offset_,
            by_column.transposed(),
            np.array(lp.row_lower_),
            np.array(lp.row_upper_),
            np.array(lp.col_lower_),
            np.array(lp.col_upper_),
            kinds if len(kinds) else np.zeros(lp.num_col_, bool),
            lp.col_names_,
            lp.row_names_,
        )

    def _listeners(self, callbacks: Callbacks) -> list[tuple[Any, Callable[[Any], None]]]:
        """highspy's events, each with the function that passes it to one of the callbacks."""
        stop_simplex, stop_search, improved = callbacks

        def on_pivot(event: Any) -> None:
            event.interrupt(stop_simplex is not None and stop_simplex())

        def on_search(event: Any) -> None:
            bounds = event.data_out.mip_dual_bound, event.data_out.mip_primal_bound
            event.interrupt(stop_search is not None and stop_search(*bounds))

        def on_solution(event: Any) -> None:
            if improved is not None:
                improved(np.array(event.data_out.mip_solution), event.data_out.mip_dual_bound)

        events = (
            ("cbSimplexInterrupt", on_pivot),
            ("cbMipInterrupt", on_search),
            ("cbMipImprovingSolution", on_solution),
        )
        return [
            (getattr(self._highs, name), listener)
            for (name, listener), callback in zip(events, callbacks, strict=True)
            if callback is not None
        ]


def _on_one_thread(solve: Callable[[], Any]) -> Any:
    """What `solve()` gives, with a scheduler of one thread.

    HiGHS keeps a scheduler for each calling thread. The first run fixes its number of threads,
    and a run that asks for another number fails. So this leaves no scheduler of its own behind,
    and never touches one of the caller's, who may be inside a callback of another solve.
    """
    threads = highspy.Highs.getThreadSchedulerNumThreads()
    if threads > 1:
        from concurrent.futures import ThreadPoolExecutor  # Few programs get here.

        with ThreadPoolExecutor(1) as new_thread:
            return new_thread.submit(_on_one_thread, solve).result()
    try:
        return solve()
    finally:
        if threads < 1:
            highspy.Highs.resetThreadScheduler(True)
