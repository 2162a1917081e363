import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support.plane import covering_optimum, random_scene, unimodular, ways_to_reach
from twocut.errors import InputError
from twocut.geometry.best import body as body_search
from twocut.geometry.best.cut import best_cut
from twocut.geometry.body import Body
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.lattice.lifting import lift
from twocut.geometry.lattice.points import interior_point
from twocut.geometry.paper.cuts import gmi_cuts
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason

as_fractions = np.frompyfunc(Fraction, 1, 1)


def assert_certified(cut):
    """The floats as they are, with no tolerance, leave every lattice point outside."""
    assert interior_point(Body(as_fractions(cut.body.f), as_fractions(cut.body.normals))) is None


def float_scene(f, rays):
    return Scene(np.array(f, float), np.array(rays, float), np.zeros(len(rays), bool), ())


@pytest.mark.slow
@pytest.mark.parametrize("spread", ["plane", "half", "line"])
def test_valid_and_optimal_against_an_lp_over_nearby_lattice_points(spread):
    draw, shapes = random.Random(spread), Counter()
    for _ in range(40):
        scene = random_scene(draw, draw.randint(1, 6), spread)
        weights = [draw.choice([0, 1, 1, 2, 5]) for _ in scene.rays]
        exact, rounded = best_cut(scene, weights), best_cut(scene.as_float(), weights)
        for reach in (15, 80):  # Too small a box gives too low a value, never too high a one.
            ways = ways_to_reach(scene, reach)
            optimum = covering_optimum(weights, ways)
            if optimum > exact.value - 1e-6:
                break
        for cut in (exact, rounded):
            assert (ways @ cut.unlifted.astype(float) >= 1 - 1e-9).all()
            assert float(cut.value) == pytest.approx(optimum, abs=1e-6)
            assert cut.optimal
            assert classify(cut.body).maximal
        assert exact.value == exact.lower_bound == exact.unlifted @ weights
        numbers = [exact.value, *exact.coefficients, *exact.body.normals.ravel()]
        assert {type(number) for number in numbers} == {Fraction}
        assert_certified(rounded)
        shapes[classify(exact.body).shape] += 1
    assert len(shapes) > 1 or spread == "line"


@pytest.mark.slow
def test_the_value_is_the_same_in_every_lattice_basis():
    draw = random.Random(0)
    for _ in range(20):
        scene, matrix = random_scene(draw, 5), unimodular(draw, 20, 9)
        mapped = replace(scene, f=scene.f @ matrix + 10**12, rays=scene.rays @ matrix)
        assert best_cut(mapped).value == best_cut(scene).value


@pytest.mark.parametrize(
    ("vertices", "shape"),
    [
        ([[0, 0], [2, 0], [0, 2]], Shape.TYPE_1),
        ([[0.4, -0.5], [1.5, 0.4], [0.6, 1.5], [-0.5, 0.6]], None),
    ],
)
def test_rays_to_a_body_s_vertices_do_at_least_as_well_as_that_body(vertices, shape):
    f = [Fraction(1, 2)] * 2
    scene = Scene.of(f, Scene.of(f, vertices).rays - f)
    cut = best_cut(scene)
    assert float(cut.value) == pytest.approx(
        covering_optimum([1] * len(vertices), ways_to_reach(scene, 8))
    )
    assert shape is None or classify(cut.body).shape == shape


def test_integer_rays_are_lifted_on_the_body():
    scene = Scene.of(
        [0, "1/2"], [["1/4", 0], [-1, "5/2"], [-1, "-5/2"], ["9/4", 7]], [False] * 3 + [True]
    )
    cut = best_cut(scene, [10, 1, 1, 0])
    assert cut.coefficients[:3].tolist() == cut.unlifted[:3].tolist()
    assert cut.coefficients[3] == lift(cut.body, scene.rays[3:]).values[0] < cut.unlifted[3]


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("rays", [[], [[0, 0]], [[3, 1], [-6, -2]], [[3, 1]]])
def test_a_pair_with_no_integer_point_gets_a_cut_with_no_coefficient(rays, exact):
    scene = Scene.of(["1/2", 0], rays)
    cut = best_cut(scene if exact else scene.as_float())
    assert not cut.coefficients.any()
    assert cut.optimal
    assert classify(cut.body).shape == Shape.SPLIT


