"""Reading a `highspy.Highs`, with the basis that it holds."""

import math
from itertools import pairwise
from typing import Any

from twocut.formats.draft import SEMICONTINUOUS
from twocut.formats.libraries.library_draft import (
    IMPLIED_INTEGER_NOTE,
    QUADRATIC_OBJECTIVES,
    SEVERAL_OBJECTIVES,
    LibraryDraft,
    refusal,
)
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO

_STATUSES = {"kLower": LOWER, "kBasic": BASIC, "kUpper": UPPER, "kZero": ZERO}


def read(solver: Any) -> LibraryDraft:
    """The draft of the solver's model as it was given, never the presolved one."""
    if solver.getHessianNumNz():
        raise refusal(QUADRATIC_OBJECTIVES)
    if solver.getNumLinearObjectives():
        raise refusal(f"{SEVERAL_OBJECTIVES} (addLinearObjective)")
    lp = solver.getLp()
    draft = LibraryDraft(lp.model_name_, "max" if lp.sense_.name == "kMaximize" else "min")
    # Each of these attributes makes a new list, and the names and kinds may be left short.
    names, kinds = dict(enumerate(lp.col_names_)), dict(enumerate(lp.integrality_))
    for column, bounds in enumerate(zip(lp.col_lower_, lp.col_upper_, strict=True)):
        kind = kinds[column].name if column in kinds else "kContinuous"
        if kind in ("kSemiContinuous", "kSemiInteger"):
            raise refusal(SEMICONTINUOUS, names.get(column) or f"x{column + 1}")
        if kind == "kImplicitInteger":
            draft.note(IMPLIED_INTEGER_NOTE, names.get(column) or f"x{column + 1}")
        draft.variable(names.get(column), *bounds, integer=kind == "kInteger")
    draft.objective(enumerate(lp.col_cost_), lp.offset_)
    names = dict(enumerate(lp.row_names_))
    for row, parts in enumerate(zip(_rows(lp), lp.row_lower_, lp.row_upper_, strict=True)):
        draft.constraint(names.get(row), *parts)
    if (basis := solver.getBasis()).valid:
        lower = [*draft.lower.values(), *draft.row_lower]
        draft.statuses = [
            # HiGHS may say only that a variable is nonbasic.
            _STATUSES.get(status.name, LOWER if math.isfinite(bound) else UPPER)
            for status, bound in zip([*basis.col_status, *basis.row_status], lower, strict=True)
        ]
    return draft


def _rows(lp: Any) -> list[list[tuple[int, float]]]:
    """The entries of each row. HiGHS holds its matrix by columns or by rows."""
    matrix = lp.a_matrix_
    by_columns, indices, values = matrix.format_.name == "kColwise", matrix.index_, matrix.value_
    rows: list[list[tuple[int, float]]] = [[] for _ in range(lp.num_row_)]
    for line, (start, stop) in enumerate(pairwise(matrix.start_)):
        for index, value in zip(indices[start:stop], values[start:stop], strict=True):
            row, column = (index, line) if by_columns else (line, index)
            rows[row].append((column, value))
    return rows
