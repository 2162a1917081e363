"""The verdict on a cut that a student typed, and the usual slips that could have led to it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias

from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import check_cut
from twocut.errors import InputError
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.rationals import Vector, fraction
from twocut.exact.repair import as_row
from twocut.formats.inequality import parse_inequality
from twocut.lp.slacks import Distance, Notation, column_order, typed_names
from twocut.lp.whole.printed import PrintedTableau
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.nodes.exact_cuts import NoCutError, implies, psi_of, row_cut, violation
from twocut.nodes.moves import RowMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.working.derivation import BookRow
from twocut.working.pivots import is_by_hand, printed_tableau
from twocut.working.writing import Name, Sentence, formula, listed, name_in, say

# `other` is valid and cuts, but is neither stronger nor weaker than a row's cut.
Finding: TypeAlias = Literal["invalid", "unknown", "idle", "weaker", "equal", "stronger", "other"]
CUTTING: tuple[Finding, ...] = ("weaker", "equal", "stronger", "other")

_SECONDS = 5.0
_KINDS = {"gomory": "Gomory's cut", "gmi": "the GMI cut"}


@dataclass(frozen=True, eq=False)
class Judgement:
    """What a typed inequality is, for one LP."""

    cut: Cut
    finding: Finding
    why: Sentence
    slip: Sentence | None = None  # The mistake that would give exactly this inequality.
    lost: dict[str, Fraction] | None = None  # A solution that an invalid one removes.
    move: RowMove | None = None  # The row's cut that it is equal to, or was compared with.


def read_cut(text: str, node: Node, notation: Notation) -> Cut:
    """A typed inequality, which may use the names of the slacks in the node's tableau."""
    shown = printed_tableau(node, notation).slack_names
    return parse_inequality(text, node.model, node.vertex, typed_names(node.model, shown))


def judge(
    node: Node,
    cut: Cut,
    notation: Notation = "book",
    against: Sequence[RowMove] = (),
    progress: Progress | None = None,
) -> Judgement:
    """Compares the cut with those of some rows, by default with every fractional row's.

    `invalid`, `equal` and `weaker` are exact. That any other is valid rests on HiGHS's search.
    """
    if not is_by_hand(node):
        raise InputError("Your own cut is judged for small models. Check it in Diagnose instead.")
    tableau, whole = printed_tableau(node, notation), node.whole
    assert isinstance(whole, FractionTableau)
    psi, known = psi_of(whole, cut), dict(_row_cuts(whole, against))

    def named(move: RowMove) -> Sentence:
        row = name_in(tableau, tableau.own(whole.variable(move.row)))
        return say("{} of the row of {}", _KINDS[move.kind], row)

    for move, theirs in known.items():
        if psi == theirs:
            return Judgement(cut, "equal", say("It is {}.", named(move)), move=move)
    slip = next(_slips_that_give(tableau, cut, known, against), None)
    for move, theirs in known.items():
        if psi is not None and implies(whole, theirs, psi):
            words = "It is valid and removes the LP optimum, but it is weaker than {}."
            return Judgement(cut, "weaker", say(words, named(move)), slip, move=move)
    check = check_cut(node.model, cut, _SECONDS, progress or Progress())
    if check.witness is not None and check.verdict == "invalid":
        lost = check.witness.point
        names = [node.model.column_names[j] for j in column_order(node.model)]
        values = listed([formula(Name(name), "=", lost[name]) for name in names])
        why = say("It is not valid: it removes the solution {}.", values)
        return Judgement(cut, "invalid", why, slip, lost)
    if check.verdict != "valid":
        return Judgement(cut, "unknown", say("{}", check.sentence), slip)
    if psi is None:
        words = "It is valid, but the LP optimum satisfies it, so it is no cut."
        return Judgement(cut, "idle", say(words), slip)
    why = say("It removes the LP optimum, and a search finds no solution that it removes.")
    for move, theirs in known.items():
        if implies(whole, psi, theirs):
            why += say("It is stronger than {}.", named(move))
            return Judgement(cut, "stronger", why, slip, move=move)
    which = listed([*map(named, known)], "or") if against else say("the cut of any one row")
    return Judgement(cut, "other", why + say("It is not {}.", which), slip)


