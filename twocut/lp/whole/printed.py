"""A whole tableau as it is printed: its rows, columns, names and signs in one notation."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property

import numpy as np

from twocut.arrays import Number
from twocut.lp.basis import BASIC, UPPER
from twocut.lp.slacks import Distance, Notation, column_order, distance_from, is_small, slack_names
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau

OBJECTIVE_ROW = Distance(OBJECTIVE)
_ZERO_PIVOT = 1e-9


class PrintedTableau:
    """A view of a `WholeTableau`. It does no arithmetic of its own but for signs and bounds.

    A book's row reads `basic + Σ entry × column = value`, and a dictionary's reads
    `basic = value + Σ entry × column`. For a small model a book also numbers the slacks, and prints
    the basic columns, and a row and a slack for each bound other than `x ≥ 0`.

    `before` is the tableau one step earlier. Its names stay, an entering variable takes the row of
    the leaving one, and new rows come last.
    """

    def __init__(
        self, whole: WholeTableau, notation: Notation, before: PrintedTableau | None = None
    ) -> None:
        self.whole, self.notation, self.book = whole, notation, notation != "dictionary"
        self.complete = self.book and is_small(whole.model)
        earlier = before.slack_names if before else None
        self.slack_names: dict[Distance, str] = {}
        if self.complete:
            self.slack_names = slack_names(whole.model, notation, earlier)
        self._rays: dict[Distance, dict[Distance, Number]] = {}
        self._earlier_rows = before.rows if before and self.complete else None

    @cached_property
    def rows(self) -> tuple[Distance, ...]:
        """All but the objective's."""
        rows = self._basic()
        if self.complete:
            rows = _in_places(rows, self._earlier_rows or self._first_order(rows))
        return tuple(rows)

    @cached_property
    def nonbasic(self) -> dict[int, Distance]:
        """The `s` of each nonbasic variable that can move."""
        return {j: self.s_of(j) for j in self.whole.nonbasic.variables.tolist()}

    @cached_property
    def columns(self) -> tuple[Distance, ...]:
        if not self.complete:
            return tuple(self.nonbasic.values())
        shown = {*self.rows, *self.nonbasic.values()}
        return tuple(one for one in dict.fromkeys([*self._all, *self.rows]) if one in shown)

    def name(self, one: Distance) -> str:
        whole, variable = self.whole, one.variable
        if one in self.slack_names:
            return self.slack_names[one]
        if not self._is_basic(variable) and one == self.s_of(variable) and self._moves(variable):
            return whole.s_name(variable)
        name = whole.name(variable)
        if one == self.own(variable):
            return name
        # A prime marks the slack of a row's other side, which has a row only while it is negative.
        return f"s({name})" if variable < whole.model.column_count else f"{name}'"

    def variable(self, name: str) -> int:
        """The number of what has this name here, or in the `WholeTableau`."""
        count = self.whole.model.column_count
        slacks = (s.variable for s, known in self.slack_names.items() if known == name)
        found = next((variable for variable in slacks if variable >= count), None)
        return self.whole.variable(name) if found is None else found

    def own(self, variable: int) -> Distance:
        """What `WholeTableau` means by this variable's row."""
        if variable < self.whole.model.column_count:
            return Distance(variable)
        return distance_from(self.whole.model, variable, self.whole.slack_sign(variable))

    def s_of(self, variable: int) -> Distance:
        """How far a nonbasic variable is from where it rests."""
        sign = -1 if self.whole.vertex.basis.status[variable] == UPPER else 1
        return distance_from(self.whole.model, variable, sign)

    def value(self, one: Distance) -> Number:
        own, value = self.own(one.variable), self.whole.describe(one.variable).value
        if one == own:
            return value
        return one.sign * (own.sign * value + self._number(own.bound - one.bound)) + 0

    def rays(self, one: Distance) -> dict[Distance, Number]:
        """The nonzero change of `one` for a unit of each `s`, in the order of the columns."""
        if one not in self._rays:
            whole, j = self.whole, one.variable
            rays: dict[Distance, Number] = {}
            if self._is_basic(j):
                sign = one.sign * self.own(j).sign
                rays = {self.s_of(k): sign * ray for k, ray in whole.rays(j).items()}
            elif self._moves(j):
                rays = {self.s_of(j): self._number(one.sign * self.s_of(j).sign)}
            if self.complete:
                rays = {s: rays[s] for s in self.columns if s in rays} | rays
            self._rays[one] = rays
        return self._rays[one]

    def entry(self, row: Distance, column: Distance) -> Number:
        """The number that is printed in a row, which may be the objective's, under a column."""
        if row == column:
            return self._number(1)
        ray = self.rays(row).get(column, self._number(0))
        return 0 - ray if self.book else ray

    def _number(self, value: int | Fraction) -> Number:
        return Fraction(value) if self.whole.exact else float(value)

    def _is_basic(self, variable: int) -> bool:
        return variable == OBJECTIVE or bool(self.whole.vertex.basis.status[variable] == BASIC)

    def _moves(self, variable: int) -> bool:
        model = self.whole.model
        return bool(model.variable_lower[variable] < model.variable_upper[variable])

    @cached_property
    def _all(self) -> list[Distance]:
        """The columns, and the slacks that this LP still has."""
        model = self.whole.model
        present = (s for s in self.slack_names if s == distance_from(model, s.variable, s.sign))
        return [*map(Distance, column_order(model)), *present]

    def _basic(self) -> list[Distance]:
        """The rows. Only a tableau that is not optimal has one for a bound that is violated."""
        whole, model = self.whole, self.whole.model
        basic = whole.vertex.basis.basic.tolist()
        rows = [self.own(j) for j in basic]
        if self.complete:
            resting = {*self.nonbasic.values()}
            others = (one for one in self._all if one not in resting and one not in rows)
            rows += [one for one in others if self._moves(one.variable) or self.value(one)]
        if whole.exact and is_small(model):
            for sign, bounds in ((1, model.variable_lower), (-1, model.variable_upper)):
                sides = (distance_from(model, j, sign) for j in basic if np.isfinite(bounds[j]))
                rows += [one for one in sides if one not in rows and self.value(one) < 0]
        return rows

    def _first_order(self, rows: list[Distance]) -> list[Distance]:
        """The rows in the places where the simplex method leaves them, if it takes no detour.

        It starts from the slacks, and lets the most profitable of the basic columns enter.
        """
        model, count = self.whole.model, self.whole.model.column_count
        equations = np.flatnonzero(model.row_lower == model.row_upper) + count
        places = [one for one in self._all[count:] if one.variable >= count]
        places = sorted([*places, *map(self.own, equations.tolist())], key=lambda s: s.variable)
        bounds = [one for one in self._all[count:] if one.variable < count]
        first_cut = len(places) - model.cut_count
        places[first_cut:first_cut] = bounds
        matrix = np.vstack([np.eye(count), model.rows.dense()])
        gains = model.cost * (1 if model.sense == "max" else -1)
        lines = [[*matrix[one.variable], float(one.bound)] for one in places]
        table = np.array([*lines, [*gains, 0.0]])
        table[:-1] *= np.where(table[:-1, -1:] < 0, -1, 1)
        waiting = [one.variable for one in rows if one not in places and one.variable < count]
        vacant = [k for k, one in enumerate(places) if one not in rows]
        like_slack = np.count_nonzero(table, axis=0) == 1
        while waiting and vacant:
            j = max(waiting, key=lambda j: (like_slack[j], table[-1, j]))
            k = min(vacant, key=lambda k: _ratio(table[k, -1], table[k, j]))
            if abs(table[k, j]) > _ZERO_PIVOT:
                pivot_row = table[k] / table[k, j]
                table -= np.outer(table[:, j], pivot_row)
            places[k] = Distance(j)
            waiting.remove(j)
            vacant.remove(k)
        return places


def _ratio(value: float, entry: float) -> tuple[int, float]:
    """Sorts the rows of a ratio test: positive entries by their ratio, then the others."""
    return (0, value / entry) if entry > _ZERO_PIVOT else (1, -abs(entry))


def _in_places(rows: list[Distance], earlier: Sequence[Distance]) -> list[Distance]:
    """The rows in the `earlier` order, where new ones fill the gaps and then follow."""
    present, known = set(rows), set(earlier)
    new = iter([one for one in rows if one not in known])
    placed = [one if one in present else next(new, None) for one in earlier]
    return [*(one for one in placed if one is not None), *new]
