"""Jobs where there are no threads, as in a browser's worker."""

from __future__ import annotations

import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SLICE_SECONDS = 0.04


class OneThreadQueue:
    """Runs jobs on the page's own thread. At a job's checks, it calls `serve_page` from within.

    So a job that the page starts meanwhile runs inside the earlier one, which waits for it. At most
    `slots` are begun at a time. Whoever owns the thread calls `run_waiting` when it is idle.
    """

    def __init__(self, slots: int) -> None:
        self.serve_page: Callable[[], None] = lambda: None
        self._slots, self._begun = slots, 0
        self._waiting: deque[Callable[[], None]] = deque()
        self._due_at: float | None = None  # When the page is next served; None outside a job.

    def start(self, work: Callable[[], None], give_up: Callable[[], bool]) -> None:
        """Have `work` run soon. It finds out for itself if it was given up."""
        self._waiting.append(work)

    @property
    def has_waiting(self) -> bool:
        return bool(self._waiting)

    def run_waiting(self) -> None:
        """Run the job that has waited longest, if there is one and room for it."""
        if self._waiting and self._begun < self._slots:
            self._begun += 1
            self._due_at = time.monotonic() + _SLICE_SECONDS
            try:
                self._waiting.popleft()()
            finally:
                self._begun -= 1
                self._due_at = None

    def pause_for_others(self, give_up: Callable[[], bool]) -> None:
        """Serve the page and a waiting job, if a job is asking and has used up its time slice."""
        if self._due_at is None or time.monotonic() < self._due_at:
            return
        self._due_at = None
        self.serve_page()
        # A cancelled job ends first, or those that replace one another would pile up.
        while self._waiting and self._begun < self._slots and not give_up():
            self.run_waiting()
            self.serve_page()
        self._due_at = time.monotonic() + _SLICE_SECONDS

    @contextmanager
    def page_has_priority(self) -> Iterator[None]:
        """No job runs while the page is answered."""
        yield
