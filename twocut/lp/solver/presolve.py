"""The model that HiGHS's presolve leaves, which is the one that a solver cuts on."""

import numpy as np

from twocut.errors import InputError, SolverError
from twocut.lp.model import PRESOLVED_NOTE, Model
from twocut.lp.solver import highs
from twocut.lp.solver.interface import Presolved, Status

_VERDICTS = {
    Status.INFEASIBLE: "has no solution",
    Status.UNBOUNDED_OR_INFEASIBLE: "is unbounded or has no solution",
}


def presolved(model: Model) -> Model:
    """The presolved model, in the same sense and with the same optimal value.

    Raises `InputError` if presolve decides the model and so leaves nothing.
    """
    left = highs.load(model, keep_integrality=True).presolve(model)
    if not isinstance(left, Presolved):
        if left not in _VERDICTS:
            raise SolverError(f"HiGHS could not presolve the model (its status: {left.text}).")
        raise InputError(f"Presolve finds that the model {_VERDICTS[left]}, and leaves no LP.")
    sign = 1 if left.maximises == (model.sense == "max") else -1
    if not len(left.cost):
        raise InputError(
            f"Presolve solves this model outright, with the optimum {sign * left.offset + 0:.10g}. "
            "It leaves nothing to cut, so work without presolve."
        )
    return Model(
        name=model.name,
        sense=model.sense,
        column_names=tuple(left.column_names),
        row_names=tuple(left.row_names),
        cost=sign * left.cost + 0.0,
        offset=sign * left.offset + 0.0,
        starts=left.rows.starts.astype(np.int32),
        columns=left.rows.indices.astype(np.int32),
        values=left.rows.values,
        row_lower=left.row_lower,
        row_upper=left.row_upper,
        lower=left.lower,
        upper=left.upper,
        integer=left.integer,
        notes=(*(note for note in model.notes if note != PRESOLVED_NOTE), PRESOLVED_NOTE),
    )


def removed_share(model: Model) -> float:
    """The share of its rows and columns that presolve removes from a model's LP."""
    left = highs.load(model, keep_integrality=False).presolve(model)
    if not isinstance(left, Presolved):
        return 0.0
    return 1 - (len(left.cost) + len(left.rows)) / (model.column_count + model.row_count)
