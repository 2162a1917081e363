"""Steps that show pivots, and tasks that ask for a cut or a pivot."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest

from support.books import TAHA_TEXTS
from support.lessons import at
from support.needs import PROJECT
from twocut.errors import InputError
from twocut_app.course.frames import with_choices
from twocut_app.course.panes import number_pieces, picture_pieces
from twocut_app.lessons.checks import check
from twocut_app.lessons.reader import parse_lesson
from twocut_app.lessons.step_state import StepState
from twocut_app.state.workspace import Workspace
from twocut_app.views.learn.view import LearnView
from twocut_app.widgets.markup import to_html

SAMPLE = (PROJECT / "tests/samples/lesson-3.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("lesson", "answer", "done", "said"),
    [
        ("by-hand", "1/7 x4 + 6/7 s1 >= 4/7", True, "x1 + x2 ≤ 7"),
        ("by-hand", "x1 + x2 <= 7", True, "Gomory's cut of the row of x1"),
        ("by-hand", "1/7 x4 + 1/7 s1 >= 4/7", False, "fractional part of −1/7"),
        ("by-hand", "x4 + 7 s1 >= 4", False, "weaker"),
        ("by-hand", "x7 >= 1", False, "x7"),
        ("by-hand", "", False, "empty"),
        ("dual-simplex", "s2 out, x4 in", True, "least ratio, 7"),
        ("dual-simplex", "s2 out, s1 in", False, "21/2, and that is not the least"),
        ("dual-simplex", "x1 out, x4 in", False, "not negative"),
    ],
)
def test_an_answer_is_judged(lesson, answer, done, said):
    state = at(lesson, 0)
    feedback = check(state.step.task, state, answer)
    assert (feedback.done, said in feedback.text) == (done, True)


def test_nothing_beside_a_question_shows_its_answer():
    def shown(state):
        return "".join([*picture_pieces(state), *number_pieces(state)])

    asked = at("by-hand", 0)
    told = replace(asked, step=replace(asked.step, task=None))
    for answer in ("x1 + x2 ≤ 7", "next round adds"):
        assert (answer in shown(told), answer in shown(asked)) == (True, False)
    assert not re.search(r'class="[^"]*(lit|pivot)|>ratio<', shown(at("dual-simplex", 0)))
    text = SAMPLE.replace('"Make the second.", ask = "pivot"', '"Which bound?", ask = "lp-bound"')
    assert "59/7" not in shown(
        StepState.of(parse_lesson(text.replace("pivot = 1\n", "")).steps[-1])
    )


def test_a_static_course_offers_one_right_answer_among_wrong_ones():
    for step in with_choices(parse_lesson(SAMPLE)).steps[-2:]:
        done = [check(step.task, StepState.of(step), one).done for one in step.task.choices]
        assert (sum(done), len(done) > 2) == (1, True)


def test_a_click_answers_and_the_switch_changes_the_tableau_in_learn():
    workspace = Workspace()
    workspace.param.update(view="learn", lesson=("dual-simplex", 3))
    view = LearnView(workspace)
    workspace.notation = "book-s"
    html = view._chart.html
    entry = re.search(r'data-control="(\d+)"[^>]*"Pivot in row s4, column s2"', html)
    view._chart.receive({"control": int(entry[1])})
    assert "Right." in to_html(view._task)
    assert ("dual-simplex", 3) in workspace.done_steps


def test_an_older_lesson_keeps_the_rounds_that_its_text_describes():
    def bounds(version):
        scene = f"[scenes.a]\naxes = ['x1', 'x2']\nmodel = '''\n{TAHA_TEXTS[1]}\n'''"
        step = "[[steps]]\ntitle = 'T'\ntext = 'T'\nrounds = ['gomory', 'gomory']"
        lesson = parse_lesson(f"twocut_lesson = {version}\ntitle = 'T'\n{scene}\n{step}")
        return lesson.steps[0].rounds.lps[-1].value

    assert (bounds(2), bounds(3)) == (Fraction(679, 11), 58)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("round = 1", "round = 3", "round takes whole numbers from 0 to 2"),
        ("round = 1", "round = 2", "next round that of one row"),
        ("pivot = 1", "pivot = 3", "from 0 to 2, this round's pivots"),
        ("pivot = 1", "pivot = 2", "is not feasible"),
        ("pivot = 1", "pivot = 1\nround = 1", "needs a round that follows"),
        ('["region", "tableau"]', '["region", "tableau", "ratios"]', 'do not show "ratios"'),
        ('["region", "tableau"]', '["region"]', 'show the "tableau"'),
        ('["tableau"]', '["tableau", "ratios"]', '"ratios" needs a pivot'),
    ],
)
def test_a_step_that_cannot_work_is_refused(old, new, message):
    with pytest.raises(InputError, match=message):
        parse_lesson(SAMPLE.replace(old, new))
