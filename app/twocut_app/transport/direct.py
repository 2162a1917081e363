"""The direct channel: messages between a tab's components and their scripts, in one frame each way.

Bokeh's protocol takes six websocket frames for a request and its receipt, three more for the
answer, and passes each change through param, Panel and a serialiser. That takes half the time
between two screen refreshes. The direct channel uses the socket that Bokeh opened. Its frames are
JSON arrays, which no part of a Bokeh message is, and assets/direct.js is its other end.

It opens when the browser first uses it, so a page that cannot use it stays with Bokeh's messages.
Layouts and charts always do, and so does an app that is embedded in a notebook or another page.
"""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol
from weakref import WeakKeyDictionary, WeakValueDictionary

from bokeh.document import Document

_CHANNELS: WeakKeyDictionary[Document, DirectChannel] = WeakKeyDictionary()


class Receiver(Protocol):
    """A component, as the channel sees it."""

    def receive(self, message: dict[str, Any]) -> None: ...


def channel_of(document: Document) -> DirectChannel:
    """The direct channel of the tab that shows this document."""
    return _CHANNELS.setdefault(document, DirectChannel())


def is_direct(frame: str | bytes) -> bool:
    """Whether a websocket frame belongs to the direct channel, and not to Bokeh."""
    return isinstance(frame, str) and frame.startswith("[")


class DirectChannel:
    """One tab's direct channel. Each component on it is known by its number.

    The browser sends `[number, message]`, and is sent lists of `[number, name, value]`.
    """

    def __init__(self) -> None:
        self.receivers: WeakValueDictionary[int, Receiver] = WeakValueDictionary()
        self._write: Callable[[str], object] | None = None
        self._waiting: dict[object, str] = {}
        self._answering = False

    @property
    def is_open(self) -> bool:
        return self._write is not None

    def close(self) -> None:
        self._write = None
        self._waiting.clear()

    def deliver(self, frame: str) -> None:
        """Pass a frame's message to its component, or drop it if that component is gone."""
        number, message = json.loads(frame)
        if (receiver := self.receivers.get(number)) is not None:
            receiver.receive(message)

    @contextmanager
    def answering(self, write: Callable[[str], object]) -> Iterator[None]:
        """Open the channel on `write`, and send all that the block changes when it ends."""
        self._write, self._answering = write, True
        try:
            yield
        finally:
            self._answering = False
            self.flush()

    def put(self, number: int, name: str, value_json: str, *, replaces: bool = True) -> None:
        """Queue a value. With `replaces`, it takes the place of a queued one of that name."""
        if not self._waiting and not self._answering:
            from tornado.ioloop import IOLoop  # A worker has none, and is always answering.

            IOLoop.current().add_callback(self.flush)
        key = (number, name) if replaces else object()
        self._waiting.pop(key, None)
        self._waiting[key] = f'[{number},"{name}",{value_json}]'

    def flush(self) -> None:
        """Send the queued values as one frame."""
        waiting, self._waiting = self._waiting, {}
        if waiting and self._write is not None:
            self._write(f"[{','.join(waiting.values())}]")
