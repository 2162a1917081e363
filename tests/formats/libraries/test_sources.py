"""What holds for the models of every library."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest

import twocut
from support.library_models import STATERS, in_gurobipy, in_highspy, in_pulp
from support.random_milps import random_milp
from twocut.formats.stored.embedded import model_document
from twocut.lp.relaxation import Relaxation
from twocut_app.shell.embedded import embedded_page


def seeded_model(seed):
    """SCIP rounds the bounds of an integer variable as it takes them, so these are whole."""
    model = random_milp(seed)
    return replace(model, upper=np.where(model.integer, np.floor(model.upper), model.upper))


@pytest.mark.slow
@pytest.mark.parametrize("library", STATERS)
def test_random_models_keep_their_columns_and_the_librarys_own_lp_value(library):
    solved = 0
    for seed in range(4 if library == "linopy" else 15):
        wanted = seeded_model(seed)
        stated = STATERS[library](wanted)
        model = twocut.model_from(stated.source)
        assert model_document(twocut.model_from(stated.source)) == model_document(model)
        count = wanted.column_count
        columns = [model.column_index(name) for name in wanted.column_names]
        assert model.sense == wanted.sense
        assert model.offset == wanted.offset or model.column_names[count:] == ("one",)
        for part in ("lower", "upper", "integer", "cost"):
            assert getattr(model, part)[columns].tolist() == getattr(wanted, part).tolist()
        assert {name.split("_")[0] for name in model.row_names} <= set(wanted.row_names)
        vertex, value = Relaxation(model).solve(), stated.lp_value()
        assert (vertex.value if vertex.optimal else None) == pytest.approx(value, abs=1e-7)
        solved += vertex.optimal
    assert solved >= 3


def test_show_takes_a_librarys_model():
    source = in_pulp(twocut.load_example("workshop")).source
    workspace = embedded_page(source, ("tables", "chairs"), 500, False).workspace
    assert [workspace.model.column_names[column] for column in workspace.pair] == [
        "tables",
        "chairs",
    ]


def test_no_library_is_imported_for_anothers_model():
    script = (
        "import sys, highspy, twocut; h = highspy.Highs(); h.addVariable(); twocut.model_from(h)\n"
        f"assert not set(sys.modules) & {set(STATERS) - {'highspy'}}"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize(("source", "said"), [("a.lp", "read_model"), (3, "not int")])
def test_anything_else_is_refused(source, said):
    with pytest.raises(twocut.InputError, match=said):
        twocut.model_from(source)


def test_the_integer_variables_can_be_named_in_four_ways():
    whole = twocut.model_from_arrays([1, 1, 1], [[1, 2, 3]], integer=[True, False, True])
    relaxed = in_highspy(replace(whole, integer=np.zeros(3, bool))).source
    assert "integer=" in twocut.model_from(relaxed).notes[0]
    for given in (["x3", "x1"], whole.integer, whole, in_pulp(whole).source):
        model = twocut.model_from(relaxed, integer=given)
        assert (model.integer.tolist(), model.notes) == ([True, False, True], ())
    assert twocut.model_from(relaxed, integer=True).integer.all()
    for given in ([0, 1, 1], "x1", [True], {"x1": False}, ["x9"]):
        with pytest.raises(twocut.InputError):
            twocut.model_from(relaxed, integer=given)


def flat_lp(seed):
    """With no objective, every vertex is optimal, so a solve anew would rarely find the same."""
    model = seeded_model(seed)
    return replace(model, integer=np.zeros_like(model.integer)), model.integer


def test_cuts_become_ordinary_rows_when_an_integer_variable_is_relaxed():
    model = twocut.root_cuts(twocut.load_example("textbook"), "gmi").model
    assert twocut.model_from(model, integer=True).proved_cuts == model.proved_cuts != set()
    relaxed = twocut.model_from(model, integer=False)
    assert (relaxed.row_count, relaxed.cut_count, relaxed.proved_cuts) == (
        model.row_count,
        0,
        set(),
    )


def test_highspy_brings_the_basis_that_it_holds():
    differs = 0
    for seed in range(20):
        lp, integer = flat_lp(seed)
        solver, lp_value = in_highspy(lp)
        if lp_value() is None:
            continue
        count = lp.column_count
        solver.changeColsCost(count, np.arange(count), np.zeros(count))
        solver.run()
        model = twocut.model_from(solver, integer=integer)
        vertex, basis = twocut.optimal_tableau(model).vertex, solver.getBasis()
        statuses = [status.name for status in (*basis.col_status, *basis.row_status)]
        assert vertex.basis.basic.tolist() == [k for k, s in enumerate(statuses) if s == "kBasic"]
        assert vertex.point == pytest.approx(solver.getSolution().col_value)
        anew = Relaxation(replace(model, basis=None)).solve()
        differs += not anew.basis.same_as(vertex.basis)
    assert differs >= 5


def test_gurobipy_brings_its_basis_and_show_opens_on_it():
    differs = 0
    for seed in range(20):
        source = in_gurobipy(seeded_model(seed)).source
        source.update()
        relaxed = source.relax()
        relaxed.optimize()
        if relaxed.Status != 2:
            continue
        relaxed.setObjective(0)
        relaxed.optimize()
        model = twocut.model_from(relaxed, integer=source)
        vertex = twocut.optimal_tableau(model).vertex
        codes = relaxed.getAttr("VBasis") + relaxed.getAttr("CBasis")
        assert vertex.basis.basic.tolist() == [k for k, code in enumerate(codes) if code == 0]
        assert vertex.point == pytest.approx(relaxed.getAttr("X"))
        assert model.integer.tolist() == seeded_model(seed).integer.tolist()
        if not Relaxation(replace(model, basis=None)).solve().basis.same_as(vertex.basis):
            differs += 1
            last = relaxed, vertex
    assert differs >= 5
    shown = embedded_page(last[0], None, 500, False).workspace.node.vertex
    assert shown.basis.same_as(last[1].basis)


def test_a_basis_that_is_no_longer_optimal_is_dropped_with_a_note():
    solver, lp_value = in_highspy(twocut.load_example("workshop"))
    lp_value()
    assert twocut.model_from(solver).basis is not None
    assert twocut.root_cuts(twocut.model_from(solver)).model.basis is None
    solver.changeColCost(0, -1000)
    model = twocut.model_from(solver)
    assert model.basis is None
    assert "solved anew" in model.notes[0]
    assert Relaxation(model).solve().value == pytest.approx(lp_value())
