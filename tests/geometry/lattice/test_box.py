"""Bodies that lean on bounds, against enumeration in fractions."""

from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from twocut.arrays import to_fractions
from twocut.errors import InputError
from twocut.exact.scenes import SceneProver
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.scene import Scene


def random_case(seed):
    random = np.random.default_rng(seed)
    sides = [(0, 1), (0, 1), (0, None), (None, 1), (Fraction(-1, 2), 2), (None, None)]
    bounds = tuple(sides[at] for at in random.integers(0, len(sides), 2))
    f, rays = (to_fractions(random.integers(*span)) / 4 for span in ((-3, 6, 2), (-6, 7, (3, 2))))
    normals = to_fractions(random.integers(-4, 5, (random.integers(1, 4), 2)))
    normals[0] = random.choice([-3, -1, 2, 4], 2).tolist()  # So that one edge is left.
    edges = Outline.of(Body(f, normals)).normals
    return Scene.of(f, rays, [True] * 3, bounds), Body(f, projective.to_array(edges, exact=True))


def within(points, bounds):
    kept = (points % 1 == 0).all(axis=1)
    for values, (low, high) in zip(points.T, bounds, strict=True):
        kept &= (low is None or values >= low) & (high is None or values <= high)
    return kept


@pytest.mark.slow
def test_a_body_gives_a_valid_and_proved_cut_just_if_the_box_has_no_point_inside():
    steps = np.array(list(product(range(9), repeat=3)))
    lattice, seen = np.array(list(product(range(-30, 31), repeat=2))), Counter()
    for seed in range(600):
        scene, body = random_case(seed)
        floats = scene.as_float()  # Quarters, so nothing is rounded.
        inside = lattice[body.as_float().gauge(lattice - floats.f) < 1]
        try:
            cut = body_cut(scene, body)
        except InputError:
            assert within(inside, floats.bounds).any(), seed
            continue
        assert not within(inside, floats.bounds).any(), seed
        solutions = steps[within(floats.f + steps @ floats.rays, floats.bounds)]
        assert (solutions @ cut.coefficients.astype(float) >= 1).all(), seed
        assert SceneProver(scene).proved(cut).proved, seed
        seen[cut.leans_on] += 1
        if len(cut.leans_on) == 1:
            shifts = np.outer(range(-40, 41), np.arange(2) != cut.leans_on[0])
            least = [body.as_float().gauge(ray + shifts).min() for ray in floats.rays]
            assert cut.coefficients.tolist() == least, seed
    assert min(seen[axes] for axes in ((), (0,), (1,), (0, 1))) >= 5, seen
