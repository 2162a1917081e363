import numpy as np
import pytest
from scipy.optimize import nnls

from twocut.geometry.bundles import bundle_rays, cone_normals


def test_parallel_rays_of_one_sort_share_a_bundle_led_by_the_longest():
    rays = np.array([(1, 2), (1e6, 2e6), (1e-6, 2e-6), (-1, -2), (2, 4), (0, 0)], dtype=float)
    bundles = bundle_rays(rays, np.array([0, 0, 0, 0, 1, 0], dtype=bool))
    assert dict(zip(bundles.leader, bundles.counts, strict=True)) == {1: 3, 3: 1, 4: 1}
    assert bundles.leader[bundles.of_ray[:5]].tolist() == [1, 1, 1, 3, 4]
    assert bundles.of_ray[5] == -1


def test_rays_on_either_side_of_the_vertical_stay_apart():
    rays = np.array([(-1e-7, 1), (0, 1), (1e-7, 1), (-1, 0.0), (-1, -0.0)])
    assert sorted(bundle_rays(rays, np.zeros(5, bool), angle=0.1).counts) == [1, 1, 1, 2]


def test_by_length_only_equal_rays_meet():
    rays = np.array([(1.0, 1), (1, 1), (2, 2)])
    assert sorted(bundle_rays(rays, np.zeros(3, bool), by_length=True).counts) == [1, 2]


@pytest.mark.parametrize("seed", range(40))
def test_the_cone_holds_just_the_nonnegative_combinations(seed):
    rng = np.random.default_rng(seed)
    rays = rng.integers(-2, 3, (rng.integers(1, 5), 2)).astype(float)
    normals = cone_normals(rays)
    assert (normals is None) == (np.linalg.matrix_rank(rays) < 2)
    for point in rng.normal(size=(30, 2)) if normals is not None else ():
        assert (normals @ point <= 0).all() == (nnls(rays.T, point)[1] < 1e-9)
