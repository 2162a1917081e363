"""A region's constraints, points and special cases as text."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from twocut.arrays import Number
from twocut.notation import number_text, signed_text, small_integers, sum_text, without_noise
from twocut.region.polyhedron import Polyhedron, homogeneous
from twocut.region.region import Constraint, Region
from twocut_app.picture.layers.labels import short_name

_DIGITS = 4
_LARGEST_WHOLE = 99_999
ROUNDED = "Decimals are rounded for reading."


def value_text(value: Number) -> str:
    return signed_text(_short(value, _DIGITS + 2))


def coordinates_text(point: Iterable[Number]) -> str:
    return signed_text(f"({', '.join(map(_short, without_noise(point)))})")


def _short(value: Number, digits: int = _DIGITS) -> str:
    """A fraction with a long denominator may be a float that stands for a simple one."""
    simple = isinstance(value, Fraction) and value.denominator < 10_000
    return number_text(value if simple else float(value), digits)


def inequality_text(region: Region, constraint: Constraint) -> str:
    """`7 x1 − 2 x2 ≤ 14`. A cut is scaled to be short, and to start with a positive term."""
    numbers, upper = [*constraint.coefficients, constraint.rhs], constraint.upper
    if region.cut_number(constraint) is not None and any(constraint.coefficients):
        numbers = list(map(Fraction, homogeneous(*numbers)))
        if max(map(abs, numbers)) > _LARGEST_WHOLE:
            numbers = [number / max(map(abs, numbers[:-1])) for number in numbers]
            numbers = list(map(Fraction, small_integers(map(float, numbers)) or numbers))
        if next(number for number in numbers if number) < 0:
            numbers, upper = [-number for number in numbers], not upper
    places = (f"{{{axis}}}" for axis in range(len(region.axes)))
    left = sum_text(zip(numbers, places, strict=False), _DIGITS)
    relation = "=" if constraint.equality else "≤" if upper else "≥"
    text = signed_text(f"{left} {relation} {number_text(numbers[-1], _DIGITS)}")
    return text.format(*map(short_name, region.names))


def constraint_text(region: Region, constraint: Constraint) -> str:
    """The inequality, after its name if it is a row."""
    text, model = inequality_text(region, constraint), region.model
    is_row = constraint.variable >= model.column_count
    return f"{short_name(model.variable_name(constraint.variable))}: {text}" if is_row else text


def remarks(region: Region) -> list[str]:
    """What a reader could miss: that the region is empty, flat, endless or only a projection."""
    notes = []
    if region.projected:
        notes.append(f"Projected from {region.model.column_count:,} variables.")
    if region.uncut.empty:
        return [*notes, "No point satisfies all the constraints."]
    if region.remaining.empty:
        notes.append("The cuts leave nothing.")
    elif region.solved.directions:
        notes.append("The region is unbounded.")
    if region.projected and region.model.cut_count and not region.removed_pieces:
        notes.append("The cuts remove nothing that these axes show.")
    if region.solved.flat:
        notes.append("The region is flat.")
    if region.optimum is None and not region.solved.empty:
        notes.append("The objective improves without end.")
    if region.integer_hull is not None and region.integer_hull.empty:
        notes.append("It holds no integer solution.")
    return notes


def corner_remarks(region: Region, corner: Polyhedron | None) -> list[str]:
    """How far the cuts of this basis can move the bound."""
    if corner is None:
        return ["The corner polyhedron is too large to draw."] * any(region.integer)
    if corner.empty:
        return ["The cone holds no solution, so its corner polyhedron is empty."]
    best = region.gains and corner.highest(homogeneous(*region.gains))
    value = best and value_text(region.objective_value(best))
    return [f"The best value in the corner polyhedron is {value}."] if value else []
