"""Smaller models: without some rows, with some variables fixed, or around a single vertex.

Here every number of a model stands for the decimal that prints it, so a file holds it exactly.
"""

import math
from collections import defaultdict
from dataclasses import replace
from fractions import Fraction

import numpy as np

from twocut.arrays import Bools, Floats, Ints, float_beyond, to_fraction
from twocut.lp.basis import BASIC, LOWER, UPPER
from twocut.lp.model import Model
from twocut.lp.vertex import Vertex
from twocut.shrinking.counterexample import Point

_AT_BOUND = 1e-7


def plain(model: Model) -> Model:
    """The model as a file would hold it: cuts are ordinary rows, and there is no basis."""
    order = np.lexsort((model.columns, model.rows.owners))
    order = order[model.values[order] != 0]
    return replace(
        _with_entries(model, order),
        offset=0.0,
        exact_numbers={},
        notes=(),
        cut_count=0,
        proved_cuts=frozenset(),
        basis=None,
    )


def without_rows(model: Model, rows: Ints) -> Model:
    kept = ~np.isin(np.arange(model.row_count), rows)
    thinned = _with_entries(model, np.flatnonzero(kept[model.rows.owners]))
    return replace(
        thinned,
        row_names=_kept(model.row_names, kept),
        starts=thinned.starts[np.append(kept, True)],
        row_lower=model.row_lower[kept],
        row_upper=model.row_upper[kept],
    )


def with_fixed(model: Model, values: dict[int, Fraction]) -> Model:
    """The model without these columns, whose values move into the rows' sides.

    A row that is left empty goes too.
    """
    kept = ~np.isin(np.arange(model.column_count), list(values))
    moved = np.isin(model.columns, [column for column, value in values.items() if value])
    shifts: dict[int, Fraction] = defaultdict(Fraction)
    parts = (model.rows.owners, model.columns, model.values)
    for row, column, entry in zip(*(part[moved].tolist() for part in parts), strict=True):
        shifts[row] -= to_fraction(entry) * values[column]
    thinned = _with_entries(with_shifted_sides(model, shifts), np.flatnonzero(kept[model.columns]))
    fixed = replace(
        thinned,
        column_names=_kept(model.column_names, kept),
        columns=(np.cumsum(kept) - 1)[thinned.columns].astype(np.int32),
        cost=model.cost[kept],
        lower=model.lower[kept],
        upper=model.upper[kept],
        integer=model.integer[kept],
    )
    return without_rows(fixed, np.flatnonzero(np.diff(fixed.starts) == 0))


def with_substituted(model: Model, row: int, column: int, side: float) -> Model:
    """The model without this column, solved for from `row = side`. For a small model only.

    The row then holds the column's bounds, so the column's integrality is all that may be lost.
    """
    matrix = np.vstack([model.matrix.toarray(), model.cost])
    pivot = matrix[row] / matrix[row, column]
    factors, value = matrix[:, column].copy(), side / matrix[row, column]
    matrix -= np.outer(factors, pivot)
    lower, upper = (sides - factors[:-1] * value for sides in (model.row_lower, model.row_upper))
    matrix[row] = pivot
    lower[row], upper[row] = value - model.upper[column], value - model.lower[column]
    matrix, lower, upper = (np.round(numbers, 9) + 0.0 for numbers in (matrix, lower, upper))
    rows, count = model.row_count, model.column_count
    dense = replace(
        model,
        cost=matrix[-1],
        starts=np.arange(rows + 1, dtype=np.int32) * count,
        columns=np.tile(np.arange(count, dtype=np.int32), rows),
        row_lower=lower,
        row_upper=upper,
    )
    return with_fixed(with_values(dense, matrix[:-1].ravel()), {column: Fraction(0)})


def with_shifted_sides(model: Model, shifts: dict[int, Fraction]) -> Model:
    """The model with an amount added to both sides of some rows.

    A side with too many digits is rounded outward, so that an inequality loses no point.
    """
    lower, upper = model.row_lower.copy(), model.row_upper.copy()
    for row, shift in shifts.items():
        equation = lower[row] == upper[row]
        for sides, outward in ((lower, -1), (upper, 1)):
            if math.isfinite(sides[row]):
                side = to_fraction(sides[row]) + shift
                sides[row] = float(side) if equation else float_beyond(side, outward)
    return replace(model, row_lower=lower, row_upper=upper)


def holding(model: Model, rows: range, point: Point) -> Model:
    """The model with the lower sides of these rows moved down until `point` exactly meets them.

    A valid cut that was made in floats may remove a solution by a rounding error.
    """
    lower, values = model.row_lower.copy(), [point[name] for name in model.column_names]
    for row in rows:
        terms = zip(*model.rows.row(row), strict=True)
        activity = sum((to_fraction(by) * values[j] for j, by in terms if values[j]), Fraction())
        lower[row] = min(lower[row], float_beyond(activity, -1))
    return replace(model, row_lower=lower)


def aimed_at(vertex: Vertex) -> Model:
    """The vertex's model with the objective `min Σ s`, which has no other optimal point."""
    model, status, count = vertex.model, vertex.basis.status, vertex.model.column_count
    signs = np.select([status == LOWER, status == UPPER], [1.0, -1.0])
    signs[model.variable_lower == model.variable_upper] = 0
    of_rows = np.bincount(model.columns, signs[count:][model.rows.owners] * model.values, count)
    return replace(model, sense="min", cost=signs[:count] + of_rows)


def isolated(vertex: Vertex, *, widen: bool = True) -> Model:
    """A relaxation of the vertex's model in which its basis is the only optimal one.

    The rows with a basic slack go, and with `widen` each bound that a basic variable touches moves
    out by 1. The other rows of the tableau stay as they are, and so do the cuts made from them.
    """
    model, basic = aimed_at(vertex), vertex.basis.status == BASIC
    if widen:
        columns = basic[: model.column_count]
        at_lower = columns & (vertex.point - model.lower <= _AT_BOUND)
        at_upper = columns & (model.upper - vertex.point <= _AT_BOUND)
        model = replace(model, lower=model.lower - at_lower, upper=model.upper + at_upper)
    return without_rows(model, np.flatnonzero(basic[model.column_count :]))


def with_values(model: Model, values: Floats) -> Model:
    """The model with other values for its matrix's entries. Those that are 0 go."""
    return _with_entries(replace(model, values=values), np.flatnonzero(values))


def _with_entries(model: Model, entries: Ints) -> Model:
    """The model with only these entries of its matrix, which must be in the order of their rows."""
    counts = np.bincount(model.rows.owners[entries], minlength=model.row_count)
    starts = np.concatenate([[0], np.cumsum(counts)]).astype(np.int32)
    return replace(
        model, starts=starts, columns=model.columns[entries], values=model.values[entries]
    )


def _kept(names: tuple[str, ...], kept: Bools) -> tuple[str, ...]:
    return tuple(names[index] for index in np.flatnonzero(kept).tolist())
