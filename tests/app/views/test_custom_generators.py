"""A custom generator on the page, and the ways by which a visitor cannot bring one."""

import json
import re
import sys

import numpy as np
import pytest

from support.generators import generator_file
from support.needs import PROJECT
from support.saved_work import reopened, saved
from twocut.custom.loading import load_generators
from twocut.diagnosis.bug_report import parse_report
from twocut.errors import InputError
from twocut.experiments.dive.saved import dive_text, parse_dive
from twocut_app.shell.embedded import embedded_page
from twocut_app.shell.sources import parse_source
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.sections.proofs import ProofsSection
from twocut_app.views.dive.view import DiveView
from twocut_app.views.explore.view import ExploreView
from twocut_app.views.invalid_cut import bug_report_text
from twocut_app.views.model.view import ModelView

SAMPLES = PROJECT / "tests" / "samples"
NAME = "mine.py:too_deep_when_deep"  # As in the sample dive.


@pytest.fixture(autouse=True)
def mine(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    return generator_file(tmp_path)


def workspace_with(name, view):
    workspace = Workspace()
    workspace.generators = load_generators(name)
    workspace.open_example("lot-sizing", view=view)
    return workspace


def styles(picture):
    return {layer.style for layer in picture.layers}


@pytest.mark.slow
def test_the_node_of_a_broken_dive_opens_with_its_cut_and_solution():
    workspace = workspace_with(NAME, "dive")
    view, explore, model = DiveView(workspace), ExploreView(workspace), ModelView(workspace)
    view._go(single_step=False)
    inspector, dive = view._inspector, view._inspector.dive
    assert dive.settings.generator == "too_deep_when_deep"
    assert "At depth 1, in round 1" in inspector.notices.html

    inspector.open_node(1)
    assert {"invalid", "solution"} <= styles(explore._display.plane.picture)
    assert "An invalid cut" in explore._about.html
    report = parse_report(bug_report_text(workspace))
    assert report.invalid_cut.values.tolist() == list(dive.failures[0].cut.coefficients.values())
    inspector.open_failure(dive, dive.failures[0], "model")
    assert {"removed-invalid", "solution"} <= styles(model.pane.plane.picture)
    inspector.open_node(0)
    assert workspace.invalid_cut is None


@pytest.mark.slow
def test_each_cut_of_ones_own_generator_opens_itself_and_the_invalid_ones_are_marked():
    workspace = workspace_with(NAME, "dive")
    view = DiveView(workspace)
    view._go(single_step=False)
    inspector, made = view._inspector, view._inspector.dive
    for dive in (made, parse_dive(dive_text(made))):
        inspector.show(dive)
        inspector.select(1)
        assert inspector.cuts.html.count(">removes x*<") == len(dive.failures) > 1
        opened = []
        for button in list(inspector.cuts._controls.values())[: len(dive.failures)]:
            button.on_click()
            opened.append(workspace.invalid_cut.terms)
            workspace.view = "dive"
        assert sorted(map(str, opened)) == sorted(str(one.cut.terms) for one in dive.failures)

        inspector.select(0)
        shown = set()
        for button in list(inspector.cuts._controls.values()):
            if button.enabled:
                button.on_click()
                shown.add(re.search("<code>(.*?)</code>.*<svg", inspector.dialog.html, re.S)[1])
        assert len(shown) == dive.node_at(0, 1).row_count - dive.model.row_count > 1
        assert workspace.view == "dive"


def test_a_cut_that_is_far_too_deep_has_its_line_in_its_picture():
    workspace = workspace_with("mine.py:too_deep", "dive")
    view, display = DiveView(workspace), ExploreView(workspace)._display
    view._go(single_step=True)
    dive = view._inspector.dive
    for failure in dive.failures:
        view._inspector.open_failure(dive, failure)
        viewport, (scene, _, options) = display.plane.picture.viewport, display.plane.shown
        ends = [one for one in options.removed.corners if (one != scene.f).any()]
        assert viewport.window().holds(viewport.frame.points(np.array(ends))).any()


def test_a_bug_report_opens_with_its_cut_which_outlasts_a_reload():
    workspace = embedded_page(SAMPLES / "report-2.json", None, 600, False).workspace
    assert (workspace.view, workspace.invalid_cut is None) == ("explore", False)
    again, cut = reopened(saved(workspace))[0].invalid_cut, workspace.invalid_cut
    assert (again.terms, again.rhs) == (cut.terms, cut.rhs)


def test_a_witness_from_the_proofs_opens_with_its_cut():
    workspace = workspace_with("mine.py:too_deep", "diagnose")
    section = ProofsSection(workspace)
    section.update(workspace.node, workspace.tableau, None)
    section._prove()
    section._open(section.verified[0])
    assert (workspace.view, workspace.invalid_cut is None) == ("explore", False)


def test_the_model_view_runs_it_and_makes_its_rounds_again():
    workspace = workspace_with("mine.py:noisy", "model")
    ModelView(workspace).session.run_generator("noisy", 1)
    assert {cut.kind for cut in ModelView(workspace).session.rounds.cuts[0]} == {"custom"}


@pytest.mark.slow
@pytest.mark.parametrize("name", [NAME, "mine:noisy"])
@pytest.mark.parametrize(
    "way", ["link", "upload", "lesson", "stored dive", "stored rounds", "text"]
)
def test_a_visitor_cannot_load_a_generator(mine, monkeypatch, way, name):
    monkeypatch.syspath_prepend(mine.parent)
    page = embedded_page("lot-sizing", None, 600, False)
    workspace = page.workspace
    if way == "link":
        page.start(None, f"twocut=1&view=dive&example=lot-sizing&generator={name}")
    elif way == "upload":
        with pytest.raises(InputError):
            parse_source(mine.read_bytes(), mine.name)
    elif way == "lesson":
        lesson = 'twocut_lesson = 1\ntitle = "T"\n[scenes.a]\nexample = "workshop"\n'
        lesson += f'[[steps]]\ntitle = "S"\ntext = "t"\nscene = "a"\ndive = ["{name}"]\n'
        with pytest.raises(InputError, match="is not a choice for dive"):
            page.open(parse_source(lesson.encode(), "lesson.toml"))
    elif way == "stored dive":
        data = (SAMPLES / "dive-2.json").read_bytes().replace(NAME.encode(), name.encode())
        workspace.view = "dive"
        page.open(parse_source(data, "dive.json"))
        assert [dive.settings.generator for dive in workspace.dives] == [name]
        view = DiveView(workspace)
        view._go(single_step=True)
    elif way == "stored rounds":
        workspace.view, view = "model", ModelView(workspace)
        view.session.run_generator("gmi", 1)
        described = json.dumps(saved(workspace)).replace('"gmi"', f'"{name}"')
        assert "There is no generator" in reopened(described.encode())[1]
    else:
        workspace.view, view = "model", ModelView(workspace)
        view.session.run_generator(name, 1)
        assert "There is no generator" in view.session.refusal
    assert not mine.with_name("loaded").exists()
    assert not workspace.generators
