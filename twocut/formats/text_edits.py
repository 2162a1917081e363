"""Changing a model through its text, so that only the characters that must change do.

Each function tries small edits in turn, and keeps the first that reads as the wanted model. So it
needs to know little of the grammar, and cannot change the meaning by mistake.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import chain

from twocut.arrays import Number, to_fraction
from twocut.errors import InputError
from twocut.formats.typed_model import parse_typed, same_model
from twocut.formats.writers import lp_text
from twocut.lp.model import Model, NumberField

_SIZE = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+)?"
_SIGN = r"(?P<sign>[-+−][ \t]*)?"
_RELATION = r"[<>=≤≥]|\\[lg]e"
_NUMBER = re.compile(rf"{_SIGN}(?<![\w./])(?P<size>{_SIZE})")
# A number that stands by itself, and is no coefficient or part of a name.
_CONSTANT = re.compile(rf"{_SIGN}(?<![\w./])(?P<size>(?>{_SIZE}))(?![ \t]*[*·]|[ \t]?[^\W\d]\d*\b)")
_LINE_END = re.compile(rf"^[^\n\\#]*(?:{_RELATION})[^\n\\#;]*[^\s\\#;]", re.M)
_SENSE = re.compile(r"\b(?:max|min)(?=(?:imi[sz]e|imum)?\b)", re.I)
_OBJECTIVE = re.compile(
    r"^[ \t]*\\?(?:max|min)\w*[\s:]*(?:\w+[ \t]*[:=]\s*)?([^\n;\\]*[^\s;\\])", re.I | re.M
)
_SENSE_LINE = re.compile(r"^([^\n#]*(?:max|min).*)", re.I | re.M)
_LATEX_FRACTION = re.compile(rf"{_SIGN}\\[dt]?frac\{{\d+\}}\{{\d+\}}")
_MOST_NUMBERS_CHANGED = 100  # Each takes a reading of the whole text, or a few.
_SECTION = re.compile(r"^(?=[ \t]*(?:gen|int|bin|end))|\Z", re.I | re.M)
_FIRST_PLUS = re.compile(r"^( \S+:) \+", re.MULTILINE)


def editable_text(model: Model) -> str:
    """The model as LP text with its fractions, without the marks that a person would not write."""
    text = lp_text(model, fractions=True)
    first, rest = text.split("\n", 1)
    plain = first.endswith("written by twocut") and not rest.startswith("\\")
    return _FIRST_PLUS.sub(r"\1", rest if plain else text)


def reads_as(text: str, model: Model) -> bool:
    """Whether the text stands for this model, whatever its name."""
    with suppress(InputError):
        return same_model(parse_typed(text, model.name), replace(model, basis=None))
    return False


def with_sense_of(text: str, wanted: Model) -> str:
    """The text of a model that differs from the wanted one in its sense, with that word changed."""

    def attempts() -> Iterator[str]:
        for found in _SENSE.finditer(text):
            ending = wanted.sense[1:].upper() if found[0].isupper() else wanted.sense[1:]
            yield _spliced(text, found.span(), found[0][0] + ending)

    return _text_of(wanted, attempts())


def with_side(
    text: str, model: Model, variable: int, *, upper: bool, value: float
) -> tuple[str, Model]:
    """The text and its model with one side of a row or column moved; both sides of an equation."""
    row = variable - model.column_count
    sides: tuple[NumberField, ...] = ("lower", "upper") if row < 0 else ("row_lower", "row_upper")
    index = variable if row < 0 else row
    fixed = model.variable_lower[variable] == model.variable_upper[variable]
    wanted = model.with_numbers({(at, index): value for at in sides if fixed or at == sides[upper]})
    old, new = model.exact(sides[upper], index), to_fraction(value)
    if old == new:
        return text, model

    def changed_constants() -> Iterator[str]:
        constants = [(found, _number(found)) for found in _CONSTANT.finditer(text)]
        # The side itself is the likeliest number, and then the side carried across the relation.
        constants.sort(key=lambda one: (one[1] != old, one[1] != -old, -one[0].start()))
        for found, number in constants:
            for moved in (number + new - old, number - new + old):
                yield _with_number(text, found, _decimal(abs(moved)), negative=moved < 0)
        for found in _LATEX_FRACTION.finditer(text):
            yield _with_number(text, found, _decimal(abs(new)), negative=new < 0)

    def added_constants() -> Iterator[str]:
        for found in _LINE_END.finditer(text):
            for sign in "+-":
                yield _spliced(text, (found.end(),) * 2, f" {sign} {_decimal(abs(new - old))}")

    def added_bounds() -> Iterator[str]:
        line = f" {model.variable_name(variable)} {'<=' if upper else '>='} {_decimal(new)}\n"
        for found in _SECTION.finditer(text):
            start = "\n" * (not text[: found.start()].endswith("\n"))
            for heading in ("", "Bounds\n"):
                yield _spliced(text, found.span(), start + heading + line)

    added = added_bounds() if row < 0 else added_constants()
    return _text_of(wanted, chain(changed_constants(), added)), wanted


def with_costs(text: str, model: Model, costs: dict[int, Number]) -> tuple[str, Model]:
    """The text and its model with other costs on some columns."""
    costs = {
        column: cost
        for column, cost in costs.items()
        if to_fraction(cost) != model.exact("cost", column)
    }
    wanted = model.with_numbers({("cost", column): cost for column, cost in costs.items()})

    def attempts() -> Iterator[str]:
        for found in chain(_OBJECTIVE.finditer(text), _SENSE_LINE.finditer(text)):
            # A new term must not change the order in which the columns first occur.
            for new_first in (False, True):
                objective = found[1]
                for column in sorted(costs):
                    name, cost = model.column_names[column], to_fraction(costs[column])
                    objective = _with_cost(objective, name, cost, new_first=new_first)
                yield _spliced(text, found.span(1), objective)
            terms = [(wanted.exact("cost", j), name) for j, name in enumerate(model.column_names)]
            terms += [(model.exact("offset"), "")] * bool(model.offset)
            written = " ".join(f"{'-+'[c >= 0]} {_term(abs(c), name)}" for c, name in terms)
            yield _spliced(text, found.span(1), written.removeprefix("+ "))

    return _text_of(wanted, attempts()), wanted


def with_strengthening(
    text: str, model: Model, numbers: Mapping[tuple[NumberField, int], Fraction], wanted: Model
) -> str:
    """The text of `wanted`, which is the model with these numbers and perhaps with further rows."""
    if len(numbers) > _MOST_NUMBERS_CHANGED:
        return editable_text(wanted)
    for place, new in sorted(numbers.items()):
        old, model = abs(model.exact(*place)), model.with_numbers({place: new})
        spans = [one.span("size") for one in _NUMBER.finditer(text) if abs(_number(one)) == old]
        attempts = (_spliced(text, span, _decimal(abs(new))) for span in spans)
        text = _text_of(model, chain(attempts, [text]))
    known = set(editable_text(model).splitlines())
    rows = "".join(f"{one}\n" for one in editable_text(wanted).splitlines() if one not in known)
    text += "\n" * (bool(rows) and not text.endswith("\n"))
    starts = [found.end() for found in re.finditer("\n", text)]
    return _text_of(wanted, chain([text], (_spliced(text, (at, at), rows) for at in starts[::-1])))


def with_rows_named(text: str, model: Model) -> str:
    """The text with a name before each line such as `x >= 0` that the model has as a row.

    Without one, such a line is a bound. The text stays as it is unless that makes it the model's.
    """
    if reads_as(text, model):
        return text
    named, start = text, 0
    for row, name in enumerate(model.row_names):
        if len(columns := model.rows.row(row)[0]) == 1:
            variable, other = re.escape(model.column_names[columns[0]]), r"[-\d./<>=≤≥ \t]*"
            line = rf"^[ \t]*+()(?=.*[<>≤≥]){other}{variable}{other};?[ \t]*(?:$|[\\#])"
            if found := re.compile(line, re.M).search(named, start):
                named, start = _spliced(named, found.span(1), f"{name}: "), found.end() + len(name)
    return named if reads_as(named, model) else text


def _with_cost(objective: str, name: str, cost: Fraction, *, new_first: bool) -> str:
    term = rf"{_SIGN}(?<![\w.])(?:(?P<size>{_SIZE})(?P<gap>[ \t]*[*·]?[ \t]*))?"
    spelt = re.sub(r"_?(\d+)$", r"_?\\{?\1", re.escape(name))  # As x1, x_1 or x_{1}.
    if found := re.search(rf"{term}(?={spelt}(?![\w.\[]))", objective):
        gap = " " if found["gap"] is None else found["gap"]
        size = "" if abs(cost) == 1 else _decimal(abs(cost)) + gap
        return _with_number(objective, found, size, negative=cost < 0)
    if not new_first:
        return f"{objective} {'-+'[cost >= 0]} {_term(abs(cost), name)}"
    joint = " " if objective[0] in "+-−" else " + "
    return f"{'-' * (cost < 0)}{_term(abs(cost), name)}{joint}{objective}"


def _with_number(text: str, found: re.Match[str], size: str, *, negative: bool) -> str:
    """The text with another signed number. A sign that is still right stays as it was typed."""
    sign = found["sign"] or ""
    if negative != sign.startswith(("-", "−")):
        is_first = not re.search(r"[\w)\]][ \t]*$", text[: found.start()].rpartition("\n")[2])
        sign = "-" + sign[1:] if negative else "" if is_first else "+" + sign[1:]
    return _spliced(text, found.span(), sign + size)


def _number(found: re.Match[str]) -> Fraction:
    with suppress(ArithmeticError, ValueError):
        if len(found["size"].lower().partition("e")[2]) <= 4:  # A comment may hold any number.
            return Fraction(found["size"]) * (1 if (found["sign"] or "+")[0] == "+" else -1)
    return Fraction(0)


def _decimal(value: Fraction) -> str:
    """A short decimal if that is exact, and else a fraction."""
    with suppress(OverflowError):
        if Fraction(text := f"{float(value):.15g}") == value:
            return text
    return str(value)


def _term(size: Fraction, name: str) -> str:
    return name if size == 1 and name else f"{_decimal(size)} {name}".rstrip()


def _spliced(text: str, span: tuple[int, ...], new: str) -> str:
    return text[: span[0]] + new + text[span[1] :]


def _text_of(wanted: Model, attempts: Iterable[str]) -> str:
    """The first attempt that reads as the wanted model, or else that model written afresh."""
    return next((text for text in attempts if reads_as(text, wanted)), "") or editable_text(wanted)
