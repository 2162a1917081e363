"""The files of a static course: an index, a page for each lesson, a style sheet and a script."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from twocut.progress import Progress
from twocut_app.course.frames import Pieces, StepFrames, step_frames, with_choices
from twocut_app.lessons.lesson import Lesson, Step, Task
from twocut_app.palette import DARK, LIGHT, Palette
from twocut_app.transport.katex import katex_script
from twocut_app.views.learn.controls import handles_text
from twocut_app.views.learn.prose import prose
from twocut_app.views.learn.task_box import ANSWER
from twocut_app.widgets.block import ASSETS as WIDGET_ASSETS
from twocut_app.widgets.font import FONT_FILE, font_face
from twocut_app.widgets.markup import (
    Content,
    heading,
    html_document,
    icon,
    notice,
    spacer,
    tag,
    trusted,
)

INDEX, LESSON_PAGES = "index.html", "lessons/*.html"
DEFAULT_TITLE = "Two-row cutting planes"
_STYLE, _SCRIPT = "assets/course.css", "assets/course.js"
_ASSETS = Path(__file__).with_name("assets")


class Site(NamedTuple):
    """A static course, not yet written."""

    files: dict[str, str]  # By their paths within the site. The index comes last.
    remarks: list[str]  # On steps that lack something here.


def file_names(lessons: Iterable[str]) -> list[str]:
    """The paths, within the site, of the files that the lessons of these names make."""
    return [*map(page_name, lessons), _STYLE, _SCRIPT, INDEX]


def page_name(lesson: str) -> str:
    """The path of a lesson's page within the site."""
    return LESSON_PAGES.replace("*", lesson)


def build_site(
    lessons: Mapping[str, Lesson], title: str = DEFAULT_TITLE, progress: Progress | None = None
) -> Site:
    """The site of these lessons, given by name in the order of the course."""
    lessons = {name: with_choices(lesson) for name, lesson in lessons.items()}
    site, progress, names = Site({}, []), progress or Progress(), list(lessons)
    assets = {_STYLE: _style_sheet(), _SCRIPT: _script()}
    # A browser may keep an earlier run's script, which must not meet this run's pages.
    version = _short_digest(*assets.values())
    entries = []
    for position, (name, lesson) in enumerate(lessons.items()):
        progress.report(lesson.title, position / len(lessons))
        pieces = Pieces()
        steps = [step_frames(step, pieces) for step in lesson.steps]
        for number, (step, frames) in enumerate(zip(lesson.steps, steps, strict=True), 1):
            site.remarks.extend(f"{name}, step {number}: {remark}" for remark in frames.remarks)
            if step.task and frames.can_be_finished:
                frames.data["task"] = _short_digest(name, str(number), step.task.text)
        before = after = f"../{INDEX}"
        if position > 0:
            last_step = len(lessons[names[position - 1]].steps)
            before = f"{_link(names[position - 1], '../')}#step={last_step}"
        if position + 1 < len(names):
            after = _link(names[position + 1], "../")
        body = _lesson_body(position + 1, lesson, steps, pieces, before, after)
        site.files[page_name(name)] = _document(f"{lesson.title} · {title}", body, "../", version)
        entries.append(_index_entry(name, lesson, steps))
    site.files.update(assets)
    site.files[INDEX] = _document(title, _index_body(title, names[0], entries), "", version)
    return site


def _document(title: str, body: Content, root: str, version: str) -> str:
    head = [
        trusted('<link rel="icon" href="data:,">'),
        trusted(f'<link rel="stylesheet" href="{root}{_STYLE}?{version}">'),
        tag("script", src=f"{root}{_SCRIPT}?{version}", defer=True),
    ]
    no_script = tag("noscript", notice("The pictures and formulas need JavaScript."))
    return html_document(title, head, no_script, body, class_="block", data_root=root or "./")


def _header(*content: Content) -> Content:
    theme = tag("button", icon("moon"), id="theme", aria_label="Switch between light and dark")
    return tag("header", content, spacer(), theme, class_="bar")


def _index_body(title: str, first: str, entries: list[Content]) -> Content:
    forget = tag("button", "Forget my progress", id="forget", class_="link")
    return (
        _header(heading(title, level=1)),
        tag(
            "main",
            tag("p", tag("a", "Start here", href=_link(first), class_="button primary")),
            tag("ol", entries),
            tag("p", "This browser keeps a tick for each lesson that you finish. ", forget),
            class_="index",
        ),
    )


def _index_entry(name: str, lesson: Lesson, steps: list[StepFrames]) -> Content:
    tasks = " ".join(step.data["task"] for step in steps if "task" in step.data)
    tick = tag("span", " ✓ done", class_="integer", data_tasks=tasks, hidden=True)
    summary = tag("div", prose(lesson.summary), class_="muted")
    return tag("li", tag("a", lesson.title, href=_link(name)), tick if tasks else None, summary)


