"""The life of one browser tab on the server, from its first request to its closing."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any
from urllib.parse import quote

import panel as pn
import panel.models.katex  # Importing it puts KaTeX among the page's scripts.
from bokeh.document import Document
from panel.io.resources import _env
from panel.io.state import set_curdoc
from tornado.ioloop import IOLoop

from twocut_app.shell.header import ASSETS, LOGO
from twocut_app.shell.page import Page
from twocut_app.shell.sources import Source
from twocut_app.state.jobs import Scheduler
from twocut_app.state.workspace import Workspace

HEAD = (ASSETS / "head.html").read_text(encoding="utf-8").format(logo=quote(LOGO))
_TEMPLATE = _env.from_string(
    "{% extends base %}{% block preamble %}" + HEAD + "{% endblock %}",
    globals={"apple_icon": None, "app_favicon": None},
)


def open_tab(source: Source | None, lessons: Path | None = None) -> pn.viewable.Viewable:
    """Each tab has a workspace of its own, and shares nothing but `source`, which is frozen."""
    document = pn.state.curdoc
    assert document is not None
    document.template = _TEMPLATE
    page = Page(Workspace(_scheduler(document)))
    page.workspace.lesson_folder = lessons
    jobs = page.workspace.jobs

    def start(browser: dict[str, Any]) -> None:
        # Panel drops updates until it hears that the page is ready, and this event comes sooner.
        pn.state._on_load(document)
        page.workspace.dark = bool(browser["dark"])
        jobs.post(lambda: page.start(source, str(browser["link"])))

    def leave(_: object) -> None:
        jobs.close()
        # Without a farewell, the tab is kept for a while in case its connection comes back.
        document.session_context.session.request_expiration()  # type: ignore[union-attr]

    page.header.events.update(start=start, leave=leave)
    document.on_session_destroyed(lambda _: jobs.close())
    return page.layout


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
