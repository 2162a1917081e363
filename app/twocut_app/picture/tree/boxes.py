"""What is written in and above the box of a tree's node."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from twocut.nodes.moves import BoundMove
from twocut.nodes.tree import Tree
from twocut.notation import counted, signed_text
from twocut_app.picture.layers.labels import short_name
from twocut_app.picture.region.wording import coordinates_text, value_text

Look: TypeAlias = Literal["node", "open-node", "pruned-node", "integral-node", "incumbent-node"]
_MOST_COORDINATES = 3
_LOOKS: dict[str, Look] = {
    "open": "open-node",
    "infeasible": "pruned-node",
    "pruned": "pruned-node",
    "integral": "integral-node",
    "incumbent": "incumbent-node",
}


class Box(NamedTuple):
    """The lines of one node. Any may be empty."""

    branch: str  # It stands on the edge from the parent.
    value: str  # After the node's cuts.
    point: str
    cuts: str
    outcome: str  # One word, or how many nodes are hidden below.

    @property
    def look(self) -> Look:
        """One of `styles.STYLES`."""
        return _LOOKS.get(self.outcome, "node")


def box_of(tree: Tree, number: int, hidden: int = 0) -> Box:
    one, outcome = tree[number], tree.outcome(number)
    word = {"branched": f"{hidden:,} below" if hidden else "", "bound": "pruned"}.get(
        outcome, outcome
    )
    if one.lp.status == "unbounded":
        word = one.lp.status
    few = tree[0].lp.model.column_count <= _MOST_COORDINATES
    return Box(
        branch="" if one.branch is None else branch_text(one.branch),
        value="" if one.lp.value is None else value_text(one.lp.value),
        point=coordinates_text(one.lp.point.values()) if few and one.lp.point else "",
        cuts=counted(one.cut_count, "cut") * bool(one.cut_count),
        outcome="incumbent" if number == tree.incumbent else word,
    )


def branch_text(move: BoundMove) -> str:
    """Such as `x1 ≤ 2`."""
    sides = str(BoundMove("{0}", move.lower, move.upper)).replace("<=", "≤").replace(">=", "≥")
    return signed_text(sides).format(short_name(move.column))
