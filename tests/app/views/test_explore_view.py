import re
from collections import Counter

import numpy as np
import pytest

import twocut
from support.mathml import formulas
from support.random_milps import random_packing
from twocut.diagnosis.bug_report import BugReport, parse_report, report_text
from twocut.formats.models import parse_model
from twocut.geometry.choice import CutChoice
from twocut.lp.basis import BASIC, LOWER, ZERO, Basis
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.separation.choose import choose_cut
from twocut.separation.generators.adding import solve_with
from twocut_app.state.workspace import Workspace
from twocut_app.views.explore.equations import added_cuts, in_full
from twocut_app.views.explore.view import ExploreView
from twocut_app.widgets.markup import to_html


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.open_example("lot-sizing")
    return workspace


def test_a_cut_of_the_generator_best_opens_as_it_was_made_and_survives_a_report(workspace):
    display, node = ExploreView(workspace)._display, workspace.node
    cuts = [cut for cut in cutting_step(Relaxation(node.model), "best").cuts if cut.kind == "best"]
    assert cuts
    for cut in cuts:
        choice = CutChoice().with_cut(
            kind="best", body=cut.origin.body, complemented=cut.origin.complemented
        )
        report = BugReport(node.model, node.vertex.basis, twocut.Safeguards(), cut=choice)
        workspace.show_pair(cut.origin.rows, parse_report(report_text(report)).cut)
        assert display.chosen.in_model.coefficients == pytest.approx(cut.coefficients)


@pytest.mark.parametrize(("rhs", "shown"), [(-1e-16, "x−y≥0"), (1e-3, "x−y≥0.001")])
def test_a_right_hand_side_that_is_only_rounding_reads_as_zero(rhs, shown):
    model = parse_model("max: x + y; x + y <= 3;").with_cuts([([0, 1], [1.0, -1.0], rhs)])
    text = re.sub(r"<[^>]*>|\s", "", to_html(added_cuts(model)))
    assert text.endswith(shown)


@pytest.mark.slow
def test_a_cut_on_bounds_is_drawn_with_its_box_and_opens_in_the_sandbox():
    workspace = Workspace()
    workspace.open_model(random_packing(0)[0])
    display, seen = ExploreView(workspace)._display, Counter()
    step = cutting_step(Relaxation(workspace.node.model), "best")
    for cut in (cut for cut in step.cuts if cut.kind == "best"):
        origin = cut.origin
        choice = CutChoice().with_cut(None, "best", origin.body, origin.complemented)
        workspace.view = "explore"
        workspace.show_pair(origin.rows, choice)
        leans_on = display.chosen.cut.leans_on
        assert display.chosen.in_model.coefficients == pytest.approx(cut.coefficients)
        assert ("box" in dict(display.plane.picture.legend)) == bool(leans_on)
        assert any(name.startswith("t(") for name in display.chosen.scene.names) == bool(
            origin.complemented
        )
        full = in_full(display._drawn, display.chosen.cut, display.chosen.in_model, Progress())
        assert to_html(full).count("proved: true") == 2
        display._open_in_sandbox()
        own = choose_cut(workspace.scene, CutChoice()).cut
        assert own.kind == "body"
        assert set(own.leans_on) <= set(leans_on)
        seen.update(box=bool(own.leans_on), complemented=bool(origin.complemented))
    assert seen["box"]
    assert seen["complemented"]


def test_a_reported_body_with_a_lattice_point_inside_shows_no_cut(workspace):
    display = ExploreView(workspace)._display
    huge = ((0.1, 0.0), (-0.1, 0.1), (0.0, -0.1))
    workspace.show_pair(workspace.pair, CutChoice(kind="best", normals=huge))
    assert display.plane.shown is None
    assert "lattice point" in display._message.html


def explore(rows):
    workspace = Workspace()
    text = f"Maximize\n x + 2 y\nSubject To\n{rows}\nGeneral\n x y\nEnd\n"
    workspace.open_model(parse_model(text, "typed.lp"))
    return workspace, ExploreView(workspace)._display


