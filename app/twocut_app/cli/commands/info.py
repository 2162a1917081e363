"""`twocut info`: a model's size and LP value.

JSON keys:

- `name`, `columns`, `rows`, `integers`, `sense`: the model.
- `status` (`optimal`, `infeasible` or `unbounded`), `lp_value`: its LP.
- `fractional_rows`, `integer_rows`: counted under the default safeguards.
- `notes`: the conventions chosen in reading the file.
- `as_read`: a small model as it was understood, in LP text; `null` for a large one.
"""

from twocut.formats.as_read import as_read
from twocut.formats.sense import SENSE_VERBS
from twocut.formats.text_edits import editable_text
from twocut_app.cli.arguments import JsonFlag, ModelArgument, PresolveFlag, SenseOption
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import print_facts, print_json


def info(
    model: ModelArgument,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Show how a model was read, its LP value, and how many tableau rows can be cut on."""
    given = open_model_argument(model, sense, print_notes=False, presolve=presolve)
    opened, vertex = given.model, given.relaxation().solve()
    integers = int(opened.integer.sum())
    fractional_rows, integer_rows = len(vertex.fractional_rows()), len(vertex.integer_rows())
    understood = as_read(opened)
    if json:
        print_json(
            {
                "name": opened.name,
                "columns": opened.column_count,
                "rows": opened.row_count,
                "integers": integers,
                "sense": opened.sense,
                "status": vertex.status,
                "lp_value": vertex.value if vertex.optimal else None,
                "fractional_rows": fractional_rows,
                "integer_rows": integer_rows,
                "notes": opened.notes,
                "as_read": understood and editable_text(opened),
            }
        )
        return
    facts: dict[str, object] = {
        "Model": opened.name,
        "Size": f"{opened.column_count} columns ({integers} integer), {opened.row_count} rows",
        "Sense": SENSE_VERBS[opened.sense],
        "LP": f"optimal, {vertex.value:.10g}" if vertex.optimal else vertex.status,
    }
    if vertex.optimal:
        facts["Fractional rows"], facts["Integer rows"] = fractional_rows, integer_rows
        facts["Integer-fractional pairs"] = fractional_rows * integer_rows
    print_facts(facts)
    if understood:
        print("\nIt was read as:", *understood.text().split("\n"), sep="\n  ")
    for note in opened.notes:
        print(f"Note: {note}")
