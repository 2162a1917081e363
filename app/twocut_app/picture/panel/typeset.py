"""Rows and cuts as MathML, a `<math>` for each term so that a long one wraps.

They change at every click and move, and going through TeX would cost the browser milliseconds.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from twocut.arrays import Number, Numbers
from twocut.formats.as_read import Line
from twocut.notation import exact_text, number_text, signed_text
from twocut_app.picture.layers.labels import LONGEST_NAME_IN_TEXT, short_name
from twocut_app.widgets.markup import Content, Element, tag

Term = tuple[Number, str]

_NOISE = 1e-13  # A row at 0 may be off by so much.
_LETTER_WITH_INDEX = re.compile(r"([a-z])(?:_(?=[0-9]))?([0-9]*)")


def inequality(terms: Iterable[Term], left_out: int, relation: str, bound: Number) -> Element:
    """An inequality from its terms. `left_out` counts those that are not given."""
    left = _sum(terms, left_out, opens=True) or [_term(tag("mn", "0"))]
    ending = tag("span", left[-1], _right_side(relation, bound, 4), style="white-space:nowrap")
    return tag("span", left[:-1], ending, class_="maths display")


def first_terms(terms: Mapping[str, Number], sign: str, rhs: Number, most: int | None) -> Element:
    """An inequality with `most` of its terms, or all. `sign` is `<=` or `>=`."""
    shown = [(value, name) for name, value in terms.items()][:most]
    return inequality(shown, len(terms) - len(shown), "≤" if sign == "<=" else "≥", rhs)


def statement(line: Line) -> Element:
    """A row, an objective or a cut as it was read, with nothing rounded."""
    terms = [*line.terms, (line.constant, "")] if line.constant else line.terms
    parts = [
        _term(
            _sign(value, first=not place),
            None if name and abs(value) == 1 else number_markup(exact_text(abs(value))),
            tag("mspace", width=".17em") if name and abs(value) != 1 else None,
            name_markup(name) if name else None,
        )
        for place, (value, name) in enumerate(terms)
    ]
    return between(parts or _term(tag("mn", "0")), line.lower, line.upper)


def between(middle: Content, lower: Number | None, upper: Number | None) -> Element:
    """`1 ≤ middle ≤ 4`, `middle ≥ 0` or `middle = 2`, with nothing rounded."""

    def number(value: Number) -> Content:
        return _sign(value, first=True), number_markup(exact_text(max(value, -value)))

    left = right = None
    if upper is not None:
        right = _term(_infix("=" if lower == upper else "≤"), number(upper))
        if lower is not None and lower != upper:
            left = _term(number(lower), _infix("≤"))
    elif lower is not None:
        right = _term(_infix("≥"), number(lower))
    return tag("span", left, middle, right, class_="maths")


def row_equation(name: str, value: Number, terms: Iterable[Term], left_out: int) -> Element:
    """A tableau row from its value and terms."""
    right = _right_side("=", value, 6), _sum(terms, left_out, opens=False)
    return tag("span", _term(name_markup(name)), right, class_="maths")


def _term(*parts: Content) -> Element:
    """Parts that stay on one line. Without the `mrow`, Firefox would break between them.

    Without the empty number, a sign and a name would count as one operator, and lose their space.
    """
    return tag("math", tag("mrow", parts, tag("mn")))


def _sum(terms: Iterable[Term], left_out: int, *, opens: bool) -> list[Element]:
    parts: list[Element] = []
    for value, name in terms:
        if value != 0:
            sign = _sign(value, first=opens and not parts)
            parts.append(_term(sign, _factor(max(value, -value), name), name_markup(name)))
    if left_out:
        parts.append(_term(_infix("+"), tag("mtext", f"({left_out:,} more)")))
    return parts


def _right_side(relation: str, value: Number, digits: int) -> Element:
    size = number_markup(number_text(max(value, -value), digits))
    return _term(_infix(relation), _sign(value, first=True), size)


def _sign(value: Number, *, first: bool) -> Content:
    if first:
        return tag("mo", "−", form="prefix") if value < 0 else None
    return _infix("−" if value < 0 else "+")


def _infix(symbol: str) -> Element:
    return tag("mo", symbol, form="infix")


def _factor(size: Number, name: str) -> Content:
    text = number_text(size, 4)
    if text == "1":
        return None
    return number_markup(text), _infix("⋅") if _reads_as_number(name) else tag(
        "mspace", width=".17em"
    )


def number_markup(text: str) -> Content:
    """A number without its sign, as `number_text` writes it."""
    if "/" in text:
        return tag("mfrac", [tag("mn", part) for part in text.split("/")])
    digits, _, power = text.partition("e")
    if not power:
        return tag("mn", digits)
    ten = tag("msup", tag("mn", "10"), tag("mn", signed_text(str(int(power)))))
    return tag("mn", digits), _infix("⋅"), ten


def name_markup(name: str) -> Element:
    """`s12` as s₁₂; any other name upright, letter for letter."""
    found = _LETTER_WITH_INDEX.fullmatch(name)
    if found is None or len(name) > LONGEST_NAME_IN_TEXT:
        font = "mono" if _reads_as_number(name) else None
        return tag("mtext", short_name(name, LONGEST_NAME_IN_TEXT), class_=font)
    letter, index = tag("mi", found[1]), found[2]
    return tag("msub", letter, tag("mn", index)) if index else letter


def _reads_as_number(name: str) -> bool:
    return name[:1] in tuple("0123456789.")


def gauge_equation(form: Numbers, ray: Numbers, level: Number, f: Numbers, psi: Number) -> Element:
    """`ψ = form·ray / (level − form·f)` with every number filled in. The arrays have shape (2,)."""
    above = _products(form, ray, opens=True)
    below = _signed(level, 6), _products(0 - form, f, opens=False)
    quotient = tag("mfrac", tag("mrow", above), tag("mrow", below))
    parts = tag("mi", "ψ"), _infix("="), quotient, _infix("="), _signed(psi, 4)
    return tag("span", tag("math", parts, displaystyle="true"), class_="maths")


def _products(factors: Numbers, values: Numbers, *, opens: bool) -> Content:
    parts: list[Content] = []
    for factor, value in zip(factors.tolist(), values.tolist(), strict=True):
        if factor:
            second = _signed(0.0 if abs(value) < _NOISE else value, 6)
            parts += [
                _sign(factor, first=opens and not parts),
                tag("mn", number_text(abs(factor), 4)),
                _infix("⋅"),
                tag("mrow", _fence("("), second, _fence(")")) if value <= -_NOISE else second,
            ]
    return parts


def _signed(value: Number, digits: int) -> Element:
    """A number on one line: a fraction within a fraction would be too small to read."""
    return tag("mn", signed_text(number_text(value, digits)))


def _fence(bracket: str) -> Element:
    return tag("mo", bracket, stretchy="false")
