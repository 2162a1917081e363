"""A step's task, with the answer's field and the verdict."""

from __future__ import annotations

from collections.abc import Callable

from twocut.errors import InputError
from twocut_app.lessons.checks import HOW_TO_TYPE, Feedback, check
from twocut_app.lessons.lesson import Quantity, Task
from twocut_app.lessons.step_state import StepState
from twocut_app.views.learn.prose import prose
from twocut_app.widgets.block import Control
from twocut_app.widgets.controls import Button, Choice, Field
from twocut_app.widgets.markup import Content, notice, tag

ANSWER = "Your answer"


class TaskBox(Control):
    """The card of a task. `now` gives the state to judge, and `on_try` hears if it is right."""

    def __init__(
        self, task: Task, now: Callable[[], StepState], on_try: Callable[[bool], object]
    ) -> None:
        self._task, self._now, self._on_try = task, now, on_try
        self._answer = (
            Choice(ANSWER, {text: text for text in task.choices}, "", lambda _: self._check())
            if task.choices
            else Field(ANSWER, on_change=lambda _: self._check(), size=20 if task.wants_text else 8)
        )
        self._button = Button("Check", self._check, primary=True)
        self.feedback: Feedback | None = None

    def content(self) -> Content:
        controls = tag("div", self._controls(), class_="bar")
        said = tag("div", self.feedback and verdict(self._task, self.feedback), role="status")
        return tag("div", prose(self._task.text), controls, said, class_="card")

    def receive(self, value: object, block: object) -> None:
        """Do nothing, since the field and the button take their own input."""

    def _controls(self) -> Content:
        if self._task.ask == Quantity("pivot") and not self._task.choices:
            return tag("span", "Choose it in the tableau.", class_="muted")
        return self._answer if self._task.ask else None, self._button

    def _check(self) -> None:
        self.answer(self._answer.value)

    def answer(self, text: str) -> None:
        """Judge this answer, and show the verdict."""
        try:
            self.feedback = check(self._task, self._now(), text)
        except InputError as refusal:
            self.feedback = Feedback(False, f"{refusal} {HOW_TO_TYPE}")
        self._on_try(self.feedback.done)


def verdict(task: Task, feedback: Feedback) -> Content:
    """The notice on one try: the feedback, and then the task's own words of success or its hint."""
    done, text = feedback
    said = tag("p", tag("strong", "Right. " if done else "Not yet. "), text)
    more = prose(task.success if done else task.hint)
    return notice(said, more, kind="good" if done else "warning")
