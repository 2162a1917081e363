"""Parsing a JSON document within the limits, and checking its version.

The standard library parses, since msgspec's parser lets a repeated key pass and rounds numbers.
"""

import json
import math
from typing import Any, NoReturn

from twocut import limits
from twocut.arrays import Number
from twocut.errors import InputError, LimitError
from twocut.formats.stored.json_values import wrong
from twocut.formats.stored.sizes import value_count
from twocut.formats.text.characters import plain_text
from twocut.formats.text.decoding import decode
from twocut.formats.text.numbers import parse_number, read_number
from twocut.formats.text.source import Source, quoted


def load_document(
    data: bytes | str, key: str, version: int, *, name: str = "The file", exact: bool = False
) -> dict[str, Any]:
    """The JSON object in `data` without its `key`, which must hold a version up to `version`.

    With `exact`, a number that no float prints comes back as a fraction, and NaN is left for the
    caller to refuse, who can say where it stands.
    """
    return load_versioned(data, key, version, name=name, exact=exact)[0]


def load_versioned(
    data: bytes | str, key: str, version: int, *, name: str = "The file", exact: bool = False
) -> tuple[dict[str, Any], int]:
    """What `load_document` gives, and the version that the document has."""
    source = Source(name, *decode(data, name))  # JSON may be one long line.
    if not source.text.strip():
        raise InputError(f"{name} is empty.")
    if value_count(source.text) > limits.MAX_JSON_VALUES:
        raise LimitError(f"{name} has more than the limit of {limits.MAX_JSON_VALUES:,} values.")
    try:
        document = _parse(source.text, exact)
    except json.JSONDecodeError as error:
        try:
            document = _parse(plain_text(source.text), exact)  # Curly quotes and minus signs.
        except json.JSONDecodeError:
            problem = f"This is not valid JSON ({error.msg.removesuffix(' at')})."
            if source.text.startswith("/", error.pos):
                problem += ' A fraction needs quotes, as in "1/3", and JSON has no comments.'
            elif source.text[: error.pos + 1].rstrip("]}").rstrip().endswith(","):
                problem += " A comma must be followed by another entry."
            raise source.refusal(error.lineno, problem, error.colno) from None
    return check_version(document, key, version), int(document[key])


def check_version(document: Any, key: str, version: int) -> dict[str, Any]:
    """The object `document` without its `key`, which must hold a version up to `version`."""
    kind = key.removeprefix("twocut_").replace("_", " ")
    if not isinstance(document, dict) or key not in document:
        keys = document if isinstance(document, dict) else ()
        others = [other for other in keys if other.startswith("twocut_")]
        instead = f" It has {quoted(others[0])} instead." if others else ""
        raise InputError(f'This is not a twocut {kind}: it lacks "{key}": {version}.{instead}')
    found = document[key]
    if type(found) not in (int, float) or not 1 <= found < 10**9 or found % 1:
        raise wrong(found, key, f"a version number such as {version}")
    if found > version:
        raise InputError(
            f"This {kind} has version {found:.0f}, which is newer than the version {version} that "
            "this twocut reads. Upgrade twocut to open it."
        )
    return {other: value for other, value in document.items() if other != key}


def _parse(text: str, exact: bool) -> Any:
    try:
        return json.loads(
            text,
            object_pairs_hook=_distinct_keys,
            parse_int=_integer,
            parse_float=read_number if exact else _finite,
            parse_constant=float if exact else _not_finite,
        )
    except RecursionError:
        raise LimitError("The JSON is nested too deeply.") from None


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"The key {quoted(key)} is given twice in one object.")
        found[key] = value
    return found


def _integer(text: str) -> int:
    if len(text) > 300:
        parse_number(text)  # It refuses what is past the limits.
    return int(text)


def _finite(text: str) -> Number:
    return value if math.isfinite(value := float(text)) else _not_finite(text)


def _not_finite(text: str) -> NoReturn:
    raise InputError(f"{quoted(text)} is not a finite number.")
