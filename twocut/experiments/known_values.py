"""A table of best known objective values, for studies of the root that have no solution files."""

import csv
import io
from pathlib import Path

from twocut.errors import InputError
from twocut.formats.files import read_bytes
from twocut.formats.numbers import parse_number
from twocut.formats.source import Source


def read_known_values(path: Path) -> dict[str, float]:
    """From a CSV file with the columns `name` and `best_value`. Other columns are passed over."""
    source = Source.of(read_bytes(path), path.name)
    rows = csv.DictReader(io.StringIO(source.text), skipinitialspace=True, restval="")
    values: dict[str, float] = {}
    try:
        if not {"name", "best_value"} <= set(rows.fieldnames or ()):
            raise InputError("The first line must name the columns name and best_value.")
        for row in rows:
            if (name := row["name"].strip()) in values:
                raise InputError(f"{name!r} is given twice.")
            if None in row:
                raise InputError("The line has more cells than the first; is one a decimal comma?")
            if row["best_value"].strip():
                values[name] = float(parse_number(row["best_value"]))
    except (InputError, csv.Error) as error:
        raise source.refusal(max(1, rows.line_num), str(error)) from None
    return values
