"""The peculiarities of Pyomo and linopy."""

import tracemalloc
from fractions import Fraction
from io import StringIO

import linopy
import numpy as np
import pandas as pd
import pyomo.environ as pyo
import pytest
import xarray as xr
from pyomo.gdp import Disjunction

import twocut
from support.library_models import linopy_lp_value, pyomo_lp_value
from twocut.lp.relaxation import Relaxation

# linopy is changing how masks and frozen constraints are asked for.
pytestmark = pytest.mark.filterwarnings("ignore::FutureWarning", "ignore:Accessing")


def lp_value(source):
    return Relaxation(twocut.model_from(source)).solve().value


def small_pyomo():
    m = pyo.ConcreteModel("plan")
    m.room = pyo.Param(initialize=7.5, mutable=True)
    m.x = pyo.Var(["a", "b"], domain=pyo.NonNegativeIntegers, bounds=(None, m.room))
    m.price = pyo.Var(bounds=(0, 1))
    m.price.fix(2)
    m.part = pyo.Block()
    m.part.y = pyo.Var(domain=pyo.Binary)
    m.part.never = pyo.Constraint(expr=m.part.y**2 >= 5)
    m.part.deactivate()
    m.fits = pyo.Constraint(expr=m.price * m.x["a"] + 3 * m.x["b"] + m.part.y <= m.room)
    m.other = pyo.Objective(expr=m.x["a"] ** 2)
    m.other.deactivate()
    m.goal = pyo.Objective(expr=m.x["a"] + 2 * m.x["b"] + m.part.y + m.price, sense=pyo.maximize)
    return m


def printed(m):
    m.pprint(text := StringIO())
    return text.getvalue()


def test_pyomo_fixed_deactivated_and_mutable_parts_are_read_as_they_now_stand():
    m = small_pyomo()
    before, model = printed(m), twocut.model_from(m)
    assert printed(m) == before
    assert (model.name, model.row_names, model.offset) == ("plan", ("fits",), 2)
    assert model.column_names == ("x[a]", "x[b]", "price", "part.y")
    assert (model.lower.tolist(), model.upper.tolist()) == ([0, 0, 2, 0], [7.5, 7.5, 2, 1])
    assert model.matrix.toarray().tolist() == [[2, 3, 0, 1]]
    m.room = 11
    assert lp_value(m) == pytest.approx(pyomo_lp_value(m))
    assert twocut.model_from(m).row_upper[0] == 11


def test_pyomo_constants_move_to_the_side_without_rounding():
    m = small_pyomo()
    m.tenths = pyo.Constraint(expr=m.x["a"] + 0.1 <= 0.3)
    assert twocut.model_from(m).exact("row_upper", 1) == Fraction(1, 5)


@pytest.mark.parametrize(
    ("part", "words"),
    [
        (lambda m: pyo.Constraint(expr=m.x["a"] * m.x["b"] <= 1), "Nonlinear constraints.*extra"),
        (lambda m: pyo.Constraint(expr=abs(m.x["a"]) <= 1), "Nonlinear constraints.*extra"),
        (lambda m: pyo.SOSConstraint(var=m.x, sos=1), "SOS.*extra"),
        (lambda m: pyo.Objective(expr=m.x["a"]), "several objectives"),
        (lambda m: Disjunction(expr=[[m.x["a"] <= 1], [m.x["b"] <= 1]]), "Disjunctions"),
        (lambda m: pyo.LogicalConstraint(expr=pyo.exactly(1, True, False)), "Logical"),
    ],
)
def test_pyomo_refusals(part, words):
    m = small_pyomo()
    m.extra = part(m)
    with pytest.raises(twocut.InputError, match=words):
        twocut.model_from(m)


def test_pyomo_models_that_are_not_ready_are_refused():
    m = small_pyomo()
    m.unset = pyo.Param(mutable=True)
    m.extra = pyo.Constraint(expr=m.unset * m.x["a"] <= 1)
    for source, words in ((m, "unset"), (pyo.AbstractModel(), "create_instance")):
        with pytest.raises(twocut.InputError, match=words):
            twocut.model_from(source)


def test_pyomo_disjunctions_are_read_once_transformed():
    m = small_pyomo()
    m.either = Disjunction(expr=[[m.x["a"] >= 2], [m.x["b"] <= 1]])
    pyo.TransformationFactory("gdp.bigm").apply_to(m)
    assert twocut.model_from(m).integer.sum() == 5
    assert lp_value(m) == pytest.approx(pyomo_lp_value(m))


