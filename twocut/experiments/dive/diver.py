"""A dive (section 4.1 of the paper): cut, check x*, fix a fractional variable, and repeat."""

from __future__ import annotations

import time
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from twocut.errors import CancelledError, GeneratorError, InputError, SolverError
from twocut.experiments.dive.bases import BASES
from twocut.experiments.dive.invalid_cuts import invalid_cuts
from twocut.experiments.dive.records import (
    CutRecord,
    Dive,
    DiveNode,
    DiveStatus,
    Failure,
    RoundRecord,
)
from twocut.experiments.dive.settings import DiveSettings, cited
from twocut.experiments.dive.target import Target, find_target, solve_root
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.nodes.cutting_step import cutting_step
from twocut.nodes.moves import BoundMove, GeneratorMove
from twocut.nodes.node import Node
from twocut.progress import Deadline, Progress
from twocut.provenance import made_by
from twocut.separation.generators.registry import Generator, generator_named
from twocut.separation.generators.round import Round

_MOST_FAILURES = 20  # Recorded from one round.
_BOUND_TOLERANCE = 1e-6  # As a share of the objective value.


def run_dive(
    model: Model,
    target: Target | None = None,
    settings: DiveSettings | None = None,
    progress: Progress | None = None,
) -> Dive:
    """A whole dive towards `target`. Without one, HiGHS looks for it first."""
    settings, progress = settings or DiveSettings(), progress or Progress()
    generator_for(settings)  # A misspelt name is refused before the search for x*.
    diver = Diver(model, target or find_target(model, progress=progress), settings)
    while (dive := diver.step(progress)).status == "unfinished":
        if (end := dive.nodes[-1].end) is not None:
            closed = dive.gap_closed_by(end.bound)
            progress.report(f"Depth {len(dive.nodes) - 1}: {closed:.1f}% of the gap closed")
    return dive


def generator_for(settings: DiveSettings) -> Generator:
    """The generator that the settings name, on their base of one-row cuts."""
    generator = settings.custom or generator_named(settings.generator)
    return BASES[settings.base].applied_to(generator)


