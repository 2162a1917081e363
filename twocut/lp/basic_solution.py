"""The point of any basis, and what keeps it from being optimal."""

import numpy as np

from twocut.errors import SolverError
from twocut.lp.basis import BASIC, Basis
from twocut.lp.float_basis import FloatBasis
from twocut.lp.model import Model
from twocut.lp.nonbasics import resting_values
from twocut.lp.vertex import Vertex

_NOTICEABLE = 1e-9


def basic_solution(model: Model, basis: Basis) -> Vertex:
    """The basis's point, as a `Vertex` from which to write its tableau. It need not be optimal.

    Raises `SolverError` if the basis is singular, or rests a variable at a bound that it lacks.
    """
    nonbasic, values = np.flatnonzero(basis.status != BASIC), np.zeros(len(basis.status))
    values[nonbasic] = resting_values(model, basis, nonbasic)
    if not np.isfinite(values).all():
        name = model.variable_name(int(np.isinf(values).argmax()))
        raise SolverError(f"The basis rests {name} at a bound that it does not have.")
    point = FloatBasis(model, basis).point(values)
    value = model.objective_value(point)
    return Vertex(model, "optimal", value, point, model.rows.times(point), basis, 0)


def why_not_optimal(model: Model, basis: Basis) -> str:
    """Sentences on the bound that the basis breaks most, and on its worst reduced cost."""
    try:
        values, factors = basic_solution(model, basis).values, FloatBasis(model, basis)
        reduced = factors.reduced_costs
    except SolverError as fault:
        return str(fault)
    breaches = np.maximum(model.variable_lower - values, values - model.variable_upper)
    gains = np.where(factors.free, np.abs(reduced), -reduced) * factors.movable
    sentences = []
    if (broken := int((breaches > _NOTICEABLE).sum())) > 0:
        worst = int(breaches.argmax())
        below = values[worst] < model.variable_lower[worst]
        bound = (model.variable_lower if below else model.variable_upper)[worst]
        sentences.append(
            f"It is not feasible: {_subject(model, worst)} is {values[worst]:.8g}, which is "
            f"{breaches[worst]:.3g} {'below its lower' if below else 'above its upper'} bound, "
            f"{bound:.8g}{_worst_of(broken)}."
        )
    if (gaining := int((gains > 0).sum())) > 0:
        worst = int(gains.argmax())
        sentences.append(
            f"The reduced cost of {_subject(model, worst)} has the wrong sign: each unit of it "
            f"improves the objective by {gains[worst]:.3g}{_worst_of(gaining)}."
        )
    return " ".join(sentences) or "It is too ill-conditioned for HiGHS to confirm."


def _subject(model: Model, variable: int) -> str:
    return "the row " * (variable >= model.column_count) + model.variable_name(variable)


def _worst_of(count: int) -> str:
    return f" (the worst of {count:,})" if count > 1 else ""
