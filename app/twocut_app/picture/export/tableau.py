"""Rows of a whole tableau as LaTeX and as CSV."""

from __future__ import annotations

from collections.abc import Sequence

from twocut.errors import LimitError
from twocut.formats.text.csv_text import csv_text
from twocut.limits import MAX_EXPORTED_ENTRIES
from twocut.lp.whole.tableau import OBJECTIVE, TableauRow, WholeTableau
from twocut.notation import full_number_text
from twocut.progress import Progress
from twocut_app.picture.export.latex import LINE_WIDTH, ascii_tex, wrapped_terms
from twocut_app.picture.export.tex import name_tex, number_tex, term_tex


def tableau_csv(
    whole: WholeTableau, which: Sequence[str | int] | None = None, progress: Progress | None = None
) -> str:
    """The objective's row and the chosen rows, or all, with a column for each nonbasic `s`."""
    rows = _rows(whole, which, progress)
    names = _columns(whole, rows)
    cells = (
        [row.basic, row.value, *(row.coefficients.get(name, 0) for name in names)] for row in rows
    )
    return csv_text([["basic", "value", *names], *cells])


def tableau_latex(
    whole: WholeTableau, which: Sequence[str | int] | None = None, progress: Progress | None = None
) -> str:
    """The same rows as equations: aligned by column if they fit across a page, else wrapped."""
    rows = _rows(whole, which, progress)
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
    numbers = "exact" if whole.exact else "rounded for reading"
    return ascii_tex(f"% An optimal tableau, {numbers}. Needs amsmath.\n{formula}\n")


def _rows(
    whole: WholeTableau, which: Sequence[str | int] | None, progress: Progress | None
) -> list[TableauRow]:
    chosen = whole.vertex.basis.basic.tolist() if which is None else map(whole.variable, which)
    variables = list(dict.fromkeys([OBJECTIVE, *chosen]))
    if len(variables) * len(whole.nonbasic) > MAX_EXPORTED_ENTRIES:
        raise LimitError(
            f"The file would have {len(variables):,} rows of {len(whole.nonbasic):,} entries; "
            f"the limit is {MAX_EXPORTED_ENTRIES:,} entries. Choose fewer rows."
        )
    return whole.rows(variables, progress)


def _columns(whole: WholeTableau, rows: list[TableauRow]) -> list[str]:
    used = (name for row in rows for name in row.coefficients)
    return list(dict.fromkeys([*whole.nonbasic_names, *used]))


def _cells(coefficient: str | None, name: str) -> str:
    """A term as two cells, its sign and the rest."""
    return "&" if coefficient is None else term_tex(coefficient, name).replace(" ", " & ", 1)
