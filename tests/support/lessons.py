"""The built-in lessons' steps, and their words in a form that a test can quote."""

import re
from fractions import Fraction

from twocut.arrays import to_fractions
from twocut_app.lessons.lesson import Quantity
from twocut_app.lessons.library import builtin_lessons
from twocut_app.lessons.quantities import value_of
from twocut_app.lessons.step_state import StepState
from twocut_app.picture.live.edits import with_value
from twocut_app.picture.live.gestures import Handle


def at(lesson, number, **values):
    """The state of a step, counted from 1, with its sliders at these values."""
    step = builtin_lessons()[lesson].steps[number - 1]
    return StepState.of(step, {name: Fraction(value) for name, value in values.items()})


def moved(state, kind, number, value):
    scene = with_value(state.scene, Handle(kind, number), tuple(to_fractions(value)))
    return StepState.of(state.step, scene=scene)


def value(state, quantity):
    return value_of(Quantity(*quantity.split()), state)


def point(coordinates):
    return f"({', '.join(map(str, coordinates))})"


def says(state, *phrases):
    r"""Assert that the step holds each phrase, with `\frac12` written as 1/2 and no markup."""
    task = state.step.task
    text = " ".join([state.step.text, *((task.text, task.hint, task.success) if task else ())])
    text = re.sub(r"\\t?frac(?:(\d)|\{(\d+)\})(?:(\d)|\{(\d+)\})", r"\1\2/\3\4", text)
    text = " ".join(re.sub(r"\$\$|\\quad", " ", text).replace("$", "").replace("**", "").split())
    assert [phrase for phrase in phrases if phrase not in text] == [], text
