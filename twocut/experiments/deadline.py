"""A time limit on any work that can be cancelled."""

import time

from twocut.progress import Progress


class Deadline(Progress):
    """A `Progress` that cancels after so many seconds, or with `caller`. It reports nothing."""

    def __init__(self, seconds: float, caller: Progress | None = None) -> None:
        super().__init__()
        self._end, self._caller = time.perf_counter() + seconds, caller or Progress()

    @property
    def cancelled(self) -> bool:
        return super().cancelled or self._caller.cancelled or time.perf_counter() > self._end
