"""The strip at the top: the model and its sense, the views, jobs, Undo, share and help."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

from twocut.formats.text.source import clipped
from twocut_app import transport
from twocut_app.shell.registry import VIEWS
from twocut_app.state.jobs import Job
from twocut_app.state.workspace import Workspace
from twocut_app.widgets import block
from twocut_app.widgets.controls import Button, Choice, Shortcut
from twocut_app.widgets.files import Upload
from twocut_app.widgets.font import font_face
from twocut_app.widgets.markup import Content, icon, tag, trusted

if TYPE_CHECKING:
    from twocut.lp.model import Sense

ASSETS = Path(__file__).with_name("assets")
LOGO = (ASSETS / "logo.svg").read_text(encoding="utf-8")
_WIDGET_SCRIPTS = ["font", "morph", "block", "popups", "keys", "files", "table", "cells", "dialog"]
_WIDGET_SCRIPTS += ["touch", "taps", "cell_groups"]
_FONT = 'system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'
_SENSES: dict[Sense, str] = {"min": "Min", "max": "Max"}


def _widgets_script() -> str:
    """The browser's whole side of the widgets as one module, which needs no build step."""
    scripts = [transport.ASSETS / "feed.js", transport.ASSETS / "embedding.js"]
    scripts += [*(block.ASSETS / f"{name}.js" for name in _WIDGET_SCRIPTS), ASSETS / "frame.js"]
    scripts += [ASSETS / "keeper.js"]
    styles = [block.ASSETS / "widgets.css", block.ASSETS / "devices.css", ASSETS / "frame.css"]
    css = "".join(path.read_text(encoding="utf-8") for path in styles)
    return "\n".join(
        [
            f"const CSS_TEXT = {json.dumps(css)}",
            f"const FONT_FACE = {json.dumps(font_face())}",
            *(path.read_text(encoding="utf-8") for path in [*scripts, ASSETS / "start.js"]),
        ]
    )


class _ModelButton(Button):
    def element(self) -> Content:
        name = tag("span", self.label)
        spoken = f"Open a model, now {self.label}"  # Voice control needs the words that are shown.
        return self.input("button", name, icon("down"), aria_label=spoken, data_key="o")


