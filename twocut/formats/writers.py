"""A model as LP or MPS text that other solvers read, and that twocut reads back unchanged."""

from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np

from twocut import limits
from twocut.arrays import LARGEST_EXACT_INTEGER
from twocut.errors import InputError
from twocut.formats.files import write_atomically
from twocut.formats.mps.lines import fits_columns, mps_card
from twocut.formats.text.names import (
    FreshNames,
    lp_spelling,
    mps_spelling,
    renaming_comments,
    stand_ins,
)
from twocut.formats.text.numbers import parse_number
from twocut.formats.text.source import quoted
from twocut.lp.model import PRESOLVED_NOTE, SUBPROBLEM_NOTE, Model, NumberField

_LP_WIDTH = 100
# Every solver takes this for infinite, and not every one reads `inf` in a row.
_INFINITY = "1e30"
# The comment that stands for each of these notes in a file. The reader turns it back.
NOTE_COMMENTS = {
    PRESOLVED_NOTE: "It is presolved, so its cuts need not hold for the original model.",
    SUBPROBLEM_NOTE: "It is a subproblem, so its cuts need not hold for the original model.",
}


def note_comments(model: Model) -> list[str]:
    """The comments that say that a model is presolved, or a subproblem, if it is."""
    return [comment for note, comment in NOTE_COMMENTS.items() if note in model.notes]


def write_model_file(path: Path, model: Model) -> None:
    """Write a model as an LP file if the name ends in .lp, and else as an MPS file."""
    write_atomically(path, (lp_text if path.suffix.lower() == ".lp" else mps_text)(model))


def lp_text(model: Model, *, fractions: bool = False) -> str:
    """The model as CPLEX LP. A two-sided row becomes two, since HiGHS and CPLEX need that.

    With `fractions`, a number such as 1/3 stays one, which only twocut reads.
    """
    numbers = _Numbers(model, fractions=fractions)
    columns = stand_ins(model.column_names, lp_spelling)
    rows = stand_ins(model.row_names, lp_spelling)
    fresh, values = FreshNames([*rows, *columns]), numbers.texts("values")
    body: list[str] = []
    row_pairs = []
    for row, (lower, upper) in enumerate(numbers.row_sides()):
        entries = range(model.starts[row], model.starts[row + 1])
        terms = [_term(values[k], columns[model.columns[k]]) for k in entries]
        for count, side in enumerate(_lp_sides(lower, upper)):
            name = fresh.like(f"{rows[row][:85]}_upper") if count else rows[row]
            body += _wrapped([f"{name}:", *(terms or [f"0 {columns[0]}"]), side])
            row_pairs.append((name, model.row_names[row]))
    # Every column is in the objective, which fixes their order.
    objective = [f"{fresh.like('obj')}:", *map(_term, numbers.texts("cost"), columns)]
    bounds = list(map(_lp_bound, columns, numbers.texts("lower"), numbers.texts("upper")))
    constants = [fresh.like("Constant")] if model.offset else []
    for constant in constants:
        # Gurobi takes a bare constant for a variable, and GLPK refuses it.
        objective.append(_term(numbers.texts("offset")[0], constant))
        bounds.append(_lp_bound(constant, "1", "1"))
    lines = [
        "Maximize" if model.sense == "max" else "Minimize",
        *_wrapped(objective),
        "Subject To",
        *body,
        *_section("Bounds", filter(None, bounds)),
        *_section("General", _wrapped(columns[j] for j in np.flatnonzero(model.integer))),
        "End",
    ]
    comments = _comments(numbers, columns, row_pairs)
    comments += renaming_comments("constant", ((constant, "1") for constant in constants))
    return _file("\\", comments, lines)


def _term(number: str, name: str) -> str:
    sign, size = ("-", number[1:]) if number[0] == "-" else ("+", number)
    return f"{sign} {name}" if size == "1" else f"{sign} {size} {name}"


def _lp_sides(lower: str, upper: str) -> list[str]:
    if lower == upper:
        return [f"= {lower}"]
    sides = [f">= {lower}"] * (lower != "-inf") + [f"<= {upper}"] * (upper != "inf")
    return sides or [f">= -{_INFINITY}"]


