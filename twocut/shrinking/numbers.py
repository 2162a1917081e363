"""Models with simpler numbers, and the measure by which one model is simpler than another."""

import math
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from twocut.arrays import Floats, to_fraction
from twocut.lp.basis import BASIC
from twocut.lp.model import Model, NumberField
from twocut.lp.vertex import Vertex
from twocut.shrinking.counterexample import Point
from twocut.shrinking.edits import aimed_at, with_shifted_sides, with_values

FIELDS: tuple[NumberField, ...] = ("cost", "values", "row_lower", "row_upper", "lower", "upper")


def complexity(model: Model) -> tuple[int, int, int, float]:
    """What shrinking lowers, in this order: rows and columns, entries, digits, and size."""
    numbers = np.concatenate([getattr(model, field) for field in FIELDS])
    sizes, counts = np.unique(np.abs(numbers[np.isfinite(numbers)]), return_counts=True)
    digits = int(counts @ [_digits(size) for size in sizes.tolist()])
    return model.row_count + model.column_count, len(model.values), digits, float(counts @ sizes)


def all_simpler(model: Model) -> Iterator[Model]:
    """Models in which many numbers are simpler at once, the simplest first."""
    for cost in (np.sign(model.cost), *(_rounded(_scaled(model.cost), k) for k in (1, 2, 3))):
        yield replace(model, cost=cost)
    for digits in (1, 2, 3, 6):
        rounded: dict[str, Any] = {key: _rounded(getattr(model, key), digits) for key in FIELDS}
        yield replace(model, **rounded)


def rebuilt(vertex: Vertex) -> Iterator[Model]:
    """Models with small whole coefficients, whose tight rows meet at a simple point near this one.

    Where the rows depend on each other, no single number can change without moving the vertex.
    """
    model, rows = vertex.model, vertex.model.rows.owners
    largest, _ = model.rows.extreme_sizes()
    loose = vertex.basis.status[model.column_count :] == BASIC
    for most, parts in product((1, 2, 3, 4, 5, 9), (2, 4, 10)):
        values = np.sign(model.values) * np.ceil(most * np.abs(model.values) / largest[rows] - 0.3)
        point = np.rint(vertex.point * parts)[model.columns]
        activities = np.bincount(rows, values * point, model.row_count) / parts
        lower, upper = (
            np.where(np.isfinite(side), activities + loose * outward, side)
            for side, outward in ((model.row_lower, -1), (model.row_upper, 1))
        )
        changed = with_values(replace(model, row_lower=lower, row_upper=upper), values)
        yield aimed_at(replace(vertex, model=changed))


def simpler_row(model: Model, row: int) -> Iterator[Model]:
    """Models with this row divided by one of its numbers, or with one of its two sides gone."""
    lower, upper = model.row_lower[row], model.row_upper[row]
    if -math.inf < lower < upper < math.inf:
        yield model.with_numbers({("row_lower", row): -math.inf})
        yield model.with_numbers({("row_upper", row): math.inf})
    entries = slice(*model.starts[row : row + 2])
    if not (sizes := np.abs(model.values[entries])).size:
        return
    tens = 10.0 ** math.floor(math.log10(sizes.max()))
    for divisor in dict.fromkeys([sizes.min(), sizes.max(), tens, tens / 10]):
        for digits in (1, 2, 12):
            values = model.values.copy()
            values[entries] = _rounded(values[entries] / divisor, digits)
            low, high = _rounded(np.array([lower, upper]) / divisor, max(digits, 2)).tolist()
            divided = model.with_numbers({("row_lower", row): low, ("row_upper", row): high})
            yield replace(divided, values=values)


def simpler_column(model: Model, column: int) -> Iterator[Model]:
    """Models with this column measured in another unit, if it is continuous."""
    entries = model.columns == column
    if model.integer[column] or not entries.any():
        return
    sizes = np.abs(model.values[entries])
    for divisor in dict.fromkeys([sizes.min(), sizes.max()]):
        scaled = replace(
            model, values=np.where(entries, _rounded(model.values / divisor, 12), model.values)
        )
        factors: dict[NumberField, float] = {
            "cost": 1 / divisor,
            "lower": divisor,
            "upper": divisor,
        }
        for field, factor in factors.items():
            [value] = _rounded(getattr(model, field)[[column]] * factor, 3)
            scaled = scaled.with_numbers({(field, column): value})
        yield scaled


def simpler_number(model: Model, field: NumberField, index: int, witness: Point) -> Iterator[Model]:
    """Models in which one number is simpler, the simplest first.

    An entry of the matrix is changed in two ways: alone, and with its row's sides moved so that
    the witness keeps its slack.
    """
    old = float(getattr(model, field)[index])
    for new in _simpler_values(old):
        if field == "values":
            values = model.values.copy()
            values[index] = new
            changed, row = with_values(model, values), int(model.rows.owners[index])
            yield changed
            if value_there := witness[model.column_names[model.columns[index]]]:
                shift: Fraction = (to_fraction(new) - to_fraction(old)) * value_there
                yield with_shifted_sides(changed, {row: shift})
        elif field.startswith("row_") and model.row_lower[index] == model.row_upper[index]:
            yield model.with_numbers({("row_lower", index): new, ("row_upper", index): new})
        else:
            yield model.with_numbers({(field, index): new})


def _simpler_values(value: float) -> list[float]:
    if not value or math.isinf(value):
        return []
    size = abs(value)
    near = [
        *(_significant(size, digits) for digits in (1, 2, 4)),
        math.floor(size),
        math.ceil(size),
    ]
    smaller = [0, 1, 2, 3, 0.5, 1.5, _significant(size / 10, 1), size // 2, size - 1]
    simpler = {float(new) for new in near + smaller if new >= 0 and _order(new) < _order(size)}
    return [math.copysign(new, value) + 0.0 for new in sorted(simpler, key=_order)]


def _order(size: float) -> tuple[int, float]:
    return _digits(size), size


def _digits(size: float) -> int:
    """How many digits it takes to write a number that is not negative, with no exponent."""
    return len(f"{Decimal(repr(float(size))).normalize():f}".replace(".", ""))


def _significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _rounded(values: Floats, digits: int) -> Floats:
    return np.array([_significant(value, digits) for value in values.tolist()])


def _scaled(cost: Floats) -> Floats:
    """The costs times the power of ten that puts the largest between 1 and 10."""
    largest = float(np.abs(cost).max()) or 1
    scaled: Floats = cost / 10.0 ** math.floor(math.log10(largest))
    return scaled
