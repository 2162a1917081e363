"""Projections against all the vertices of the whole LP, which the double description lists."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from support.random_milps import lp_value_by_scipy, random_milp
from twocut.errors import CancelledError
from twocut.examples import load_example
from twocut.formats.models import parse_model
from twocut.progress import Progress
from twocut.region.optimum import ExactOptimiser
from twocut.region.polyhedron import Polyhedron, homogeneous
from twocut.region.projection import project
from twocut.region.region import Region


def whole_polyhedron(model):
    rows = np.vstack([np.eye(model.column_count), model.matrix.toarray()])
    sides = [
        homogeneous(*(sign * Fraction(x) for x in (*row, -bound)))
        for row, *bounds in zip(rows, model.variable_lower, model.variable_upper, strict=True)
        for sign, bound in zip((1, -1), bounds, strict=True)
        if math.isfinite(bound)
    ]
    return Polyhedron.of(model.column_count, sides)


def varied(seed):
    """A random model; one in three is mostly unbounded, and one in seven pushed aside."""
    model = random_milp(seed)
    if seed % 3 == 0:
        model = replace(model, upper=model.upper + np.inf)
    return replace(model, row_upper=model.row_upper - 4) if seed % 7 == 0 else model


@pytest.mark.slow
@pytest.mark.parametrize("with_highs", [True, False])
def test_a_projection_is_the_hull_of_the_projected_vertices(with_highs, monkeypatch):
    if not with_highs:
        monkeypatch.setattr(ExactOptimiser, "_ask_highs", lambda *_: None)
    seen = set()
    for seed in range(40):
        model, columns = varied(seed), [2, 0, 1][: 2 + (seed % 4 == 1)]
        whole, found = whole_polyhedron(model), project(model, columns)
        shadows = [tuple(g[j] for j in (*columns, -1)) for g in whole.points + whole.directions]
        expected = Polyhedron.hull(len(columns), shadows)
        assert found.empty == expected.empty
        assert all(map(found.lies_in, expected.half_spaces))
        assert all(map(expected.lies_in, found.half_spaces))
        seen.add((found.empty, bool(found.directions)))
    assert len(seen) == 3


def test_the_ends_of_a_projection_are_those_that_scipy_finds():
    model = load_example("lot-sizing")
    polygon = project(model, [0, 5])
    for direction in [(1, 0), (-1, 3), (2, -70), (-1, -1)]:
        cost = np.zeros(model.column_count)
        cost[[0, 5]] = direction
        least = lp_value_by_scipy(replace(model, cost=cost, offset=0, sense="min"))
        lowest = polygon.highest(tuple(-entry for entry in direction))
        assert (lowest and np.dot(lowest, direction)) == pytest.approx(least)


def test_a_gap_below_the_solver_s_tolerance_is_kept():
    text = "max x\nst\n x + y + z <= 1\n x + z <= 0.999999999999\nend"
    nearly = Fraction("0.999999999999")
    expected = {(0, 0), (nearly, 0), (nearly, 1 - nearly), (0, 1)}
    assert set(project(parse_model(text), [0, 1]).vertices) == expected


def test_a_projection_can_be_cancelled_midway():
    progress = Progress(lambda message, _: message.startswith("2 ") and progress.cancel())
    with pytest.raises(CancelledError):
        Region.of(load_example("lot-sizing"), [0, 5], progress=progress)