@pytest.mark.slow
def test_sectors_lose_nothing(monkeypatch):
    draw = random.Random(4)
    scenes = [random_scene(draw, 30, spread) for spread in ("plane", "half") * 3]
    bundled = [best_cut(scene) for scene in scenes]
    assert any(classify(cut.body).shape != Shape.SPLIT for cut in bundled)
    monkeypatch.setattr(body_search, "FEW_DIRECTIONS", 100)
    for scene, cut in zip(scenes, bundled, strict=True):
        assert cut.optimal
        assert best_cut(scene.as_float()).value == pytest.approx(float(cut.value), rel=1e-6)


@pytest.mark.slow
def test_thousands_of_ugly_rays():
    rng = np.random.default_rng(0)
    for _ in range(8):
        rays = rng.normal(size=(3000, 2)) * 10 ** rng.uniform(-6, 6, size=(3000, 1))
        scene = float_scene(rng.random(2) + 1000, np.repeat(rays, 2, axis=0))
        cut = best_cut(scene)
        assert cut.optimal
        assert cut.value <= min(gmi.unlifted.sum() for gmi in gmi_cuts(scene)) * (1 + 1e-9)
        assert_certified(cut)


@pytest.mark.slow
def test_rays_that_nearly_line_up_still_give_a_certified_body():
    rng = np.random.default_rng(1)
    for _ in range(60):
        along = rng.choice([(1, 2), (0, 1), rng.normal(size=2)])
        noise = rng.normal(size=(5, 2)) * 10 ** rng.uniform(-17, -3)
        cut = best_cut(float_scene([0, 0.4], rng.normal(size=(5, 1)) * along + noise))
        assert 0 <= cut.lower_bound <= cut.value
        assert_certified(cut)


@pytest.mark.parametrize("residual", [1e-15, 1e-9, 3e-6])
def test_no_cut_rests_on_a_residual_of_f(residual):
    # Taken at its word, f is just right of x₁ = 0, and no solution could use the first ray alone.
    assert best_cut(float_scene([residual, 0.5], [[0, 1], [1e-3, 0]])).unlifted[0] >= 2 - 1e-4
    slanted = float_scene([0.5 + residual, 0.5], [[1, 1], [1e-3, 0]])
    assert best_cut(slanted).unlifted[0] >= 2 - 1e-4


def test_a_search_that_is_cut_short_says_so_and_is_still_valid():
    scene = Scene.of([0, "1/2"], [["1/4", 0], [-1, "5/2"], [-1, "-5/2"]])
    whole, short = best_cut(scene), best_cut(scene, work=2)
    assert whole.unlifted.tolist() == [1, 1, 1]
    assert not short.optimal
    assert short.lower_bound < whole.value < short.value
    assert classify(short.body).maximal


def test_an_integral_f_has_no_cut():
    assert best_cut(Scene.of([1, -2], [[1, 0]])) == Reason.INTEGRAL_F
    assert best_cut(float_scene([1e-7, 3], [[1, 0]])) == Reason.INTEGRAL_F


@pytest.mark.parametrize("exact", [True, False])
@pytest.mark.parametrize("weights", [[1], [1, -1], [1, np.nan], [1, np.inf], ["x", 1], 3])
def test_bad_weights_are_refused(weights, exact):
    scene = Scene.of([0, "1/2"], [[1, 0], [0, 1]])
    with pytest.raises(InputError, match="2 finite numbers"):
        best_cut(scene if exact else scene.as_float(), weights)
