"""A time limit that is shared out among stages, so that late work costs no earlier result."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

from twocut.errors import CancelledError, LimitError, SolverError
from twocut.progress import Deadline, Progress


class Budget:
    """So many seconds from now. `unfinished` lists the stages that did not get to their end."""

    def __init__(self, seconds: float, progress: Progress) -> None:
        self._seconds, self._end = seconds, time.perf_counter() + seconds
        self._progress = progress
        self.unfinished: list[str] = []

    def seconds(self, share: float = 1) -> float:
        """This share of the whole time, or what is left if that is less."""
        return min(share * self._seconds, self._end - time.perf_counter())

    @contextmanager
    def stage(self, doing: str, share: float = 1) -> Iterator[Progress]:
        """A block that is left quietly when its time is up, or when its LP is too hard."""
        self._progress.report(doing.capitalize()[:1] + doing[1:])
        try:
            yield Deadline(self.seconds(share), self._progress)
        except (CancelledError, LimitError, SolverError):
            self._progress.check()
            if doing not in self.unfinished:
                self.unfinished.append(doing)
