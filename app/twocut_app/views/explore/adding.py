"""Going on from a node: the same LP with more cuts."""

from collections.abc import Sequence

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS
from twocut_app.state.node import Node, solves_at_once
from twocut_app.state.workspace import Workspace

_ADDED = " + "


def add_cuts(workspace: Workspace, node: Node, cuts: Sequence[Cut] | None = None) -> None:
    """Re-solve and show the next tableau. Without `cuts`, the node's GMI cuts are added."""

    def solve(progress: Progress) -> tuple[Vertex, Sequence[Cut]]:
        from twocut.exact.proving import solve_with_proved  # Not needed for the first picture.

        tableau = node.tableau
        assert tableau is not None
        added = cuts or GENERATORS["gmi"].separate(tableau, progress).cuts
        if not added:
            raise InputError("No GMI cut of this tableau passes the safeguards.")
        return solve_with_proved(tableau, added, progress), added

    def show(solved: tuple[Vertex, Sequence[Cut]]) -> None:
        vertex, added = solved
        if workspace.node is node:
            workspace.note_cuts(node, vertex.model, [cut.origin for cut in added])
            basis = vertex.basis if vertex.optimal else None
            label = _label(node.label, vertex.model.cut_count - node.model.cut_count)
            workspace.show_node(vertex.model, basis, label, solution=node.solution)

    workspace.jobs.run("Re-solving", solve, show, key="adding", quick=solves_at_once(node.model))


def _label(before: str, added: int) -> str:
    """`Root LP + 3 cuts` after `Root LP + 2 cuts`."""
    start, _, end = before.rpartition(_ADDED)
    earlier = end.removesuffix("s").removesuffix(" cut")
    if start and earlier.isdecimal():
        before, added = start, added + int(earlier)
    return f"{before}{_ADDED}{added} cut{'s' * (added != 1)}"
