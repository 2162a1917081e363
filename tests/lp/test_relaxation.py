"""Solving an LP, from scratch or from a basis."""

import numpy as np
import pytest

from support.random_milps import lp_value_by_scipy, random_milp
from support.tableaux import all_rows
from twocut.errors import CancelledError, InputError
from twocut.formats.models import read_model
from twocut.lp.basis import BASIC, LOWER, Basis
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress


def test_values_are_in_the_models_own_sense_with_its_constant():
    for seed in range(60):
        model = random_milp(seed)
        vertex, expected = Relaxation(model).solve(), lp_value_by_scipy(model)
        assert vertex.optimal == (expected is not None)
        if vertex.optimal:
            assert vertex.value == pytest.approx(expected)
            assert model.objective_value(vertex.point) == pytest.approx(expected)


def test_a_stored_basis_gives_the_same_tableau(data):
    relaxation = Relaxation(read_model(data / "miplib3" / "p0201.mps.gz"))
    cutting_step(relaxation, "deepest")
    relaxation.fix(relaxation.solve().fractional_rows()[0], 0)
    tableau = relaxation.tableau()
    rebuilt = Relaxation.at_basis(tableau.model, tableau.vertex.basis).tableau()
    assert rebuilt.vertex.basis.same_as(tableau.vertex.basis)
    np.testing.assert_allclose(
        all_rows(rebuilt).rays.dense(), all_rows(tableau).rays.dense(), atol=1e-7
    )


@pytest.mark.parametrize(
    ("status", "message"), [([LOWER, LOWER, BASIC], "not an optimal"), ([BASIC] * 3, "needs")]
)
def test_a_wrong_basis_is_refused(status, message):
    model = model_from_arrays([-1, -2], [[1, 1]], row_upper=1.5)
    with pytest.raises(InputError, match=message):
        Relaxation.at_basis(model, Basis(np.array(status, np.int8)))


def test_a_long_solve_can_be_cancelled(data):
    class CancelledOnceRunning(Progress):
        asked = 0

        @property
        def cancelled(self):
            self.asked += 1
            return self.asked > 3

    model = read_model(data / "miplib3" / "seymour.mps.gz")
    with pytest.raises(CancelledError):
        Relaxation(model, progress=CancelledOnceRunning()).solve()


def test_an_entry_that_highs_would_drop_is_refused():
    with pytest.raises(InputError, match="'r1' has the coefficient 1e-13 on 'x2'"):
        Relaxation(model_from_arrays([1, 1], [[1, 1e-13]], row_lower=1))


def test_a_badly_scaled_lp_in_a_box_is_not_called_unbounded():
    matrix = [
        [-3, 2999999, 50000000001, 0, 5000002],
        [1, 2000002, -100000000, -4000002, -100000000],
        [2, 1, 9999999999, 19999999998, 300000001],
        [-1, -4, -2, -6, 500000001],
        [50000000001, 2, -399999999, 19999999998, 20000000002],
        [-3, 2999999, 50000000001, 0, 5000002],
    ]
    sides = np.array([50009000000, -97999993, 30000000002, -19, 19600000005, 50009000000])
    box = {"lower": [-1, 0, 0, 0, 0], "upper": [1, 3, 2, 2, 1]}
    model = model_from_arrays([7, -2, -3, 1, 3], matrix, row_upper=sides, sense="max", **box)
    vertex = Relaxation(model).solve()
    assert vertex.optimal
    assert (matrix @ vertex.point <= sides + 1e-9 * np.abs(sides)).all()
    assert vertex.value >= -8  # The value of the solution (0, 3, 1, 1, 0).
