"""From what a custom generator yields to a `Cut`: checked, mapped and put to the safeguards.

A cut keeps the user's numbers, with two exceptions. One in fractions is multiplied by their common
denominator. A term on a bounded column that is below `noise`, beside both the largest coefficient
and the violation, is replaced by the most that it can be.
"""

from __future__ import annotations

import math
import reprlib
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real

import numpy as np

from twocut.arrays import LARGEST_EXACT_INTEGER, Floats, Ints, Number, to_fraction
from twocut.custom.tableau import NonbasicVariable, PublicTableau
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.limits import MAX_BODY_ROWS
from twocut.lp.model import Model
from twocut.lp.slacks import distance_from
from twocut.origin import CUSTOM, Origin
from twocut.outcomes import Reason
from twocut.separation.mapping import measure_limits
from twocut.separation.origins import PolyhedronOrigin, SplitOrigin

_LARGEST_NUMBER = 1e150  # Its square is still a float.
_ROUNDING = 1e-12  # A violation below this share of the cut's terms at the optimum is none.
# A cut that barely removes the optimum, or keeps it, is measured by this share of its median term.
_LEAST_SCALE = 1e-3


def as_cut(tableau: PublicTableau, given: object) -> Cut:
    """The cut that was yielded, not yet proved. Raises `InputError` if it is no cut.

    `given` is `(coefficients, rhs)`, perhaps with a split or a body after them, or one of twocut's
    own cuts. Such a cut is proved afresh, since the generator may have changed it, or made it for
    another LP.
    """
    if isinstance(given, tuple | list) and len(given) == 3 and isinstance(given[0], Mapping):
        return replace(as_cut(tableau, given[:2]), origin=_origin(tableau, given[2]))
    cut = _judged(tableau, *_in_model_variables(tableau, *_checked_parts(given)))
    if isinstance(given, Cut) and _is_unchanged(tableau, given, cut):
        return replace(cut, origin=given.origin, rejection=cut.rejection or given.rejection)
    return cut


def as_inequality(model: Model, given: object, tableau: Callable[[], PublicTableau]) -> Cut:
    """A cut in any form that `as_cut` takes. The tableau is asked for only if it names an `s`."""
    terms, rhs = _checked_parts(given)
    if set(terms) <= set(model.column_names):
        return Cut.named(model, terms, to_fraction(rhs))
    columns, values, rhs = _in_model_variables(tableau(), terms, rhs)
    return Cut(columns, values, rhs, model.column_names).in_fractions()


def _origin(tableau: PublicTableau, given: object) -> Origin:
    """The origin of a split, which is a dict, or of a body, which is a list of inequalities."""
    if given is None:
        return CUSTOM
    if isinstance(given, Mapping):
        weights = _on_integers(tableau.model, _checked_parts((given, 0))[0], "split")
        if any(value % 1 for value in weights.values()):
            raise InputError("its split has a coefficient that is not a whole number")
        entries = tuple((column, int(value)) for column, value in weights.items())
        value = sum(entry * tableau.vertex.point[column] for column, entry in entries)
        return SplitOrigin(CUSTOM.kind, (), entries, math.floor(value))
    if not isinstance(given, tuple | list):
        raise InputError(
            f"its third part is {reprlib.repr(given)}, where a split is a dict such as "
            "{'x': 1, 'y': 2}, and a body is a list of inequalities in the form of a cut"
        )
    try:
        parts = [_checked_parts(edge) for edge in given]
    except InputError as error:
        raise InputError(f"an edge of its body is unusable: {error}") from None
    sides = [(_on_integers(tableau.model, terms, "body"), rhs) for terms, rhs in parts]
    rows = tuple(dict.fromkeys(column for terms, _ in sides for column in terms))
    if not 0 < len(rows) <= MAX_BODY_ROWS or len(sides) > 2**MAX_BODY_ROWS:
        raise InputError(
            f"its body has {len(rows)} variables and {len(sides)} edges, where twocut takes "
            f"1 to {MAX_BODY_ROWS} variables and at most {2**MAX_BODY_ROWS} edges"
        )
    edges = ([*(terms.get(row, 0) for row in rows), rhs] for terms, rhs in sides)
    return PolyhedronOrigin(CUSTOM.kind, rows, tuple(tuple(0 - float(a) for a in e) for e in edges))


def _on_integers(model: Model, terms: dict[str, Number], what: str) -> dict[int, Number]:
    """The nonzero terms by column. Raises `InputError` unless all are integer variables."""
    for name in terms:
        with suppress(InputError):
            if model.integer[model.column_index(name)]:
                continue
        raise InputError(
            f"its {what} names {reprlib.repr(name)}, which is not an integer variable of the model"
        )
    return {model.column_index(name): value for name, value in terms.items() if value}


def _is_unchanged(tableau: PublicTableau, given: Cut, found: Cut) -> bool:
    """Whether one of twocut's cuts still looks like the cut that its origin gives here."""
    same_rows = (
        given.column_names == found.column_names and np.isin(given.origin.rows, tableau.basic).all()
    )
    return bool(same_rows) and math.isclose(given.depth, found.depth, rel_tol=1e-6)


