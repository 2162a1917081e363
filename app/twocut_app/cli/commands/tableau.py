"""`twocut tableau`: the rows of a model's optimal tableau.

A dictionary's CSV has the columns `basic`, `value` and one for each nonbasic variable. A book's is
the table as it is printed. JSON keys, whatever the notation:

- `rows`, `objective`: a row reads `basic` = `value` + Σ `coefficients` × s. `integer` says whether
  its variable is an integer at every solution, and `degenerate` whether it is at a bound.
- `status`, `reason`: an LP with no optimum has no rows. A `--basis` that is `not-optimal` has its
  rows all the same, and the reason names the variable at fault.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.errors import NotOptimalError
from twocut.formats.files import write_atomically
from twocut.lp.whole.printed import PrintedTableau
from twocut.lp.whole.tableau import TableauRow, WholeTableau
from twocut.nodes.node import Node
from twocut.nodes.solving import tableau_at
from twocut.separation.no_pair import NoPairKind
from twocut.working.writing import tableau_table
from twocut_app.cli.arguments import (
    BasisOption,
    ExactFlag,
    JsonFlag,
    ModelArgument,
    NotationOption,
    PresolveFlag,
    SenseOption,
)
from twocut_app.cli.inputs import OpenedModel, open_model_argument, show_notes
from twocut_app.cli.output import json_number, print_json
from twocut_app.picture.export.endings import ending_of
from twocut_app.sheets.text import ROWS_SHOWN, equation_lines, table_text


def tableau(
    model: ModelArgument,
    exact: ExactFlag = False,
    notation: NotationOption = "dictionary",
    basis: BasisOption = None,
    rows: Annotated[
        str | None,
        typer.Option(
            metavar="NAME,NAME", help="Only these rows. A slack is s[ROW], or as it is printed."
        ),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Write the rows: LaTeX if .tex, CSV if .csv."),
    ] = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Print the optimal tableau of the LP relaxation, with its objective row."""
    ending = out and ending_of(out, ".tex", ".csv")
    opened = open_model_argument(model, sense, basis, presolve=presolve)
    status, reason, whole = _tableau_of(opened, exact=exact)
    if whole is None:
        if json:
            print_json({"status": status, "objective": None, "rows": [], "reason": reason})
        else:
            print(reason)
        return
    show_notes([f"{reason} This is its tableau all the same."] if reason else [])
    printed = PrintedTableau(whole, notation)
    named = None if rows is None else _named_rows(printed, rows)
    chosen = whole.vertex.basis.basic.tolist() if named is None else named
    if out is not None:
        from twocut_app.picture.export.tableau import tableau_csv, tableau_latex

        writer = tableau_csv if ending == ".csv" else tableau_latex
        write_atomically(out, writer(printed, named))
    if json:
        documents = [_document(row) for row in whole.rows(chosen)]
        objective = _document(whole.objective)
        print_json({"status": status, "objective": objective, "rows": documents, "reason": reason})
    elif printed.complete:
        print(table_text(tableau_table(printed, variables=named)))
    else:
        print(*equation_lines(printed, chosen, in_full=rows is not None), sep="\n")
        if rows is None and len(chosen) > ROWS_SHOWN:
            print(f"These are the first {ROWS_SHOWN} of {len(chosen):,} rows; --rows names others.")


def _tableau_of(opened: OpenedModel, *, exact: bool) -> tuple[str, str | None, WholeTableau | None]:
    """The status, the reason why it is not `optimal`, and the tableau if there is one."""
    try:
        relaxation = opened.relaxation()
    except NotOptimalError as refusal:
        assert opened.basis is not None
        whole = tableau_at(opened.model, opened.basis, exact, opened.safeguards)
        return "not-optimal", str(refusal), whole
    if exact:
        given = None if opened.basis is None else relaxation.solve().basis
        lp = Node.root(opened.model, exact=True, basis=given, safeguards=opened.safeguards)
        if given is not None and not lp.vertex.basis.same_as(given):
            show_notes(
                ["In exact arithmetic the basis is not optimal, so twocut pivoted on from it."]
            )
    else:
        lp = Node.of(relaxation.solve(), safeguards=opened.safeguards)
    if lp.status != "optimal":
        return lp.status, NoPairKind[lp.status.upper()].value, None
    return lp.status, None, lp.whole


def _named_rows(printed: PrintedTableau, text: str) -> list[int]:
    """The rows of a list. A name such as `x(1,2)` has commas itself, so the longest one wins."""
    pieces, variables, whole = text.split(","), [], printed.whole
    while pieces:
        joined = (",".join(pieces[:count]).strip() for count in range(len(pieces), 0, -1))
        name = next(filter(whole.has_name, joined), pieces[0].strip())
        variables.append(whole.basic_variable(printed.variable(name)))
        del pieces[: name.count(",") + 1]
    return variables


def _document(row: TableauRow) -> dict[str, Any]:
    return {
        "basic": row.basic,
        "value": json_number(row.value),
        "coefficients": {name: json_number(value) for name, value in row.coefficients.items()},
        "integer": row.integer,
        "degenerate": row.degenerate,
    }
