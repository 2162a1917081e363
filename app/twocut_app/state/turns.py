"""How the jobs of all tabs share the server: a few run, and the rest wait for their turn."""

import threading
import time
from collections import deque
from collections.abc import Callable

from twocut.limits import MAX_RUNNING_JOBS

_TURN_SECONDS = 0.1


class Turns:
    """First come, first served. Long work steps aside now and then, so short work gets through."""

    def __init__(self, places: int) -> None:
        self._places = places
        self._changed = threading.Condition()
        self._waiting: deque[int] = deque()
        self._started: dict[int, float] = {}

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
        """Go to the back of the queue, if there is one and this thread has had its turn."""
        started = self._started.get(threading.get_ident())
        if self._waiting and started and time.monotonic() - started > _TURN_SECONDS:
            self.leave()
            self.take(give_up)


TURNS = Turns(MAX_RUNNING_JOBS)
