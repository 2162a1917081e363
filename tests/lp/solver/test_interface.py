"""What a `Solver` must do. These tests run on highspy, and under Pyodide on WebAssembly."""

import numpy as np
import pytest

from support.diving import market_split
from twocut.errors import CancelledError
from twocut.examples import load_example
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver import highs
from twocut.lp.solver.changing_lp import ChangingLp
from twocut.lp.solver.interface import Status
from twocut.lp.solver.mip import solve_mip
from twocut.progress import Progress

# Its LP optimum is 165/4 at (15/4, 9/4), and its integer optimum 40 at (5, 0).
SMALL = model_from_arrays([8, 5], [[1, 1], [9, 5]], row_upper=[6, 45], sense="max")


def test_an_lp_gives_its_values_duals_and_basis():
    relaxation = Relaxation(SMALL)
    vertex = relaxation.solve()
    assert [vertex.value, *vertex.point] == pytest.approx([41.25, 3.75, 2.25])
    assert relaxation.reduced_costs() == pytest.approx([0, 0, 1.25, 0.75])
    assert Relaxation(SMALL, vertex.basis).solve().iterations == 0
    relaxation.fix(0, 6)
    assert relaxation.solve().status == "infeasible"


def test_costs_and_bounds_can_be_replaced():
    lp, lower = ChangingLp(SMALL), np.array([0, 0, -np.inf, -np.inf])
    best = lp.maximum(np.array([1.0, 2.0]), lower, np.array([np.inf, 3, 5, np.inf]))
    assert [best.value, *best.multipliers] == pytest.approx([8, 1, 0])
    assert lp.maximum(np.ones(2), lower, np.full(4, np.inf)) is None


def test_branch_and_bound_finds_the_optimum_and_tells_of_each_better_solution():
    best = solve_mip(SMALL, np.inf)
    assert [best.bound, *best.point] == pytest.approx([40, 5, 0])
    model, found = load_example("lot-sizing"), []
    solver = highs.load(model, keep_integrality=True)
    status = highs.run_search(solver, Progress(), improved=lambda point, _: found.append(point))
    assert status == Status.OPTIMAL
    assert found[-1] == pytest.approx(highs.best_solution(solver, model))


def test_a_search_can_be_stopped_and_other_models_solved_from_within():
    progress, values = Progress(), []

    def stop(bound, best):
        values.append((Relaxation(SMALL).solve().value, solve_mip(SMALL, 60).bound))
        if len(values) == 8:
            progress.cancel()
        return False

    with pytest.raises(CancelledError):
        highs.run_search(highs.load(market_split(), keep_integrality=True), progress, stop)
    assert values == [pytest.approx((41.25, 40))] * 8


def test_presolve_keeps_the_names_and_the_optimum():
    model = load_example("lot-sizing")
    left = highs.load(model, keep_integrality=True).presolve(model)
    assert set(left.column_names) < set(model.column_names)
    again = model_from_arrays(
        left.cost,
        left.rows.dense(),
        **{name: getattr(left, name) for name in ("row_lower", "row_upper", "lower", "upper")},
        integer=left.integer,
        offset=left.offset,
    )
    assert solve_mip(again, 60).bound == pytest.approx(solve_mip(model, 60).bound)
