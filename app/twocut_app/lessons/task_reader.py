"""Reading a step's task and its quantities, and refusing a task that could not be done."""

from __future__ import annotations

import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from twocut.errors import InputError
from twocut.formats.stored.json_values import check_at_most, json_fraction
from twocut.formats.text.source import quoted
from twocut.notation import signed_text
from twocut_app.lessons.checks import check
from twocut_app.lessons.lesson import Goal, Move, Quantity, Step, Task
from twocut_app.lessons.quantities import QUANTITIES, value_of
from twocut_app.lessons.questions import QUESTIONS
from twocut_app.lessons.step_state import StepState
from twocut_app.lessons.tables import MoveTable, TaskTable
from twocut_app.lessons.texts import one_of, read_prose, read_title
from twocut_app.picture.framing import require_drawable

_MOST_GOALS = 8
_MOST_CHOICES = 8
_MOST_MOVES = 8


def read_task(table: TaskTable, step: Step, rays: Collection[str]) -> Task:
    """The task of this step, whose scene has rays of these names."""
    goals = table.goals
    check_at_most(goals, "goals", _MOST_GOALS)
    if (table.ask is not None) == bool(goals):
        raise InputError("A task needs either ask or goals, and not both.")
    within = json_fraction(table.within, "within")
    if within < 0 or (within and goals):
        raise InputError("within must be at least 0, and goes with ask.")
    task = Task(
        text=read_prose(table.text, "text"),
        hint=read_prose(table.hint, "hint"),
        success=read_prose(table.success, "success"),
        ask=None if table.ask is None else _asked(table.ask, step, rays),
        within=within,
        goals=tuple(_goal(goal, step, rays) for goal in goals),
    )
    if table.choices:
        task = replace(task, choices=_choices(table.choices, task, step))
    _check_worth_doing(task, step)
    if table.solution:
        task = replace(task, solution=_solution(table.solution, task, step))
    return task


def read_quantity(text: str, step: Step, rays: Collection[str]) -> Quantity:
    """The quantity in text such as `case`, or `psi s1` for one of a ray or generator."""
    word, _, of = text.strip().partition(" ")
    name, of = one_of(word, "a quantity", QUANTITIES), of.strip()
    definition = QUANTITIES[name]
    if definition.of_region != step.shows_model:
        sort = "a region" if definition.of_region else "a pair of rows"
        raise InputError(f"The quantity {name} needs a step that shows {sort}.")
    if definition.needs_cut and step.kind is None:
        raise InputError(f"The quantity {name} needs a step with a cut.")
    if definition.of is None:
        if of:
            raise InputError(f"The quantity {name} stands alone, but {quoted(of)} follows it.")
        return Quantity(name)
    known = rays if definition.of == "ray" else step.dive
    if not (known and of):
        raise InputError(f"The quantity {name} must be followed by a {definition.of} of this step.")
    return Quantity(name, one_of(of, f"the {definition.of}", known))


def _asked(text: str, step: Step, rays: Collection[str]) -> Quantity:
    if text.strip() in ("outcome", "incumbent") and "tree" in step.show:
        raise InputError('The tree would show the answer. Take "tree" out of show.')
    if (name := text.strip()) not in QUESTIONS:
        return read_quantity(text, step, rays)
    if not step.shows_model:
        raise InputError(f"A {name} can be asked for only in a step that shows a model.")
    if step.sliders:
        raise InputError(f"A {name} is asked for at one LP, so its step takes no slider.")
    QUESTIONS[name].require(StepState.of(step))
    return Quantity(name)


def _choices(listed: list[Any], task: Task, step: Step) -> tuple[str, ...]:
    """The answers to choose from, of which just one must be right as the step starts."""
    check_at_most(listed, "choices", _MOST_CHOICES)
    if task.ask is None:
        raise InputError("choices goes with ask.")
    if task.wants_text:
        signs = (read_title(str(choice), "a choice") for choice in listed)
        texts = [text.replace("<=", "≤").replace(">=", "≥") for text in signs]
    elif words := QUANTITIES[task.ask.name].words:
        texts = [one_of(str(choice), f"the {task.ask.name}", words) for choice in listed]
    else:
        numbers = [json_fraction(choice, "a choice") for choice in listed]
        texts = [
            signed_text(given if isinstance(given, str) else str(number))
            for given, number in zip(listed, numbers, strict=True)
        ]
    state = StepState.of(step)
    if len(texts) < 2 or sum(check(task, state, text).done for text in texts) != 1:
        raise InputError("Give two or more choices, of which just one is right.")
    return tuple(texts)


def _solution(tables: list[MoveTable], task: Task, step: Step) -> tuple[Move, ...]:
    """The drags that the file gives, which must reach the task's goals."""
    check_at_most(tables, "moves", _MOST_MOVES)
    if not (task.goals and step.drag):
        raise InputError("solution goes with goals and drag.")
    state, moves = StepState.of(step), []
    handles = state.handles()
    for table in tables:
        x, y = (json_fraction(number, f"the move of {quoted(table.move)}") for number in table.to)
        moves.append(Move(handles[one_of(table.move, "move", handles)], (x, y)))
        state = state.after(moves[-1])
        require_drawable(state.scene)
    if not (feedback := check(task, state)).done:
        raise InputError(f"The solution does not reach the goals. {feedback.text}")
    return tuple(moves)


def _goal(text: str, step: Step, rays: Collection[str]) -> Goal:
    pieces = re.split(r"(<=|>=|[<>=])", text)
    if len(pieces) != 3:
        raise InputError(f"The goal {quoted(text)} needs one of =, <, <=, > and >=.")
    quantity, relation, right = read_quantity(pieces[0], step, rays), pieces[1], pieces[2].strip()
    if words := QUANTITIES[quantity.name].words:
        if relation != "=":
            raise InputError(f"The {quantity.name} is not a number, so its goal takes =.")
        return Goal(quantity, relation, one_of(right, f"the {quantity.name}", words))
    if right[:1].isalpha():
        return Goal(quantity, relation, _numeric(read_quantity(right, step, rays)))
    return Goal(quantity, relation, json_fraction(right, f"the goal {quoted(text)}"))


def _numeric(quantity: Quantity) -> Quantity:
    if QUANTITIES[quantity.name].words:
        raise InputError(f"The {quantity.name} is not a number, and a number is needed here.")
    return quantity


def _check_worth_doing(task: Task, step: Step) -> None:
    if task.goals and not (step.drag or step.sliders):
        raise InputError("A task with goals needs something to drag, or a slider.")
    if task.wants_text:
        return
    if task.ask is not None and not task.choices:
        _numeric(task.ask)
    if step.dive:
        # A bound from an LP is a float that nobody can type in full.
        if task.ask is not None and not task.within:
            raise InputError("A question on a dive needs within, the error that is allowed.")
    elif task.ask is None:
        if check(task, StepState.of(step)).done:
            raise InputError("The goals hold before the student has done anything.")
    elif value_of(task.ask, StepState.of(step)) is None:
        raise InputError(f"The scene has no {task.ask.name} to ask for.")
