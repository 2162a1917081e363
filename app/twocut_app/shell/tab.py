"""The life of one browser tab on the server, from its first request to its closing."""

from __future__ import annotations

import json
import re
import secrets
from collections.abc import Callable
from pathlib import Path
from typing import Any

import panel as pn
import panel.models.katex  # Importing it puts KaTeX among the page's scripts.
from bokeh.document import Document
from panel.io.resources import _env
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop
from tornado.web import HTTPError, RequestHandler

from twocut_app.shell.header import ASSETS, LOGO
from twocut_app.shell.page import Page
from twocut_app.shell.sources import Source
from twocut_app.state.jobs import Scheduler
from twocut_app.state.workspace import Workspace

_TEMPLATE = _env.from_string(
    (ASSETS / "page.html").read_text(encoding="utf-8"),
    globals={
        "logo": LOGO,
        "line_script": (ASSETS / "line.js").read_text(encoding="utf-8"),
        "apple_icon": None,
        "app_favicon": None,
        "unneeded_scripts": re.compile("es-module-shims|auto-render|bokeh-gl"),
    },
)
# The tabs that have yet to say what they want to show, each under a key that only it was told.
_UNSTARTED: dict[str, Tab] = {}


class Tab:
    """Each has a workspace of its own, and shares nothing but `source`, which is frozen."""

    def __init__(self, source: Source | None, lessons: Path | None) -> None:
        assert pn.state.curdoc is not None
        self._document, self._source = pn.state.curdoc, source
        self._key = secrets.token_urlsafe()
        self.page = Page(Workspace(_scheduler(self._document)))
        self.page.workspace.lesson_paths = () if lessons is None else (lessons,)
        self.page.header.events["start"] = self.start
        self._document.config.reconnect_session = False
        self._document.template = _TEMPLATE
        self._document.template_variables["tab_key"] = self._key
        self._document.on_session_destroyed(lambda _: self._close())
        _UNSTARTED[self._key] = self

    def start(self, wishes: dict[str, Any]) -> None:
        """The browser asks twice, by a request and over its socket. The first to arrive counts."""
        link, dark = str(wishes["link"]), bool(wishes["dark"])
        if _UNSTARTED.pop(self._key, None) is None:
            return
        # Panel drops updates until it hears that the page is ready, which may be after a job ends.
        pn.state._on_load(self._document)

        def show() -> None:
            self.page.workspace.dark = dark
            self.page.start(self._source, link)

        self.page.workspace.jobs.post(show)

    def _close(self) -> None:
        _UNSTARTED.pop(self._key, None)
        self.page.workspace.jobs.close()


class PrepareHandler(RequestHandler):
    def post(self, key: str) -> None:
        try:
            if key in _UNSTARTED:
                _UNSTARTED[key].start(json.loads(self.request.body))
        except (ValueError, KeyError, TypeError):
            raise HTTPError(400) from None


def _scheduler(document: Document) -> Scheduler:
    loop = IOLoop.current()

    def schedule(callback: Callable[[], None], delay: float) -> None:
        def run() -> None:
            with set_curdoc(document), pn.io.hold():
                callback()

        def queue() -> None:
            if document.session_context is not None:
                document.add_next_tick_callback(run)

        loop.add_callback(loop.call_later, delay, queue)

    return schedule