class Diver:
    """Takes a dive one node at a time, on one warm-started LP."""

    def __init__(self, model: Model, target: Target, settings: DiveSettings) -> None:
        if target.point is None and settings.max_depth != 0:
            raise InputError(
                "A dive needs a solution to branch towards. Give one, or a depth limit of 0."
            )
        self.dive = Dive(model, target, settings, lp_value=np.nan, made_by=made_by(cited(settings)))
        self._generator = generator_for(settings)
        self._relaxation = Relaxation(model)
        self._random = np.random.PCG64(settings.seed)
        self._fixing: BoundMove | None = None
        self._last: Node | None = None
        self._rounds: list[RoundRecord] = []

    def step(self, progress: Progress | None = None) -> Dive:
        """The dive with one more node. After `CancelledError` it cannot be taken further."""
        if self.dive.status != "unfinished":
            return self.dive
        caller, start = progress or Progress(), time.perf_counter()
        time_left = self.dive.settings.time_limit - self.dive.seconds
        self._relaxation.progress = Deadline(time_left, caller)
        self._rounds = []
        try:
            self._visit_node()
        except CancelledError:
            caller.check()
            self._update(status="time-limit")
        except _RemovesTarget as removal:
            self._fail(removal.failures)
        except GeneratorError as error:
            tableau = self._relaxation.tableau(self.dive.settings.safeguards)
            node = self._last
            if node is None or node.vertex is not tableau.vertex:
                node = Node.of(tableau.vertex, node, GeneratorMove(self.dive.settings.generator))
            self._inspect(node, Round(tableau, (), (), 0))  # So the node can be opened.
            place = f"At depth {self._depth}, in round {len(self._rounds)}"
            self._fail([Failure("generator", self._depth, f"{place}: {error}")])
        except SolverError as error:
            self._fail([Failure("solver", self._depth, str(error))])
        self._update(
            seconds=self.dive.seconds + time.perf_counter() - start,
            solver_seconds=self._relaxation.solver_seconds,
        )
        return self.dive

    @property
    def _depth(self) -> int:
        return len(self.dive.nodes)

    def _visit_node(self) -> None:
        relaxation, settings = self._relaxation, self.dive.settings
        if self._fixing is None:
            self._update(lp_value=solve_root(relaxation))
            if self._passes_target(self.dive.lp_value):
                raise InputError(
                    f"The target's value, {self.dive.target.value:.10g}, is better than the LP "
                    f"bound, {self.dive.lp_value:.10g}, so no solution has it."
                )
        else:
            assert self._fixing.lower is not None
            relaxation.fix(self.dive.model.column_index(self._fixing.column), self._fixing.lower)
        vertex, safeguards = self._trusted(relaxation.solve()), settings.safeguards
        self._last = Node.of(vertex, self._last, self._fixing, safeguards=safeguards)
        for done in range(1, settings.rounds + 1):
            step = cutting_step(
                relaxation,
                self._generator,
                safeguards,
                inspect=self._inspect,
                first=self._last,
                name=settings.generator,
            )
            self._last = step.last
            vertex = self._trusted(step.after)
            goes_on = done < settings.rounds and step.rounds[-1].cuts
            if not (goes_on and vertex.fractional_rows(settings.safeguards).size):
                break
        status, branching = self._next_branching(vertex)
        self._add_node(self._last, status)
        self._fixing = branching

    def _inspect(self, node: Node, made: Round) -> None:
        self._last, tableau = node, made.tableau
        cuts = tuple(
            [CutRecord(cut.origin, cut.depth, cut.rejection) for cut in made.cuts + made.rejected]
        )
        counts = len(tableau.integer_rows), len(tableau.fractional_rows)
        self._rounds.append(RoundRecord(node, *counts, cuts))
        if (point := self.dive.target.point) is not None:
            found = invalid_cuts(made.claimed, point, self._depth, len(self._rounds))
            if invalid := list(islice(found, _MOST_FAILURES)):
                raise _RemovesTarget(invalid)

    def _trusted(self, vertex: Vertex) -> Vertex:
        """`vertex`, unless it contradicts x*, which raises `SolverError`.

        x* has passed every cut and fixing so far, so an LP that denies it was solved wrongly.
        """
        target = self.dive.target
        if vertex.optimal and not self._passes_target(vertex.value):
            return vertex
        answer = f"the bound {vertex.value:.10g}" if vertex.optimal else vertex.status
        if target.point is None:
            raise SolverError(
                f"HiGHS answered {answer}, against the given value {target.value:.10g}. "
                "With no solution to check, the value, a cut or the solver may be at fault."
            )
        raise SolverError(
            f"HiGHS answered {answer} for an LP that x* satisfies with the value "
            f"{target.value:.10g}."
        )

    def _passes_target(self, bound: float) -> bool:
        model, value = self.dive.model, self.dive.target.value
        excess = bound - value if model.sense == "min" else value - bound
        return excess > _BOUND_TOLERANCE * max(1, abs(value), abs(value - model.offset))

    def _next_branching(self, vertex: Vertex) -> tuple[DiveStatus, BoundMove | None]:
        """The dive's status after this vertex, and the next branching if it goes on."""
        settings, point = self.dive.settings, self.dive.target.point
        fractional = vertex.fractional_columns(settings.safeguards)
        if not fractional.size:
            return "integral", None
        if self._depth == settings.max_depth or point is None:
            return "depth-limit", None
        movable = fractional[vertex.model.lower[fractional] < vertex.model.upper[fractional]]
        if not movable.size:
            raise SolverError("HiGHS gave a fixed integer variable a fractional value.")
        # Every column draws a lot, so two generators with one seed branch alike where they can.
        lots = self._random.random_raw(vertex.model.column_count)
        column = int(movable[lots[movable].argmin()])
        value = float(point[column])
        return "unfinished", BoundMove(vertex.model.column_names[column], value, value)

    def _add_node(self, end: Node | None, status: DiveStatus) -> None:
        node = DiveNode(self._fixing, tuple(self._rounds), end)
        for lp in node.lps:
            lp.forget()  # Each has a whole model of its own until then.
        self._update(nodes=(*self.dive.nodes, node), status=status)

    def _fail(self, failures: list[Failure]) -> None:
        self._add_node(None, "failed")
        self._update(failures=tuple(failures))

    def _update(self, **changes: Any) -> None:
        self.dive = replace(self.dive, **changes)


class _RemovesTarget(Exception):
    """Ends a cutting step before its invalid cuts enter the LP."""

    def __init__(self, failures: list[Failure]) -> None:
        self.failures = failures
