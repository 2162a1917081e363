"""The cut generators by name, and the cutting step that applies one to an LP."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators import selection
from twocut.separation.generators.adding import add_and_solve
from twocut.separation.generators.best import separate_best
from twocut.separation.generators.round import Round
from twocut.separation.rows import gmi_cuts_of

Separator: TypeAlias = Callable[[Tableau, Progress], Round]


@dataclass(frozen=True)
class Generator:
    description: str
    separate: Separator
    rounds: int = 1
    custom_name: str | None = None  # What results call it, if it is a user's function.


def _gmi(tableau: Tableau, progress: Progress) -> Round:
    return Round.of(tableau, gmi_cuts_of(tableau, progress))


GENERATORS = {
    "gmi": Generator("a GMI cut for each fractional row", _gmi),
    "gmi-2rounds": Generator("GMI cuts, a re-solve, and GMI cuts again", _gmi, rounds=2),
    "allpairs": Generator("GMI cuts and every cut of every pair", selection.separate_allpairs),
    "deepest": Generator(
        "GMI cuts and each fractional row's deepest two-row cut",
        selection.separate_deepest,
    ),
    "longest": Generator(
        "GMI cuts and each fractional row's cut with the longest segment p²p³",
        selection.separate_longest,
    ),
    "shortest": Generator(
        "GMI cuts and each fractional row's cut with the shortest segment p²p³",
        selection.separate_shortest,
    ),
    "best": Generator("the cuts of deepest, and the best cuts of promising pairs", separate_best),
}
DEFAULT_GENERATOR = "deepest"


def generator_named(name: str) -> Generator:
    """A built-in generator. No name loads any code, so one from a file or a link is safe here."""
    if name not in GENERATORS:
        raise InputError(f"There is no generator {name!r}. Choose from {', '.join(GENERATORS)}.")
    return GENERATORS[name]


def name_of(generator: str | Generator) -> str:
    """What results call a built-in generator, given by its name, or a custom one."""
    return generator if isinstance(generator, str) else generator.custom_name or "custom"


@dataclass(frozen=True, eq=False)
class CuttingStep:
    rounds: tuple[Round, ...]
    before: Vertex
    after: Vertex
    separation_seconds: float  # From the optimal basis to finished cuts, over all rounds.
    entered: tuple[Cut, ...]  # The cuts that became rows of the LP, in order.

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
    inspect: Callable[[Round], None] | None = None,
) -> CuttingStep:
    """Separate, add the cuts and re-solve. `inspect` sees each round before its cuts are added."""
    chosen = generator_named(generator) if isinstance(generator, str) else generator
    before = relaxation.solve()
    rounds: list[Round] = []
    entered: list[Cut] = []
    seconds = 0.0
    while len(rounds) < chosen.rounds and relaxation.solve().optimal:
        start = time.perf_counter()
        tableau = relaxation.tableau(safeguards)
        rounds.append(chosen.separate(tableau, progress or relaxation.progress))
        seconds += time.perf_counter() - start
        if inspect is not None:
            inspect(rounds[-1])
        if not rounds[-1].cuts:
            break
        entered += add_and_solve(relaxation, rounds[-1].cuts)
    return CuttingStep(tuple(rounds), before, relaxation.solve(), seconds, tuple(entered))
