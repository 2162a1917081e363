"""A branch-and-cut tree in words, for the command, the page and the exports alike."""

from twocut.nodes.node import Node
from twocut.nodes.tree import Tree
from twocut.notation import full_number_text


def value_text(lp: Node) -> str:
    """The LP's optimal value, or why it has none."""
    return lp.status if lp.value is None else full_number_text(lp.value, 10)


def outcome_text(tree: Tree, number: int) -> str:
    """What became of a subproblem, and why."""
    outcome = tree.outcome(number)
    if outcome == "branched":
        branch = tree[tree.children[number][0]].branch
        return f"branched on {branch.column}" if branch else outcome
    if outcome == "integral":
        return "integral, the best solution" if number == tree.incumbent else "integral"
    if outcome == "bound" and tree.incumbent is not None:
        return f"pruned: no better than {value_text(tree[tree.incumbent].lp)}"
    return "pruned: infeasible" if outcome == "infeasible" else outcome


def ending(tree: Tree) -> str:
    """What the tree shows about its model."""
    nodes = f"{len(tree):,} node{'s' * (len(tree) != 1)}"
    best = None if tree.incumbent is None else value_text(tree[tree.incumbent].lp)
    if tree.status == "unbounded":
        return "The LP relaxation is unbounded, so there is no optimum to branch from."
    if tree.status == "node-limit":
        found = f"The best solution so far has the value {best}." if best else "No solution yet."
        if tree.is_one_sided:
            return f"{found} Some branchings have only one side here, so a better one may exist."
        limit = value_text(tree[max(tree.open, key=tree.promise)].lp)
        said = f"{len(tree.open):,} of {nodes} still open. {found} None can be better than {limit}."
    elif best is None:
        said = f"Every leaf is infeasible, so the model has no solution. The tree has {nodes}."
    else:
        said = f"No node is open, so the optimum is {best}. The tree has {nodes}."
    return said if tree.proved else f"{said} That rests on cuts that are not proved."
