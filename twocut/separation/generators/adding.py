"""Adding cuts to an LP, however many there are."""

from collections.abc import Sequence

import numpy as np

from twocut.cut import Cut
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.origin import CUSTOM
from twocut.progress import Progress

_BATCH = 100
# Cuts with more nonzeros than this would take gigabytes as rows, and enter a few at a time.
_MOST_NONZEROS, _BATCH_NONZEROS = 10_000_000, 400_000
_SATISFIED = 1e-7  # As a share of the cut's violation at the vertex that it came from.


def add_and_solve(relaxation: Relaxation, cuts: Sequence[Cut]) -> list[Cut]:
    """Solve the LP under all the cuts, and return those that became its rows, in order.

    Where two-row cuts far outnumber the GMI cuts, they enter in batches of the most violated, and
    those that are never violated stay out. The bound is the same, and the LP stays small.
    Where the cuts are huge, the GMI cuts wait their turn too.
    """
    gmi = [cut for cut in cuts if len(cut.origin.rows) < 2 and cut.kind != CUSTOM.kind]
    first = set(gmi)
    waiting = [cut for cut in cuts if cut not in first]
    nonzeros, most = sum(len(cut.columns) for cut in cuts), _BATCH
    if nonzeros > _MOST_NONZEROS and len(cuts) * _BATCH_NONZEROS < _BATCH * nonzeros:
        gmi, waiting, most = [], list(cuts), 1 + len(cuts) * _BATCH_NONZEROS // nonzeros
    elif len(waiting) <= len(gmi) + _BATCH:
        relaxation.add_cuts(cuts)
        relaxation.solve()
        return list(cuts)
    relaxation.add_cuts(entered := gmi)
    while (vertex := relaxation.solve()).optimal:
        point = vertex.point
        violations = np.array(
            [float(cut.rhs) - cut.values @ point.take(cut.columns) for cut in waiting]
        )
        violations /= [float(cut.scale) for cut in waiting]
        violated = np.flatnonzero(violations > _SATISFIED)
        if not violated.size:
            break
        distances = violations[violated] * [waiting[index].depth for index in violated]
        entering = set(violated[np.argsort(-distances, kind="stable")[:most]].tolist())
        relaxation.add_cuts(batch := [waiting[index] for index in sorted(entering)])
        entered += batch
        waiting = [cut for index, cut in enumerate(waiting) if index not in entering]
    return entered


def solve_with(vertex: Vertex, cuts: Sequence[Cut], progress: Progress | None = None) -> Vertex:
    """The optimum of a solved LP once these cuts are added to a copy of it."""
    relaxation = Relaxation(vertex.model, vertex.basis, progress)
    add_and_solve(relaxation, cuts)
    return relaxation.solve()
