"""A model's slack variables as a textbook lists and names them: s1, s2, or x3, x4."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from twocut.lp.model import Model

# `book` goes on from x1, x2 to x3, x4 where the columns are numbered, and names the slacks of cuts
# s1, s2. `book-s` numbers every slack s1, s2. `dictionary` names a slack after its row: s[row].
Notation: TypeAlias = Literal["book", "book-s", "dictionary"]

_MOST_SMALL_COLUMNS, _MOST_SMALL_ROWS = 12, 30
_NUMBERED = re.compile(r"([A-Za-z]_?)([1-9][0-9]{0,5})")


class Distance(NamedTuple):
    """`sign × (variable − bound)`: a slack, or with the defaults the variable itself."""

    variable: int  # Numbered as in `Model`.
    sign: int = 1
    bound: Fraction = Fraction(0)


def is_small(model: Model) -> bool:
    """Whether a model is of a size to be worked by hand, and so in fractions by default."""
    rows = model.row_count - model.cut_count
    return model.column_count <= _MOST_SMALL_COLUMNS and rows <= _MOST_SMALL_ROWS


def distance_from(model: Model, variable: int, sign: int) -> Distance:
    """How far a variable is above its lower bound, or with `sign` −1 below its upper bound."""
    bound = model.exact_bound(variable, upper=sign < 0)
    return Distance(variable) if bound is None else Distance(variable, sign, bound)


def column_order(model: Model) -> list[int]:
    """The columns as a book lists them: x1, x2, x3 by number, and other names as they came."""
    numbers = _column_numbers(model)[1] or range(model.column_count)
    return sorted(range(model.column_count), key=numbers.__getitem__)


def slacks_of(model: Model) -> list[Distance]:
    """The slacks of the constraints, then those of the bounds other than `x ≥ 0`, then the cuts'.

    An equation has none, and a range has two.
    """
    lower, upper, first = model.variable_lower, model.variable_upper, model.column_count
    first_cut = first + model.row_count - model.cut_count
    return [
        slack
        for j in (*range(first, first_cut), *column_order(model), *range(first_cut, len(lower)))
        for sign, side in ((1, lower[j]), (-1, upper[j]))
        if math.isfinite(side) and (j < first or lower[j] != upper[j])
        if (slack := distance_from(model, j, sign)) != Distance(j) or j >= first
    ]


def slack_names(
    model: Model, notation: Notation, earlier: Mapping[Distance, str] | None = None
) -> dict[Distance, str]:
    """A book's names for the slacks, in its order. Those of an `earlier` LP stay, and come first.

    No name is a column's. A slack that has gone keeps its name, so that no other takes it.
    """
    names = dict(earlier or {})
    taken = {*model.column_names, *names.values()}
    letter, numbers = _column_numbers(model)
    plain = (name for k in count(1) if (name := f"s{k}") not in taken)
    going_on = (f"{letter}{k}" for k in count(max(numbers, default=0) + 1))
    first_cut = model.column_count + model.row_count - model.cut_count
    goes_on = notation == "book" and earlier is None and letter not in ("", "s")
    for slack in slacks_of(model):
        if slack not in names:
            names[slack] = next(going_on if goes_on and slack.variable < first_cut else plain)
    return names


def typed_names(model: Model, shown: Mapping[Distance, str] | None = None) -> dict[str, Distance]:
    """What each book name means in a typed inequality. Those `shown` beside it count first.

    A notation's names are added only if none of them has another meaning already. A model that
    is not small has no such names.
    """
    meanings = {name: slack for slack, name in (shown or {}).items()}
    notations: tuple[Notation, ...] = ("book", "book-s") if is_small(model) else ()
    for notation in notations:
        more = {name: slack for slack, name in slack_names(model, notation).items()}
        if all(meanings.get(name, slack) == slack for name, slack in more.items()):
            meanings |= more
    return meanings


def _column_numbers(model: Model) -> tuple[str, list[int]]:
    """The letter and each column's number, if the names are such as x1, x2; else nothing."""
    found = [match for name in model.column_names if (match := _NUMBERED.fullmatch(name))]
    if len(found) < model.column_count or len({match[1] for match in found}) != 1:
        return "", []
    return found[0][1], [int(match[2]) for match in found]
