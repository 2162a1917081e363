"""The peculiarities of the solvers' own interfaces: highspy, gurobipy, python-mip and PySCIPOpt."""

import math

import highspy
import numpy as np
import pytest

import twocut
from support.library_models import gurobi_model, in_pyscipopt
from support.needs import library
from twocut.formats.stored.embedded import model_document
from twocut.lp.relaxation import Relaxation

RANGED = """NAME t
ROWS
 N cost
 L wide
COLUMNS
 x cost -1 wide 2
RHS
 rhs cost -40 wide 7
{}ENDATA
"""


def refused(source, words):
    with pytest.raises(twocut.InputError, match=words):
        twocut.model_from(source)


def small_highs():
    solver = highspy.Highs()
    solver.silent()
    x = [solver.addVariable(0, 4, name=name) for name in ("a", "a", None, "x3")]
    solver.addConstr(1 <= x[0] + 2 * x[2] <= 3)
    return solver


def test_highspy_names_are_made_distinct_and_a_range_stays_one_row():
    solver = small_highs()
    for _ in range(2):  # HiGHS turns its matrix from rows to columns when it solves.
        model = twocut.model_from(solver)
        assert model.column_names == ("a", "a_2", "x3_2", "x3")
        assert (model.row_names, *model.row_lower, *model.row_upper) == (("r1",), 1, 3)
        assert model.matrix.toarray().tolist() == [[1, 0, 2, 0]]
        assert "a_2" in model.notes[0]
        solver.run()


def test_highspy_refusals():
    solver = small_highs()
    solver.changeColIntegrality(3, highspy.HighsVarType.kSemiContinuous)
    refused(solver, "semicontinuous.*x3")
    solver = small_highs()
    solver.passHessian(4, 1, 1, np.array([0, 1, 1, 1]), np.array([0]), np.array([2.0]))
    refused(solver, "Quadratic")
    solver, second = small_highs(), highspy.HighsLinearObjective()
    second.coefficients, second.weight = [1.0] * 4, 1.0
    solver.addLinearObjective(second)
    refused(solver, "several objectives")
    refused(highspy.Highs(), "no variables")


def small_gurobi():
    source = gurobi_model()
    x, y = source.addVar(ub=3, name="x"), source.addVar(vtype="B", name="y")
    source.addRange(x + 2 * y, 1, 4.5, "band")
    source.setObjective(x + 3 * y + 1, -1)
    return source, x, y


def test_gurobipy_pending_changes_count_and_a_solution_stays():
    source, x, y = small_gurobi()
    assert twocut.model_from(source).column_names == ("x", "y", "Rgband")
    assert twocut.model_from(source, integer=True).integer.tolist() == [True, True, False]
    source.optimize()
    fingerprint = source.Fingerprint
    model = twocut.model_from(source)
    assert (source.Fingerprint, source.ObjVal) == (fingerprint, Relaxation(model).solve().value)
    assert model.basis is None
    x.UB, y.UB = 2, 5
    assert twocut.model_from(source).upper.tolist() == [2, 1, 3.5]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, x, y: m.addSOS(1, [x, y]), "SOS"),
        (lambda m, x, y: m.addConstr(x * x <= 2, "disc"), "Quadratic.*disc"),
        (lambda m, x, y: m.setObjective(x * y), "Quadratic"),
        (lambda m, x, y: m.addQPTerms(x * y), "Quadratic"),
        (lambda m, x, y: m.addConstr((y == 1) >> (x <= 1), "if"), "Indicator.*if"),
        (lambda m, x, y: m.addGenConstrAbs(x, y), "ABS"),
        (lambda m, x, y: m.addNLConstr(library("gurobipy").nlfunc.sin(x), "<", 0.5), "Nonlinear"),
        (lambda m, x, y: m.setNLObj(library("gurobipy").nlfunc.sin(x)), "Nonlinear obj"),
        (lambda m, x, y: m.addVar(1, 2, vtype="S", name="s"), "semicontinuous.*s"),
        (lambda m, x, y: m.setPWLObj(x, [0, 1, 2], [0, 1, 3]), "Piecewise"),
        (lambda m, x, y: m.setObjectiveN(x + y, 1), "several objectives"),
        (lambda m, x, y: m.setAttr("NumScenarios", 2), "scenarios"),
    ],
)
def test_gurobipy_refusals(change, words):
    source, x, y = small_gurobi()
    change(source, x, y)
    refused(source, words)


def cbc_model(path=None):
    source = library("mip").Model(solver_name="CBC")
    source.verbose = 0
    if path:
        source.read(str(path))
    return source


