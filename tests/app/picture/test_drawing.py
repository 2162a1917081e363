import subprocess
import sys
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
import shapely

from support.scenes import scenes_with_cuts
from twocut.formats.models import read_model
from twocut.geometry.best.cut import best_cut
from twocut.geometry.paper.cuts import gmi_cuts, paper_cuts
from twocut.geometry.scene import Scene
from twocut.lp.relaxation import Relaxation
from twocut.safeguards import PAPER
from twocut.separation.pairs import pair_scene
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.layers.labels import text_width, under_controls
from twocut_app.picture.live.wire import picture_json
from twocut_app.picture.shapes import Viewport

pytestmark = pytest.mark.filterwarnings("error")

SCENE = Scene.of(
    [0, "1/2"],
    [("3/4", "1/4"), ("-1/2", "1/2"), ("-2/3", "-2/3"), ("5/4", "-3/4")],
    integer=[False, False, False, True],
)
TRIANGLE = paper_cuts(SCENE).cuts[0]


def points_of(picture, style):
    found = [layer.points for layer in picture.layers if layer.style == style]
    return np.concatenate(found).round(9).tolist() if found else []


def texts(picture):
    return {label.text for label in picture.labels}


def assert_readable(picture):
    viewport = picture.viewport
    assert viewport.window().holds(picture.f)
    assert len(viewport.window().lattice()) >= 4
    assert "f" in texts(picture)
    boxes = []
    for text, x, y, _, size, _ in picture.labels:
        middle, half = (
            viewport.pixels(np.array([x, y])),
            np.array([text_width(text, size), size]) / 2,
        )
        boxes.append(shapely.box(*(middle - half), *(middle + half)))
    assert all(shapely.box(0, 0, *viewport.size).covers(box) for box in boxes)
    assert not any(one.intersects(other) for one, other in combinations(boxes, 2))
    assert all(np.isfinite(layer.points).all() for layer in picture.layers)


def test_the_triangle_is_drawn_where_it_is():
    picture = draw(SCENE, TRIANGLE)
    assert sorted(points_of(picture, "body")) == [[-1, -0.5], [-1, 1.5], [1, 0.5]]
    assert points_of(picture, "boundary") == [[-1, 0], [-1, 1], [0, 0], [0, 1]]
    assert [0.6, 0.7] in points_of(picture, "exit")
    assert points_of(picture, "integer-head") == [[1.25, -0.25]]
    assert {y for _, y in points_of(picture, "gmi")} == {0, 1}
    assert texts(picture) == {"f", "p¹", "p²", "p³", "s1", "s2", "s3", "s4"}


def test_lifting_moves_the_integer_rays_intercept_and_can_be_switched_off():
    assert points_of(draw(SCENE, TRIANGLE), "lifted") == [[pytest.approx(5 / 3), -0.5]]
    assert not points_of(draw(SCENE, TRIANGLE, Options(lifted=False)), "lifted")


def test_points_out_of_bounds_are_crosses():
    picture = draw(replace(SCENE, bounds=((0, None), (None, 1))), TRIANGLE)
    assert all(x < 0 or y > 1 for x, y in points_of(picture, "excluded"))
    assert all(x >= 0 and y <= 1 for x, y in points_of(picture, "lattice"))
    assert [-1, 0] in points_of(picture, "excluded")


def test_the_winning_translate_is_among_the_translates():
    picture = draw(SCENE, TRIANGLE, Options(translates=3))
    assert points_of(picture, "winner") == [[0.25, 0.75]]
    assert {(x % 1, y % 1) for x, y in points_of(picture, "translate")} == {(0.25, 0.75)}


def test_the_heat_maps_shades_count_the_lifted_function():
    picture = draw(SCENE, gmi_cuts(SCENE)[0], Options(heat=True))
    shades = [layer.points for layer in picture.layers if layer.style == "heat"]
    for rise in (0.05, 0.25, 0.35, 0.5, 0.85, -0.75):
        inside = [shapely.contains_xy(shapely.Polygon(shade), 0.3, 0.5 + rise) for shade in shades]
        assert sum(inside) == min(int(10 * min(rise % 1, -rise % 1)), 4)


def test_the_canonical_frame_names_its_axes_after_what_they_measure():
    scene = Scene.of([3, "5/2"], [(1, 6), (1, 4), (-1, 0)])
    cut = paper_cuts(scene).cuts[0]
    assert any("try Straighten" in note for note in draw(scene, cut).notes)
    picture = draw(scene, cut, Options(canonical=True, solution=(4, 7)))
    assert picture.axis_names == ("−x1 + 3", "−5 x1 + x2 + 13")
    assert points_of(picture, "solution") == [[-1, 0]]


