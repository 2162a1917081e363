"""Sentences, formulas and tables as plain values, to be set as text, LaTeX or HTML elsewhere."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from twocut import notation
from twocut.arrays import Number
from twocut.cut import Cut
from twocut.lp.model import Model
from twocut.lp.slacks import Distance, column_order
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut.notation import full_number_text, signed_text

RELATIONS = ("=", "≤", "≥", "<", ">")
OPERATORS = ("+", "−", "⋅", "÷", *RELATIONS)  # Any other sign is a bracket or a comma.


@dataclass(frozen=True)
class Name:
    """A variable's name, which is a user's text."""

    text: str


Token: TypeAlias = "Number | Name | str"


@dataclass(frozen=True)
class Formula:
    """Numbers, names and signs, from left to right."""

    tokens: tuple[Token, ...]

    def __str__(self) -> str:
        text, before = "", None
        for token in self.tokens:
            joined = before in (None, "(") or token in (")", ",") or text.endswith("\0")
            opens = token == "−" and before in (None, "(", *RELATIONS)
            if not isinstance(token, str):
                word = (
                    token.text if isinstance(token, Name) else signed_text(full_number_text(token))
                )
            else:
                word = token + "\0" * opens
            text, before = text.rstrip("\0") + " " * (not joined) + word, token
        return text


@dataclass(frozen=True)
class Sentence:
    """Words, with formulas among them."""

    pieces: tuple[str | Formula, ...]

    def __str__(self) -> str:
        return "".join(map(str, self.pieces))

    def __add__(self, other: Sentence) -> Sentence:
        return Sentence((*self.pieces, " " * bool(self.pieces and other.pieces), *other.pieces))


Cell: TypeAlias = Formula | str


@dataclass(frozen=True)
class Table:
    """Rows of cells under headings. The first cell of a row is its label.

    A tableau has its objective in the first row and its values in one column, which rules set off.
    Rows and columns are counted from 0, with the labels as column 0.
    """

    headings: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    value_column: int | None = None  # Only a tableau has one.
    marked_rows: tuple[int, ...] = ()
    marked_column: int | None = None  # The pivot is where it meets a marked row.
    footer: tuple[Cell, ...] = ()

    @property
    def ruled_columns(self) -> set[int]:
        """The columns with a rule on their right."""
        if self.value_column is None:
            return {0}
        return {0, max(self.value_column - 1, 1)} if len(self.headings) > 2 else {0}

    @property
    def ruled_rows(self) -> set[int]:
        """The rows with a rule below. The headings are row −1."""
        last = [len(self.rows) - 1] * bool(self.footer)
        return {-1} if self.value_column is None else {-1, 0, *last}


Part: TypeAlias = Sentence | Formula | Table  # A formula on its own has a line to itself.


def formula(*items: Token | int | Formula) -> Formula:
    """These in a row. A string is a sign."""
    tokens: list[Token] = []
    for item in items:
        if isinstance(item, Formula):
            tokens += item.tokens
        else:
            tokens.append(Fraction(item) if isinstance(item, int) else item)
    return Formula(tuple(tokens))


def say(words: str, *items: Token | int | Formula | Sentence) -> Sentence:
    """The words with an item in place of each `{}`. A string among the items stays words."""
    first, *later = words.split("{}")
    pieces: list[str | Formula] = [first]
    for item, after in zip(items, later, strict=True):
        if isinstance(item, Sentence):
            pieces += item.pieces
        else:
            pieces.append(item if isinstance(item, str) else formula(item))
        pieces.append(after)
    return Sentence(tuple(piece for piece in pieces if piece != ""))


def listed(items: Sequence[Token | Formula | Sentence], last: str = "and") -> Sentence:
    """Such as "a, b and c"."""
    return say(notation.listed(["{}"] * len(items), last=last), *items)


def linear(terms: Iterable[tuple[Number, Name | Formula]], constant: Number = 0) -> Formula:
    """`constant + Σ coefficient × item` without its zeros. A formula is put in brackets."""
    tokens: list[Token] = [constant] if constant else []
    for coefficient, item in terms:
        if coefficient:
            size = max(coefficient, -coefficient)
            tokens += ["−"] if coefficient < 0 else ["+"] * bool(tokens)
            tokens += [size] * (size != 1)
            tokens += [item] if isinstance(item, Name) else ["(", *item.tokens, ")"]
    return Formula(tuple(tokens) or (Fraction(0),))


def in_columns(model: Model, terms: Mapping[int, Number], constant: Number = 0) -> Formula:
    """`constant + Σ terms[column] × column`, with the columns in a book's order."""
    present = (j for j in column_order(model) if j in terms)
    return linear(((terms[j], Name(model.column_names[j])) for j in present), constant)


def inequality(model: Model, cut: Cut) -> Formula:
    """A cut in the model's variables, with its first term positive."""
    terms = cut.terms
    if next((terms[j] for j in column_order(model) if j in terms), 1) > 0:
        return formula(in_columns(model, terms), "≥", cut.rhs)
    return formula(in_columns(model, {j: -value for j, value in terms.items()}), "≤", 0 - cut.rhs)


def name_in(tableau: PrintedTableau, one: Distance) -> Name:
    return Name(tableau.name(one))


def in_slacks(
    tableau: PrintedTableau, terms: Mapping[Distance, Number], constant: Number = 0
) -> Formula:
    """`constant + Σ terms[s] × s`, in the order of the tableau's columns."""
    present = (s for s in tableau.columns if s in terms)
    return linear(((terms[s], name_in(tableau, s)) for s in present), constant)


def row_equation(tableau: PrintedTableau, row: Distance) -> Formula:
    """One row as the notation reads it."""
    name, value, rays = name_in(tableau, row), tableau.value(row), tableau.rays(row)
    if not tableau.book:
        return formula(name, "=", in_slacks(tableau, rays, value))
    terms = ((-ray, name_in(tableau, s)) for s, ray in rays.items())
    return formula(linear([(Fraction(1), name), *terms]), "=", value)


def tableau_table(
    tableau: PrintedTableau,
    marked_rows: Iterable[Distance] = (),
    marked_column: Distance | None = None,
    ratios: Mapping[Distance, Number] | None = None,
    variables: Sequence[int] | None = None,
) -> Table:
    """The objective's row and all others, or those of some `variables`."""
    rows = tableau.rows if variables is None else map(tableau.own, variables)
    shown, columns = [*dict.fromkeys([OBJECTIVE_ROW, *rows])], tableau.columns

    def line(label: Cell, value: Cell, entries: Iterable[Cell]) -> tuple[Cell, ...]:
        return (label, *entries, value) if tableau.book else (label, value, *entries)

    lines = (
        line(
            formula(name_in(tableau, row)),
            formula(tableau.value(row)),
            (formula(tableau.entry(row, column)) for column in columns),
        )
        for row in shown
    )
    below = (formula(ratios[s]) if ratios and s in ratios else "" for s in columns)
    first = 1 if tableau.book else 2
    return Table(
        headings=line("basic", "value", (formula(name_in(tableau, s)) for s in columns)),
        rows=tuple(lines),
        value_column=len(columns) + 1 if tableau.book else 1,
        marked_rows=tuple(shown.index(row) for row in marked_rows if row in shown),
        marked_column=None if marked_column is None else first + columns.index(marked_column),
        footer=line("ratio", "", below) if ratios else (),
    )
