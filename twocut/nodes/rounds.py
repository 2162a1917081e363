"""A sequence of rounds: solve the LP, add cuts, and solve again."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from twocut.cut import Cut
from twocut.errors import GeneratorError, InputError, LimitError, SolverError
from twocut.exact.proving import with_proved_cuts
from twocut.limits import MAX_ROUNDS
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.nodes import float_round
from twocut.nodes.children import after_cutting
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import BoundMove, CutMove, GeneratorMove, Move
from twocut.nodes.node import Node, bounded
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import (
    ROUND_GENERATORS,
    Generator,
    generator_named,
    name_of,
)

RoundsStatus: TypeAlias = Literal["integral", "infeasible", "unbounded", "stalled", "round-limit"]
DEFAULT_ROUNDS = 100
_UNMOVED = 1e-9


@dataclass(frozen=True, eq=False)
class Rounds:
    """A path of nodes, each the child of the one before, and a `position` among them."""

    lps: tuple[Node, ...]
    position: int = 0
    obstacle: str | None = None  # Why a generator could not go on from the last LP.
    generator_failed: bool = False  # Whether that is a fault in a custom generator.

    @classmethod
    def start(
        cls,
        model: Model,
        *,
        exact: bool | None = None,
        basis: Basis | None = None,
        safeguards: Safeguards = PAPER,
        progress: Progress | None = None,
    ) -> Rounds:
        """The first LP, solved. Unless `exact` says which, a small model gets fractions."""
        root = Node.root(model, exact=exact, basis=basis, safeguards=safeguards, progress=progress)
        return cls((root,))

    @property
    def moves(self) -> tuple[Move, ...]:
        """`moves[k]` leads from `lps[k]` to `lps[k + 1]`."""
        return tuple(lp.move for lp in self.lps[1:])

    @cached_property
    def cuts(self) -> tuple[tuple[Cut, ...], ...]:
        """The cuts made from each LP; the last has none."""
        return (*(lp.cuts for lp in self.lps[1:]), ())

    @property
    def exact(self) -> bool:
        return self.lps[0].exact

    @property
    def current(self) -> Node:
        return self.lps[self.position]

    @property
    def status(self) -> RoundsStatus:
        """How things stand at the last LP. `round-limit` means that more rounds can follow."""
        last = self.lps[-1]
        if last.status != "optimal":
            return last.status
        return "integral" if last.integral else "stalled" if self.obstacle else "round-limit"

    def at(self, position: int) -> Rounds:
        """The same rounds at another LP, or the nearest that there is."""
        return replace(self, position=min(max(position, 0), len(self.lps) - 1))

    def branch(self) -> Rounds:
        """The rounds up to the current LP, without the later ones."""
        return Rounds(self.lps[: self.position + 1], self.position)

    def apply(
        self, move: CutMove, progress: Progress | None = None, generator: Generator | None = None
    ) -> Rounds:
        """One more round from the current LP, in place of any later ones.

        Raises `NoCutError`, which says why, if the move gives no cut. A custom `generator` is
        given here, since its name alone loads nothing.
        """
        if self.position >= MAX_ROUNDS:
            raise LimitError(f"The limit is {MAX_ROUNDS:,} rounds.")
        child = after_cutting(self.current, move, progress or Progress(), generator)
        return Rounds((*self.lps[: self.position + 1], child), self.position + 1)

    def run(
        self,
        generator: str | Generator = "gmi",
        max_rounds: int = DEFAULT_ROUNDS,
        progress: Progress | None = None,
    ) -> Rounds:
        """Up to so many of a generator's rounds from the current LP; `status` says why they end."""
        if not 0 <= max_rounds <= MAX_ROUNDS:
            raise InputError(f"The number of rounds must be from 0 to {MAX_ROUNDS:,}.")
        chosen = generator_named(generator, ROUND_GENERATORS)
        move = GeneratorMove(name_of(generator))
        rounds, progress = self.branch(), progress or Progress()
        for done in range(min(max_rounds, MAX_ROUNDS - self.position)):
            if rounds.status != "round-limit":
                break
            progress.report(f"Round {rounds.position + 1}", done / max_rounds)
            before = rounds.current
            try:
                rounds = rounds.apply(move, progress, chosen)
            except GeneratorError as error:
                obstacle = f"In round {rounds.position + 1}: {error}"
                return replace(rounds, obstacle=obstacle, generator_failed=True)
            except (NoCutError, SolverError, LimitError) as error:
                return replace(rounds, obstacle=_with_advice(str(error), before))
            if not _moved(before, rounds.current):
                rounds = replace(
                    rounds, obstacle=_with_advice("The cuts no longer move the LP optimum.", before)
                )
        return rounds

    def cuts_in_floats(self, position: int) -> tuple[Cut, ...]:
        """`cuts[position]` as floats that remove no solution, or else are not `proved`."""
        return self._rounded_cuts[position] if self.exact else self.cuts[position]

    @cached_property
    def _rounded_cuts(self) -> list[tuple[Cut, ...]]:
        rounds = zip(self.lps, self.cuts, strict=True)
        return [tuple(float_round.in_floats(lp, cut) for cut in cuts) for lp, cuts in rounds]

    def models_in_floats(self) -> list[Model]:
        """Each LP's model under `cuts_in_floats`, since exact cuts soon outgrow every solver."""
        if not self.exact:
            return [lp.model for lp in self.lps]
        models = [self.lps[0].model]
        for position, move in enumerate(self.moves):
            model = bounded(models[-1], move) if isinstance(move, BoundMove) else models[-1]
            models.append(with_proved_cuts(model, self.cuts_in_floats(position)))
        return models


def _moved(before: Node, after: Node) -> bool:
    if after.status != "optimal":
        return True
    if after.exact:
        return after.point != before.point
    return not np.allclose(after.vertex.point, before.vertex.point, rtol=0, atol=_UNMOVED)


def _with_advice(obstacle: str, lp: Node) -> str:
    """Why the rounds stopped, and in floats what may get them further."""
    if lp.exact or not lp.vertex.optimal:
        return obstacle
    fault = lp.vertex.rounding_fault(lp.safeguards)
    cause = f" {fault.sentence}" if fault and fault.sentence not in obstacle else ""
    return f"{obstacle}{cause} These rounds ran in floating point; exact ones (--exact) may go on."
