"""Numbers, linear expressions, counts and lists as plain text."""

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction

from twocut.arrays import Number, coprime_integers, to_fraction

ALL_DIGITS = 17  # Asks for the shortest decimal that reads back as the same float.
_LARGEST_SMALL_INTEGER = 200


def simple_fraction(value: Number, largest_denominator: int = 100) -> Fraction | None:
    """The fraction with a small denominator that `value` is, up to rounding error."""
    if isinstance(value, Fraction):
        return value if value.denominator <= largest_denominator else None
    ratio = _simple_ratio(float(value), largest_denominator)
    return None if ratio is None else Fraction(*ratio)


def simple_fractions(
    values: Iterable[Number], largest_denominator: int = 100
) -> list[Fraction] | None:
    """The simple fractions that the values are up to rounding error, if every one is."""
    found = []
    for value in values:
        if (fraction := simple_fraction(value, largest_denominator)) is None:
            return None
        found.append(fraction)
    return found


def small_integers(values: Iterable[Number]) -> list[int] | None:
    """A positive multiple of the values in lowest terms, if that is short enough to read."""
    fractions = simple_fractions(values)
    if not fractions or not any(fractions):
        return None
    integers = coprime_integers(fractions)
    return integers if max(map(abs, integers)) <= _LARGEST_SMALL_INTEGER else None


def number_text(value: Number, digits: int = 6) -> str:
    """`3/4` where the value is a simple fraction, and a rounded decimal otherwise."""
    if isinstance(value, Fraction):
        short = max(abs(value.numerator), value.denominator) < 10_000 or value.denominator == 1
        return str(value) if short else _rounded_text(float(value), digits)
    numerator, denominator = _simple_ratio(float(value), 100) or (0, 0)
    if denominator == 1:
        return str(numerator)
    if denominator and abs(numerator) < 1000:
        return f"{numerator}/{denominator}"
    return repr(float(value)) if digits >= ALL_DIGITS else _rounded_text(float(value), digits)


def _rounded_text(value: float, digits: int) -> str:
    """A decimal. It gets two more places where it would pass for an integer that it is not."""
    text = f"{value:.{digits}g}"
    misleads = text.lstrip("-").isdigit() and abs(value - float(text)) > 0.005
    return f"{value:.2f}" if misleads else text


def without_noise(point: Iterable[Number]) -> list[Number]:
    """A point's coordinates, with 0 for a float that is mere rounding error beside the largest."""
    values = list(point)
    noise = 1e-14 * max((abs(value) for value in values if isinstance(value, float)), default=0)
    return [0.0 if isinstance(value, float) and abs(value) < noise else value for value in values]


def full_number_text(value: Number, digits: int = 6) -> str:
    """As `number_text`, but a fraction is never rounded, however long it is."""
    if not isinstance(value, Fraction):
        return number_text(value, digits)
    # `str` refuses an integer of more than 4,300 digits.
    return "/".join(f"{Decimal(part):f}" for part in value.as_integer_ratio()).removesuffix("/1")


def exact_text(value: Number) -> str:
    """A decimal where one says the value exactly, and a fraction otherwise."""
    exact = to_fraction(value)
    is_decimal = (
        exact.denominator != 1 and abs(exact) < 1e300 and to_fraction(float(exact)) == exact
    )
    return repr(float(exact)) if is_decimal else str(exact)


def _simple_ratio(value: float, largest_denominator: int) -> tuple[int, int] | None:
    """The numerator and denominator of `simple_fraction`, or None.

    It uses continued fractions in floats, since a page writes hundreds of numbers at each click.
    """
    if not abs(value) < 1e12:
        return None
    tolerance = min(1e-11 * abs(value), 1e-9)
    earlier, denominator, rest = 0, 1, abs(value) % 1
    while denominator <= largest_denominator:
        numerator = round(value * denominator)
        if abs(value - numerator / denominator) <= tolerance:
            return numerator, denominator
        if rest * (largest_denominator + 1) < 1:
            break
        quotient, rest = divmod(1 / rest, 1)
        earlier, denominator = denominator, int(quotient) * denominator + earlier
    return None


def sum_text(terms: Iterable[tuple[Number, str]], digits: int = 6, constant: Number = 0) -> str:
    """`3 x - 1/2 y` from `(coefficient, name)` terms, after any constant; zeros are left out."""
    text = f" + {number_text(constant, digits)}" if constant else ""
    for coefficient, name in terms:
        if coefficient != 0:
            size = number_text(max(coefficient, -coefficient), digits)
            text += " - " if coefficient < 0 else " + "
            text += name if size == "1" else f"{size} {name}"
    return ("-" if text.startswith(" -") else "") + text[3:] if text else "0"


def signed_text(text: str) -> str:
    """A number's text with a true minus sign in place of each hyphen."""
    return text.replace("-", "−")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[str], most: int | None = None, last: str = "and") -> str:
    """`a, b and c`. A list of more than `most` counts the rest."""
    if most is not None and len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1:,} more"]
    return f" {last} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
