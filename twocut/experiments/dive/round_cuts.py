"""The numbers of a round's cuts. A dive keeps them only as rows of the next LP, and in failures."""

from __future__ import annotations

import math

import numpy as np

from twocut.cut import Cut
from twocut.experiments.dive.records import Dive, Failure
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress


def kept_cuts(dive: Dive, depth: int, round: int, progress: Progress) -> list[Failure | Cut | None]:
    """For each record of the round, its failure if it removes x*, or else its row of the next LP.

    None stands for a cut that never entered an LP. Cuts are told apart by their depth.
    """
    node = dive.nodes[depth]
    point = Relaxation(*dive.lp_at(depth, round), progress).solve().point
    kept: list[tuple[Failure | Cut, Cut]] = [
        (one, one.cut)
        for one in dive.failures
        if one.cut and (one.depth, one.round) == (depth, round + 1)
    ]
    if round + 1 < len(node.lps) and (block := node.lps[round + 1].added) is not None:
        for k, rhs in enumerate(block.sides.tolist()):
            cut = Cut(*block.rows.row(k), rhs, dive.model.column_names)
            kept.append((cut, cut))
    with np.errstate(all="ignore"):
        depths = [
            np.float64(cut.violation(point)) / np.linalg.norm(cut.values.astype(float))
            for _, cut in kept
        ]
    found: list[Failure | Cut | None] = []
    for record in node.rounds[round].cuts:
        fits = (
            k
            for k, (one, cut) in enumerate(kept)
            if math.isclose(depths[k], record.depth, rel_tol=1e-6, abs_tol=1e-9)
            and (cut.origin == record.origin if isinstance(one, Failure) else not record.rejection)
        )
        if (at := next(fits, None)) is not None:
            del depths[at]
        found.append(None if at is None else kept.pop(at)[0])
    return found
