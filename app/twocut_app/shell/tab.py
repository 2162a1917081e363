"""One browser tab on the server, from its first request to its closing."""

from __future__ import annotations

import json
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any
from zlib import crc32

import panel as pn

from twocut.lp.model import Model
from twocut_app.shell.header import ASSETS, LOGO
from twocut_app.shell.page import Page
from twocut_app.shell.saving.keeper import Keeper
from twocut_app.shell.sources import Source
from twocut_app.state.capacity import CAPACITY
from twocut_app.state.digests import model_digest
from twocut_app.state.workspace import Workspace
from twocut_app.transport.session import session_scheduler, start_early, use_template

if TYPE_CHECKING:
    from twocut.separation.generators.registry import Generator

RECONNECT_SCRIPT = (ASSETS / "reconnect.js").read_text(encoding="utf-8")
_HEAD_SCRIPT = RECONNECT_SCRIPT + (ASSETS / "store.js").read_text(encoding="utf-8")
TEMPLATE = (ASSETS / "page.html").read_text(encoding="utf-8")
# The tabs that have yet to say what they want to show, each under a key that only it was told.
_UNSTARTED: dict[str, Tab] = {}


@dataclass
class TabSettings:
    """What all tabs of a server share."""

    source: Source | None = None
    lessons: Path | None = None
    class_url: str | None = None  # The address at which others reach the server, if it is known.
    generators: Mapping[str, Generator] = field(default_factory=dict)  # The custom ones, by name.
    offered: Mapping[str, str] = field(default_factory=dict)  # As `Workspace.offered`.

    @cached_property
    def source_mark(self) -> int:
        """A number by which a browser notices that the server now starts with something else."""
        source = self.source
        return crc32(
            (model_digest(source) if isinstance(source, Model) else ascii(source)).encode()
        )


class Tab:
    """A tab with a workspace of its own. Of `settings` it changes nothing."""

    def __init__(self, settings: TabSettings) -> None:
        assert pn.state.curdoc is not None
        self._document, self._settings = pn.state.curdoc, settings
        self._key = secrets.token_urlsafe()
        self._awaited: dict[str, Any] | None = None  # The wishes, while the saved work is to come.
        workspace = Workspace(session_scheduler(self._document))
        workspace.lesson_paths = () if settings.lessons is None else (settings.lessons,)
        workspace.generators, workspace.offered = settings.generators, settings.offered
        self._keeper = Keeper(workspace, self.start, self._resume)
        self.page = Page(workspace, keeper=self._keeper, class_url=settings.class_url)
        self.page.header.events["start"] = self.start
        self._document.config.reconnect_session = False
        use_template(self._document, TEMPLATE, tab_key=self._key, **page_variables(settings))
        self._document.on_session_destroyed(lambda _: self._close())
        _UNSTARTED[self._key] = self
        CAPACITY.tabs += 1

    def start(self, wanted: dict[str, Any]) -> None:
        """Show the `link` that the browser asks for, in the theme that `dark` gives.

        If it has `saved` work, that is waited for, and the link and its `place` count only if
        it has `moved`.
        The browser asks by a request and over its socket. The first to arrive counts.
        """
        link, dark, progress = str(wanted["link"]), bool(wanted["dark"]), wanted.get("progress")
        if _UNSTARTED.pop(self._key, None) is None:
            return
        if is_awaited := bool(wanted.get("saved")):
            self._awaited = wanted

        def show() -> None:
            self.page.workspace.dark = dark
            self._keeper.take_progress(None if progress is None else str(progress))
            if not is_awaited:
                self.page.start(self._settings.source, link)

        start_early(self._document, lambda: self.page.workspace.jobs.post(show))

    def _resume(self, saved: bytes | None) -> None:
        if self._awaited is None:
            return
        wanted, self._awaited, source = self._awaited, None, self._settings.source
        link, where = str(wanted["link"]), (bool(wanted.get("moved")), wanted.get("place"))
        if saved is None:
            self.page.workspace.jobs.post(lambda: self.page.start(source, link))
        else:
            self.page.workspace.jobs.post(lambda: self.page.resume(saved, source, link, *where))

    def _close(self) -> None:
        CAPACITY.tabs -= 1
        _UNSTARTED.pop(self._key, None)
        self.page.workspace.jobs.close()


def page_variables(settings: TabSettings) -> dict[str, object]:
    """What `TEMPLATE` is filled with, for every tab alike."""
    return {"logo": LOGO, "head_script": _HEAD_SCRIPT, "source": settings.source_mark}


def prepare_tab(key: str, body: bytes) -> None:
    """Start a tab while its browser is still reading the scripts."""
    if key in _UNSTARTED:
        _UNSTARTED[key].start(json.loads(body))
