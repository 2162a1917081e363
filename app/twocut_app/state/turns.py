"""How the jobs of all tabs share the server: a few run, and the rest wait for their turn."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from twocut.limits import MAX_RUNNING_JOBS

_TURN_SECONDS = 0.1


class Turns:
    """First come, first served. Long work steps aside now and then, so short work gets through."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._changed = threading.Condition()
        self._waiting: deque[int] = deque()
        self._started: dict[int, float] = {}
        self._page_is_idle = threading.Event()
        self._page_is_idle.set()

    @contextmanager
    def page_first(self) -> Iterator[None]:
        """While a click is answered, jobs keep off the interpreter's lock as far as they can."""
        self._page_is_idle.clear()
        try:
            yield
        finally:
            self._page_is_idle.set()

    def take(self, give_up: Callable[[], bool]) -> None:
        """Wait until this thread may run, or until `give_up()`."""
        me = threading.get_ident()
        with self._changed:
            self._waiting.append(me)
            while not give_up():
                if self._waiting[0] == me and len(self._started) < self._places:
                    self._started[me] = time.monotonic()
                    break
                self._changed.wait(_TURN_SECONDS)
            self._waiting.remove(me)
            self._changed.notify_all()

    def leave(self) -> None:
        with self._changed:
            self._started.pop(threading.get_ident(), None)
            self._changed.notify_all()

    def step_aside(self, give_up: Callable[[], bool]) -> None:
        """Make way for the page, and for the queue once this thread has had its turn."""
        started = self._started.get(threading.get_ident())
        if started is None:
            return
        self._page_is_idle.wait(_TURN_SECONDS)
        if self._waiting and time.monotonic() - started > _TURN_SECONDS:
            self.leave()
            self.take(give_up)


TURNS = Turns(MAX_RUNNING_JOBS)
