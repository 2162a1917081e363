"""The presolved model, solving through presolve, and bases that are not optimal."""

from fractions import Fraction

import numpy as np
import pytest

import twocut
from support.needs import data_path
from support.random_milps import extreme_solutions, lp_value_by_scipy, random_packing
from twocut.errors import InputError
from twocut.formats.bases import write_basis_file
from twocut.lp import relaxation
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.presolve import presolved


def test_the_presolved_model_has_the_same_sense_and_optimum():
    compared = 0
    for seed in range(12):
        model, points = random_packing(seed)
        try:
            left = presolved(model)
        except InputError:
            continue
        assert (left.presolved, left.sense) == (True, "max")
        assert set(left.column_names) <= set(model.column_names)
        best = max(map(left.objective_value, extreme_solutions(left)))
        assert best == pytest.approx((points @ model.cost).max())
        compared += 1
    assert compared > 5


def test_the_commands_say_what_presolve_did_and_mark_its_cuts(command, tmp_path):
    file = data_path("stalls/lot-sizing.lp")
    info = command("info", file, "--presolve", "--json").json
    assert info["lp_value"] > 4000
    assert "moves the LP bound from 18.094 to" in info["notes"][-1]
    cuts = command("cuts", file, "--presolve", "--json", "--out", tmp_path / "out.lp")
    assert cuts.json["presolved"]
    assert "hold for this model alone" in cuts.err
    assert "It is presolved" in (tmp_path / "out.lp").read_text()


@pytest.mark.parametrize(("side", "said"), [(2.5, "with the optimum 2."), (-1, "no solution")])
def test_a_model_that_presolve_decides_is_refused_with_the_answer(side, said):
    with pytest.raises(InputError, match=said):
        presolved(twocut.model_from_arrays([1], [[1]], row_upper=[side], sense="max"))


@pytest.mark.slow
@pytest.mark.parametrize("limit", ["_LARGEST_PLAIN", "_MOST_PLAIN_ITERATIONS"])
def test_a_solve_through_presolve_ends_at_a_basis_of_the_lp_itself(limit, monkeypatch):
    model = twocut.read_model(data_path("miplib3/dsbmip.mps.gz"))
    plain = Relaxation(model).solve()
    monkeypatch.setattr(relaxation, limit, 1001)
    monkeypatch.setattr(relaxation, "_WORTH_PRESOLVING", 0.1)
    lp = Relaxation(model)
    vertex, tableau = lp.solve(), lp.tableau()
    assert vertex.iterations != plain.iterations
    assert vertex.value == pytest.approx(lp_value_by_scipy(model))
    again = Relaxation.at_basis(model, vertex.basis).tableau()
    rays = [one.rows(tableau.basic).rays.dense() for one in (tableau, again)]
    assert rays[0] == pytest.approx(rays[1], abs=1e-6)


@pytest.mark.parametrize(
    ("status", "said", "x1"),
    [
        ([BASIC, LOWER, UPPER, BASIC, BASIC], "the row c3 is 4, which is 1 above its upper", 2),
        ([BASIC, LOWER, BASIC, BASIC, UPPER], "x2 has the wrong sign: each .* by 3", 1.5),
    ],
)
@pytest.mark.parametrize("exact", [[], ["--exact"]])
def test_a_basis_that_is_not_optimal_is_explained_and_has_a_tableau(
    status, said, x1, exact, command, tmp_path
):
    model = twocut.model_from_arrays(
        [4, -1],
        [[7, -2], [0, 1], [2, -2]],
        row_upper=[14, 3, 3],
        sense="max",
        row_names=["c1", "c2", "c3"],
    )
    basis = Basis(np.array(status, np.int8))
    with pytest.raises(InputError, match=said):
        Relaxation.at_basis(model, basis)
    twocut.write_model(model, tmp_path / "m.lp")
    write_basis_file(tmp_path / "m.bas", model, basis)
    shown = command("tableau", tmp_path / "m.lp", "--basis", tmp_path / "m.bas", "--json", *exact)
    assert shown.json["status"] == "not-optimal"
    assert Fraction(shown.json["rows"][0]["value"]) == x1
    assert shown.json["reason"] in shown.err
