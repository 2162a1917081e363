"""The moves from an LP to the next: cuts, a bound or another basis. A root has one of its own.

Rows are named as in the whole tableau. These are msgspec structs, so they go to and from JSON.
"""

from __future__ import annotations

from typing import Literal, TypeAlias

import msgspec

from twocut.geometry.paper.cuts import Side
from twocut.separation.origins import RowKind

PairKind: TypeAlias = Literal["split", "triangle", "wedge", "best"]


class _Move(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class _CutMove(_Move, frozen=True, kw_only=True):
    # Stored rounds that are older than the book's slack are replayed as they were made: each cut's
    # row in coprime integers as it stands, and pivots by Bland's rule.
    coprime: bool = False


class RowMove(_CutMove, frozen=True, tag="row"):
    """Gomory's fractional cut or the GMI cut of one row: a variable, a slack or the objective."""

    row: str
    kind: RowKind = "gmi"


class PairMove(_CutMove, frozen=True, tag="pair"):
    """A cut of two rows, in either order. With no `kind` or `side`, the deepest that there is.

    The paper's cuts are tried first, and the best cut stands in where they do not exist.
    """

    rows: tuple[str, str]
    kind: PairKind | None = None
    side: Side | None = None
    lifted: bool = True


class GeneratorMove(_CutMove, frozen=True, tag="generator"):
    """All the cuts that a generator makes from one tableau."""

    generator: str


class GivenCutsMove(_Move, frozen=True, tag="cuts"):
    """Cuts that came from elsewhere, such as a picture or a user's text. The node holds them."""


class BoundMove(_Move, frozen=True, tag="bound"):
    """New bounds on a column: one side of a branching, or a fixing. None keeps a bound."""

    column: str
    lower: float | None = None
    upper: float | None = None

    def __str__(self) -> str:
        if self.lower is not None and self.lower == self.upper:
            return f"{self.column} = {self.lower:z.17g}"
        sides = (">=", self.lower), ("<=", self.upper)
        return ", ".join(f"{self.column} {sign} {x:z.17g}" for sign, x in sides if x is not None)


class BasisMove(_Move, frozen=True, tag="basis"):
    """The same LP at another optimal basis, which the node holds."""

    description: str = ""


class EditMove(_Move, frozen=True, tag="edit"):
    """A root's move: how its model, which the node holds, came about."""

    description: str = ""


CutMove: TypeAlias = RowMove | PairMove | GeneratorMove  # These say how to make their cuts.
Move: TypeAlias = CutMove | GivenCutsMove | BoundMove | BasisMove | EditMove
