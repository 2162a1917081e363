"""A cut of a round, in floats or in fractions."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, TypeAlias

from twocut.arrays import Number
from twocut.geometry.body import Body
from twocut.geometry.paper.cuts import Side
from twocut.mathml import inequality_html
from twocut.notation import number_text, sum_text
from twocut.separation.cut import Cut, CutKind

RoundKind: TypeAlias = CutKind | Literal["gomory"]


@dataclass(frozen=True, eq=False, repr=False)
class RoundCut:
    """The cut `Σ coefficients[name] × name ≥ rhs`, and where it came from.

    In an exact round its numbers are coprime integers, held as fractions.
    """

    kind: RoundKind
    rows: tuple[str, ...]  # Of the whole tableau. For a pair, the horizontal one is first.
    coefficients: dict[str, Number]
    rhs: Number
    depth: float  # Its distance from the LP optimum.
    proved: bool
    side: Side | None = None
    # The lattice-free body in the plane of a pair's `rows`. A generator's float cut may lack it.
    body: Body | None = None
    # The same cut as `Σ ψ s ≥ 1`, by the name of each `s`. None where it was made in floats.
    psi: dict[str, Number] | None = None

    @classmethod
    def of(cls, cut: Cut, body: Body | None = None) -> RoundCut:
        numbers: dict[str, Number] = dict(cut.coefficients)
        if not cut.origin.complemented:  # Else its body lies around another point than `f`.
            body = body or cut.origin.body
        return cls(cut.kind, cut.rows, numbers, cut.rhs, cut.depth, cut.proved, cut.side, body)

    def as_written(self) -> tuple[dict[str, Number], Literal["<=", ">="], Number]:
        """The terms, sign and right-hand side as a book has them: the first term is positive."""
        if next(iter(self.coefficients.values()), 1) > 0:
            return self.coefficients, ">=", self.rhs
        return {name: 0 - value for name, value in self.coefficients.items()}, "<=", 0 - self.rhs

    def __str__(self) -> str:
        terms, sign, rhs = self.as_written()
        return (
            f"{sum_text((value, name) for name, value in terms.items())} {sign} {number_text(rhs)}"
        )

    def __repr__(self) -> str:
        return f"Cut({self.kind}, {self})"

    def _repr_html_(self) -> str:
        return inequality_html(self.coefficients, self.rhs)
