"""The pane beside the region that holds the tree, and Compare's three trees."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from twocut.nodes.search import Order
from twocut.nodes.tree import Tree
from twocut.nodes.wording import ending, value_text
from twocut.notation import counted, signed_text
from twocut_app.picture.tree.markup import SIGNS, tree_content
from twocut_app.state.workspace import Workspace
from twocut_app.views.model.branch_chooser import BranchChooser
from twocut_app.views.model.timeline import offered_generators
from twocut_app.views.model.tree_session import MOST_NODES, TreeSession
from twocut_app.widgets.block import Block, Text
from twocut_app.widgets.controls import Button, Labelled, Select
from twocut_app.widgets.markup import Content, heading, spacer, tag

_ORDERS: dict[Order, str] = {
    "depth": "depth first",
    "best": "best bound",
    "breadth": "breadth first",
}
_ORDER_TIP = "Which open node comes next: the newest, the one with the best bound, or the oldest."
_COMPARED_TITLES = (("No cuts", "ink"), ("GMI cuts", "gmi"), ("With two-row cuts", "cut"))
_ROOMY = 7
_SMALL = 15  # In a larger tree, the root and the incumbent may be out of sight.


@dataclass(eq=False)
class TreeDiagram(Labelled):
    """A tree in which each node is a button."""

    on_choose: Callable[[int], object]
    tree: Tree | None = None
    selected: int | None = None

    def element(self) -> Content:
        button = partial(self.input, "button")
        tree = self.tree
        return None if tree is None else tree_content(tree, self.selected, self.label, button)

    def act(self, value: Any, block: Block) -> None:
        if self.tree is not None and str(value).isdecimal() and int(value) < len(self.tree):
            self.on_choose(int(value))


class TreePane:
    """The order and the cuts to grow the tree by, the tree, and what it shows so far."""

    def __init__(
        self,
        workspace: Workspace,
        trees: TreeSession,
        on_change: Callable[[], object],
        leave_comparison: Callable[[], object],
    ) -> None:
        self._trees, self._on_change = trees, on_change
        self._order = Select(
            "Order", _ORDERS, trees.order, self._set_order, show_label=False, tip=_ORDER_TIP
        )
        offered = offered_generators(workspace)
        cuts: dict[str | None, str] = {name: f"{name} cuts" for name in offered}
        self._cuts: Select[str | None] = Select(
            "Cuts at each node",
            {None: "no cuts"} | cuts,
            None,
            partial(setattr, trees, "generator"),
            show_label=False,
            tip="One round of these cuts is added at each node, before it is branched on.",
        )
        tip = (
            "Take the next open node, and branch on the variable that is furthest from an integer."
        )
        self._step = Button("One node", partial(trees.grow, 1), tip=tip)
        tip = f"Go on until no node is open, or the tree has {MOST_NODES:,} nodes."
        self._finish = Button("Finish", trees.grow, tip=tip)
        self._root = Button("Go to the root", partial(trees.go_to, 0), link=True)
        self._best = Button(
            "Go to the incumbent", lambda: trees.go_to(trees.tree.incumbent or 0), link=True
        )
        self._leave = Button("Back to your tree", leave_comparison)
        self._again = Button("Compare again", self._compare_again, link=True)
        self._branching = BranchChooser(trees)
        self._diagram = TreeDiagram("Tree", trees.go_to)
        self._compared = [
            TreeDiagram(f"Tree: {title}", partial(self._open, k))
            for k, (title, _) in enumerate(_COMPARED_TITLES)
        ]
        self.block = Text(grow=True)

    def show_tree(self) -> None:
        trees, tree = self._trees, self._trees.tree
        said = signed_text(ending(tree))
        if trees.next_open is not None and not trees.can_grow:
            said += (
                f" The page stops at {MOST_NODES:,} nodes; twocut tree --max-nodes goes further."
            )
        ways = [self._root, self._best if tree.incumbent else None] if len(tree) > _SMALL else None
        with self.block.changing():
            self._step.enabled = self._finish.enabled = trees.can_grow
            self._diagram.tree, self._diagram.selected = tree, trees.number
            self._show(
                tag("div", self._order, self._cuts, self._step, self._finish, class_="bar"),
                # On a phone, the tableau's buttons are a whole tree further down.
                tag(
                    "div",
                    tag("div", self._branching.buttons(()), class_="bar"),
                    class_="phone-only",
                ),
                self._diagram,
                _key([tree]),
                tag("div", said, class_="small", data_fact="tree"),
                ways and tag("div", ways, class_="bar small"),
            )

    def show_comparison(self) -> None:
        done, columns = self._trees.compared, list[Content]()
        with self.block.changing():
            for k, (title, colour) in enumerate(_COMPARED_TITLES):
                self._compared[k].tree = done[k] if k < len(done) else None
                said = _summary(done[k]) if k < len(done) else self._absence()
                columns.append(tag("div", tag("b", title, class_=colour), said, self._compared[k]))
            how = (
                "Each node gets one round of cuts before it is branched on. A tree stops at "
                f"{MOST_NODES:,} nodes. Choose a node to go on with its tree."
            )
            self._show(
                tag("div", heading("Trees"), self._order, spacer(), self._leave, class_="bar"),
                tag("div", how, class_="small muted"),
                tag("div", columns, class_="trees", data_fact="compared trees"),
                _key(done),
            )

    def _show(self, *content: Content) -> None:
        self.block.show(tag("div", content, class_="tree-pane"))

    def _absence(self) -> Content:
        why = self._trees.stopped
        return tag("div", (why, " ", self._again) if why else "Branching…", class_="small muted")

    def _compare_again(self) -> None:
        self._trees.compare(again=True)
        self._on_change()

    def _open(self, which: int, number: int) -> None:
        self._trees.open_compared(self._trees.compared[which], number)

    def _set_order(self, order: Order) -> None:
        self._trees.order = order
        self._on_change()


def _key(trees: Sequence[Tree]) -> Content:
    """What the signs mean, once a tree may have too little room for words."""
    if all(len(tree) <= _ROOMY for tree in trees):
        return None
    entries = [tag("span", f"{sign} {word}") for word, sign in SIGNS.items()]
    return tag("div", entries, class_="bar small muted", aria_hidden="true")


def _summary(tree: Tree) -> Content:
    cuts = sum(one.cut_count for one in tree.subproblems)
    size = tag("b", counted(len(tree), "node")), f" and {counted(cuts, 'cut')}" * bool(cuts)
    root = signed_text(
        f". The root's bound is {value_text(tree[0].lp)}. {ending(tree, size=False)}"
    )
    return tag("div", size, root if tree[0].lp.basis else f". {ending(tree)}", class_="small")
