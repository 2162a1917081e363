"""The `Solver` of the static site: HiGHS's WebAssembly build, from the npm package `highs`.

Whoever starts Pyodide loads that package, and registers it as the Python module `highs_js`.
"""

from __future__ import annotations

import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import TYPE_CHECKING, Any

import numpy as np

from twocut.errors import SolverError
from twocut.lp.solver.interface import Callbacks, Option, Presolved, Status
from twocut.lp.sparse.rows import SparseRows

if TYPE_CHECKING:
    from twocut.arrays import Bools, Floats, Ints
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model

_HIGHS, _FFI = import_module("highs_js").highs, import_module("pyodide.ffi")
_OK, _ERROR = 0, -1
_SIMPLEX_INTERRUPT, _MIP_INTERRUPT, _IMPROVING_SOLUTION = 1, 6, 4  # In the order of `Callbacks`.
_NEARLY_INTEGRAL = 1e-9
_LARGEST_OPTION = 1e300  # The package refuses an infinite one.


class _Memory:
    """Frees the instances of HiGHS that are done with, since nothing collects them.

    Freeing one also ends the scheduler that all of them share, on which a run would then crash.
    So from within a run's callback, it is put off.
    """

    def __init__(self) -> None:
        self._runs = 0
        self._unused: list[Any] = []

    def free(self, *instances: Any) -> None:
        self._unused += instances
        while self._unused and not self._runs:
            self._unused.pop().dispose()

    @contextmanager
    def kept(self) -> Iterator[None]:
        self._runs += 1
        try:
            yield
        finally:
            self._runs -= 1
            self.free()


_MEMORY = _Memory()


