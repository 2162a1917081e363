"""The arithmetic behind one coefficient: the edge that its ray leaves by, and its translate."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from twocut.arrays import Number, Numbers, is_exact, to_fractions
from twocut.geometry.body import Body
from twocut.geometry.lattice.body_cut import lifted_by
from twocut.geometry.paper.cuts import SceneCut
from twocut.notation import small_integers

_NOISE = 1e-12


class RayExit(NamedTuple):
    """A ray against the edge `form·x = level` that it meets first, or comes nearest to meeting.

    So `psi = form·ray / (level − form·f)`, and `point = f + ray / psi`.
    """

    ray: Numbers  # (2,)
    edge: int  # Its row in the body's normals.
    form: Numbers  # (2,), in small whole numbers if it can be, and with a positive first term.
    level: Number
    psi: Number
    point: Numbers | None  # None if the ray never leaves the body.


class CoefficientWorking(NamedTuple):
    """How a ray gets its coefficient. The last two fields are None unless lifting lowers it."""

    unlifted: RayExit
    translate: Numbers | None = None  # (2,): the lattice vector that is added to the ray.
    lifted: RayExit | None = None


def ray_exit(body: Body, ray: Numbers) -> RayExit:
    """Where a ray of shape (2,) leaves the body, in the body's own kind of number."""
    exact = body.exact
    ray = to_fractions(ray) if exact else ray.astype(float)
    edge = int(np.argmax(body.normals @ ray))
    normal, f = body.normals[edge], body.f if exact else body.f.astype(float)
    longest = int(np.argmax(np.abs(normal)))
    form = _without_noise(normal / abs(normal[longest]), 1)
    form = form if form[np.flatnonzero(form)[0]] > 0 else 0 - form
    if integers := small_integers(form.tolist()):
        form = to_fractions(integers) if exact else np.array(integers, float)
    room = form[longest] / normal[longest]
    sums = np.array([room + form @ f, form @ ray])
    level, rate = _without_noise(sums, np.abs(form) @ np.abs([f, ray]).T).tolist()
    point = _without_noise(f + ray * (room / rate), np.abs(f)) if rate * room > 0 else None
    return RayExit(ray, edge, form, level, rate / room + 0, point)


def coefficient_working(cut: SceneCut, ray: Numbers, *, lifted: bool) -> CoefficientWorking:
    """The working for a ray of shape (2,), which is `lifted` only if it is an integer ray."""
    unlifted = ray_exit(cut.body, ray)
    if not lifted:
        return CoefficientWorking(unlifted)
    translate = lifted_by(cut, ray[None].astype(float)).translates[0]
    translate = to_fractions(translate) if cut.body.exact else translate + 0.0
    moved = ray_exit(cut.body, _without_noise(unlifted.ray + translate, np.abs(translate)))
    if unlifted.psi - moved.psi <= (0 if cut.body.exact else _NOISE * (1 + abs(float(moved.psi)))):
        return CoefficientWorking(unlifted)
    return CoefficientWorking(unlifted, translate, moved)


def _without_noise(values: Numbers, terms: Numbers | float) -> Numbers:
    """The values, with 0 for a float that is only the rounding error of terms of this size."""
    return values if is_exact(values) else np.where(np.abs(values) <= _NOISE * terms, 0.0, values)
