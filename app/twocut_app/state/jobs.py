"""Work that runs beside the page, reports on itself and can be cancelled."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import nullcontext
from typing import Any, TypeAlias, TypeVar

from twocut.browser import IN_BROWSER
from twocut.errors import CancelledError, LimitError
from twocut.limits import MAX_JOBS_PER_TAB
from twocut.progress import Progress
from twocut_app.state.capacity import CAPACITY
from twocut_app.state.failures import error_text
from twocut_app.state.job_queue import JOB_QUEUE, answering_page

Result = TypeVar("Result")
# Runs a callback on the page's thread after some seconds. Any thread may call it.
Scheduler: TypeAlias = Callable[[Callable[[], None], float], None]

# Work shorter than this is never mentioned, and longer work is redrawn no more often.
_REPORT_SECONDS = 0.25
# The processor time that work may take on the page's thread, for which every other tab waits.
_QUICK_SECONDS = 0.25
_clock = time.monotonic if IN_BROWSER else time.thread_time


class Job(Progress):
    """One piece of work: the `Progress` that it is handed, and what the header shows of it."""

    def __init__(self, jobs: Jobs, label: str, key: object, may_grow: bool, delay: float) -> None:
        super().__init__(self._note)
        self._jobs, self.label, self.key, self._may_grow = jobs, label, key, may_grow
        self.message = "waiting for its turn"
        self.fraction: float | None = None
        self.finished = False
        self.is_stale = False  # Whether the page has moved on, and wants to hear no more of it.
        self._created = time.monotonic() + delay
        self._stop_at = math.inf  # In the processor time of the page's thread.

    @property
    def cancelled(self) -> bool:
        """Whether the job was cancelled. On the job's own thread, asking lets other work run."""
        JOB_QUEUE.pause_for_others(lambda: self._cancelled)
        return self._cancelled or _clock() > self._stop_at

    def try_quickly(self, work: Callable[[Job], Any]) -> tuple[Any, str | None] | None:
        """The work's result and its error's text, or None if it took too long and was stopped."""
        self._stop_at = _clock() + _QUICK_SECONDS
        outcome = _attempt(work, self)
        is_over_time, self._stop_at = _clock() > self._stop_at, math.inf
        if is_over_time and self._cancelled and not self.is_stale:
            self._cancelled = False
            return None
        return outcome

    def check(self) -> None:
        """Raise `CancelledError` if the work should stop, and `NoRoomError` if it must."""
        super().check()
        if self._may_grow:
            CAPACITY.require_memory()

    @property
    def noticeable(self) -> bool:
        """Whether it has lasted long enough for the header to show it."""
        return time.monotonic() - self._created >= _REPORT_SECONDS and not self.cancelled

    def post(self, callback: Callable[[], object]) -> None:
        """Hand part of the result to the page's thread, unless the job is stale by then."""
        self._jobs.post(lambda: self.is_stale or callback())

    def _note(self, message: str, fraction: float | None) -> None:
        self.message, self.fraction = message, fraction


class Jobs:
    """One tab's jobs. With no scheduler, as in a unit test, each runs to its end at once."""

    def __init__(self, show_error: Callable[[str], None], scheduler: Scheduler | None) -> None:
        self.running: list[Job] = []
        self.on_change: Callable[[], None] = lambda: None
        self._show_error = show_error
        self.scheduler = scheduler
        self._closed = self._reporting = False

    def run(
        self,
        label: str,
        work: Callable[[Job], Result],
        on_done: Callable[[Result], object],
        *,
        on_error: Callable[[str], object] | None = None,
        on_cancel: Callable[[], object] | None = None,
        on_end: Callable[[], object] | None = None,
        key: object = None,
        quick: bool = False,
        may_grow: bool = False,
        delay: float = 0.0,
    ) -> Job:
        """Run `work(job)` on a thread; it must not touch the page, except through `job.post`.

        Back on the page's thread, `on_done` gets its result, `on_error` its error's text, or
        `on_cancel` hears that the user cancelled it. None of them is called for a stale job: one
        whose `key` was cancelled or given to a later job. `on_end` comes last in any case.

        `quick` work, expected to take a few milliseconds, is done before this returns. If it does
        take long, it is stopped at its next check, and started again on a thread. Other work
        waits for `delay` seconds, in case it goes stale at once.
        Work on something new `may_grow`, and is stopped if the server's memory runs out.
        """
        if key is not None:
            self.cancel(key)
        inline = quick or self.scheduler is None
        if not inline and sum(not job.cancelled for job in self.running) >= MAX_JOBS_PER_TAB:
            raise LimitError(
                f"This tab already has {MAX_JOBS_PER_TAB} jobs running. Cancel one, or wait."
            )
        job = Job(self, label, key, may_grow and not inline, delay)

        def finish(result: Any, error: str | None) -> None:
            self.running.remove(job)
            job.finished = True
            try:
                if job.cancelled:
                    if on_cancel is not None and not job.is_stale:
                        on_cancel()
                elif error is not None:
                    (on_error or self._show_error)(error)
                else:
                    on_done(result)
            finally:
                if on_end is not None:
                    on_end()
                self.on_change()

        def work_and_report() -> None:
            outcome = _attempt(work, job)
            self.post(lambda: finish(*outcome))

        def start() -> None:
            if self.scheduler is None or job.is_stale:
                finish(*_attempt(work, job))
            elif inline and (outcome := job.try_quickly(work)):
                finish(*outcome)
            elif not self._closed:
                self._keep_reporting()
                JOB_QUEUE.start(work_and_report, lambda: job.cancelled)

        self.running.append(job)
        if delay and not inline:
            self.post(start, delay)
        else:
            start()
        return job

    def post(self, callback: Callable[[], object], delay: float = 0.0) -> None:
        """From any thread, have `callback` run on the page's, unless the tab is closed by then."""

        def guarded() -> None:
            try:
                if not self._closed:
                    with answering_page() if self.scheduler else nullcontext():
                        callback()
            except Exception as error:
                self._show_error(error_text(error))

        if self.scheduler is None:
            guarded()
        elif not self._closed:
            self.scheduler(guarded, delay)

    def cancel(self, key: object) -> None:
        """Cancel the jobs that have this key, as stale."""
        for job in self.running:
            if job.key == key:
                job.is_stale = True
                job.cancel()

    def is_running(self, key: object) -> bool:
        """Whether the outcome of a job with this key is still to come."""
        return any(job.key == key and not job.is_stale for job in self.running)

    def close(self) -> None:
        """Cancel every job, and drop whatever is posted from now on."""
        self._closed = True
        for job in self.running:
            job.cancel()

    def _keep_reporting(self) -> None:
        if self.running and not self._reporting:
            self._reporting = True
            self.post(self._report, _REPORT_SECONDS)

    def _report(self) -> None:
        self._reporting = False
        self._keep_reporting()
        self.on_change()


def _attempt(work: Callable[[Job], Any], job: Job) -> tuple[Any, str | None]:
    """The work's result and its error's text. Both are None if it was cancelled."""
    try:
        job.report("")
        return work(job), None
    except CancelledError:
        job.cancel()
        return None, None
    except Exception as error:
        return None, error_text(error)
