"""CSV in which a spreadsheet runs no name as a formula, and takes nothing for a date."""

import csv
import io
import re
from collections.abc import Iterable
from fractions import Fraction

from twocut.notation import full_number_text

_NUMBER = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_DATE = re.compile(r" *+[0-9]++(?:[/-][0-9]++){1,2} *+")
_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """The rows as CSV. `None` is an empty cell, and a would-be formula or date gets an apostrophe.

    A fraction always has its sign, as in `+1/3`. No date starts so, and `Fraction` reads it.
    """
    out = io.StringIO()
    csv.writer(out).writerows(map(_cell, row) for row in rows)
    return out.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, Fraction):
        return "+" * (value > 0 and value.denominator > 1) + full_number_text(value)
    text = "" if value is None else str(value)
    starts_formula = text.lstrip().startswith(_FORMULA_SIGNS) or text.startswith(("\t", "\r"))
    misread = (starts_formula and not _NUMBER.fullmatch(text)) or _DATE.fullmatch(text)
    return f"'{text}" if misread else text
