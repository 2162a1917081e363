"""The figures of one dive, without its LPs: what a study keeps and compares."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from twocut.experiments.dive.records import Dive, DiveStatus, Failure

# The integrality tolerance alone can leave a closed gap this many points short.
_CLOSED = 1e-3


class NodeFigures(NamedTuple):
    """The figures of one node. The row counts are of the tableau that it first cut from."""

    bound: float
    gap_closed: float
    fixed_variable: str | None
    fixed_value: float | None
    integer_rows: int
    fractional_rows: int
    gmi_cuts: int
    split_cuts: int
    other_two_row_cuts: int
    rejected_cuts: int


class SolveFigures(NamedTuple):
    """The figures of a solver's whole tree."""

    nodes: int
    value: float | None  # Of the best solution found.
    cuts: int  # That the generator handed over.
    skipped_rounds: int
    separator_seconds: float


@dataclass(frozen=True, eq=False)
class DiveOutcome:
    """A dive reduced to its figures, which is small enough to send and keep by the thousand.

    In a study of a solver it stands for a whole solve: it then has `solve` in place of `nodes`, and
    is "integral" once the tree is closed.
    """

    instance: str
    generator: str
    seed: int
    status: DiveStatus
    has_gap: bool = True
    nodes: tuple[NodeFigures, ...] = ()
    failures: tuple[Failure, ...] = ()
    seconds: float = 0.0
    solve: SolveFigures | None = None
    made_by: Mapping[str, str] = field(default_factory=dict)  # The plan names the generator.

    @classmethod
    def of(cls, dive: Dive) -> DiveOutcome:
        return cls(
            instance=dive.model.name,
            generator=dive.settings.generator,
            seed=dive.settings.seed,
            status=dive.status,
            has_gap=dive.has_gap or not dive.nodes,
            nodes=node_figures(dive),
            failures=dive.failures,
            seconds=dive.seconds,
            made_by={key: value for key, value in dive.made_by.items() if key != "generator"},
        )

    @property
    def finished(self) -> bool:
        """Whether its figures can be compared. A solve that ran out of time gives lower bounds."""
        if self.solve is not None:
            return self.status != "failed"
        return self.status in ("integral", "depth-limit") and bool(self.nodes)

    def gap_at(self, depth: int) -> float:
        """The gap closed at this depth. A dive that ended earlier keeps its last value."""
        return self.nodes[min(depth, len(self.nodes) - 1)].gap_closed

    def branchings_to_close(self, share: float) -> int | None:
        """The least depth at which `share` per cent is closed, or None if the dive stopped first.

        An integral LP leaves nothing more to close.
        """
        for depth, node in enumerate(self.nodes):
            if node.gap_closed >= share - _CLOSED:
                return depth
        return len(self.nodes) - 1 if self.status == "integral" else None


def node_figures(dive: Dive) -> tuple[NodeFigures, ...]:
    """The figures of each node that finished its cutting step, by depth."""
    figures = []
    for node in dive.nodes:
        if node.end is None or not node.rounds:
            break
        added, fixing = node.cut_counts(rejected=False), node.fixing
        figures.append(
            NodeFigures(
                bound=node.end.bound,
                gap_closed=dive.gap_closed_by(node.end.bound),
                fixed_variable=fixing.column if fixing else None,
                fixed_value=fixing.lower if fixing else None,
                integer_rows=node.rounds[0].integer_rows,
                fractional_rows=node.rounds[0].fractional_rows,
                gmi_cuts=added["gmi"],
                split_cuts=added["split"],
                other_two_row_cuts=added.total() - added["gmi"] - added["split"],
                rejected_cuts=sum(len(made.cuts) for made in node.rounds) - added.total(),
            )
        )
    return tuple(figures)
