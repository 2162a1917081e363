"""The peculiarities of PuLP. pip gives version 3 up to Python 3.11, and version 4 from 3.12."""

import pulp
import pytest

import twocut

IS_VERSION_3 = pulp.__version__.startswith("3.")


def test_pulp_names_and_refusals():
    problem = pulp.LpProblem("p")
    x, twin = problem.add_variable("x", 0, 3), problem.add_variable("x", cat="Binary")
    problem += x + 2 * twin + 1 <= 4
    problem += x >= twin, "named"
    model = twocut.model_from(problem)
    assert (model.column_names, model.row_names) == (("x", "x_2"), ("_C1", "named"))
    assert model.matrix.toarray().tolist() == [[1, 2], [1, -1]]
    assert (model.row_upper[0], model.upper[1], model.integer[1]) == (3, 1, True)
    if IS_VERSION_3:  # Version 4 takes no other category, and does not tell a set's name.
        x.cat = "integer"
        with pytest.raises(twocut.InputError, match="category 'integer'"):
            twocut.model_from(problem)
        problem.sos1["choice"] = {x: 1, twin: 2}
    else:
        problem.add_sos_group(pulp._rustcore.SosKind.Sos1, "choice", {x: 1, twin: 2})
    with pytest.raises(twocut.InputError, match=r"SOS.*choice" if IS_VERSION_3 else "SOS"):
        twocut.model_from(problem)


def test_unused_variables_and_the_dummy_of_a_solve_are_left_out():
    problem = pulp.LpProblem("p", pulp.LpMaximize)
    problem.add_variable("unused", 0.2, 0.8, "Integer")
    x = problem.add_variable("x", 0, None, "Integer")
    problem += 2 * x <= 3
    problem.solve(pulp.HiGHS(msg=False))
    problem += x + problem.get_dummyVar() + 5
    model = twocut.model_from(problem)
    assert (model.column_names, model.sense, model.offset) == (("x",), "max", 5)
    assert twocut.optimal_tableau(model).vertex.value == 6.5
