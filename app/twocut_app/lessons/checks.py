"""Whether a task is done, and if not, what is wrong."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from twocut.arrays import Number
from twocut.formats.text.numbers import parse_number
from twocut.outcomes import Reason
from twocut_app.lessons.lesson import Goal, Quantity, Task
from twocut_app.lessons.quantities import QUANTITIES, Value, label_of, value_of, value_text
from twocut_app.lessons.questions import QUESTIONS
from twocut_app.lessons.step_state import StepState

# Each relation in words, with the signs of `found − wanted` that satisfy it.
RELATIONS = {
    "=": ("", (0,)),
    "<": ("below ", (-1,)),
    "<=": ("at most ", (-1, 0)),
    ">": ("above ", (1,)),
    ">=": ("at least ", (0, 1)),
}
_ROUNDING = Fraction(1, 10**9)
_NEARLY = Fraction(1, 50)  # As a share of the right answer.


class Feedback(NamedTuple):
    """The verdict on one attempt at a task."""

    done: bool
    text: str  # Plain text about this attempt; the lesson's own words come on top.


NOTHING_CHOSEN = Feedback(False, "Choose an answer.")
TOO_LARGE, TOO_SMALL = "{} is too large.", "{} is too small."
HOW_TO_TYPE = "Type one such as 3/4 or 0.75."


class AnswerRange(NamedTuple):
    """The typed numbers from `low` to `high`, both included, and the verdict on them."""

    low: Fraction
    high: Fraction
    feedback: Feedback


def check(task: Task, state: StepState, answer: str = "") -> Feedback:
    """The verdict on the typed or chosen `answer`, or on the task's goals.

    Raises `InputError` if a number is asked for, and the answer is none.
    """
    if task.ask is None:
        faults = dict.fromkeys(_fault(goal, state) for goal in task.goals)
        text = " ".join(fault for fault in faults if fault)
        return Feedback(not text, text)
    if task.choices and not answer:
        return NOTHING_CHOSEN
    if task.wants_text:
        # A file's choices have the slacks' names that the reader checked them with.
        state = replace(state, notation="book") if task.choices else state
        return Feedback(*QUESTIONS[task.ask.name].check(state, answer))
    if QUANTITIES[task.ask.name].words:
        return _check_word(task.ask, state, answer)
    given, key = parse_number(answer.strip().removesuffix("%")), answer_key(task, state)
    if isinstance(key, Feedback):
        return key
    for low, high, feedback in key:
        if low <= given <= high:
            return feedback
    return Feedback(
        False, (TOO_LARGE if given > key[0].high else TOO_SMALL).format(value_text(given))
    )


def answer_key(task: Task, state: StepState) -> list[AnswerRange] | Feedback:
    """The right answers to a task that asks for a number, and then the likely slips.

    The first range that holds an answer gives its verdict. If the scene has no such number now,
    the result is the one verdict on every answer.
    """
    asked, within = task.ask, task.within
    assert asked is not None
    right, label = value_of(asked, state), label_of(asked, state)
    if right is None or isinstance(right, str):
        return Feedback(False, _missing(asked, state))
    low, high = _around(right, within)
    slips = []
    for other in _siblings(asked, state):
        if not isinstance(value := value_of(other, state), str | None):
            text = f"That is the {label_of(other, state)}, not the {label}."
            slips.append((*_around(value, within), text))
    slips.append((-high, -low, "The size is right, but not the sign."))
    if low * high > 0:
        slips.append((1 / high, 1 / low, "That is the reciprocal of the answer."))
    if asked.name == "gap-closed":
        slips.append((low / 100, high / 100, "That is the share. Give it in per cent."))
        slips.append((100 - high, 100 - low, "That is the part of the gap that is still open."))
    if not task.choices:
        advice = "Give more digits." if within else "Give the exact fraction."
        slips.append((*_around(right, _NEARLY * abs(Fraction(right))), f"Nearly. {advice}"))
    return [
        AnswerRange(low, high, Feedback(True, f"The {label} is {value_text(right)}.")),
        *(AnswerRange(start, end, Feedback(False, text)) for start, end, text in slips),
    ]


def _check_word(asked: Quantity, state: StepState, chosen: str) -> Feedback:
    right = value_of(asked, state)
    if right is None:
        return Feedback(False, _missing(asked, state))
    verb = "is" if chosen == right else "is not"
    return Feedback(chosen == right, f"The {label_of(asked, state)} {verb} “{chosen}”.")


def _around(value: Number, within: Fraction) -> tuple[Fraction, Fraction]:
    """The ends of the range about a value. Only a float is allowed a rounding error."""
    margin = within if isinstance(value, Fraction) else within + _ROUNDING
    return Fraction(value) - margin, Fraction(value) + margin


def _siblings(asked: Quantity, state: StepState) -> list[Quantity]:
    """The other quantities of the same ray or generator, and the same one of other generators."""
    sort = QUANTITIES[asked.name].of
    names = [name for name, definition in QUANTITIES.items() if sort and definition.of == sort]
    others = [Quantity(name, asked.of) for name in names]
    if sort == "generator":
        others += [Quantity(asked.name, generator) for generator in state.step.dive]
    return [other for other in others if other != asked]


def _fault(goal: Goal, state: StepState) -> str | None:
    """A sentence on how the goal is missed, or None if it holds."""
    found, wanted = value_of(goal.quantity, state), _wanted(goal, state)
    if found is None or wanted is None:
        return _missing(goal.quantity, state)
    words, signs = RELATIONS[goal.relation]
    if isinstance(found, str) or isinstance(wanted, str):
        if found == wanted:
            return None
        return f"The {label_of(goal.quantity, state)} is “{found}”, and the goal is “{wanted}”."
    if _compare(found, wanted) in signs:
        return None
    target = value_text(wanted)
    if isinstance(goal.wanted, Quantity):
        target = f"the {label_of(goal.wanted, state)}, {target}"
    label = label_of(goal.quantity, state)
    return f"The {label} is {value_text(found)}, and it should be {words}{target}."


def _wanted(goal: Goal, state: StepState) -> Value:
    return value_of(goal.wanted, state) if isinstance(goal.wanted, Quantity) else goal.wanted


def _missing(quantity: Quantity, state: StepState) -> str:
    """A sentence on why the quantity has no value now."""
    outcome = state.chosen.outcome
    if QUANTITIES[quantity.name].needs_cut and isinstance(outcome, str):
        why = outcome.explanation if isinstance(outcome, Reason) else outcome
        return f"There is no cut now. {why}"
    return f"This scene has no {label_of(quantity, state)}."


def _compare(found: Number, wanted: Number) -> int:
    """The sign of the difference. Only floats are allowed a rounding error."""
    exact = isinstance(found, Fraction) and isinstance(wanted, Fraction)
    if abs(Fraction(found) - Fraction(wanted)) <= (0 if exact else _ROUNDING):
        return 0
    return 1 if found > wanted else -1