def test_a_textbook_model_opens_with_x_across_and_its_cut_in_lowest_terms():
    _, display = explore(" 2 x + 3 y <= 7\n - x + 2 y <= 2")
    assert display.plane.shown[0].axis_names == ("x", "y")
    assert "y ≤ 1" in formulas(display.panel.summary.html)


def test_an_integral_optimum_is_listed_and_there_is_no_pair_to_open():
    _, display = explore(" x + y <= 3")
    assert "<dt>y</dt><dd>3</dd>" in display._message.html
    assert "Every other variable is 0." in display._message.html
    assert not display._to_sandbox.enabled


def test_the_pair_in_full_shows_no_rounding_error_beside_its_fractions(workspace):
    workspace.open_example("workshop")
    display = ExploreView(workspace)._display
    chosen = display.chosen
    text = to_html(in_full(display._pair, chosen.cut, chosen.in_model, Progress()))
    assert "tables = 3 - 1/3 benches" in text
    assert "&gt;= -13<" in text


def test_no_side_is_marked_for_a_cut_that_has_none(workspace):
    switches = ExploreView(workspace)._display._switches
    assert switches._side.value == "right"
    workspace.cut_choice = CutChoice(side="right", kind="gmi")
    assert switches._side.value is None


def test_the_new_bound_comes_with_its_change_and_gmis(workspace):
    workspace.open_example("workshop")
    display = ExploreView(workspace)._display
    before, cut, [gmi] = workspace.node.vertex, display.chosen.in_model, display._pair.gmi_in_model
    ours, theirs = (solve_with(before, [one]).value - before.value for one in (cut, gmi))
    text = re.sub("<.*?>", "", display._strength.block.html).replace("−", "-")
    assert f"{before.value + ours:g} ({ours:g}; one-row cut {theirs:g})" in text


def test_a_rejected_cut_gives_its_figure_and_the_limit():
    workspace = Workspace()
    workspace.safeguards = twocut.Safeguards(support=2, support_share=0)
    workspace.open_example("workshop")
    assert "is 5; the limit is 2." in ExploreView(workspace)._display._strength.block.html


def test_the_map_marks_rejected_pairs_and_tests_the_rest_on_request(monkeypatch):
    monkeypatch.setattr("twocut.separation.all_pairs.pair_map.TESTED_ENTRIES", 1)
    workspace = Workspace()
    workspace.safeguards = twocut.Safeguards(support=2, support_share=0)
    workspace.open_example("knapsack")
    picker, pair = ExploreView(workspace)._picker, workspace.pair
    assert "untested" in picker.title.html
    picker.test_all.on_click()
    assert "untested" not in picker.title.html
    assert "</span>rejected<" in picker.title.html
    assert workspace.pair == pair


def test_an_infeasible_lp_has_no_bound_and_no_pairs_to_pick():
    workspace, _ = explore(" x + y <= -1")
    view = ExploreView(workspace)
    assert "LP bound" not in view._about.html
    assert not any(block.visible for block in view._picker.blocks)


def test_a_free_variable_leaves_explore_with_a_ray_each_way():
    """With z's own ray alone, the Sandbox would cut off the solution at z = −1."""
    rows = "a: x - z = 0\n b: 2 y + z = 1\nBounds\n x free\n y free\n z free"
    model = parse_model(f"Minimize\n 0 x + 0 y\nSubject To\n {rows}\nGeneral\n x y\nEnd\n", "m.lp")
    workspace = Workspace()
    basis = Basis(np.array([BASIC, BASIC, ZERO, LOWER, LOWER], np.int8))
    workspace.open_model(model, pair=(0, 1), basis=basis)
    display = ExploreView(workspace)._display
    display._open_in_sandbox()
    for scene in (display.plane.shown[0], workspace.scene):
        assert scene.rays.tolist() == [[1, -0.5], [-1, 0.5]]
