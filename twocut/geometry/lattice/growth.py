"""Growing a lattice-free body to a maximal one, and rounding it to floats that stay so.

The stored normals are checked in integers with no tolerance, and the body is shrunk until they
pass. A sliver that is millions of units long may then count as not maximal.
"""

import math
from fractions import Fraction

import numpy as np

from twocut.arrays import Floats, Numbers, is_exact
from twocut.errors import InputError
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.outline import Outline, straightened, tolerance_of
from twocut.geometry.lattice.points import deepest_point, interior_point, point_inside
from twocut.geometry.lattice.projective import Point, Triple

_MARGINS = (Fraction(0), *(Fraction(1, 2**bits) for bits in range(50, 19, -3)))


def require_lattice_free(body: Body) -> None:
    """Raise `InputError`, naming the point, if a lattice point is inside the body."""
    refuse_point(interior_point(body))


def refuse_point(inside: Point | None) -> None:
    """Raise `InputError` if there is such a lattice point inside a body."""
    if inside is not None:
        raise InputError(
            f"The lattice point ({inside[0]}, {inside[1]}) lies inside the body, "
            "so the body gives no valid cut."
        )


def grow(body: Body) -> Body:
    """A maximal lattice-free body that holds this one, with edges parallel to some of its own."""
    require_lattice_free(body)
    maximal = certified_body(body.f, grown(Outline.of(body), tolerance_of(body)))
    if maximal is None:
        raise InputError("The grown body is too long and thin for floating point. Use fractions.")
    return maximal


def grown(outline: Outline, tolerance: Fraction) -> Outline:
    """Push each edge out until a lattice point stops it, or drop it if none does.

    A point within `tolerance` of another edge stops nothing, so it may end up that far inside.
    """
    waiting = list(_straightened_edges(outline, tolerance) if tolerance else outline.normals)
    settled: list[Triple] = []
    while waiting:
        normal = waiting.pop()
        others = Outline.around(outline.f, settled + waiting).scaled(1 - tolerance)
        level = _first_level(others, normal, 1 - tolerance)
        if level is not None:
            settled.append(projective.lowest_terms(projective.times(normal, 1 / level)))
    return Outline.around(outline.f, settled)


def certified_body(f: Numbers, outline: Outline) -> Body | None:
    """The outline as a body around `f`, in floats shrunk until lattice-free with no tolerance.

    None if rounding its normals moves it by more than a millionth.
    """
    if is_exact(f):
        return Body(f, projective.to_array(outline.normals, exact=True))
    outline = outline.scaled(min(deepest_point(outline)[0], Fraction(1)))
    for margin in _MARGINS:
        body = Body(f, _rounded(outline.scaled(1 - margin)))
        as_written = Outline.around(outline.f, projective.triples(body.normals))
        if point_inside(as_written) is None and interior_point(body) is None:
            return body
    return None


def _first_level(others: Outline, normal: Triple, free: Fraction) -> Fraction | None:
    """The least `normal·(x − f)` over the lattice points x strictly inside `others`.

    It is known to be at least `free`.
    """

    def level_below(limit: Fraction) -> Fraction | None:
        edge = projective.times(normal, 1 / limit)
        point = point_inside(Outline.around(others.f, [*others.normals, edge]))
        return None if point is None else projective.dot(normal, others.ray_to(point))

    point = point_inside(others)
    if point is None:
        return None
    # Levels are multiples of this step. An edge that a point stops already needs no bisection.
    step = Fraction(1, normal[2] * others.f[2])
    level = level_below(free + step) or projective.dot(normal, others.ray_to(point))
    while (lower := level_below(level)) is not None:
        # Bisecting as well keeps a long row of lattice points from being met one at a time.
        middle = (free + lower) / 2
        lowest = level_below(middle)
        free, level = (middle, lower) if lowest is None else (free, min(lower, lowest))
    return level


def _straightened_edges(outline: Outline, tolerance: Fraction) -> list[Triple]:
    """Undo the tilt that rounded vertices give to edges along a lattice direction."""
    if not outline.bounded:
        return list(outline.normals)
    corners = projective.polar(outline.normals)
    normals = []
    for normal in outline.normals:
        straight = straightened(normal, 2.0**-40)
        change = projective.minus(straight, normal)
        slight = all(64 * abs(projective.dot(change, corner)) <= tolerance for corner in corners)
        normals.append(straight if slight else normal)
    return normals


def _rounded(outline: Outline) -> Floats:
    if outline.bounded:
        return projective.to_array(outline.normals, exact=False)
    return np.array([_rounded_in_line(normal) for normal in outline.normals])


def _rounded_in_line(normal: Triple) -> tuple[float, float]:
    """Floats in exactly the normal's direction: a split tilted by any amount holds a point."""
    x, y, w = normal
    length = math.gcd(x, y)
    p, q = x // length, y // length
    # Leave enough bits unused that multiplying by p and by q rounds nothing.
    bits = 53 - (max(abs(p), abs(q)) - 1).bit_length()
    if bits < 53 // 2:
        return x / w, y / w
    mantissa, exponent = math.frexp(length / w)
    size = math.ldexp(math.ceil(math.ldexp(mantissa, bits)), exponent - bits)
    return p * size, q * size
