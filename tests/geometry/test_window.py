import numpy as np
import pytest
import shapely

from twocut.geometry.body import Body
from twocut.geometry.window import Window, on_boundary

WINDOW = Window(-2.5, -1.5, 3.25, 2.0)
BOX = shapely.box(*WINDOW)


@pytest.mark.parametrize("seed", range(20))
def test_a_region_holds_just_the_points_that_satisfy_its_inequalities(seed):
    rng = np.random.default_rng(seed)
    centre, normals = rng.uniform(-1, 1, 2), rng.normal(size=(rng.integers(1, 5), 2))
    region = shapely.Polygon(WINDOW.region(centre, normals))
    points = rng.uniform(-4, 4, (400, 2))
    wanted = WINDOW.holds(points) & ((points - centre) @ normals.T <= 1).all(axis=1)
    assert (shapely.contains_xy(region, *points.T) == wanted).all()


def test_segments_are_clipped_as_shapely_clips_them():
    segments = np.random.default_rng(0).integers(-6, 7, (300, 2, 2)).astype(float)
    segments = segments[(segments[:, :, 1] != 2).any(axis=1)]  # Not along the window's own edge.
    lengths = shapely.length(shapely.intersection(shapely.linestrings(segments), BOX))
    clipped = shapely.length(shapely.linestrings(WINDOW.segments(segments)))
    assert clipped[clipped > 1e-12] == pytest.approx(lengths[lengths > 1e-12])


def test_a_thinned_lattice_keeps_the_multiples_of_its_step():
    assert WINDOW.lattice(2).tolist() == [[x, y] for x in (-2, 0, 2) for y in (0, 2)]


def test_the_boundary_of_a_type_1_triangle_has_six_lattice_points():
    body = Body(np.array([0.5, 0.5]), np.array([(-2.0, 0), (0, -2), (1, 1)]))
    points = WINDOW.lattice()
    found = points[on_boundary(body, points)].tolist()
    assert found == [[0, 0], [0, 1], [0, 2], [1, 0], [1, 1], [2, 0]]
