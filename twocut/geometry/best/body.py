"""The maximal lattice-free body with the least `Σ ψ(rʲ)`. Weights are folded into the rays.

Rays of more than 16 directions are summed in sectors, which gives a lower bound. A sector is
divided where the body has a vertex in it, until the bound meets the body's value. Four rays along
the axes, of no or tiny weight, keep `f` inside and the edges away from it, so the bound ignores
bodies that gain only by passing extremely near `f`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from twocut.arrays import Ints, Number, Numbers, is_exact
from twocut.geometry.best.row_generation import AXES, SEARCH_WORK, generate_rows
from twocut.geometry.best.splits import split_directions, split_normals
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.growth import grown
from twocut.geometry.lattice.outline import FLOAT_TOLERANCE, Outline
from twocut.geometry.lattice.projective import Triple
from twocut.geometry.lattice.thin_view import LatticeBasis

# In floats the search has finished when it is this near its lower bound, relative to its value.
FLOAT_GAP = 1e-7
# In floats, short rays along the axes join the sum, this share of the others' length. They keep
# the search from an edge that misses f, or a lattice point, by rounding error alone.
GUARD = 1e-8
GROWTH_WORK = 5 * SEARCH_WORK
FIRST_SPLITS = split_directions(3)
# Up to this many directions, each starts in a sector of its own.
FEW_DIRECTIONS = 16
FIRST_SECTORS = 8
SAME_ANGLE = 1e-12


@dataclass(frozen=True, eq=False)
class Sectors:
    """Many rays gathered into a few sectors, so that the best cut's LP stays small.

    A gauge is sublinear, so replacing a sector's rays by their sum can only lower the optimum. It
    changes nothing if all of them leave the body through one edge.
    """

    rays: Numbers  # One for each direction, anticlockwise.
    starts: Ints  # The first ray of each sector.

    @classmethod
    def of(cls, rays: Numbers) -> Sectors:
        """The first sectors of rays of shape (k, 2). There must be a ray, and none may be zero."""
        across = rays[:, 0] / abs(rays).sum(axis=1)
        quarter_turns = np.where(rays[:, 1] >= 0, 1 - across, 3 + across)
        order = np.argsort(quarter_turns, kind="stable")
        quarter_turns = quarter_turns[order]
        steps = np.diff(quarter_turns, prepend=-1)
        firsts = np.flatnonzero(steps > (0 if is_exact(rays) else SAME_ANGLE))
        merged = np.add.reduceat(rays[order], firsts)
        if len(merged) <= FEW_DIRECTIONS:
            return cls(merged, np.arange(len(merged)))
        # Sectors of about equal weight, none so wide that its rays could cancel.
        weight = np.cumsum(abs(merged).sum(axis=1))
        by_weight = cls(merged, np.array([0])).split(weight * FIRST_SECTORS // weight[-1])
        return by_weight.split(quarter_turns[firsts] // 1)

    @property
    def sums(self) -> Numbers:
        sums: Numbers = np.add.reduceat(self.rays, self.starts)
        return sums

    def split(self, labels: Numbers) -> Sectors:
        """Start a new sector wherever a ray's label differs from the one before."""
        changes = np.flatnonzero(labels[1:] != labels[:-1]) + 1
        return Sectors(self.rays, np.union1d(self.starts, changes))


class BestBody(NamedTuple):
    """The body that a search found, a bound on how good any body can be, and the work spent."""

    outline: Outline
    lower_bound: Number  # In floats, only for bodies on which the guards cost no more.
    work: int


class _Candidate(NamedTuple):
    value: Any
    outline: Outline


def best_body(f: Numbers, rays: Numbers, work: int, guard: float = GUARD) -> BestBody:
    """The best body around `f` for rays of shape (k, 2), as far as about `work` pivots find it.

    `f` must not be a lattice point.
    """
    exact = is_exact(f)
    rays = rays[(rays != 0).any(axis=1)]
    cost = Fraction(0) if exact else guard * (float(abs(rays).sum()) or 1.0)
    # In a basis that suits the rays, the lattice points and the splits that matter are near f.
    basis = _basis_for(rays)
    rays = np.column_stack(basis.coordinates(*rays.T))
    x, y, w = projective.triple(*f.tolist())
    t, u = basis.coordinates(x, y)
    found = _search((t % w, u % w, w), rays, cost, work)
    normals = [(*basis.normal(a, b), scale) for a, b, scale in found.outline.normals]
    return found._replace(outline=Outline.around((x, y, w), normals))


def _search(f: Triple, rays: Numbers, guard: Number, work: int) -> BestBody:
    exact = is_exact(rays)
    guards = AXES.astype(rays.dtype) * guard
    if not len(rays):
        return BestBody(_best_split(f, guards).outline, 0 * guard, 0)
    sectors = Sectors.of(rays)
    all_rays = np.concatenate([sectors.rays, guards])
    best, spent = _best_split(f, all_rays), 0
    bound: Number = 0 * guard
    points = [(t, u) for t in range(-1, 3) for u in range(-1, 3)]
    near_enough = 1 if exact else 1 - FLOAT_GAP

    while bound < (goal := best.value * near_enough) and spent < work:
        generated = generate_rows(f, sectors.sums, guard, points, goal, work - spent)
        spent += generated.work
        if generated.bound < math.inf:  # Only rounding error can make the LP infeasible.
            bound = max(bound, generated.bound)
        if generated.outline is None:
            break
        outline = grown(generated.outline, Fraction(0) if exact else FLOAT_TOLERANCE)
        spent += GROWTH_WORK
        by_edge = all_rays @ projective.to_array(outline.normals, exact=exact).T
        if (value := by_edge.max(axis=1).sum()) < goal:
            best = _Candidate(value, outline)
        finer = sectors.split(by_edge[: -len(guards)].argmax(axis=1))
        if len(finer.starts) == len(sectors.starts):
            break
        sectors = finer
    normals = projective.to_array(best.outline.normals, exact=exact)
    return BestBody(best.outline, bound - (guards @ normals.T).max(axis=1).sum(), spent)


def _best_split(f: Triple, rays: Numbers) -> _Candidate:
    """The best of the small splits: often the optimum, and otherwise something to fall back on."""
    exact = is_exact(rays)
    directions = FIRST_SPLITS.astype(rays.dtype)
    heights = directions @ projective.to_array([f], exact=exact)[0] % 1
    usable = np.flatnonzero(np.minimum(heights, 1 - heights) > (0 if exact else 1e-15))
    rises = rays @ directions[usable].T
    ups, downs = np.maximum(rises, 0).sum(axis=0), np.maximum(-rises, 0).sum(axis=0)
    values = ups / (1 - heights[usable]) + downs / heights[usable]
    chosen = values.argmin()
    normals = split_normals(f, FIRST_SPLITS[usable[chosen]].tolist())
    return _Candidate(values[chosen], Outline.around(f, normals))


def _basis_for(rays: Numbers) -> LatticeBasis:
    if is_exact(rays):
        (xx, xy), (_, yy) = (rays.T @ rays).tolist()
        return LatticeBasis.reduced(xx, xy, yy)
    scaled = rays / abs(rays).max(initial=np.finfo(float).tiny)
    form = scaled.T @ scaled
    # Rounding the form, and making it slightly rounder, keeps the basis's entries near 1,000.
    (xx, xy), (_, yy) = (form * (2**60 / max(form.trace(), 1))).astype(np.int64).tolist()
    return LatticeBasis.reduced(xx + 2**20, xy, yy + 2**20)
