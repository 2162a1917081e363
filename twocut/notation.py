"""Numbers and linear expressions as plain text."""

import math
from collections.abc import Iterable
from fractions import Fraction

from twocut.arrays import Number


def simple_fraction(value: Number, largest_denominator: int = 100) -> Fraction | None:
    """The fraction with a small denominator that `value` is, up to rounding error."""
    if isinstance(value, Fraction):
        return value if value.denominator <= largest_denominator else None
    if not math.isfinite(value) or abs(value) >= 1e12:
        return None
    near = Fraction(value).limit_denominator(largest_denominator)
    return near if abs(value - near) <= min(1e-11 * abs(value), 1e-9) else None


def number_text(value: Number, digits: int = 6) -> str:
    """`3/4` where the value is a simple fraction, and a rounded decimal otherwise."""
    if isinstance(value, Fraction) and max(abs(value.numerator), value.denominator) < 10_000:
        return str(value)
    simple = simple_fraction(value)
    if simple is not None and (simple.denominator == 1 or abs(simple.numerator) < 1000):
        return str(simple)
    return f"{float(value):.{digits}g}"


def sum_text(terms: Iterable[tuple[Number, str]], digits: int = 6) -> str:
    """`3 x - 1/2 y` from `(coefficient, name)` terms; zeros are left out."""
    text = ""
    for coefficient, name in terms:
        if coefficient != 0:
            size = number_text(max(coefficient, -coefficient), digits)
            text += " - " if coefficient < 0 else " + "
            text += name if size == "1" else f"{size} {name}"
    return ("-" if text.startswith(" -") else "") + text[3:] if text else "0"
