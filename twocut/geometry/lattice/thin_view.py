"""A body seen in a lattice basis in which it is thin, after Fukasawa, Poirrier and Xavier.

There a few lattice lines hold the least gauge over any shifted copy of the lattice.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from twocut.geometry.lattice import projective
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.projective import Point, Triple


class LatticeBasis(NamedTuple):
    """A basis of the lattice, with coordinates `t = thin·x` and `u = long·x`, of determinant 1."""

    thin: Point
    long: Point

    @classmethod
    def reduced(cls, xx: Any, xy: Any, yy: Any) -> LatticeBasis:
        """Gauss's reduction of the quadratic form with these entries, which may be singular."""
        (a, b), (c, d) = (1, 0), (0, 1)
        while True:
            if xx > 0:
                steps = int((2 * xy + xx) // (2 * xx))
                c, d = c - steps * a, d - steps * b
                xy, yy = xy - steps * xx, yy - steps * (2 * xy - steps * xx)
            if xx <= yy or xx <= 0:
                return cls((a, b), (c, d))
            a, b, c, d, xx, xy, yy = c, d, -a, -b, yy, -xy, xx

    def coordinates(self, x: Any, y: Any) -> tuple[Any, Any]:
        (a, b), (c, d) = self
        return a * x + b * y, c * x + d * y

    def point(self, t: Any, u: Any) -> tuple[Any, Any]:
        (a, b), (c, d) = self
        return d * t - b * u, a * u - c * t

    def normal_coordinates(self, x: Any, y: Any) -> tuple[Any, Any]:
        (a, b), (c, d) = self
        return d * x - c * y, a * y - b * x

    def normal(self, t: Any, u: Any) -> tuple[Any, Any]:
        (a, b), (c, d) = self
        return a * t + c * u, b * t + d * u


@dataclass(frozen=True)
class ThinView:
    """A body that does not open out, relative to `f` and in the coordinates `(t, u)`."""

    basis: LatticeBasis
    normals: list[Point]  # Each over `denominator`, in the outline's order.
    denominator: int
    # A point of the body with the largest t, and one with the smallest. The least gauge on a line
    # of constant t lies on the ray through one of them.
    peaks: tuple[Triple, Triple]

    @classmethod
    def of(cls, outline: Outline) -> ThinView:
        corners = projective.polar(outline.normals)
        basis = _thin_basis(outline, corners)
        numerators, denominator = projective.over_one_denominator(outline.normals)
        normals = [basis.normal_coordinates(*normal) for normal in numerators]
        corners = [(*basis.coordinates(x, y), w) for x, y, w in corners]
        top, bottom = (_peak(basis, normals, denominator, corners, sign) for sign in (1, -1))
        return cls(basis, normals, denominator, (top, bottom))

    def gauge(self, ray: Triple) -> Fraction:
        t, u = self.basis.coordinates(ray[0], ray[1])
        return Fraction(max([a * t + b * u for a, b in self.normals]), ray[2] * self.denominator)

    def least(self, ray: Triple) -> tuple[Fraction, Point]:
        """The least gauge of `ray + k` over the lattice, and a `k` that attains it."""
        (start_t, start_u), unit = self.basis.coordinates(ray[0], ray[1]), ray[2]
        lines = [-(start_t // unit), -(start_t // unit) - 1]  # The next one above, and below.
        least, winner = -1, (0, 0)
        open_sides = [0, 1]
        while open_sides:
            side = open_sides.pop(0)
            peak_t, peak_u, peak_w = self.peaks[side]
            t = start_t + lines[side] * unit
            if least >= 0 and abs(t) * peak_w * self.denominator >= least * abs(peak_t):
                continue
            before = (t * peak_u - start_u * peak_t) // (unit * peak_t)
            for step in (before, before + 1):
                u = start_u + step * unit
                value = max([a * t + b * u for a, b in self.normals])
                if least < 0 or value < least:
                    least, winner = value, (lines[side], step)
            lines[side] += -1 if side else 1
            open_sides.append(side)
        return Fraction(least, unit * self.denominator), self.basis.point(*winner)


def _thin_basis(outline: Outline, corners: Sequence[Triple]) -> LatticeBasis:
    if outline.bounded:
        numerators, _ = projective.over_one_denominator(corners)
        spans = [(x - numerators[0][0], y - numerators[0][1]) for x, y in numerators[1:]]
    else:
        ring = projective.neighbours(outline.normals)
        x, y, _ = next(a for a, b in ring if projective.turn(a, b) == 0)
        spans = [(-y, x)]
    return LatticeBasis.reduced(
        sum(x * x for x, _ in spans), sum(x * y for x, y in spans), sum(y * y for _, y in spans)
    )


def _peak(
    basis: LatticeBasis, normals: list[Point], denominator: int, corners: list[Triple], sign: int
) -> Triple:
    flat = next((a for a, b in normals if b == 0 and a * sign > 0), None)
    if flat is None:
        peak = corners[0]
        for corner in corners[1:]:
            if sign * (corner[0] * peak[2] - peak[0] * corner[2]) > 0:
                peak = corner
        return peak
    # A whole edge ties. Its point nearest to f gives the translates that are easiest to draw.
    square, product = basis.coordinates(*basis.thin)
    t = Fraction(denominator, flat)
    u = t * product / square
    for a, b in normals:
        if b:
            end = (denominator - a * t) / b
            u = min(u, end) if b > 0 else max(u, end)
    return projective.triple(t, u)
