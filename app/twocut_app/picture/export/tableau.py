"""Rows of a whole tableau as LaTeX and as CSV."""

from __future__ import annotations

from collections.abc import Sequence

from twocut.errors import LimitError
from twocut.formats.text.csv_text import csv_text
from twocut.limits import MAX_EXPORTED_ENTRIES
from twocut.lp.whole.printed import PrintedTableau
from twocut.lp.whole.tableau import OBJECTIVE, TableauRow, WholeTableau
from twocut.notation import full_number_text
from twocut.working.writing import Cell, Name, row_equation, tableau_table
from twocut_app.picture.export.latex import LINE_WIDTH, ascii_tex, wrapped_terms
from twocut_app.picture.export.tex import name_tex, number_tex, term_tex
from twocut_app.sheets.latex import part_tex, table_tex


def tableau_csv(tableau: PrintedTableau, which: Sequence[int] | None = None) -> str:
    """The objective's row and the rows of the chosen variables, or all, in the notation."""
    whole, rows = tableau.whole, _rows(tableau.whole, which)
    if tableau.book:
        table = tableau_table(tableau, variables=which)
        return csv_text([[*map(_plain, line)] for line in (table.headings, *table.rows)])
    names = _columns(whole, rows)
    cells = (
        [row.basic, row.value, *(row.coefficients.get(name, 0) for name in names)] for row in rows
    )
    return csv_text([["basic", "value", *names], *cells])


def tableau_latex(tableau: PrintedTableau, which: Sequence[int] | None = None) -> str:
    """The same rows: a book's as a table, and a dictionary's or a large one's as equations.

    Equations are aligned by column if they fit across a page, and else wrapped.
    """
    whole, rows = tableau.whole, _rows(tableau.whole, which)
    numbers = "exact" if whole.exact else "rounded for reading"
    comment = f"% A tableau, {numbers}. Needs amsmath."
    if tableau.complete:
        return ascii_tex(
            f"{comment}\n\\[{table_tex(tableau_table(tableau, variables=which))}\n\\]\n"
        )
    if tableau.book:
        shown = [tableau.own(row.variable) for row in rows]
        equations = (part_tex(row_equation(tableau, row)) for row in shown)
        return ascii_tex("\n".join([comment, *equations]))
    names = _columns(whole, rows)
    texts = [
        {name: full_number_text(value) for name, value in row.coefficients.items()} for row in rows
    ]
    starts = [(name_tex(row.basic), number_tex(full_number_text(row.value))) for row in rows]
    width = max(len(row.basic) + len(full_number_text(row.value)) for row in rows) + sum(
        len(name) + 2 + max(len(terms.get(name, "")) for terms in texts) for name in names
    )
    if width <= LINE_WIDTH:
        lines = [
            " & ".join([basic, value, *(_cells(terms.get(name), name) for name in names)])
            for (basic, value), terms in zip(starts, texts, strict=True)
        ]
        columns = r"r@{{}={}}r" + r"@{\;}c@{\;}r" * len(names)
        body = "\n".join(
            f"  {line} \\\\" + r" \hline" * (number == 0) for number, line in enumerate(lines)
        )
        formula = (
            f"\\[\\renewcommand{{\\arraystretch}}{{1.4}}\n"
            f"\\begin{{array}}{{{columns}}}\n{body}\n\\end{{array}}\n\\]"
        )
    else:
        lines = []
        for (basic, value), terms in zip(starts, texts, strict=True):
            parts = wrapped_terms([(text, name) for name, text in terms.items()])
            lines += [f"{basic} ={{}} & {value}", *(f"& {part}" for part in parts)]
        body = " \\\\\n  ".join(lines)
        formula = f"{{\\allowdisplaybreaks\n\\begin{{align*}}\n  {body}\n\\end{{align*}}}}"
    return ascii_tex(f"{comment}\n{formula}\n")


def _plain(cell: Cell) -> object:
    token = cell if isinstance(cell, str) else cell.tokens[0]
    return token.text if isinstance(token, Name) else token


def _rows(whole: WholeTableau, which: Sequence[int] | None) -> list[TableauRow]:
    chosen = whole.vertex.basis.basic.tolist() if which is None else which
    variables = list(dict.fromkeys([OBJECTIVE, *chosen]))
    if len(variables) * len(whole.nonbasic) > MAX_EXPORTED_ENTRIES:
        raise LimitError(
            f"The file would have {len(variables):,} rows of {len(whole.nonbasic):,} entries; "
            f"the limit is {MAX_EXPORTED_ENTRIES:,} entries. Choose fewer rows."
        )
    return whole.rows(variables)


def _columns(whole: WholeTableau, rows: list[TableauRow]) -> list[str]:
    used = (name for row in rows for name in row.coefficients)
    return list(dict.fromkeys([*whole.nonbasic_names, *used]))


def _cells(coefficient: str | None, name: str) -> str:
    """A term as two cells, its sign and the rest."""
    return "&" if coefficient is None else term_tex(coefficient, name).replace(" ", " & ", 1)
