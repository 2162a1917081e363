"""The closure's polygon, against the search that finds its cuts by LP."""

import numpy as np
import pytest

import twocut
from twocut.closure.search import optimise_over_splits
from twocut.lp.relaxation import Relaxation
from twocut.region.region import Region


@pytest.mark.slow
def test_it_lies_between_the_lp_and_the_hull_and_has_the_bound_of_the_search():
    beyond_the_hull = 0
    for seed in range(25):
        rng = np.random.default_rng(seed)
        rows = rng.integers(-30, 31, (3, 2))
        sides = rows @ rng.integers(1, 5, 2) + rng.integers(10, 60, 3)
        model = twocut.model_from_arrays(
            rows[0] + rows[1], rows, row_upper=sides, upper=9, sense="max", integer=[True, seed > 2]
        )
        region = Region.of(model)
        closure, hull = region.split_closure, region.integer_hull
        assert all(map(region.uncut.holds, closure.points))
        assert all(map(closure.holds, hull.points))
        bound = max(map(region.objective_value, closure.vertices))
        searched = optimise_over_splits(Relaxation(model).solve())
        assert searched.vertex.value == pytest.approx(float(bound), abs=1e-3)
        beyond_the_hull += not all(map(hull.holds, closure.points))
    assert beyond_the_hull >= 3
