"""Exact optima of one LP for changing objectives: HiGHS finds a basis, and exact pivots end it."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, Vector
from twocut.exact.simplex import endless_edge, solve_exactly
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.nodes.solving import suggested_basis
from twocut.progress import Progress


class ExactOptimum(NamedTuple):
    """A feasible vertex by its nonzeros. It is optimal, unless `ray` improves on it for ever."""

    point: Vector
    ray: Vector | None


class ExactOptimiser:
    """Maximises over a model's LP relaxation with no tolerance, from the last basis each time."""

    def __init__(self, model: Model, progress: Progress) -> None:
        self._exact, self._progress = ExactModel(model), progress
        self._basis: Basis | None = None

    def maximise(self, objective: Vector) -> ExactOptimum | None:
        """The optimum of an objective on the columns, or None if the LP is infeasible."""
        self._ask_highs(objective)
        status, at = solve_exactly(self._exact, self._basis, self._progress, objective)
        self._basis = at.basis
        if status == "infeasible":
            return None
        return ExactOptimum(at.point, None if status == "optimal" else endless_edge(at, objective))

    def _ask_highs(self, objective: Vector) -> None:
        """Move to HiGHS's optimal basis, if it finds one."""
        cost = np.zeros(self._exact.column_count)
        largest = max(map(abs, objective.values()), default=ONE)
        cost[list(objective)] = [float(value / largest) for value in objective.values()]
        model = replace(self._exact.model, cost=cost, offset=0.0, sense="max")
        self._basis = suggested_basis(model, self._basis, self._progress)
