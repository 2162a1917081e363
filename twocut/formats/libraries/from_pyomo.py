"""Reading a concrete Pyomo model or block, as its solvers would get it now.

Deactivated parts are left out, and mutable parameters have their present values. A fixed variable
is a constant wherever it occurs, and stays as a column with no entries.
"""

from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.component import ActiveComponent
from pyomo.core.expr import identify_variables
from pyomo.repn import generate_standard_repn

from twocut.errors import InputError
from twocut.formats.draft import SOS
from twocut.formats.libraries.library_draft import (
    NONLINEAR_OBJECTIVES,
    NONLINEAR_ROWS,
    SEVERAL_OBJECTIVES,
    UNUSED_NOTE,
    LibraryDraft,
    refusal,
)
from twocut.formats.text.source import quoted

_READ = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)
_DISJUNCTIONS = "Disjunctions and their indicator variables, until they are transformed,"
_FEATURES = {
    "SOSConstraint": SOS,
    "Disjunct": _DISJUNCTIONS,
    "Disjunction": _DISJUNCTIONS,
    "LogicalConstraint": "Logical constraints, until they are transformed,",
    "Complementarity": "Complementarity conditions",
    "DerivativeVar": "Derivatives, until they are discretised,",
    "Integral": "Integrals, until they are discretised,",
}


def read(block: Any) -> LibraryDraft:
    """The draft of the active parts, with parameters and fixed variables at their values."""
    if not block.is_constructed():
        raise InputError("The Pyomo model is abstract. Pass the result of its create_instance().")
    if not block.active:
        raise InputError("The Pyomo model is deactivated, so it has no constraints.")
    _refuse_other_components(block)
    objectives = list(block.component_data_objects(pyo.Objective, active=True))
    if len(objectives) > 1:
        raise refusal(SEVERAL_OBJECTIVES, objectives[1].name)
    maximises = any(not objective.is_minimizing() for objective in objectives)
    draft = LibraryDraft(block.name.strip("'"), "max" if maximises else "min")
    column_of: dict[int, int] = {}

    def column(variable: Any) -> int:
        if id(variable) not in column_of:
            column_of[id(variable)] = _add_variable(draft, variable)
        return column_of[id(variable)]

    def linear(expression: Any, what: str, name: str) -> tuple[list[tuple[int, Any]], Any]:
        form = generate_standard_repn(expression, compute_values=True, quadratic=False)
        if not form.is_linear():
            raise refusal(what, name)
        columns = map(column, form.linear_vars)
        return list(zip(columns, form.linear_coefs, strict=True)), form.constant

    rows = list(block.component_data_objects(pyo.Constraint, active=True))
    used = {id(one) for part in (*objectives, *rows) for one in identify_variables(part.expr)}
    # A variable of a deactivated block, or of another model, joins when a row uses it.
    for variable in block.component_data_objects(pyo.Var, active=True):
        if id(variable) in used:
            column(variable)
        else:
            draft.note(UNUSED_NOTE, variable.name)
    for objective in objectives:
        draft.objective(*linear(objective.expr, NONLINEAR_OBJECTIVES, objective.name))
    for row in rows:
        name = row.name
        terms, constant = linear(row.body, NONLINEAR_ROWS, name)
        draft.constraint(name, terms, row.lb, row.ub, constant)
    return draft


def _add_variable(draft: LibraryDraft, variable: Any) -> int:
    name = variable.name
    if variable.fixed:
        if (value := variable.value) is None:
            raise InputError(f"The variable {quoted(name)} is fixed, but has no value.")
        draft.note("The fixed variable {} is a constant in the rows and the objective.", name)
        return draft.variable(name, value, value, variable.is_integer() and value % 1 == 0)
    start, _, step = variable.domain.get_interval() or (None, None, None)
    if step not in (0, 1) or (step == 1 and start is not None and start % 1):
        raise refusal("Domains other than an interval of reals or of integers", name)
    return draft.variable(name, variable.lb, variable.ub, integer=step == 1)


def _refuse_other_components(block: Any) -> None:
    """Refuse every active component that constrains the model and is not read."""
    for kind in sorted(block.collect_ctypes(active=True), key=lambda kind: kind.__name__):
        if kind.__name__ in _FEATURES or (issubclass(kind, ActiveComponent) and kind not in _READ):
            for part in block.component_data_objects(kind, active=True):
                what = _FEATURES.get(kind.__name__, f"Components of the type {kind.__name__}")
                raise refusal(what, part.name)
    for suffix in block.component_objects(pyo.Suffix, active=True):
        if suffix.local_name == "sosno" and len(suffix):  # AMPL's way to declare the sets.
            raise refusal(SOS, suffix.name)