def slips(row: BookRow, kind: str) -> Iterator[tuple[dict[Distance, Fraction], Fraction, Sentence]]:
    """What the usual mistakes make of a row: the terms and the right side of `≥`, and the cause."""
    f_0, entries = row.value % 1, row.entries

    def by(part: Callable[[Fraction], Fraction]) -> dict[Distance, Fraction]:
        return {s: part(a) for s, a in entries.items()}

    right = by(lambda a: a % 1)
    if None in row.units.values():
        words = "Fractional parts need integer variables, and this row has a continuous one."
        yield right, f_0, say(words) + say("Use the GMI cut's rule.")
    elif any(unit != 1 for unit in row.units.values()):
        words = "A slack is an integer only if its constraint has whole numbers. Scale that first."
        yield right, f_0, say(words)
    elif kind == "gmi":
        words = "This is the fractional cut. The GMI cut lowers each fractional part above {}."
        yield right, f_0, say(words, f_0)
    if negative := [a for a in (*entries.values(), row.value) if a < 0 and a % 1]:
        words = "Check the fractional part of {}. Round down, to {}, and see what is left."
        cause = say(words, negative[0], math.floor(negative[0]))
        parts: list[Callable[[Fraction], Fraction]]
        parts = [lambda a: abs(a) % 1, lambda a: a - math.trunc(a)]
        for part in parts:
            yield by(part), part(row.value), cause
            yield by(part), f_0, cause
    words = "The signs are turned. Take the fractional parts with every variable on the left of =."
    yield by(lambda a: -a % 1), f_0, say(words)
    yield by(lambda a: -a % 1), 1 - f_0, say(words)
    words = (
        "The inequality points the wrong way: the fractional parts are at least {}, not at most."
    )
    yield by(lambda a: -(a % 1)), -f_0, say(words, f_0)
    words = "Check the right-hand side. It is the fractional part of {}: what rounding down leaves."
    for side in (row.value, 1 - f_0, Fraction(1), -f_0):
        yield right, side, say(words, row.value)
    yield entries, f_0, say("Take the fractional part of each entry too, not only of the value.")


def _row_cuts(whole: FractionTableau, moves: Sequence[RowMove]) -> Iterator[tuple[RowMove, Vector]]:
    """The coefficients `ψ` of each of these cuts that exists, or of every fractional row's."""
    slacks = whole.vertex.basis.basic[whole.vertex.basis.basic >= whole.model.column_count]
    rows = map(whole.name, [*column_order(whole.model), *slacks.tolist(), OBJECTIVE])
    for move in moves or [RowMove(row, kind) for row in rows for kind in ("gomory", "gmi")]:
        with suppress(NoCutError):
            yield move, psi_of(whole, row_cut(whole, whole.variable(move.row), move.kind)) or {}


def _slips_that_give(
    tableau: PrintedTableau, cut: Cut, known: dict[RowMove, Vector], against: Sequence[RowMove]
) -> Iterator[Sentence]:
    whole = tableau.whole
    assert isinstance(whole, FractionTableau)
    form, _ = as_row(cut)
    terms = {tableau.nonbasic[j]: fraction(ray) for j, ray in whole.exact_basis.rays(form).items()}
    typed = _scaled(terms, violation(whole, cut))
    for move in known:
        variable = whole.variable(move.row)
        for wrong, side, cause in slips(BookRow.of(tableau, variable), move.kind):
            if _scaled(wrong, side) == typed:
                row = name_in(tableau, tableau.own(variable))
                yield (
                    cause
                    if against
                    else say("This looks like a slip in the row of {}.", row) + cause
                )


def _scaled(
    terms: dict[Distance, Fraction], side: Fraction
) -> tuple[dict[Distance, Fraction], Fraction]:
    """An inequality in a form that its positive multiples share."""
    size = max(map(abs, [*terms.values(), side])) or 1
    return {s: a / size for s, a in terms.items() if a}, side / size
