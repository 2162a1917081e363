"""Searching a model for a solution whose objective value is below a level."""

from dataclasses import dataclass
from functools import partial
from typing import Literal, TypeAlias

from twocut.arrays import Floats
from twocut.lp.model import Model
from twocut.lp.solver.interface import Status
from twocut.lp.solver.mip import run_mip
from twocut.progress import Progress

SearchStatus: TypeAlias = Literal["found", "none", "unbounded", "time-limit", "failed"]


@dataclass(frozen=True, eq=False)
class Search:
    """The outcome of `search_below`."""

    status: SearchStatus  # `unbounded` also stands for HiGHS's "unbounded or infeasible".
    point: Floats | None  # The best solution met, feasible within `tolerance`.


def search_below(
    model: Model,
    level: float,
    margin: float,
    tolerance: float,
    time_limit: float,
    progress: Progress,
    *,
    presolve: bool = True,
) -> Search:
    """Minimises until a solution is `margin` below `level`, or the bound has reached `level`."""
    options: dict[str, float | str] = {
        "mip_rel_gap": 0.0,
        "mip_abs_gap": 0.0,
        "mip_feasibility_tolerance": float(tolerance),
        "primal_feasibility_tolerance": min(float(tolerance), 1e-7),
        "presolve": "choose" if presolve else "off",
    }
    # Not the option `objective_target`: a heuristic's infeasible point can set that off.
    run = run_mip(model, options, time_limit, progress, partial(_is_decided, level, margin))
    if run.status in (Status.UNBOUNDED, Status.UNBOUNDED_OR_INFEASIBLE):
        return Search("unbounded", run.point)
    if run.point is not None and model.objective_value(run.point) < level:
        return Search("found", run.point)
    reached = run.status == Status.INTERRUPTED and run.bound >= level
    if reached or run.status in (Status.OPTIMAL, Status.INFEASIBLE):
        return Search("none", run.point)
    return Search("time-limit" if run.status == Status.TIME_LIMIT else "failed", run.point)


def _is_decided(level: float, margin: float, bound: float, best: float) -> bool:
    return bound >= level or best <= level - margin
