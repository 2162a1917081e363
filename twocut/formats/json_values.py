"""Checks on the parts of a JSON document. `where` names the part in a refusal."""

import json
import math
from collections.abc import Collection
from fractions import Fraction
from typing import Any

from twocut.arrays import to_fraction
from twocut.errors import InputError
from twocut.formats.names import suggestion
from twocut.formats.numbers import compact, parse_number
from twocut.formats.source import clipped, quoted


def json_object(
    value: Any, where: str, required: Collection[str], optional: Collection[str] = ()
) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise wrong(value, where, "an object in braces")
    for key in value:
        if key not in required and key not in optional:
            known = [*required, *optional]
            hint = suggestion(key, known) or f" It may have: {', '.join(known)}."
            raise InputError(f"Unknown key {quoted(key)} in {where}.{hint}")
    for key in required:
        if key not in value:
            raise InputError(f"The key {quoted(key)} is missing from {where}.")
    return value


def json_list(value: Any, where: str, length: int | None = None) -> list[Any]:
    if not isinstance(value, list | tuple) or length not in (None, len(value)):
        raise wrong(value, where, "a list" if length is None else f"a list of {length}")
    return list(value)


def json_text(value: Any, where: str) -> str:
    # JSON can spell half of a surrogate pair, which nothing can print.
    if not isinstance(value, str) or value.encode(errors="replace").decode() != value:
        raise wrong(value, where, "text")
    return value


def json_fraction(value: Any, where: str) -> Fraction:
    """A JSON number, or text such as `"3/4"`, exactly."""
    if isinstance(value, bool) or not isinstance(value, str | int | float | Fraction):
        raise wrong(value, where, "a number")
    if isinstance(value, float) and not math.isfinite(value):
        raise wrong(value, where, "a finite number")
    try:
        return parse_number(value) if isinstance(value, str) else _in_range(to_fraction(value))
    except InputError as error:
        raise type(error)(f"In {where}: {error}") from None


def _in_range(value: Fraction) -> Fraction:
    compact(value)
    return value


def wrong(value: Any, where: str, wanted: str) -> InputError:
    nested = isinstance(value, list | tuple) and any(isinstance(x, list | dict) for x in value)
    if isinstance(value, dict) or nested:
        found = (
            "an object" if isinstance(value, dict) else f"a list of {len(value)} with more inside"
        )
    else:
        found = clipped(json.dumps(value, default=str, ensure_ascii=False))
    return InputError(f"Expected {wanted} for {where}, but found {found}.")


def finite_or_null(value: float) -> float | None:
    return value if math.isfinite(value) else None
