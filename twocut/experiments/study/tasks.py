"""The work that a study hands to its workers. Everything travels with the task, nothing by file."""

from __future__ import annotations

from contextlib import suppress
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from twocut.errors import LimitError, TwocutError
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.outcome import DiveOutcome
from twocut.experiments.dive.saved import dive_text
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import Target, find_target
from twocut.experiments.study.plan import Instance
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.progress import Deadline, Progress
from twocut.separation.all_pairs.survey import Survey

# What cancels the task in hand, in a worker that cannot simply be killed.
TASK_PROGRESS: ContextVar[Progress | None] = ContextVar("task_progress", default=None)


@dataclass(frozen=True, eq=False)
class Preparation:
    """What a study works out once for each instance, before its dives."""

    target: Target | None
    reason: str | None = None  # Why there is no target.
    depth_ratio: float | None = None


def prepare(instance: Instance, settings: DiveSettings, solve_time_limit: float) -> Preparation:
    """The instance's target, which HiGHS finds if none is given, and its `depth_ratio`."""
    progress = TASK_PROGRESS.get()
    try:
        target = instance.target or find_target(instance.model, solve_time_limit, progress)
    except TwocutError as error:
        return Preparation(None, str(error))
    deadline, ratio = Deadline(settings.time_limit, progress), None
    with suppress(TwocutError):  # The dives meet the same trouble, and report it.
        tableau = Relaxation(instance.model, progress=deadline).tableau(settings.safeguards)
        ratio = depth_ratio(tableau, deadline)
    return Preparation(target, depth_ratio=ratio)


def depth_ratio(tableau: Tableau, progress: Progress) -> float | None:
    """The depth of a row's deepest two-row cut, in per cent of that of its GMI cut.

    It is averaged over the fractional rows that have a two-row cut, and None if none has.
    """
    by_block = [np.empty((2, 0))]
    for _, _, candidates, depths in Survey(tableau, progress, distinct=True):
        depths.measure(progress)
        by_block.append(np.array([depths.gmi, np.zeros(len(depths.gmi))]))
        np.maximum.at(by_block[-1][1], candidates.ell, depths.candidates)
    gmi, deepest = np.hstack(by_block)
    rows = (deepest > 0) & np.isfinite(deepest) & np.isfinite(gmi)
    return float(100 * np.mean(deepest[rows] / gmi[rows])) if rows.any() else None


def dive_once(
    model: Model, target: Target, settings: DiveSettings
) -> tuple[DiveOutcome, str | None]:
    """The outcome of one dive, and for a failed dive its saved form too."""
    dive, saved = run_dive(model, target, settings, TASK_PROGRESS.get()), None
    if dive.failures:
        with suppress(LimitError):
            saved = dive_text(dive)
    return DiveOutcome.of(dive), saved
