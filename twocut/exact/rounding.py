"""An exact cut as floats that remove no point which the exact cut keeps.

A solver reads a float as its binary value, and an exact checker as the decimal that prints it. Both
readings are nearer to that float than to its neighbours. So a number is handed out either as an
integer, on which they agree, or one float beyond the nearest, on the side that a bound pays for.
"""

import math
from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from flint import fmpq

from twocut.arrays import LARGEST_EXACT_INTEGER, Bools, Floats, Ints
from twocut.cut import Cut
from twocut.exact.bounds import FloatBounds
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, ZERO, RationalArray, SparseArray, decimal, fraction

# A cut is short if it can be written in integers, with no coefficient above this.
LARGEST_SHORT_COEFFICIENT = 10_000
# The loss is the share of its violation at the LP optimum that a cut gives up in the rounding.
_NEGLIGIBLE_LOSS, _LARGEST_LOSS = 1e-9, 1e-3
_WIDEST_RANGE = 1e12  # Of a cut's coefficients, whatever the safeguards allow.


# A cut that `scale` times the exact cut and the bounds imply, and its loss.
_Rounding: TypeAlias = tuple[Cut, float]


def rounded_cut(
    model: ExactModel, terms: SparseArray, rhs: fmpq, point: Floats, dynamism: float
) -> _Rounding | None:
    """Floats for `terms·x ≥ rhs`, which the LP optimum `point` violates by 1, and their loss.

    None if there are none that lose little, as where several free columns have long coefficients.
    """
    if short := _in_integers(model, terms, rhs):
        return short, 0.0
    best = None
    for attempt in _attempts(model, terms, rhs, point[terms.indices], min(dynamism, _WIDEST_RANGE)):
        if attempt is not None and attempt[1] <= _NEGLIGIBLE_LOSS:
            return attempt
        if attempt is not None and attempt[1] < (best[1] if best else _LARGEST_LOSS):
            best = attempt
    return best


def _cut(model: ExactModel, columns: Ints, values: Floats, rhs: float, scale: fmpq) -> Cut:
    names = model.model.column_names
    return Cut(columns.astype(np.int32), values, rhs, names, scale=fraction(scale))


def rounded_up(values: RationalArray) -> Floats:
    """For each value, the nearest float, or the next if either reading of that is too small."""
    floats = {}
    for numerator in set(values.numerators.tolist()):
        nearest = numerator / values.denominator
        too_small = min(_readings(nearest)) < fmpq(numerator, values.denominator)
        floats[numerator] = math.nextafter(nearest, math.inf) if too_small else nearest
    return np.array([floats[numerator] for numerator in values.numerators.tolist()], dtype=float)


def _readings(value: float) -> tuple[fmpq, fmpq]:
    return fmpq(*value.as_integer_ratio()), decimal(value)


def _in_integers(model: ExactModel, terms: SparseArray, rhs: fmpq) -> Cut | None:
    """The same cut in coprime integers if it is short, unless it is in integers as it stands."""
    numerators, denominator = terms.values
    if not len(numerators):
        return _cut(model, terms.indices, np.empty(0), 1.0, 1 / rhs) if rhs > 0 else None
    common = math.gcd(*numerators.tolist())
    scale = fmpq(denominator, common)
    scale *= (rhs * scale).q
    scale = ONE if scale.p == 1 else scale
    largest = int(np.abs(numerators).max()) * scale / denominator
    if largest > LARGEST_SHORT_COEFFICIENT or abs(rhs * scale) > LARGEST_EXACT_INTEGER:
        return None
    values = _scaled(terms.values, scale).floats()
    return _cut(model, terms.indices, values, float(int((rhs * scale).p)), scale)


