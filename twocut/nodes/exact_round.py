"""One round in fractions: the cuts of a move, and the LP that they lead to."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np

from twocut.arrays import Floats, to_fraction
from twocut.cut import Cut
from twocut.errors import InputError, LimitError, NoProofError, SolverError
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.proving import Prover
from twocut.exact.rationals import ZERO
from twocut.exact.reproving import fitted
from twocut.lp.slacks import column_order, is_small
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.nodes.exact_cuts import (
    NoCutError,
    as_book_row,
    exact_cut,
    implies,
    in_coprime_integers,
    in_simplest_form,
    pair_cut,
    psi_of,
    row_cut,
    with_exact_cuts,
)
from twocut.nodes.moves import CutMove, Move, PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.solving import solve
from twocut.notation import simple_fractions
from twocut.origin import CUSTOM
from twocut.progress import Progress
from twocut.separation.generators.registry import Generator
from twocut.separation.origins import RowKind, RowOrigin

# Most exercises end sooner than this, with the book's cuts alone.
_ROUNDS_WITHOUT_OBJECTIVE = 4
# A derived cut is the given one if, scaled alike, their numbers are this near.
_SAME_CUT = 1e-6


def hand_cut(whole: FractionTableau, move: RowMove | PairMove) -> Cut:
    """The move's cut, scaled so that the LP optimum violates it by 1."""
    if isinstance(move, PairMove):
        return pair_cut(whole, move)
    return row_cut(whole, whole.variable(move.row), move.kind, coprime=move.coprime)


def generator_cuts(
    lp: Node,
    whole: FractionTableau,
    generator: Generator,
    done: int,
    progress: Progress,
    *,
    coprime: bool,
) -> list[Cut]:
    """A generator's cuts after `done` rounds.

    Its `row_cut` is made of every fractional row, however near an integer. The objective's row
    joins in later, as Gomory's proof that the method ends needs. Floats suggest the other cuts.
    """
    cuts: list[Cut] = []
    if (kind := generator.row_cut) is not None:
        cuts += row_cuts(
            whole, kind, with_objective=done >= _ROUNDS_WITHOUT_OBJECTIVE, coprime=coprime
        )
    if generator.only_row_cuts:
        return cuts
    try:
        tableau = lp.tableau(progress)
    except SolverError:
        if cuts:
            return cuts
        raise
    for cut in generator.separate(tableau, progress).cuts:
        progress.check()
        with suppress(NoCutError):
            cuts.append(made_again(lp, whole, cut))
    return cuts


def row_cuts(
    whole: FractionTableau, kind: RowKind, *, with_objective: bool, coprime: bool = False
) -> list[Cut]:
    """A cut for each fractional integer column. The GMI cut stands in where Gomory's cannot be.

    Slacks get none, whether the model has them as columns or not, unless the move is `coprime`.
    """

    def cuts_of(variables: list[int]) -> Iterator[Cut]:
        for variable in variables:
            for attempt in dict.fromkeys((kind, "gmi")):
                with suppress(NoCutError):
                    yield row_cut(whole, variable, attempt, coprime=coprime)
                    break

    columns = np.flatnonzero(whole.model.integer).tolist()
    if not coprime:
        wanted = set(columns) - whole.equations.slack_columns
        columns = [column for column in column_order(whole.model) if column in wanted]
    cuts = list(cuts_of([column for column in columns if whole.describe(column).fractional]))
    return [*cuts, *cuts_of([OBJECTIVE])] if with_objective or not cuts else cuts


