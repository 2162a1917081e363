"""Steps that show a tree, and tasks that ask for a branching."""

from fractions import Fraction

import pytest

from support.needs import PROJECT
from twocut.errors import InputError
from twocut_app.course.frames import Pieces, step_frames
from twocut_app.lessons.checks import check
from twocut_app.lessons.quantities import value_of
from twocut_app.lessons.reader import parse_lesson
from twocut_app.lessons.step_state import StepState

SAMPLE = (PROJECT / "tests/samples/lesson-3.toml").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def steps():
    return parse_lesson(SAMPLE).steps


def test_the_sliders_choose_the_moves_and_the_node(steps):
    def seen(move, node):
        state = StepState.of(steps[0], {"move": Fraction(move), "node": Fraction(node)})
        return str(state.rounds.current.value), *(value_of(q, state) for q in steps[0].readings)

    assert [seen(0, 2), seen(1, 0), seen(2, 1), seen(2, 2)] == [
        ("59/7", None, "open"),
        ("15/2", None, "open"),
        ("6", 7, "pruned"),
        ("7", 7, "integral"),
    ]


@pytest.mark.parametrize(
    ("answer", "done", "said"),
    [
        ("x2 <= 0 or x2 >= 1", True, "Neither side holds x2 = 1/2"),
        ("x₂ ≥ 1, x₂ ≤ 0", True, "each solution"),
        ("x2 <= 0 or x2 >= 2", False, "Neither side holds x2 = 1, so"),
        ("x2 <= 1 or x2 >= 2", False, "still holds it"),
        ("x1 <= 2 or x1 >= 3", False, "has x1 = 2, so one side still"),
        ("x2 <= 0.4 or x2 >= 0.6", False, "rounded"),
        ("x2 <= 0 or x1 >= 1", False, "the other a lower bound"),
        ("x1 + x2 <= 2 or x1 + x2 >= 3", False, "single variable"),
        ("x2 <= 0 or y >= 1", False, "Give two bounds"),
        ("", False, "two sides"),
    ],
)
def test_a_typed_branching_is_judged(steps, answer, done, said):
    feedback = check(steps[1].task, StepState.of(steps[1]), answer)
    assert (feedback.done, said in feedback.text) == (done, True), feedback.text


def test_the_static_course_says_that_it_cannot_judge_a_typed_branching(steps):
    frames = step_frames(steps[1], Pieces())
    assert not frames.can_be_finished and "choices" in frames.remarks[0]


@pytest.mark.parametrize(
    ("old", "new", "refusal"),
    [
        ("lesson = 3", "lesson = 2", "twocut_lesson = 3"),
        ('"0 branch x2"', '"1 branch x2"', "Move 2"),
        ('"0 branch x2"', '"0 branch x1"', "integer value"),
        ('["0 branch x1"]', '["0 branch x1", "2 branch x2"]', "Node 2 is infeasible"),
        ("node = 1", "node = 3", "number of a node"),
        ("node = 1", "node = 0", "shows the answer"),
        ("node = 1", "node = 2", "no fractional optimum"),
        ('"move"', '"round"', "round without one"),
    ],
)
def test_a_tree_that_cannot_work_is_refused(old, new, refusal):
    with pytest.raises(InputError, match=refusal):
        parse_lesson(SAMPLE.replace(old, new))
