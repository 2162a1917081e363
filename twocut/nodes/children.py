"""Making a node's child: one function for each sort of move."""

from __future__ import annotations

import math
from collections.abc import Sequence

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.exact.fraction_tableau import FractionTableau
from twocut.lp.basis import Basis
from twocut.nodes import exact_round, float_round
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import (
    BasisMove,
    BoundMove,
    CutMove,
    GeneratorMove,
    GivenCutsMove,
)
from twocut.nodes.node import Node, bounded
from twocut.nodes.proved_step import after_proved_cuts
from twocut.nodes.solving import solve
from twocut.progress import Progress
from twocut.separation.generators.registry import ROUND_GENERATORS, Generator, generator_named

# Of a long run of rounds, only so many keep their LP and tableau, which grow with each round.
_MOST_KEPT = 50


def after_cutting(
    node: Node, move: CutMove, progress: Progress, generator: Generator | None = None
) -> Node:
    """The child with the move's cuts. Raises `NoCutError`, which says why, if it gives none.

    A custom `generator` is given here, since its name alone loads nothing.
    """
    progress.check()
    if node.status != "optimal":
        raise NoCutError(f"The LP is {node.status}, so it has no tableau to cut from.")
    if node.integral:
        raise NoCutError("The LP optimum is integral, so no cut can remove it.")
    whole = node.whole
    for earlier in node.path[-_MOST_KEPT - 1 : -_MOST_KEPT]:
        _ = earlier.value  # A list of the rounds shows it.
        earlier.forget()
    if isinstance(move, GeneratorMove):
        generator = generator or generator_named(move.generator, ROUND_GENERATORS)
        if not isinstance(whole, FractionTableau):
            return float_round.by_generator(node, move, generator, progress)
        done = sum(earlier.added is not None for earlier in node.path)
        made = exact_round.generator_cuts(
            node, whole, generator, done, progress, coprime=move.coprime
        )
    elif isinstance(whole, FractionTableau):
        made = [exact_round.hand_cut(whole, move)]
    else:
        return float_round.by_hand(node, move, progress)
    return exact_round.add_exactly(node, move, made, progress)


def after_given_cuts(node: Node, cuts: Sequence[Cut], progress: Progress) -> Node:
    """The child with these cuts of the node's tableau, each proved if it can be."""
    if isinstance(whole := node.whole, FractionTableau):
        made = [exact_round.made_as_given(node, whole, cut) for cut in cuts]
        made = [exact_round.proved_by_rows(whole, cut) for cut in made]
        return exact_round.add_exactly(node, GivenCutsMove(), made, progress)
    return after_proved_cuts(node, cuts, progress)


def after_bound(node: Node, move: BoundMove, progress: Progress) -> Node:
    """The child with the move's bounds, solved from the node's basis."""
    model = bounded(node.model, move)
    solved = solve(model, node.basis, node.exact, node.safeguards, progress, again=True)
    return Node.of(solved, node, move)


def branchings(node: Node, column: str) -> tuple[BoundMove, BoundMove]:
    """The moves `x ≤ ⌊value⌋` and `x ≥ ⌈value⌉`. Raises `InputError` unless `x` is fractional."""
    if not node.model.integer[index := node.model.column_index(column)]:
        raise InputError(f"{column} need not be an integer, so there is nothing to branch on.")
    value = node.whole.describe(index).value
    if (below := math.floor(value)) == value:
        raise InputError(f"{column} is at an integer value, so branching on it changes nothing.")
    return BoundMove(column, upper=float(below)), BoundMove(column, lower=float(below + 1))


def at_basis(node: Node, basis: Basis, description: str, progress: Progress) -> Node:
    """The child that has the same LP, solved from another basis. An optimal one is kept."""
    solved = solve(node.model, basis, node.exact, node.safeguards, progress)
    return Node.of(solved, node, BasisMove(description))
