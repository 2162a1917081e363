"""An irreducible set of conflicting rows and bounds of an infeasible LP.

Write every side of a row or a bound as `a·x ≥ b`. Weights `y ≥ 0` with `Σ y a = 0` and `Σ y b > 0`
show a conflict. If they are the only such weights on their inequalities, up to scale, then no
smaller set conflicts (Gleeson and Ryan). The dual of a simplex basis is of that kind.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np
from scipy import sparse

from twocut.arrays import Bools, Floats, Ints
from twocut.diagnosis.wording import plain_unit
from twocut.errors import LimitError, SolverError
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple, decimal, fraction
from twocut.exact.system import ExactSystem
from twocut.lp.basis import BASIC
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress

# HiGHS lets a small dual have the wrong sign. A higher cost makes it large enough to be heeded.
_COSTS_OF_T = (1e2, 1e5, 1e8)
_NOISE = 1e-9  # A weight in floats below this share of the terms that it came from is zero.


class Member(NamedTuple):
    """One side of a row, or one bound of a column."""

    variable: int  # Numbered as in `Model`: the columns, then the rows.
    side: Literal["lower", "upper"]
    value: Fraction
    weight: Fraction  # Above zero.


@dataclass(frozen=True)
class Conflict:
    """Inequalities that no point meets together, though one does if any of them is dropped."""

    members: tuple[Member, ...]  # Rows first.
    proved: bool  # Whether both claims were shown in exact arithmetic.

    @property
    def gap(self) -> Fraction:
        """The weighted sum of the members, each written with ≥, is `0 ≥ gap`."""
        terms = (m.weight * (m.value if m.side == "lower" else -m.value) for m in self.members)
        return sum(terms, Fraction())


def find_conflict(model: Model, progress: Progress) -> Conflict | None:
    """An irreducible conflict, or None if the LP is infeasible by no more than a tolerance."""
    exact = ExactModel(model)
    crossed = np.flatnonzero(model.variable_lower > model.variable_upper).tolist()
    if crossed and crossed[0] < model.column_count:
        return _crossed(exact, crossed[0])
    for row, sign in _rows_out_of_reach(model):
        progress.check()
        if conflict := _conflict_of(exact, {row: sign * ONE}):
            return conflict
    if crossed:
        return _crossed(exact, crossed[0])
    return _from_least_violation(exact, progress)


def _crossed(exact: ExactModel, variable: int) -> Conflict:
    """A lower side that is above its upper one."""
    lower, upper = (fraction(bound or ZERO) for bound in exact.bounds(variable))
    one = Fraction(1)
    members = Member(variable, "lower", lower, one), Member(variable, "upper", upper, one)
    return Conflict(members, proved=True)


def _rows_out_of_reach(model: Model) -> Iterator[tuple[int, int]]:
    """The rows that the bounds alone seem to break, shortest first, with 1 for a lower side."""
    rows, values = model.rows.owners, model.values
    lower, upper = model.lower[model.columns], model.upper[model.columns]
    most, least = (
        np.bincount(rows, values * np.select([values > 0, values < 0], ends), model.row_count)
        for ends in ([upper, lower], [lower, upper])
    )
    # A row that is broken by a rounding error is not why HiGHS calls the LP infeasible.
    too_low, too_high = model.row_lower - 1e-7 > most, model.row_upper + 1e-7 < least
    found = np.flatnonzero(too_low | too_high)
    for row in found[np.argsort(np.diff(model.starts)[found], kind="stable")].tolist():
        yield row, 1 if too_low[row] else -1


def _from_least_violation(exact: ExactModel, progress: Progress) -> Conflict | None:
    """The conflict in the dual of `min t`, where every row may be missed by `t` times its size."""
    model = exact.model
    has_side = np.isfinite([model.row_lower, model.row_upper])
    is_upper, rows = np.nonzero(has_side)
    signs, matrix = 1.0 - 2 * is_upper, model.matrix[rows]
    largest = abs(matrix).max(axis=1).toarray().ravel()
    sizes = 10.0 ** np.floor(np.log10(np.where(largest > 0, largest, 1)).clip(-6, 12))
    of_t = signs * sizes
    elastic = model_from_arrays(
        np.append(np.zeros(model.column_count), 1),
        sparse.hstack([matrix, sparse.csr_array(of_t[:, np.newaxis])]),
        row_lower=np.where(is_upper, -np.inf, model.row_lower[rows]),
        row_upper=np.where(is_upper, model.row_upper[rows], np.inf),
        lower=np.append(model.lower, 0),
        upper=np.append(model.upper, np.inf),
        integer=False,
    )
    start, count, rough = None, model.column_count, None
    for cost in _COSTS_OF_T:
        progress.report("Looking for the rows that conflict")
        relaxation = Relaxation(replace(elastic, cost=cost * elastic.cost), start, progress)
        vertex = relaxation.solve()
        if not vertex.optimal or vertex.value <= 0:
            break
        start, basic = vertex.basis, vertex.basis.status == BASIC
        duals = relaxation.reduced_costs()[count + 1 :] / cost
        kept = np.abs(duals * sizes) > _NOISE
        by_row = np.bincount(rows[kept], duals[kept], model.row_count).astype(float)
        rough = _in_floats(exact, by_row) or rough
        progress.report("Proving the conflict")
        with suppress(LimitError, SolverError):
            tight = np.flatnonzero(~basic[count + 1 :])
            weights = _exact_duals(exact, rows[tight], of_t[tight], basic[:count], progress)
            if conflict := _conflict_of(exact, weights):
                return conflict
    return rough


def _exact_duals(
    exact: ExactModel, rows: Ints, of_t: Floats, basic: Bools, progress: Progress
) -> Vector:
    """The weights on these rows that cancel each basic column and give `t` the coefficient 1."""
    t = exact.column_count
    equations: dict[int, Vector] = {column: {} for column in np.flatnonzero(basic).tolist()}
    equations[t] = dict(enumerate(map(decimal, of_t.tolist())))
    for place, row in enumerate(rows.tolist()):
        progress.check()
        for column, value in exact.row(row).items():
            if column in equations:
                equations[column][place] = value
    weights: Vector = defaultdict(lambda: ZERO)
    for place, weight in ExactSystem(equations, progress).solve({t: ONE}).items():
        weights[int(rows[place])] += weight
    return weights


def _conflict_of(exact: ExactModel, of_rows: Vector) -> Conflict | None:
    """These weighted rows with the bounds that cancel their sum, if that is a contradiction."""
    of_columns: Vector = {}
    for row, weight in of_rows.items():
        add_multiple(of_columns, -weight, exact.row(row))
    return _with_sides(exact, of_rows, of_columns, proved=True)


def _in_floats(exact: ExactModel, of_rows: Floats) -> Conflict | None:
    matrix = exact.model.matrix
    of_columns = -(of_rows @ matrix)
    of_columns[np.abs(of_columns) <= _NOISE * (np.abs(of_rows) @ abs(matrix))] = 0
    rows, columns = (dict(enumerate(map(decimal, y.tolist()))) for y in (of_rows, of_columns))
    return _with_sides(exact, rows, columns, proved=False)


def _with_sides(
    exact: ExactModel, of_rows: Vector, of_columns: Vector, *, proved: bool
) -> Conflict | None:
    """The conflict with these weights, of which a negative one stands for an upper side."""
    rows = ((exact.column_count + row, weight) for row, weight in sorted(of_rows.items()))
    members = []
    for variable, weight in (*rows, *sorted(of_columns.items())):
        if weight:
            if (bound := exact.bounds(variable)[weight < 0]) is None:
                return None
            side: Literal["lower", "upper"] = "upper" if weight < 0 else "lower"
            members.append(Member(variable, side, fraction(bound), abs(fraction(weight))))
    unit = plain_unit([member.weight for member in members])
    conflict = Conflict(tuple(m._replace(weight=m.weight / unit) for m in members), proved)
    return conflict if conflict.gap > 0 else None