def _checked_parts(given: object) -> tuple[dict[str, Number], Number]:
    """The named coefficients and the right-hand side of a cut in any form that a user has it."""
    parts = given
    if hasattr(given, "coefficients") and hasattr(given, "rhs"):
        parts = given.coefficients, given.rhs
    if not (isinstance(parts, tuple | list) and len(parts) == 2 and isinstance(parts[0], Mapping)):
        raise InputError(
            f"it is {reprlib.repr(given)}, where a cut is a dict of coefficients by name and a "
            "right-hand side, as in ({'x': 1, 'y': -2}, 3)"
        )
    terms = {name: _number(a, f"the coefficient of {name!r}") for name, a in parts[0].items()}
    return terms, _number(parts[1], "its right-hand side")


def _number(value: object, what: str) -> Number:
    if not isinstance(value, Real | Decimal):
        raise InputError(f"{what} is {reprlib.repr(value)}, which is not a number")
    number: Number = (
        Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, Rational)
        else float(value)
    )
    if isinstance(number, float) and not math.isfinite(number):
        raise InputError(f"{what} is {'NaN' if math.isnan(number) else 'infinite'}")
    if not -_LARGEST_NUMBER <= number <= _LARGEST_NUMBER:
        raise InputError(f"{what} is larger than {_LARGEST_NUMBER:g}")
    return number


def _in_model_variables(
    tableau: PublicTableau, terms: dict[str, Number], rhs: Number
) -> tuple[Ints, Floats, float]:
    """The columns, values and right-hand side, with each `s` replaced by what it stands for.

    A cut in fractions is mapped exactly, and then scaled to integers if floats can hold those.
    """
    exact = all(isinstance(value, Fraction) for value in (rhs, *terms.values()))
    sums: dict[int, list[Number]] = defaultdict(list)  # The terms of each column; −1 is the rhs.
    sums[-1].append(rhs)
    for name, weight in terms.items():
        for column, value in _expansion(tableau, name, exact):
            sums[column].append(weight * value)
    if exact:
        totals = {column: Fraction(sum(parts)) for column, parts in sums.items()}
        multiple = math.lcm(*(value.denominator for value in totals.values()))
        if max(map(abs, totals.values())) * multiple > LARGEST_EXACT_INTEGER:
            multiple = 1
        numbers = {column: float(value * multiple) for column, value in totals.items()}
    else:
        numbers = {column: _cancelled(parts) for column, parts in sums.items()}
    side = numbers.pop(-1)
    columns = sorted(column for column, value in numbers.items() if value)
    return np.array(columns, np.int32), np.array([numbers[j] for j in columns], float), side


def _cancelled(terms: list[Number]) -> float:
    """The sum of the terms, or 0 where it is only their rounding error."""
    total, largest = math.fsum(terms), max(map(math.fabs, terms))
    return 0.0 if abs(total) <= _ROUNDING * largest else total


def _expansion(tableau: PublicTableau, name: str, exact: bool) -> Iterator[tuple[int, Number]]:
    """What one unit of a column or an `s` adds to each column, and as column −1 to the rhs."""
    try:
        yield tableau.model.column_index(name), Fraction(1) if exact else 1.0
    except InputError:
        if (s := tableau.nonbasics.get(name)) is None:
            raise InputError(
                f"it names {reprlib.repr(name)}, which is neither a variable of the model nor a "
                "nonbasic variable of this tableau"
            ) from None
        yield from _exact_expansion(s) if exact else _float_expansion(s)


def _float_expansion(s: NonbasicVariable) -> Iterator[tuple[int, Number]]:
    yield -1, -s.constant
    for name, value in s.coefficients.items():
        yield s.model.column_index(name), value


def _exact_expansion(s: NonbasicVariable) -> Iterator[tuple[int, Number]]:
    yield -1, s.sign * distance_from(s.model, s.number, s.sign).bound
    for column, value in s.model.exact_form(s.number).items():
        yield column, s.sign * value


def _judged(tableau: PublicTableau, columns: Ints, values: Floats, rhs: float) -> Cut:
    """The cut with its depth, and with the first safeguard that it fails."""
    model, largest = tableau.model, float(np.abs(values).max(initial=0))
    # As in the built-in cuts, a term that is only noise is replaced by the most that it can be.
    size = min(largest, abs(rhs - float(values @ tableau.vertex.point[columns])))
    bounds = np.where(values > 0, model.upper[columns], model.lower[columns])
    tiny = (np.abs(values) <= tableau.safeguards.noise * size) & (np.abs(bounds) <= 1e6)
    rhs -= float(values[tiny] @ bounds[tiny])
    columns, values = columns[~tiny], values[~tiny]

    terms = values * tableau.vertex.point[columns]
    violation, length = rhs - math.fsum(terms), math.hypot(*values)
    depth = violation / length if length else math.inf if rhs > 0 else 0.0
    most_dynamism, most_support, least_violation = measure_limits(tableau)
    rounding = _ROUNDING * (float(np.abs(terms).sum()) + largest)
    failed = {
        Reason.DYNAMISM: largest > most_dynamism * np.abs(values).min(initial=np.inf),
        Reason.SUPPORT: len(columns) > most_support,
        Reason.VIOLATION: violation <= max(least_violation * largest, rounding),
    }
    rejection = next((reason for reason, fails in failed.items() if fails), None)
    direction = np.round(np.append(values, rhs) / (largest or abs(rhs) or 1), 10) + 0.0
    fingerprint = hash(tuple(columns.tolist())), hash(tuple(direction.tolist()))
    median = float(np.sort(np.abs(values))[(len(values) - 1) // 2]) if len(values) else 0
    scale = Fraction(max(violation, _LEAST_SCALE * median) or 1)
    names = model.column_names
    return Cut(columns, values, rhs, names, CUSTOM, depth, rejection, fingerprint, scale=scale)
