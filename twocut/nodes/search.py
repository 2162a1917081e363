"""Growing a branch-and-cut tree by rule: which subproblem comes next, and where it is split."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Iterator
from typing import Literal, TypeAlias, get_args

import numpy as np

from twocut.arrays import Number
from twocut.errors import GeneratorError, InputError
from twocut.limits import MAX_TREE_NODES
from twocut.nodes.moves import BasisMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.nodes.solving import solve
from twocut.nodes.tree import Tree
from twocut.progress import Deadline, Progress
from twocut.separation.generators.registry import ROUND_GENERATORS, Generator, generator_named

Order: TypeAlias = Literal["depth", "best", "breadth"]
DEFAULT_MAX_NODES = 2000


def grown(
    tree: Tree,
    order: Order = "depth",
    generator: str | Generator | None = None,
    rounds: int = 1,
    max_nodes: int = DEFAULT_MAX_NODES,
    progress: Progress | None = None,
) -> Tree:
    """The tree once nothing is open, or a further branching would pass `max_nodes`."""
    last = deque(turns(tree, order, generator, rounds, max_nodes, progress), maxlen=1)
    return last[0][1] if last else tree


def turns(
    tree: Tree,
    order: Order,
    generator: str | Generator | None,
    rounds: int,
    max_nodes: int,
    progress: Progress | None,
) -> Iterator[tuple[int, Tree]]:
    """Each subproblem that the order takes, and the tree after its turn.

    In its turn it gets up to so many `rounds` of the generator's cuts, and is then branched on.
    """
    if order not in get_args(Order):
        raise InputError(f"There is no order {order!r}. Choose from {', '.join(get_args(Order))}.")
    if not 1 <= max_nodes <= MAX_TREE_NODES:
        raise InputError(f"The limit on nodes must be from 1 to {MAX_TREE_NODES:,}.")
    if generator is not None:  # A misspelt name is refused even if nothing is cut.
        generator_named(generator, ROUND_GENERATORS)
    progress = progress or Progress()
    while tree[0].lp.status != "unbounded" and (number := next_open(tree, order)) is not None:
        progress.report(f"{len(tree):,} nodes, {len(tree.open):,} open", len(tree) / max_nodes)
        if generator is not None:
            silent = Deadline(math.inf, progress)
            done = Rounds((tree[number].lp,)).run(generator, rounds, silent)
            if done.generator_failed:
                raise GeneratorError(f"At node {number}: {done.obstacle}")
            tree = tree.continued(number, done.lps[-1])
        if tree.outcome(number) == "open" and branching_column(tree[number].lp) is None:
            tree = tree.continued(number, _in_fractions(tree[number].lp, progress))
        if tree.outcome(number) == "open":
            if len(tree) + 2 > max_nodes:
                yield number, tree
                return
            column = branching_column(tree[number].lp)
            assert column is not None
            tree = tree.branched(number, column, progress)
        closed = [k for k in (number, *tree.children.get(number, ())) if k and k not in tree.open]
        for k in closed:
            for lp in tree[k].lps:
                lp.forget()
        yield number, tree


def next_open(tree: Tree, order: Order) -> int | None:
    """The open subproblem that the order takes next. Of two sides, the lower comes first."""
    if order == "best":
        return max(tree.open, key=tree.promise, default=None)
    if order == "depth":
        return max(tree.open, key=lambda number: _first_side(tree, number), default=None)
    return min(tree.open, default=None)


def branching_column(lp: Node) -> str | None:
    """The integer column that is furthest from an integer, the first of equal ones."""
    distances = fractional_distances(lp)
    return max(distances, key=distances.__getitem__, default=None)


def fractional_distances(lp: Node) -> dict[str, Number]:
    """How far each column that could be branched on is from an integer, in the model's order."""
    model, columns = lp.model, np.flatnonzero(lp.model.integer)
    if lp.exact:
        values = [lp.point[model.column_names[column]] for column in columns.tolist()]
    else:  # Within HiGHS's tolerance a value may lie beyond its bound.
        values = np.clip(lp.vertex.point, model.lower, model.upper)[columns].tolist()
    distances = zip(columns.tolist(), (min(x % 1, -x % 1) for x in values), strict=True)
    return {model.column_names[column]: distance for column, distance in distances if distance}


def _first_side(tree: Tree, number: int) -> int:
    parent = tree[number].parent
    return number if parent is None else tree.children[parent][0]


def _in_fractions(lp: Node, progress: Progress) -> Node:
    """The same LP in fractions, for an optimum that only rounding error makes look integral."""
    solved = solve(lp.model, lp.basis, True, lp.safeguards, progress)
    return Node.of(solved, lp, BasisMove("solved again in fractions"), exact=True)
