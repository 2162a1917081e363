"""Integer hulls against the hull of all the integer points, listed."""

import itertools
import random

import pytest
import shapely

from twocut.region.integer_hull import integer_hull
from twocut.region.polyhedron import Polyhedron


def random_polyhedron(seed, size=2, largest=9):
    rng = random.Random(seed)
    sides = [
        (*(rng.randint(-largest, largest) for _ in range(size)), rng.randint(-6, 4 * largest))
        for _ in range(rng.randint(1, 5))
    ]
    if rng.random() < 0.4:  # A thin strip, in which whole columns hold no point.
        sides.append((*(-x for x in sides[0][:-1]), rng.randint(0, 2) - sides[0][-1]))
    return Polyhedron.of(size, sides)


def lattice_points(polyhedron, reach):
    grid = itertools.product(range(-reach, reach + 1), repeat=polyhedron.size)
    return [point for point in grid if polyhedron.holds((*point, 1))]


@pytest.mark.slow
def test_a_polygon_s_hull_has_the_vertices_that_shapely_finds():
    for seed in range(150):
        polygon = random_polyhedron(seed).within_box([-12, -12], [12, 12])
        expected = shapely.MultiPoint(lattice_points(polygon, 12)).convex_hull
        corners = set(map(tuple, shapely.get_coordinates(expected).tolist()))
        assert set(integer_hull(polygon, [True, True]).vertices) == corners


def test_an_endless_hull_keeps_every_lattice_point_and_has_whole_vertices():
    for seed in range(60):
        polygon = random_polyhedron(seed, largest=5)
        hull = integer_hull(polygon, [True, True])
        assert lattice_points(hull, 14) == lattice_points(polygon, 14)
        assert hull.empty or all(hull.lies_in(side) for side in polygon.half_spaces)
        if not hull.cone.lines:
            assert all(point[-1] == 1 for point in hull.points)


def test_a_strip_between_two_lattice_lines_has_an_empty_hull():
    assert integer_hull(Polyhedron.of(2, [(3, 6, -1), (-3, -6, 2)]), [True, True]).empty


def test_huge_numbers_take_few_steps():
    # The lattice points nearest to a line of golden slope are pairs of Fibonacci numbers.
    fibonacci = [1, 1]
    while len(fibonacci) < 90:
        fibonacci.append(fibonacci[-1] + fibonacci[-2])
    under = (fibonacci[-1], -fibonacci[-2], -1)
    hull = integer_hull(Polyhedron.of(2, [under, (0, 1, 0), (-1, 0, fibonacci[60])]), [True, True])
    assert {(fibonacci[k], fibonacci[k + 1]) for k in range(0, 61, 2)} <= set(hull.vertices)


@pytest.mark.slow
@pytest.mark.parametrize("integer", [(1, 0), (0, 1), (1, 1, 0), (0, 1, 0), (1, 1, 1)])
def test_a_mixed_hull_is_that_of_every_slice(integer):
    size = len(integer)
    for seed in range(25):
        solid = random_polyhedron(seed, size, 5).within_box([-2] * size, [2] * size)
        ranges = [[(k, k) for k in range(-2, 3)] if whole else [(-2, 2)] for whole in integer]
        boxes = (zip(*ends, strict=True) for ends in itertools.product(*ranges))
        points = [point for box in boxes for point in solid.within_box(*box).points]
        hull = integer_hull(solid, list(map(bool, integer)))
        assert set(hull.points) <= set(points)
        assert all(map(hull.holds, points))
