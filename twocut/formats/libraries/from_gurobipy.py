"""Reading a `gurobipy.Model`, with its basis if it is a solved LP.

`update()` is called, since pending changes cannot be read otherwise; a solution is lost only if one
was pending. A range stays an equation with a slack `Rg…`, which `integer=True` leaves continuous.
Lazy constraints are ordinary rows.
"""

from itertools import pairwise
from typing import Any

import numpy as np

from twocut.formats.draft import EXTRA_ROWS_NOTE, SEMICONTINUOUS, SOS
from twocut.formats.libraries.library_draft import (
    INDICATORS,
    NONLINEAR_OBJECTIVES,
    NONLINEAR_ROWS,
    QUADRATIC_OBJECTIVES,
    QUADRATIC_ROWS,
    SEVERAL_OBJECTIVES,
    LibraryDraft,
    refusal,
)
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO

_COLUMN_STATUSES = {0: BASIC, -1: LOWER, -2: UPPER, -3: ZERO}
# Each attribute is nonzero if the model has that feature. An older Gurobi lacks some of them.
_FEATURES = {
    "NumSOS": SOS,
    "NumQNZs": QUADRATIC_OBJECTIVES,
    "IsQP": QUADRATIC_OBJECTIVES,
    "NumPWLObjVars": "Piecewise-linear objectives",
    "IsMultiObj": SEVERAL_OBJECTIVES,
    "NumScenarios": "Models with several scenarios",
    "NumNLConstrs": NONLINEAR_ROWS,
    "IsNLP": NONLINEAR_OBJECTIVES,
}


def read(model: Any) -> LibraryDraft:
    """The draft of the model that `optimize` would solve now."""
    # Pending changes cannot be seen or copied, and without them this would be an older model.
    # With none pending, the solution and the basis stay.
    model.update()
    _refuse_other_features(model)
    draft = LibraryDraft(model.ModelName, "max" if model.ModelSense < 0 else "min")
    variables, rows = model.getVars(), model.getConstrs()
    columns = (model.getAttr(key, variables) for key in ("VarName", "LB", "UB", "VType"))
    for name, lower, upper, kind in zip(*columns, strict=True):
        if kind not in ("C", "I", "B"):
            raise refusal(SEMICONTINUOUS, name)
        column = draft.variable(name, lower, upper, integer=kind == "I")
        if kind == "B":
            draft.binary.add(column)
    draft.objective(enumerate(model.getAttr("Obj", variables)), model.ObjCon)

    matrix = model.getA().tocsr()
    uses = np.bincount(matrix.indices, minlength=len(variables))
    names, signs, sides = (model.getAttr(key, rows) for key in ("ConstrName", "Sense", "RHS"))
    for name, sign, rhs, ends in zip(names, signs, sides, pairwise(matrix.indptr), strict=True):
        used = matrix.indices[slice(*ends)].tolist()
        draft.compared(name, zip(used, matrix.data[slice(*ends)], strict=True), sign, rhs)
        for column in used:
            if uses[column] == 1 and draft.column_names[column] == f"Rg{name}":
                draft.auxiliary.add(column)
                draft.note("The range {} is an equation with Gurobi's slack variable.", name)
    if any(model.getAttr("Lazy", rows)):
        draft.note(EXTRA_ROWS_NOTE)
    if model.Params.LazyConstraints:
        draft.note("The constraints that a callback would add are not part of this model.")
    draft.statuses = _statuses(model, signs)
    return draft


def _refuse_other_features(model: Any) -> None:
    from gurobipy import GRB

    if model.NumQConstrs:
        raise refusal(QUADRATIC_ROWS, model.getQConstrs()[0].QCName)
    if model.NumGenConstrs:
        first = model.getGenConstrs()[0]
        kinds = {
            getattr(GRB, key): key.removeprefix("GENCONSTR_")
            for key in dir(GRB)
            if key.startswith("GENCONSTR_")
        }
        kind = kinds.get(first.GenConstrType, "unknown")
        what = INDICATORS if kind == "INDICATOR" else f"Nonlinear general constraints ({kind})"
        raise refusal(what, first.GenConstrName)
    for attribute, what in _FEATURES.items():
        if getattr(model, attribute, 0):
            raise refusal(what)


def _statuses(model: Any, signs: list[str]) -> list[int] | None:
    """The basis, or None for a MIP, an unsolved LP, or a barrier solution without crossover."""
    from gurobipy import GRB, GurobiError

    if model.IsMIP or model.Status != GRB.OPTIMAL:
        return None
    try:
        columns = model.getAttr("VBasis", model.getVars())
        rows = model.getAttr("CBasis", model.getConstrs())
    except GurobiError:
        return None
    return [_COLUMN_STATUSES[code] for code in columns] + [
        BASIC if code == 0 else UPPER if sign == "<" else LOWER
        for code, sign in zip(rows, signs, strict=True)
    ]
