"""A tab's session in a browser's worker, where it has no server, no socket and no threads.

Page and worker exchange the frames that a socket would carry: the direct channel's, and Bokeh's
patches as JSON objects. assets/worker_line.js is the page's end, and says how frames reach a worker
that is in the middle of a job.
"""

from __future__ import annotations

import heapq
import json
import logging
import time
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any, Protocol

import panel as pn
from bokeh.core.json_encoder import serialize_json
from bokeh.core.serialization import Serializer
from bokeh.document import Document
from bokeh.document.events import DocumentChangedEvent, DocumentPatchedEvent
from panel.io.state import set_curdoc
from panel.viewable import Viewable

from twocut_app.state.one_thread_queue import OneThreadQueue
from twocut_app.transport.direct import channel_of, is_direct

_LOG = logging.getLogger(__name__)
_FROM_THE_PAGE: Any = "page"  # Marks the changes that must not be sent back.


class Host(Protocol):
    """The worker's script, as Python sees it."""

    def send(self, frame: str) -> None:
        """Pass a frame to the page."""

    def take(self, is_busy: bool) -> str:
        """The frames that the page has sent since, as a JSON list. `is_busy` within a job."""


class WorkerSession:
    """The one document of a worker. The script calls `work` whenever something is due."""

    def __init__(self, host: Host, jobs: OneThreadQueue) -> None:
        self.document = pn.state.curdoc = Document()
        self._host, self._jobs, self._channel = host, jobs, channel_of(self.document)
        self._timers: list[tuple[float, int, Callable[[], None]]] = []
        self._numbers = count()
        self._changes: list[DocumentPatchedEvent] = []
        jobs.serve_page = partial(self._serve_page, True)
        WorkerSession.current = self

    current: WorkerSession

    def schedule(self, callback: Callable[[], None], delay: float) -> None:
        """A `Scheduler` for this document."""
        heapq.heappush(self._timers, (time.monotonic() + delay, next(self._numbers), callback))

    def show(self, layout: Viewable, start: Callable[[], None]) -> str:
        """The document as JSON, for Bokeh's `embed_item`, once `start` has filled the layout."""
        layout.server_doc(self.document, location=False)
        start()
        self._run_timers()
        self.document.on_change(self._note)
        content = self.document.to_json(deferred=False)
        return serialize_json({"doc": content, "root_id": self.document.roots[0].id})

    def work(self) -> float:
        """Do what is due. Returns the seconds until more is, or -1 if nothing is planned."""
        self._serve_page(False)
        if self._jobs.has_waiting:
            self._jobs.run_waiting()
            return 0
        return max(self._timers[0][0] - time.monotonic(), 0) if self._timers else -1

    def _serve_page(self, is_busy: bool) -> None:
        for frame in json.loads(self._host.take(is_busy)):
            self._answer(partial(self._deliver, frame))
        self._run_timers()

    def _run_timers(self) -> None:
        now = time.monotonic()
        while self._timers and self._timers[0][0] <= now:
            self._answer(heapq.heappop(self._timers)[2])

    def _deliver(self, frame: str) -> None:
        if is_direct(frame):
            self._channel.deliver(frame)
        else:
            self.document.apply_json_patch(json.loads(frame), setter=_FROM_THE_PAGE)

    def _answer(self, callback: Callable[[], None]) -> None:
        # The receipt follows Bokeh's patch, so a page that has it is up to date.
        with self._channel.answering(self._host.send), set_curdoc(self.document):
            try:
                with pn.io.hold():
                    callback()
                self._send_patch()
            except Exception:
                _LOG.exception("A request from the page failed.")

    def _note(self, event: DocumentChangedEvent) -> None:
        if isinstance(event, DocumentPatchedEvent) and event.setter != _FROM_THE_PAGE:
            self._changes.append(event)

    def _send_patch(self) -> None:
        changes, self._changes = self._changes, []
        if changes:
            models = self.document.models
            serializer = Serializer(references=models.synced_references, deferred=False)
            patch = {"events": serializer.encode(changes)}
            models.flush_synced(lambda model: not serializer.has_ref(model))
            self._host.send(serialize_json(patch))