def test_a_far_vertex_is_marked_at_the_edge_with_its_coordinates():
    scene = Scene.of([0, "1/2"], [("-1/10000", 1), (-1, -1), (1, 0)])
    picture = draw(scene, paper_cuts(scene).cuts[0])
    [mark] = points_of(picture, "off-screen")
    assert picture.viewport.size[1] - 8 < picture.viewport.pixels(np.array(mark))[1]
    assert "p² (−1, 10000.5)" in texts(picture)


def test_parallel_rays_of_any_length_become_one_arrow_with_a_count():
    scene = Scene.of([0, "1/2"], [(0, 10.0**power) for power in range(-6, 7)] + [(1, 0)])
    picture = draw(scene)
    assert sorted(picture.arrows.counts) == [1, 13]
    assert "×13" in texts(picture)
    assert picture.viewport.window().holds(picture.arrows.tips).all()


@pytest.mark.parametrize("scale", [1e-7, 0.03, 5, 1e4, 1e9])
def test_the_size_of_a_picture_does_not_grow_with_the_zoom(scale):
    options = Options(translates=3, heat=True)
    picture = draw(SCENE, TRIANGLE, options, Viewport((0.3, 0.2), scale))
    assert len(picture_json(picture, 0)) < 20_000
    assert any("multiples" in note for note in picture.notes) == (scale < 20)


@pytest.mark.parametrize("rays", [[], [(0, 0)], [(1, 0), (-1, 0)], [(1e-50, 1e50)]])
@pytest.mark.parametrize("f", [(0, 0), (0, "1/2"), (10**11 + 0.5, "1/3")])
def test_any_scene_can_be_drawn_with_or_without_a_cut(f, rays):
    scene = Scene.of(f, rays)
    for cut in (None, *gmi_cuts(scene)):
        assert_readable(draw(scene, cut))


@pytest.mark.slow
def test_random_scenes_are_readable_in_both_frames():
    for scene, cut in scenes_with_cuts(8):
        for canonical in (False, True):
            assert_readable(draw(scene, cut, Options(canonical=canonical, translates=1)))
        assert_readable(draw(scene, best_cut(scene.as_float())))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p0201", "bell5", "gesa3", "harp2"])
def test_real_pairs_are_readable(data, name):
    tableau = Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")).tableau(PAPER)
    rng, drawn = np.random.default_rng(1), 0
    for _ in range(150):
        rows = rng.choice(tableau.integer_rows), rng.choice(tableau.fractional_rows)
        scene = pair_scene(tableau, *rows)
        for cut in paper_cuts(scene).cuts[: drawn < 25]:
            picture = draw(scene, cut, size=(520, 480))
            assert_readable(picture)
            assert picture.arrows.counts.sum() == len(scene.rays)
            drawn += 1
    assert drawn


@pytest.mark.slow
def test_drawing_and_writing_need_no_toolkit():
    code = (
        "import sys, twocut_app.cli.commands.plot; assert not {'panel', 'bokeh'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_a_far_apex_is_pointed_to_clear_of_the_buttons():
    scene = Scene.of([0, "1/2"], [(-1, "-12/25"), (-1, "-3/2")], bounds=((0, None), (None, None)))
    wedge = paper_cuts(scene).cuts[-1]
    picture = draw(scene, wedge, size=(540, 540))
    [arrow] = [layer.points for layer in picture.layers if layer.style == "off-screen"]
    assert not under_controls(picture.viewport.pixels(arrow), (540, 540)).any()
    assert "p¹ (50, 50)" in {label.text for label in picture.labels}
    assert any("meet off screen" in note for note in picture.notes)


def test_no_count_hides_a_fan_of_rays():
    angles = np.repeat(np.linspace(2, 4.3, 35), 2)
    scene = Scene.of([0, "1/2"], np.c_[np.cos(angles), np.sin(angles)].tolist(), [True, False] * 35)
    twice = replace(scene, rays=np.tile(scene.rays, (2, 1)), integer=np.tile(scene.integer, 2))
    picture = draw(replace(twice, names=scene.names * 2).as_float())
    tips = picture.viewport.pixels(picture.arrows.tips)
    fan = shapely.multilinestrings([[picture.viewport.pixels(picture.f), tip] for tip in tips])
    counts = [label for label in picture.labels if label.text == "×2"]
    assert counts
    for label in counts:
        x, y = picture.viewport.pixels(np.array([label.x, label.y]))
        assert not fan.intersects(shapely.box(x - 8, y - 7, x + 8, y + 7))