class Header(block.Block):
    """The strip at the top of the page. It also carries the script and the styles of all widgets.

    `events` maps each event that frame.js sends to its handler.
    """

    script = _widgets_script()
    behaviour = "frame"

    def __init__(
        self,
        workspace: Workspace,
        owns_window: bool,
        on_model: Callable[[], object],
        on_notes: Callable[[], object],
        on_file: Callable[[str, bytes], object],
    ) -> None:
        self.events: dict[str, Callable[[Any], object]] = {}
        self._workspace, self._owns_window = workspace, owns_window
        self._model = _ModelButton("", on_model, tip="Open a model, an earlier step or saved work")
        self._sense = Choice("Sense of the objective", _SENSES, "min", self._switch_sense)
        self._notes = Button("", on_notes, link=True, tip="How the file was read")
        titles = {name: entry.title for name, entry in VIEWS.items()}
        self._views = Choice("Views", titles, workspace.view, self._go)
        self._theme = Button("Light or dark", self.switch_theme, compact=True, key="t")
        self._undo = Button("Undo", workspace.undo, icon="undo", compact=True, key="Ctrl+z")
        self._redo = Button("Redo", workspace.redo, icon="redo", compact=True, key="Ctrl+Shift+z")
        self._unseen = [
            Upload("Dropped file", on_file),
            Shortcut("Ctrl+y", "Redo", workspace.redo),
            *(
                Shortcut(str(number), title, lambda name=name: self._go(name))  # type: ignore[misc]
                for number, (name, title) in enumerate(titles.items(), 1)
            ),
        ]
        self._cancels: dict[Job, Button] = {}
        self._address: dict[str, Any] | None = None
        super().__init__()
        workspace.param.watch(self._follow, ["view", "dark", "history", "message"])
        workspace.jobs.on_change = self._follow_jobs
        self._follow()

    def content(self) -> Content:
        word = tag("span", "Share", class_="wide-only")
        share = tag("button", icon("link"), word, data_action="share", aria_label="Share")
        help_ = tag(
            "button",
            icon("help"),
            data_action="help",
            data_key="?",
            aria_label="Help",
            data_tip="Keys and symbols",
        )
        return tag(
            "header",
            tag("h1", trusted(LOGO), tag("span", "twocut")),
            tag("div", self._model, class_="model"),
            tag("div", self._sense, class_="sense", data_tip="Minimise or maximise the objective"),
            tag("div", self._notes),
            tag("nav", self._views),
            tag("div", [self._job(job) for job in self._cancels], class_="jobs"),
            tag("div", self._undo, self._redo, class_="undo"),
            share if self._owns_window else None,
            tag("div", self._theme, class_="theme"),
            help_,
            tag("span", self._unseen, hidden=True),
            class_="top",
        )

    def data(self) -> dict[str, Any]:
        workspace = self._workspace
        size = "clamp(14px, min(7.4px + 0.52vw, 2.3vh), 24px)" if self._owns_window else "13px"
        colours = {f"--{role}": colour for role, colour in asdict(workspace.palette).items()}
        return {
            "ownsWindow": self._owns_window,
            "title": f"{VIEWS[workspace.view].title} · {self._model.label} · twocut",
            "view": workspace.view,
            "model": workspace.model and workspace.history.name,
            "address": self._address,
            "message": workspace.message,
            "variables": {
                **colours,
                "--text-font": _FONT,
                "--text-size": size,
                "color-scheme": "dark" if workspace.dark else "light",
            },
        }

    def write_address(self, link: str, place: dict[str, Any], push: bool) -> None:
        """Put a link and its place in the browser's history: as a new entry if `push`."""
        number = self._address["number"] + 1 if self._address else 1
        entry = {"link": link, "place": place, "push": push}
        self._address = {"number": number, "seen": self._seen, **entry}
        self.refresh_data()

    def on_event(self, name: str, value: Any) -> None:
        self.events[name](value)

    def _job(self, job: Job) -> Content:
        return tag(
            "div",
            tag("span", f"{job.label}: {job.message}" if job.message else job.label),
            tag("progress", value=job.fraction, aria_label=job.label),
            self._cancels[job],
            class_="job",
        )

    def _go(self, view: str) -> None:
        self._workspace.view = view

    def _switch_sense(self, sense: Sense) -> None:
        self._follow()  # The switch moves once the LP is solved, and not if that is cancelled.
        self._workspace.switch_sense(sense)

    def switch_theme(self) -> None:
        self._workspace.dark = not self._workspace.dark
        self.run_action("remember", dark=self._workspace.dark)

    def _cancel(self, job: Job) -> Button:
        def cancel() -> None:
            job.cancel()
            self._follow_jobs()
            self._workspace.notify(f"{job.label} was cancelled.")

        return Button(f"Cancel: {job.label}", cancel, icon="close", compact=True)

    def _follow_jobs(self) -> None:
        jobs = [job for job in self._workspace.jobs.running if job.noticeable]
        if jobs or self._cancels:
            self._cancels = {job: self._cancels.get(job) or self._cancel(job) for job in jobs}
            self.refresh()

    def _follow(self, *_: object) -> None:
        workspace, model = self._workspace, self._workspace.model
        notes = len(model.notes) if model else 0
        with self.changing():
            self._model.label = model.name if model else "No model"
            self._notes.label = f"{notes} note{'s' * (notes > 1)}"
            self._sense.value = model.sense if model else "min"
            self._notes.visible = notes > 0
            self._views.value = workspace.view
            history = workspace.history
            undone = None if history.undone is None else history.step
            redone = None if (number := history.redone) is None else history.steps[number]
            for button, step in ((self._undo, undone), (self._redo, redone)):
                button.enabled = step is not None
                button.tip = step and f"{button.label}: {clipped(step.title, 80)}"
            self._theme.icon = "sun" if workspace.dark else "moon"
