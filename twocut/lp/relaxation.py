"""A live LP relaxation: solved by HiGHS, changed in place, and re-solved from its last basis."""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from typing import Protocol

import numpy as np

from twocut.arrays import Floats, Ints, Number
from twocut.errors import InputError, NoTableauError, NotOptimalError, SolverError
from twocut.lp.basic_solution import why_not_optimal
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.solver import highs
from twocut.lp.solver.interface import Solver, Status
from twocut.lp.solver.presolve import removed_share
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.tableau import Tableau, build_tableau
from twocut.lp.vertex import LpStatus, Vertex, read_basis
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards

# A callback takes the GIL at every pivot, so only runs longer than this become interruptible.
_UNWATCHED_ITERATIONS = 1000
_NO_ITERATION_LIMIT = 2**31 - 1
# A solve from scratch goes through presolve if rows times columns come to more than this, or if it
# takes more pivots than this and presolve shrinks the LP by this share. No LP of MIPLIB 3 does
# either, so experiments on those start from bases found without presolve, as in the paper.
_LARGEST_PLAIN, _MOST_PLAIN_ITERATIONS, _WORTH_PRESOLVING = 10**8, 7000, 0.25
# A stored optimal basis is kept if it is this close to feasible when factorised afresh.
_STORED_BASIS_TOLERANCE = 1e-5
_TOLERANCES = ("primal_feasibility_tolerance", "dual_feasibility_tolerance")
_VERDICTS: dict[Status, LpStatus] = {
    Status.OPTIMAL: "optimal",
    Status.INFEASIBLE: "infeasible",
    Status.UNBOUNDED: "unbounded",
}
# Where a badly scaled LP defeats the dual simplex: the primal one, and then no scaling.
_LAST_RESORTS = (("simplex_strategy", 4), ("simplex_scale_strategy", 0))


class CutRow(Protocol):
    """What this layer needs of a `Cut` in floats: `Σ values·x[columns] ≥ rhs`."""

    @property
    def columns(self) -> Ints: ...
    @property
    def values(self) -> Floats: ...
    @property
    def rhs(self) -> Number: ...


class _Stopwatch:
    """A context manager that adds up the time spent inside it."""

    def __init__(self) -> None:
        self.seconds = self._start = 0.0

    def __enter__(self) -> None:
        self._start = time.perf_counter()

    def __exit__(self, *_: object) -> None:
        self.seconds += time.perf_counter() - self._start


