"""The list of a tab's steps, which also reaches those that Undo and a new change left behind."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from twocut.formats.text.source import clipped
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, heading, tag


def steps_content(workspace: Workspace, on_go: Callable[[], object]) -> Content:
    """The steps, newest first, or nothing if there is only one. A click goes to that step."""
    history = workspace.history
    if len(history.steps) < 2:
        return None

    def go_to(number: int) -> None:
        on_go()
        if workspace.history.name == history.name and number in workspace.history.steps:
            workspace.go_to_step(number)

    def row(number: int) -> Content:
        step, is_here = history.steps[number], number == history.at
        title = f"{number + 1}. {clipped(step.title, 80)}"
        branch = (
            None if step.parent in (None, number - 1) else f" after step {(step.parent or 0) + 1}"
        )
        return tag(
            "li",
            Button(title, partial(go_to, number), link=True),
            tag("span", branch, " (you are here)" * is_here, class_="muted small"),
            aria_current=is_here and "step",
        )

    rows = [row(number) for number in reversed(list(history.steps))]
    return tag(
        "section", heading("Steps", level=3), tag("ul", rows), class_="steps", aria_label="Steps"
    )
