"""How long work reports on itself and learns that it should stop."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from twocut.errors import CancelledError, LimitError

_THREAD = threading.local()  # Its `deadline` is a processor time, and what is said after it.


@contextmanager
def time_limited(seconds: float, refusal: str) -> Iterator[None]:
    """After so much processor time, every `Progress` on this thread raises `LimitError`."""
    outer = getattr(_THREAD, "deadline", None)
    _THREAD.deadline = outer or (time.thread_time() + seconds, refusal)
    try:
        yield
    finally:
        _THREAD.deadline = outer


class Progress:
    """The link between long work and its caller, who gets reports and may cancel at any time."""

    def __init__(self, listener: Callable[[str, float | None], None] | None = None) -> None:
        self._listener = listener
        self._cancelled = False

    @property
    def cancelled(self) -> bool:
        return self._cancelled

    def cancel(self) -> None:
        self._cancelled = True

    def check(self) -> None:
        """Raise `CancelledError` if the work should stop. See also `time_limited`."""
        if self.cancelled:
            raise CancelledError("Cancelled.")
        if (deadline := getattr(_THREAD, "deadline", None)) and time.thread_time() > deadline[0]:
            raise LimitError(deadline[1])

    def report(self, message: str, fraction: float | None = None) -> None:
        """Say what is being done and how much of it is finished, then `check`."""
        if self._listener is not None:
            self._listener(message, fraction)
        self.check()


class Deadline(Progress):
    """A `Progress` that cancels after so many seconds, or with `caller`. It reports nothing."""

    def __init__(self, seconds: float, caller: Progress | None = None) -> None:
        super().__init__()
        self._end, self._caller = time.perf_counter() + seconds, caller or Progress()

    @property
    def cancelled(self) -> bool:
        return super().cancelled or self._caller.cancelled or time.perf_counter() > self._end
