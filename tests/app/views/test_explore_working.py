import re
from dataclasses import replace

import numpy as np
import pytest

import twocut
from support.exercises import EXERCISE
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.view import ExploreView
from twocut_app.views.sandbox.view import SandboxView


def words(block):
    return re.sub("<.*?>", "", block.html).replace("\N{NO-BREAK SPACE}", " ")


def labels(plane):
    return {label.text for label in plane.picture.labels}


def explore(model):
    workspace = Workspace()
    (workspace.open_example if isinstance(model, str) else workspace.open_model)(model)
    view = ExploreView(workspace)
    return workspace, view, view._display


def reference(data, name):
    return explore(twocut.read_model(next((data / "miplib3").glob(f"{name}.*"))))[2]


def test_the_steps_build_the_body_with_the_pairs_own_numbers():
    display, seen = explore("lopsided")[2], []
    display.working.start.on_click()
    for _ in range(6):
        named = labels(display.plane) & {"p¹", "p²", "p³", "q²"}
        seen.append((named, display.plane.shown[1] is not None, words(display.panel.summary)))
        display.working.next.on_click()
    assert [len(named) for named, _, _ in seen] == [0, 2, 3, 4, 4, 4]
    assert [with_body for _, with_body, _ in seen] == [False] * 4 + [True] * 2
    end = display.chosen.cut.construction.corners["p2"]
    assert f"p² moves to q² = ({end[0]:g}, {end[1]:g})" in seen[2][2]
    assert "Type 2 triangle, left side" in words(display.panel.summary)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["workshop", "type1", "split", "wedge", "lifting"])
def test_each_case_can_be_stepped_through_in_one_frame(name):
    workspace, _, display = explore(name)
    workspace.cut_choice = replace(workspace.cut_choice, canonical=True)
    frame = display.plane.picture.viewport.frame
    display.working.start.on_click()
    for number in range(1, 7):
        assert f"{number} of 6" in words(display.panel.summary)
        assert display.plane.picture.viewport.frame == frame
        display.working.next.on_click()


def test_choosing_a_coefficient_shows_its_arithmetic_and_traces_its_ray():
    _, _, display = explore(EXERCISE)
    display._strength._add_cut()
    display.panel.table.on_event("select", 1)
    text = words(display.working.arithmetic)
    # x1 = 2 − s, x2 = 1/2 − s: the ray reaches x2 = 0 halfway, and is itself a lattice vector.
    assert "r = (−1, −1) leaves by the edge x2 = 0, at (3/2, 0).ψ=1⋅(−1)0−1⋅1/2=2" in text
    assert "The best translate, r + (" in text
    assert {"pointed", "winner"} <= {layer.style for layer in display.plane.picture.layers}
    display._strength._add_cut()
    assert not words(display.working.arithmetic)


def test_the_sandbox_shows_the_working_too():
    workspace = Workspace()
    workspace.view = "sandbox"
    live = SandboxView(workspace).live
    live.select_ray(0)
    assert "leaves by" in words(live.working.arithmetic)
    live.working.start.on_click()
    assert (live.plane.shown[1], words(live.working.arithmetic)) == (None, "")
    assert "1 of 6" in words(live.panel.summary)


def test_the_exercise_keeps_its_axes_and_ends_on_its_region():
    _, view, display = explore(EXERCISE)
    for row in ("x1", "x2"):
        assert display.plane.picture.axis_names == ("x1", "x2")
        assert f"GMI split on {row}" in words(display.panel.summary)
        assert "no cut" not in words(view._picker.title)
        display._strength._add_cut()
    assert display.plane.picture.axis_names == ("x1", "x2")
    assert {"(2, 1)", "cut1: x1 ≤ 2"} <= labels(display.plane)
    assert words(display.panel.summary).endswith("cut1x1≤2cut2x1−x2≤1")


def test_an_order_that_the_user_asks_for_is_not_swapped():
    workspace, _, display = explore("workshop")
    rows = workspace.pair
    for pair in (rows[::-1], rows):
        workspace.show_pair(pair)
        names = tuple(workspace.model.column_names[row] for row in pair)
        assert display.plane.picture.axis_names == names


def test_p0033s_wedge_opens_with_its_apex_in_view(data):
    display = reference(data, "p0033")
    assert (display.chosen.cut.kind, "p¹" in labels(display.plane)) == ("wedge", True)


def test_misc03s_table_does_not_open_on_zeros(data):
    display = reference(data, "misc03")
    assert np.count_nonzero(display.chosen.cut.coefficients[display.panel._order[:8]]) >= 6


def test_stein27_opens_on_a_best_cut_that_is_no_gmi_cut(data):
    display = reference(data, "stein27")
    assert display.chosen.cut.kind == "best"
    assert not display._pair.cuts.repeats_gmi(display.chosen.cut)


def test_a_triangle_is_drawn_on_the_axes_of_the_round_before():
    workspace, view, display = explore("workshop")
    rows, node = workspace.pair, workspace.node
    workspace.show_pair(rows[::-1])
    workspace.show_lp(node.model.with_bounds(0, 0, 99), node.vertex.basis, "The next LP", pair=rows)
    picture = display.plane.picture
    assert (display.chosen.cut.kind, picture.axis_names) == ("triangle", ("chairs", "tables"))
    assert picture.f.tolist() == pytest.approx([2.5, 3])
    assert "“left” is down" in words(display.panel.summary)
    assert words(view._picker._list).startswith("↕ up↔ across")


def test_the_first_picture_has_a_cone_and_its_cut_and_folds_the_case_away():
    display = explore("simple")[2]
    layers = {layer.style: layer.points for layer in display.plane.picture.layers}
    assert {"cone", "lattice", "body", "removed"} <= layers.keys()
    assert layers["new-cut"][0, :, 0] == pytest.approx([2, 2])  # The cut is x ≤ 2.
    unfolded = re.sub("<details.*</details>", "", display.panel.summary.html)
    assert not re.search("Case|Type|η|μ", unfolded)


def test_the_steps_mark_the_points_that_they_count_and_end_on_the_inequality():
    display = explore("workshop")[2]
    display.working.start.on_click()
    for number in range(2, 7):
        display.working.next.on_click()
        assert ({"no. 1", "no. 2", "no. 3"} <= labels(display.plane)) == (number == 3)
        assert ("s[assembly]≥1" in words(display.panel.summary)) == (number >= 5)
