"""What a generator achieves from one basis under given safeguards."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass

from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import LpStatus, Vertex
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.progress import Deadline, Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import Generator


@dataclass(frozen=True)
class Effect:
    """The cuts that one cutting step keeps and rejects, and the bound that it reaches."""

    fractional_rows: int
    gmi_cuts: int
    two_row_cuts: int
    rejected: Counter[Reason]
    status: LpStatus  # Of the LP with the cuts.
    bound: float  # NaN unless that is `optimal`.

    @classmethod
    def of(
        cls, vertex: Vertex, generator: str | Generator, safeguards: Safeguards, progress: Progress
    ) -> Effect:
        progress = Deadline(math.inf, progress)  # Silent, since the caller reports on many runs.
        relaxation = Relaxation.at_basis(vertex.model, vertex.basis, progress)
        step = cutting_step(relaxation, generator, safeguards, progress)
        gmi_cuts = sum(cut.kind == "gmi" for cut in step.cuts)
        rejected = (cut.rejection for made in step.rounds for cut in made.rejected)
        return cls(
            fractional_rows=len(vertex.fractional_rows(safeguards)),
            gmi_cuts=gmi_cuts,
            two_row_cuts=len(step.cuts) - gmi_cuts,
            rejected=Counter(filter(None, rejected)),
            status=step.after.status,
            bound=step.after.value,
        )