def _attempts(
    model: ExactModel, terms: SparseArray, rhs: fmpq, x: Floats, dynamism: float
) -> Iterator[_Rounding | None]:
    """Ways to round, the quickest first."""
    columns, no_column = terms.indices, np.zeros(len(terms.indices), bool)
    own = FloatBounds(model.model.lower[columns], model.model.upper[columns])
    yield _outward(model, terms, rhs, ONE, no_column, own, x, dynamism)
    implied = FloatBounds(*(side[columns] for side in model.implied_bounds))
    yield _outward(model, terms, rhs, ONE, no_column, implied, x, dynamism)
    # A column with no bound, or only distant ones, allows no rounding: it gets an integer.
    sizes, reach = np.abs(terms.values.floats()), np.abs(implied).min(axis=0)
    visible = sizes * dynamism > sizes.max()
    for exempt in (visible & np.isinf(reach), visible & (reach > 1e3 * (1 + np.abs(x)))):
        if exempt.any():
            numerators = terms.values.numerators[exempt]
            least = fmpq(terms.values.denominator, math.gcd(*numerators.tolist()))
            scale = least * max(1, int((1 / least).floor()))
            if np.abs(numerators).max() * scale <= LARGEST_EXACT_INTEGER * terms.values.denominator:
                yield _outward(model, terms, rhs, scale, exempt, implied, x, dynamism)


def _outward(
    model: ExactModel,
    terms: SparseArray,
    rhs: fmpq,
    scale: fmpq,
    exempt: Bools,
    bounds: FloatBounds,
    x: Floats,
    dynamism: float,
) -> _Rounding | None:
    """The scaled cut, with each coefficient raised or lowered unless it is an `exempt` integer.

    Raising a coefficient by `δ` adds `δ·x`, which is at least `δ·lower`: so the right-hand side
    falls by `δ·max(0, −lower)`. Lowering one costs `δ·max(0, upper)`.
    """
    nearest = _scaled(terms.values, scale).floats()
    to_raise, to_lower = np.maximum(0, -bounds.lower), np.maximum(0, bounds.upper)
    raised = to_raise <= to_lower
    values = np.nextafter(nearest, np.where(raised, np.inf, -np.inf))

    # A coefficient too small for the safeguard goes to 0, or else grows to the least allowed.
    floor = np.abs(nearest).max() / dynamism * (1 + 1e-9)
    if (tiny := np.flatnonzero((np.abs(nearest) < floor) & ~exempt)).size:
        positive = terms.values.numerators[tiny] > 0
        to_drop = np.where(positive, to_lower[tiny], to_raise[tiny])
        to_grow = np.where(positive, to_raise[tiny], to_lower[tiny])
        with np.errstate(invalid="ignore"):
            dropping, growing = np.abs(nearest[tiny]) * to_drop, floor * (to_grow + np.abs(x[tiny]))
        dropped = dropping <= np.maximum(growing, 1e-3 * _NEGLIGIBLE_LOSS * float(scale))
        raised[tiny] = positive != dropped
        values[tiny] = np.where(dropped, 0, np.where(positive, floor, -floor))

    values[exempt] = nearest[exempt]
    prices = np.where(exempt, 0, np.where(raised, to_raise, to_lower))
    changes = np.abs(values - nearest) + np.spacing(np.maximum(np.abs(values), np.abs(nearest)))
    # The factor and the last step up cover the rounding of the bounds and of this very sum.
    payment = math.fsum(np.nextafter((changes * prices)[prices > 0], np.inf).tolist()) * (1 + 1e-9)
    if not math.isfinite(payment):
        return None
    side = _rounded_down(rhs * scale - (fmpq(*payment.as_integer_ratio()) if payment else ZERO))
    loss = payment + math.ulp(side) + float(changes[~exempt] @ np.abs(x[~exempt]))
    kept = values != 0
    return _cut(model, terms.indices[kept], values[kept], side, scale), loss / float(scale)


def _scaled(values: RationalArray, scale: fmpq) -> RationalArray:
    if scale == 1:
        return values
    return RationalArray(values.numerators * int(scale.p), values.denominator * int(scale.q))


def _rounded_down(value: fmpq) -> float:
    nearest = int(value.p) / int(value.q)
    integral = value.q == 1 and abs(value) <= LARGEST_EXACT_INTEGER
    return nearest if integral else math.nextafter(nearest, -math.inf)
