"""Polyhedra of low dimension in integers, by Motzkin's double description method.

Everything is homogeneous. `(x, y, w)` is the point `(x/w, y/w)`, or for `w = 0` a direction, and
the half-space `(a, b, c)` is `a·x + b·y + c ≥ 0`. So unbounded, flat and empty sets need no cases.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul
from typing import TypeAlias

from twocut.arrays import coprime_integers
from twocut.progress import Progress

Homogeneous: TypeAlias = tuple[int, ...]
ExactPoint: TypeAlias = tuple[Fraction, ...]


def homogeneous(*values: Fraction | int) -> Homogeneous:
    """The positive multiple of these numbers that is whole and in lowest terms."""
    return tuple(coprime_integers(values))


def product(first: Sequence[int], second: Sequence[int]) -> int:
    """The dot product: not negative where a half-space holds a point or a direction."""
    total: int = sum(map(mul, first, second))
    return total


def opposite(vector: Homogeneous) -> Homogeneous:
    return tuple(-entry for entry in vector)


@dataclass(frozen=True)
class PolyhedralCone:
    """The sums of nonnegative multiples of `rays` and any multiples of `lines`.

    Bit `k` of a ray's value is set if the ray lies on the boundary of the `k`th half-space.
    """

    rays: dict[Homogeneous, int]
    lines: tuple[Homogeneous, ...]
    count: int = 0  # Of half-spaces so far.

    @classmethod
    def space(cls, size: int) -> PolyhedralCone:
        return cls({}, tuple(tuple(int(i == j) for j in range(size)) for i in range(size)))

    @property
    def generators(self) -> list[Homogeneous]:
        """The rays, and each line in both directions."""
        return [*self.rays, *self.lines, *map(opposite, self.lines)]

    def within(self, normal: Homogeneous, progress: Progress | None = None) -> PolyhedralCone:
        """The part where the product with `normal` is not negative."""
        if progress is not None:
            progress.check()
        bit = 1 << self.count
        for line in self.lines:
            if product(normal, line):
                return self._with_line_halved(normal, line)
        levels = {ray: product(normal, ray) for ray in self.rays}
        rays = {
            ray: tight if levels[ray] else tight | bit
            for ray, tight in self.rays.items()
            if levels[ray] >= 0
        }
        least_shared = len(normal) - len(self.lines) - 2
        inside = [ray for ray in rays if levels[ray]]
        for outer in (ray for ray in self.rays if levels[ray] < 0):
            for inner in inside:
                shared = self.rays[inner] & self.rays[outer]
                if shared.bit_count() >= least_shared and self._is_edge(shared):
                    rays[_mixed(levels[inner], outer, -levels[outer], inner)] = shared | bit
        return PolyhedralCone(rays, self.lines, self.count + 1)

    def _is_edge(self, shared: int) -> bool:
        return sum(tight & shared == shared for tight in self.rays.values()) == 2

    def _with_line_halved(self, normal: Homogeneous, line: Homogeneous) -> PolyhedralCone:
        """The line becomes a ray, and all else slides along it onto the new boundary."""
        half = line if product(normal, line) > 0 else opposite(line)
        level, bit = product(normal, half), 1 << self.count

        def slid(vector: Homogeneous) -> Homogeneous:
            return _mixed(level, vector, -product(normal, vector), half)

        rays = {slid(ray): tight | bit for ray, tight in self.rays.items()} | {half: bit - 1}
        lines = tuple(slid(other) for other in self.lines if other != line)
        return PolyhedralCone(rays, lines, self.count + 1)


@dataclass(frozen=True, eq=False)
class Polyhedron:
    """The points that lie in all of `half_spaces`, some of which may be redundant."""

    size: int  # How many coordinates a point has.
    half_spaces: tuple[Homogeneous, ...]
    cone: PolyhedralCone  # Its first half-space is `w ≥ 0`.

    @classmethod
    def of(cls, size: int, half_spaces: Iterable[Homogeneous] = ()) -> Polyhedron:
        space = PolyhedralCone.space(size + 1).within((0,) * size + (1,))
        return cls(size, (), space).within(*half_spaces)

    @classmethod
    def hull(
        cls, size: int, generators: Iterable[Homogeneous], progress: Progress | None = None
    ) -> Polyhedron:
        """The convex hull of points, extended along any directions among them."""
        polar = PolyhedralCone.space(size + 1)
        for generator in generators:
            polar = polar.within(generator, progress)
        return cls.of(size).within(*polar.generators, progress=progress)

    def within(self, *half_spaces: Homogeneous, progress: Progress | None = None) -> Polyhedron:
        """The part that also lies in these half-spaces."""
        cone = self.cone
        for half_space in half_spaces:
            cone = cone.within(half_space, progress)
        return Polyhedron(self.size, self.half_spaces + half_spaces, cone)

    def within_box(
        self, low: Sequence[Fraction | int], high: Sequence[Fraction | int]
    ) -> Polyhedron:
        """The part between two opposite corners of a box."""
        walls = [
            homogeneous(*(sign * (axis == k) for k in range(self.size)), -sign * corner[axis])
            for axis in range(self.size)
            for sign, corner in ((1, low), (-1, high))
        ]
        return self.within(*walls)

    @cached_property
    def points(self) -> list[Homogeneous]:
        """The vertices. A set that holds a whole line has none, and gives a point of each edge."""
        return [ray for ray in self.cone.rays if ray[-1]]

    @cached_property
    def vertices(self) -> list[ExactPoint]:
        """`points` as fractions."""
        return [tuple(Fraction(x, point[-1]) for x in point[:-1]) for point in self.points]

    @property
    def directions(self) -> list[Homogeneous]:
        """Directions that span all those in which the set has no end."""
        return [] if self.empty else [ray for ray in self.cone.generators if not ray[-1]]

    @property
    def empty(self) -> bool:
        return not self.points

    @property
    def flat(self) -> bool:
        """Whether it has points but no interior."""
        shared = -1
        for tight in self.cone.rays.values():
            shared &= tight
        normals = enumerate(self.half_spaces, 1)
        return not self.empty and any(shared >> k & 1 and any(a[:-1]) for k, a in normals)

    def holds(self, point: Homogeneous) -> bool:
        return all(product(half_space, point) >= 0 for half_space in self.half_spaces)

    def lies_in(self, half_space: Homogeneous) -> bool:
        return self.empty or all(product(half_space, ray) >= 0 for ray in self.cone.generators)

    def highest(self, objective: Homogeneous) -> ExactPoint | None:
        """A vertex with the largest `objective·x`, or None if the set is empty or there is none."""
        if self.empty or any(product(objective, ray[:-1]) > 0 for ray in self.directions):
            return None
        heights = [Fraction(product(objective, point[:-1]), point[-1]) for point in self.points]
        return max(zip(heights, self.vertices, strict=True))[1]

    def faces(self) -> dict[int, list[int]]:
        """For the position of each half-space, the positions of the `points` on its boundary."""
        tight = [self.cone.rays[point] for point in self.points]
        return {
            k: [number for number, bits in enumerate(tight) if bits >> (k + 1) & 1]
            for k in range(len(self.half_spaces))
        }


def removed_pieces(
    before: Polyhedron, half_spaces: Iterable[Homogeneous], progress: Progress | None = None
) -> list[Polyhedron]:
    """The closure of what each half-space in turn takes away from what the earlier ones left."""
    pieces = []
    nothing = Polyhedron.of(before.size, [(0,) * before.size + (-1,)])
    for half_space in half_spaces:
        idle = before.lies_in(half_space)
        pieces.append(nothing if idle else before.within(opposite(half_space)))
        before = before if idle else before.within(half_space, progress=progress)
    return pieces


def _mixed(a: int, first: Homogeneous, b: int, second: Homogeneous) -> Homogeneous:
    return _lowest_terms([a * x + b * y for x, y in zip(first, second, strict=True)])


def _lowest_terms(entries: list[int]) -> Homogeneous:
    common = math.gcd(*entries)
    return tuple(entries) if common <= 1 else tuple(entry // common for entry in entries)
