"""A model, a basis and the safeguards as parts of a JSON document."""

import math
from dataclasses import asdict, fields
from fractions import Fraction
from typing import Any

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.errors import InputError
from twocut.formats.stored.json_values import (
    float_array,
    in_range,
    json_fraction,
    json_object,
    wrong,
)
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.formats.stored.sizes import require_room_for_model
from twocut.lp.basis import BASIC, Basis
from twocut.lp.model import Model, NumberField, Sense
from twocut.safeguards import Safeguards

# One letter for each of LOWER, BASIC, UPPER and ZERO, in the order of their codes.
_STATUS_LETTERS = "LBUZ"
# The arrays of numbers, with what `null` stands for in each. `_StoredModel` says where it may be.
_NULLS = {
    "cost": math.nan,
    "values": math.nan,
    "lower": -math.inf,
    "upper": math.inf,
    "row_lower": -math.inf,
    "row_upper": math.inf,
}


class _StoredModel(StoredRecord):
    name: Text
    sense: Sense
    column_names: list[Text]
    row_names: list[Text]
    offset: Finite
    starts: list[Count]
    columns: list[Count]
    cost: list[Finite]
    values: list[Finite]
    lower: list[Finite | None]
    upper: list[Finite | None]
    row_lower: list[Finite | None]
    row_upper: list[Finite | None]
    integer: list[Count]
    written: list[tuple[NumberField, Count, Any]]
    notes: list[Text]
    cut_count: Count


def model_document(model: Model) -> dict[str, Any]:
    """The whole model, ready for `json.dumps`. A missing bound is `null`.

    Raises `LimitError` at once if it could not be read again.
    """
    require_room_for_model(model)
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
        "written": [
            [where, int(k), str(value)] for (where, k), value in model.exact_numbers.items()
        ],
        "notes": list(model.notes),
        "cut_count": int(model.cut_count),
    }


def model_from_document(document: Any) -> Model:
    """The model that `model_document` wrote, checked for sizes and indices that agree."""
    stored = read_as(document, _StoredModel, "the model")
    width, height = len(stored.column_names), len(stored.row_names)
    if not width or len(set(stored.column_names)) < width:
        raise InputError("The model needs at least one column, and no column name twice.")
    starts, columns = _pattern(stored, width, height)
    sizes = {"values": len(columns), "row_lower": height, "row_upper": height}
    arrays: dict[str, Any] = {
        key: float_array(getattr(stored, key), f"the model's {key}", sizes.get(key, width), null)
        for key, null in _NULLS.items()
    }
    return Model(
        name=stored.name,
        sense=stored.sense,
        column_names=tuple(stored.column_names),
        row_names=tuple(stored.row_names),
        offset=stored.offset,
        starts=starts,
        columns=columns,
        integer=np.isin(np.arange(width), _indices(stored.integer, "integer", width)),
        exact_numbers=_written(stored, {**arrays, "offset": np.array([stored.offset])}),
        notes=tuple(stored.notes),
        cut_count=in_range(stored.cut_count, "the model's cut_count", height + 1),
        **arrays,
    )


def _indices(values: list[int], key: str, stop: int) -> Ints:
    in_range(max(values, default=0), f"the model's {key}", stop)
    return np.array(values, np.int32)


def _pattern(stored: _StoredModel, width: int, height: int) -> tuple[Ints, Ints]:
    """The `starts` and `columns` of the matrix."""
    columns = _indices(stored.columns, "columns", width)
    starts = _indices(stored.starts, "starts", len(columns) + 1)
    lengths = np.diff(starts)
    if len(starts) != height + 1 or starts[0] or starts[-1] != len(columns) or np.any(lengths < 0):
        raise InputError("The model's starts do not divide its entries among its rows.")
    cells = np.repeat(np.arange(height), lengths) * width + columns
    if np.any(np.diff(np.sort(cells)) == 0):
        raise InputError("A row of the model holds a column twice.")
    return starts, columns


def _written(
    stored: _StoredModel, arrays: dict[str, Floats]
) -> dict[tuple[NumberField, int], Fraction]:
    written, where = {}, "the model's exact numbers"
    for key, index, text in stored.written:
        in_range(index, where, len(arrays[key]))
        written[key, index] = json_fraction(text, where)
        # Otherwise a proof would be about another model than the one that is solved.
        if float(written[key, index]) != arrays[key][index]:
            raise InputError(f"The exact number for {key}[{index}] differs from the model's.")
    return written


def basis_document(basis: Basis) -> str:
    """A letter for each column and then each row: Lower, Basic, Upper, or free at Zero."""
    return "".join(_STATUS_LETTERS[status] for status in basis.status.tolist())


def basis_from_document(document: Any, column_count: int, row_count: int) -> Basis:
    """The basis that `basis_document` wrote, for an LP of this size."""
    if not isinstance(document, str) or not set(document) <= set(_STATUS_LETTERS):
        raise wrong(document, "the basis", f"text made of the letters {_STATUS_LETTERS}")
    status = np.array([_STATUS_LETTERS.index(letter) for letter in document], dtype=np.int8)
    if len(status) != column_count + row_count or np.sum(status == BASIC) != row_count:
        raise InputError("The basis does not have the size of its LP.")
    return Basis(status)


def safeguards_document(safeguards: Safeguards) -> dict[str, Any]:
    """Every setting, by name."""
    return asdict(safeguards)


def safeguards_from_document(document: Any) -> Safeguards:
    """The safeguards, which check their own values. One that is left out keeps its default."""
    names = [setting.name for setting in fields(Safeguards)]
    return Safeguards(**json_object(document, "the safeguards", (), names))
