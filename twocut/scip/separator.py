"""A generator as one of SCIP's separators."""

from __future__ import annotations

import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from pyscipopt import SCIP_RESULT, Sepa

from twocut.cut import Cut
from twocut.errors import CancelledError, GeneratorError, SolverError, TwocutError
from twocut.lp.basis import BASIC
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.scip.current_lp import CurrentLp, current_lp
from twocut.scip.setup import free_name
from twocut.separation.generators.registry import Generator

# Just before SCIP's own Gomory cuts, and after the cheap separators.
_PRIORITY = -900
_MOST_REASONS = 20


@dataclass(eq=False)
class SeparatorCounts:
    """What a separator has done so far."""

    rounds: int = 0  # The skipped ones too.
    cuts: int = 0
    local_cuts: int = 0
    seconds: float = 0.0  # Of the processor.
    reasons: Counter[str] = field(default_factory=Counter)  # The skipped rounds, by cause.
    fault: GeneratorError | None = field(default=None, repr=False)  # A custom generator's first.

    @property
    def skipped(self) -> int:
        return self.reasons.total()


class GeneratorSeparator(Sepa):
    """Applies a generator to SCIP's LP, `rounds` times at each node down to `max_depth`."""

    def __init__(
        self,
        generator: Generator,
        rounds: int,
        max_depth: int | None,
        safeguards: Safeguards,
        progress: Progress | None = None,
    ) -> None:
        self._generator, self._safeguards, self._progress = generator, safeguards, progress
        self._rounds, self._max_depth = rounds, max_depth
        self._node, self._rounds_here = 0, 0
        self.counts = SeparatorCounts()

    def add_to(self, scip: Any) -> None:
        name = free_name(scip, "separating")
        frequency = (
            0 if self._max_depth == 0 else 1
        )  # SCIP's code for the root, or for every depth.
        scip.includeSepa(self, name, self._generator.description, _PRIORITY, frequency)
        scip.setParam(f"separating/{name}/expbackoff", 1)

    def sepainitsol(self) -> None:
        self._node = 0  # After a restart, the root is a new one with the same number.

    def sepaexeclp(self) -> dict[str, Any]:
        """SCIP's callback. An exception that left it would end the solve, so none does."""
        if not self._is_due():
            return {"result": SCIP_RESULT.DIDNOTRUN}
        start, result = time.process_time(), SCIP_RESULT.DIDNOTRUN
        self.counts.rounds += 1
        try:
            lp = current_lp(self.model)
            result = self._hand_over(lp, self._cuts(lp))
        except (CancelledError, KeyboardInterrupt):
            self.model.interruptSolve()
        except Exception as error:
            self._count_skip(error)
        self.counts.seconds += time.process_time() - start
        return {"result": result}

    def _is_due(self) -> bool:
        node: Any = self.model.getCurrentNode()
        if self._max_depth is not None and node.getDepth() > self._max_depth:
            return False
        if node.getNumber() != self._node:
            self._node, self._rounds_here = node.getNumber(), 0
        self._rounds_here += 1
        return self._rounds_here <= self._rounds

    def _cuts(self, lp: CurrentLp) -> Sequence[Cut]:
        """Of the generator's cuts, those on which the LP's next optimum rests."""
        relaxation = Relaxation(lp.model, lp.basis, self._progress)
        vertex = relaxation.solve()
        if not (vertex.optimal and np.array_equal(vertex.basis.basic, lp.basis.basic)):
            raise SolverError("SCIP's basis is not optimal when HiGHS factorises it.")
        step = cutting_step(relaxation, self._generator, self._safeguards)
        if not step.after.optimal:
            return step.entered
        statuses = step.after.basis.status[len(lp.basis.status) :]
        return [cut for cut, status in zip(step.entered, statuses, strict=True) if status != BASIC]

    def _hand_over(self, lp: CurrentLp, cuts: Sequence[Cut]) -> int:
        scip = self.model
        # Below the root, a cut may rest on the node's bounds or on an earlier local cut.
        local = scip.getDepth() > 0
        for cut in cuts:
            # SCIP's tolerances are absolute, so the largest coefficient becomes about 1.
            scale = 2.0 ** -np.frexp(np.abs(cut.values).max(initial=0))[1]
            self.counts.cuts += 1
            self.counts.local_cuts += local
            name = f"{self.name}_{self.counts.cuts}"
            row = scip.createEmptyRowSepa(self, name, scale * float(cut.rhs), None, local=local)
            try:
                scip.cacheRowExtensions(row)
                for column, value in cut.terms.items():
                    scip.addVarToRow(row, lp.variables[column], scale * float(value))
                scip.flushRowExtensions(row)
                if scip.addCut(row, forcecut=True):
                    return SCIP_RESULT.CUTOFF
            finally:
                scip.releaseRow(row)
        return SCIP_RESULT.SEPARATED if cuts else SCIP_RESULT.DIDNOTFIND

    def _count_skip(self, error: Exception) -> None:
        counts = self.counts
        reason = str(error) if isinstance(error, TwocutError) else repr(error)
        has_room = reason in counts.reasons or len(counts.reasons) < _MOST_REASONS
        counts.reasons[reason if has_room else "Other causes."] += 1
        if isinstance(error, GeneratorError) and counts.fault is None:
            counts.fault = error
