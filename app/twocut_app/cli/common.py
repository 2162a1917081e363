"""The arguments, the output and the exit statuses that commands share."""

import json
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import Annotated, Any

import typer

ModelArgument = Annotated[
    str, typer.Argument(metavar="MODEL", help="An MPS or LP file, or a built-in example's name.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]


class Status(IntEnum):
    DONE = 0
    INVALID_CUT = 1
    UNUSABLE_INPUT = 2
    FAULT = 70  # EX_SOFTWARE.
    # As a shell reports SIGINT and SIGPIPE.
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


def print_json(result: Mapping[str, Any]) -> None:
    print(json.dumps(result, allow_nan=False))


def print_facts(facts: Mapping[str, object]) -> None:
    width = max(map(len, facts))
    for label, value in facts.items():
        print(f"{label:<{width}}  {value}")


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Cells are plain text: a name with brackets in it is not taken for markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for header in headers:
        table.add_column(Text(header), overflow="fold")
    for row in rows:
        table.add_row(*(Text(str(cell)) for cell in row))
    Console().print(table)
