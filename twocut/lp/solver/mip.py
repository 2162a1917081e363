"""Solving a model with its integrality, under a time limit, so that a cancel is heard at once.

HiGHS can search for half a minute without listening for a cancel, and can overrun its limit by
minutes. So a search runs in a process of its own, which is ended two seconds after the limit, with
the best solution so far. A model of at most 20,000 rows, columns and entries is first tried for 0.4
s without one, which does not count towards the limit.
"""

import threading
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, TypeAlias

import numpy as np

from twocut.arrays import Floats
from twocut.errors import SolverError
from twocut.lp.model import Model
from twocut.lp.solver import highs
from twocut.lp.solver.child_process import call_in_child, can_start_python
from twocut.lp.solver.interface import Status
from twocut.progress import Progress

MipStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded-or-infeasible", "time-limit"]
# Takes the bound and the best solution's value, and says whether to stop. It must be picklable.
StopRule: TypeAlias = Callable[[float, float], bool]

# A new process takes a quarter of a second to start, so a small model is first tried without.
# On a larger one, HiGHS can overrun so short a limit by more than a cancel may wait.
_TRIAL_SECONDS = 0.4
_LARGEST_TRIAL_SIZE = 20_000  # Rows, columns and matrix entries together.
_OVERRUN_SECONDS = 2.0

_VERDICTS: dict[Status, MipStatus] = {
    Status.OPTIMAL: "optimal",
    Status.INFEASIBLE: "infeasible",
    Status.UNBOUNDED: "unbounded-or-infeasible",
    Status.UNBOUNDED_OR_INFEASIBLE: "unbounded-or-infeasible",
    Status.TIME_LIMIT: "time-limit",
}


@dataclass(frozen=True, eq=False)
class MipResult:
    """What is known of a model's optimum after `solve_mip`."""

    status: MipStatus
    point: Floats | None  # The best solution found, feasible within HiGHS's tolerances.
    bound: float  # No solution is better than this.


@dataclass(frozen=True, eq=False)
class MipRun:
    """How one run of HiGHS's branch and bound ended: a `MipResult` with HiGHS's own status."""

    status: Status
    point: Floats | None
    bound: float


def solve_mip(model: Model, time_limit: float, progress: Progress | None = None) -> MipResult:
    """The best solution and bound that HiGHS finds in `time_limit` seconds.

    `optimal` means a gap of zero, not HiGHS's default of 0.01%.
    """
    options = {"mip_rel_gap": 0.0, "mip_abs_gap": 1e-9}
    run = run_mip(model, options, time_limit, progress or Progress())
    if run.status not in _VERDICTS:
        raise SolverError(f"HiGHS could not solve the model (its status: {run.status.text}).")
    return MipResult(_VERDICTS[run.status], run.point, run.bound)


def run_mip(
    model: Model,
    options: Mapping[str, float | str],
    time_limit: float,
    progress: Progress,
    stop: StopRule | None = None,
) -> MipRun:
    """Runs HiGHS with these options until it ends, runs out of time or meets the rule `stop`.

    HiGHS can go half a minute without asking whether it should stop, so all but the shortest runs
    take place in a child process. That starts from scratch and has the whole time limit, so the
    result does not depend on how far the trial in this process came.
    """
    progress.check()
    size = model.row_count + model.column_count + len(model.values)
    if not can_start_python():
        return _run_here(model, options, time_limit, stop, progress)
    if size <= _LARGEST_TRIAL_SIZE:
        trial = _run_here(model, options, min(time_limit, _TRIAL_SECONDS), stop, progress)
        if trial.status != Status.TIME_LIMIT or time_limit <= _TRIAL_SECONDS:
            return trial
    # The copy also lacks the cached matrix, which would load SciPy.
    bare = replace(model, exact_numbers={})
    return call_in_child(partial(_run_with_hard_limit, bare, options, time_limit, stop), progress)


def _run_with_hard_limit(
    model: Model, options: Mapping[str, float | str], time_limit: float, stop: StopRule | None
) -> MipRun:
    """The run, or what it has reached if HiGHS overruns its limit, as it can by minutes.

    HiGHS is then left running, so this is only for a process that is about to end.
    """
    reached = [MipRun(Status.TIME_LIMIT, None, _no_bound(model))]

    def keep(point: Floats, bound: float) -> None:
        reached[0] = MipRun(Status.TIME_LIMIT, point, bound)

    run = ThreadPoolExecutor(1).submit(_run_here, model, options, time_limit, stop, None, keep)
    try:
        return run.result(min(time_limit + _OVERRUN_SECONDS, threading.TIMEOUT_MAX))
    except TimeoutError:
        return reached[0]


def _run_here(
    model: Model,
    options: Mapping[str, float | str],
    time_limit: float,
    stop: StopRule | None,
    progress: Progress | None = None,
    on_better_solution: Callable[[Floats, float], None] | None = None,
) -> MipRun:
    progress = progress or Progress()
    solver = highs.load(model, keep_integrality=True)
    for name, value in {**options, "time_limit": max(float(time_limit), 0.0)}.items():
        solver.set_option(name, value)
    if model.integer.any():
        status = highs.run_search(solver, progress, stop, on_better_solution)
        bound = solver.info("mip_dual_bound")
    else:
        status = highs.run_lp(solver, progress)
        is_solved = status == Status.OPTIMAL
        bound = solver.info("objective_function_value") if is_solved else _no_bound(model)
    return MipRun(status, highs.best_solution(solver, model), bound)


def _no_bound(model: Model) -> float:
    return -np.inf if model.sense == "min" else np.inf
