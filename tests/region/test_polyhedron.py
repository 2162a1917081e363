"""The double description against every crossing of the boundaries, solved one by one."""

import itertools
import random
from fractions import Fraction

import pytest
from flint import fmpq_mat

from twocut.region.polyhedron import Polyhedron, homogeneous, product, removed_pieces

BOX = 10**4


def random_sides(seed, size):
    rng = random.Random(seed)
    sides = [
        (*(rng.randint(-3, 3) for _ in range(size)), rng.randint(-2, 6))
        for _ in range(rng.randint(0, 7))
    ]
    return sides + [tuple(-x for x in side) for side in sides[: rng.random() < 0.2]]


def crossings(size, sides):
    found = set()
    for chosen in itertools.combinations(sides, size):
        matrix = fmpq_mat([side[:-1] for side in chosen])
        if matrix.det():
            solved = matrix.solve(fmpq_mat([[-side[-1]] for side in chosen])).entries()
            point = tuple(Fraction(int(x.p), int(x.q)) for x in solved)
            if all(product(side, (*point, 1)) >= 0 for side in sides):
                found.add(point)
    return found


def boxed(polyhedron):
    return polyhedron.within_box([-BOX] * polyhedron.size, [BOX] * polyhedron.size)


@pytest.mark.slow
@pytest.mark.parametrize("size", [2, 3])
def test_vertices_are_the_feasible_crossings_and_their_hull_is_the_set(size):
    seen = set()
    for seed in range(90):
        polyhedron = Polyhedron.of(size, random_sides(seed, size))
        expected = crossings(size, boxed(polyhedron).half_spaces)
        assert sorted(boxed(polyhedron).vertices) == sorted(expected)
        assert bool(polyhedron.directions) == any(BOX in map(abs, point) for point in expected)
        spans = [homogeneous(*point, 1) for point in expected]
        assert polyhedron.flat == (bool(spans) and fmpq_mat(spans).rank() <= size)
        again = Polyhedron.hull(size, polyhedron.points + polyhedron.directions)
        assert set(boxed(again).vertices) == expected
        seen.add((polyhedron.empty, polyhedron.flat, bool(polyhedron.directions)))
    assert len(seen) == 5  # Empty; and flat or not, with or without an end.


def test_a_cut_removes_its_corner_and_an_idle_one_nothing():
    square = Polyhedron.of(2).within_box([0, 0], [2, 2])
    corner, touching, overlap = removed_pieces(square, [(-1, -1, 3), (1, 0, 0), (-1, 0, 1)])
    assert set(corner.vertices) == {(1, 2), (2, 2), (2, 1)}
    assert touching.empty
    assert set(overlap.vertices) == {(1, 0), (2, 0), (2, 1), (1, 2)}


def test_there_is_no_highest_point_along_an_endless_edge():
    quadrant = Polyhedron.of(2, [(1, 0, -1), (0, 1, -2)])
    assert quadrant.highest((-1, -1)) == (1, 2)
    assert quadrant.highest((1, -1)) is None
