"""`twocut tree`: branch and bound, with or without cuts at its nodes.

JSON keys:

- `status`: `optimal`, `infeasible`, `unbounded` (the LP relaxation is) or `node-limit`.
- `value`, `point`: the best solution found, or null.
- `proved`: whether every cut is valid in exact arithmetic.
- `nodes`, as they were made. Each has `parent` (its position here), `branch` (such as "x1 <= 2"),
  `lp_value` (after its cuts) and `outcome`: `branched`, `integral`, `infeasible`, `bound` (it
  cannot beat the best solution) or `open`.
"""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from twocut.api.trees import TreeResult
from twocut.arrays import Number
from twocut.formats.files import write_atomically
from twocut.lp.slacks import Notation
from twocut.nodes.search import DEFAULT_MAX_NODES, Order, grown
from twocut.nodes.tree import Tree
from twocut.nodes.wording import ending, outcome_text, value_text
from twocut.notation import counted, full_number_text
from twocut.separation.generators.registry import ROUND_GENERATORS
from twocut_app.cli.arguments import (
    BasisOption,
    ExactFlag,
    JsonFlag,
    ModelArgument,
    NotationOption,
    PresolveFlag,
    SafeguardsOption,
    SenseOption,
)
from twocut_app.cli.generator_option import CUSTOM_HELP, open_generator_option
from twocut_app.cli.inputs import open_model_argument
from twocut_app.cli.output import json_number, print_json
from twocut_app.cli.progress import command_progress

_NODES_SHOWN = 200
_TERMS_SHOWN = 6
_GENERATORS = f"Cut at each node: {', '.join(ROUND_GENERATORS)}, or {CUSTOM_HELP}."


def tree(
    model: ModelArgument,
    order: Annotated[
        Order, typer.Option(help="Take the newest open node next, the best, or the oldest.")
    ] = "depth",
    generator: Annotated[str | None, typer.Option(metavar="G", help=_GENERATORS)] = None,
    rounds: Annotated[
        int, typer.Option(metavar="K", min=0, help="The most rounds of cuts at one node.")
    ] = 1,
    max_nodes: Annotated[
        int, typer.Option(metavar="N", help="Stop before the tree has more nodes.")
    ] = DEFAULT_MAX_NODES,
    exact: ExactFlag = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE",
            help="Write the tree and each node's working: LaTeX if .tex, HTML if .html.",
        ),
    ] = None,
    notation: NotationOption = "book",
    safeguards: SafeguardsOption = "",
    basis: BasisOption = None,
    sense: SenseOption = None,
    presolve: PresolveFlag = False,
    json: JsonFlag = False,
) -> None:
    """Solve by branch and bound, or with a generator by branch and cut."""
    write = None if out is None else _writer(out, notation)
    chosen = None if generator is None else open_generator_option(generator)
    opened = open_model_argument(model, sense, basis, safeguards, presolve=presolve)
    root = opened.root(exact=exact or None)
    done = grown(Tree.of([root]), order, chosen, rounds, max_nodes, command_progress())
    if write is not None:
        write(done)
    if json:
        print_json(_document(TreeResult.of(done, exact=exact)))
        return
    if len(done) <= _NODES_SHOWN:
        print(*_lines(done), sep="\n")
    elif done.incumbent is not None:
        print(_line(done, done.incumbent))
    print(ending(done) + " --max-nodes allows more." * (done.status == "node-limit"))


def _writer(out: Path, notation: Notation) -> Callable[[Tree], object]:
    """What writes the sheet. A file of no known format is refused before the tree is grown."""
    from twocut_app.sheets.sheet import writer_for  # These load the pictures.
    from twocut_app.sheets.tree import tree_sheet

    text_of = writer_for(out)
    return lambda done: write_atomically(
        out, text_of(tree_sheet(done, notation, command_progress()))
    )


def _document(result: TreeResult) -> dict[str, Any]:
    def number(value: Number | None) -> float | str | None:
        return None if value is None else json_number(value)

    return {
        "status": result.status,
        "value": number(result.value),
        "point": result.point and {name: number(x) for name, x in result.point.items()},
        "proved": result.proved,
        "nodes": [
            {
                "parent": node.parent,
                "branch": node.branch,
                "lp_value": number(node.lp_value),
                "outcome": node.outcome,
            }
            for node in result.nodes
        ],
    }


def _lines(done: Tree) -> Iterator[str]:
    waiting = [(0, 0)]
    while waiting:
        number, depth = waiting.pop()
        yield "  " * depth + _line(done, number)
        waiting += [(child, depth + 1) for child in reversed(done.children.get(number, []))]


def _line(done: Tree, number: int) -> str:
    one = done[number]
    title = f"Node {number} ({one.branch or 'root'})"
    count = one.cut_count
    cuts = f"{value_text(one.lps[0])}, and after {counted(count, 'cut')} " if count else ""
    if one.lp.value is None:
        return f"{title}: {cuts}{one.lp.status}"
    values = (f"{name} = {full_number_text(x)}" for name, x in one.lp.point.items())
    where = f" at {', '.join(values)}" if len(one.lp.point) <= _TERMS_SHOWN else ""
    return f"{title}: {cuts}{value_text(one.lp)}{where}; {outcome_text(done, number)}"
