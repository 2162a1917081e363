"""Points of a model: how far one is from feasible, and the best values of its continuous part."""

from dataclasses import replace

import numpy as np

from twocut.arrays import Floats
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress

# How wrong each value in a solution file may be, as a share of its size or of 1.
FILE_TOLERANCE = 1e-3


def solve_with_integers_fixed(model: Model, point: Floats, progress: Progress | None) -> Vertex:
    """The LP optimum with the integer variables fixed as in `point` (columns,), rounded."""
    rounded = np.rint(point) + 0.0
    lower, upper = (np.where(model.integer, rounded, by) for by in (model.lower, model.upper))
    written = {
        (where, index): value
        for (where, index), value in model.exact_numbers.items()
        if where not in ("lower", "upper") or not model.integer[index]
    }
    fixed = replace(model, lower=lower, upper=upper, exact_numbers=written)
    return Relaxation(fixed, progress=progress).solve()


def values_and_errors(model: Model, point: Floats, share: float) -> tuple[Floats, Floats]:
    """The value of each variable at `point` (columns,), and the most by which it may be wrong.

    Both have the shape (columns + rows,). Each number of the point is taken to be wrong by up to
    `share` of its size or of 1.
    """
    rows = model.rows.owners

    def with_rows(by_column: Floats, entries: Floats) -> Floats:
        by_row = np.bincount(rows, entries * by_column[model.columns], model.row_count)
        return np.concatenate([by_column, by_row])

    errors = share * np.maximum(1, np.abs(point))
    return with_rows(point, model.values), with_rows(errors, np.abs(model.values))


def worst_breach(model: Model, point: Floats, share: float) -> str | None:
    """Words for the bound or row that is broken by most; None if errors of `share` explain all."""
    values, allowed = values_and_errors(model, point, share)
    breaches = np.maximum(model.variable_lower - values, values - model.variable_upper)
    if (breaches <= allowed).all():
        return None
    worst = int(np.where(breaches > allowed, breaches, 0).argmax())
    what = "a bound of" if worst < model.column_count else "row"
    return f"{what} {model.variable_name(worst)!r} by {breaches[worst]:.3g}"
