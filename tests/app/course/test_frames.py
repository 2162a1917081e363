from dataclasses import replace

import pytest

from support.lessons import at
from twocut_app.course import frames, solving
from twocut_app.course.frames import Pieces, step_frames
from twocut_app.lessons.checks import check
from twocut_app.lessons.reader import parse_lesson


def step_of(ray, more):
    head = 'twocut_lesson = 1\ntitle = "A"\n[scenes.a]\nf = [0, "1/2"]\n'
    text = f'{head}rays = [{{ r = {ray} }}]\n[[steps]]\ntitle = "B"\ntext = ""\ncut = "gmi"\n{more}'
    return parse_lesson(text).steps[0]


def test_long_sliders_skip_values_but_keep_their_start_and_the_answer(monkeypatch):
    monkeypatch.setattr(frames, "MOST_FRAMES", 40)
    step = step_of(
        '["a", "b"]',
        """sliders = [{ name = "a", from = 1, to = 9, start = 4 },
            { name = "b", from = 1, to = 99 }]
        task = { text = "", goals = ["psi s1 = 74"] }""",
    )
    made = step_frames(step, Pieces())
    a, b = made.data["sliders"]
    assert len(made.data["frames"]) == len(a["values"]) * len(b["values"]) <= 40
    assert (a["values"][a["start"]], {"1", "37", "99"} <= set(b["values"])) == ("4", True)
    assert made.can_be_finished
    assert f"The slider b keeps {len(b['values'])} of its 99 values." in made.remarks


def test_a_position_at_which_the_scene_fails_says_why():
    pieces = Pieces()
    step = step_of('[1, "1/t"]', 'sliders = [{ name = "t", from = -1, to = 1 }]')
    shown = [pieces.values[frame[0][0]] for frame in step_frames(step, pieces).data["frames"]]
    assert ["divides by zero at t = 0" in html for html in shown] == [False, True, False]


@pytest.mark.slow
@pytest.mark.parametrize("lesson", ["wedges", "zoo"])
def test_a_drag_is_solved_without_the_files_solution(lesson):
    state = at(lesson, 0)
    task = replace(state.step.task, solution=())
    moves = solving.finishing_moves(state.step, task)
    for move in moves:
        state = state.after(move)
    assert check(task, state).done
    assert len(moves) == len(state.step.task.solution)


def test_a_drag_with_no_solution_is_reported(monkeypatch):
    monkeypatch.setattr(solving, "MOST_TRIES", 20)
    step = step_of("[1, 1]", 'drag = ["ray"]\ntask = { text = "", goals = ["psi s1 < 0"] }')
    made = step_frames(step, Pieces())
    assert (made.needs_drag, made.can_be_finished) == (True, False)
    assert "Give the task a solution" in made.remarks[0]