class WebAssemblySolver:
    """See `Solver` for what each method does."""

    def __init__(self) -> None:
        self._highs: Any = _HIGHS.raw.createModel()
        self._column_count = 0
        weakref.finalize(self, _MEMORY.free, self._highs)

    @staticmethod
    def version() -> str:
        return str(_HIGHS.version.string)

    def set_option(self, name: str, value: Option) -> None:
        if isinstance(value, float):
            value = float(min(max(value, -_LARGEST_OPTION), _LARGEST_OPTION))
        self._highs.setOptionValue(name, value)

    def option(self, name: str) -> Option:
        value: Option = self._highs.getOptionValue(name).value
        return value

    def pass_model(self, model: Model, integer: Bools) -> bool:
        self._column_count = model.column_count
        # Given a fractional bound on an integer variable, HiGHS 1.15 can miss the optimum.
        lower = np.where(integer, np.ceil(model.lower - _NEARLY_INTEGRAL), model.lower)
        upper = np.where(integer, np.floor(model.upper + _NEARLY_INTEGRAL), model.upper)
        data = _object(
            numCols=model.column_count,
            numRows=model.row_count,
            sense=1 if model.sense == "min" else -1,
            offset=float(model.offset),
            colCost=_floats(model.cost),
            colLower=_floats(lower),
            colUpper=_floats(upper),
            rowLower=_floats(model.row_lower),
            rowUpper=_floats(model.row_upper),
            matrix=_matrix(model.rows),
            integrality=_ints(integer),
        )
        return _status(self._highs.passModel, data) != _ERROR

    def add_rows(self, rows: SparseRows, lower: Floats, upper: Floats) -> bool:
        data = _object(lower=_floats(lower), upper=_floats(upper), matrix=_matrix(rows))
        return _status(self._highs.addRows, data) == _OK

    def set_column_bounds(self, column: int, lower: float, upper: float) -> None:
        self._highs.changeColBounds(column, float(lower), float(upper))

    def set_costs_and_bounds(self, cost: Floats, lower: Floats, upper: Floats) -> None:
        count = len(cost)
        columns = _first(count)
        self._highs.changeColsCost(columns, _floats(cost))
        self._highs.changeColsBounds(columns, _floats(lower[:count]), _floats(upper[:count]))
        if len(lower) > count:
            rows = _first(len(lower) - count)
            self._highs.changeRowsBounds(rows, _floats(lower[count:]), _floats(upper[count:]))

    def set_basis(self, basis: Basis) -> bool:
        columns, rows = np.split(basis.status, [self._column_count])
        given = _object(colStatus=_ints(columns), rowStatus=_ints(rows))
        return _status(self._highs.setBasis, given) != _ERROR

    def forget_basis(self) -> None:
        self._highs.clearSolver()

    def run(self, callbacks: Callbacks) -> Status:
        stop_simplex, stop_search, improved = callbacks

        def listen(event: Any) -> None:
            data = event.data
            if event.type == _SIMPLEX_INTERRUPT and stop_simplex and stop_simplex():
                event.interrupt()
            elif event.type == _MIP_INTERRUPT and stop_search:
                if stop_search(data.mip_dual_bound, data.mip_primal_bound):
                    event.interrupt()
            elif event.type == _IMPROVING_SOLUTION and improved:
                improved(_array(data.mip_solution), data.mip_dual_bound)

        kinds = (_SIMPLEX_INTERRUPT, _MIP_INTERRUPT, _IMPROVING_SOLUTION)
        wanted = [kind for kind, callback in zip(kinds, callbacks, strict=True) if callback]
        if not wanted:
            return self._run()
        listener = _FFI.create_proxy(listen)
        self._highs.setCallback(listener)
        for kind in wanted:
            self._highs.startCallback(kind)
        try:
            return self._run()
        finally:
            for kind in wanted:
                self._highs.stopCallback(kind)
            self._highs.setCallback(None)
            listener.destroy()

    def info(self, name: str) -> float:
        answer = self._highs.getInfoValue(name)
        return 0.0 if answer.status == _ERROR else float(getattr(answer, "value", 0))

    def values(self) -> Floats:
        solution = _value(self._highs.getSolution())
        return np.concatenate([_array(solution.colValue), _array(solution.rowValue)])

    def duals(self) -> Floats:
        solution = _value(self._highs.getSolution())
        return np.concatenate([_array(solution.colDual), _array(solution.rowDual)])

    def basic_variables(self) -> Ints:
        answer = self._highs.getBasicVariables()
        basic: Ints = np.empty(0, int) if answer.status == _ERROR else _array(answer.value)
        return basic

    def inverse_rows(self, positions: Ints) -> Floats | None:
        answers = [self._highs.getBasisInverseRow(at) for at in positions.tolist()]
        if any(answer.status != _OK for answer in answers):
            return None
        return np.array([_array(answer.value.values) for answer in answers])

    def presolve(self, model: Model) -> Presolved | Status:
        highs = self._highs
        for column, name in enumerate(model.column_names):
            highs.passColName(column, name)
        for row, name in enumerate(model.row_names):
            highs.passRowName(row, name)
        if highs.presolve().status == _ERROR:
            return Status.PRESOLVE_ERROR
        status = Status(highs.getModelStatus())
        if status in (Status.INFEASIBLE, Status.UNBOUNDED_OR_INFEASIBLE, Status.TIME_LIMIT):
            return status
        lp = _value(highs.getPresolvedLp("csr"))
        starts, indices = (
            _array(by).astype(np.intp) for by in (lp.matrix.starts, lp.matrix.indices)
        )
        return Presolved(
            lp.sense < 0,
            _array(lp.colCost),
            float(lp.offset),
            SparseRows(starts, indices, _array(lp.matrix.values), lp.numCols),
            _array(lp.rowLower),
            _array(lp.rowUpper),
            _array(lp.colLower),
            _array(lp.colUpper),
            _array(lp.integrality) != 0,
            [_value(highs.getPresolvedColName(column)) for column in range(lp.numCols)],
            [_value(highs.getPresolvedRowName(row)) for row in range(lp.numRows)],
        )

    def _run(self) -> Status:
        with _MEMORY.kept():
            failed = self._highs.run().status == _ERROR
        return Status.SOLVE_ERROR if failed else Status(self._highs.getModelStatus())


def _status(method: Any, argument: Any) -> int:
    """The status of a call. The package throws on some of what HiGHS itself would refuse."""
    try:
        return int(method(argument).status)
    except _FFI.JsException:
        return _ERROR


def _value(answer: Any) -> Any:
    if answer.status == _ERROR:
        raise SolverError("HiGHS could not hand over its result.")
    return answer.value


def _object(**fields: Any) -> Any:
    return _FFI.to_js(fields)


def _floats(array: Floats) -> Any:
    return _FFI.to_js(np.ascontiguousarray(array, np.float64))


def _ints(array: Any) -> Any:
    return _FFI.to_js(np.ascontiguousarray(array, np.int32))


def _array(typed_array: Any) -> Any:
    """A copy of one of JavaScript's typed arrays."""
    return np.array(typed_array.to_py())


def _first(count: int) -> Any:
    return _object(kind="range", to=count - 1, **{"from": 0})


def _matrix(rows: SparseRows) -> Any:
    return _object(
        format="csr",
        numRows=len(rows),
        numCols=rows.width,
        starts=_ints(rows.starts),
        indices=_ints(rows.indices),
        values=_floats(rows.values),
    )
