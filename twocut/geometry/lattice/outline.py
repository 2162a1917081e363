"""A body in integers: the form in which every question about lattice points is decided."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.projective import Point, Triple

# In floats, a point whose gauge is this near 1 is on the boundary. Fractions get no tolerance.
FLOAT_TOLERANCE = Fraction(1, 2**30)
# The largest entry of a lattice direction that is recognised in a float normal.
LARGEST_DIRECTION = 2**24


@dataclass(frozen=True)
class Outline:
    """A body as `f` and the normals of its edges, anticlockwise and none of them redundant."""

    f: Triple
    normals: tuple[Triple, ...]

    @classmethod
    def around(cls, f: Triple, normals: Iterable[Triple]) -> Outline:
        return cls(f, tuple(projective.hull(normals)))

    @classmethod
    def of(cls, body: Body) -> Outline:
        """A body's outline. Float normals that round a lattice direction get it back."""
        normals = projective.triples(body.normals)
        if not body.exact:
            normals = [straightened(normal, 2.0**-50) for normal in normals]
        return cls.around(projective.triple(*body.f.tolist()), normals)

    @property
    def bounded(self) -> bool:
        return projective.surrounds_origin(self.normals)

    @property
    def opens_out(self) -> bool:
        """Whether the body holds a cone with an interior, as a wedge does and a split does not."""
        return len(self.normals) < 2 or any(
            projective.turn(a, b) < 0 for a, b in projective.neighbours(self.normals)
        )

    @property
    def steepness(self) -> float:
        """The most by which an error of 1 in each coordinate can change the gauge."""
        return max((abs(x) + abs(y)) / w for x, y, w in self.normals)

    def ray_to(self, point: Point) -> Triple:
        return projective.minus((*point, 1), self.f)

    def scaled(self, factor: Fraction) -> Outline:
        """The body enlarged about `f` by this factor."""
        if factor == 1:
            return self
        inverse = 1 / factor
        return Outline(self.f, tuple(projective.times(normal, inverse) for normal in self.normals))

    def clipped(self, reach: int) -> Outline:
        """The part within `reach` of `f` in each coordinate."""
        box = [(1, 0, reach), (0, 1, reach), (-1, 0, reach), (0, -1, reach)]
        return Outline.around(self.f, [*self.normals, *box])


def tolerance_of(body: Body) -> Fraction:
    """The relative error that is allowed for in a body's normals: none for fractions."""
    return Fraction(0) if body.exact else FLOAT_TOLERANCE


def straightened(normal: Triple, error: float) -> Triple:
    """The normal along a lattice direction whose slope is within this relative error, if any."""
    x, y, w = normal
    if not x or not y:
        return normal
    # Euclid's algorithm passes through the best approximations p/q of |x/y|.
    larger, smaller, p, q, last_p, last_q = abs(x), abs(y), 1, 0, 0, 1
    top, bottom = error.as_integer_ratio()
    allowed = abs(x) * top
    while smaller * bottom > allowed * q:
        quotient, rest = divmod(larger, smaller)
        larger, smaller = smaller, rest
        p, q, last_p, last_q = quotient * p + last_p, quotient * q + last_q, p, q
        if p > LARGEST_DIRECTION or q > LARGEST_DIRECTION:
            return normal
    length = abs(x) + abs(y)
    return (p if x > 0 else -p) * length, (q if y > 0 else -q) * length, w * (p + q)
