"""What a dive leaves behind: its path of nodes, grouped by depth, and what became of each cut."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import Target
from twocut.lp.basis import BASIC, Basis
from twocut.lp.cut_block import with_cut_blocks
from twocut.lp.model import Model
from twocut.nodes.moves import BoundMove
from twocut.nodes.node import Node
from twocut.origin import Origin
from twocut.outcomes import Reason

DiveStatus: TypeAlias = Literal["integral", "depth-limit", "time-limit", "failed", "unfinished"]
FailureKind: TypeAlias = Literal[
    "invalid-cut", "solver", "crash", "error", "generator", "wrong-optimum"
]

_NO_GAP = 1e-8  # As a share of the objective value.


class CutRecord(NamedTuple):
    """What a dive keeps of one cut: where it came from, its depth, and why it was rejected."""

    origin: Origin
    depth: float
    rejection: Reason | None


@dataclass(frozen=True, eq=False)
class RoundRecord:
    """One application of the generator at a node."""

    start: Node  # Whose tableau the cuts came from.
    integer_rows: int
    fractional_rows: int
    cuts: tuple[CutRecord, ...]  # Accepted and rejected.

    def deepest_two_row_cut(self, through: int | None = None) -> Origin | None:
        """The origin of the deepest accepted two-row cut, of fractional row `through` if given."""
        cuts = (cut for cut in self.cuts if cut.rejection is None and len(cut.origin.rows) > 1)
        fitting = [cut for cut in cuts if through is None or through == cut.origin.rows[-1]]
        return max(fitting, key=lambda cut: cut.depth).origin if fitting else None


@dataclass(frozen=True, eq=False)
class DiveNode:
    """One depth of a dive: the branching that led to it, and its rounds of cuts."""

    fixing: BoundMove | None  # It fixed a column at its value in x*. The root has none.
    rounds: tuple[RoundRecord, ...]
    end: Node | None  # After the cutting step, unless that failed.

    @property
    def lps(self) -> tuple[Node, ...]:
        """The LP that each round cut from, and then the one that they left."""
        return (*(made.start for made in self.rounds), *([self.end] if self.end else []))

    def cut_counts(self, *, rejected: bool) -> Counter[str]:
        """The number of accepted or of rejected cuts of each kind, over all rounds."""
        cuts = (cut for made in self.rounds for cut in made.cuts)
        return Counter(cut.origin.kind for cut in cuts if (cut.rejection is not None) == rejected)


@dataclass(frozen=True, eq=False, repr=False)
class Failure:
    """Why a dive failed, and at which depth."""

    kind: FailureKind
    depth: int
    message: str
    # The rest is for an invalid cut.
    cut: Cut | None = None
    round: int | None = None  # Counted from 1.
    violation: float | None = None  # By x*.
    tolerance: float | None = None

    def __repr__(self) -> str:
        return f"Failure({self.kind}: {self.message})"


@dataclass(frozen=True, eq=False, repr=False)
class Dive:
    """The record of a dive so far, from which each of its LPs can be rebuilt."""

    model: Model
    target: Target
    settings: DiveSettings
    lp_value: float  # NaN until the root LP is solved.
    nodes: tuple[DiveNode, ...] = ()  # By depth.
    status: DiveStatus = "unfinished"
    failures: tuple[Failure, ...] = ()
    seconds: float = 0.0
    solver_seconds: float = 0.0  # The part of `seconds` spent inside HiGHS.
    made_by: Mapping[str, str] = field(default_factory=dict)  # Empty if the file did not say.

    def __repr__(self) -> str:
        return f"Dive({self.model.name!r}, {self.settings.generator}, {self.status})"

    @property
    def has_gap(self) -> bool:
        """Whether the value of x* differs from the LP bound by more than rounding error."""
        offset, value = self.model.offset, self.target.value
        size = max(1, abs(value - offset), 1e-6 * abs(offset))
        return abs(value - self.lp_value) > _NO_GAP * size

    @property
    def gap_closed(self) -> list[float]:
        """The per cent of the gap that is closed after the cutting step at each depth."""
        return [self.gap_closed_by(node.end.bound) for node in self.nodes if node.end is not None]

    def gap_closed_by(self, bound: float) -> float:
        """The per cent of the gap that `bound` closes, which is 100 where there is no gap."""
        if not self.has_gap:
            return 100.0
        return 100 * (bound - self.lp_value) / (self.target.value - self.lp_value) + 0.0

    @property
    def last(self) -> Node | None:
        """The end of the dive's path of nodes, once the root LP is solved."""
        return next((node.lps[-1] for node in reversed(self.nodes) if node.lps), None)

    @property
    def with_cuts(self) -> Model:
        """The model and every cut that entered the LP, in order, with nothing fixed."""
        blocks = (node.added for node in (self.last.path if self.last else ()))
        return with_cut_blocks(self.model, [block for block in blocks if block])

    def node_at(self, depth: int, round: int = 0) -> Node:
        """The node that a round cut from; one past the last round, the one that it left."""
        if not 0 <= depth < len(self.nodes):
            raise InputError(f"The dive has no node at depth {depth}.")
        if not 0 <= round < len(lps := self.nodes[depth].lps):
            raise InputError(f"The node at depth {depth} has no round {round + 1}.")
        return lps[round]

    def lp_at(self, depth: int, round: int = 0) -> tuple[Model, Basis]:
        """The model and basis of `node_at`. The dive does not keep them, as they may be large."""
        node = self.node_at(depth, round)
        return node.compact().model, node.optimal_basis

    def model_at(self, depth: int, round: int = 0) -> Model:
        """The LP of `lp_at`, which starts from that basis when it is solved."""
        model, basis = self.lp_at(depth, round)
        return replace(model, basis=basis)

    def node_label(self, depth: int, round: int) -> str:
        """What the LP of `lp_at` is called."""
        rounds = self.nodes[depth].rounds
        stage = f", round {round + 1}" if len(rounds) > 1 else ""
        return f"Dive node {depth}{', after its cuts' if round == len(rounds) else stage}"

    def pair_for(self, depth: int, round: int, origin: Origin) -> tuple[int, int] | None:
        """Two rows whose plane shows the cut. A one-row cut is given a horizontal partner."""
        if len(origin.rows) != 1:
            return (origin.rows[-2], origin.rows[-1]) if origin.rows else None
        [row], made = origin.rows, self.nodes[depth].rounds[round]
        if (two_row := made.deepest_two_row_cut(through=row)) is not None:
            return two_row.rows[-2], row
        basic = made.start.optimal_basis.status[: self.model.column_count] == BASIC
        others = set(np.flatnonzero(basic & self.model.integer).tolist()) - {row}
        # A row that gave no cut of its own is likely at an integer, as the paper's pairs are.
        fractional = {cut.origin.rows[-1] for cut in made.cuts if cut.origin.rows}
        return (min(others - fractional or others), row) if others else None
