"""Numbers, names and inequalities as TeX that both KaTeX and LaTeX read."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from fractions import Fraction

from twocut.arrays import Number
from twocut.notation import simple_fraction

_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "#$%&_{}"}
    | dict.fromkeys(range(32), " ")
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "|": r"\textbar{}",
        "-": "{-}",  # Two in a row would become a dash.
    }
)
_LETTER_WITH_INDEX = re.compile(r"([A-Za-z])([0-9]*)")
_LARGEST_WHOLE = 200


def text_tex(text: str) -> str:
    """Any text, safe in text mode."""
    return text.translate(_ESCAPES)


def name_tex(name: str) -> str:
    """`s12` as s₁₂; any other name upright, letter for letter."""
    found = _LETTER_WITH_INDEX.fullmatch(name)
    if found is None:
        return rf"\textrm{{{text_tex(name)}}}"
    return f"{found[1]}_{{{found[2]}}}" if found[2] else name


def number_tex(text: str) -> str:
    """A number as `number_text` or `str` writes it."""
    sign, size = ("-", text[1:]) if text.startswith("-") else ("", text)
    if "/" in size:
        return sign + r"\frac{{{}}}{{{}}}".format(*size.split("/"))
    digits, _, power = size.partition("e")
    return sign + (rf"{digits} \cdot 10^{{{int(power)}}}" if power else digits)


def term_tex(coefficient: str, name: str) -> str:
    """One term with its sign in front, such as `- \\frac{1}{2}\\,s_{1}`."""
    sign, size = ("-", coefficient[1:]) if coefficient.startswith("-") else ("+", coefficient)
    times = r" \cdot " if name[:1] in tuple("0123456789.") else r"\,"  # Or it reads as more digits.
    factor = "" if size == "1" else number_tex(size) + times
    return f"{sign} {factor}{name_tex(name)}"


def simple_fractions(values: Iterable[Number]) -> list[Fraction] | None:
    """The simple fractions that the values are up to rounding error, if every one is."""
    found = []
    for value in values:
        if (fraction := simple_fraction(value)) is None:
            return None
        found.append(fraction)
    return found


def small_whole_numbers(values: Iterable[Number]) -> list[int] | None:
    """A positive multiple of the values in lowest terms, if that is short enough to read."""
    fractions = simple_fractions(values)
    if not fractions or not any(fractions):
        return None
    unit = Fraction(
        math.gcd(*(value.numerator for value in fractions)),
        math.lcm(*(value.denominator for value in fractions)),
    )
    whole = [int(value / unit) for value in fractions]
    return whole if max(map(abs, whole)) <= _LARGEST_WHOLE else None