def add_exactly(lp: Node, move: Move, cuts: list[Cut], progress: Progress) -> Node:
    """The child that has the distinct ones of these cuts.

    It holds them in coprime integers, and its rows for them have the book's slacks.
    """
    whole, coprime = lp.whole, isinstance(move, CutMove) and move.coprime
    assert isinstance(whole, FractionTableau)
    distinct: dict[object, Cut] = {}
    too_long: LimitError | None = None
    for made in cuts:
        try:
            cut = in_coprime_integers(made if coprime else in_simplest_form(whole, made))
        except LimitError as error:
            too_long = error
        else:
            distinct.setdefault((*cut.terms.items(), cut.rhs), cut)
    if not (kept := tuple(distinct.values())):
        raise NoCutError(str(too_long or "No row of this tableau gives a cut."))
    model = with_exact_cuts(
        lp.model, kept if coprime else [as_book_row(whole, cut) for cut in kept]
    )
    solved = solve(model, lp.basis, True, lp.safeguards, progress, again=True, bland=coprime)
    return Node.of(solved, lp, move, cuts=kept)


def proved_by_rows(whole: FractionTableau, cut: Cut) -> Cut:
    """The cut, marked as proved if the proved cut of one of the tableau's rows implies it."""
    if cut.proved or not is_small(whole.model) or not (psi := psi_of(whole, cut.in_fractions())):
        return cut
    for variable, kind in product(
        [*whole.vertex.basis.basic.tolist(), OBJECTIVE], get_args(RowKind)
    ):
        with suppress(NoCutError):
            known = row_cut(whole, variable, kind)
            if known.proved and implies(whole, psi_of(whole, known) or {}, psi):
                return replace(cut, proved=whole.model.cut_count == len(whole.model.proved_cuts))
    return cut


def made_again(lp: Node, whole: FractionTableau, cut: Cut) -> Cut:
    """A cut of the node's tableau in fractions. One that cannot be derived stays, not proved."""
    origin, kind = cut.origin, cut.origin.choice.kind
    if isinstance(origin, RowOrigin):
        return replace(row_cut(whole, origin.rows[0], "gmi"), origin=origin)
    if kind == cut.kind and kind in ("split", "triangle", "wedge", "best", "body"):
        # The float body only suggests the pair: its own cut in fractions has shorter numbers.
        kind = "best" if kind == "body" else kind
        return pair_cut(whole, PairMove((cut.rows[0], cut.rows[1]), kind, cut.side, origin.lifted))
    return _derived(lp, whole, cut) or _unproved(cut)


def made_as_given(lp: Node, whole: FractionTableau, cut: Cut) -> Cut:
    """That very cut in fractions, but for rounding. It is proved only if its origin gives it."""

    def derived_in_floats() -> Cut | None:
        return _derived(lp, whole, fitted(lp.tableau(), cut.in_nearest_floats()))

    # The first has shorter numbers, but it makes the pair's own cut of that kind.
    for make in (lambda: made_again(lp, whole, cut.in_nearest_floats()), derived_in_floats):
        with suppress(InputError, SolverError, ArithmeticError):  # The origin gives no cut here.
            if (made := make()) is not None and made.proved:
                forms = map(_direction, (made, in_simplest_form(whole, made)))
                if any(np.abs(form - _direction(cut)).max() < _SAME_CUT for form in forms):
                    return made
    return replace(cut, proved=False) if cut.exact else _unproved(cut)


def _derived(lp: Node, whole: FractionTableau, cut: Cut) -> Cut | None:
    if cut.origin != CUSTOM:
        with suppress(NoProofError, SolverError, LimitError):
            psi, variables, *_ = Prover(lp.tableau()).derivation(cut)
            zeros = dict.fromkeys(variables.tolist(), ZERO)
            return exact_cut(whole, zeros | psi.as_vector(), cut.origin)
    return None


def _unproved(cut: Cut) -> Cut:
    simple = simple_fractions(cut.numbers, 10**4)  # 0.333… meant a third.
    return cut.with_numbers(simple or cut.numbers, proved=False)


def _direction(cut: Cut) -> Floats:
    """The coefficients of all columns and then `rhs`, scaled so that the largest is ±1."""
    numbers = [to_fraction(number) for number in cut.numbers]
    size, direction = max(map(abs, numbers)) or 1, np.zeros(len(cut.column_names) + 1)
    direction[[*cut.columns.tolist(), -1]] = [float(number / size) for number in numbers]
    return direction
