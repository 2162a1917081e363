"""The Learn view: a step's text on the left, its scene in the middle, its numbers on the right."""

from __future__ import annotations

import hashlib
from functools import partial
from typing import TYPE_CHECKING

from twocut.examples import load_example
from twocut.geometry.choice import CutChoice
from twocut_app.lessons.lesson import Lesson, Step
from twocut_app.lessons.lesson import Slider as LessonSlider
from twocut_app.lessons.library import builtin_lessons, read_folder
from twocut_app.lessons.moment import Moment
from twocut_app.lessons.quantities import label_of, value_of, value_text
from twocut_app.lessons.reader import parse_lesson
from twocut_app.state.workspace import OPENED_LESSON, named_pair
from twocut_app.views.learn.dives import dive_chart, dive_tables
from twocut_app.views.learn.prose import prose
from twocut_app.views.learn.stage import Stage
from twocut_app.views.learn.task_box import TaskBox
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Choice, Select, Shortcut, Slider
from twocut_app.widgets.files import Upload
from twocut_app.widgets.layout import centre, columns, side, stack
from twocut_app.widgets.markup import Content, heading, spacer, tag

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

_HANDLES = {"f": "f", "ray": "the tip of a ray", "vertex": "a corner"}
_MOST_STEP_BUTTONS = 7
_OVER = {"position": "absolute", "inset": "0", "z-index": "2", "background": "var(--background)"}
_LARGE = "font-size:1.2em"  # To be read from the back of a room.


class LearnView:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._lessons = dict(builtin_lessons())
        self._done: set[tuple[str, int]] = set()
        self._place = (next(iter(self._lessons)), 0)
        self._task: TaskBox | None = None
        self._top, self._text, self._bottom = Text(), Text(grow=True), Text()
        self._tools, self._readings = Text(), Text()
        self.stage = stage = Stage(workspace, self._changed)
        self._chart = Text(grow=True, styles=_OVER, visible=False)
        plane = stack(stage.plane.layout, self._chart)
        plane.styles = {**plane.styles, "position": "relative"}
        self.layout = columns(
            side(self._top, self._text, self._bottom, share=0.31),
            centre(self._tools, plane),
            side(stage.panel.summary, self._readings, stage.panel.table, share=0.29),
        )
        if workspace.lesson_folder is not None:
            shelf = read_folder(workspace.lesson_folder)
            self._lessons.update(shelf.lessons)
            self._place = (next(iter(shelf.lessons or self._lessons)), 0)
            if shelf.refusals:
                workspace.notify("\n".join(shelf.refusals), error=True)
        workspace.follow("learn", self._follow_workspace, "lesson")

    def open_document(self, data: bytes, name: str = "The lesson") -> None:
        """The lesson is this tab's alone. One of the same title takes its place."""
        lesson = parse_lesson(data, name)
        key = OPENED_LESSON + hashlib.sha256(lesson.title.encode()).hexdigest()[:8]
        self._lessons[key] = lesson
        self._done = {place for place in self._done if place[0] != key}
        if self._workspace.lesson == (key, 0):
            self._show_step()
        self._go((key, 0))

    @property
    def _lesson(self) -> Lesson:
        return self._lessons[self._place[0]]

    @property
    def _step(self) -> Step:
        return self._lesson.steps[self._place[1]]

    def _go(self, place: tuple[str, int]) -> None:
        self._workspace.lesson = place

    def _follow_workspace(self) -> None:
        wanted = self._workspace.lesson
        if wanted is not None and wanted[0] in self._lessons:
            self._place = (wanted[0], min(wanted[1], len(self._lessons[wanted[0]].steps) - 1))
        elif wanted is not None:
            self._workspace.notify(f"There is no lesson {wanted[0][:80]!r} here.", error=True)
        self._show_step()
        self._go(self._place)

    def _show_step(self) -> None:
        step, stage = self._step, self.stage
        self._task = (
            TaskBox(step.task, lambda: stage.moment, self._mark_done) if step.task else None
        )
        summary = prose(self._lesson.summary) if self._place[1] == 0 else None
        words = (tag("div", summary, class_="muted"), heading(step.title), prose(step.text))
        self._text.show(tag("div", words, self._task, style=_LARGE))
        self._tools.show(self._tool_bar())
        self._show_navigation()
        self._chart.visible = "gap" in step.show
        stage.start(step)

    def _changed(self) -> None:
        moment = self.stage.moment
        if self._task is not None and self._task.feedback is not None:
            self._task.feedback = None
        self._chart.show(dive_chart(moment) if self._chart.visible else None)
        self._readings.show(dive_tables(moment) if moment.step.dive else None, _readings(moment))

    def _mark_done(self) -> None:
        self._done.add(self._place)
        self._show_navigation()

    def _show_navigation(self) -> None:
        name, number = self._place
        titles = {
            key: f"{position}. {lesson.title}" + " ✓" * self._is_done(key)
            for position, (key, lesson) in enumerate(self._lessons.items(), 1)
        }
        lessons = Select("Lesson", titles, name, lambda key: self._go((key, 0)), show_label=False)
        own = Upload("File", lambda file, data: self.open_document(data, file))
        own.tip = "Open a lesson of your own"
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
        if not 0 <= to < len(places):
            return Button(label, enabled=False)
        go = partial(self._go, places[to])
        primary = by > 0 and (self._task is None or self._place in self._done)
        return Button(label, go, key=key, primary=primary), Shortcut(clicker_key, label, go)

    def _is_done(self, name: str) -> bool:
        tasks = {(name, at) for at, step in enumerate(self._lessons[name].steps) if step.task}
        return bool(tasks) and tasks <= self._done

    def _tool_bar(self) -> Content:
        step = self._step
        handles = " or ".join(_HANDLES[kind] for kind in step.drag)
        ways: list[Content] = [
            tag("strong", f"Drag {handles}.") if handles else None,
            spacer(),
            Button("Reset", self._show_step, icon="undo", visible=bool(step.drag or step.sliders)),
            Button("Open in Sandbox", self._open_in_sandbox),
        ]
        if step.source.example is not None:
            view = "dive" if step.dive else "explore"
            ways.append(Button(f"Open in {view.title()}", partial(self._open_model, view)))
        sliders = [self._slider(slider) for slider in step.sliders]
        return tag("div", ways, class_="bar"), tag("div", sliders, class_="bar", style=_LARGE)

    def _slider(self, slider: LessonSlider) -> Slider:
        """The page counts whole positions, so that every value stays an exact fraction."""
        return Slider(
            slider.name,
            0,
            slider.position(slider.high),
            1,
            slider.position(slider.start),
            lambda position: self.stage.slide({slider.name: slider.value(round(position))}),
            text=lambda position: value_text(slider.value(round(position))),
        )

    def _open_model(self, view: str) -> None:
        step, name = self._step, self._step.source.example
        assert name is not None
        model = load_example(name)
        pair = named_pair(model, self.stage.scene.axis_names)
        self._workspace.open_model(model, name, pair, CutChoice(step.side, step.kind), view)

    def _open_in_sandbox(self) -> None:
        step = self._step
        self._workspace.cut_choice = CutChoice(step.side, step.kind)
        self._workspace.open_scene(self.stage.scene)


def _readings(moment: Moment) -> Content:
    rows = [
        tag(
            "div",
            tag("span", label_of(quantity, moment), style="flex:1"),
            tag("strong", value_text(value_of(quantity, moment)), style=_LARGE),
            class_="bar",
        )
        for quantity in moment.step.readings
    ]
    return tag("div", rows, class_="card") if rows else None
