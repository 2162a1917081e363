"""The split closure, against Balas's extended form of every small split as one LP."""

import itertools
import math

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import linprog

import twocut
from support.model_files import BEATS_SPLITS
from support.random_milps import extreme_solutions, random_milp
from twocut.closure import splits
from twocut.closure.search import optimise_over_splits
from twocut.errors import CancelledError
from twocut.formats.solutions import read_solution
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress


def inequalities(model):
    """All rows and bounds as `A x ≤ b`."""
    rows = np.vstack([np.eye(model.column_count), model.matrix.toarray()])
    sides = np.r_[model.variable_upper, -model.variable_lower]
    return np.vstack([rows, -rows])[np.isfinite(sides)], sides[np.isfinite(sides)]


def bound_of_all_splits(model, size):
    """Each split's hull is `x = y + z`, with `y` in `t·P` below it and `z` in `(1 − t)·P` above."""
    (matrix, sides), count = inequalities(model), model.column_count
    box = np.array(list(itertools.product(*zip(model.lower[:2], model.upper[:2], strict=True))))
    on_x, own, limits = [], [], []
    for p, q in itertools.product(range(size + 1), range(-size, size + 1)):
        if math.gcd(p, q) == 1 and (p, q) != (0, -1):
            split = np.r_[p, q, np.zeros(count - 2)]
            for level in range(int((box @ (p, q)).min()), int((box @ (p, q)).max())):
                below, above = np.vstack([matrix, split]), np.vstack([matrix, -split])
                low, high = np.r_[sides, level], np.r_[sides, -level - 1]
                on_x.append(np.vstack([0 * below, above]))
                own.append(np.vstack([np.c_[below, -low], np.c_[-above, high]]))
                limits.append(np.r_[0 * low, high])
    whole = sparse.hstack([np.vstack(on_x), sparse.block_diag(own)])
    bounds = [(None, None)] * count + ([(None, None)] * count + [(0, 1)]) * len(own)
    cost = np.r_[model.cost, np.zeros(whole.shape[1] - count)]
    solved = linprog(cost, A_ub=whole, b_ub=np.concatenate(limits), bounds=bounds)
    return solved.fun if solved.success else math.nan


def cone_over_a_polygon(seed):
    """Two integer variables under a roof, which splits alone seldom bring down to its optimum."""
    rng = np.random.default_rng(seed)
    angles = (np.arange(3) + rng.random(3) * 0.8) * 2 * np.pi / 3
    rows = np.c_[np.rint(6 * np.cos(angles)), np.rint(6 * np.sin(angles)), rng.integers(1, 4, 3)]
    apex = np.r_[1 + rng.integers(1, 8, 2) / 8, 3]
    cost = np.r_[rng.integers(-2, 3, 2) / 10, -1]
    return twocut.model_from_arrays(
        cost, rows, row_upper=rows @ apex, upper=[3, 3, 5], integer=[True, True, False]
    )


@pytest.mark.slow
def test_on_tiny_models_it_equals_one_lp_over_all_small_splits(monkeypatch):
    monkeypatch.setattr(splits, "LARGEST_ENTRY", 5)
    fractional = 0
    for model in map(cone_over_a_polygon, range(12)):
        found = optimise_over_splits(Relaxation(model).solve())
        assert found.status == "complete"
        assert found.vertex.value == pytest.approx(bound_of_all_splits(model, 5), 1e-5, nan_ok=True)
        fractional += found.largest_entry is not None
    assert fractional >= 2


@pytest.mark.slow
def test_every_cut_holds_on_both_sides_of_its_split_and_at_every_solution():
    checked = 0
    for model in map(random_milp, range(25)):
        found = optimise_over_splits(Relaxation(model).solve(), 0.5)
        (matrix, sides), points = inequalities(model), extreme_solutions(model)
        for cut in found.cuts[:5]:
            left, split = np.zeros((2, model.column_count))
            columns, entries = np.transpose(cut.origin.weights)
            left[cut.columns], split[columns] = cut.values, entries
            assert model.integer[columns].all()
            assert (split % 1 == 0).all()
            assert (points @ left >= cut.rhs - 1e-7).all()
            for row, limit in ((split, cut.origin.level), (-split, -cut.origin.level - 1)):
                side = linprog(
                    left, np.vstack([matrix, row]), np.r_[sides, limit], bounds=(None, None)
                )
                assert side.status == 2 or side.fun >= cut.rhs - 1e-7
            checked += 1
    assert checked > 20


def test_one_triangle_closes_the_gap_that_all_splits_leave(command, tmp_path):
    (tmp_path / "model.lp").write_text(BEATS_SPLITS)
    found = command("closure", tmp_path / "model.lp", "--json").json
    assert (found["status"], found["lp_value"], found["two_row_cuts"] > 0) == ("complete", 0, True)
    assert found["bound"] == pytest.approx(1 / 5)  # 1/(2t + 1), with t = 2.
    assert found["bound_after"] == pytest.approx(1)
    assert "triangle" in command("closure", tmp_path / "model.lp").out


def test_a_point_short_of_the_closure_is_said_to_show_less(command):
    found = command("closure", "workshop", "--time-limit", "1e-9", "--json").json
    assert (found["status"], found["bound"]) == ("time-limit", found["lp_value"])
    assert found["two_row_cuts"] > 0
    assert "does not show that they beat the splits" in found["reason"]


def test_the_search_can_be_cancelled():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        optimise_over_splits(Relaxation(twocut.load_example("knapsack")).solve(), 9, progress)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["egout", "flugpl", "rgn"])
def test_splits_solve_these_instances_and_keep_the_known_solution(data, name):
    model = twocut.read_model(data / "miplib3" / f"{name}.mps.gz")
    solution = read_solution(data / "solutions" / f"{name}.sol", model)
    found = optimise_over_splits(Relaxation(model).solve())
    assert found.vertex.value == pytest.approx(model.objective_value(solution), rel=1e-6)
    assert all(cut.values @ solution[cut.columns] >= cut.rhs - 1e-7 for cut in found.cuts)
