"""The entry points of the public API that join several layers. docs/api.md describes them."""

from dataclasses import dataclass, replace

import numpy as np

from twocut.geometry.scene import Scene
from twocut.geometry.scene_cuts import Side, gmi_cuts, paper_cuts
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.outcomes import Reason
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.cut import Cut
from twocut.separation.generators import DEFAULT_GENERATOR, cutting_step
from twocut.separation.mapping import mark_duplicates
from twocut.separation.pairs import Pair


@dataclass(frozen=True, eq=False)
class PairCuts:
    scene: Scene
    cuts: tuple[Cut, ...]  # Those that pass every safeguard, GMI cuts first.
    rejected: tuple[Cut, ...]
    reasons: dict[Side, Reason]  # For each side on which the paper builds no body.


@dataclass(frozen=True, eq=False)
class RootCuts:
    cuts: tuple[Cut, ...]
    rejected: tuple[Cut, ...]
    lp_value: float  # NaN unless the LP has an optimum.
    lp_value_after: float
    model: Model  # With the cuts as its last rows.


def optimal_tableau(model: Model, *, safeguards: Safeguards = PAPER) -> Tableau:
    """Solve the LP relaxation. Raises `NoTableauError` if it is infeasible or unbounded."""
    return Relaxation(model).tableau(safeguards)


def pairs(tableau: Tableau) -> list[tuple[str, str]]:
    """The paper's pairs: the names of each integer row and each fractional row."""
    names = tableau.model.column_names
    return [(names[i], names[ell]) for i in tableau.integer_rows for ell in tableau.fractional_rows]


def pair_cuts(tableau: Tableau, first: str, second: str) -> PairCuts:
    """The GMI cuts and the paper's cuts of two basic integer variables, in either order."""
    pair, safeguards = Pair.of(tableau, *_rows(tableau, first, second)), tableau.safeguards
    paper = paper_cuts(pair.scene, safeguards)
    gmi = pair.model_cuts(gmi_cuts(pair.scene, safeguards))
    two_row = pair.model_cuts(paper.cuts)
    gmi_prints = {cut.fingerprint for cut in gmi if cut.rejection is None}
    made = mark_duplicates(
        gmi
        + [
            replace(cut, rejection=Reason.REPEATS_GMI) if cut.fingerprint in gmi_prints else cut
            for cut in two_row
        ]
    )
    return PairCuts(
        scene=pair.scene,
        cuts=tuple(cut for cut in made if cut.rejection is None),
        rejected=tuple(cut for cut in made if cut.rejection is not None),
        reasons=paper.reasons,
    )


def exact_pair_scene(tableau: Tableau, first: str, second: str) -> Scene:
    """The pair's rows in fractions, from the model's own numbers and the tableau's basis."""
    from twocut.diagnosis.exact_rows import exact_scene

    return exact_scene(tableau, *_rows(tableau, first, second))


def root_cuts(
    model: Model, generator: str = DEFAULT_GENERATOR, *, safeguards: Safeguards = PAPER
) -> RootCuts:
    """One cutting step on the LP relaxation."""
    step = cutting_step(Relaxation(model), generator, safeguards)
    rejected = tuple(cut for made in step.rounds for cut in made.rejected)
    return RootCuts(step.cuts, rejected, step.before.value, step.after.value, step.after.model)


def _rows(tableau: Tableau, first: str, second: str) -> tuple[int, int]:
    """The two columns, an integer row first."""
    rows = tableau.model.column_index(first), tableau.model.column_index(second)
    at_integer = np.isin(rows, tableau.integer_rows)
    return (rows[1], rows[0]) if at_integer[1] and not at_integer[0] else rows
