"""The pivots of a node's solve, the tableaux between them, and the verdict on a student's pivot."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from twocut.errors import InputError
from twocut.exact import simplex
from twocut.exact.basis import ExactBasis
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.model import ExactModel
from twocut.exact.rationals import fraction
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.slacks import Distance, Notation, distance_from, is_small
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut.nodes.moves import BasisMove, CutMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.working.writing import Sentence, formula, listed, name_in, say

MOST_CUTS = 40  # Beyond these nobody works by hand, and replaying every solve would take seconds.

_printed: WeakKeyDictionary[Node, dict[Notation, PrintedTableau]] = WeakKeyDictionary()


class Choice(NamedTuple):
    """A pivot, by its row and its column."""

    leaving: Distance
    entering: Distance


class Verdict(NamedTuple):
    right: bool
    why: Sentence


@dataclass(frozen=True, eq=False)
class Stage:
    """One tableau on the way to a node's optimum, and the pivot that follows it, if any."""

    tableau: PrintedTableau
    pivot: Choice | None

    @cached_property
    def violated(self) -> list[Distance]:
        """The rows that may leave in a dual pivot: their values are below 0, and must not be."""
        model, found = self.tableau.whole.model, simplex.violations(self._at)
        rows = {
            distance_from(model, j, 1 if side == LOWER else -1) for j, (_, side) in found.items()
        }
        return [row for row in self.tableau.rows if row in rows]

    def ratios(self, row: Distance) -> dict[Distance, Fraction]:
        """The dual ratio test of a violated row, in the order of the columns."""
        gain, side = simplex.gain_form(self._at.exact), LOWER if row.sign > 0 else UPPER
        found = simplex.dual_ratios(self._at, gain, row.variable, side)
        by_column = {self.tableau.nonbasic[j]: fraction(ratio) for j, ratio in found.items()}
        return {s: by_column[s] for s in self.tableau.columns if s in by_column}

    def judge(self, choice: Choice) -> Verdict:
        """Whether this is a pivot of the dual simplex method, and why."""
        tableau, (row, column) = self.tableau, choice
        leaving, entering = name_in(tableau, row), name_in(tableau, column)
        if row not in self.violated:
            return Verdict(False, self._why_not_leaving(row))
        if column not in tableau.nonbasic.values():
            return Verdict(False, say("{} is basic already, so it cannot enter.", entering))
        ratios, entry = self.ratios(row), tableau.entry(row, column)
        if not entry:
            return Verdict(False, say("This entry is 0, and a pivot divides by its entry."))
        if column not in ratios:
            value = formula(entering, "=", tableau.value(row) / -tableau.rays(row)[column])
            words = "This pivot would give {}, which is negative again. Choose a {} entry."
            return Verdict(False, say(words, value, "negative" if tableau.book else "positive"))
        least = min(ratios, key=ratios.__getitem__)
        if ratios[column] > ratios[least]:
            times = tableau.entry(OBJECTIVE_ROW, column) / entry
            after = tableau.entry(OBJECTIVE_ROW, least) - times * tableau.entry(row, least)
            words = (
                "The ratio of {} is {}, and that is not the least. This pivot would turn the entry "
                "of {} in the row of {} into {}, so the tableau would no longer be optimal."
            )
            objective = name_in(tableau, OBJECTIVE_ROW)
            items = entering, ratios[column], name_in(tableau, least), objective, after
            return Verdict(False, say(words, *items))
        why = say(
            "{} leaves, and {} enters with the least ratio, {}.", leaving, entering, ratios[column]
        )
        if tableau.value(row) > min(map(tableau.value, self.violated)):
            why += say("The usual rule takes the most negative row, but any negative one will do.")
        return Verdict(True, why)

    def _why_not_leaving(self, row: Distance) -> Sentence:
        tableau = self.tableau
        if row == OBJECTIVE_ROW:
            return say("The objective's row never leaves. Choose a row whose value is negative.")
        value = formula(name_in(tableau, row), "=", tableau.value(row))
        if tableau.value(row) >= 0:
            return say("{} is not negative, so it need not leave. Choose a row that is.", value)
        others = listed([name_in(tableau, other) for other in self.violated], "or")
        return say(
            "The model does not ask for 0 or more in {}. Choose the row of {}.", value, others
        )

    @property
    def _at(self) -> ExactBasis:
        assert isinstance(self.tableau.whole, FractionTableau)
        return self.tableau.whole.exact_basis


