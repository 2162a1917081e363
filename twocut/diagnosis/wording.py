"""Phrases that the diagnosis, its commands and its view share."""

from collections.abc import Mapping
from fractions import Fraction

import numpy as np

from twocut.arrays import Number, to_fraction
from twocut.formats.inequality import Inequality
from twocut.lp.model import Model
from twocut.lp.vertex import LpStatus


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def exact_text(value: Number) -> str:
    """A decimal where one says the value exactly, and a fraction otherwise."""
    exact = to_fraction(value)
    is_decimal = (
        exact.denominator != 1 and abs(exact) < 1e300 and to_fraction(float(exact)) == exact
    )
    return repr(float(exact)) if is_decimal else str(exact)


def inequality_text(inequality: Inequality, model: Model) -> str:
    """With nothing rounded, in the form that `parse_inequality` reads."""
    terms = " ".join(
        f"{'-' if value < 0 else '+'} {exact_text(abs(value))} {model.column_names[column]}"
        for column, value in inequality.coefficients.items()
    )
    return f"{terms.removeprefix('+ ') or 0} >= {exact_text(inequality.rhs)}"


def point_text(point: Mapping[str, Fraction]) -> str:
    parts = [f"{name} = {exact_text(value)}" for name, value in point.items() if value]
    if not parts:
        return "Every variable is 0."
    return ", ".join(parts) + ("; every other variable is 0." if len(parts) < len(point) else ".")


def depth_sentence(depth: float | None, status: LpStatus) -> str:
    if depth is None:
        return f"It has no depth, since the LP relaxation is {status}."
    if abs(depth) <= 1e-9:
        return "Its depth is 0: it passes through the LP optimum."
    if depth < 0:
        return f"It does not cut off the LP optimum, which lies {-depth:.6g} inside it."
    return f"It cuts off the LP optimum, at a depth of {depth:.6g}."


def relative_to(model: Model) -> str:
    """A clause on what a verdict takes on trust, or nothing."""
    counts = (
        (model.cut_count, "earlier cut"),
        (int(np.sum(model.integer & (model.lower == model.upper))), "fixed integer variable"),
    )
    parts = [counted(count, noun) for count, noun in counts if count]
    return f", relative to the LP with its {' and '.join(parts)}" if parts else ""
