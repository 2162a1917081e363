"""Sentences, formulas and tables as page content, with MathML. They need `STYLE` beside them."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction

from twocut.notation import number_text, signed_text
from twocut.working.writing import OPERATORS, Cell, Formula, Name, Part, Sentence, Table, Token
from twocut_app.picture.panel.typeset import name_markup, number_markup
from twocut_app.widgets.markup import Content, Element, tag

STYLE = """
.worked-table { overflow-x: auto; margin: .4em 0; }
.worked-table table { border-collapse: collapse; width: auto; margin: 0 auto;
  font-variant-numeric: tabular-nums; }
.worked-table :is(th, td) { padding: .15em .45em; border: 0; text-align: right; font-weight: normal;
  white-space: nowrap; height: auto; position: static; box-shadow: none; }
.worked-table thead th { white-space: normal; color: var(--ink); }
.worked-table tr :is(th, td):first-child { text-align: left; color: var(--ink); }
.worked-table tr .ruled { border-right: 1px solid var(--muted); }
.worked-table tr.ruled :is(th, td) { border-bottom: 1px solid var(--muted); }
.worked-table .lit { background: color-mix(in srgb, var(--cut) 14%, transparent); }
.worked-table td.pivot { outline: 2px solid var(--cut); outline-offset: -2px; font-weight: bold; }
.worked-table td:has(.entry) { padding: 1px; }
.worked-table button.entry { width: 100%; min-width: max(24px, var(--least-row, 0px));
  padding: .15em .3em; justify-content: end; }
.worked-line { display: block; margin: .3em 0; text-align: center; line-height: 2.1; }
"""
_LONGEST_FRACTION = 17

# Given a cell's row, its column and its content, gives what stands there instead.
CellWrapper = Callable[[int, int, Content], Content]


def part_content(part: Part) -> Element:
    if isinstance(part, Table):
        return table_content(part)
    if isinstance(part, Formula):
        return tag("div", formula_content(part, large=True), class_="worked-line")
    return tag("p", sentence_content(part))


def sentence_content(sentence: Sentence) -> Content:
    return [p if isinstance(p, str) else formula_content(p) for p in sentence.pieces]


def formula_content(formula: Formula, *, large: bool = False) -> Content:
    """A `<math>` for each term, since browsers break a line only between them."""
    terms: list[list[Content]] = [[]]
    before: Token | None = None
    for token in formula.tokens:
        follows = before is not None and before not in (*OPERATORS, "(", ",")
        if follows and token in OPERATORS and len(formula.tokens) > 5:
            terms.append([])
        terms[-1].append(_token(token, follows=follows))
        before = token
    style = "true" if large else None
    # Without the empty number, a sign and a name would count as one operator.
    maths = [tag("math", tag("mrow", term, tag("mn")), displaystyle=style) for term in terms]
    return tag("span", maths, class_="maths")


def table_content(table: Table, wrap: CellWrapper | None = None) -> Element:
    """A table that scrolls sideways if it must. A number alone is text, to keep rows low."""

    def line(row: int, cells: tuple[Cell, ...]) -> Element:
        made = []
        for column, cell in enumerate(cells):
            in_row, in_column = row in table.marked_rows, column == table.marked_column
            marks = {"ruled": column in table.ruled_columns, "lit": in_row or in_column}
            marks["pivot"] = in_row and in_column
            classes = " ".join(name for name, has in marks.items() if has) or None
            content = cell_content(cell)
            if wrap is not None and 0 <= row < len(table.rows):
                content = wrap(row, column, content)
            made.append(tag("th" if row < 0 or column == 0 else "td", content, class_=classes))
        return tag("tr", made, class_="ruled" if row in table.ruled_rows else None)

    body = [line(row, cells) for row, cells in enumerate((*table.rows, table.footer)) if cells]
    inner = tag("table", tag("thead", line(-1, table.headings)), tag("tbody", body))
    return tag("div", inner, class_="worked-table", tabindex=0)


def cell_content(cell: Cell) -> Content:
    if isinstance(cell, str):
        return cell
    if len(cell.tokens) == 1 and isinstance(number := cell.tokens[0], Fraction | float):
        return cell_text(number)
    if not any(isinstance(token, Name) for token in cell.tokens):
        return str(cell)
    return formula_content(cell)


def cell_text(value: Fraction | float) -> str:
    """A fraction in full unless it is too long to read, and a float to five digits."""
    if isinstance(value, float):
        return signed_text(number_text(value, 5))
    text = str(value)
    return signed_text(text if len(text) <= _LONGEST_FRACTION else f"≈{float(value):.6g}")


def _token(token: Token, *, follows: bool) -> Content:
    """`follows` is whether a number, a name or a closing bracket comes just before it."""
    gap = tag("mspace", width=".17em") if follows else None
    if isinstance(token, Name):
        times = follows and token.text[:1] in tuple("0123456789.")
        return tag("mo", "⋅") if times else gap, name_markup(token.text)
    if token in OPERATORS:
        return tag("mo", str(token), form="infix" if follows else "prefix")
    if isinstance(token, str):
        return gap if token == "(" else None, tag("mo", token, stretchy="false")
    size = max(token, -token)
    text = str(size) if isinstance(size, Fraction) else number_text(size)
    return tag("mo", "−", form="prefix") if token < 0 else None, number_markup(text)
