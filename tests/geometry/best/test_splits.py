"""Split cuts, their bound, and the integer optimum that it is held against."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import Bounds, LinearConstraint, milp

from support.plane import covering_optimum, random_scene
from twocut.errors import InputError, LimitError
from twocut.geometry.best.optimum import integer_optimum
from twocut.geometry.best.splits import split_bound, split_cuts
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.scene import Scene


def mixed_scene(draw, spread="plane"):
    scene = random_scene(draw, draw.randint(1, 4), spread)
    return replace(scene, integer=np.array([draw.random() < 0.3 for _ in scene.rays]))


def optimum_by_scipy(scene, costs):
    f, count = scene.f.astype(float), len(costs)
    solved = milp(
        [*costs, 0, 0],
        constraints=LinearConstraint(np.c_[-scene.rays.astype(float).T, np.eye(2)], f, f),
        integrality=[*scene.integer, 1, 1],
        bounds=Bounds([0] * count + [-60] * 2, [500] * count + [60] * 2),
        options={"mip_rel_gap": 0, "presolve": False},
    )
    return solved.fun if solved.success else math.inf


@pytest.mark.parametrize("t", [1, 2, 5, 20])
def test_a_triangle_beats_every_split(t):
    height = t + Fraction(1, 2)
    scene = Scene.of([0, "1/2"], [[Fraction(1, 2 * t), 0], [-1, height], [-1, -height]])
    assert split_bound(scene, 8) == Fraction(1, 2 * t + 1)
    assert split_bound(scene.as_float(), 8) == pytest.approx(1 / (2 * t + 1))
    assert integer_optimum(scene).value == integer_optimum(scene.as_float()).value == 1


@pytest.mark.slow
def test_each_split_is_the_cut_of_its_body():
    draw = random.Random(0)
    for _ in range(15):
        scene = mixed_scene(draw)
        cuts = split_cuts(scene, 3)
        assert [cut.direction for cut in split_cuts(scene.as_float(), 3)] == [
            cut.direction for cut in cuts
        ]
        for cut in cuts:
            assert classify(cut.body).shape == Shape.SPLIT
            assert cut.level < scene.f @ cut.direction < cut.level + 1
            assert list(body_cut(scene, cut.body).coefficients) == list(cut.coefficients)


def test_no_split_passes_through_f():
    cuts = split_cuts(Scene.of(["1/2", "1/2"], [[1, 0]]), 2)
    assert {cut.direction for cut in cuts} == {(0, 1), (1, 0), (1, 2), (1, -2), (2, 1), (2, -1)}


@pytest.mark.slow
@pytest.mark.parametrize("spread", ["plane", "half", "line"])
def test_bound_and_optimum_agree_with_scipy(spread):
    draw, feasible = random.Random(spread), 0
    for _ in range(25):
        scene = mixed_scene(draw, spread)
        costs = [draw.randint(1, 4) for _ in scene.rays]
        bound = split_bound(scene, 3, costs)
        rows = [cut.coefficients for cut in split_cuts(scene, 3)]
        assert float(bound) == pytest.approx(covering_optimum(costs, rows))
        assert split_bound(scene.as_float(), 3, costs) == pytest.approx(float(bound))

        found = integer_optimum(scene, costs)
        value = math.inf if found is None else found.value
        assert float(value) == pytest.approx(optimum_by_scipy(scene, costs), abs=1e-4)
        assert bound <= value
        feasible += found is not None
    assert feasible >= 3


def test_an_integral_f_is_its_own_optimum():
    scene = Scene.of([2, -1], [[1, "1/2"]])
    assert integer_optimum(scene) == (0, (2, -1))
    assert split_bound(scene, 3) == 0


def test_what_is_too_large_or_meaningless_is_refused():
    scene = Scene.of([0, "1/2"], [[0, "1/1000000"]], [True])
    with pytest.raises(LimitError, match="steps"):
        integer_optimum(scene)
    with pytest.raises(InputError, match="positive cost"):
        integer_optimum(scene, [0])
    for size in (0, 51, 2.5):
        with pytest.raises(InputError, match="from 1 to 50"):
            split_cuts(scene, size)
    wide = Scene.of([0, "1/2"], [[1, 1]] * 201)
    with pytest.raises(LimitError, match="200 rays"):
        split_bound(wide, 1)
    with pytest.raises(LimitError, match="200 rays"):
        integer_optimum(wide)
