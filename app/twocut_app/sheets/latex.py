"""Sentences, formulas and tables as LaTeX. They need amsmath, graphicx and `MACROS`."""

from __future__ import annotations

from twocut.notation import full_number_text
from twocut.working.writing import Cell, Formula, Name, Part, Sentence, Table
from twocut_app.picture.export.tex import name_tex, number_tex, text_tex

# Shrinks its argument if that is wider than the line.
MACROS = (
    r"\providecommand{\tcfit}[1]{{\sbox0{#1}%"
    "\n"
    r"  \ifdim\wd0>\linewidth\resizebox{\linewidth}{!}{\usebox0}\else\usebox0\fi}}"
)
_SIGNS = {"−": "-", "≤": r"\le", "≥": r"\ge", "⋅": r"\cdot", "÷": r"\div"}


def part_tex(part: Part) -> str:
    """A paragraph. A formula is set in a line's mode, so that a long one can break."""
    if isinstance(part, Sentence):
        return sentence_tex(part) + "\n"
    body = cell_tex(part) if isinstance(part, Formula) else f"\\tcfit{{${table_tex(part)}$}}"
    return f"{{\\centering\\nopagebreak {body}\\par}}\n"


def sentence_tex(sentence: Sentence) -> str:
    return "".join(map(cell_tex, sentence.pieces))


def cell_tex(cell: Cell) -> str:
    """Words or a formula, for text mode."""
    return text_tex(cell) if isinstance(cell, str) else f"${formula_tex(cell)}$"


def formula_tex(formula: Formula) -> str:
    words, after_number = [], False
    for token in formula.tokens:
        if isinstance(token, str):
            words.append(_SIGNS.get(token, token))
        elif isinstance(token, Name):
            times = r"\cdot " if token.text[:1] in tuple("0123456789.") else r"\,"
            words.append(times * after_number + name_tex(token.text))
        else:
            words.append(number_tex(full_number_text(token)))
        after_number = not isinstance(token, str | Name)
    return " ".join(words)


def table_tex(table: Table) -> str:
    """An `array`, for math mode. The pivot is in a box."""
    count = len(table.headings)
    columns = "".join("lr"[k > 0] + "|" * (k in table.ruled_columns) for k in range(count))
    lines = []
    for row, line in enumerate(filter(None, (table.headings, *table.rows, table.footer)), -1):
        cells = [
            formula_tex(cell) if isinstance(cell, Formula) else rf"\text{{{text_tex(cell)}}}"
            for cell in line
        ]
        if row in table.marked_rows and table.marked_column is not None:
            cells[table.marked_column] = rf"\boxed{{\textstyle {cells[table.marked_column]}}}"
        lines.append(f"  {' & '.join(cells)} \\\\" + r" \hline" * (row in table.ruled_rows))
    start = rf"\renewcommand{{\arraystretch}}{{1.35}}\begin{{array}}{{{columns}}}"
    return "\n".join([start, *lines, r"\end{array}"])
