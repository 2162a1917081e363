"""The integer optimum of a small scene, to hold the bounds of its cuts against.

It matters whether a ray hits a lattice point exactly, so a float that is the rounding of a fraction
with a denominator up to 10,000 is read as that fraction.
"""

import heapq
import math
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from twocut.arrays import Number, Numbers, to_fraction
from twocut.errors import InputError, LimitError
from twocut.geometry.best.row_generation import AXES, SEARCH_WORK
from twocut.geometry.best.weights import ray_weights
from twocut.geometry.lattice import projective
from twocut.geometry.lattice.outline import Outline
from twocut.geometry.lattice.projective import Point, Triple
from twocut.geometry.lattice.thin_view import ThinView
from twocut.geometry.scene import Scene
from twocut.limits import MAX_BOUND_RAYS, MAX_OPTIMUM_STEPS
from twocut.notation import simple_fraction


class IntegerOptimum(NamedTuple):
    """The least cost of reaching a lattice point, and the point."""

    value: Number
    point: Point  # The lattice point `f + Σ rʲ sⱼ` of an optimal `s`.


def integer_optimum(scene: Scene, costs: ArrayLike | None = None) -> IntegerOptimum | None:
    """The least `Σ cⱼ sⱼ` that reaches a lattice point, with `s` whole on the integer rays.

    None if no lattice point can be reached. Costs default to 1; bounds play no part. Floats are
    read as the simple fractions that they round, since reaching a point allows no error.
    """
    prices = ray_weights(scene, costs)
    if len(prices) > MAX_BOUND_RAYS:
        raise LimitError(f"A pair's optimum is computed for at most {MAX_BOUND_RAYS} rays.")
    if not (prices > 0).all():
        raise InputError("The integer optimum needs a positive cost for every ray.")
    rays, prices = _meant(scene.rays), _meant(prices)
    flowing = ~scene.integer
    cone = _Cone(projective.triples(rays[flowing] / prices[flowing, None]))

    best: IntegerOptimum | None = None
    for spent, position in _positions(_meant(scene.f), rays[scene.integer], prices[scene.integer]):
        if best is not None and spent >= best.value:
            break
        rest = cone.cheapest_point(projective.triple(*position))
        if rest is not None and (best is None or spent + rest.value < best.value):
            best = IntegerOptimum(spent + rest.value, rest.point)
    return best if best is None or scene.exact else IntegerOptimum(float(best.value), best.point)


def _positions(f: Numbers, rays: Numbers, prices: Numbers) -> Iterator[tuple[Fraction, Any]]:
    """Where whole steps along the rays lead, the cheapest first, once for each point modulo ℤ²."""
    waiting, seen = [(Fraction(0), tuple(f))], set()
    steps = 0
    while waiting:
        spent, (x, y) = heapq.heappop(waiting)
        if (x % 1, y % 1) not in seen:
            seen.add((x % 1, y % 1))
            yield spent, (x, y)
            steps += len(rays) + SEARCH_WORK  # The caller searches from each position.
            if steps > MAX_OPTIMUM_STEPS:
                raise LimitError(
                    f"The search for the integer optimum passed {MAX_OPTIMUM_STEPS:,} steps."
                )
            for (across, up), price in zip(rays, prices, strict=True):
                heapq.heappush(waiting, (spent + price, (x + across, y + up)))


class _Cone:
    """What the continuous rays reach. Each ray is given at the length that costs 1."""

    def __init__(self, rays: list[Triple]) -> None:
        self._rays = projective.hull(rays)
        self._spread = any(projective.turn(a, b) for a, b in permutations(self._rays, 2))

    def cheapest_point(self, start: Triple) -> IntegerOptimum | None:
        x, y, w = start
        if x % w == 0 and y % w == 0:
            return IntegerOptimum(Fraction(0), (x // w, y // w))
        if not self._spread and not self._line_meets_lattice(start):
            return None
        # The cost is the gauge of the rays' hull. Dear rays along the axes put the start inside
        # it; once they are dear enough, the cheapest point does without them.
        penalty = 2**16
        while True:
            tips = projective.hull([*self._rays, *((a, b, penalty) for a, b in AXES.tolist())])
            outline = Outline.around(start, projective.polar(tips))
            value, point = ThinView.of(outline).least((-x, -y, w))
            if self._reaches(outline.ray_to(point), value):
                return IntegerOptimum(value, point)
            penalty *= penalty

    def _line_meets_lattice(self, start: Triple) -> bool:
        if not self._rays:
            return False
        (a, b, _), (x, y, w) = self._rays[0], start
        return (a * y - b * x) % (w * math.gcd(a, b)) == 0

    def _reaches(self, target: Triple, budget: Fraction) -> bool:
        """Whether the rays alone reach the target at no more than this cost."""
        return projective.hull([*self._rays, projective.times(target, 1 / budget)]) == self._rays


def _meant(values: Numbers) -> Numbers:
    def meant(value: Number) -> Fraction:
        return simple_fraction(value, 10_000) or to_fraction(value)

    return np.array([meant(value) for value in values.ravel()], dtype=object).reshape(values.shape)