class Relaxation:
    """The LP of `model`. Its basis and its tableau are always in the user's own variables.

    An optimal `basis` is kept as it is; any other is a warm start, and `Vertex.iterations` is then
    above zero. One relaxation belongs to one thread at a time.
    """

    def __init__(
        self, model: Model, basis: Basis | None = None, progress: Progress | None = None
    ) -> None:
        if not model.column_count:
            raise InputError("The model has no variables.")
        self.model = model
        self.progress = progress or Progress()
        self._in_highs = _Stopwatch()
        self._vertex: Vertex | None = None
        self._basic_order: Ints = np.empty(0, int)
        self._status = Status.NOT_SET  # Of the last run.
        self._highs = self._load()
        if basis is not None:
            self._start_from(basis)
        elif model.basis is not None and model.basis.fits(model.column_count, model.row_count):
            self._start_from(model.basis)

    @classmethod
    def at_basis(cls, model: Model, basis: Basis, progress: Progress | None = None) -> Relaxation:
        """A relaxation solved at exactly this basis. Raises `NotOptimalError`, which says why."""
        relaxation = cls(model, basis, progress)
        vertex = relaxation.solve()
        unmoved = not vertex.iterations and np.array_equal(vertex.basis.basic, basis.basic)
        if not (vertex.optimal and unmoved):
            why = why_not_optimal(model, basis)
            raise NotOptimalError(f"The basis is not an optimal basis of this model's LP. {why}")
        return relaxation

    @property
    def solver_seconds(self) -> float:
        """The time spent inside HiGHS."""
        return self._in_highs.seconds

    def solve(self) -> Vertex:
        """The optimum of the LP as it now stands. Raises `SolverError` if HiGHS gives up."""
        if self._vertex is None:
            self.progress.check()
            iterations = self._run() if self._status != Status.NOT_SET else self._first_run()
            if self._status not in (Status.OPTIMAL, Status.UNBOUNDED):
                # A warm start over many cuts can end in a false verdict; ask again from scratch.
                self._highs = self._load()
                iterations += self._run()
            verdict = self._verdict()
            for option in _LAST_RESORTS:
                if verdict is None:
                    self._highs = self._load()
                    self._highs.set_option(*option)
                    iterations += self._run()
                    verdict = self._verdict()
            if verdict is None:
                raise SolverError(
                    f"HiGHS could not solve the LP (its status: {self._status.text}). "
                    "Rescaling the model's largest and smallest numbers may help."
                )
            self._vertex = self._read_vertex(verdict, iterations)
        return self._vertex

    def tableau(self, safeguards: Safeguards = PAPER) -> Tableau:
        """The optimal tableau. Raises `NoTableauError` if the LP has no optimum."""
        vertex = self.solve()
        if not vertex.optimal:
            raise NoTableauError(f"The LP relaxation is {vertex.status}, so it has no tableau.")
        return build_tableau(vertex, self._inverse_rows, safeguards)

    def reduced_costs(self) -> Floats:
        """The optimum's reduced costs: one for each column, then one for each row's activity."""
        self.solve()
        return self._highs.duals()

    def add_cuts(self, cuts: Sequence[CutRow]) -> None:
        if not cuts:
            return
        before = self.model
        model = with_cut_rows(before, cuts)
        first_row, first_entry = before.row_count, len(before.values)
        starts, entries = model.starts[first_row:] - first_entry, slice(first_entry, None)
        rows = SparseRows(starts, model.columns[entries], model.values[entries], model.column_count)
        sides = model.row_lower[first_row:], model.row_upper[first_row:]
        with self._in_highs:
            is_held = self._highs.add_rows(rows, *sides)
        if not is_held:
            raise SolverError("HiGHS could not hold the cuts without changing them.")
        self.model, self._vertex = model, None

    def fix(self, column: int, value: float) -> None:
        """Sets both bounds of a column to `value`. The next `solve` starts from the last basis."""
        self.model, self._vertex = self.model.with_bounds(column, value, value), None
        with self._in_highs:
            self._highs.set_column_bounds(int(column), value, value)

    def _load(self) -> Solver:
        with self._in_highs:
            solver = highs.load(self.model, keep_integrality=False)
        solver.set_option("presolve", "off")
        solver.set_option("solver", "simplex")
        return solver

    def _start_from(self, basis: Basis) -> None:
        columns, rows = self.model.column_count, self.model.row_count
        if not basis.fits(columns, rows):
            raise InputError(
                f"The basis has {len(basis.status)} variables, {len(basis.basic)} of them basic; "
                f"this model needs {columns + rows} and {rows}."
            )
        if not self._highs.set_basis(basis):
            raise InputError("HiGHS refused the basis.")
        usual = [self._highs.option(name) for name in _TOLERANCES]
        for name in _TOLERANCES:
            self._highs.set_option(name, _STORED_BASIS_TOLERANCE)
        self._pivot(0)
        if self._status == Status.OPTIMAL:
            self._vertex = self._read_vertex("optimal", 0)
        for name, value in zip(_TOLERANCES, usual, strict=True):
            self._highs.set_option(name, value)

    def _pivot(self, limit: int) -> int:
        solver, is_watched = self._highs, limit > _UNWATCHED_ITERATIONS
        solver.set_option("simplex_iteration_limit", limit)
        with self._in_highs:
            self._status = highs.run_lp(solver, self.progress) if is_watched else highs.run(solver)
        return max(0, int(solver.info("simplex_iteration_count")))

    def _run(self) -> int:
        iterations = self._pivot(_UNWATCHED_ITERATIONS)
        if self._status == Status.ITERATION_LIMIT:
            iterations += self._pivot(_NO_ITERATION_LIMIT)
        return iterations

    def _first_run(self) -> int:
        """A run with no basis to start from. After presolve, HiGHS restores a basis of this LP."""
        iterations = 0
        if self.model.row_count * self.model.column_count <= _LARGEST_PLAIN:
            iterations = self._pivot(_UNWATCHED_ITERATIONS)
            if self._status != Status.ITERATION_LIMIT:
                return iterations
            shrinks = removed_share(self.model) >= _WORTH_PRESOLVING
            limit = _MOST_PLAIN_ITERATIONS - iterations if shrinks else _NO_ITERATION_LIMIT
            iterations += self._pivot(limit)
            if self._status != Status.ITERATION_LIMIT:
                return iterations
            self._highs = self._load()
        self._highs.set_option("presolve", "on")
        iterations += self._pivot(_NO_ITERATION_LIMIT)
        self._highs.set_option("presolve", "off")
        # Only a run on the LP itself is sure to leave its basis factorised.
        return iterations + (self._run() if self._status == Status.OPTIMAL else 0)

    def _verdict(self) -> LpStatus | None:
        verdict = _VERDICTS.get(self._status)
        if verdict == "unbounded" and np.isfinite(self.model.upper - self.model.lower).all():
            return None  # An LP in a box cannot be, so HiGHS has gone wrong.
        return verdict

    def _read_vertex(self, status: LpStatus, iterations: int) -> Vertex:
        model = self.model
        if status != "optimal":
            return Vertex.without_optimum(model, status)
        # With an empty matrix HiGHS never factorises, and every row is basic.
        factorised = model.values.size and (model.values[0] or model.values.any())
        with self._in_highs:
            values = self._highs.values()
            basic = self._highs.basic_variables() if factorised else -1 - np.arange(model.row_count)
        if len(basic) != model.row_count:
            raise SolverError("HiGHS found an optimum but no basis for it.")
        codes, self._basic_order = read_basis(model, values, basic)
        return Vertex(
            model=model,
            status=status,
            value=self._highs.info("objective_function_value"),
            point=values[: model.column_count],
            activities=values[model.column_count :],
            basis=Basis(codes),
            iterations=iterations,
        )

    def _inverse_rows(self, variables: Ints) -> Floats:
        """The rows of the basis inverse that belong to these basic variables."""
        self.progress.check()
        position = np.empty(self.model.column_count + self.model.row_count, int)
        position[self._basic_order] = np.arange(self.model.row_count)
        with self._in_highs:
            rows = self._highs.inverse_rows(position[variables])
        if rows is None:
            raise SolverError("HiGHS could not give the rows of the basis inverse.")
        return rows


def with_cut_rows(model: Model, cuts: Sequence[CutRow]) -> Model:
    """The model with these cuts as its last rows, each scaled to suit the solver."""
    if not cuts:
        return model
    columns, values = [cut.columns for cut in cuts], [cut.values for cut in cuts]
    rows = SparseRows.from_rows(columns, values, model.column_count)
    extremes = rows.extreme_sizes(empty=1)
    scales = np.array(list(map(_scale, *(by.tolist() for by in extremes))))
    scaled = rows.with_values(rows.values * scales.repeat(rows.counts))
    return model.with_cut_block(scaled, scales * [float(cut.rhs) for cut in cuts])


def row_scale(values: Floats) -> float:
    """The power of two that brings a cut's coefficients into a range that suits HiGHS."""
    sizes = np.abs(values)
    return _scale(sizes.max() if sizes.size else 1.0, sizes.min(initial=np.inf))


def _scale(largest: float, least: float) -> float:
    largest = 1.0 if 2**-6 <= largest <= 2**6 else largest
    return math.ldexp(1, round(math.log2(max(1 / largest, 100 * highs.SMALLEST_ENTRY / least))))
