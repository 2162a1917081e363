"""Whether a cut in floats follows from an exact one, and if not, the nearest cut that does.

This shares no arithmetic with `rounding`, and so checks it.

The distance measures the coefficients against the largest one, and the right-hand side against the
smaller of that and max(1, |rhs|).
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from flint import fmpq

from twocut.arrays import float_beyond
from twocut.cut import Cut
from twocut.exact.model import Bounds
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple, decimal, fraction
from twocut.exact.tableau import ExactTableau

Row: TypeAlias = tuple[Vector, fmpq]  # `coefficients·x ≥ rhs` in FLINT's quicker numbers.

REPAIR_TOLERANCE = 1e-9


class Repair(NamedTuple):
    cut: Row  # Valid.
    distance: fmpq  # The largest relative change to a number of the emitted cut.

    @property
    def is_close(self) -> bool:
        return self.distance <= decimal(REPAIR_TOLERANCE)


def as_row(cut: Cut) -> Row:
    """The cut, with each float as the decimal that prints it."""
    terms = {column: decimal(value) for column, value in cut.terms.items() if value}
    return terms, decimal(cut.rhs)


def nearest_valid(tableau: ExactTableau, valid: Row, emitted: Row) -> Repair:
    """A consequence of `valid` and the LP that is near `emitted`, or is `emitted` itself."""
    for bounds in (tableau.exact.bounds, tableau.exact.tightened_bounds):
        if _implied(bounds, valid, emitted, through_rhs=True) == emitted:
            return Repair(emitted, ZERO)
    repairs = []
    for repair in _repairs(tableau, valid, emitted):
        if repair.is_close:
            return repair
        repairs.append(repair)
    return min(repairs, key=lambda repair: repair.distance)


def _repairs(tableau: ExactTableau, valid: Row, emitted: Row) -> Iterator[Repair]:
    for with_rows in (False, True):
        premise = _with_tight_rows(tableau, valid, emitted) if with_rows else valid
        for through_rhs in (True, False):
            cut = _implied(tableau.exact.bounds, premise, emitted, through_rhs=through_rhs)
            yield Repair(cut, _distance(cut, emitted))
    # Between bounds such as ±1e12, rounding a coefficient to a float costs too much either way.
    yield Repair(valid, _distance(valid, emitted))


def _implied(
    bounds: Callable[[int], Bounds], valid: Row, emitted: Row, *, through_rhs: bool
) -> Row:
    """`valid` plus multiples of the columns' bounds.

    A coefficient that is not the exact one is paid for on the right-hand side, with the bound on
    that side. If there is none, or unless `through_rhs` if a cheaper one exists, it is changed.
    """
    (premise, rhs), (given, side), coefficients = valid, emitted, {}
    for column in premise.keys() | given.keys():
        exact, value = premise.get(column, ZERO), given.get(column, ZERO)
        if value != exact:
            lower, upper = bounds(column)
            bound, other = (lower, upper) if value > exact else (upper, lower)
            cheaper = other is not None and (bound is None or abs(other) < abs(bound))
            if cheaper and (bound is None or not through_rhs):
                value, bound = (
                    _decimal_beyond(exact, 1 if value < exact else -1),
                    other,
                )
            if bound is None:
                value = exact  # A free column allows no error at all.
            else:
                rhs += (value - exact) * bound
        if value:
            coefficients[column] = value
    return coefficients, side if rhs >= side else _decimal_beyond(rhs, -1)


def _with_tight_rows(tableau: ExactTableau, valid: Row, emitted: Row) -> Row:
    """`valid` plus multiples of the tight rows, for a cut that is weaker than it on some slacks."""
    difference, coefficients, rhs = dict(emitted[0]), dict(valid[0]), valid[1]
    add_multiple(difference, -ONE, coefficients)
    for slack, weight in tight_row_weights(tableau, difference).items():
        add_multiple(coefficients, weight, tableau.exact.form(slack))
        rhs += weight * tableau.basis.resting(slack)
    return coefficients, rhs


def tight_row_weights(tableau: ExactTableau, form: Vector) -> Vector:
    """By variable, the tight rows' weights in a form, but for those whose sign no side allows."""
    count = tableau.exact.column_count
    weights = {count + row: weight for row, weight in tableau.basis.multipliers(form).items()}
    return {
        j: weight
        for j, weight in weights.items()
        if tableau.fixed[j] or (not tableau.free[j] and int(tableau.direction[j]) * weight > 0)
    }


def _decimal_beyond(exact: fmpq, direction: int) -> fmpq:
    return decimal(float_beyond(fraction(exact), direction))


def _distance(cut: Row, emitted: Row) -> fmpq:
    changes, (given, side) = dict(cut[0]), emitted
    add_multiple(changes, -ONE, given)
    largest = max(map(abs, given.values()), default=abs(side) or ONE)
    # One huge coefficient must not excuse a shift that is large beside the violation, which is 1.
    shift = abs(cut[1] - side) / min(largest, max(ONE, abs(side)))
    return max(shift, max(map(abs, changes.values()), default=ZERO) / largest)