def _lp_bound(name: str, lower: str, upper: str) -> str:
    if lower == upper:
        return f" {name} = {lower}"
    if upper != "inf":
        return f" {lower} <= {name} <= {upper}"
    return {"0": "", "-inf": f" {name} free"}.get(lower, f" {name} >= {lower}")


def _wrapped(pieces: Iterable[str]) -> Iterator[str]:
    line = ""
    for piece in pieces:
        if line and len(line) + len(piece) >= _LP_WIDTH:
            yield line
            line = "  "
        line += f" {piece}"
    if line:
        yield line


def mps_text(model: Model) -> str:
    """The model as MPS: in the fixed columns if all names and numbers fit, and otherwise free."""
    numbers = _Numbers(model)
    columns = stand_ins(model.column_names, mps_spelling)
    rows = stand_ins(model.row_names, mps_spelling)
    objective, *sets = map(FreshNames([*rows, *columns]).like, ("OBJ", "RHS1", "RNG1", "BND1"))
    kinds = [("N", objective)]
    sides = [(objective, _decimal(-parse_number(numbers.texts("offset")[0])))]
    ranges = []
    for name, (lower, upper) in zip(rows, numbers.row_sides(), strict=True):
        kind = "E" if lower == upper else "L" if lower == "-inf" else "G"
        kinds.append((kind, name))
        sides.append((name, upper.replace("inf", _INFINITY) if kind == "L" else lower))
        if kind == "G" and upper != "inf":
            ranges.append((name, _decimal(parse_number(upper) - parse_number(lower))))
    sections: dict[str, list[tuple[str, ...]]] = {
        "ROWS": [*kinds],
        "COLUMNS": list(_mps_entries(numbers, columns, rows, objective)),
        "RHS": [("", sets[0], *side) for side in sides if side[1] != "0"],
        "RANGES": [("", sets[1], *width) for width in ranges],
        "BOUNDS": list(_mps_bounds(numbers, columns, sets[2])),
    }
    comments = _comments(numbers, columns, zip(rows, model.row_names, strict=True))
    if model.sense == "max":
        comments.append("This is a maximisation. Cbc ignores OBJSENSE, so give it -max.")
    return _file("*", comments, _mps_lines(model, sections))


def _mps_lines(model: Model, sections: dict[str, list[tuple[str, ...]]]) -> Iterator[str]:
    body = []
    for title, cards in sections.items():
        # COIN-OR needs RHS even when it is empty.
        body += [title, *(mps_card(*card) for card in cards)] if cards or title == "RHS" else []
    fixed = all(fits_columns(*card) for cards in sections.values() for card in cards)
    yield f"NAME          {mps_spelling(model.name)}" + ("" if fixed else " FREE")
    yield from ("OBJSENSE", "    MAX") if model.sense == "max" else ()
    yield from (*body, "ENDATA")


def _mps_entries(
    numbers: "_Numbers", columns: list[str], rows: list[str], objective: str
) -> Iterator[tuple[str, ...]]:
    model, values, marked = numbers.model, numbers.texts("values"), False
    row_of = model.rows.owners.tolist()
    entries: list[list[int]] = [[] for _ in columns]
    for entry, column in enumerate(model.columns.tolist()):
        entries[column].append(entry)
    for column, cost in enumerate(numbers.texts("cost")):
        if model.integer[column] != marked:
            marked = not marked
            yield "", "MARKER", "'MARKER'", "", "'INTORG'" if marked else "'INTEND'"
        if cost != "0" or not entries[column]:
            yield "", columns[column], objective, cost
        yield from (("", columns[column], rows[row_of[k]], values[k]) for k in entries[column])
    if marked:
        yield "", "MARKER", "'MARKER'", "", "'INTEND'"


