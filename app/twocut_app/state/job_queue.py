"""How the jobs of all tabs share the server: a few run, and the rest wait for their turn."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from twocut.browser import IN_BROWSER
from twocut.limits import MAX_PAGE_SECONDS, MAX_RUNNING_JOBS
from twocut.progress import time_limited
from twocut_app.state.one_thread_queue import OneThreadQueue

_SLICE_SECONDS = 0.1
# While pages take more than this share of the time, jobs rest between their checks. They run on the
# same interpreter, and a page that had to take turns with them would fall ever further behind.
_CROWDED = 0.3
_FULL = 0.65  # From here on, jobs get only the least share.
_LEAST_JOB_SHARE = 0.1
_UNHINDERED_SECONDS = 0.05  # Of processor time. Someone is waiting for so short a job.
_LONGEST_REST_SECONDS = 0.25
_LOAD_SECONDS = 1.0  # How far back the pages' share looks.


def answering_page() -> AbstractContextManager[None]:
    """Bounds what is done on the page's thread. In a browser, nobody else waits for it."""
    refusal = (
        f"This was stopped after {MAX_PAGE_SECONDS} seconds, so as not to hold up the server. "
        "Try fewer rounds or a smaller model, or use the twocut command, which has no such limit."
    )
    return nullcontext() if IN_BROWSER else time_limited(MAX_PAGE_SECONDS, refusal)


class JobQueue:
    """A queue that lets `slots` threads run at a time, in the order in which they came.

    Long work goes to the back of the queue now and then, so that short work gets through.
    """

    def __init__(self, slots: int) -> None:
        self._slots = slots
        self._changed = threading.Condition()
        self._waiting: deque[int] = deque()
        self._started: dict[int, float] = {}
        self._page_is_idle = threading.Event()
        self._page_is_idle.set()
        self._page_load, self._loaded_at = 0.0, 0.0
        self._own = threading.local()  # A thread's processor time when it last rested or answered.

    @property
    def page_load(self) -> float:
        """The share of the last second or so that went on answering pages."""
        return self._page_load * math.exp((self._loaded_at - time.monotonic()) / _LOAD_SECONDS)

    @contextmanager
    def page_has_priority(self) -> Iterator[None]:
        """Make jobs pause at their next check, so that a click is answered without delay."""
        self._page_is_idle.clear()
        start = time.monotonic()
        try:
            yield
        finally:
            self._note_load(time.monotonic() - start)
            self._page_is_idle.set()

    def start(self, work: Callable[[], None], give_up: Callable[[], bool]) -> None:
        """Run `work` on a thread of its own: in its turn, or as soon as `give_up()`."""

        def in_turn() -> None:
            self.acquire(give_up)
            try:
                work()
            finally:
                self.release()

        threading.Thread(target=in_turn, daemon=True).start()

    def acquire(self, give_up: Callable[[], bool]) -> None:
        """Wait until this thread may run, or until `give_up()`."""
        me = threading.get_ident()
        with self._changed:
            self._waiting.append(me)
            while not give_up():
                if self._waiting[0] == me and len(self._started) < self._slots:
                    self._started[me] = time.monotonic()
                    break
                self._changed.wait(_SLICE_SECONDS)
            self._waiting.remove(me)
            self._changed.notify_all()

    def release(self) -> None:
        """Give up this thread's slot, if it has one."""
        with self._changed:
            self._started.pop(threading.get_ident(), None)
            self._changed.notify_all()

    def pause_for_others(self, give_up: Callable[[], bool]) -> None:
        """Wait while the page is busy, and queue again if this thread's time slice is used up."""
        started = self._started.get(threading.get_ident())
        if started is None:
            return
        self._rest_if_crowded()
        self._page_is_idle.wait(_SLICE_SECONDS)
        if self._waiting and time.monotonic() - started > _SLICE_SECONDS:
            self.release()
            self.acquire(give_up)

    def _note_load(self, answering: float) -> None:
        """Count all that the page's thread did since its last answer, or else this one's time."""
        now, used = time.monotonic(), time.thread_time()
        busy = max(answering, used - getattr(self._own, "answered_at", used))
        elapsed = max(now - self._loaded_at, busy, 1e-6)
        weight = 1 - math.exp(-elapsed / _LOAD_SECONDS)
        self._page_load, self._loaded_at = self.page_load + weight * busy / elapsed, now
        self._own.answered_at = used

    def _rest_if_crowded(self) -> None:
        """Sleep for so long that the jobs together take only the share that the pages leave."""
        used, load = time.thread_time(), self.page_load
        worked = used - getattr(self._own, "rested_at", _UNHINDERED_SECONDS)
        if worked <= 0:
            return
        self._own.rested_at = used
        if load > _CROWDED:
            share = max(_FULL - load + _LEAST_JOB_SHARE, _LEAST_JOB_SHARE) / len(self._started)
            time.sleep(min(worked * (1 / share - 1), _LONGEST_REST_SECONDS))


JOB_QUEUE = OneThreadQueue(MAX_RUNNING_JOBS) if IN_BROWSER else JobQueue(MAX_RUNNING_JOBS)
