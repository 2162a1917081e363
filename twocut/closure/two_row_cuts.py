"""The paper's question: do the root tableau's two-row cuts remove the closure's optimum?

A cut counts as violated if the point misses it by 1e-4 of what the root's optimum does.
"""

from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from twocut.closure.search import Closure
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.lp.basis import BASIC, ZERO
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.adding import solve_with
from twocut.separation.generators.best import best_cuts_removing
from twocut.separation.generators.registry import EVERY_PAPER_CUT, generator_named

# As a share of a cut's violation at the root, and well above the accuracy of the closure's search.
_LEAST_VIOLATION = 1e-4


@dataclass(frozen=True, eq=False)
class RemovingCuts:
    """The root's two-row cuts that remove a closure's point, the most violated first."""

    tableau: Tableau | None  # That they come from; None if there was no point to cut off.
    paper_cuts: tuple[Cut, ...]
    best_cuts: tuple[Cut, ...]
    with_paper_cuts: Vertex
    with_all_cuts: Vertex


def try_two_row_cuts(closure: Closure, safeguards: Safeguards, progress: Progress) -> RemovingCuts:
    """Hold the paper's cuts, and the best cuts of promising pairs, against the point reached."""
    vertex = closure.vertex
    if not vertex.optimal or not vertex.fractional_columns().size:
        return RemovingCuts(None, (), (), vertex, vertex)

    def removing(cuts: list[Cut]) -> tuple[Cut, ...]:
        by_cut = {cut: cut.violation(vertex.point) for cut in cuts if cut.rejection is None}
        violated = (cut for cut, violation in by_cut.items() if violation > _LEAST_VIOLATION)
        return tuple(sorted(violated, key=lambda cut: -by_cut[cut]))

    progress.report("Trying the root tableau's two-row cuts")
    tableau = _with_free_variables_basic(closure.root, progress).tableau(safeguards)
    every = generator_named(EVERY_PAPER_CUT).separate(tableau, progress).cuts
    paper = removing([cut for cut in every if cut.kind != "gmi"])
    best = removing(best_cuts_removing(tableau, vertex.point, progress))
    with_paper = solve_with(vertex, paper, progress) if paper else vertex
    with_all = solve_with(vertex, paper + best, progress) if best else with_paper
    return RemovingCuts(tableau, paper, best, with_paper, with_all)


def _with_free_variables_basic(root: Vertex, progress: Progress) -> Relaxation:
    """The root LP at an optimal basis that holds every free variable, if one is easily found.

    A free nonbasic variable spoils each row that it moves. With distant bounds it cannot rest at 0.
    """
    model = root.model
    if (root.basis.status == ZERO).any():
        free, far = np.isinf(model.lower) & np.isinf(model.upper), 1e3 * (1 + np.abs(root.point))
        lower, upper = np.where(free, -far, model.lower), np.where(free, far, model.upper)
        boxed = Relaxation(replace(model, lower=lower, upper=upper), progress=progress).solve()
        if boxed.optimal and (boxed.basis.status[: model.column_count][free] == BASIC).all():
            with suppress(InputError):
                return Relaxation.at_basis(model, boxed.basis, progress)
    return Relaxation(model, root.basis, progress)
