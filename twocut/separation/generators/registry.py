"""The cut generators by name."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias

from twocut.errors import InputError
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.generators import selection
from twocut.separation.generators.best import separate_best
from twocut.separation.generators.round import Round
from twocut.separation.origins import RowKind
from twocut.separation.rows import gmi_cuts_of

Separator: TypeAlias = Callable[[Tableau, Progress], Round]


@dataclass(frozen=True)
class Generator:
    """A way to make cuts. To add one, put it in `GENERATORS`: nothing else needs its name."""

    description: str  # It completes the sentence "Adds …".
    separate: Separator
    rounds: int = 1  # Times that one cutting step applies it.
    custom_name: str | None = None  # What results call it, if it is a user's function.
    # The cut that it takes from every fractional row, if any. Rounds make those in fractions, and
    # so also from rows that are too near an integer for floats.
    row_cut: RowKind | None = None
    only_row_cuts: bool = False  # Whether it has no others, so that exact rounds need no floats.
    is_slow: bool = False  # Whether it may take seconds on a small model.
    changed_after_1_0: bool = False  # Whether its name stood for another algorithm in twocut 1.0.


def _gmi(tableau: Tableau, progress: Progress) -> Round:
    return Round.of(tableau, gmi_cuts_of(tableau, progress))


def _none_in_floats(tableau: Tableau, progress: Progress) -> Round:
    return Round.of(tableau, [])


_with_gmi = partial(Generator, row_cut="gmi")

GENERATORS = {
    "gmi": _with_gmi("a GMI cut for each fractional row", _gmi, only_row_cuts=True),
    "gmi-2rounds": _with_gmi(
        "GMI cuts, a re-solve, and GMI cuts again", _gmi, rounds=2, only_row_cuts=True
    ),
    "allpairs": _with_gmi("GMI cuts and every cut of every pair", selection.separate_allpairs),
    "deepest": _with_gmi(
        "GMI cuts and each fractional row's deepest two-row cut",
        selection.separate_deepest,
    ),
    "longest": _with_gmi(
        "GMI cuts and each fractional row's cut whose triangle has the longest base",
        selection.separate_longest,
    ),
    "shortest": _with_gmi(
        "GMI cuts and each fractional row's cut whose triangle has the shortest base",
        selection.separate_shortest,
    ),
    "best": _with_gmi(
        "the cuts of deepest, and the best cuts of promising pairs",
        separate_best,
        is_slow=True,
        changed_after_1_0=True,
    ),
}
# These make their cuts in fractions alone, which only rounds and trees do.
_IN_FRACTIONS = {
    "gomory": Generator(
        "Gomory's fractional cut of each fractional row",
        _none_in_floats,
        row_cut="gomory",
        only_row_cuts=True,
    ),
}
ROUND_GENERATORS = ChainMap(GENERATORS, _IN_FRACTIONS)  # All that rounds and trees offer.

DEFAULT_GENERATOR = "deepest"
BASELINE = "gmi"  # What others are compared with.
STRONGEST = "best"  # It has cuts for any pair, where the others need an integer row.
EVERY_PAPER_CUT = "allpairs"
PAPER_GENERATORS = (BASELINE, EVERY_PAPER_CUT, "deepest", "gmi-2rounds")  # Those of its section 4.
FIRST_COMPARED = (BASELINE, "gmi-2rounds", DEFAULT_GENERATOR)  # Ticked when a page opens.


def generator_named(
    name: str | Generator, among: Mapping[str, Generator] = GENERATORS
) -> Generator:
    """A built-in generator by its name, or a custom one as it is.

    No name loads any code, so one from a file or a link is safe here.
    """
    if isinstance(name, Generator):
        return name
    if name not in among:
        raise InputError(f"There is no generator {name!r}. Choose from {', '.join(among)}.")
    return among[name]


def name_of(generator: str | Generator) -> str:
    """What results call a built-in generator, given by its name, or a custom one."""
    return generator if isinstance(generator, str) else generator.custom_name or "custom"
