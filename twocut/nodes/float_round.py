"""One round in floating point: the cuts of a move, proved where they can be, and the next LP."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from twocut.arrays import LARGEST_EXACT_INTEGER, to_fraction
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.exact.fraction_tableau import FractionTableau
from twocut.exact.model import ExactModel
from twocut.exact.proving import Prover, with_proved_cuts
from twocut.exact.rationals import RationalArray, SparseArray, rational
from twocut.exact.rounding import rounded_cut
from twocut.geometry.choice import CutChoice
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.nodes.exact_cuts import NoCutError, row_cut
from twocut.nodes.exact_round import row_cuts
from twocut.nodes.moves import GeneratorMove, Move, PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.proved_step import proved_step
from twocut.nodes.solving import solve
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.separation.choose import choose_cut
from twocut.separation.generators.registry import Generator
from twocut.separation.pairs import Pair

_LEAST_DEPTH = 1e-7  # HiGHS's tolerance would leave the optimum where it is.


def by_hand(lp: Node, move: RowMove | PairMove, progress: Progress) -> Node:
    """The child with the move's cut. Raises `NoCutError` if it gives none."""
    if isinstance(move, PairMove):
        return _added(lp, move, [_pair_cut(lp, move, progress)], progress)
    variable = lp.whole.variable(move.row)
    cut = row_cut(_in_fractions(lp, progress), variable, move.kind)
    if cut.depth < _LEAST_DEPTH:
        raise NoCutError(Reason.NEAR_INTEGER.explanation)
    return _added(lp, move, [in_floats(lp, cut)], progress)


def by_generator(lp: Node, move: GeneratorMove, generator: Generator, progress: Progress) -> Node:
    """The child with a generator's cuts.

    Where it finds none in floats, as when no row is `away` from an integer, the rows are worked out
    in fractions and give its `row_cut` all the same.
    """
    relaxation = Relaxation(lp.model, lp.vertex.basis, progress)
    step = cutting_step(
        relaxation,
        replace(generator, rounds=1),
        lp.safeguards,
        progress,
        first=lp,
        name=move.generator,
    )
    if step.cuts:
        return proved_step(step, progress).step.last
    if (kind := generator.row_cut) is None:
        raise NoCutError("The generator gives no cut from this tableau. Try another.")
    made = row_cuts(_in_fractions(lp, progress), kind, with_objective=False)
    cuts = [in_floats(lp, cut) for cut in made if cut.depth >= _LEAST_DEPTH]
    if not (cuts := [cut for cut in cuts if _dynamism(cut) <= lp.safeguards.dynamism]):
        raise NoCutError("No row of this tableau gives a cut that floating point can hold.")
    return _added(lp, move, cuts, progress)


def in_floats(lp: Node, cut: Cut) -> Cut:
    """A cut made in fractions at this LP, in floats that are safe, or else not `proved`."""
    numbers = [to_fraction(value) for value in cut.numbers]
    if all(value.denominator == 1 and abs(value) <= LARGEST_EXACT_INTEGER for value in numbers):
        return cut.with_numbers([*map(float, numbers)])
    size = max(map(abs, numbers[:-1]), default=abs(numbers[-1]))
    # The rounding expects a cut that the optimum violates by about 1.
    length = float(np.linalg.norm([float(value / size) for value in numbers[:-1]]))
    unit = size * to_fraction(max(cut.depth, _LEAST_DEPTH) * length) if length else size
    *values, rhs = numbers = [value / unit for value in numbers]
    terms, exact = SparseArray(cut.columns, RationalArray.of(values)), ExactModel(lp.model)
    rounded = rounded_cut(exact, terms, rational(rhs), lp.vertex.point, lp.safeguards.dynamism)
    if rounded is None:
        return cut.with_numbers([*map(float, numbers)], proved=False, scale=cut.scale / unit)
    safe, _ = rounded
    return cut.with_numbers(safe.numbers, columns=safe.columns, scale=cut.scale * safe.scale / unit)


def _in_fractions(lp: Node, progress: Progress) -> FractionTableau:
    return FractionTableau.of(lp.model, lp.vertex.basis, progress=progress)


def _dynamism(cut: Cut) -> float:
    sizes = [abs(float(value)) for value in cut.values] or [1]
    return max(sizes) / min(sizes)


def _pair_cut(lp: Node, move: PairMove, progress: Progress) -> Cut:
    first, second = map(lp.whole.variable, move.rows)
    if not 0 <= min(first, second) <= max(first, second) < lp.model.column_count:
        raise NoCutError("In floating point a pair must be the rows of two integer variables.")
    if not lp.whole.describe(second).fractional:
        first, second = second, first
    tableau = lp.tableau(progress)
    try:
        pair = Pair.of(tableau, first, second)
    except InputError as error:
        raise NoCutError(str(error)) from None
    chosen = choose_cut(pair, CutChoice(move.side, move.kind, move.lifted))
    if chosen.cut is None or chosen.in_model is None:
        why = chosen.outcome
        raise NoCutError(why.explanation if isinstance(why, Reason) else str(why))
    if move.kind not in (None, chosen.cut.kind):
        raise NoCutError(f"These rows give a {chosen.cut.kind} here, and no {move.kind}.")
    if chosen.in_model.rejection is not None:
        raise NoCutError(chosen.in_model.rejection.explanation)
    return Prover(tableau, progress).proved(chosen.in_model)


def _added(lp: Node, move: Move, cuts: list[Cut], progress: Progress) -> Node:
    model = with_proved_cuts(lp.model, cuts)
    solved = solve(model, lp.basis, False, lp.safeguards, progress, again=True)
    return Node.of(solved, lp, move, cuts=tuple(cuts))
