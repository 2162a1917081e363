"""Versioned JSON documents, and the model, basis and safeguards as parts of one."""

import json
import math
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any, NoReturn, get_args

import numpy as np

from twocut import limits
from twocut.arrays import Floats, Ints, Number
from twocut.errors import InputError, LimitError
from twocut.formats.characters import plain_text
from twocut.formats.decoding import decode
from twocut.formats.json_values import json_fraction, json_list, json_object, json_text, wrong
from twocut.formats.numbers import parse_number, read_number
from twocut.formats.source import Source, quoted
from twocut.lp.basis import BASIC, Basis
from twocut.lp.model import Model, NumberField
from twocut.safeguards import Safeguards

# One letter for each of LOWER, BASIC, UPPER and ZERO, in the order of their codes.
_STATUS_LETTERS = "LBUZ"
# The arrays of numbers, with what `null` stands for in each.
_NULLS = {
    "cost": None,
    "values": None,
    "lower": -math.inf,
    "upper": math.inf,
    "row_lower": -math.inf,
    "row_upper": math.inf,
}


def load_document(
    data: bytes | str, key: str, version: int, *, name: str = "The file", exact: bool = False
) -> dict[str, Any]:
    """The JSON object in `data`, whose `key` must hold a version up to `version`.

    With `exact`, a number that no float prints comes back as a fraction, and NaN is left for the
    caller to refuse, who can say where it stands.
    """
    source = Source(name, *decode(data, name))  # JSON may be one long line.
    if not source.text.strip():
        raise InputError(f"{name} is empty.")
    if sum(map(source.text.count, ",[{")) > limits.MAX_JSON_VALUES:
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
            raise source.refusal(error.lineno, problem, error.colno) from None
    return check_version(document, key, version)


def check_version(document: Any, key: str, version: int) -> dict[str, Any]:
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
    return document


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


def model_document(model: Model) -> dict[str, Any]:
    """Everything in the model. A missing bound is `null`."""
    return {
        "name": model.name,
        "sense": model.sense,
        "column_names": list(model.column_names),
        "row_names": list(model.row_names),
        "offset": float(model.offset),
        "starts": model.starts.tolist(),
        "columns": model.columns.tolist(),
        **{
            key: [None if math.isinf(value) else value for value in getattr(model, key).tolist()]
            for key in _NULLS
        },
        "integer": np.flatnonzero(model.integer).tolist(),
        "written": [[where, int(k), str(value)] for (where, k), value in model.written.items()],
        "notes": list(model.notes),
        "cut_count": int(model.cut_count),
    }


def model_from_document(document: Any) -> Model:
    keys = ("name", "sense", "column_names", "row_names", "offset", "starts", "columns", *_NULLS)
    parts = json_object(document, "the model", (*keys, "integer", "written", "notes", "cut_count"))
    if parts["sense"] not in ("min", "max"):
        raise wrong(parts["sense"], "the model's sense", '"min" or "max"')
    column_names, row_names = _texts(parts, "column_names"), _texts(parts, "row_names")
    width, height = len(column_names), len(row_names)
    if not width or len(set(column_names)) < width:
        raise InputError("The model needs at least one column, and no column name twice.")
    starts, columns = _pattern(parts, width, height)
    sizes = {"values": len(columns), "row_lower": height, "row_upper": height}
    arrays = {key: _floats(parts[key], key, sizes.get(key, width)) for key in _NULLS}
    offset = _floats([parts["offset"]], "offset", 1)
    return Model(
        name=json_text(parts["name"], "the model's name"),
        sense=parts["sense"],
        column_names=column_names,
        row_names=row_names,
        offset=float(offset[0]),
        starts=starts,
        columns=columns,
        integer=np.isin(np.arange(width), _indices(parts["integer"], "integer", width)),
        written=_written(parts["written"], {**arrays, "offset": offset}),
        notes=_texts(parts, "notes"),
        cut_count=int(_indices([parts["cut_count"]], "cut_count", height + 1)[0]),
        cost=arrays["cost"],
        values=arrays["values"],
        lower=arrays["lower"],
        upper=arrays["upper"],
        row_lower=arrays["row_lower"],
        row_upper=arrays["row_upper"],
    )


def _texts(parts: dict[str, Any], key: str) -> tuple[str, ...]:
    where = f"the model's {key}"
    return tuple(json_text(text, where) for text in json_list(parts[key], where))


def _indices(values: Any, key: str, stop: int) -> Ints:
    for value in json_list(values, f"the model's {key}"):
        if type(value) is not int or not 0 <= value < stop:
            raise wrong(value, f"the model's {key}", f"a whole number from 0 to {stop - 1}")
    return np.array(values, dtype=np.int32)


def _pattern(parts: dict[str, Any], width: int, height: int) -> tuple[Ints, Ints]:
    columns = _indices(parts["columns"], "columns", width)
    starts = _indices(parts["starts"], "starts", len(columns) + 1)
    lengths = np.diff(starts)
    if len(starts) != height + 1 or starts[0] or starts[-1] != len(columns) or np.any(lengths < 0):
        raise InputError("The model's starts do not divide its entries among its rows.")
    cells = np.repeat(np.arange(height), lengths) * width + columns
    if np.any(np.diff(np.sort(cells)) == 0):
        raise InputError("A row of the model holds a column twice.")
    return starts, columns


def _floats(values: Any, key: str, length: int) -> Floats:
    where, null = f"the model's {key}", _NULLS.get(key)
    for value in json_list(values, where, length):
        is_number = type(value) in (int, float) and abs(value) < 1e308
        if not is_number and (value is not None or null is None):
            raise wrong(value, where, "a finite number")
    return np.array([null if value is None else value for value in values], dtype=float)


def _written(entries: Any, arrays: dict[str, Floats]) -> dict[tuple[NumberField, int], Fraction]:
    written, where = {}, "the model's exact numbers"
    for entry in json_list(entries, where):
        key, index, text = json_list(entry, where, 3)
        if key not in get_args(NumberField):
            raise wrong(key, where, "the name of an array")
        _indices([index], "exact numbers", len(arrays[key]))
        written[key, index] = json_fraction(text, where)
        # Otherwise a proof would be about another model than the one that is solved.
        if float(written[key, index]) != arrays[key][index]:
            raise InputError(f"The exact number for {key}[{index}] differs from the model's.")
    return written


def basis_document(basis: Basis) -> str:
    """A letter for each column and then each row: Lower, Basic, Upper, or free at Zero."""
    return "".join(_STATUS_LETTERS[status] for status in basis.status.tolist())


def basis_from_document(document: Any, model: Model | None = None) -> Basis:
    """With `model`, the basis must also have that model's size."""
    if not isinstance(document, str) or not set(document) <= set(_STATUS_LETTERS):
        raise wrong(document, "the basis", f"text made of the letters {_STATUS_LETTERS}")
    status = np.array([_STATUS_LETTERS.index(letter) for letter in document], dtype=np.int8)
    size = (len(status), int(np.sum(status == BASIC)))
    if model is not None and size != (model.column_count + model.row_count, model.row_count):
        raise InputError("The basis does not have the size of the model.")
    return Basis(status)


def safeguards_document(safeguards: Safeguards) -> dict[str, Any]:
    return asdict(safeguards)


def safeguards_from_document(document: Any) -> Safeguards:
    """A setting that is left out keeps its default."""
    names = [setting.name for setting in fields(Safeguards)]
    return Safeguards(**json_object(document, "the safeguards", (), names))
