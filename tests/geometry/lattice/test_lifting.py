import random
from fractions import Fraction

import numpy as np
import pytest

from support.plane import (
    exact_body,
    least_by_columns,
    random_fraction,
    random_scene,
    reference_bodies,
    unimodular,
)
from twocut.arrays import to_fractions
from twocut.errors import InputError
from twocut.geometry.lattice.body_cut import body_cut
from twocut.geometry.lattice.lifting import lift
from twocut.geometry.lattice.polygon import body_from_vertices
from twocut.geometry.paper.cuts import gmi_cuts, paper_cuts
from twocut.geometry.scene import Scene

HALF = ["1/2", "1/2"]


def random_rays(draw, count):
    return to_fractions(
        [[random_fraction(draw, 3, (7, 16, 997)) for _ in "xy"] for _ in range(count)]
    )


@pytest.mark.slow
def test_reference_bodies_lift_as_an_independent_search_does(data):
    draw, bodies = random.Random(0), list(reference_bodies(data))
    assert len(bodies) == 509
    for f, vertices in bodies:
        rays = random_rays(draw, 4)
        body = body_from_vertices(f, vertices)
        exact = lift(body, rays)
        assert list(body.gauge(rays + exact.translates)) == list(exact.values)
        corners, values = (vertices - f).astype(float), exact.values.astype(float)
        searched = [
            least_by_columns(corners, ray, value * 1.01)
            for ray, value in zip(rays.astype(float), values, strict=True)
        ]
        assert values == pytest.approx(searched, abs=1e-8)

        rounded = body_from_vertices(f.astype(float), vertices.astype(float))
        in_floats = lift(rounded, rays.astype(float))
        assert in_floats.values == pytest.approx(values, abs=1e-7)
        moved = rays.astype(float) + in_floats.translates
        assert rounded.gauge(moved) == pytest.approx(in_floats.values, abs=1e-8)


@pytest.mark.slow
def test_a_unimodular_map_changes_no_lifted_value(data):
    draw = random.Random(1)
    for f, vertices in reference_bodies(data):
        rays, matrix = random_rays(draw, 4), unimodular(draw, draw.choice([2, 5, 30]), 9)
        shift = [draw.randint(-(10**9), 10**9), 3]
        mapped = body_from_vertices(f @ matrix + shift, vertices @ matrix + shift)
        before = lift(body_from_vertices(f, vertices), rays)
        assert list(lift(mapped, rays @ matrix).values) == list(before.values)


@pytest.mark.slow
@pytest.mark.parametrize("exact", [True, False])
def test_the_search_agrees_with_the_closed_forms(exact):
    draw, kinds = random.Random(2), set()
    for _ in range(80):
        rays = random_scene(draw, 5).rays.tolist()
        scene = Scene.of([draw.randint(-3, 3), "2/7"], rays, [True] * 4 + [False])
        scene = scene if exact else scene.as_float()
        for cut in (*paper_cuts(scene).cuts, *gmi_cuts(scene)):
            searched = body_cut(scene, cut.body).coefficients
            wanted = list(cut.coefficients)
            assert list(searched) == (wanted if exact else pytest.approx(wanted, abs=1e-11))
            kinds.add(cut.kind)
    assert kinds == {"gmi", "split", "triangle"}


@pytest.mark.parametrize("kind", [object, float])
def test_ties_go_to_the_ray_itself_or_to_a_near_translate(kind):
    split = exact_body(HALF, [[0, 0], [0, 1]], [[1, 0], [-1, 0]])
    lifted = lift(split, to_fractions([[40, "1/4"], [40, "7/4"], [5, -3]]).astype(kind))
    assert lifted.values.tolist() == [0.5, 0.5, 0]
    assert lifted.translates.tolist() == [[0, 0], [-40, -2], [-5, 3]]


@pytest.mark.parametrize("steps", [8, 30, 300])
def test_float_rays_lift_on_a_body_too_thin_for_floats(steps):
    matrix = unimodular(random.Random(4), steps, 9)
    body = body_from_vertices(
        to_fractions(HALF) @ matrix, np.array([[0, 0], [2, 0], [0, 2]]) @ matrix
    )
    rays = np.random.default_rng(0).integers(-(2**20), 2**20, (20, 2)) / 2**18
    exact = lift(body, np.frompyfunc(Fraction, 1, 1)(rays)).values
    assert lift(body, rays).values == pytest.approx(exact.astype(float), abs=1e-9)


def test_a_half_strip_lifts_as_its_split_does():
    rays = random_rays(random.Random(3), 30)
    half = exact_body(HALF, [["2/5", 0], ["1/3", 1]], [[1, 0]])
    assert list(lift(half, rays).values) == [2 * min(y % 1, -y % 1) for _, y in rays]


def test_exact_cuts_hold_fractions_alone():
    scene = Scene.of(HALF, [[0, 0], [1, 1], ["7/3", "-9/4"]], [True, False, True])
    cut = body_cut(scene, exact_body(HALF, [[0, 0], [2, 0], [0, 2]]))
    assert cut.coefficients.tolist() == [0, 2, Fraction(1, 2)]
    assert {type(value) for value in [*cut.coefficients, *cut.unlifted]} == {Fraction}


def test_what_cannot_be_lifted_is_refused():
    scene = Scene.of(HALF, [[1, 0]])
    with pytest.raises(InputError, match=r"lattice point \(1, 1\) lies inside"):
        body_cut(scene, exact_body(HALF, [[0, 0], [3, 0], [0, 3]]))
    with pytest.raises(InputError, match="whole cone"):
        lift(exact_body(HALF, [[0, 0]], [[1, 0], [0, 1]]), scene.rays)
    with pytest.raises(InputError, match="finite"):
        lift(exact_body(HALF, [[0, 0], [2, 0], [0, 2]]), np.array([[np.nan, 0]]))
