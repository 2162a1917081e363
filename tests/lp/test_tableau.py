import numpy as np
import pytest

from support.random_milps import extreme_solutions, random_milp
from support.tableaux import all_rows
from twocut.errors import NoTableauError
from twocut.lp import tableau as tableau_module
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.mip import solve_mip
from twocut.nodes.cutting_step import cutting_step


@pytest.fixture(params=["HiGHS", "sparse"])
def _either_inverse(request, monkeypatch):
    if request.param == "sparse":
        monkeypatch.setattr(tableau_module, "SMALL_INVERSE", 0)


@pytest.mark.slow
@pytest.mark.usefixtures("_either_inverse")
def test_the_rows_hold_at_every_solution():
    seen = {"upper": 0, "integer slack": 0, "continuous integer column": 0}
    for seed in range(300):
        model = random_milp(seed)
        relaxation, points = Relaxation(model), extreme_solutions(model)
        if not relaxation.solve().optimal:
            continue
        tableau = relaxation.tableau()
        nonbasic = tableau.nonbasic
        s = nonbasic.values_at(points)
        f, rays, *_ = all_rows(tableau)
        np.testing.assert_allclose(f + s @ rays.dense().T, points[:, tableau.basic], atol=1e-7)
        assert (s[:, ~nonbasic.free] >= -1e-8).all()
        np.testing.assert_allclose(
            s[:, nonbasic.integer], np.rint(s[:, nonbasic.integer]), atol=1e-8
        )
        on_columns = nonbasic.integer[: nonbasic.column_count]
        seen["upper"] += (nonbasic.direction < 0).any()
        seen["integer slack"] += nonbasic.integer[nonbasic.column_count :].any()
        seen["continuous integer column"] += (model.integer[nonbasic.columns] & ~on_columns).any()
    assert min(seen.values()) >= 5, seen


def test_the_mip_optimum_equals_enumeration():
    for seed in range(25):
        model = random_milp(seed, continuous=False)
        values = [model.objective_value(point) for point in extreme_solutions(model)]
        result = solve_mip(model, 10)
        assert result.status == ("optimal" if values else "infeasible")
        if values:
            best = min(values) if model.sense == "min" else max(values)
            assert model.objective_value(result.point) == pytest.approx(best)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ({"row_upper": -1}, "infeasible"),
        ({"lower": 2, "upper": 1}, "infeasible"),
        ({"row_lower": 1, "sense": "max"}, "unbounded"),
    ],
)
def test_an_lp_without_an_optimum_has_no_tableau(arguments, status):
    relaxation = Relaxation(model_from_arrays([1, 1], [[1, 1]], **arguments))
    assert relaxation.solve().status == status
    with pytest.raises(NoTableauError, match=status):
        relaxation.tableau()


@pytest.mark.parametrize("rows", [0, 2])
def test_a_model_with_an_empty_matrix_has_an_empty_tableau(rows):
    model = model_from_arrays([1, -1], np.zeros((rows, 2)), upper=2.5, row_upper=1)
    relaxation = Relaxation(model)
    assert relaxation.solve().value == -2.5
    assert all_rows(relaxation.tableau()).rays.shape == (0, 2)
    assert cutting_step(relaxation, "allpairs").cuts == ()