def test_python_mip_warns_of_what_it_does_not_tell():
    source = cbc_model()
    x, y = source.add_var("v" * 300), source.add_var("a b", lb=-math.inf)
    source.add_constr(x + y <= 3, "c" * 300)
    source.add_sos([(x, 1), (y, 2)], 1)
    with pytest.warns(UserWarning, match="SOS") as warned:
        model = twocut.model_from(source)
    assert warned[0].filename == __file__
    assert "SOS" in model.notes[1]
    assert (model.column_names[1], model.lower[1], model.upper[1]) == ("a b", -np.inf, np.inf)


@pytest.mark.filterwarnings("ignore:python-mip does not tell")
@pytest.mark.parametrize("sense", ["MIN", "MAX"])
def test_python_mip_keeps_the_constant_of_a_file_and_refuses_its_ranges(tmp_path, sense):
    path = tmp_path / "t.mps"
    path.write_text(RANGED.format(""))
    source = cbc_model(path)
    source.sense = sense
    model = twocut.model_from(source)
    source.optimize(relax=True)
    assert (model.offset, Relaxation(model).solve().value) == (40, source.objective_value)
    path.write_text(RANGED.format("RANGES\n range wide 3\n"))
    refused(cbc_model(path), "ranged row.*wide")


@pytest.mark.parametrize("step", ["presolve", "optimize"])
@pytest.mark.parametrize("example", ["workshop", "facility"])
def test_scip_gives_its_original_problem_at_any_stage(step, example):
    source = in_pyscipopt(twocut.load_example(example)).source
    before = model_document(twocut.model_from(source))
    getattr(source, step)()
    stage = source.getStageName()
    assert model_document(twocut.model_from(source)) == before
    assert source.getStageName() == stage


def small_scip():
    source = library("pyscipopt").Model()
    source.hideOutput()
    return source, source.addVar("x", ub=3), source.addVar("x", "B"), source.addVar("z", "B")


def test_scip_variables_of_one_name_stay_apart_and_special_linear_rows_are_read():
    source, x, y, z = small_scip()
    source.addCons((x + 2 * y <= 4) >= 1)
    source.addConsKnapsack([y, z], [3, 4], 5)
    model = twocut.model_from(source)
    assert model.column_names == ("x", "x_2", "z")
    assert model.matrix.toarray().tolist() == [[1, 2, 0], [0, 3, 4]]
    assert (*model.row_lower, *model.row_upper) == (1, -np.inf, 4, 5)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, x, y, z: m.addConsSOS2([x, y, z], name="set"), "SOS.*set"),
        (lambda m, x, y, z: m.addCons(x * y <= 1, "bent"), "Nonlinear.*bent"),
        (lambda m, x, y, z: m.addConsIndicator(x <= 1, y), "Indicator"),
        (lambda m, x, y, z: m.addConsXor([y, z], True), "xor"),
        (lambda m, x, y, z: m.freeProb(), "no problem"),
    ],
)
def test_scip_refusals(change, words):
    source, *variables = small_scip()
    change(source, *variables)
    refused(source, words)


@pytest.mark.filterwarnings("ignore:python-mip does not tell")
def test_python_mip_free_rows_are_left_out():
    source = cbc_model()
    x = source.add_var("x")
    for name, row in {"free": x <= math.inf, "kept": 2 * x <= 3, "far": x >= -1e31}.items():
        source.add_constr(row, name)
    source.objective = 4 - x
    model = twocut.model_from(source)
    assert (model.row_names, Relaxation(model).solve().value) == (("kept",), 2.5)
    assert "free" in model.notes[0]


def test_scip_says_itself_what_is_infinite():
    source = library("pyscipopt").Model()
    source.setParam("numerics/infinity", 1e10)
    x = source.addVar("x", "I", lb=None)
    source.addCons(x <= 4)
    model = twocut.model_from(source)
    assert (*model.lower, *model.upper, *model.row_lower) == (-np.inf, np.inf, -np.inf)
    source = library("pyscipopt").Model()
    source.setParam("numerics/infinity", 1e30)
    source.addVar("far", "I", ub=1e25)
    assert "far" in twocut.model_from(source).notes[0]


def test_scip_constraints_that_came_after_presolve_are_named():
    source = in_pyscipopt(twocut.load_example("facility")).source
    source.setPresolve(library("pyscipopt").SCIP_PARAMSETTING.OFF)
    assert twocut.model_from(source).notes == ()
    source.presolve()
    source.addCons(sum(source.getVars()[:2]) <= 1, "late")
    source.addCons(sum(source.getVars()[1:3]) <= 1, source.getConss(False)[0].name)
    [note] = twocut.model_from(source).notes
    assert "freeTransform" in note and "late" in note and "1 more" in note


def test_implied_integers_are_continuous_with_a_note():
    scip, highs = small_scip()[0], small_highs()
    scip.addVar("x3", "M")
    highs.changeColIntegrality(3, highspy.HighsVarType.kImplicitInteger)
    for source in (scip, highs):
        model = twocut.model_from(source)
        assert not model.integer[3]
        assert any("implied integer" in note and "x3" in note for note in model.notes)