def _mps_bounds(numbers: "_Numbers", columns: list[str], name: str) -> Iterator[tuple[str, ...]]:
    """The lines of BOUNDS. None is left to a default on which solvers disagree."""
    sides = zip(numbers.texts("lower"), numbers.texts("upper"), strict=True)
    for column, integer, (lower, upper) in zip(columns, numbers.model.integer, sides, strict=True):
        if lower == upper:
            yield "FX", name, column, lower
        elif (lower, upper) == ("-inf", "inf"):
            yield "FR", name, column
        else:
            if lower != "0" or upper[0] == "-":
                yield ("MI", name, column) if lower == "-inf" else ("LO", name, column, lower)
            if upper != "inf" or integer:
                yield ("PL", name, column) if upper == "inf" else ("UP", name, column, upper)


class _Numbers:
    """The model's numbers as decimals, exactly as written where a decimal can do that."""

    def __init__(self, model: Model, *, fractions: bool = False) -> None:
        self.model, self.rounded, self._fractions = model, False, fractions

    def texts(self, where: NumberField) -> list[str]:
        floats = np.atleast_1d(getattr(self.model, where)).astype(float) + 0.0
        texts = [repr(value).removesuffix(".0") for value in floats.tolist()]
        for (field, index), value in self.model.exact_numbers.items():
            if field == where:
                texts[index] = _decimal(value)
                if self._fractions and Fraction(texts[index]) != value:
                    texts[index] = str(value)
                self.rounded |= Fraction(texts[index]) != value
        return texts

    def row_sides(self) -> Iterator[tuple[str, str]]:
        for row in np.flatnonzero(self.model.row_lower > self.model.row_upper):
            name = quoted(self.model.row_names[row])
            raise InputError(
                f"The row {name} cannot be written: its lower side is above its upper."
            )
        return zip(self.texts("row_lower"), self.texts("row_upper"), strict=True)


def _decimal(value: Fraction) -> str:
    """`value` as a decimal: exact if the limit on digits allows, and else its nearest float."""
    nearest = repr(float(value)).removesuffix(".0")
    places = value.denominator.bit_length()
    if Fraction(nearest) == value or 10**places % value.denominator:
        return nearest
    digits = str(abs(value.numerator) * 10**places // value.denominator)
    kept = digits.rstrip("0")
    text = str(Decimal(f"{'-' * (value < 0)}{kept}e{len(digits) - len(kept) - places}")).lower()
    return text if len(text) <= limits.MAX_NUMBER_DIGITS else nearest


def _comments(numbers: _Numbers, columns: list[str], rows: Iterable[tuple[str, str]]) -> list[str]:
    model = numbers.model
    comments = [f"{mps_spelling(model.name)}, written by twocut"]
    comments += note_comments(model)
    if model.cut_count:
        comments.append(f"Cuts, which are the last rows: {model.cut_count}")
        comments += _proof_comments(model, rounded=numbers.rounded)
    if numbers.rounded:
        comments.append("Fractions that have no decimal form are rounded to 17 digits.")
    comments += renaming_comments("column", zip(columns, model.column_names, strict=True))
    return [*comments, *renaming_comments("row", rows)]


def _proof_comments(model: Model, *, rounded: bool) -> list[str]:
    """Which cuts are valid in exact arithmetic. Rounding the model's fractions voids the proofs."""

    def fits_floats(row: int) -> bool:
        """Whether a solver reads the cut unchanged, which an exact round's may be too long for."""
        values = model.values[model.starts[row] : model.starts[row + 1]]
        return bool(np.abs(values).max(initial=abs(model.row_lower[row])) < LARGEST_EXACT_INTEGER)

    cuts = range(model.row_count - model.cut_count, model.row_count)
    proved = set() if rounded else set(filter(fits_floats, model.proved_cuts))
    unproved = [row for row in cuts if row not in proved]
    if not unproved:
        return ["Every cut is valid in exact arithmetic, as written (proved: true)."]
    if len(unproved) == len(cuts):
        return ["The cuts may be off by a rounding error (proved: false)."]
    names = (mps_spelling(model.row_names[row]) for row in unproved)
    return ["These cuts may be off by a rounding error (proved: false):", *_wrapped(names)]


def _section(title: str, lines: Iterable[str]) -> list[str]:
    body = list(lines)
    return [title, *body] if body else []


def _file(mark: str, comments: list[str], lines: Iterable[str]) -> str:
    return "\n".join([*(f"{mark} {comment}" for comment in comments), *lines, ""])
