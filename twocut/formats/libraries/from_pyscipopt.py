"""Reading the original problem of a `pyscipopt.Model`, at any stage of its solve."""

import math
from contextlib import suppress
from typing import Any

from twocut.errors import InputError
from twocut.formats.draft import EXTRA_ROWS_NOTE, INFINITE, SOS
from twocut.formats.libraries.library_draft import (
    IMPLIED_INTEGER_NOTE,
    INDICATORS,
    NONLINEAR_ROWS,
    LibraryDraft,
    refusal,
)

_LINEAR_HANDLERS = ("linear", "knapsack", "setppc", "logicor", "varbound")
_FEATURES = {
    "SOS1": SOS,
    "SOS2": SOS,
    "indicator": INDICATORS,
    "superindicator": INDICATORS,
    "nonlinear": NONLINEAR_ROWS,
    "bounddisjunction": "Bound disjunctions, such as semicontinuous variables,",
}
_LATE_NOTE = (
    "The constraint {} is only in SCIP's presolved problem, so it is missing here. Unless SCIP "
    "made it, call freeTransform() and add it again."
)


def read(model: Any) -> LibraryDraft:
    """The draft of the problem as it was stated, whatever presolve has made of it since."""
    if model.getStageName() == "INIT":  # SCIP would abort on any question about the problem.
        raise InputError("The SCIP model holds no problem.")
    maximises = model.getObjectiveSense() == "maximize"
    draft = LibraryDraft(model.getProbName(), "max" if maximises else "min")
    # SCIP sorts its variables by type. Their indices keep the order in which they were made.
    variables = sorted(model.getVars(transformed=False), key=lambda variable: variable.getIndex())

    def limits(name: str, *values: float) -> list[float]:
        """Two bounds or sides, of which SCIP's `numerics/infinity` says which are infinite."""
        if any(INFINITE < abs(value) < model.infinity() for value in values):
            draft.note("A limit of {} counts as infinite here, as all from 1e20 on do.", name)
        return [math.copysign(math.inf, v) if model.isInfinity(abs(v)) else v for v in values]

    column_of = {}
    for variable in variables:
        lower, upper = limits(variable.name, variable.getLbOriginal(), variable.getUbOriginal())
        integer = variable.vtype() in ("BINARY", "INTEGER")
        column_of[variable.getIndex()] = draft.variable(variable.name, lower, upper, integer)
        if not integer and variable.isImpliedIntegral():
            draft.note(IMPLIED_INTEGER_NOTE, variable.name)
    costs = enumerate(variable.getObj() for variable in variables)
    draft.objective(costs, model.getObjoffset(original=True))
    for row in model.getConss(transformed=False):
        if (handler := row.getConshdlrName()) not in _LINEAR_HANDLERS:
            what = _FEATURES.get(handler, f"SCIP's constraints of the type {handler!r}")
            raise refusal(what, row.name)
        used = [variable.getIndex() for variable in model.getConsVars(row) or ()]
        if not all(index in column_of for index in used):
            raise refusal("Constraints on SCIP's negated variables", row.name)
        values = model.getConsVals(row) if used else ()
        terms = zip(map(column_of.__getitem__, used), values, strict=True)
        draft.constraint(row.name, terms, *limits(row.name, model.getLhs(row), model.getRhs(row)))
        if not row.isChecked():
            draft.note(EXTRA_ROWS_NOTE)
    if model.getStageName() != "PROBLEM":
        _note_later_rows(draft, model)
    return draft


def _note_later_rows(draft: LibraryDraft, model: Any) -> None:
    """Note the constraints that only SCIP's presolved copy has. One added late goes there."""
    stated = {row.name: row for row in model.getConss(transformed=False)}
    copies = set()
    for row in stated.values():
        with suppress(Warning):  # PySCIPOpt raises that if presolve has removed the row.
            copies.add(model.getTransformedCons(row).ptr())
    for row in model.getConss(transformed=True):
        # A row that presolve gives to another handler keeps only its name. A late one may be
        # given a name that is taken.
        is_stated = row.ptr() in copies or (row.name in stated and not row.isLinear())
        if row.isChecked() and not is_stated:
            draft.note(_LATE_NOTE, row.name)
