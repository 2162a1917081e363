"""What is kept of a solve. It holds nothing of SCIP's, so it outlives the solver."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.bug_report import BugReport, report_text
from twocut.diagnosis.removed import clearest_pair
from twocut.formats.files import write_atomically
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.notation import counted
from twocut.provenance import made_by
from twocut.safeguards import PAPER


@dataclass(frozen=True, eq=False, repr=False)
class SolverLp:
    """One LP of a solve. Its model has SCIP's basis, and SCIP's cuts as its last rows."""

    model: Model
    run: int  # From 1. Each restart begins another.
    node: int  # SCIP's number, which is 1 for the root.
    depth: int
    round: int | None  # From 1, unless the node was not among those recorded.
    separators: dict[str, str]  # By the name of a cut's row.
    solution: Floats | None = None  # x* in its columns.
    cut: Cut | None = None  # One that was made here, and removes x*.

    @property
    def label(self) -> str:
        parts = [
            f"run {self.run}" * (self.run > 1),
            f"node {self.node}" if self.depth else "root",
            f"LP {self.round}" * (self.round is not None),
        ]
        return f"SCIP's {', '.join(filter(None, parts))}"

    def report_text(self) -> str:
        """The LP as a bug report, opened at the two rows that best show any invalid cut."""
        basis, pair = self.model.basis, None
        if self.cut is not None:
            tableau = Relaxation(self.model).tableau()
            basis, pair = tableau.vertex.basis, clearest_pair(tableau, self.cut)
        report = BugReport(
            self.model,
            basis,
            PAPER,
            self.label,
            pair,
            solution=self.solution,
            invalid_cut=self.cut and self.cut.in_fractions(),
            made_by=made_by(scip=True),
        )
        return report_text(report)

    def save_report(self, path: str | PathLike[str]) -> None:
        write_atomically(str(path), self.report_text())

    def __repr__(self) -> str:
        counts = Counter(self.separators.values()).most_common()
        cuts = ", ".join(f"{count} {name}" for name, count in counts) or "none"
        return f"LP({self.label}; cuts: {cuts})"


@dataclass(frozen=True, eq=False, repr=False)
class RemovingCut:
    """A cut that removes x*, with the LP that it was made for."""

    separator: str
    cut: Cut
    violation: float
    lp: SolverLp

    def __repr__(self) -> str:
        return (
            f"At {self.lp.label}, a cut of {self.separator} removes x*: "
            f"it is violated by {self.violation:.3g}."
        )


@dataclass(eq=False, repr=False)
class Recording(Sequence[SolverLp]):
    """The LPs of a solve, in the order in which SCIP met them."""

    lps: list[SolverLp] = field(default_factory=list)
    left_out: Counter[str] = field(default_factory=Counter)  # LPs, by cause.
    checked_cuts: int = 0
    first_invalid: RemovingCut | None = None

    def __len__(self) -> int:
        return len(self.lps)

    def __getitem__(self, at: Any) -> Any:
        return self.lps[at]

    def __repr__(self) -> str:
        counts = f"Captured({counted(len(self), 'LP')} kept, {self.left_out.total()} left out)"
        return f"{counts}\n{self.first_invalid!r}" if self.first_invalid else counts
