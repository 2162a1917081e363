"""A small model as it was understood, for its author to check."""

from __future__ import annotations

from fractions import Fraction
from itertools import groupby
from typing import TYPE_CHECKING, Literal, NamedTuple

from twocut.arrays import to_fraction
from twocut.formats.text.names import by_name
from twocut.lp.model import Model
from twocut.notation import exact_text

if TYPE_CHECKING:
    from twocut.cut import Cut

_MOST_LINES, _MOST_ENTRIES = 60, 600


class Line(NamedTuple):
    """`lower ≤ Σ terms + constant ≤ upper` in exact numbers. A side that is missing is None."""

    label: str
    terms: list[tuple[Fraction, str]]
    lower: Fraction | None = None
    upper: Fraction | None = None
    constant: Fraction = Fraction(0)


class Domain(NamedTuple):
    """Variables that are of one kind and have the same bounds."""

    names: list[str]
    lower: Fraction | None
    upper: Fraction | None
    kind: Literal["integer", "continuous"]


class AsRead(NamedTuple):
    """The objective, the rows without twocut's own cuts, and the domain of every variable."""

    objective: Line
    rows: list[Line]
    domains: list[Domain]

    def text(self) -> str:
        """The same in plain text, a statement to a line."""
        lines = [f"{self.objective.label} {_sum(self.objective)}"]
        lines += [f"{r.label}: {between(_sum(r), r.lower, r.upper)}" for r in self.rows]
        for names, lower, upper, kind in self.domains:
            listed = ", ".join(names)
            free = lower is None and upper is None
            lines.append(f"{f'{listed} free' if free else between(listed, lower, upper)}, {kind}")
        return "\n".join(lines)


def as_read(model: Model) -> AsRead | None:
    """The model's statements, or None if they are too many to read."""
    names, row_count = model.column_names, model.row_count - model.cut_count
    if max(row_count, len(names)) > _MOST_LINES or model.starts[row_count] > _MOST_ENTRIES:
        return None

    order = by_name(names)

    def domain(j: int) -> tuple[Fraction | None, Fraction | None, bool]:
        return *model.exact_bounds(j), bool(model.integer[j])

    def row(i: int) -> Line:
        form = model.exact_form(variable := len(names) + i)
        terms = [(form[j], names[j]) for j in order if j in form]
        return Line(model.row_names[i], terms, *model.exact_bounds(variable))

    kinds = list(map(domain, order))
    alike = groupby(sorted(order, key=lambda j: kinds.index(domain(j))), domain)
    costs = [(model.exact("cost", j), names[j]) for j in order if model.cost[j]]
    return AsRead(
        Line(model.sense, costs, constant=model.exact("offset", 0)),
        list(map(row, range(row_count))),
        [
            Domain(
                [names[j] for j in columns], lower, upper, "integer" if integer else "continuous"
            )
            for (lower, upper, integer), columns in alike
        ],
    )


def cut_line(cut: Cut) -> Line:
    """An inequality, turned so that its first coefficient is positive."""
    terms = [(to_fraction(value), name) for name, value in cut.coefficients.items()]
    if terms and terms[0][0] < 0:
        return Line("", [(-value, name) for value, name in terms], upper=-to_fraction(cut.rhs))
    return Line("", terms, lower=to_fraction(cut.rhs))


def cut_as_read(cut: Cut) -> str:
    """An inequality as text that reads back as the same one."""
    line = cut_line(cut)
    return between(_sum(line), line.lower, line.upper)


def between(middle: str, lower: Fraction | None, upper: Fraction | None) -> str:
    """`1 <= x <= 4`, `x >= 0` or `x = 2`."""
    if lower is None:
        return f"{middle} <= {'inf' if upper is None else exact_text(upper)}"
    if upper is None or upper == lower:
        return f"{middle} {'>=' if upper is None else '='} {exact_text(lower)}"
    return f"{exact_text(lower)} <= {middle} <= {exact_text(upper)}"


def _sum(line: Line) -> str:
    terms = [*line.terms, (line.constant, "")] if line.constant else line.terms
    parts = []
    for value, name in terms:
        parts += [
            "-" if value < 0 else "+",
            "" if name and abs(value) == 1 else exact_text(abs(value)),
            name,
        ]
    return " ".join(" ".join(parts).split()).removeprefix("+ ") or "0"
