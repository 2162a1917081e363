"""Numbers exactly as they were written.

In the readers a float stands for its own shortest decimal, and only other values are fractions.
That keeps the usual file quick to read and every number exact.
"""

import math
import re
import sys
from fractions import Fraction

from twocut import limits
from twocut.arrays import Number, to_fraction
from twocut.errors import InputError, LimitError
from twocut.formats.text.characters import plain_text
from twocut.formats.text.source import quoted

_DECIMAL = re.compile(r"([+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++))(?:[eEdD]([+-]?[0-9]++))?")
_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2}(?:,[0-9]{3})++(?:\.[0-9]*)?")
_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]*+,[0-9]++(?:[eE][+-]?[0-9]++)?")
_INFINITY = re.compile(r"[+-]?inf(?:inity)?", re.IGNORECASE | re.ASCII)
_VULGAR_FRACTIONS = {"½": "1/2", "⅓": "1/3", "⅔": "2/3", "¼": "1/4", "¾": "3/4"}
# A decimal this short, without an exponent, is always the shortest decimal of its float.
_FLOAT_DIGITS = 15
_LARGEST = int(sys.float_info.max)
_MOST_BITS = 16 * limits.MAX_NUMBER_DIGITS


def parse_number(text: str) -> Fraction:
    """A typed finite number such as `-0.75`, `3/4`, `1e-3` or `0,75`."""
    value = read_number(text)
    if math.isinf(value):
        raise InputError(f"{quoted(text)} is not a finite number: the limit is 1.79e308.")
    return to_fraction(value)


def read_number(text: str) -> Number:
    """A number of a file, which may be infinite. Past the largest float, it is."""
    if len(text) <= _FLOAT_DIGITS and (match := _DECIMAL.fullmatch(text)) and not match[2]:
        return float(text) + 0.0
    if len(text) > 4 * limits.MAX_NUMBER_DIGITS:
        raise _too_long(text)
    plain = re.sub(r"^([+-]) +", r"\1", plain_text(text).strip())
    if not plain:
        raise InputError("A number is missing.")
    if _INFINITY.fullmatch(plain):
        return float(plain)
    if plain.lstrip("+-") in _VULGAR_FRACTIONS:
        plain = plain[:-1] + _VULGAR_FRACTIONS[plain[-1]]
    above, slash, below = plain.partition("/")
    value = _decimal(above.strip(), text)
    if slash:
        if not (divisor := _decimal(below.strip(), text)):
            raise InputError(f"{quoted(text)} divides by zero.")
        value /= divisor
    if abs(value) > _LARGEST:
        return math.inf if value > 0 else -math.inf
    return compact(value)


def _decimal(part: str, text: str) -> Fraction:
    match = _DECIMAL.fullmatch(_without_commas(part))
    if not match:
        raise InputError(f"{quoted(text)} is not a number.")
    digits, exponent = match[1], int(match[2] or 0)
    if len(digits.lstrip("+-").replace(".", "")) > limits.MAX_NUMBER_DIGITS:
        raise _too_long(text)
    if abs(exponent) > limits.MAX_NUMBER_DIGITS:
        raise LimitError(
            f"The exponent of {quoted(text)} is past the limit of {limits.MAX_NUMBER_DIGITS}."
        )
    integer_part, _, decimals = digits.partition(".")
    numerator, shift = int(integer_part + decimals), exponent - len(decimals)
    return Fraction(numerator * 10 ** max(shift, 0), 10 ** max(-shift, 0))


def _without_commas(part: str) -> str:
    if "," not in part:
        return part
    grouped, decimal = _THOUSANDS.fullmatch(part), _DECIMAL_COMMA.fullmatch(part)
    joined, pointed = part.replace(",", ""), part.replace(",", ".")
    if grouped and decimal:
        raise InputError(
            f"The comma in the number {part} could mark thousands or decimals: "
            f"write {joined} or {pointed}."
        )
    return joined if grouped else pointed if decimal else part


def _too_long(text: str) -> LimitError:
    return LimitError(
        f"The number {quoted(text)} has more than the limit of {limits.MAX_NUMBER_DIGITS} digits."
    )


def compact(value: Fraction) -> Number:
    """The float whose shortest decimal is `value` if there is one, and otherwise `value`."""
    if max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
        raise LimitError("The arithmetic here gives a number with too many digits.")
    if abs(value) > _LARGEST:
        raise LimitError("A number is too large for floating point: the limit is 1.79e308.")
    nearest = float(value)
    if nearest == 0 and value != 0:
        raise LimitError("A number is too small for floating point: the limit is 5e-324.")
    return nearest if to_fraction(nearest) == value else value


def add(first: Number, second: Number) -> Number:
    """The exact sum."""
    if first == 0 or second == 0:
        return first or second or 0.0
    if math.isinf(first) or math.isinf(second):
        return _defined(float(first) + float(second))
    return compact(to_fraction(first) + to_fraction(second))


def multiply(first: Number, second: Number) -> Number:
    """The exact product."""
    if first in (1, -1):
        return second if first > 0 else -second
    if second in (1, -1):
        return first if second > 0 else -first
    if math.isinf(first) or math.isinf(second):
        return _defined(float(first) * float(second))
    return compact(to_fraction(first) * to_fraction(second))


def divide(first: Number, second: Number) -> Number:
    """The exact quotient."""
    if second == 0:
        raise InputError("A number is divided by zero.")
    if math.isinf(first) or math.isinf(second):
        return _defined(float(first) / float(second))
    return compact(to_fraction(first) / to_fraction(second))


def _defined(value: float) -> float:
    if math.isnan(value):
        raise InputError("This arithmetic with infinity has no value.")
    return value
