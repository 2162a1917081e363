"""The Learn view: a step's text on the left, its scene in the middle, its numbers on the right."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from twocut.formats.text.decoding import decode
from twocut.limits import MAX_OPENED_LESSONS
from twocut_app.lessons.lesson import Lesson, Step
from twocut_app.lessons.library import builtin_lessons, read_lessons
from twocut_app.lessons.reader import parse_lesson
from twocut_app.state.workspace import OPENED_LESSON, OpenedLesson
from twocut_app.views.learn.controls import open_and_export_buttons, scene_controls
from twocut_app.views.learn.lesson_scene import LessonScene
from twocut_app.views.learn.prose import prose
from twocut_app.views.learn.readings import dive_chart, figures, step_tableau
from twocut_app.views.learn.task_box import TaskBox
from twocut_app.views.tableau_controls import notation_switch
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Choice, Select, Shortcut
from twocut_app.widgets.files import Upload
from twocut_app.widgets.layout import centre, columns, side, stack
from twocut_app.widgets.markup import Content, heading, spacer, tag

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

_MOST_STEP_BUTTONS = 7
# Text and numbers are larger than in the other views, to be read from the back of a room.
_LARGE = "font-size:1.2em"
_NUMBERS_SIZE = "calc(1.12 * var(--text-size))"


class LearnView:
    """The lessons of one tab, the step on show, and the tasks that are done."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        loaded = read_lessons(*workspace.lesson_paths)
        if loaded.refusals:
            workspace.notify("\n".join(loaded.refusals), error=True)
        self._refusals = "\n".join(loaded.refusals)  # Likely why a lesson is missing.
        self._lessons = {**builtin_lessons(), **loaded.lessons}
        self._place = (next(iter(loaded.lessons or self._lessons)), 0)
        self._task: TaskBox | None = None
        self._top, self._text, self._bottom = Text(), Text(grow=True), Text()
        self._controls, self._readings, self._buttons = Text(), Text(), Text()
        self._chart = Text(grow=True, visible=False)
        self.live = live = LessonScene(workspace, self._changed)
        numbers = stack(live.panel.summary, self._readings, grow=False)
        numbers.styles = {**numbers.styles, "--text-size": "var(--numbers-size)", "flex": "none"}
        self._buttons.layout.styles = {"margin-top": "auto"}
        self.layout = columns(
            side(self._top, self._text, self._bottom, share=0.31),
            centre(self._controls, live.plane.layout, self._chart),
            side(numbers, live.panel.table, self._buttons, share=0.29),
        )
        self.layout.styles = {**self.layout.styles, "--numbers-size": _NUMBERS_SIZE}
        workspace.follow("learn", self._follow_workspace, "lesson")
        workspace.follow("learn", self._changed, "notation")

    def open_document(self, data: bytes, name: str = "The lesson") -> None:
        """Open a lesson for this tab alone. Opened again after an edit, it stays on its step."""
        opened = OpenedLesson(parse_lesson(data, name), decode(data, name).text)
        key = opened.name
        self._lessons[key] = opened.lesson
        others = [other for other in self._workspace.opened_lessons if other.name != key]
        self._workspace.opened_lessons = (*others[1 - MAX_OPENED_LESSONS :], opened)
        if self._place[0] == key:
            self._follow_workspace()
        else:
            self._go((key, 0))

    @property
    def _done(self) -> frozenset[tuple[str, int]]:
        return self._workspace.done_steps

    @property
    def _lesson(self) -> Lesson:
        return self._lessons[self._place[0]]

    @property
    def _step(self) -> Step:
        return self._lesson.steps[self._place[1]]

    def _mark(self, name: str, at: int) -> tuple[str, int]:
        """How a done task is noted. A teacher may replace one, so theirs carry its digest."""
        lesson = self._lessons.get(name)
        if lesson is None or lesson is builtin_lessons().get(name) or at >= len(lesson.steps):
            return name, at
        return f"{name}#{lesson.steps[at].task_digest}", at

    def _go(self, place: tuple[str, int]) -> None:
        self._workspace.lesson = place

    def _follow_workspace(self) -> None:
        wanted = self._workspace.lesson
        self._lessons |= {opened.name: opened.lesson for opened in self._workspace.opened_lessons}
        if wanted is not None and wanted[0] in self._lessons:
            self._place = (wanted[0], min(wanted[1], len(self._lessons[wanted[0]].steps) - 1))
        elif wanted is not None:
            self._workspace.notify(self._refusals or _not_here(wanted[0]), error=True)
        # Earlier releases kept no digest. Their marks count for the tasks as they are now.
        done = self._workspace.done_steps
        self._workspace.done_steps = frozenset(self._mark(*place) for place in done)
        self._show_step()
        self._text.run_action("scrollToTop")
        self._go(self._place)

    def _show_step(self) -> None:
        step, live = self._step, self.live
        self._task = TaskBox(step.task, lambda: live.state, self._judged) if step.task else None
        summary = prose(self._lesson.summary) if self._place[1] == 0 else None
        words = (tag("div", summary, class_="muted"), heading(step.title), prose(step.text))
        self._text.show(tag("div", words, self._task, style=_LARGE))
        self._controls.show(scene_controls(live, step, self._show_step))
        self._buttons.show(open_and_export_buttons(self._workspace, live, step))
        self._show_navigation()
        in_plane = not step.shows_chart and step.shows_region == step.shows_model
        self._chart.visible, live.plane.layout.visible = not in_plane, in_plane
        live.start(step)

    def _changed(self) -> None:
        state = self.live.state
        if self._task is not None and self._task.feedback is not None:
            self._task.feedback = None
        step, tableau = state.step, None
        if "tableau" in step.show:
            answer = (
                self._task.answer if self._task and step.task and not step.task.choices else None
            )
            tableau = step_tableau(state, notation_switch(self._workspace), answer)
        alone = None if step.shows_region else tableau
        self._chart.show(dive_chart(state) if step.shows_chart else alone)
        self._readings.show(figures(state, tableau))

    def _judged(self, done: bool) -> None:
        if done:
            self._workspace.done_steps |= {self._mark(*self._place)}
            self._show_navigation()
        self._text.run_action("reveal", selector=".card [role=status]")

    def _show_navigation(self) -> None:
        name, number = self._place
        titles = {
            key: f"{position}. {lesson.title}" + " ✓" * self._is_done(key)
            for position, (key, lesson) in enumerate(self._lessons.items(), 1)
        }
        lessons = Select("Lesson", titles, name, lambda key: self._go((key, 0)), show_label=False)
        own = Upload("File", lambda file, data: self.open_document(data, file))
        own.tip = "Open a lesson from a TOML file"
        self._top.show(tag("div", lessons, spacer(), own, class_="bar", style="flex-wrap:nowrap"))
        steps = {at: str(at + 1) for at in range(len(self._lesson.steps))}
        picker = Choice if len(steps) <= _MOST_STEP_BUTTONS else Select
        onward = "Next" if number + 1 in steps else "Next lesson"
        self._bottom.show(
            tag(
                "div",
                self._turn("Back", -1, "ArrowLeft", "PageUp"),
                picker("Steps", steps, number, lambda at: self._go((name, at))),
                spacer(),
                self._turn(onward, 1, "ArrowRight", "PageDown"),
                class_="bar",
            )
        )

    def _turn(self, label: str, by: int, key: str, clicker_key: str) -> Content:
        """A button to the neighbouring step, in this lesson or the next."""
        places = [(k, at) for k, lesson in self._lessons.items() for at in range(len(lesson.steps))]
        to = places.index(self._place) + by
        there = 0 <= to < len(places)
        go = partial(self._go, places[to] if there else self._place)
        primary = (
            there and by > 0 and (self._task is None or self._mark(*self._place) in self._done)
        )
        # The same elements at every step, so that a button keeps the focus when it is pressed.
        return (
            Button(label, go, key=key, primary=primary, enabled=there),
            Shortcut(clicker_key, label, go),
        )

    def _is_done(self, name: str) -> bool:
        tasks = {
            self._mark(name, at) for at, step in enumerate(self._lessons[name].steps) if step.task
        }
        return bool(tasks) and tasks <= self._done


def _not_here(name: str) -> str:
    if name.startswith(OPENED_LESSON):
        return "A link cannot hold a lesson that was opened from a file. Open the file again."
    return f"There is no lesson {name[:80]!r} here. Choose one from the list."
