"""Going on from a node: the same LP with more cuts."""

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.separation.generators.registry import BASELINE, GENERATORS
from twocut_app.state.lps import under
from twocut_app.state.workspace import Workspace


def add_cut(workspace: Workspace, cut: Cut | None = None) -> None:
    """Add a cut of the tableau on show, or else its GMI cuts, and show the next tableau."""
    tableau = workspace.tableau
    assert workspace.node is not None and tableau is not None
    node = under(workspace.node, workspace.safeguards)

    def make(progress: Progress) -> Node:
        from twocut.nodes.children import after_given_cuts  # Not needed for the first picture.

        if not (cuts := [cut] if cut else GENERATORS[BASELINE].separate(tableau, progress).cuts):
            raise InputError("No GMI cut of this tableau passes the safeguards.")
        return after_given_cuts(node, cuts, progress)

    workspace.make_node(f"Add the {cut.label}" if cut else "Add the GMI cuts", make)
