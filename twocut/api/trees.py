"""Branch and bound, with or without cuts at its nodes.

### Tree

- `status`, `value`, `point`, `proved`: as in `twocut tree`.
- `nodes`: each Tree's node, as they were made.

### Tree's node

- `parent`, `branch`, `lp_value`, `outcome`: as in `twocut tree`.
- `model`: its LP, with its bounds and cuts.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from twocut.api.arguments import generator_of, plain_integer, require
from twocut.arrays import Number
from twocut.custom.generator import Function
from twocut.experiments.dive.settings import check_count
from twocut.lp.model import Model
from twocut.nodes.node import Node
from twocut.nodes.search import DEFAULT_MAX_NODES, Order, grown
from twocut.nodes.tree import Outcome, Tree, TreeStatus
from twocut.safeguards import PAPER, Safeguards


@dataclass(frozen=True, eq=False)
class TreeNodeResult:
    """One node of a tree.

    Attributes
    ----------
    parent, branch
        Its parent's position in `nodes`, and the bound that it adds, such as "x1 <= 2". The root
        has None for both.
    lp_value
        Its LP's value after its cuts, or None.
    outcome
        "branched", "integral", "infeasible", "bound" (it cannot beat the best solution) or "open".
    model
        Its LP, with its bounds and cuts.
    """

    parent: int | None
    branch: str | None
    lp_value: Number | None
    outcome: Outcome
    node: Node = field(repr=False)

    @property
    def model(self) -> Model:
        return self.node.model


@dataclass(frozen=True, eq=False)
class TreeResult:
    """A branch-and-cut tree.

    Attributes
    ----------
    status
        "optimal", "infeasible", "unbounded" (the LP relaxation is) or "node-limit".
    value, point
        The best solution found: its value, and each variable's by name. Both are None without one.
    nodes
        The nodes in the order in which they were made, the root first.
    proved
        Whether every cut in the tree is valid in exact arithmetic.
    """

    status: TreeStatus
    value: Number | None
    point: dict[str, Number] | None
    proved: bool
    nodes: tuple[TreeNodeResult, ...] = field(repr=False)
    record: Tree = field(repr=False)

    @classmethod
    def of(cls, tree: Tree, *, exact: bool) -> TreeResult:
        def number(value: Number) -> Number:
            return value if exact else float(value)

        def value(lp: Node) -> Number | None:
            return None if lp.value is None else number(lp.value)

        nodes = tuple(
            TreeNodeResult(
                one.parent,
                None if one.branch is None else str(one.branch),
                value(one.lp),
                tree.outcome(k),
                one.lp,
            )
            for k, one in enumerate(tree.subproblems)
        )
        if tree.incumbent is None:
            return cls(tree.status, None, None, tree.proved, nodes, tree)
        best = tree[tree.incumbent].lp
        point = {name: number(x) for name, x in best.point.items()}
        return cls(tree.status, value(best), point, tree.proved, nodes, tree)


def branch_and_bound(
    model: Model,
    generator: str | Function | None = None,
    *,
    order: Order = "depth",
    rounds: int = 1,
    max_nodes: int = DEFAULT_MAX_NODES,
    exact: bool = False,
    safeguards: Safeguards = PAPER,
) -> TreeResult:
    """Solve a model by branching on the variable that is furthest from an integer.

    Parameters
    ----------
    model
        The model whose LP relaxation is the root.
    generator
        Whose cuts to add at each node before it is branched on. With None there are no cuts.
    order
        Which open node comes next: "depth" the newest, "breadth" the oldest, "best" the one with
        the best bound.
    rounds
        The most rounds of cuts at one node.
    max_nodes
        The most nodes that the tree may have.
    exact
        Whether to compute in fractions, and to give them.
    safeguards
        The tolerances to which cuts in floats are held.

    Returns
    -------
    TreeResult
        The `status`, the best solution's `value` and `point`, and the `nodes`.

    Examples
    --------
    >>> import twocut
    >>> tree = twocut.branch_and_bound(twocut.load_example("textbook"))
    >>> tree.status, tree.value, len(tree.nodes)
    ('optimal', 7.0, 5)
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    check_count("rounds", rounds := plain_integer(rounds), 0)
    check_count("max_nodes", max_nodes := plain_integer(max_nodes), 1)
    chosen = None if generator is None else generator_of(generator)
    root = Node.root(model, exact=exact or None, safeguards=safeguards)
    return TreeResult.of(grown(Tree.of([root]), order, chosen, rounds, max_nodes), exact=exact)
