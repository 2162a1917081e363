"""Ways to finish a task that has goals: positions of the sliders, or a few drags.

Without a `solution` in the lesson, it makes up to 3,000 tries with one or two short drags. If those
fail, the step shows only the hint, and the lesson's tick does not wait for that task.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, islice, product

from twocut.errors import InputError
from twocut_app.lessons.checks import check
from twocut_app.lessons.lesson import Move, Step, Task, Values
from twocut_app.lessons.step_state import StepState
from twocut_app.picture.live.edits import value_of
from twocut_app.picture.live.gestures import Handle

MOST_TRIES = 3000
_REACH = 5  # A handle is tried up to this many half units from where it is, along each axis.


def slider_values(step: Step, positions: tuple[int, ...]) -> Values:
    """The values of the step's sliders at these positions."""
    return {one.name: one.value(at) for one, at in zip(step.sliders, positions, strict=True)}


def finishing_positions(step: Step, task: Task) -> tuple[int, ...] | None:
    """Positions of the sliders at which the goals hold, if `MOST_TRIES` tries find some."""
    ranges = [range(slider.position(slider.high) + 1) for slider in step.sliders]
    tries: Iterator[tuple[int, ...]] = product(*ranges)
    if math.prod(map(len, ranges)) > MOST_TRIES:
        chance = random.Random(0)
        tries = (tuple(map(chance.choice, ranges)) for _ in range(MOST_TRIES))
    return next((at for at in tries if _finishes(task, step, slider_values(step, at), ())), None)


def finishing_moves(step: Step, task: Task) -> tuple[Move, ...]:
    """The task's own solution, or else one or two short drags that reach its goals, or none."""
    if task.solution:
        return task.solution
    start = StepState.of(step)
    options = [_moves_of(start, handle) for handle in start.handles().values()]
    tries = islice(_shortest_first(options), MOST_TRIES)
    return next((moves for moves in tries if _finishes(task, step, step.start, moves)), ())


def _moves_of(state: StepState, handle: Handle) -> list[Move]:
    """Drags of the handle to nearby points whose coordinates are halves, the shortest first."""
    here = value_of(state.scene, handle) + state.scene.f * (handle.kind == "ray")
    near = ([Fraction(round(2 * x) + k, 2) for k in range(-_REACH, _REACH + 1)] for x in here)
    points = sorted(product(*near), key=lambda point: math.dist(point, here))
    return [Move(handle, (x, y)) for x, y in points if [x, y] != here.tolist()]


def _shortest_first(options: list[list[Move]]) -> Iterator[tuple[Move, ...]]:
    """Every single move, and then the pairs of moves of two handles, by the rank of the longer."""
    for equally_near in zip(*options, strict=False):
        yield from ((move,) for move in equally_near)
    for rank in range(min(map(len, options), default=0)):
        for first, second in combinations(options, 2):
            yield from ((first[rank], move) for move in second[: rank + 1])
            yield from ((move, second[rank]) for move in first[:rank])


def _finishes(task: Task, step: Step, values: Values, moves: tuple[Move, ...]) -> bool:
    try:
        state = StepState.of(step, values)
        for move in moves:
            state = state.after(move)
        return check(task, state).done
    except InputError:  # Such as a ray of length 0.
        return False
