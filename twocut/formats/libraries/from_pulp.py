"""Reading a `pulp.LpProblem`, of PuLP 3 or 4."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from twocut.errors import InputError
from twocut.formats.draft import SOS
from twocut.formats.libraries.library_draft import UNUSED_NOTE, LibraryDraft, refusal
from twocut.formats.text.source import quoted


def read(problem: Any) -> LibraryDraft:
    """The draft of the problem. PuLP 3 orders its variables by name, and PuLP 4 by age."""
    draft = LibraryDraft(problem.name, "max" if problem.sense < 0 else "min")
    # `==` on a variable makes a constraint, and two variables may share a name. PuLP 4 numbers
    # them, and wraps each in a new object whenever it is asked for.
    key: Callable[[Any], int]
    if hasattr(problem, "exported_variables"):
        if problem.has_sos():
            raise refusal(SOS)
        key, used = attrgetter("id"), problem.exported_variables()
        rows = [(row.name, row) for row in problem.constraints()]
    else:
        for sets in filter(None, (problem.sos1, problem.sos2)):
            raise refusal(SOS, next(iter(sets)))
        key, used, rows = id, problem.variables(), _pulp3_constraints(problem)
    # A solve leaves this variable behind, fixed at 0.
    dummy = None if problem.dummyVar is None else key(problem.dummyVar)
    column_of = {key(one): _add_variable(draft, one) for one in used if key(one) != dummy}
    for variable in problem.variables():
        if key(variable) not in column_of and key(variable) != dummy:
            draft.note(UNUSED_NOTE, variable.name)

    def terms(expression: Any) -> list[tuple[int, Any]]:
        return [(column_of[key(v)], by) for v, by in expression.items() if by and key(v) != dummy]

    if problem.objective is not None:
        draft.objective(terms(problem.objective), problem.objective.constant)
    for name, row in rows:
        draft.constraint(name, terms(row), row.getLb(), row.getUb())
    return draft


def _add_variable(draft: LibraryDraft, variable: Any) -> int:
    if variable.cat not in ("Continuous", "Integer"):
        raise InputError(
            f"The variable {quoted(variable.name)} has the category {variable.cat!r}, which "
            "PuLP would solve as continuous. Make it 'Continuous' or 'Integer'."
        )
    integer = variable.cat == "Integer"
    return draft.variable(variable.name, variable.lowBound, variable.upBound, integer)


def _pulp3_constraints(problem: Any) -> list[tuple[str | None, Any]]:
    """Each constraint under its own name, or else under the one that PuLP gave it."""
    if not callable(problem.constraints):  # A dictionary, up to PuLP 3.3.0.
        return list(problem.constraints.items())
    given = (f"_C{number}" for number in range(1, problem.lastUnused + 1))
    names = {id(problem.get_constraint_by_name(name)): name for name in given}
    return [(row.name or names.get(id(row)), row) for row in problem.constraints()]
