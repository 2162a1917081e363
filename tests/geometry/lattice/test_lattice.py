"""The lattice search, classification and growth, against enumeration and changes of basis."""

import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest

from support.plane import exact_body, lattice_box, random_body, reference_bodies, unimodular
from twocut.arrays import to_fractions
from twocut.errors import InputError
from twocut.geometry.body import Body
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.lattice.growth import grow
from twocut.geometry.lattice.outline import Outline, tolerance_of
from twocut.geometry.lattice.points import edge_points, interior_point
from twocut.geometry.lattice.polygon import body_from_vertices, body_vertices

HALF = ["1/2", "1/2"]
ZOO = [
    (Shape.TYPE_1, [[0, 0], [2, 0], [0, 2]], None),
    (Shape.TYPE_2, [[-1, 0], [2, 0], ["1/2", "3/2"]], None),
    (Shape.TYPE_2, [[0, 0], [3, 0], [0, "3/2"]], None),
    (Shape.TYPE_2, [["-1/3", 0], ["4/3", 0], ["1/2", "5/2"]], None),
    (Shape.TYPE_3, [["11/35", "11/7"], ["-1/14", "-5/14"], ["13/7", "2/7"]], None),
    (Shape.QUADRILATERAL, [[0.5, -0.5], [1.5, 0.5], [0.5, 1.5], [-0.5, 0.5]], None),
    (Shape.SPLIT, [[0, 0], [0, 1]], [[1, 0], [-1, 0]]),
    (Shape.NOT_MAXIMAL, [[0, 0], [1, 0], [1, 1], [0, 1]], None),
    (Shape.NOT_MAXIMAL, [[-3, 0], [4, 0], [4, 1], [-3, 1]], None),
    (Shape.NOT_MAXIMAL, [[0, 0], [0, 1]], [[1, 0]]),
    (Shape.NOT_MAXIMAL, [[0, 0], [0, "9/10"]], [[1, 0], [-1, 0]]),
    (Shape.NOT_LATTICE_FREE, [[0, 0], ["2.001", 0], [0, 2]], None),
    (Shape.NOT_LATTICE_FREE, [[0, 0]], [[1, 0], [0, 1]]),
    (Shape.NOT_LATTICE_FREE, [[0, 0], [0, "1.001"]], [[1, 0], [-1, 0]]),
]


def gauges(body, points):
    return body.gauge(np.array(points, dtype=object).reshape(-1, 2) - body.f)


def exactly(body):
    """The very numbers that a float body holds."""
    as_fraction = np.frompyfunc(Fraction, 1, 1)
    return Body(as_fraction(body.f), as_fraction(body.normals))


def boundary_points(body, reach=100):
    """The lattice points on the boundary, within `reach` of `f` in each coordinate, sorted."""
    outline = Outline.of(body)
    window = outline.clipped(reach)
    own = set(outline.normals)
    runs = edge_points(window, tolerance_of(body), ends=True)
    on_body = (run for run in runs if window.normals[run.edge] in own)
    return sorted({run.point(number) for run in on_body for number in range(run.length)})


@pytest.mark.slow
def test_small_bodies_agree_with_enumeration():
    draw, box, free = random.Random(1), lattice_box(3), 0
    for _ in range(120):
        body = random_body(draw)
        values = gauges(body, box)
        for form in (body, body.as_float()):
            inside = interior_point(form)
            assert (inside is None) == (values.min() >= 1)
            assert inside is None or gauges(body, inside)[0] == values.min()
            assert boundary_points(form) == list(map(tuple, box[values == 1].tolist()))
        free += values.min() >= 1
    assert 40 < free < 80


@pytest.mark.parametrize(("shape", "vertices", "directions"), ZOO)
def test_a_shape_is_the_same_in_every_lattice_basis(shape, vertices, directions):
    draw = random.Random(2)
    for steps in (0, 1, 2, 3, 4, 60):
        matrix, shift = unimodular(draw, steps), [10**steps // 100, -steps]
        body = exact_body(
            to_fractions(HALF) @ matrix + shift,
            to_fractions(vertices) @ matrix + shift,
            directions and (np.array(directions) @ matrix).tolist(),
        )
        found = classify(body)
        assert found.shape == shape
        assert found.inside is None or gauges(body, found.inside)[0] < 1
        if steps < 60:
            assert classify(body.as_float()).shape == shape


@pytest.mark.parametrize("length", [10**3, 10**12, 10**100])
def test_the_one_point_at_the_far_tip_of_a_needle_is_found(length):
    def needle(reach):
        along = np.array([Fraction(length), Fraction(1, 2)])
        f = to_fractions([0, "1/2"])
        base = [f - np.array([Fraction(1, 2), Fraction(side, length)]) for side in (1, -1)]
        return body_from_vertices(f, np.array([*base, f + along * reach]))

    assert interior_point(needle(1)) is None
    assert interior_point(needle(1 + Fraction(1, length**3))) == (length, 1)


def test_a_strip_with_no_lattice_direction_holds_a_point():
    normal = np.array([1, 2**0.5]) * 1000
    body = Body(np.array([0.3, 0.4]), np.array([normal, -normal]))
    assert gauges(exactly(body), interior_point(body))[0] < 1


def test_boundary_points_of_a_wedge_stop_at_the_reach():
    wedge = exact_body(HALF, [[0, 0]], [[1, 0], [0, 1]])
    assert boundary_points(wedge, reach=2) == [(0, 0), (0, 1), (0, 2), (1, 0), (2, 0)]


@pytest.mark.slow
def test_growth_holds_the_body_and_ends_maximal():
    draw, shapes = random.Random(3), Counter()
    while shapes.total() < 60:
        body = random_body(draw)
        if interior_point(body) is not None:
            continue
        grown, rays = grow(body), body_vertices(body) - body.f
        assert (grown.gauge(rays) <= 1).all()
        # By enumeration: nothing is inside, and each edge has a point on no other edge.
        levels = (lattice_box(12) - body.f.astype(float)) @ grown.normals.astype(float).T
        assert levels.max(axis=1).min() > 1 - 1e-9
        touching = levels[levels.max(axis=1) < 1 + 1e-9] > 1 - 1e-9
        assert touching[touching.sum(axis=1) == 1].any(axis=0).all()
        shapes[classify(grown).shape] += 1

        in_floats = grow(body.as_float())
        assert classify(in_floats).maximal
        assert in_floats.gauge(rays.astype(float)).max() <= 1 + 1e-9
        assert interior_point(exactly(in_floats)) is None
    assert Shape.NOT_MAXIMAL not in shapes
    assert set(shapes) >= {Shape.TYPE_2, Shape.TYPE_3, Shape.QUADRILATERAL}


def test_growth_passes_a_long_row_of_lattice_points_quickly():
    far = 10**30
    apex = ["1/2", 1 + Fraction(1, 2 * far)]
    body = exact_body(HALF, [[-far // 2, 0], [far // 2, 0], apex])
    assert classify(grow(body)).shape == Shape.TYPE_2


def test_a_body_with_a_point_inside_is_not_grown():
    with pytest.raises(InputError, match=r"\(1, 1\)"):
        grow(exact_body(HALF, [[0, 0], [3, 0], [0, 3]]))


@pytest.mark.slow
def test_reference_bodies_grow_to_maximal_ones(data):
    for f, vertices in list(reference_bodies(data))[::4]:
        body = body_from_vertices(f, vertices)
        inside = interior_point(body)
        if inside is not None:  # The file is rounded to six digits.
            body = Body(f, body.normals / gauges(body, inside)[0])
        assert classify(grow(body)).maximal
