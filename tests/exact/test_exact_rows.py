from fractions import Fraction

import numpy as np
import pytest
from flint import fmpq, fmpq_mat

from support.random_milps import random_milp
from support.tableaux import all_rows, with_rows
from twocut import limits
from twocut.errors import InputError, LimitError, SolverError
from twocut.exact import system as exact_system
from twocut.exact.system import ExactSystem
from twocut.exact.tableau import exact_scene
from twocut.formats.models import parse_model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.separation.pairs import pair_scene


def system_of(matrix):
    rows = [{j: fmpq(v) for j, v in enumerate(row) if v} for row in matrix]
    return ExactSystem(dict(enumerate(rows)), Progress())


@pytest.mark.parametrize(("size", "density"), [(1, 1), (12, 0.2), (60, 0.04), (60, 0.2), (30, 1)])
def test_the_sparse_solver_agrees_with_dense_elimination(size, density):
    rng = np.random.default_rng(size)
    matrix = rng.integers(-5, 6, (size, size)) * (rng.random((size, size)) < density)
    matrix = (matrix + 97 * np.eye(size, dtype=int))[rng.permutation(size)].tolist()
    sides = rng.integers(-3, 4, size).tolist()
    solution = system_of(matrix).solve({i: fmpq(side) for i, side in enumerate(sides)})
    expected = fmpq_mat(matrix).solve(fmpq_mat(size, 1, sides)).entries()
    assert [solution.get(j, 0) for j in range(size)] == expected


@pytest.mark.parametrize("size", [3, 30])
def test_a_singular_system_is_refused(size):
    matrix = np.random.default_rng(0).integers(1, 50, (size, size))
    matrix[0] = matrix[1] + matrix[2]
    with pytest.raises(SolverError, match="singular"):
        system_of(matrix.tolist()).solve({0: fmpq(1)})


def test_a_huge_dense_system_is_refused(monkeypatch):
    assert limits.MAX_EXACT_DENSE_ROWS > 30
    monkeypatch.setattr(exact_system, "MAX_EXACT_DENSE_ROWS", 25)
    with pytest.raises(LimitError, match="30 rows"):
        system_of(np.random.default_rng(0).integers(1, 50, (30, 30)).tolist())


@pytest.mark.slow
def test_exact_scenes_match_the_float_ones_without_reading_them():
    compared = 0
    for seed in range(120):
        relaxation = Relaxation(random_milp(seed))
        if len(relaxation.solve().basic_integer_columns()) < 2:
            continue
        tableau = relaxation.tableau()
        f, rays, *_ = all_rows(tableau)
        spoilt = with_rows(tableau, f=f * np.nan, rays=rays.with_values(rays.values * np.nan))
        exact, floats = (
            exact_scene(spoilt, *tableau.basic[:2]),
            pair_scene(tableau, *tableau.basic[:2]),
        )
        assert exact.exact
        assert (exact.names, exact.axis_names) == (floats.names, floats.axis_names)
        assert exact.bounds == floats.bounds
        assert exact.integer.tolist() == floats.integer.tolist()
        assert exact.f.astype(float) == pytest.approx(floats.f, abs=1e-12)
        assert exact.rays.astype(float) == pytest.approx(floats.rays, abs=1e-12)
        compared += 1
    assert compared > 40


LONG_DECIMALS = """Maximize
 x + y
Subject To
 a: 3 x <= 1.00000000000000000001
 b: 2.00000000000000000001 y <= 1
General
 x y
End"""


def test_numbers_count_as_written_even_past_the_digits_of_a_float():
    tableau = Relaxation(parse_model(LONG_DECIMALS, "long")).tableau()
    tiny = Fraction(1, 10**20)
    scene = exact_scene(tableau, 0, 1)
    assert scene.f.tolist() == [(1 + tiny) / 3, 1 / (2 + tiny)]
    assert scene.integer.tolist() == [False, False]


def test_a_pair_needs_two_rows():
    tableau = Relaxation(parse_model(LONG_DECIMALS, "long")).tableau()
    with pytest.raises(InputError, match="two different"):
        exact_scene(tableau, 0, 0)
