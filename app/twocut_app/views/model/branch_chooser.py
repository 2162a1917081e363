"""What became of the node on show, and the buttons that branch there or go on to another."""

from __future__ import annotations

from functools import partial

from twocut.nodes.node import Node
from twocut.nodes.search import branching_column, fractional_distances
from twocut.nodes.wording import reason
from twocut.notation import signed_text
from twocut_app.picture.layers.labels import short_name
from twocut_app.views.model import wording
from twocut_app.views.model.tree_session import TreeSession
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, notice, tag

MOST_BUTTONS = 3  # Any other variable is offered once its row is ticked.


class BranchChooser:
    """The tree's part of the `CutChooser`."""

    def __init__(self, trees: TreeSession) -> None:
        self._trees = trees
        self._buttons: dict[str, Button] = {}  # Kept, so that a click finds its button again.
        self._onward = Button("", self.go_on, primary=True, once=True)

    @property
    def in_tree(self) -> bool:
        return len(self._trees.tree) > 1

    @property
    def is_done_here(self) -> bool:
        """Whether the LP on show ends a node of a tree that needs no more work."""
        trees = self._trees
        return self._ends_node and trees.tree.outcome(trees.number) != "open"

    @property
    def can_go_on(self) -> bool:
        return self.is_done_here and self._trees.next_open is not None

    def go_on(self) -> None:
        if (number := self._trees.next_open) is not None:
            self._trees.go_to(number)

    def state(self) -> Content:
        """Why the node is open, pruned or solved. Before any branching, nothing."""
        if not self._ends_node:
            return None
        trees, number = self._trees, self._trees.number
        said = reason(trees.tree, number)
        point = f" It has {wording.point(trees.lp)}." if trees.lp.integral else None
        self._onward.label = f"Go to node {trees.next_open}"
        onward = tag("p", self._onward) if self.can_go_on else None
        words = tag("b", f"Node {number}. "), signed_text(said), point
        return notice(words, onward, kind="good" if number == trees.tree.incumbent else "info")

    def buttons(self, rows: tuple[str, ...]) -> Content:
        """For the ticked rows' variables; or for each fractional one, if those are few."""
        trees, lp = self._trees, self._trees.lp
        if not lp.point or lp.integral:
            return None
        names = [name for name in fractional_distances(lp) if _is_fractional(lp, name)]
        if rows:
            names = [name for name in names if name in rows]
        elif len(names) > MOST_BUTTONS or not names:
            names = list(filter(None, [branching_column(lp)]))
        children = trees.tree.children.get(trees.number, ()) if self._ends_node else ()
        taken = {branch.column for k in children[1:] if (branch := trees.tree[k].branch)}
        self._buttons = {name: self._button(name) for name in names if name not in taken}
        for name, button in self._buttons.items():
            button.label = f"Branch on {short_name(name)}" + " instead" * bool(taken)
        return list(self._buttons.values())

    @property
    def _ends_node(self) -> bool:
        trees = self._trees
        return self.in_tree and trees.lp is trees.tree[trees.number].lp

    def _button(self, name: str) -> Button:
        return self._buttons.get(name) or Button(
            "",
            partial(self._trees.branch, name),
            once=True,
            tip="Split this LP in two: the variable rounded down, and rounded up.",
        )


def _is_fractional(lp: Node, name: str) -> bool:
    """In floats, it must be further from an integer than rounding error takes it."""
    return lp.whole.describe(lp.model.column_index(name)).fractional
