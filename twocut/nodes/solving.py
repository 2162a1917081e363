"""Solving a node's LP, in floats or in fractions."""

from __future__ import annotations

from contextlib import suppress

from twocut.errors import InputError, SolverError
from twocut.lp.basic_solution import basic_solution
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.slacks import is_small
from twocut.lp.vertex import Vertex
from twocut.lp.whole.floats import FloatTableau
from twocut.lp.whole.tableau import WholeTableau
from twocut.progress import Progress
from twocut.safeguards import Safeguards


def tableau_at(model: Model, basis: Basis, exact: bool, safeguards: Safeguards) -> WholeTableau:
    """The whole tableau of any basis, optimal or not. Raises `SolverError` if it has none."""
    vertex = basic_solution(model, basis)
    if not exact:
        return FloatTableau(vertex, safeguards)
    from twocut.exact.fraction_tableau import FractionTableau  # It loads FLINT.

    return FractionTableau.of(model, basis, safeguards)


def solve(
    model: Model,
    start: Basis | None,
    exact: bool,
    safeguards: Safeguards,
    progress: Progress,
    *,
    again: bool = False,
    bland: bool = False,
) -> Vertex | WholeTableau:
    """The optimum in floats, or the tableau in fractions if `exact` finds one.

    An optimal `start` is kept. `again` says that it was optimal before the last rows or bounds
    came, and asks fractions for the lexicographic optimum, which Gomory's method needs to end.
    The pivots then follow the books' rule, or else Bland's.
    """
    if again and start is not None:
        start = start.extended(model.column_count + model.row_count)
    if not exact:
        return Relaxation(model, start, progress).solve()
    from twocut.exact import simplex  # These load FLINT.
    from twocut.exact.fraction_tableau import FractionTableau
    from twocut.exact.model import ExactModel

    if not model.column_count:
        raise InputError("The model has no variables.")
    if not (again and is_small(model)):
        start = suggested_basis(model, start, progress)
    if again:
        status, basis = simplex.reoptimise(ExactModel(model), start, progress, bland=bland)
    else:
        status, basis = simplex.solve_exactly(ExactModel(model), start, progress)
    if status != "optimal":
        return Vertex.without_optimum(model, status)
    return FractionTableau(basis, safeguards)


def suggested_basis(model: Model, start: Basis | None, progress: Progress) -> Basis | None:
    """HiGHS's optimal basis, or `start` if it finds none or cannot hold the numbers."""
    with suppress(InputError, SolverError):
        if (vertex := Relaxation(model, start, progress).solve()).optimal:
            return vertex.basis
    return start
