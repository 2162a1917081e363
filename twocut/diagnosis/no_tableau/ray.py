"""A direction in which an unbounded LP's objective improves without end."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from scipy import sparse

from twocut.diagnosis.wording import plain_unit
from twocut.errors import LimitError, SolverError
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, Vector, decimal, dot, fraction, rational
from twocut.exact.system import ExactSystem
from twocut.lp.basis import BASIC
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress

_NOISE = 1e-9  # A step in floats below this share of the largest is zero.


@dataclass(frozen=True)
class UnboundedRay:
    """A step that breaks no row or bound, however often it is taken, and improves the objective."""

    steps: dict[int, Fraction]  # By column, without zeros.
    objective_change: Fraction  # With each step.
    proved: bool  # Whether that was checked in exact arithmetic.


def find_ray(model: Model, progress: Progress) -> UnboundedRay | None:
    """The ray with the least `Σ |step|` for its gain, which moves few variables; None if none."""
    # There is one variable for each way in which a column can move for ever.
    goes_down, columns = np.nonzero(np.isinf([model.upper, model.lower]))
    signs, improving = 1.0 - 2 * goes_down, 1 if model.sense == "max" else -1
    gains = improving * signs * model.cost[columns]
    if not (gains > 0).any():
        return None
    sizes = np.abs(gains[gains != 0])
    gains /= np.sqrt(sizes.min() * sizes.max())
    cone = model_from_arrays(
        1,
        sparse.vstack([model.matrix[:, columns].multiply(signs), sparse.csr_array(gains[None])]),
        row_lower=np.append(np.where(np.isfinite(model.row_lower), 0, -np.inf), 1),
        row_upper=np.append(np.where(np.isfinite(model.row_upper), 0, np.inf), 1),
        integer=False,
    )
    progress.report("Looking for the ray")
    if not (vertex := Relaxation(cone, progress=progress).solve()).optimal:
        return None

    exact, basic = ExactModel(model), vertex.basis.status == BASIC
    moving = columns[basic[: len(columns)]].tolist()
    cost = {column: rational(model.exact("cost", column)) for column in moving}
    progress.report("Proving the ray")
    with suppress(LimitError, SolverError):
        tight = np.flatnonzero(~basic[len(columns) : -1]).tolist()
        equations = {row: {j: a for j, a in exact.row(row).items() if j in cost} for row in tight}
        equations[-1] = {column: value for column, value in cost.items() if value}
        steps = ExactSystem(equations, progress).solve({-1: improving * ONE})
        if _is_unblocked(exact, steps, progress):
            return _scaled(steps, cost, proved=True)
    floats = np.bincount(columns, signs * vertex.point, model.column_count)
    kept = [j for j in moving if abs(floats[j]) > _NOISE * np.abs(floats).max()]
    return _scaled({column: decimal(float(floats[column])) for column in kept}, cost, proved=False)


def _is_unblocked(exact: ExactModel, steps: Vector, progress: Progress) -> bool:
    """Whether no column and no row moves towards a bound."""
    model, changes = exact.model, dict(steps)
    touched = np.flatnonzero(np.isin(model.columns, list(steps)))
    for row in np.unique(model.rows.owners[touched]).tolist():
        progress.check()
        changes[model.column_count + row] = dot(exact.row(row), steps)
    return all(exact.bounds(j)[change > 0] is None for j, change in changes.items() if change)


def _scaled(steps: Vector, cost: Vector, *, proved: bool) -> UnboundedRay:
    unit = plain_unit([abs(fraction(step)) for step in steps.values()])
    scaled = {column: fraction(step) / unit for column, step in sorted(steps.items())}
    return UnboundedRay(scaled, fraction(dot(cost, steps)) / unit, proved)
