"""What commands print, and the statuses with which they end."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, Any

from twocut.errors import InputError

if TYPE_CHECKING:
    from pathlib import Path

    from twocut.arrays import Number
    from twocut.cut import Cut
    from twocut.diagnosis.proofs.witness import Witness


class Status(IntEnum):
    """The exit statuses, which docs/commands.md declares."""

    DONE = 0
    INVALID_CUT = 1
    UNUSABLE_INPUT = 2
    FAULT = 70  # EX_SOFTWARE.
    # As a shell reports SIGINT and SIGPIPE.
    INTERRUPTED = 130
    OUTPUT_CLOSED = 141


def require_folders(*paths: Path) -> None:
    """Refuse a file that has no folder to go into: now, and not after the long work."""
    for path in paths:
        if not path.absolute().parent.is_dir():
            raise InputError(f"Cannot write {path}: its folder does not exist.")


def print_json(result: Mapping[str, Any]) -> None:
    """Print one line of JSON. A value that is an iterator becomes a list, an item at a time."""
    encode = json.JSONEncoder(allow_nan=False).encode
    if not any(isinstance(value, Iterator) for value in result.values()):
        print(encode(result))
        return
    for position, (key, value) in enumerate(result.items()):
        print(", " if position else "{", encode(key), ": ", sep="", end="")
        if isinstance(value, Iterator):
            print("[", end="")
            for number, item in enumerate(value):
                print(", " if number else "", encode(item), sep="", end="")
            print("]", end="")
        else:
            print(encode(value), end="")
    print("}")


def json_number(value: Number) -> float | str:
    """A float as it is, and a fraction as a string such as `"20/7"`."""
    from twocut.notation import full_number_text

    return value if isinstance(value, float) else full_number_text(value)


def print_facts(facts: Mapping[str, object]) -> None:
    """Print each label and its value on a line, with the values aligned."""
    width = max(map(len, facts))
    for label, value in facts.items():
        print(f"{label:<{width}}  {value}")


def print_findings(findings: Iterable[str]) -> None:
    """Print sentences as a list, and then an empty line."""
    for finding in findings:
        lines = textwrap.wrap(finding, 78, break_long_words=False, break_on_hyphens=False)
        print("- " + "\n  ".join(lines))
    print()


def print_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table. Its cells are plain text, so brackets in a name are not taken for markup."""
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


def cut_document(cut: Cut) -> dict[str, Any]:
    """The keys that every command gives a cut in the model's variables."""
    origin = {"kind": cut.kind, "rows": cut.rows, "side": cut.side}
    return {**origin, "coefficients": cut.coefficients, "rhs": cut.rhs}


def witness_document(witness: Witness | None) -> dict[str, Any]:
    """The keys that a witness adds to a verdict. Its floats are rounded; its fractions are not."""
    from twocut.notation import exact_text

    if witness is None:
        return {}
    return {
        "witness": {name: float(value) for name, value in witness.point.items()},
        "exact_witness": {name: exact_text(value) for name, value in witness.point.items()},
        "violation": float(witness.violation),
    }
