"""Turning a solver's nearly feasible point into one that is feasible with no tolerance."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.errors import LimitError, SolverError
from twocut.exact.basis import ExactBasis
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ZERO, Vector, dot, fraction, rational
from twocut.exact.repair import as_row
from twocut.lp.model import Model
from twocut.lp.points import solve_with_integers_fixed
from twocut.progress import Progress


@dataclass(frozen=True)
class Witness:
    """A point that satisfies the model exactly and that a cut removes."""

    point: dict[str, Fraction]  # Every column, by name.
    violation: Fraction


def checked_witness(
    model: Model, cut: Cut, searched: Model, point: Floats, progress: Progress
) -> Witness | None:
    """`point` solves `searched`: the model with another objective, and perhaps a further row."""
    candidates = _exact_points_near(searched, point, progress)
    return next(filter(None, (witness_at(model, cut, one) for one in candidates)), None)


def witness_at(model: Model, cut: Cut, point: Vector) -> Witness | None:
    """The point as a witness, if it is feasible and the cut removes it, both with no tolerance."""
    terms, rhs = as_row(cut)
    violation = rhs - dot(terms, point)
    if violation <= 0 or not ExactModel(model).is_feasible(point):
        return None
    values = (fraction(point.get(j, ZERO)) for j in range(model.column_count))
    return Witness(dict(zip(model.column_names, values, strict=True)), fraction(violation))


def _exact_points_near(model: Model, point: Floats, progress: Progress) -> Iterator[Vector]:
    point = np.where(model.integer, np.rint(point), point)
    if not model.integer.all():
        with suppress(SolverError, LimitError):
            if (vertex := solve_with_integers_fixed(model, point, progress)).optimal:
                yield ExactBasis(ExactModel(vertex.model), vertex.basis, progress).point
    nonzero = np.flatnonzero(point).tolist()
    yield {j: rational(Fraction(point[j]).limit_denominator(10**6)) for j in nonzero}
