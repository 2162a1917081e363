"""The exact projection of an LP's feasible set onto a few of its variables."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from flint import fmpq

from twocut.exact.rationals import ZERO, Vector, fraction
from twocut.lp.model import Model
from twocut.progress import Progress
from twocut.region.optimum import ExactOptimiser
from twocut.region.polyhedron import Homogeneous, PolyhedralCone, Polyhedron, homogeneous, product

Result = TypeVar("Result")


def project(model: Model, columns: Sequence[int], progress: Progress | None = None) -> Polyhedron:
    """The values that these columns take together over the LP relaxation, cuts included.

    This is Lassez and Lassez's convex hull method. Each side of the hull of the points found so
    far is either proved to hold for the whole LP, or gives a point or a direction beyond it.
    """
    progress = progress or Progress()
    optimiser, size = ExactOptimiser(model, progress), len(columns)

    def projected(vector: Vector, weight: int) -> Homogeneous:
        return homogeneous(*(fraction(vector.get(column, ZERO)) for column in columns), weight)

    if (start := optimiser.maximise({})) is None:
        return Polyhedron.hull(size, [])
    sides = PolyhedralCone.space(size + 1).within(projected(start.point, 1))
    proved: set[Homogeneous] = set()
    while side := next((s for s in sides.generators if s not in proved and any(s[:-1])), None):
        progress.report(f"{len(proved)} sides proved")
        outward = {j: fmpq(-entry) for j, entry in zip(columns, side, strict=False) if entry}
        found = optimiser.maximise(outward)
        assert found is not None
        furthest = projected(found.point, 1) if found.ray is None else projected(found.ray, 0)
        if product(side, furthest) >= 0:
            proved.add(side)
        else:
            sides = sides.within(furthest)
    return Polyhedron.of(size, sides.generators)


class KnownProjections:
    """The projections of one model with various cuts and bounds, each worked out once."""

    def __init__(self) -> None:
        self._known: dict[object, Any] = {}

    def of(self, model: Model, columns: Sequence[int], progress: Progress) -> Polyhedron:
        first = model.row_count - model.cut_count
        entries = slice(model.starts[first], None)
        cuts = model.starts[first:], model.columns[entries], model.values[entries]
        bounds = model.lower, model.upper
        key = (
            tuple(columns),
            *(part.tobytes() for part in (*cuts, model.row_lower[first:], *bounds)),
            frozenset(model.exact_numbers.items()),
        )
        return self.remembered(key, lambda: project(model, columns, progress))

    def remembered(self, key: object, make: Callable[[], Result]) -> Result:
        """What `make` gave for this key. Hulls and closures are kept here too."""
        if key not in self._known:
            self._known[key] = make()
        result: Result = self._known[key]
        return result
