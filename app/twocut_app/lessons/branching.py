"""The verdict on a branching that a student gives."""

from __future__ import annotations

import math
import re
from fractions import Fraction

from twocut.errors import InputError
from twocut.nodes.node import Node
from twocut.notation import number_text, signed_text

HOW_TO_BRANCH = "Give two bounds on one variable, such as y <= 4 or y >= 5."


def judge_branching(lp: Node, text: str) -> tuple[bool, str]:
    """Whether the text, such as `x1 <= 2 or x1 >= 3`, branches on the LP's optimum, and why."""
    try:
        column, upper, lower = _sides(lp, text)
    except InputError as refusal:
        return False, f"{refusal} {HOW_TO_BRANCH}"
    name = lp.model.column_names[column]
    value = Fraction(lp.point[name])

    def at(number: Fraction | int) -> str:
        return f"{name} = {signed_text(number_text(Fraction(number)))}"

    if not lp.model.integer[column]:
        return False, f"{name} need not be an integer, so a branching on it would lose solutions."
    if (lost := math.floor(upper) + 1) < lower:
        return False, f"Neither side holds {at(lost)}, so solutions could be lost."
    if value <= upper or value >= lower:
        return False, f"The LP optimum has {at(value)}, so one side still holds it."
    if upper % 1 or lower % 1:
        return False, f"{name} is an integer, so its bounds can be rounded to whole numbers."
    return True, f"Neither side holds {at(value)}, and each solution is on one of them."


def _sides(lp: Node, text: str) -> tuple[int, Fraction, Fraction]:
    """The column, and its upper bound on one side and lower bound on the other."""
    from twocut.formats.inequality import parse_inequality  # It loads the grammar.

    parts = re.split(r"\bor\b|\band\b|[;\N{LOGICAL OR}]|,(?!\d)", text)
    if len(parts) != 2:
        raise InputError("A branching has two sides.")
    bounds = {}
    for cut in (parse_inequality(part, lp.model) for part in parts):
        for column, factor in cut.terms.items():
            bounds[column, factor > 0] = Fraction(cut.rhs) / Fraction(factor)
        if len(cut.terms) != 1:
            raise InputError("Each side is a bound on a single variable.")
    [column, *others] = {column for column, _ in bounds}
    if others or len(bounds) != 2:
        raise InputError("One side is an upper bound, and the other a lower bound.")
    return column, bounds[column, False], bounds[column, True]
