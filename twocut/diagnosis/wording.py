"""Phrases that the diagnosis, its commands and its view share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

import numpy as np

from twocut.arrays import Number
from twocut.cut import Cut
from twocut.lp.model import Model
from twocut.lp.vertex import LpStatus
from twocut.notation import counted, exact_text, small_integers


def bound_text(value: float, digits: int = 6) -> str:
    """An objective value to so many digits, with all of its whole part: `4,601.6`."""
    if 10**digits - 0.5 <= abs(value) < 1e15:
        return f"{value:,.0f}"
    return f"{round(value, 9) + 0.0:,.{digits}g}"


def moved_text(before: float, after: float) -> str:
    """`from 18.094 to 4,601.6`, with enough digits to tell the two apart."""
    digits = next((n for n in range(6, 15) if bound_text(before, n) != bound_text(after, n)), 15)
    return f"from {bound_text(before, digits)} to {bound_text(after, digits)}"


def gain_clause(gain: float) -> str:
    """What a gain means: `the bound moves by 3.5`."""
    if math.isnan(gain):
        return "HiGHS could not solve the LP"
    if math.isinf(gain):
        return "the LP has no point left"
    return f"the bound moves by {bound_text(gain, 4)}" if gain else "the bound does not move"


def plain_unit(sizes: Sequence[Fraction]) -> Fraction:
    """What to divide positive numbers by, so that they are small whole numbers or at most 1."""
    largest = max(sizes, default=Fraction(1))
    integers = small_integers(size / largest for size in sizes)
    return largest / max(integers) if integers else largest


def exact_sum_text(terms: Iterable[tuple[Number, str]]) -> str:
    """A sum of `(coefficient, name)` terms with nothing rounded; zeros are left out."""
    parts = (
        f"{'-' if value < 0 else '+'} {exact_text(max(value, -value))} {name}"
        for value, name in terms
        if value
    )
    return " ".join(parts).removeprefix("+ ") or "0"


def cut_text(cut: Cut) -> str:
    """A cut with nothing rounded, in the form that `parse_inequality` reads."""
    terms = ((value, name) for name, value in cut.coefficients.items())
    return f"{exact_sum_text(terms)} >= {exact_text(cut.rhs)}"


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
