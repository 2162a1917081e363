"""A solved LP as the views see it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from twocut.progress import Progress
from twocut.safeguards import Safeguards

if TYPE_CHECKING:
    from twocut.arrays import Floats
    from twocut.cut import Cut
    from twocut.lp.basis import Basis
    from twocut.lp.model import Model
    from twocut.lp.tableau import Tableau
    from twocut.lp.vertex import Vertex

ROOT_LABEL = "Root LP"


@dataclass(frozen=True, eq=False)
class Node:
    """A model with its LP optimum and tableau: the root, or one reached by cuts or a dive."""

    label: str
    model: Model  # With this node's cuts and fixings.
    vertex: Vertex
    tableau: Tableau | None  # None if the LP is infeasible or unbounded.
    solution: Floats | None = None  # x*, to be drawn.


class LostSolution(NamedTuple):
    """A solution, of shape (columns,), and an invalid cut that removes it."""

    solution: Floats
    cut: Cut


def solve_node(
    label: str,
    model: Model,
    basis: Basis | None,
    safeguards: Safeguards,
    solution: Floats | None,
    progress: Progress,
) -> Node:
    """Solve a model's LP, from `basis` if one is given, and build its tableau."""
    # Imported late, so that the server is listening before the engine has loaded.
    from twocut.lp.relaxation import Relaxation

    relaxation = Relaxation(model, basis, progress)
    vertex = relaxation.solve()
    tableau = relaxation.tableau(safeguards) if vertex.optimal else None
    return Node(label, model, vertex, tableau, solution)


def solves_at_once(model: Model) -> bool:
    """Whether the LP is so small that a thread would take longer than the solve."""
    return model.row_count <= 60 and model.column_count <= 120
