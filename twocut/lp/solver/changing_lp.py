"""An LP whose matrix stays while its costs and bounds change from one solve to the next."""

from dataclasses import replace
from typing import NamedTuple

from twocut.arrays import Floats
from twocut.lp.model import Model
from twocut.lp.solver import highs
from twocut.lp.solver.interface import Status
from twocut.progress import Progress

_MOST_PIVOTS = 20_000


class Maximum(NamedTuple):
    """An optimal value, with the multipliers of the rows that show that no point is better."""

    value: float
    multipliers: Floats  # (rows,)


class ChangingLp:
    """Maximises over a model's matrix, each time from the basis that the last solve left.

    With a `progress`, a solve can be cancelled.
    """

    def __init__(self, model: Model, progress: Progress | None = None) -> None:
        self._progress = progress
        self._highs = highs.load(replace(model, sense="max", offset=0), keep_integrality=False)
        self._highs.set_option("presolve", "off")
        self._highs.set_option("simplex_iteration_limit", _MOST_PIVOTS)

    def maximum(self, cost: Floats, lower: Floats, upper: Floats) -> Maximum | None:
        """The bounds are by variable: the columns, then the rows. None if no optimum is found."""
        solver = self._highs
        solver.set_costs_and_bounds(cost, lower, upper)
        status = highs.run_lp(solver, self._progress) if self._progress else highs.run(solver)
        if status != Status.OPTIMAL:
            solver.forget_basis()
            return None
        return Maximum(solver.info("objective_function_value"), solver.duals()[len(cost) :])
