"""The trivial lifting `min ψ(r + k)` over `k ∈ ℤ²`, for any body however thin."""

from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats, Numbers, is_exact
from twocut.errors import InputError
from twocut.geometry.body import Body
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.thin_view import ThinView


class Lifting(NamedTuple):
    """The lifted coefficients of some rays, and the translates that give them."""

    values: Numbers  # (k,)
    # (k, 2) whole numbers with `values = ψ(rays + translates)`; zero where none does better.
    translates: Numbers


def lift(body: Body, rays: Numbers) -> Lifting:
    """Lift rays of shape (k, 2), exactly if both they and the body are fractions."""
    outline = Outline.of(body)
    if outline.opens_out:
        raise InputError("The body holds a whole cone, so its gauge has no least translate.")
    view = ThinView.of(outline)
    if body.exact and is_exact(rays):
        return _lift_fractions(view, rays)
    rays = np.asarray(rays, dtype=float)
    if not np.isfinite(rays).all():
        raise InputError("A ray must have finite coordinates.")
    if not _suits_floats(view):
        return Lifting(*(found.astype(float) for found in _lift_fractions(view, rays)))
    values, translates = _lift_floats(view, rays)
    unlifted = body.as_float().gauge(rays)
    translates[values >= unlifted * (1 - 2.0**-48)] = 0
    return Lifting(np.minimum(values, np.maximum(unlifted, 0)), translates)


def _suits_floats(view: ThinView) -> bool:
    """Whether the change of basis keeps ten digits of a ray, and no number is out of range."""
    longest = max(abs(entry) for row in view.basis for entry in row)
    sizes = [(abs(a) + abs(b), view.denominator) for a, b in view.normals]
    sizes += [(abs(t) + abs(u), w) for t, u, w in view.peaks]
    return longest < 2**18 and all(abs(a.bit_length() - b.bit_length()) < 50 for a, b in sizes)


def _lift_fractions(view: ThinView, rays: Numbers) -> Lifting:
    values, translates = np.empty(len(rays), dtype=object), np.zeros(rays.shape, dtype=object)
    for index, ray in enumerate(projective.triples(rays)):
        values[index], translate = view.least(ray)
        if values[index] < view.gauge(ray):
            translates[index] = translate
    return Lifting(values, translates)


def _lift_floats(view: ThinView, rays: Floats) -> Lifting:
    """`ThinView.least` for all rays at once."""
    normals = np.array([(a / view.denominator, b / view.denominator) for a, b in view.normals])
    steps = np.rint(rays)
    start_t, start_u = view.basis.coordinates(*(rays - steps).T)
    least, winners = np.full(len(rays), np.inf), np.zeros((2, len(rays)))
    first_line, distance, searching = -np.floor(start_t), 0, True
    while searching:
        searching = False
        for (peak_t, peak_u, peak_w), offset in zip(
            view.peaks, (distance, -1 - distance), strict=True
        ):
            heights = start_t + (first_line + offset)
            hopeful = np.flatnonzero(heights * (peak_w / peak_t) < least)
            if not hopeful.size:
                continue
            searching = True
            t, u = heights[hopeful], start_u[hopeful]
            before = np.floor(t * (peak_u / peak_t) - u)
            for step in (before, before + 1):
                values = np.max(normals[:, :1] * t + normals[:, 1:] * (u + step), axis=0)
                gains = values < least[hopeful]
                better = hopeful[gains]
                least[better] = values[gains]
                winners[:, better] = first_line[better] + offset, step[gains]
        distance += 1
    return Lifting(np.maximum(least, 0), np.column_stack(view.basis.point(*winners)) - steps + 0.0)
