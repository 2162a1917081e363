"""What one pass of a generator over one tableau gives."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from twocut.cut import Cut
from twocut.lp.tableau import Tableau
from twocut.outcomes import Reason
from twocut.separation.mapping import mark_duplicates, row_faults


@dataclass(frozen=True, eq=False)
class Round:
    tableau: Tableau
    cuts: tuple[Cut, ...]  # Those that passed every safeguard, GMI cuts first.
    rejected: tuple[Cut, ...]
    candidates: int  # GMI rows plus two-row cuts considered.
    custom: bool = False  # Whether a user's function made the cuts.
    left_out: int = 0  # New cuts that were not written out, because `allpairs` met its limit.

    @classmethod
    def of(
        cls, tableau: Tableau, made: Sequence[Cut], two_row_candidates: int = 0, left_out: int = 0
    ) -> Round:
        marked = mark_duplicates(made)
        return cls(
            tableau=tableau,
            cuts=tuple(cut for cut in marked if cut.rejection is None),
            rejected=tuple(cut for cut in marked if cut.rejection is not None),
            candidates=len(tableau.fractional_rows) + two_row_candidates,
            left_out=left_out,
        )

    @property
    def claimed(self) -> tuple[Cut, ...]:
        """The cuts that the generator holds to be valid: of a custom one, all that it yields."""
        if not self.custom:
            return self.cuts
        return (*self.cuts, *(cut for cut in self.rejected if cut.rejection != Reason.DUPLICATE))

    def obstacle(self) -> Reason | None:
        """If there were rows to cut on and yet no cut is kept, the commonest cause."""
        if self.cuts:
            return None
        rows = self.tableau.fractional_rows
        faults = {} if self.custom else row_faults(self.tableau, rows)
        causes = Counter(faults[row] for row in rows if row in faults)
        causes.update(cut.rejection for cut in self.rejected if cut.rejection)
        return max(causes, key=causes.__getitem__, default=None)
