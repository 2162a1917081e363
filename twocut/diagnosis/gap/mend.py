"""A change to a model's rows that strengthens its LP: smaller Ms, and links term by term."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import count, islice

import numpy as np

from twocut.arrays import Bools, Floats, Ints, concatenated_ranges, to_fraction
from twocut.diagnosis.gap.reach import rounded_up
from twocut.diagnosis.gap.switches import Switches, resting_bounds
from twocut.lp.model import Model, NumberField
from twocut.lp.sparse.rows import SparseRows


@dataclass(frozen=True, eq=False)
class NewRows:
    """The inequalities `rows·x ≤ sides`, which are named by numbering `stem`."""

    stem: str
    rows: SparseRows
    sides: Floats
    sources: Ints  # By row, the model's row that implies it.


@dataclass(frozen=True, eq=False)
class Mend:
    """New values for some of a model's numbers, and further rows."""

    numbers: dict[tuple[NumberField, int], Fraction] = field(default_factory=dict)
    added: tuple[NewRows, ...] = ()

    @classmethod
    def joined(cls, mends: Sequence[Mend]) -> Mend:
        """Mends of one model as one. They must not change the same number."""
        numbers = {place: value for mend in mends for place, value in mend.numbers.items()}
        return cls(numbers, tuple(rows for mend in mends for rows in mend.added))

    def applied(self, model: Model) -> Model:
        """The mended model. New rows come after its own, and before any cuts."""
        model = model.with_numbers(self.numbers)
        for rows in self.added:
            model = _with_rows(model, rows)
        return model


def smaller_ms(model: Model, switches: Switches, chosen: Ints, reach: Floats) -> Mend:
    """Lowers M in the chosen switches, so that `z = 1` just lets the terms attain their `reach`."""
    numbers: dict[tuple[NumberField, int], Fraction] = {}
    starts = switches.variables.starts
    for at in chosen.tolist():
        row, sign = int(switches.rows[at]), int(switches.sign[at])
        where: NumberField = "row_upper" if sign > 0 else "row_lower"
        entries = switches.entries[starts[at] : starts[at + 1]].tolist()
        old = [sign * model.exact("values", entry) for entry in entries]
        side = sign * model.exact(where, row) - sum(value for value in old if value > 0)
        m = max(to_fraction(reach[at]) - side, Fraction(0))
        for entry, value in zip(entries, old, strict=True):
            numbers["values", entry] = sign * (m if value > 0 else -m)
        if complemented := sum(value > 0 for value in old):
            numbers[where, row] = sign * (side + complemented * m)
    return Mend(numbers)


def links_by_term(
    model: Model, bounded: Model, switches: Switches, chosen: Bools, stem: str
) -> NewRows:
    """For each term of the chosen links, the row `x ≤ u z`, where that says more than the link.

    `u` is the room that `x` has within the bounds of `bounded`.
    """
    terms, variables = switches.terms, switches.variables
    direction, rest = np.sign(terms.values), resting_bounds(model, terms)
    far = resting_bounds(bounded, terms.with_values(-terms.values))
    linked = np.flatnonzero((chosen & switches.links & (terms.counts > 1))[terms.owners])
    room = rounded_up(np.abs(far[linked] - rest[linked]))
    share = room * np.abs(terms.values[linked]) / switches.m[terms.owners[linked]]
    useful = (room > 0) & (share < 1 - 1e-6)
    linked, room = linked[useful], room[useful]
    owners = terms.owners[linked]
    on = variables.take(owners)
    on = on.with_values(np.sign(on.values) * room[on.owners])
    starts = on.starts + np.arange(len(on.starts))
    indices, values = np.empty(starts[-1], np.intp), np.empty(starts[-1])
    indices[starts[:-1]], values[starts[:-1]] = terms.indices[linked], direction[linked]
    places = concatenated_ranges(starts[:-1] + 1, on.counts)
    indices[places], values[places] = on.indices, on.values
    sides = direction[linked] * rest[linked] + on.reduce(np.add, np.maximum(on.values, 0))
    rows = SparseRows(starts, indices, values, model.column_count)
    return NewRows(stem, rows, rounded_up(sides), switches.rows[owners])


def _with_rows(model: Model, new: NewRows) -> Model:
    first, added = model.row_count - model.cut_count, len(new.rows)
    entry, taken = int(model.starts[first]), set(model.row_names)
    free = (name for number in count(1) if (name := f"{new.stem}({number})") not in taken)
    shifts = {"values": (entry, len(new.rows.values))}
    shifts |= dict.fromkeys(("row_lower", "row_upper"), (first, added))
    written = {}
    for (where, index), value in model.exact_numbers.items():
        start, shift = shifts.get(where, (0, 0))
        written[where, index + shift * (index >= start)] = value
    counts = np.insert(np.diff(model.starts), first, new.rows.counts)
    return model.with_fields(
        row_names=(*model.row_names[:first], *islice(free, added), *model.row_names[first:]),
        starts=np.concatenate([[0], counts.cumsum()]).astype(np.int32),
        columns=np.insert(model.columns, entry, new.rows.indices),
        values=np.insert(model.values, entry, new.rows.values),
        row_lower=np.insert(model.row_lower, first, np.full(added, -np.inf)),
        row_upper=np.insert(model.row_upper, first, new.sides),
        exact_numbers=written,
        proved_cuts=frozenset(row + added for row in model.proved_cuts),
    )
