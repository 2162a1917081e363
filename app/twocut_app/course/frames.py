"""All that a step can show, worked out ahead. A *frame* is one setting of its sliders.

Sliders with too many settings skip values evenly. They keep their ends, their start, and a setting
that finishes the task if 3,000 tries find one.
"""

from __future__ import annotations

import json
import math
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import numpy as np

from twocut.errors import InputError
from twocut.geometry.lattice.polygon import point_text
from twocut.notation import signed_text
from twocut_app.course.panes import number_pieces, picture_pieces
from twocut_app.course.solving import finishing_moves, finishing_positions, slider_values
from twocut_app.lessons import checks
from twocut_app.lessons.checks import Feedback, answer_key, check
from twocut_app.lessons.lesson import Lesson, Move, Step, Task
from twocut_app.lessons.quantities import value_text
from twocut_app.lessons.questions import QUESTIONS
from twocut_app.lessons.step_state import StepState
from twocut_app.views.learn.prose import prose
from twocut_app.views.learn.task_box import verdict
from twocut_app.widgets.markup import notice, tag, to_html

MOST_FRAMES = 600  # Of one step. Beyond that, its sliders skip positions.
_NEEDS_THE_APP = Feedback(False, "Only the app can judge this answer. Open the lesson there.")


class Pieces:
    """The distinct values that a lesson's frames are made of. A frame holds only their numbers."""

    def __init__(self) -> None:
        self.values: list[Any] = []
        self._numbers: dict[str, int] = {}

    def number(self, value: Any) -> int:
        number = self._numbers.setdefault(json.dumps(value), len(self.values))
        if number == len(self.values):
            self.values.append(value)
        return number


@dataclass
class StepFrames:
    """A step as `course.js` reads it; `Step` in course.d.ts describes `data`."""

    data: dict[str, Any]
    needs_drag: bool = False  # Whether no frame finishes its task, but a drag may.
    remarks: list[str] = field(default_factory=list)  # On what the static step lacks.

    @property
    def can_be_finished(self) -> bool:
        """Whether it has a task that a student can answer, or see solved."""
        return bool(self.data["finishable"])


def with_choices(lesson: Lesson) -> Lesson:
    """The lesson with answers to pick from, in each task whose answer the app alone can judge."""

    def picked(step: Step) -> Step:
        task = step.task
        if task is None or task.ask is None or task.choices or not task.wants_text:
            return step
        choices = QUESTIONS[task.ask.name].choices(StepState.of(step))
        return replace(step, task=replace(task, choices=tuple(choices) * (len(choices) > 1)))

    return replace(lesson, steps=tuple(map(picked, lesson.steps)))


def step_frames(step: Step, pieces: Pieces) -> StepFrames:
    """The step's frames, with the last slider changing fastest, and the solution of a drag."""
    task, grids = step.task, _slider_grids(step)
    frames = [_frame_at(step, positions, pieces) for positions in product(*grids)]
    sliders = [
        {
            "values": [value_text(slider.value(at)) for at in grid],
            "start": grid.index(slider.position(slider.start)),
        }
        for slider, grid in zip(step.sliders, grids, strict=True)
    ]
    made = StepFrames({"sliders": sliders, "frames": frames, "finishable": task is not None})
    for slider, grid in zip(step.sliders, grids, strict=True):
        if len(grid) < (count := slider.position(slider.high) + 1):
            made.remarks.append(
                f"The slider {slider.name} keeps {len(grid)} of its {count} values."
            )
    if task and task.wants_text and not task.choices:
        made.data["finishable"] = False
        made.remarks.append("Its typed answer cannot be judged here. Give the task choices.")
    if task and task.goals and not any(pieces.values[key]["any"][0] for _, _, key in frames):
        made.needs_drag = bool(step.drag)
        if moves := finishing_moves(step, task):
            made.data["solution"] = _solution(step, task, moves, pieces)
        else:
            made.data["finishable"] = False
            advice = " Give the task a solution." if step.drag else ""
            made.remarks.append(f"No way to reach the task's goals was found.{advice}")
    return made


def _slider_grids(step: Step) -> list[list[int]]:
    """The positions of each slider: all, or even strides and those that the step needs."""
    ends = [slider.position(slider.high) for slider in step.sliders]
    needed = [(0,) * len(ends), ends, [slider.position(slider.start) for slider in step.sliders]]
    if step.task and step.task.goals and math.prod(end + 1 for end in ends) > MOST_FRAMES:
        needed.append(finishing_positions(step, step.task) or ends)
    strides = [1] * len(ends)
    while True:
        grids = [
            sorted({*range(0, end, stride), *kept})
            for end, stride, *kept in zip(ends, strides, *needed, strict=True)
        ]
        if math.prod(map(len, grids)) <= MOST_FRAMES:
            return grids
        strides[max(range(len(grids)), key=lambda k: len(grids[k]))] += 1


def _frame_at(step: Step, positions: tuple[int, ...], pieces: Pieces) -> list[Any]:
    task = step.task
    try:
        state = StepState.of(step, slider_values(step, positions))
        panes = picture_pieces(state), number_pieces(state)
        key = task and _key(task, state, pieces)
    except InputError as refusal:  # Such as a formula that divides by zero at this position.
        panes = [to_html(notice(str(refusal), kind="error"))], []
        key = task and {"any": _verdict(task, Feedback(False, str(refusal)), pieces)}
    return [*([*map(pieces.number, pane)] for pane in panes), pieces.number(key)]


def _key(task: Task, state: StepState, pieces: Pieces) -> dict[str, Any]:
    """The verdict on each answer that can be given in this state."""

    def said(feedback: Feedback) -> list[int]:
        return _verdict(task, feedback, pieces)

    if task.goals or task.choices:
        choices = [said(check(task, state, choice)) for choice in task.choices]
        return {"any": said(check(task, state)), "choices": choices}
    if task.wants_text:
        return {"any": said(_NEEDS_THE_APP)}
    if isinstance(key := answer_key(task, state), Feedback):
        return {"any": said(key)}
    return {
        "any": said(Feedback(False, f"That is not a number. {checks.HOW_TO_TYPE}")),
        "ranges": [[str(low), str(high), said(feedback)] for low, high, feedback in key],
        "above": said(Feedback(False, checks.TOO_LARGE.format("That"))),
        "below": said(Feedback(False, checks.TOO_SMALL.format("That"))),
    }


def _verdict(task: Task, feedback: Feedback, pieces: Pieces) -> list[int]:
    return [int(feedback.done), pieces.number(to_html(verdict(task, feedback)))]


def _solution(step: Step, task: Task, moves: tuple[Move, ...], pieces: Pieces) -> list[Any]:
    """For each move: the picture and the numbers after it, and the verdict that describes it."""
    state, frames = StepState.of(step), []
    names = {handle: name for name, handle in state.handles().items()}
    for number, move in enumerate(moves, 1):
        state = state.after(move)
        what = (
            f"the tip of {names[move.handle]}" if move.handle.kind == "ray" else names[move.handle]
        )
        to = signed_text(point_text(np.array(move.to)))
        text = f"Move {number} of {len(moves)}: drag {what} to {to}."
        last = number == len(moves)
        said = notice(tag("p", text), prose(task.success * last), kind="good" if last else "info")
        panes = picture_pieces(state, moves, move), number_pieces(state)
        numbers = [[*map(pieces.number, pane)] for pane in panes]
        frames.append([*numbers, [int(last), pieces.number(to_html(said))]])
    return frames
