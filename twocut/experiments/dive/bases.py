"""Where a dive's one-row cuts come from: the generator itself, or another program."""

from collections.abc import Callable
from typing import NamedTuple

from twocut.experiments.dive.cglgomory import on_cglgomory
from twocut.separation.generators.registry import Generator


class Base(NamedTuple):
    description: str
    applied_to: Callable[[Generator], Generator]


BASES = {
    "gmi": Base("twocut's GMI cuts", lambda generator: generator),
    "cglgomory": Base("CglGomory's cuts", on_cglgomory),
}
DEFAULT_BASE = "gmi"
