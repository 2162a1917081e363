"""How each generator is drawn, in the report and on the page."""

from collections.abc import Iterable
from typing import NamedTuple

from twocut.separation.generators.registry import GENERATORS


class Stroke(NamedTuple):
    """The colour and dashes of a generator's line."""

    colour: str  # A field of the palette.
    dashes: tuple[int, ...] = ()


# In the order of `GENERATORS`, whose cuts thus keep the colours that they have in the plane.
_FIRST = (
    Stroke("gmi"),
    Stroke("gmi", (7, 4)),
    Stroke("unlifted", (7, 4)),
    Stroke("cut"),
    Stroke("cut", (2, 4)),
    Stroke("muted", (2, 4)),
    Stroke("best"),
    Stroke("ink"),
    Stroke("ink", (7, 4)),
    Stroke("ink", (2, 4)),
)


def stroke_of(generator: str, among: Iterable[str]) -> Stroke:
    """A stroke that no other generator `among` these has. A built-in one's is always the same."""
    place = list(dict.fromkeys([*GENERATORS, *among])).index(generator)
    if place < len(_FIRST):
        return _FIRST[place]
    return Stroke("ink", (9, 3) + (2, 3) * (1 + place - len(_FIRST)))