def _lesson_body(
    position: int, lesson: Lesson, steps: list[StepFrames], pieces: Pieces, before: str, after: str
) -> Content:
    texts, controls, links = [], [], []
    for number, (step, frames) in enumerate(zip(lesson.steps, steps, strict=True), 1):
        summary = tag("div", prose(lesson.summary), class_="muted") if number == 1 else None
        task = _task_card(step.task, frames) if step.task else None
        words = (summary, heading(step.title), prose(step.text), _drag_note(step, frames), task)
        texts.append(tag("section", words, hidden=number > 1))
        controls.append(tag("div", _sliders(step, frames), class_="sliders", hidden=True))
        links.append(tag("a", number, href=f"#step={number}", aria_label=f"Step {number}"))
    data = {"pieces": pieces.values, "steps": [step.data for step in steps]}
    # Escaped, no text of a lesson can end the script's element.
    text = json.dumps(data, separators=(",", ":"), ensure_ascii=False).replace("<", "\\u003c")
    home = tag("a", "All lessons", href=f"../{INDEX}", class_="button")
    return (
        _header(home, heading(f"{position}. {lesson.title}", level=1)),
        tag(
            "main",
            tag("div", tag("div", id="picture"), controls, class_="figure"),
            tag("div", texts, class_="words"),
            tag("div", id="numbers"),
            tag(
                "nav",
                tag("a", "Back", id="back", href=before, class_="button"),
                tag("span", links, class_="steps"),
                tag("a", "Next", id="next", href=after, class_="button primary"),
                aria_label="Steps",
            ),
            class_="lesson",
        ),
        tag("script", trusted(text), type="application/json", id="frames"),
    )


def _sliders(step: Step, frames: StepFrames) -> Content:
    return [
        tag(
            "label",
            tag("span", slider.name),
            tag("input", type="range", max=len(data["values"]) - 1, aria_label=slider.name),
            tag("output", aria_hidden="true"),
            class_="field wide",
        )
        for slider, data in zip(step.sliders, frames.data["sliders"], strict=True)
    ]


def _drag_note(step: Step, frames: StepFrames) -> Content:
    if not step.drag:
        return None
    text = f"In the twocut app you can drag {handles_text(step)}. On this page you cannot."
    if frames.needs_drag:
        here = "Work it out, and then see the solution." * frames.can_be_finished
        text = f"This task needs a free drag, which only the twocut app has. {here}".strip()
    return tag("p", text, class_="muted small")


def _task_card(task: Task, frames: StepFrames) -> Content:
    controls: list[Content] = []
    if task.choices:
        buttons = [
            tag("button", text, type="button", value=number, aria_pressed="false")
            for number, text in enumerate(task.choices)
        ]
        controls.append(tag("span", buttons, class_="choice", role="group", aria_label=ANSWER))
    elif task.ask:
        field = tag("input", name="answer", size=8, autocomplete="off", maxlength=100)
        controls.append(tag("label", tag("span", ANSWER), field, class_="field"))
    if frames.needs_drag and task.hint:
        controls.append(tag("details", tag("summary", "Hint"), prose(task.hint)))
    if frames.can_be_finished or not frames.needs_drag:
        label = "Show the solution" if frames.needs_drag else "Check"
        controls.append(tag("button", label, type="submit", class_="primary"))
    bar, verdict = tag("div", controls, class_="bar"), tag("div", role="status")
    return tag("form", prose(task.text), bar, verdict, class_="card")


def _link(lesson: str, root: str = "") -> str:
    return root + quote(page_name(lesson), errors="surrogateescape")


def _style_sheet() -> str:
    """The app's own look, so that the two cannot drift apart, and then the layout of a page."""
    shared = _read(WIDGET_ASSETS / "widgets.css", WIDGET_ASSETS / "devices.css")
    licence = _read(*sorted(FONT_FILE.parent.glob("*.txt"))).replace("*/", "* /")
    return "\n".join(
        [
            _theme(":root", LIGHT, "light"),
            "@media (prefers-color-scheme: dark) {",
            _theme(":root:not(.light)", DARK, "dark"),
            "}",
            _theme(":root.dark", DARK, "dark"),
            shared.replace(":host {", ":root {"),
            _read(_ASSETS / "course.css"),
            f"/*\n{licence}*/",
            font_face(),
        ]
    )


def _theme(selector: str, palette: Palette, scheme: str) -> str:
    return f"{selector} {{ color-scheme: {scheme}; {palette.css()} }}"


def _script() -> str:
    own = [_ASSETS / f"{name}.js" for name in ("answers", "progress", "course")]
    return f"{katex_script()}\n{_read(WIDGET_ASSETS / 'morph.js', *own)}"


def _read(*paths: Path) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def _short_digest(*texts: str) -> str:
    return hashlib.sha256("\0".join(texts).encode(errors="replace")).hexdigest()[:10]
