"""Running, pausing, stepping and cancelling a series of dives beside the page."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Literal, TypeAlias, TypeVar

from twocut.errors import InputError, LimitError
from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.target import Target, find_target, given_target
from twocut.experiments.study.comparison import Comparison
from twocut.experiments.study.live import LiveStudy
from twocut.experiments.study.plan import Plan
from twocut.progress import Progress
from twocut_app.state.jobs import Job, Jobs

Result = TypeVar("Result")
State: TypeAlias = Literal["idle", "running", "pausing", "paused", "finished", "cancelled"]

_REDRAW_SECONDS = 0.3


class Runner:
    """Runs the page's dives. While paused it holds no thread: each run or step is a job."""

    def __init__(self, jobs: Jobs, on_change: Callable[[], None]) -> None:
        self._jobs, self._on_change = jobs, on_change
        self.state: State = "idle"
        self.target: Target | None = None
        self.series: LiveStudy | None = None
        self._opened: tuple[Dive, ...] = ()

    @property
    def dives(self) -> tuple[Dive, ...]:
        return self.series.dives if self.series else self._opened

    @property
    def finished_dives(self) -> tuple[Dive, ...]:
        """The dives of the seeds that are done, or else those that were opened."""
        count = len(self.series.outcomes if self.series else self._opened)
        return self.dives[:count]

    def comparison(self) -> Comparison | None:
        """How the generators compare, unless there is only one dive that was opened."""
        if self.series is not None:
            return self.series.comparison()
        if len(self._opened) < 2:
            return None
        generators = tuple(dict.fromkeys(dive.settings.generator for dive in self._opened))
        outcomes = tuple(map(DiveOutcome.of, self._opened))
        return Comparison.of(outcomes, generators, self._opened[0].settings.max_depth)

    @property
    def under_way(self) -> bool:
        return self.state in ("running", "pausing", "paused")

    def reset(self, target: Target | None = None, *opened: Dive) -> None:
        self._stop("idle")
        self.target, self.series, self._opened = target, None, opened

    def start(self, plan: Plan, single_step: bool) -> None:
        def begin(target: Target) -> None:
            self.target, self.series = target, LiveStudy(plan, target)
            self.resume(single_step or self.state == "pausing")

        def search(progress: Progress) -> Target:
            model = plan.instances[0].model
            if known is not None and known.point is not None and known.source != "optimal":
                with suppress(InputError):  # It came back from the browser, so it is checked.
                    return given_target(model, known.point, progress)
            return find_target(model, plan.solve_time_limit, progress)

        known = self._opened[0].target if self._opened else None
        self.reset(self.target)
        if self.target is None:
            self._run("Looking for x*", search, begin)
        else:
            begin(self.target)

    def resume(self, single_step: bool) -> None:
        series = self.series
        assert series is not None

        def work(progress: Progress) -> None:
            while not series.finished:
                done, count = series.seeds_done, series.plan.dives
                progress.report(f"dive {done + 1} of {count}", done / count)
                series.advance(progress)
                if single_step or self.state != "running":
                    break

        def rest(_: None) -> None:
            self.state = "finished" if series.finished else "paused"

        self._run("Diving", work, rest)

    def pause(self) -> None:
        """Pause once every generator has finished its node."""
        self.state = "pausing"
        self._on_change()

    def cancel(self) -> None:
        self._stop("cancelled")
        self._on_change()

    def _stop(self, state: State) -> None:
        self._jobs.cancel(self)
        self.state = state

    def _run(
        self, label: str, work: Callable[[Progress], Result], on_done: Callable[[Result], None]
    ) -> None:
        def end() -> None:
            # Unless `on_done` moved on, the job failed or was cancelled from the header.
            if not self._jobs.is_running(self) and self.state in ("running", "pausing"):
                self.state = "cancelled" if self.dives else "idle"
            self._on_change()

        self.state = "running"
        try:
            self._redraw_during(self._jobs.run(label, work, on_done, on_end=end, key=self))
        except LimitError:
            self.state = "paused" if self.series else "idle"
            raise

    def _redraw_during(self, job: Job) -> None:
        if not (job.finished or job.is_stale):
            self._on_change()
            self._jobs.post(lambda: self._redraw_during(job), _REDRAW_SECONDS)
