"""Basis files: HiGHS's, GLPK's, and the MPS format (`.bas`) that most other solvers write.

In the MPS format, `XU` and `XL` make a column basic and put a row at its upper or lower side, and
`UL` and `LL` put a column at a bound. A status that names an infinite side moves to the finite one,
and of two sides the one that is optimal is taken. Xpress names the opposite side of a two-sided
row, which matters only if its dual value is 0. GLPK's extra free rows are passed over. lp_solve
cuts names to eight characters, so its basis is refused if the model needs longer ones.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

import numpy as np

from twocut.arrays import Ints
from twocut.errors import InputError
from twocut.formats.files import write_atomically
from twocut.formats.mps.lines import Splitter, in_either_layout, mps_card
from twocut.formats.solutions import glpk, xpress
from twocut.formats.solutions.listing import FileLines
from twocut.formats.text.characters import plain_blanks
from twocut.formats.text.names import mps_spelling, stand_ins
from twocut.formats.text.source import Source, quoted
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO, Basis
from twocut.lp.model import Model

_HIGHS_HEADER = re.compile(r"^HiGHS(?:_basis_file)? v([0-9]{1,9})", re.MULTILINE)
_HIGHS_VERSION = 2
# 4 is nonbasic at a bound that the file does not name.
_HIGHS_STATUS = {"0": LOWER, "1": BASIC, "2": UPPER, "3": ZERO, "4": LOWER}
# Clp writes BS for a free column that is nonbasic.
_COLUMN_STATUS = {"XU": BASIC, "XL": BASIC, "BS": ZERO, "UL": UPPER, "LL": LOWER}
_ROW_STATUS = {"XU": UPPER, "XL": LOWER}
_STATUS_WORDS = {BASIC: "basic", LOWER: "lower", UPPER: "upper", ZERO: "free"}


def parse_basis(data: bytes | str, model: Model, name: str = "The basis") -> Basis:
    """The basis in a file, optimal or not. Its format is told from its content."""
    source = Source.of(data, name)
    if not source.text.strip():
        raise InputError(f"{name} is empty.")
    if _HIGHS_HEADER.search(source.text):
        status = _BasisReader(source, model).read(_BasisReader.highs)
    elif glpk.EITHER_LAYOUT.search(plain_blanks(source.text)):
        status = _BasisReader(source, model).read(_BasisReader.glpk)
    else:
        status = in_either_layout(
            lambda split: _BasisReader(source, model).read(lambda reader: reader.mps(split))
        )
    if (count := np.count_nonzero(status == BASIC)) != model.row_count:
        raise InputError(
            f"{name} has {count} basic variables, but the model has {model.row_count} rows."
        )
    return _at_finite_bounds(status, model)


def basis_by_name(model: Model, basis: Basis) -> dict[str, str]:
    """`basic`, `lower`, `upper` or `free` for each column, and for each row as `s[row]`."""
    words = (_STATUS_WORDS[status] for status in basis.status.tolist())
    return dict(zip(_variable_names(model), words, strict=True))


def named_basis(model: Model, statuses: Mapping[str, str]) -> Basis:
    """The basis of `basis_by_name`. A missing column is at a bound, and a missing row is basic."""
    status = np.repeat([LOWER, BASIC], [model.column_count, model.row_count])
    variables = {name: variable for variable, name in enumerate(_variable_names(model))}
    codes = {word: code for code, word in _STATUS_WORDS.items()}
    for name, word in statuses.items():
        if name not in variables:
            raise InputError(f"The basis names {name!r}, which is no column and no s[row].")
        if not isinstance(word, str) or word not in codes:
            raise InputError(
                f"The status of {name} must be one of {', '.join(codes)}, not {word!r}."
            )
        status[variables[name]] = codes[word]
    return _at_finite_bounds(status, model)


def _variable_names(model: Model) -> list[str]:
    return [*map(model.variable_label, range(model.column_count + model.row_count))]


def write_basis_file(path: Path, model: Model, basis: Basis) -> None:
    """Write a basis in MPS format if the name ends in .bas, and else in that of HiGHS."""
    writer = mps_basis_text if path.suffix.lower() == ".bas" else highs_basis_text
    write_atomically(path, writer(model, basis))


def _at_finite_bounds(status: Ints, model: Model) -> Basis:
    """The basis with each nonbasic variable moved to a bound that it has.

    Solvers differ on which side they name for a row with only one, and for a free column.
    """
    has_lower, has_upper = np.isfinite(model.variable_lower), np.isfinite(model.variable_upper)
    at_upper = has_upper & ((status == UPPER) | ~has_lower)
    sides = np.select([status == BASIC, at_upper, has_lower], [BASIC, UPPER, LOWER], ZERO)
    return Basis(sides.astype(np.int8))


class _BasisReader(FileLines):
    """Fills `status` (columns + rows,), which starts as the basis of all rows."""

    def __init__(self, source: Source, model: Model) -> None:
        super().__init__(source, model)
        self.index = {"column": self.columns, "row": self.rows}
        self.status = np.repeat([LOWER, BASIC], [model.column_count, model.row_count])
        self.given: set[int] = set()
        self._unescape = xpress.unescaper(self)

    def read(self, layout: Callable[["_BasisReader"], None]) -> Ints:
        """The statuses that the method `layout` finds. A refusal is given its line."""
        try:
            layout(self)
        except InputError as error:
            raise self.source.refusal(self.line, error) from None
        return self.status

    def glpk(self) -> None:
        self.status = glpk.read_statuses(self)

    def _set(self, kind: str, name: str | int, status: int) -> None:
        """Give a status to the column or row of this name, or at this position."""
        position = name if isinstance(name, int) else self._position(kind, name)
        variable = position + (self.model.column_count if kind == "row" else 0)
        if variable in self.given:
            raise InputError(f"The {kind} {quoted(str(name))} is given twice.")
        self.given.add(variable)
        self.status[variable] = status

    def _position(self, kind: str, name: str) -> int:
        index = self.index[kind]
        name = self._unescape(name, index)
        if kind == "column" and self.is_range_column(name):
            raise InputError(
                f"The solver added the column {quoted(name)} for a two-sided row, so this is the "
                "basis of another LP. Have it write that LP as an .lp file, and give that "
                "as the model."
            )
        # COIN-OR's names for a model that has none.
        numbered = index.find(name) is None and re.fullmatch(f"{kind[0].upper()}[0-9]{{7}}", name)
        if numbered and int(name[1:]) < len(index.names):
            return int(name[1:])
        return index.require(name, kind)

    def mps(self, split: Splitter) -> None:
        for line in self.lines():
            kind = line.split()[0].upper()
            if kind == "ENDATA":
                return
            if kind == "NAME" or line[0] == "*":
                continue
            names = split(line)[1:]
            if kind not in _COLUMN_STATUS or len(names) < 1 + (kind in _ROW_STATUS):
                raise InputError(
                    "A line of a basis is XU or XL with a column and a row, "
                    "or UL or LL with a column."
                )
            self._set("column", names[0], _COLUMN_STATUS[kind])
            if kind in _ROW_STATUS:
                self._set("row", names[1], _ROW_STATUS[kind])
        raise InputError("The file stops here without ENDATA, so it may be truncated.")

    def highs(self) -> None:
        lines = self.lines()
        version = int(next(filter(None, map(_HIGHS_HEADER.match, lines)))[1])
        if version > _HIGHS_VERSION:
            raise InputError(f"This is newer than version {_HIGHS_VERSION}, which twocut reads.")
        if next(lines, "").strip() != "Valid":
            raise InputError("The file holds no valid basis.")
        for kind, index in self.index.items():
            count = len(index.names)
            if next(lines, "").split() != ["#", f"{kind.title()}s", str(count)]:
                raise InputError(f"Expected '# {kind.title()}s {count}', the model's number.")
            if version == 1:
                self._highs_codes(kind, next(lines, "").split() if count else [])
            else:
                self._highs_names(kind, islice(lines, count))
        if len(self.given) < len(self.status):
            raise InputError("The file stops here, so it may be truncated.")

    def _highs_codes(self, kind: str, codes: Sequence[str]) -> None:
        if len(codes) != len(self.index[kind].names):
            raise InputError(f"Expected a status for each {kind}.")
        for position, code in enumerate(codes):
            self._set(kind, position, _highs_status(code))

    def _highs_names(self, kind: str, lines: Iterator[str]) -> None:
        unnamed = True  # HiGHS then numbers them c0, c1, … and r0, r1, …
        for position, line in enumerate(lines):
            *words, code = line.split()
            name = " ".join(words)
            unnamed &= name == f"{kind[0]}{position}"
            unnamed &= position > 0 or self.index[kind].find(name) is None
            self._set(kind, position if unnamed else name, _highs_status(code))


def _highs_status(code: str) -> int:
    if code not in _HIGHS_STATUS:
        raise InputError(f"{quoted(code)} is not a status: they are 0 to 4.")
    return _HIGHS_STATUS[code]


def highs_basis_text(model: Model, basis: Basis) -> str:
    """The basis in HiGHS's format, with the names that `mps_text` gives."""
    lines, status = [f"HiGHS_basis_file v{_HIGHS_VERSION}", "Valid"], iter(basis.status.tolist())
    for title, names in ("Columns", model.column_names), ("Rows", model.row_names):
        lines.append(f"# {title} {len(names)}")
        lines += [f"{name} {next(status)}" for name in stand_ins(names, mps_spelling)]
    return "\n".join([*lines, ""])


def mps_basis_text(model: Model, basis: Basis) -> str:
    """The basis in MPS format, which pairs each basic column with a nonbasic row.

    The names are those that `mps_text` gives.
    """
    columns, rows = (stand_ins(n, mps_spelling) for n in (model.column_names, model.row_names))
    row_status = basis.status[model.column_count :]
    nonbasic_rows = iter(np.flatnonzero(row_status != BASIC))
    cards = []
    for column, status in zip(columns, basis.status, strict=False):
        if status == BASIC:
            row = next(nonbasic_rows)
            cards.append(("XU" if row_status[row] == UPPER else "XL", column, rows[row]))
        elif status == UPPER:
            cards.append(("UL", column, "_dummy_"))  # Clp skips the line without a second name.
    lines = [f"NAME          {mps_spelling(model.name)}"]
    return "\n".join([*lines, *(mps_card(*card) for card in cards), "ENDATA", ""])