def is_by_hand(node: Node) -> bool:
    """Whether a node is small enough, and in fractions, for its steps to be shown."""
    return node.exact and is_small(node.model) and node.model.cut_count <= MOST_CUTS


def require_by_hand(node: Node) -> None:
    if not is_by_hand(node):
        raise InputError(
            f"The working is shown for models of up to 12 variables, 30 rows and {MOST_CUTS} cuts. "
            "Choose a smaller model, or fewer rounds."
        )


def follows_on(node: Node) -> bool:
    """Whether a node was solved from its parent's basis, after new rows or bounds."""
    has_start = node.parent is not None and node.parent.basis is not None
    return has_start and not isinstance(node.move, BasisMove)


def printed_tableau(node: Node, notation: Notation) -> PrintedTableau:
    """A node's optimal tableau, with the names and the order of rows that its path led to."""
    path = node.path if notation != "dictionary" and is_by_hand(node) else (node,)
    before = None
    for one in path:
        if notation not in (known := _printed.setdefault(one, {})):
            if before is not None and follows_on(one):
                before = _stages(one, before, ())[-1].tableau
            known[notation] = PrintedTableau(one.whole, notation, before)
        before = known[notation]
    assert before is not None
    return before


def stages_to(node: Node, notation: Notation, chosen: Sequence[Choice] = ()) -> list[Stage]:
    """The tableaux from the parent's, with the new rows in it, to the last one of the node's solve.

    The solve is run again to find them. A student's own pivots come first, and it goes on from
    there. Raises `InputError` if one of those is wrong.
    """
    require_by_hand(node)
    assert node.parent is not None
    return _stages(node, printed_tableau(node.parent, notation), chosen)


def _stages(node: Node, before: PrintedTableau, chosen: Sequence[Choice]) -> list[Stage]:
    exact, progress = ExactModel(node.model), Progress()
    start = before.whole.vertex.basis.extended(node.model.column_count + node.model.row_count)

    def printed(basis: Basis, earlier: PrintedTableau) -> PrintedTableau:
        whole = FractionTableau(ExactBasis(exact, basis, progress), node.safeguards)
        return PrintedTableau(whole, earlier.notation, earlier)

    tableaux = [printed(start, before)]
    for choice in chosen:
        if not (verdict := Stage(tableaux[-1], None).judge(choice)).right:
            raise InputError(str(verdict.why))
        status = tableaux[-1].whole.vertex.basis.status.copy()
        status[choice.entering.variable] = BASIC
        status[choice.leaving.variable] = LOWER if choice.leaving.sign > 0 else UPPER
        tableaux.append(printed(Basis(status), tableaux[-1]))
    bland = isinstance(node.move, CutMove) and node.move.coprime
    _, end = simplex.reoptimise(exact, tableaux[-1].whole.vertex.basis, progress, bland=bland)
    for basis in (*end.trail, end.basis)[1:]:
        tableaux.append(printed(basis, tableaux[-1]))
    stages = [Stage(first, _pivot(first, second)) for first, second in pairwise(tableaux)]
    return [*stages, Stage(tableaux[-1], None)]


def _pivot(first: PrintedTableau, second: PrintedTableau) -> Choice:
    old, new = (tableau.whole.vertex.basis.status for tableau in (first, second))
    changed = np.flatnonzero(old != new).tolist()
    leaving = next(j for j in changed if new[j] != BASIC)
    entering = next(j for j in changed if old[j] != BASIC)
    side = -1 if new[leaving] == UPPER else 1
    return Choice(distance_from(first.whole.model, leaving, side), first.nonbasic[entering])
