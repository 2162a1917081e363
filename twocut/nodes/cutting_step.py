"""One use of a generator on a live LP, in floats: the step that root cuts and dives take."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

from twocut.cut import Cut
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.nodes.moves import GeneratorMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.adding import add_and_solve
from twocut.separation.generators.registry import (
    DEFAULT_GENERATOR,
    Generator,
    generator_named,
    name_of,
)
from twocut.separation.generators.round import Round


@dataclass(frozen=True, eq=False)
class CuttingStep:
    """The path from the node `first` to `last`, and what the generator gave on the way."""

    rounds: tuple[Round, ...]
    first: Node
    last: Node  # `first` itself, if there was no cut.
    separation_seconds: float  # From the optimal basis to finished cuts, over all rounds.
    entered: tuple[Cut, ...]  # The cuts that became rows of the LP, in order.

    @property
    def before(self) -> Vertex:
        return self.first.vertex

    @property
    def after(self) -> Vertex:
        return self.last.vertex

    @property
    def cuts(self) -> tuple[Cut, ...]:
        return tuple(cut for made in self.rounds for cut in made.cuts)

    @property
    def rejected(self) -> tuple[Cut, ...]:
        return tuple(cut for made in self.rounds for cut in made.rejected)

    @property
    def candidates(self) -> int:
        return sum(made.candidates for made in self.rounds)

    @property
    def left_out(self) -> int:
        return sum(made.left_out for made in self.rounds)


def cutting_step(
    relaxation: Relaxation,
    generator: str | Generator = DEFAULT_GENERATOR,
    safeguards: Safeguards = PAPER,
    progress: Progress | None = None,
    inspect: Callable[[Node, Round], None] | None = None,
    first: Node | None = None,
    name: str | None = None,
) -> CuttingStep:
    """Separate, add the cuts and re-solve. `inspect` sees each round before its cuts are added.

    `first` is the node that the relaxation stands at. Without one, that LP becomes a root. `name`
    is the generator's in the nodes' moves.
    """
    chosen = generator_named(generator)
    node = first = first or Node.of(relaxation.solve(), safeguards=safeguards)
    rounds: list[Round] = []
    entered: list[Cut] = []
    seconds = 0.0
    while len(rounds) < chosen.rounds and relaxation.solve().optimal:
        start = time.perf_counter()
        tableau = relaxation.tableau(safeguards)
        rounds.append(chosen.separate(tableau, progress or relaxation.progress))
        seconds += time.perf_counter() - start
        if inspect is not None:
            inspect(node, rounds[-1])
        if not rounds[-1].cuts:
            break
        entered += add_and_solve(relaxation, rounds[-1].cuts)
        node = Node.of(relaxation.solve(), node, GeneratorMove(name or name_of(generator)))
    return CuttingStep(tuple(rounds), first, node, seconds, tuple(entered))
