"""`twocut tableau`: the rows of a model's optimal tableau.

The CSV has the columns `basic`, `value` and one for each nonbasic variable. JSON keys:

- `rows`, `objective`: a row reads `basic` = `value` + Σ `coefficients` × s. `integer` says whether
  its variable is an integer at every solution, and `degenerate` whether it is at a bound.
- `status`, `reason`: an LP with no optimum has no rows. A `--basis` that is `not-optimal` has its
  rows all the same, and the reason names the variable at fault.
"""

from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.errors import InputError, NotOptimalError
from twocut.formats.files import write_whole
from twocut.lp.whole.tableau import TableauRow, WholeTableau
from twocut.nodes.node import Node
from twocut.nodes.solving import tableau_at
from twocut.notation import full_number_text
from twocut.separation.no_pair import NoPairKind
from twocut_app.cli.arguments import (
    BasisOption,
    ExactFlag,
    JsonFlag,
    ModelArgument,
    PresolveFlag,
    SenseOption,
)
from twocut_app.cli.inputs import OpenedModel, open_model_argument, show_notes
from twocut_app.cli.output import json_number, print_json

_ROWS_SHOWN = 40
_TERMS_SHOWN = 12


def tableau(
    model: ModelArgument,
    exact: ExactFlag = False,
    basis: BasisOption = None,
    rows: Annotated[
        str | None,
        typer.Option(metavar="NAME,NAME", help="Only these rows. A slack is named s[ROW]."),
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
    if out is not None and out.suffix.lower() not in (".tex", ".csv"):
        raise InputError(f"Cannot tell the format of {out}: it must end in .tex or .csv.")
    opened = open_model_argument(model, sense, basis, presolve=presolve)
    status, reason, whole = _tableau_of(opened, exact=exact)
    if whole is None:
        if json:
            print_json({"status": status, "objective": None, "rows": [], "reason": reason})
        else:
            print(reason)
        return
    show_notes([f"{reason} This is its tableau all the same."] if reason else [])
    chosen = whole.vertex.basis.basic.tolist() if rows is None else _named_rows(whole, rows)
    if out is not None:
        from twocut_app.picture.export.tableau import tableau_csv, tableau_latex

        writer = tableau_csv if out.suffix.lower() == ".csv" else tableau_latex
        write_whole(out, writer(whole, chosen))
    if json:
        documents = [_document(row) for row in whole.rows(chosen)]
        objective = _document(whole.objective)
        print_json({"status": status, "objective": objective, "rows": documents, "reason": reason})
    else:
        _print(whole, chosen, in_full=rows is not None)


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
            show_notes(["In exact arithmetic the basis is not optimal, so it was pivoted on."])
    else:
        lp = Node.of(relaxation.solve(), safeguards=opened.safeguards)
    if lp.status != "optimal":
        return lp.status, NoPairKind[lp.status.upper()].value, None
    return lp.status, None, lp.whole


def _named_rows(whole: WholeTableau, text: str) -> list[int]:
    """The rows of a list. A name such as `x(1,2)` has commas itself, so the longest one wins."""
    pieces, variables = text.split(","), []
    while pieces:
        joined = (",".join(pieces[:count]).strip() for count in range(len(pieces), 0, -1))
        name = next(filter(whole.has_name, joined), pieces[0].strip())
        variables.append(whole.basic_variable(name))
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


def _print(whole: WholeTableau, chosen: list[int], *, in_full: bool) -> None:
    rows = [whole.objective, *whole.rows(chosen if in_full else chosen[:_ROWS_SHOWN])]
    width = max(len(row.basic) for row in rows)
    for row in rows:
        terms = list(row.coefficients.items())
        shown = terms if in_full else terms[:_TERMS_SHOWN]
        parts = [f"{row.basic:>{width}} = {full_number_text(row.value)}"]
        for name, value in shown:
            size = full_number_text(max(value, -value))
            parts.append(f"{'-' if value < 0 else '+'} {name if size == '1' else f'{size} {name}'}")
        parts += [f"+ ({len(terms) - len(shown):,} more)"] * (len(shown) < len(terms))
        print(" ".join(parts) + "   (degenerate)" * row.degenerate)
    if not in_full and len(chosen) > _ROWS_SHOWN:
        print(f"These are the first {_ROWS_SHOWN} of {len(chosen):,} rows; --rows names others.")
