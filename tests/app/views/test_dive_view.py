"""The Dive view with no browser: its jobs run at once, and its controls are pressed directly."""

import json
import re
from dataclasses import replace

import pytest

from support.needs import PROJECT
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.saved import dive_text, read_dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.safeguards import CGLGMI
from twocut_app.state.workspace import Workspace
from twocut_app.views.dive.view import DiveView

SAMPLE = PROJECT / "tests/samples/dive-1.json"


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.open_example("lot-sizing", view="dive")
    return workspace


@pytest.fixture
def view(workspace):
    return DiveView(workspace)


def controls(block, label):
    return re.findall(rf'data-control="(\d+)"[^>]*aria-label="{re.escape(label)}"', block.html)


def press(block, label, value=None, which=0):
    block.receive({"control": int(controls(block, label)[which]), "value": value})


def test_each_step_adds_one_node_for_every_generator(view):
    for depth in 1, 2:
        press(view._controls, "Step")
        assert [len(dive.nodes) for dive in view._runner.dives] == [depth] * 3
        assert f"Node {depth - 1}:" in view._inspector.detail.html
    press(view._controls, "Cancel")
    assert "Cancelled" in view._controls.html
    press(view._controls, "Step")
    assert [len(dive.nodes) for dive in view._runner.dives] == [1] * 3


def test_every_cut_opens_on_its_own_tableau_and_pair(view, workspace):
    dive = run_dive(load_example("lot-sizing"), settings=DiveSettings(rounds=2, safeguards=CGLGMI))
    view.open_document(dive_text(dive).encode())
    table, opened = view._inspector.cuts, set()
    cuts = [(made, cut.origin) for made in dive.nodes[0].rounds for cut in made.cuts]
    for kind in {origin.kind for _, origin in cuts}:
        for which in range(len(controls(table, kind))):
            press(table, kind, which=which)
            [made] = [
                m
                for m in dive.nodes[0].rounds
                if m.start.basis.same_as(workspace.node.vertex.basis)
            ]
            rows = workspace.pair[1:] if kind == "gmi" else workspace.pair
            opened.add((made, workspace.cut_choice.kind, rows, workspace.cut_choice.side))
    assert opened == {(made, one.kind, one.rows, one.side) for made, one in cuts}
    assert (workspace.view, workspace.safeguards) == ("explore", CGLGMI)


def test_a_failure_opens_with_the_solution(view, workspace):
    view.open_document(SAMPLE.read_bytes())
    press(view._inspector.notices, "Show it with x*")
    dive = read_dive(SAMPLE)
    assert workspace.pair == dive.failures[0].cut.origin.rows
    assert workspace.solution.tolist() == dive.target.point.tolist()
    assert workspace.node.vertex.basis.same_as(dive.lp_at(1)[1])


@pytest.mark.slow
def test_a_dot_on_the_chart_opens_its_node(view, workspace):
    press(view._controls, "Run")
    view._curves._nodes.selected.indices = [2]
    assert (workspace.view, workspace.label) == ("explore", "Dive node 2")


@pytest.mark.slow
def test_a_refused_file_or_setting_loses_nothing(view, workspace):
    press(view._controls, "Run")
    dives = view._runner.dives
    view.open_document(json.dumps({"twocut_dive": 4}).encode())
    assert "version 3" in workspace.message.text
    view._use_solution("zero.sol", b"=obj= 0\n")
    assert "not feasible" in workspace.message.text
    press(view._settings, "Dives", "101")
    assert "from 1 to 100" in view._settings.html
    press(view._controls, "Run")
    assert view._runner.dives is dives


@pytest.mark.slow
def test_another_model_starts_afresh(view, workspace):
    press(view._controls, "Run")
    assert "Quade test" in view._summary.html
    workspace.open_example("knapsack")
    assert (view._runner.dives, view._runner.target) == ((), None)
    assert "Quade test" not in view._summary.html


@pytest.mark.slow
def test_the_verdict_leaves_out_the_root_that_all_seeds_share(view):
    press(view._settings, "Depth limit", "1")
    press(view._controls, "Run")
    measures = view._runner.series.comparison().gap_closed()
    assert measures[0].wins()
    assert "At depth 0" not in view._summary.html
    assert f"At depth 1, {measures[1].wins()}." in view._summary.html


def test_both_ends_of_the_gap_and_the_dives_own_safeguards_are_shown(view, workspace):
    settings = DiveSettings(safeguards=replace(CGLGMI, dynamism=1e8))
    dive = run_dive(load_example("lot-sizing"), settings=settings)
    view.open_document(dive_text(dive).encode())
    for text in "CglGMI's, dynamism = 1e+08.", f"{dive.lp_value:.9g}", f"{dive.target.value:.9g}":
        assert text in view._target.html


def test_a_sketch_of_a_dive_stands_in_for_the_chart_until_there_is_one(view):
    assert "<svg" in view._introduction.html and not view._curves.layout.visible
    press(view._controls, "Step")
    assert not view._introduction.html and view._curves.layout.visible
