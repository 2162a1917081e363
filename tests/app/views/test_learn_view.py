import re
from fractions import Fraction
from pathlib import Path

import pytest

from support.mathml import formulas
from twocut.errors import InputError
from twocut_app.lessons.library import builtin_lessons
from twocut_app.picture.live.gestures import Handle
from twocut_app.shell.share import share_content
from twocut_app.shell.sources import ViewDocument, parse_source
from twocut_app.state.workspace import Workspace
from twocut_app.views.learn.controls import open_and_export_buttons
from twocut_app.views.learn.prose import prose
from twocut_app.views.learn.readings import dive_chart
from twocut_app.views.learn.view import LearnView
from twocut_app.widgets.markup import to_html

SAMPLE = (Path(__file__).parents[2] / "samples/lesson-1.toml").read_bytes()


@pytest.fixture
def workspace():
    workspace = Workspace()
    workspace.view = "learn"
    return workspace


@pytest.fixture
def view(workspace):
    return LearnView(workspace)


@pytest.mark.slow
def test_every_step_draws_at_both_ends_of_its_sliders(workspace, view):
    view.open_document(SAMPLE)
    counts = {name: len(lesson.steps) for name, lesson in builtin_lessons().items()}
    for name, count in {**counts, workspace.lesson[0]: 4}.items():
        for number in range(count):
            workspace.lesson = (name, number)
            step = view.live.state.step
            for slider in step.sliders:
                for end in (slider.low, slider.high):
                    view.live.slide({slider.name: end})
            drawn = {layer.style for layer in view.live.plane.picture.layers}
            assert bool(drawn & {"body", "gmi-cut", "best", "invalid"}) == ("body" in step.show)


def test_a_question_does_not_give_its_answer_away(workspace, view):
    workspace.lesson = ("lifting", 4)
    view.live.select_ray(2)
    assert not {"winner", "lifted"} & {layer.style for layer in view.live.plane.picture.layers}
    assert "1/3" not in view.live.panel.summary.html


def test_rays_can_be_moved_but_not_added_or_removed(workspace, view):
    workspace.lesson = ("wedges", 4)
    plane = view.live.plane
    plane.selected = Handle("ray", 2)
    for kind in ("remove", "integer", "add", "drop"):
        plane.receive({"kind": kind, "x": -1, "y": 1})
    assert view.live.scene.rays[2:].tolist() == [[-1, Fraction(1, 2)], [Fraction(1, 2), 0]]
    assert not view.live.scene.integer.any()


def test_a_step_on_a_built_in_model_opens_it_on_the_same_cut(workspace, view):
    workspace.lesson = ("lifting", 3)
    ways, step = [], view.live.state.step
    to_html(open_and_export_buttons(workspace, view.live, step), ways)
    assert ways[0].label == "Open in Explore"
    ways[0].on_click()
    assert (workspace.view, workspace.example, workspace.pair) == ("explore", "lifting", (0, 1))
    assert (workspace.cut_choice.side, workspace.cut_choice.kind) == ("right", "triangle")


def test_a_step_on_a_model_opens_its_rounds_in_the_model_view(workspace, view):
    workspace.lesson = ("why", 2)
    ways = []
    to_html(open_and_export_buttons(workspace, view.live, view.live.state.step), ways)
    ways[0].on_click()
    assert (workspace.view, workspace.region.axes) == ("model", ("x1", "x2"))
    assert (workspace.node.value, workspace.nodes[-1].value) == (Fraction(15, 2), 7)


def test_the_chart_keeps_its_axes_as_the_depth_moves(workspace, view):
    workspace.lesson = ("dives", 2)
    axes = []
    for depth in (0, 5):
        view.live.slide({"depth": Fraction(depth)})
        axes.append(re.findall("<text.*?</text>", to_html(dive_chart(view.live.state))))
    assert axes[0] == axes[1] != []


def test_a_link_to_what_is_not_here(workspace, view):
    workspace.lesson = ("zoo", 99)
    assert workspace.lesson == ("zoo", 5)
    workspace.lesson = ("../secret", 0)
    assert workspace.lesson == ("zoo", 5)
    assert "no lesson '../secret'" in workspace.message.text


