"""Every front end shows the same cut of the same pair."""

import itertools
import json

import pytest

import twocut
from twocut.diagnosis.cut_refs import CutRef
from twocut.examples import EXAMPLES
from twocut_app.cli.commands import plot
from twocut_app.lessons.lesson import CUTS
from twocut_app.lessons.reader import parse_lesson
from twocut_app.lessons.step_state import StepState
from twocut_app.state.workspace import Workspace
from twocut_app.views.diagnose.preview import Preview
from twocut_app.views.explore.view import ExploreView
from twocut_app.views.sandbox.view import SandboxView

pytestmark = pytest.mark.slow


@pytest.fixture(autouse=True)
def without_scores(monkeypatch):
    """The Sandbox compares its cut with others after each change, which takes long."""
    monkeypatch.setattr("twocut_app.views.sandbox.scores.Scores.follow", lambda *_: None)


@pytest.fixture
def plotted(command, monkeypatch, tmp_path):
    """Runs `twocut plot`, and gives the cut that it drew."""
    drawn, draw = [], plot.draw

    def spy(scene, cut, options):
        drawn.append(cut)
        return draw(scene, cut, options)

    def run(*arguments):
        assert command("plot", *arguments, "--out", tmp_path / "a.svg").status == 0
        return drawn.pop()

    monkeypatch.setattr(plot, "draw", spy)
    return run


def in_a_lesson(example, names, cut):
    """A step cannot leave its cut open, so it names the one that the others chose."""
    words = {asked: word for word, asked in CUTS.items()}
    word = words[cut.side, "triangle" if cut.kind == "split" else cut.kind]
    scene = f'[scenes.one]\nexample = "{example}"\npair = {json.dumps(names)}'
    step = f'[[steps]]\ntitle = "A"\ntext = "B"\nscene = "one"\ncut = "{word}"'
    lesson = parse_lesson(f'twocut_lesson = 1\ntitle = "A"\nsummary = "B"\n{scene}\n{step}\n')
    return StepState.of(lesson.steps[0]).chosen.cut


def assert_same(cut, other):
    assert (other.side, other.kind) == (cut.side, cut.kind)
    if cut.kind == "best":  # Fractions and floats may settle on two equally good bodies.
        assert float(other.value) == pytest.approx(cut.value, rel=1e-5, abs=1e-6)
    else:
        assert other.coefficients.astype(float) == pytest.approx(cut.coefficients, abs=1e-9)


@pytest.mark.parametrize("example", [name for name in EXAMPLES if EXAMPLES[name].pair])
def test_all_front_ends_open_each_built_in_pair_on_the_same_cut(example, plotted):
    workspace = Workspace()
    workspace.open_example(example)
    explore, sandbox, preview = ExploreView(workspace), SandboxView(workspace), Preview(workspace)
    tableau, model = workspace.tableau, workspace.model
    fractional = [model.column_names[row] for row in tableau.fractional_rows[:2]]
    pairs = [*twocut.pairs(tableau), *itertools.combinations(fractional, 2)]
    assert pairs
    for names in pairs:
        rows = tuple(map(model.column_index, names))
        workspace.show_pair(rows)
        cut = explore._display.plane.shown[1]
        assert_same(cut, plotted(example, "--pair", *names))
        preview.show(tableau, CutRef(rows))
        assert_same(cut, preview.plane.shown[1])
        explore._display._open_in_sandbox()
        assert_same(cut, sandbox.live.plane.shown[1])
        assert_same(cut, in_a_lesson(example, names, cut))


@pytest.mark.parametrize("f", [[0, "1/2"], ["1/3", "1/2"]])
@pytest.mark.parametrize(
    "rays", [[[-1, 2], [-1, -1], [1, 0]], [[1, 2], [1, -1]], [[-1, 2], [1, 1]]]
)
def test_the_sandbox_and_plot_open_a_scene_file_on_the_same_cut(f, rays, plotted, tmp_path):
    path = tmp_path / "scene.json"
    path.write_text(json.dumps({"twocut_scene": 1, "f": f, "rays": [{"r": ray} for ray in rays]}))
    workspace = Workspace()
    workspace.open_scene(twocut.read_scene(path))
    ours, theirs = SandboxView(workspace).live.plane.shown[1], plotted(path)
    assert (ours.side, ours.kind) == (theirs.side, theirs.kind)
    assert ours.coefficients.tolist() == theirs.coefficients.tolist()
