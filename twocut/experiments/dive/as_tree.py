"""A dive as one path of a branch-and-cut tree."""

from __future__ import annotations

from dataclasses import replace

from twocut.cut import Cut
from twocut.experiments.dive.records import Dive, RoundRecord
from twocut.nodes.moves import EditMove, GivenCutsMove
from twocut.nodes.node import Node
from twocut.nodes.tree import Tree


def dive_tree(dive: Dive) -> Tree:
    """A tree with a subproblem for each depth of a dive that has solved its first LP.

    Its nodes hold their cuts as given, since a generator's name would not make the same again.
    """
    assert dive.last is not None
    root, *later = dive.last.path
    rounds = {made.start: made for node in dive.nodes for made in node.rounds}
    last = replace(root, move=EditMove(f"Dive with {dive.settings.generator}"))
    for node in later:
        if node.parent in rounds:
            cuts = _cuts(node, rounds[node.parent], dive.model.column_names)
            last = replace(node, parent=last, move=GivenCutsMove(), cuts=cuts)
        else:
            last = replace(node, parent=last)
    return Tree.of([last])


def _cuts(node: Node, made: RoundRecord, names: tuple[str, ...]) -> tuple[Cut, ...]:
    """The node's new rows with their origins, or none if it is not known which is whose."""
    origins = [cut.origin for cut in made.cuts if cut.rejection is None]
    if (block := node.added) is None or len(block) != len(origins):
        return ()
    proved = [row in block.proved for row in range(node.row_count - len(block), node.row_count)]
    return tuple(
        Cut(*block.rows.row(k), rhs, names, origins[k], proved=proved[k], in_book_form=True)
        for k, rhs in enumerate(block.sides.tolist())
    )
