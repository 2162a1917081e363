"""A table of best known objective values, for studies of the root that have no solution files."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from twocut.errors import InputError
from twocut.formats.files import read_bytes
from twocut.formats.text.numbers import parse_number
from twocut.formats.text.source import Source, quoted

_BEST_VALUE = re.compile(r"best[ _]value\b", re.IGNORECASE)


def read_known_values(path: Path) -> dict[str, float]:
    """Each instance's best value, from the columns `name` and `best_value` of a CSV file."""
    source = Source.of(read_bytes(path), path.name)
    text = source.text
    # A spreadsheet may put `sep=;` or a title above the headers, and empty columns anywhere.
    header = next((line for line in text.split("\n") if _BEST_VALUE.search(line)), "")
    delimiter = max(",;\t|", key=header.count)
    lines = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        return _values(cells for line in lines if any(cells := [cell.strip() for cell in line]))
    except (InputError, csv.Error) as error:
        raise source.refusal(max(1, lines.line_num) if header else 1, str(error)) from None


def _values(lines: Iterator[list[str]]) -> dict[str, float]:
    rows = ([cell.lower().replace(" ", "_") for cell in cells] for cells in lines)
    headers = next((cells for cells in rows if "best_value" in cells), [])
    if headers.count("name") != 1 or headers.count("best_value") != 1:
        raise InputError("The first line must name the columns name and best_value, once each.")
    values: dict[str, float] = {}
    for cells in lines:
        if any(cell and not header for header, cell in zip_longest(headers, cells)):
            raise InputError("The line has more cells than the first; is one a decimal comma?")
        row = dict(zip_longest(headers, cells, fillvalue=""))
        if row["best_value"] and not row["name"]:
            raise InputError("The line has a value, but no name.")
        if row["name"] in values:
            raise InputError(f"{quoted(row['name'])} is given twice.")
        if row["best_value"]:
            values[row["name"]] = float(parse_number(row["best_value"]))
    return values
