"""`twocut gap`, and the optimal face."""

import json

import numpy as np
import pytest
from scipy.optimize import linprog

import twocut
from support.needs import data_path
from support.random_milps import lp_value_by_scipy, random_milp
from twocut.diagnosis.gap.face import OptimalFace
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress


@pytest.mark.slow
@pytest.mark.parametrize("name", ["facilities.lp", "lot-sizing.lp"])
def test_the_written_model_has_the_textbooks_bound(name, command, tmp_path):
    expected = json.loads(data_path("stalls/expected.json").read_text())[name]
    found = command("gap", data_path(f"stalls/{name}"), "--json", "--out", tmp_path / "m.lp").json
    assert found["lp_value"] == pytest.approx(expected["lp_value"])
    assert found["suggestions"][0]["family"] == expected["weak_family"]
    assert found["solution_value"] == pytest.approx(expected["optimum"])
    written = twocut.read_model(tmp_path / "m.lp")
    assert lp_value_by_scipy(written) == pytest.approx(expected["strong_lp_value"])
    assert not twocut.explain_gap(written).suggestions


def test_the_text_shows_the_row_to_write_and_where_its_number_comes_from(command):
    text = " ".join(command("gap", "big-m").out.split())
    assert "Write setup(1): make(1) - 310 run(1) <= 0" in text
    assert "at most 310: the sum of the right-hand sides of balance(1)" in text


def test_counts_by_family(command):
    families = {one.pop("name"): one for one in command("gap", "big-m", "--json").json["families"]}
    counts = {name: (one["tight"], one["fractional"]) for name, one in families.items()}
    assert counts == {
        "balance": (6, 0),
        "setup": (6, 6),
        "run": (0, 6),
        "stock": (5, 0),
        "make": (0, 0),
    }
    assert families["balance"]["dual_share"] == pytest.approx(0.5)


def test_it_says_when_it_finds_nothing(command):
    found = command("gap", "workshop", "--json").json
    assert not found["suggestions"]
    assert any(text.startswith("No big M") for text in found["findings"])


def test_out_of_time_it_gives_what_it_has(command):
    found = command("gap", "big-m", "--time-limit", "1e-9", "--json").json
    assert (found["status"], found["lp_value"], len(found["families"])) == ("unsolved", None, 5)
    assert "solving the LP" in found["findings"][0]
    assert "above 0" in command("gap", "big-m", "--time-limit", "0").err


@pytest.mark.parametrize(
    ("rows", "said"),
    [("a: x >= 2\n b: x <= 1", "infeasible"), ("a: x >= 2", "unbounded"), ("a: x <= 2", "no gap")],
)
def test_models_with_no_gap_to_explain(rows, said, command, tmp_path):
    (file := tmp_path / "m.lp").write_text(f"Maximize\n x\nSubject To\n {rows}\nGeneral\n x\nEnd\n")
    done = command("gap", file)
    assert (done.status, said in " ".join(done.out.split())) == (0, True)


@pytest.mark.slow
def test_the_shadow_of_the_optimal_face_has_the_support_that_another_solver_finds():
    shapes = set()
    for seed in range(40):
        model = random_milp(seed)
        model = model.with_fields(cost=model.cost * (np.arange(model.column_count) > 2))
        if not (vertex := Relaxation(model).solve()).optimal:
            continue
        face, matrix = OptimalFace.of(vertex), model.matrix.toarray()
        corners = face.shadow((0, 1), 10, Progress())
        shapes.add(min(len(corners), 3))
        assert len(corners) == 1 or face.has_other_points(Progress())
        sides = np.r_[model.row_upper, -model.row_lower]
        for direction in np.random.default_rng(seed).normal(size=(3, 2)):
            least = linprog(
                np.r_[direction, np.zeros(model.column_count - 2)],
                np.vstack([matrix, -matrix])[np.isfinite(sides)],
                sides[np.isfinite(sides)],
                model.cost[None],
                [vertex.value - model.offset],
                np.c_[model.lower, model.upper],
            ).fun
            assert (corners @ direction).min() == pytest.approx(least, abs=1e-6), seed
    assert shapes == {1, 2, 3}
