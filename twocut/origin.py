"""Where a cut came from: the base of a tagged union, whose members are in `separation.origins`.

A new kind of cut is a subclass with a new `tag`. Its fields are its stored form, and its `derive`
says which rule gives the cut. The rules check all that they are told, so an origin can fail to
prove its cut, but cannot prove a false one.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, ClassVar, Protocol, TypeVar

import msgspec

from twocut.errors import NoProofError
from twocut.geometry.choice import CutChoice
from twocut.notation import listed

if TYPE_CHECKING:
    from twocut.arrays import Floats
    from twocut.geometry.body import Body
    from twocut.geometry.paper.cuts import Side
    from twocut.lp.model import Model

T_co = TypeVar("T_co", covariant=True)
T = TypeVar("T")

MEMBERS: dict[str, type[Origin]] = {}  # By tag.


class Rules(Protocol[T_co]):
    """The ways to a valid cut from a tableau. Each raises `NoProofError` if it does not apply."""

    def split(self, weights: Mapping[int, int], origin: Origin) -> T_co:
        """The cut of the split on `Σ weights[j] · x[j]`, where each `x[j]` is an integer."""

    def polyhedron(self, edges: Sequence[Sequence[float]], origin: Origin) -> T_co:
        """The cut of a lattice-free body in the space of the origin's rows `x`, up to four.

        An edge `(*a, b)` means `a·x ≤ b`.
        """

    def body(self, body: Body, origin: Origin) -> T_co:
        """The cut of a body in the plane of the origin's two rows, moved to lie around `f`."""

    def paper_body(self, eta: float, mu: float, origin: Origin) -> T_co:
        """The cut of the paper's split, triangle or wedge with these slopes."""


class Origin(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    """A cut's kind and its tableau rows. This class itself stands for an unknown derivation."""

    tag: ClassVar[str] = "unknown"

    kind: str
    # Basic variables, numbered as in `Model`, or `OBJECTIVE`. In a pair the horizontal is first.
    rows: tuple[int, ...] = msgspec.field(name="columns")

    def __init_subclass__(cls) -> None:
        if "tag" in vars(cls):
            MEMBERS[cls.tag] = cls

    @property
    def side(self) -> Side | None:
        return None

    @property
    def lifted(self) -> bool:
        return True

    @property
    def complemented(self) -> tuple[int, ...]:
        """The nonbasic columns that are measured from their other bound, which moves `f`."""
        return ()

    @property
    def choice(self) -> CutChoice:
        """The cut to ask for in the picture of its rows. With no `kind`, no picture has it."""
        return CutChoice()

    def derive(self, rules: Rules[T]) -> T:
        """The cut, by one of the `rules`."""
        raise NoProofError("twocut does not know how the cut was derived.")

    def body_around(self, f: Floats) -> Body | None:
        """The lattice-free body in floats, given the rows' values, of shape (rows,)."""
        return None

    def row_names(self, model: Model) -> tuple[str, ...]:
        return tuple("the objective" if row < 0 else model.variable_label(row) for row in self.rows)

    def describe(self, row_names: Sequence[str]) -> str:
        """Such as "triangle cut of x and y"."""
        return f"{self.kind} cut of {listed(row_names)}" if row_names else f"{self.kind} cut"

    def columns_named(self) -> tuple[int, ...]:
        """The columns that it names beside its `rows`, which a model must have for it to fit."""
        return self.complemented


MEMBERS[Origin.tag] = Origin
CUSTOM = Origin("custom", ())  # Of a cut that a user typed, or that a user's function made.
