"""From a body's vertices to its normals, and back."""

from fractions import Fraction

import numpy as np

from twocut.arrays import Numbers, is_exact, to_fractions
from twocut.errors import InputError
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.outline import FLOAT_TOLERANCE, Outline
from twocut.geometry.lattice.projective import Triple
from twocut.notation import number_text, without_noise

# In floats, a vertex that juts out of an edge by no more than this share lies on that edge.
COLLINEAR = Fraction(1, 2**40)


def body_from_vertices(f: Numbers, vertices: Numbers, directions: Numbers | None = None) -> Body:
    """The convex body with these vertices, unbounded along any `directions`. Exact if `f` is.

    The vertices may come in any order, be repeated or lie on an edge.
    """
    exact = is_exact(f)
    centre = projective.triple(*_checked(f, exact)[0].tolist())
    vertices = _checked(vertices, exact)
    rays = [projective.minus(vertex, centre) for vertex in projective.triples(vertices)]
    endless = [] if directions is None else projective.triples(_checked(directions, exact))
    points = rays + [(x, y, 0) for x, y, _ in endless]

    ring = projective.hull(points, Fraction(0) if exact else COLLINEAR)
    if not rays or not projective.surrounds_origin(ring):
        if _is_flat(points):
            raise InputError("The body is flat: it needs three vertices that are not on one line.")
        raise InputError(f"f = {point_text(f)} must lie strictly inside the body.")
    normals = projective.hull(projective.polar(ring))
    corners, least = set(ring), 1 if exact else 1 - FLOAT_TOLERANCE
    for vertex, ray in zip(vertices, rays, strict=True):
        on_boundary = (projective.dot(normal, ray) >= least for normal in normals)
        if not normals or not (ray in corners or any(on_boundary)):
            raise InputError(
                f"The body is not convex: its vertex {point_text(vertex)} lies inside the hull "
                "of the others."
            )
    try:
        return Body(f, projective.to_array(normals, exact=exact))
    except OverflowError:
        raise InputError("f is too near an edge of the body for floating point.") from None


def body_vertices(body: Body, reach: int | None = None) -> Numbers:
    """The vertices, anticlockwise. A split has none.

    With `reach`, an unbounded body is first cut off that far from `f` in each coordinate.
    """
    outline = Outline.of(body)
    if reach is not None and not outline.bounded:
        outline = outline.clipped(reach)
    x, y, w = outline.f
    corners = (projective.minus(ray, (-x, -y, w)) for ray in projective.polar(outline.normals))
    return projective.to_array(corners, exact=body.exact)


def is_bounded(body: Body) -> bool:
    """Whether the body is a polygon, unlike a split or a wedge."""
    return Outline.of(body).bounded


def point_text(point: Numbers) -> str:
    x, y = map(number_text, without_noise(point))
    return f"({x}, {y})"


def _checked(points: Numbers, exact: bool) -> Numbers:
    points = np.asarray(points).reshape(-1, 2)
    if not is_exact(points) and not np.isfinite(points).all():
        raise InputError("The coordinates of f and of a body's vertices must be finite.")
    return to_fractions(points) if exact else points.astype(float)


def _is_flat(points: list[Triple]) -> bool:
    """Whether all lie on one line. The first must be finite."""
    spans = [projective.minus(point, points[0]) for point in points]
    spans = [span for span in spans if span[0] or span[1]]
    return all(projective.turn(spans[0], span) == 0 for span in spans)
