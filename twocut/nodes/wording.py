"""A branch-and-cut tree in words, for the command, the page and the exports alike."""

from twocut.lp.whole.tableau import OBJECTIVE
from twocut.nodes.node import Node
from twocut.nodes.tree import Tree
from twocut.notation import counted, full_number_text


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


def reason(tree: Tree, number: int) -> str:
    """Why a subproblem needs no more work, or what is still to do there, in whole sentences."""
    lp, outcome = tree[number].lp, tree.outcome(number)
    best = "" if tree.incumbent is None else value_text(tree[tree.incumbent].lp)
    if outcome == "branched":
        sides = (f"node {k} has {tree[k].branch}" for k in tree.children[number])
        listed = ", and ".join(sides).replace("<=", "≤").replace(">=", "≥")
        return f"It is {outcome_text(tree, number)}: {listed}."
    if lp.value is None:
        closed = "No point satisfies its constraints, so it is pruned."
        return closed if outcome == "infeasible" else "Its LP is unbounded."
    if number == tree.incumbent:
        return "Its optimum is integral, and is the best solution found: the incumbent."
    if outcome == "integral":
        return f"Its optimum is integral, but does not beat the incumbent, {best}."
    bound = f"Its bound, {_with_decimals(lp)},"
    if outcome == "bound":
        return f"{bound} does not beat the incumbent, {best}, so it is pruned."
    if tree.incumbent is None:
        return f"{bound} limits every solution here. It is open: cut or branch."
    said = f"{bound} beats the incumbent, {best}. It is open: cut or branch."
    near = tree.promise(number) - tree.promise(tree.incumbent) < 1
    if near and lp.exact and lp.whole.describe(OBJECTIVE).integer:
        said += " A book may prune it now, since every solution's value is an integer."
    return said


def _with_decimals(lp: Node) -> str:
    """Fractions are hard to compare at a glance."""
    text = value_text(lp)
    return f"{text} or about {lp.bound:.2f}" if "/" in text else text


def ending(tree: Tree, *, size: bool = True) -> str:
    """What the tree shows about its model, and how large a finished one is."""
    nodes = counted(len(tree), "node")
    sized = f" The tree has {nodes}." * size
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
        said = f"Every leaf is infeasible, so the model has no solution.{sized}"
    else:
        said = f"No node is open, so the optimum is {best}.{sized}"
    return said if tree.proved else f"{said} That rests on cuts that are not proved."