def test_an_opened_lesson_is_the_tabs_own_and_can_be_opened_again(workspace, view):
    assert parse_source(SAMPLE, "any.txt") == ViewDocument("learn", SAMPLE)
    view.open_document(SAMPLE)
    view.open_document(SAMPLE.replace(b"Formulas and goals", b"Edited"))
    with pytest.raises(InputError, match="Unknown key"):
        view.open_document(SAMPLE.replace(b"hint", b"tip"))
    assert view.live.state.step.title == "Edited"
    assert workspace.lesson[0] not in builtin_lessons()
    assert "Send its file" in to_html(share_content(workspace, "", None))


def test_a_teachers_task_is_done_only_until_it_is_replaced(tmp_path):
    lesson = """twocut_lesson = 1
        title = "Mine"
        scenes.a = {{ f = [0, "{}"], rays = [{{ r = [0, 1] }}] }}
        [[steps]]
        title = "{}"
        text = ""
        cut = "gmi"
        task = {{ text = "Find it.", hint = "Look.", success = "Yes.", ask = "psi s1" }}"""

    def shown(done, *texts):
        (tmp_path / "mine.toml").write_text(lesson.format(*texts))
        workspace = Workspace()
        workspace.param.update(view="learn", lesson_paths=(tmp_path,), done_steps=done)
        workspace.lesson = ("mine", 0)
        return LearnView(workspace), workspace

    view, workspace = shown(frozenset({("mine", 0)}), "1/3", "A")  # As version 1 noted it.
    assert "Mine ✓" in view._top.html
    assert "Mine ✓" in shown(workspace.done_steps, "1/3", "Another title")[0]._top.html
    assert "Mine ✓" not in shown(workspace.done_steps, "1/4", "A")[0]._top.html
    assert "mine.toml" in shown(frozenset(), "1/3", 'A typo"')[1].message.text


def test_an_edited_lesson_stays_on_its_step(workspace, view):
    view.open_document(SAMPLE)
    workspace.lesson = (workspace.lesson[0], 2)
    view.open_document(SAMPLE.replace(b"A built-in model", b"Edited"))
    assert view.live.state.step.title == "Edited"
    workspace.lesson = ("opened-00000000", 0)
    assert "Open the file again" in workspace.message.text


@pytest.mark.parametrize(("layer", "term"), [("", "2"), (', "lifting"', "1/2")])
def test_the_inequality_is_lifted_only_where_the_picture_is(workspace, view, layer, term):
    lesson = f"""twocut_lesson = 1
        title = "One ray"
        scenes.a = {{ f = [0, "1/3"], rays = [{{ r = [0, "4/3"], integer = true }}] }}
        steps = [{{ title = "A", text = "", cut = "gmi", show = ["body", "inequality"{layer}] }}]"""
    view.open_document(lesson.encode())
    assert formulas(view.live.panel.summary.html) == [f"{term} s1 ≥ 1"]


def test_a_teachers_folder_comes_first_and_may_replace_a_lesson(workspace, tmp_path):
    (tmp_path / "zoo.toml").write_bytes(SAMPLE)
    (tmp_path / "broken.toml").write_text("twocut_lesson = 1")
    workspace.lesson_paths = (tmp_path,)
    view = LearnView(workspace)
    assert (workspace.lesson, view.live.state.step.title) == (("zoo", 0), "Formulas and goals")
    assert workspace.message.text.startswith("broken.toml: The key 'title' is missing")


def test_a_list_may_follow_a_sentence_and_a_formula_may_hold_a_minus():
    assert to_html(prose("Try:\n- one\n  more\n- two")) == (
        "<p>Try:</p><ul><li>one\n  more</li><li>two</li></ul>"
    )
    assert "<li>" not in to_html(prose("$$a\n- b$$"))


def test_text_stays_text():
    html = to_html(prose('<img src=x> **a $"><b>$** \\$5\n\n- one\n- two'))
    assert html.startswith("<p>&lt;img src=x&gt; <strong>a ")
    assert 'data-tex="&quot;&gt;&lt;b&gt;"' in html
    assert html.endswith(" $5</p><ul><li>one</li><li>two</li></ul>")
