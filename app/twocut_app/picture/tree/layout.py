"""Where each node of a tree stands, and which nodes of a large one are shown."""

from __future__ import annotations

from collections import deque
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from twocut.nodes.tree import Tree

# So many columns fit across a phone, and levels on a projector. 15 nodes never need more.
ROOM = 8
_LEVELS_ABOVE, _LEVELS_IN_PART = 3, 6  # Of a tree that is shown in part: above the focus, and all.


class Place(NamedTuple):
    """A node's position: its middle in columns from the left edge, and its level from the top."""

    across: float
    level: int
    hidden: int  # How many descendants it has, if they are not shown.


@dataclass(frozen=True)
class TreeLayout:
    """The places of the nodes on show, by number. Each parent comes before its children."""

    places: dict[int, Place]
    leaves: tuple[int, ...]  # Those with nothing shown below them.

    @property
    def columns(self) -> float:
        return max(place.across for place in self.places.values()) + 0.5

    @property
    def levels(self) -> int:
        return max(place.level for place in self.places.values()) + 1


def lay_out_tree(tree: Tree, focus: int = 0, room: int = ROOM) -> TreeLayout:
    """The whole tree if it fits in `room` columns and levels, or else its part around `focus`."""
    if len(tree) <= room**2:
        whole = _placed(tree, 0, tree.children)
        if max(whole.columns, whole.levels) <= room:
            return whole
    path = [focus]
    while len(path) <= _LEVELS_ABOVE and (parent := tree[path[-1]].parent) is not None:
        path.append(parent)
    opened = set(path[1:])
    waiting = deque((number, len(path) - 1 - up) for up, number in enumerate(path))
    seen = set(path)
    while waiting:  # The nearest first, while a column is left for each leaf.
        number, level = waiting.popleft()
        leaves = 1 + sum(len(tree.children[one]) - 1 for one in opened)
        if number in tree.children and leaves < room - 2 and level + 1 < _LEVELS_IN_PART:
            opened.add(number)
        if number in opened:
            waiting += ((child, level + 1) for child in tree.children[number] if child not in seen)
    return _placed(tree, path[-1], opened)


def _placed(tree: Tree, top: int, opened: Collection[int]) -> TreeLayout:
    """Reingold and Tilford's layout: two subtrees stand as close as their outlines allow."""
    order = [top]
    for number in order:
        order += tree.children[number] if number in opened else ()
    offsets: dict[int, float] = {}  # From the parent.
    outlines: dict[int, list[tuple[float, float]]] = {}  # The ends of each level, from the node.
    for number in reversed(order):
        children = tree.children[number] if number in opened else []
        below: list[tuple[float, float]] = []
        for child in children:
            own = outlines[child]
            gaps = (right - left + 1 for (_, right), (left, _) in zip(below, own, strict=False))
            offsets[child] = shift = max(gaps, default=0)
            moved = [(left + shift, right + shift) for left, right in own]
            shared = [(left, right) for (left, _), (_, right) in zip(below, moved, strict=False)]
            below = shared + max(below, moved, key=len)[len(shared) :]
        middle = offsets[children[-1]] / 2 if children else 0
        offsets |= {child: offsets[child] - middle for child in children}
        outlines[number] = [(0, 0), *((left - middle, right - middle) for left, right in below)]
    sizes = _descendants(tree)
    places: dict[int, Place] = {}
    for number in order:
        hidden, parent = 0 if number in opened else sizes[number], tree[number].parent
        if number == top or parent is None:
            places[number] = Place(0.5 - min(left for left, _ in outlines[top]), 0, hidden)
        else:
            above = places[parent]
            places[number] = Place(above.across + offsets[number], above.level + 1, hidden)
    return TreeLayout(places, tuple(number for number in order if number not in opened))


def _descendants(tree: Tree) -> list[int]:
    counts = [0] * len(tree)
    for number in reversed(range(len(tree))):
        if (parent := tree[number].parent) is not None:
            counts[parent] += counts[number] + 1
    return counts