@pytest.mark.parametrize("domain", [pyo.RangeSet(0, 6, 2), pyo.Set(initialize=[0, 1, 5])])
def test_pyomo_variables_count_only_if_something_uses_them(domain):
    m = small_pyomo()
    plain = twocut.model_from(m)
    m.extra = pyo.Var(domain=domain)
    m.crossed = pyo.Var(bounds=(3, 1))
    m.between = pyo.Var(domain=pyo.Integers, bounds=(0.2, 0.8))
    m.unset = pyo.Var()
    m.unset.fix()
    model = twocut.model_from(m)
    assert model.column_names == plain.column_names
    assert lp_value(m) == lp_value(small_pyomo())
    assert any("extra" in note and "3 more" in note for note in model.notes)
    m.uses = pyo.Constraint(expr=m.extra <= 4)
    with pytest.raises(twocut.InputError, match=r"Domains.*extra"):
        twocut.model_from(m)


def masked_linopy(**options):
    m = linopy.Model(**options)
    towns, days = pd.Index(["Oslo", "Rome"], name="town"), pd.RangeIndex(3, name="day")
    there = xr.DataArray([[True, False, True], [True, True, True]], [towns, days])
    upper = xr.DataArray([[1.0, 2], [3, 4], [5, 6]], [days, towns])
    x = m.add_variables(0, upper, [towns, days], "x", mask=there, integer=True)
    y = m.add_variables(0, 9, name="y", scaling=10)
    wanted = xr.DataArray([True, True, False], [days])
    m.add_constraints(x.sum("town") + y + y <= 2.5, name="day", mask=wanted, scaling=4)
    m.add_constraints(2 * x - x.shift(day=1) <= upper, name="step")
    m.add_objective(x.sum() + 1.5 * y, sense="max", scaling=3)
    return m


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"freeze_constraints": True}])
def test_linopy_masks_are_left_out_and_scaling_is_not_applied(options):
    m = masked_linopy(**options)
    model = twocut.model_from(m)
    assert model.column_names[:3] == ("x[Oslo,0]", "x[Oslo,2]", "x[Rome,0]")
    assert model.upper.tolist() == [1, 5, 2, 4, 6, 9]
    assert (model.row_names[:2], model.row_count) == (("day[0]", "day[1]"), 8)
    assert model.matrix.toarray()[1].tolist() == [0, 0, 0, 1, 0, 2]
    assert Relaxation(model).solve().value == pytest.approx(linopy_lp_value(m))
    assert lp_value(m) == pytest.approx(m.objective.value)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m, x, y: m.add_objective(y * y, overwrite=True), "Quadratic"),
        (lambda m, x, y: m.add_sos_constraints(x, 1, "day"), "SOS.*x"),
        (lambda m, x, y: m.add_variables(1, 2, name="s", semi_continuous=True), "semicont.*s"),
        (
            lambda m, x, y: m.add_indicator_constraints(m.add_variables(binary=True), 1, y <= 1),
            "Indicator",
        ),
        (lambda m, x, y: m.add_variables(np.nan, 1, name="hole"), "hole.*NaN"),
    ],
)
def test_linopy_refusals(change, words):
    m = masked_linopy()
    change(m, m.variables["x"], m.variables["y"])
    with pytest.raises(twocut.InputError, match=words):
        twocut.model_from(m)


@pytest.mark.slow
def test_linopy_sparse_models_stay_sparse():
    """One long row among many short ones: padded, they would take 100 MB."""
    with linopy.options as options:
        options["semantics"] = "v1"
        m, items = linopy.Model(sparse=True), pd.RangeIndex(6000, name="item")
        x = m.add_variables(0, 1, [items], "x")
        groups = xr.DataArray(np.maximum(np.arange(6000) - 2999, 0), [items], name="group")
        m.add_constraints(x.groupby(groups).sum() <= 0.5, name="room")
        m.add_objective(x.sum(), sense="max")
        tracemalloc.start()
        model = twocut.model_from(m)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 20e6
    assert (len(model.values), model.row_names[-1], model.starts[1]) == (6000, "room[3000]", 3000)
    assert Relaxation(model).solve().value == pytest.approx(3001 / 2)
