"""A scene's cuts in floats, against the same cuts from the closed forms in fractions."""

import json
from fractions import Fraction

import numpy as np
import pytest

import twocut
from twocut.exact.scenes import SceneProver
from twocut.geometry.listing import list_cuts
from twocut.geometry.scene import Scene


def random_scene(seed):
    rng = np.random.default_rng(seed)
    rays = [
        [Fraction(int(top), int(rng.integers(1, 14))) for top in ray]
        for ray in rng.integers(-9, 10, (6, 2))
    ]
    f = [int(rng.integers(-3, 4)), Fraction(int(rng.integers(1, 21)), 21) + 1000]
    return Scene.of(f, rays, rng.random(6) < 0.5, ((f[0], None), (None, None)))


def is_below(values, exact):
    readings = (min(Fraction(value), Fraction(repr(value))) for value in values.tolist())
    return any(reading < least for reading, least in zip(readings, exact, strict=True))


@pytest.mark.slow
def test_no_float_coefficient_is_below_the_exact_one_or_far_above_it():
    unsafe_as_made = 0
    for scene in map(random_scene, range(40)):
        given, exact = twocut.scene_cuts(scene), twocut.scene_cuts(scene, exact=True)
        for cut, truth, made in zip(given.cuts, exact.cuts, list_cuts(scene).cuts, strict=True):
            assert cut.proved
            assert truth.proved
            assert not is_below(cut.coefficients, truth.coefficients)
            assert not is_below(cut.unlifted, truth.unlifted)
            assert np.allclose(cut.coefficients, truth.coefficients.astype(float), 1e-15, 0)
            unsafe_as_made += is_below(made.coefficients, truth.coefficients)
    assert unsafe_as_made > 40


def test_the_best_cut_is_proved_too():
    for scene in map(random_scene, range(8)):
        cut = twocut.scene_cuts(scene, best=True).cuts[-1]
        assert (cut.kind, cut.proved) == ("best", True)


def test_the_cut_of_another_scene_is_not_proved():
    assert not SceneProver(random_scene(0)).proved(list_cuts(random_scene(1)).cuts[-1]).proved


def test_the_command_says_that_its_cuts_are_proved(command, tmp_path):
    file = tmp_path / "scene.json"
    file.write_text(
        json.dumps({"twocut_scene": 1, "f": ["0", "3/4"], "rays": [{"r": ["0", "-1/4"]}]})
    )
    [cut] = command("cut", file, "--json").json["cuts"]
    assert (cut["coefficients"], cut["proved"]) == ([0.33333333333333337], True)
