import itertools
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely

from support.regions import TEXTS, sample_model
from twocut.geometry.body import Body
from twocut.geometry.scene import Scene
from twocut.region.region import Region
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.region.drawing import RegionOptions, draw_region
from twocut_app.picture.shapes import Viewport

FIRST_CUT = (np.array([0]), np.array([-1.0]), -2.0)


def points(picture, style):
    found = [layer.points.reshape(-1, 2) for layer in picture.layers if layer.style == style]
    return {tuple(point) for part in found for point in np.round(part, 6).tolist()}


def test_the_first_round_shows_the_cut_its_piece_and_where_the_rays_leave_the_split():
    region = Region.of(sample_model("exercise").with_cuts([FIRST_CUT]), new_cuts=1)
    cone = Scene.of(["20/7", 3], [["-1/7", 0], ["-2/7", -1]])
    split = Body(cone.f.astype(float), np.array([[7, 0], [-7 / 6, 0]]))
    picture = draw_region(region, RegionOptions(looks=("one-row",), cone=cone, body=split))
    assert points(picture, "removed-one-row") == {(2, 0.5), (2.2, 0.7), (2.857143, 3), (2, 3)}
    assert {x for x, _ in points(picture, "one-row-cut")} == {2}
    assert points(picture, "exit") == {(2, 3), (2, 0)}
    assert points(picture, "feasible") == set(itertools.product(range(3), range(4))) - {(2, 0)}
    assert {"cut1: x1 ≤ 2", "(20/7, 3)"} <= {label.text for label in picture.labels}
    assert "objective = 59/7" in dict(picture.legend).values()
    assert picture.viewport == draw_region(sample_model("exercise")).viewport


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("viewport", [None, Viewport((1.0, 1.0), 1e6), Viewport((5e4, 0.0), 1e-3)])
def test_every_sort_of_region_is_drawn_at_any_zoom(name, viewport):
    picture = draw_region(sample_model(name), viewport=viewport)
    assert all(np.isfinite(layer.points).all() for layer in picture.layers)
    assert ElementTree.fromstring(svg_text(picture)).tag.endswith("svg")


@pytest.mark.parametrize(
    ("name", "remark"),
    [
        ("empty", "No point"),
        ("flat", "flat"),
        ("no optimum", "without end"),
        ("solid", "Projected"),
    ],
)
def test_a_special_region_is_named(name, remark):
    assert remark in " ".join(draw_region(sample_model(name)).notes)


def test_a_very_long_region_gets_a_unit():
    assert draw_region(sample_model("tall")).axis_names == ("x", "y / 1,000")


@pytest.mark.parametrize("turn", [(-58, 22), (10, 70), (200, -30)])
def test_a_tetrahedron_has_six_edges_and_hides_none_of_its_outline(turn):
    picture = draw_region(Region.of(sample_model("solid"), (1, 2, 0)), RegionOptions(turn=turn))
    edges = {layer.style: layer.points for layer in picture.layers}
    assert len(edges["edge"]) + len(edges.get("hidden-edge", ())) == 6
    outline = shapely.MultiPoint(list(points(picture, "face"))).convex_hull.exterior
    assert shapely.MultiLineString(edges["edge"].tolist()).buffer(1e-4).covers(outline)
    assert len(points(picture, "feasible")) == 6
