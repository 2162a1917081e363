"""What the views need to know of a node: its name and its float tableau."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from twocut.errors import SolverError
from twocut_app.state.digests import model_digest

if TYPE_CHECKING:
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model
    from twocut.lp.tableau import Tableau
    from twocut.nodes.node import Node
    from twocut.progress import Progress
    from twocut.safeguards import Safeguards

ROOT_LABEL, _PRESOLVED_LABEL = "Root LP", "Presolved LP"
OUTGROWN = (
    "This LP's numbers are too long for floating point, so only Model can show its tableau. "
    "Undo goes back to an earlier LP."
)


def solves_at_once(model: Model) -> bool:
    """Whether the LP is so small that a thread would take longer than the solve."""
    return model.row_count <= 60 and model.column_count <= 120


def root_of(
    model: Model, basis: Basis | None, label: str, safeguards: Safeguards, progress: Progress
) -> Node:
    """The model's LP, solved. The root LP itself has no `label`."""
    # Imported late, so that the server is listening before the engine has loaded.
    from twocut.lp.slacks import is_small
    from twocut.nodes.moves import EditMove
    from twocut.nodes.node import Node
    from twocut.nodes.solving import solve

    # With rounded cuts, the basis that a solver held need not be optimal in fractions.
    exact = is_small(model) and not (basis is not None and model.cut_count)
    solved = solve(model, basis, exact, safeguards, progress)
    return Node.of(solved, None, EditMove(label), exact=exact, safeguards=safeguards)


def same_root(nodes: Sequence[Node], model: Model, basis: Basis | None, label: str) -> Node | None:
    """The root among these that `root_of` would make again, if there is one."""
    for node in nodes:
        is_like = own_label(node) == label and node.basis and basis and node.basis.same_as(basis)
        if is_like and model_digest(node.model) == model_digest(model):
            return node
    return None


def under(node: Node, safeguards: Safeguards) -> Node:
    """The node to cut from under these safeguards: itself, or a child with the same LP."""
    from twocut.nodes.moves import BasisMove

    if node.safeguards == safeguards or node.basis is None:
        return node
    return node.of(node.vertex, node, BasisMove(), safeguards=safeguards)


def float_tableau(node: Node, safeguards: Safeguards, progress: Progress) -> Tableau | None:
    """None if the LP has no optimum, or if its fractions have outgrown floats."""
    try:
        return None if node.basis is None else node.tableau(progress, safeguards)
    except SolverError:
        if not node.exact:
            raise
        return None


def own_label(root: Node) -> str:
    """What a root was called when it was made. The root LP itself was called nothing."""
    from twocut.nodes.moves import EditMove

    return root.move.description if isinstance(root.move, EditMove) else ""


def label_of(node: Node, *, with_basis: bool = True) -> str:
    """Such as "Root LP + 3 cuts · basis 2"."""
    from twocut.nodes.moves import BasisMove, BoundMove

    first, *later = node.path
    label = own_label(first) or (_PRESOLVED_LABEL if first.model.presolved else ROOT_LABEL)
    bounds = sum(isinstance(one.move, BoundMove) for one in later)
    for count, noun in ((bounds, "branching"), (node.row_count - first.row_count, "cut")):
        label += f" + {count:,} {noun}{'s' * (count > 1)}" * bool(count)
    if with_basis and isinstance(node.move, BasisMove) and node.move.description:
        return f"{label} · {node.move.description}"
    return label
