"""Sentences, formulas and tables as plain text, for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator

from twocut.lp.whole.printed import PrintedTableau
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.notation import full_number_text
from twocut.working.writing import Formula, Part, Table

ROWS_SHOWN, _TERMS_SHOWN = 40, 12  # Of a large tableau.
_WIDTH = 96
_INDENT = "    "


def part_text(part: Part) -> str:
    if isinstance(part, Table):
        return textwrap.indent(table_text(part), _INDENT)
    if isinstance(part, Formula):
        return _INDENT + formula_text(part)
    unbroken = (
        piece if isinstance(piece, str) else formula_text(piece).replace(" ", "\0")
        for piece in part.pieces
    )
    lines = textwrap.fill("".join(unbroken), _WIDTH, break_long_words=False, break_on_hyphens=False)
    return lines.replace("\0", " ")


def formula_text(formula: Formula | str) -> str:
    """A formula in the signs that the other commands print, and that can be typed."""
    signs = str.maketrans({"−": "-", "≤": "<=", "≥": ">=", "⋅": "*"})
    return str(formula).translate(signs)


def table_text(table: Table) -> str:
    """The cells in columns. The pivot is in square brackets."""
    lines = [
        [*map(formula_text, line)] for line in (table.headings, *table.rows, table.footer) if line
    ]
    if table.marked_column is not None:
        for line in (lines[row + 1] for row in table.marked_rows):
            line[table.marked_column] = f"[{line[table.marked_column]}]"
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    ruled = table.ruled_columns

    def joined(line: list[str]) -> str:
        cells = [line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]
        return "".join(
            cell + (" | " if k in ruled else "  ") for k, cell in enumerate(cells)
        ).rstrip()

    texts = [*map(joined, lines)]
    rule = "-" * len(texts[0])
    return "\n".join(
        text + f"\n{rule}" * (k - 1 in table.ruled_rows) for k, text in enumerate(texts)
    )


def equation_lines(
    printed: PrintedTableau, chosen: list[int], *, in_full: bool = False
) -> Iterator[str]:
    """The rows as equations, with the nonbasic variables on the notation's side."""
    rows = [printed.own(j) for j in (OBJECTIVE, *(chosen if in_full else chosen[:ROWS_SHOWN]))]
    width = max(len(printed.name(row)) for row in rows)
    for row in rows:
        columns, parts = list(printed.rays(row)), []
        for column in columns if in_full else columns[:_TERMS_SHOWN]:
            name, value = printed.name(column), printed.entry(row, column)
            size = full_number_text(max(value, -value))
            parts.append(f"{'-' if value < 0 else '+'} {name if size == '1' else f'{size} {name}'}")
        parts += [f"+ ({len(columns) - len(parts):,} more)"] * (len(parts) < len(columns))
        parts.insert(len(parts) * printed.book, f"= {full_number_text(printed.value(row))}")
        degenerate = printed.whole.describe(row.variable).degenerate
        yield " ".join([printed.name(row).rjust(width), *parts]) + "   (degenerate)" * degenerate
