"""A cut's body and a basis's corner polyhedron, in the model's own variables."""

import itertools
import random

import numpy as np
import pytest

from support.regions import sample_model
from twocut.lp.basis import LOWER, UPPER
from twocut.lp.from_arrays import model_from_arrays
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.region.corner import body_of, cone_of, corner_polyhedron, rays_of
from twocut.region.region import Region

GRID = np.array(list(itertools.product(range(-15, 16), repeat=2)))


@pytest.mark.slow
@pytest.mark.parametrize(
    "move",
    [
        RowMove("x1", "gomory"),
        RowMove("x2"),
        PairMove(("x1", "x2")),
        PairMove(("x1", "x2"), lifted=False),
    ],
)
def test_the_cut_passes_through_the_points_where_the_rays_leave_a_lattice_free_body(move):
    checked = 0
    for seed in range(25):
        rng = random.Random(seed)
        rows = [[rng.randint(3, 9), rng.randint(-4, 2)], [rng.randint(-4, 2), rng.randint(3, 9)]]
        sides = [rng.randint(9, 30), rng.randint(9, 30)]
        start = Rounds.start(model_from_arrays([1, 1], rows, row_upper=sides, sense="max"))
        try:
            [cut] = start.apply(move).cuts[0]
        except NoCutError:
            continue
        whole = start.current.whole
        cone, body = cone_of(whole, (0, 1)), body_of(whole, cut, (0, 1))
        assert body.gauge(GRID - body.f).min() >= 1 - 1e-9
        normal = np.array([cut.coefficients.get(name, 0) for name in ("x1", "x2")], float)
        psi = cone.rays @ normal / (cut.rhs - normal @ cone.f)
        assert body.gauge(cone.rays) == pytest.approx(psi, abs=1e-9)
        checked += 1
    assert checked >= 12


def cone_by_enumeration(lp, reach):
    """The lattice points near the optimum at which no nonbasic variable is beyond its bound."""
    model, status = lp.model, lp.basis.status
    near = itertools.product(*(range(int(x) - reach, int(x) + reach) for x in lp.point.values()))
    points = np.array(list(near))
    values = np.hstack([points, points @ model.matrix.toarray().T])
    lower = np.where(status == LOWER, model.variable_lower, -np.inf)
    upper = np.where(status == UPPER, model.variable_upper, np.inf)
    return points[((values >= lower) & (values <= upper)).all(axis=1)]


@pytest.mark.slow
@pytest.mark.parametrize(("size", "largest", "reach"), [(2, 6, 60), (3, 2, 14)])
def test_the_corner_polyhedron_is_the_hull_of_the_lattice_points_of_the_cone(size, largest, reach):
    checked = larger = 0
    for seed in range(30):
        rng = np.random.default_rng(seed)
        rows = rng.integers(-largest // 2, largest + 1, (size + 1, size))
        costs, sides = rng.integers(1, 5, size), rng.integers(3, 12, size + 1)
        lp = Node.root(model_from_arrays(costs, rows, row_upper=sides, upper=6, sense="max"))
        region = Region.of(lp.model, range(size))
        if (corner := corner_polyhedron(region, lp.basis)) is None:
            continue
        points, sides = cone_by_enumeration(lp, reach), np.array(corner.half_spaces)
        assert (points @ sides[:, :-1].T + sides[:, -1] >= 0).all()
        assert set(corner.vertices) <= set(map(tuple, points.tolist()))
        rays = rays_of(lp.whole, range(size))
        steps = np.linalg.solve(rays.T, np.array(corner.directions)[:, :-1].T)
        assert (steps > -1e-9).all()
        checked += 1
        larger += not all(region.uncut.holds(point) for point in corner.points)
    assert checked > 20 and larger > 2


def test_a_cut_that_is_not_solved_with_leaves_the_corner_polyhedron_alone():
    rounds = Rounds.start(sample_model("exercise")).apply(RowMove("x1", "gomory"))
    region = Region.of(rounds.current.model, new_cuts=1)
    corner = corner_polyhedron(region, rounds.lps[0].basis)
    assert sorted(corner.vertices) == [(2, 0), (2, 3)]
    assert corner.lies_in(region.constraints[-1].half_space)


def test_with_a_continuous_variable_the_corner_polyhedron_is_what_the_split_leaves():
    lp = Node.root(sample_model("mixed"))  # 2x + 5y = 16 and 3x − y = 10 meet at x = 66/17.
    corner = corner_polyhedron(Region.of(lp.model), lp.basis)
    assert sorted(corner.vertices) == [(3, -1), (3, 2)]
