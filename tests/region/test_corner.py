"""A cut's body in the model's plane: it holds no lattice point, and the cut joins its exits."""

import itertools
import random

import numpy as np
import pytest

from twocut.lp.from_arrays import model_from_arrays
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import PairMove, RowMove
from twocut.nodes.rounds import Rounds
from twocut.region.corner import body_of, cone_of

GRID = np.array(list(itertools.product(range(-15, 16), repeat=2)))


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
