"""Branch and cut: a tree of subproblems, each a path of nodes from a branching on."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, TypeAlias

from twocut.arrays import Number
from twocut.errors import InputError, LimitError
from twocut.limits import MAX_TREE_NODES
from twocut.nodes.children import after_bound, branchings
from twocut.nodes.moves import BoundMove
from twocut.nodes.node import Node
from twocut.progress import Progress

Outcome: TypeAlias = Literal["branched", "integral", "infeasible", "bound", "open"]
TreeStatus: TypeAlias = Literal["optimal", "infeasible", "unbounded", "node-limit"]

_SAME_BOUND = 1e-9  # In floats, as a share of the incumbent's value without the constant.


@dataclass(frozen=True, eq=False)
class Subproblem:
    """What a book calls a node of the tree: one LP, and the LPs that its cuts led to."""

    parent: int | None  # Its number in the tree.
    lps: tuple[Node, ...]

    @property
    def lp(self) -> Node:
        """Its LP after its cuts."""
        return self.lps[-1]

    @property
    def cut_count(self) -> int:
        """How many cuts were added here."""
        return sum(len(lp.added or ()) for lp in self.lps)

    @property
    def branch(self) -> BoundMove | None:
        """The bound that sets it apart from its parent."""
        move = self.lps[0].move
        return move if self.parent is not None and isinstance(move, BoundMove) else None


@dataclass(frozen=True, eq=False)
class Tree:
    """The subproblems so far, numbered from 0 as they were made. Each method gives a new tree.

    Both sides of a branching are solved at once. A cut is a row of its own node's LP, so it reaches
    that node's descendants and no other.
    """

    subproblems: tuple[Subproblem, ...]

    @classmethod
    def of(cls, ends: Iterable[Node]) -> Tree:
        """The tree that holds these nodes of one model. Its `ends` give the same tree again.

        One node gives the path down to it, as a dive is.
        """
        numbers: dict[Node, int] = {}
        parents: list[int | None] = []
        chains: list[list[Node]] = []
        for end in ends:
            for node in (end,) if end.parent in numbers else end.path:
                if node in numbers:
                    continue
                above = None if node.parent is None else numbers[node.parent]
                if above is None and chains:
                    raise InputError("The nodes of a tree must have one root.")
                if above is not None and chains[above][-1] is not node.parent:
                    raise InputError("The nodes cut one subproblem in two different ways.")
                if above is None or isinstance(node.move, BoundMove):
                    numbers[node] = len(chains)
                    parents.append(above)
                    chains.append([node])
                else:
                    numbers[node] = above
                    chains[above].append(node)
        return cls(tuple(map(Subproblem, parents, map(tuple, chains))))

    @classmethod
    def through(cls, node: Node, nodes: Sequence[Node]) -> Tree:
        """The tree that holds `node`, among `nodes` that are listed as they were made.

        Where the work went on from one LP in several ways, this takes the way to `node`, or else
        the one that was worked on last. The two sides of a branching count as one way.
        """
        path = node.path
        latest: dict[Node, float] = dict.fromkeys(path, math.inf)
        ways: dict[Node, list[Node]] = {}
        for age, one in reversed(list(enumerate(every := list(dict.fromkeys((*nodes, *path)))))):
            latest.setdefault(one, age)
            if one.parent is not None:
                ways.setdefault(one.parent, []).append(one)
                latest[one.parent] = max(latest.get(one.parent, age), latest[one])
        kept = {path[0]}
        for one in every:
            if one in kept and one in ways:
                ranked = sorted(ways[one], key=latest.__getitem__, reverse=True)
                other = (side for side in ranked if _are_sides(ranked[0], side))
                kept |= {ranked[0], next(other, ranked[0])}
        return cls.of(one for one in every if one in kept)

    def __len__(self) -> int:
        return len(self.subproblems)

    def __getitem__(self, number: int) -> Subproblem:
        return self.subproblems[number]

    @property
    def ends(self) -> tuple[Node, ...]:
        """Each subproblem's LP after its cuts."""
        return tuple(one.lp for one in self.subproblems)

    @property
    def nodes(self) -> tuple[Node, ...]:
        """Every LP, each after its parent."""
        return tuple(lp for one in self.subproblems for lp in one.lps)

    def number_of(self, lp: Node) -> int:
        """The subproblem that this LP belongs to."""
        return next(number for number, one in enumerate(self.subproblems) if lp in one.lps)

    @cached_property
    def children(self) -> dict[int, list[int]]:
        """The numbers of the children of each subproblem that has any."""
        children: dict[int, list[int]] = {}
        for number, one in enumerate(self.subproblems):
            if one.parent is not None:
                children.setdefault(one.parent, []).append(number)
        return children

    @cached_property
    def incumbent(self) -> int | None:
        """The subproblem with the best integral optimum, the first of equal ones."""
        found = [k for k, lp in enumerate(self.ends) if k not in self.children and lp.integral]
        return max(found, key=self.promise, default=None)

    def promise(self, number: int) -> Number:
        """A subproblem's bound, with the sign that makes more of it better."""
        value = self[number].lp.value
        return -math.inf if value is None else value if self._maximises else -value

    def outcome(self, number: int) -> Outcome:
        """Why a subproblem needs no more work, or `open`. `bound` cannot beat the incumbent."""
        lp = self[number].lp
        if number in self.children:
            return "branched"
        if lp.status != "optimal":
            return "infeasible" if lp.status == "infeasible" else "open"
        if lp.integral:
            return "integral"
        return "open" if self._can_beat_incumbent(number) else "bound"

    @cached_property
    def open(self) -> tuple[int, ...]:
        """The subproblems that are still to be cut or branched on."""
        return tuple(k for k in range(len(self)) if self.outcome(k) == "open")

    @property
    def is_one_sided(self) -> bool:
        """Whether a branching lacks its other side, as a dive's do. Then nothing is proved."""
        return any(len(children) == 1 for children in self.children.values())

    @property
    def status(self) -> TreeStatus:
        """`node-limit` means that work is left, and `unbounded` speaks of the LP relaxation."""
        if self[0].lp.status == "unbounded":
            return "unbounded"
        if self.open or self.is_one_sided:
            return "node-limit"
        return "infeasible" if self.incumbent is None else "optimal"

    @property
    def proved(self) -> bool:
        """Whether every cut in the tree is valid in exact arithmetic."""
        added = (lp.added for one in self.subproblems for lp in one.lps)
        return all(len(block.proved) == len(block) for block in added if block)

    def continued(self, number: int, node: Node) -> Tree:
        """The tree in which a leaf has gone on to `node`, by cuts or to another basis."""
        one = self[number]
        if number in self.children:
            raise InputError("This node has been branched on. Add cuts at one of its children.")
        path = node.path
        longer = Subproblem(one.parent, path[path.index(one.lps[0]) :])
        tree = Tree((*self.subproblems[:number], longer, *self.subproblems[number + 1 :]))
        return tree if number == self.incumbent else self._handed_on(tree, self.children, [number])

    def branched(self, number: int, column: str, progress: Progress) -> Tree:
        """The tree with two more subproblems: `column` rounded down, and then rounded up."""
        if number in self.children:
            raise InputError("This node has been branched on already.")
        if len(self) + 2 > MAX_TREE_NODES:
            raise LimitError(f"A tree can have at most {MAX_TREE_NODES:,} nodes.")
        lp = self[number].lp
        sides = (after_bound(lp, move, progress) for move in branchings(lp, column))
        tree = Tree((*self.subproblems, *(Subproblem(number, (side,)) for side in sides)))
        new = [len(self), len(self) + 1]
        return self._handed_on(tree, self.children | {number: new}, new)

    def _handed_on(self, tree: Tree, children: dict[int, list[int]], changed: list[int]) -> Tree:
        """The next tree, spared a look at every node: what was closed here is closed there."""
        found = [k for k in changed if tree[k].lp.integral]
        found += [] if self.incumbent is None else [self.incumbent]
        best = max(sorted(found), key=tree.promise, default=None)
        vars(tree).update(children=children, incumbent=best)
        doubtful = {*changed, *self.open} if best != self.incumbent else {*changed}
        kept = (k for k in {*changed, *self.open} if k not in children)
        still = (k for k in kept if k not in doubtful or tree.outcome(k) == "open")
        vars(tree)["open"] = tuple(sorted(still))
        return tree

    @cached_property
    def _maximises(self) -> bool:
        return self[0].lps[0].model.sense == "max"

    def _can_beat_incumbent(self, number: int) -> bool:
        if self.incumbent is None:
            return True
        gain, best = self.promise(number) - self.promise(self.incumbent), self[self.incumbent].lp
        if best.exact and self[number].lp.exact:
            return gain > 0
        return gain > _SAME_BOUND * max(1, abs(best.bound - self[0].lps[0].model.offset))


def _are_sides(first: Node, second: Node) -> bool:
    """Whether two children of one node are `x ≤ k` and `x ≥ k + 1`."""
    a, b = first.move, second.move
    if not (isinstance(a, BoundMove) and isinstance(b, BoundMove) and a.column == b.column):
        return False
    pairs = (a, b), (b, a)
    return any(
        low.lower is high.upper is None and low.upper is not None and low.upper + 1 == high.lower
        for low, high in pairs
    )
