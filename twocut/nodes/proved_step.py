"""A cutting step whose cuts are proved, and so are safe to hand out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from twocut.cut import Cut
from twocut.exact.proving import Prover, with_proved_cuts
from twocut.limits import MAX_UNASKED_PROOF_WORK
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.nodes.cutting_step import CuttingStep
from twocut.nodes.moves import GivenCutsMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.separation.generators.adding import add_and_solve
from twocut.separation.generators.round import Round


class ProvedStep(NamedTuple):
    step: CuttingStep  # With the proved cuts, in its rounds and as rows of its last LP.
    provers: tuple[Prover, ...]  # One for each round.
    postponed: int  # How many cuts were not tried, for lack of work.


def proved_step(
    step: CuttingStep, progress: Progress | None = None, *, every_cut: bool = False
) -> ProvedStep:
    """The step with its cuts proved, those in the LP first, up to a limit unless `every_cut`.

    Its last node is a child of the first. The LP is solved again only if one of its rows has moved
    by more than a rounding error.
    """
    progress, model = progress or Progress(), step.before.model
    work_left = math.inf if every_cut else MAX_UNASKED_PROOF_WORK
    handed_out: dict[Cut, Cut] = {}
    provers, total, moved = [], len(step.cuts), 0.0
    for made in step.rounds:
        prover, own = Prover(made.tableau, progress, model, moved), set(made.cuts)
        entered = [cut for cut in step.entered if cut in own]
        for cut in dict.fromkeys([*entered, *made.cuts]):
            if prover.work > work_left:
                break
            done = len(handed_out)
            progress.report(f"Proving cut {done + 1:,} of {total:,}", done / total)
            handed_out[cut] = prover.proved(cut)
        work_left -= prover.work if made.cuts else 0
        model = with_proved_cuts(model, [handed_out.get(cut, cut) for cut in entered])
        provers.append(prover)
        depths = ((cut.depth, handed_out.get(cut, cut).depth) for cut in entered)
        moved = max([moved, *(abs(new / old - 1) for old, new in depths if new != old)])

    def swapped(cuts: Sequence[Cut]) -> tuple[Cut, ...]:
        return tuple(handed_out.get(cut, cut) for cut in cuts)

    after = _on_model(step.after, model)
    if moved:
        after = Relaxation(model, after.basis if after.optimal else None, progress).solve()
    last = step.last
    if last is not step.first:
        last = Node.of(after, step.first, last.move, cuts=swapped(step.cuts))
    proved = replace(
        step,
        rounds=tuple(replace(made, cuts=swapped(made.cuts)) for made in step.rounds),
        entered=swapped(step.entered),
        last=last,
    )
    return ProvedStep(proved, tuple(provers), total - len(handed_out))


def after_proved_cuts(node: Node, cuts: Sequence[Cut], progress: Progress) -> Node:
    """The child, in floats, with these cuts of the node's tableau."""
    relaxation = Relaxation(node.model, node.basis, progress)
    entered = tuple(add_and_solve(relaxation, cuts))
    made = Round(node.tableau(progress), entered, rejected=(), candidates=len(cuts))
    last = Node.of(relaxation.solve(), node, GivenCutsMove())
    return proved_step(CuttingStep((made,), node, last, 0.0, entered), progress).step.last


def _on_model(vertex: Vertex, model: Model) -> Vertex:
    if not vertex.optimal:
        return replace(vertex, model=model)
    return replace(vertex, model=model, activities=model.rows.times(vertex.point))
