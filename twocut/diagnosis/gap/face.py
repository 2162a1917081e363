"""The optimal face of an LP: what holds it in place, and its shadow in the plane of two columns."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.lp.float_basis import FloatBasis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress

_APART = 1e-6
_MOST_CORNERS = 32


@dataclass(frozen=True, eq=False)
class OptimalFace:
    """All the optima of an LP, seen from one of them. Variables are numbered as in `Model`."""

    vertex: Vertex
    duals: Floats  # By variable, the size of its reduced cost or of its row's dual.
    costless: Ints  # The nonbasic variables that can move at no cost.

    @classmethod
    def of(cls, vertex: Vertex) -> OptimalFace:
        basis = FloatBasis(vertex.model, vertex.basis)
        duals = np.abs(basis.reduced_costs)
        return cls(vertex, duals, np.flatnonzero(basis.movable & (duals == 0)))

    @property
    def holding_rows(self) -> Ints:
        """The rows with a nonzero dual. With the columns' bounds, they alone give the LP value."""
        return np.flatnonzero(self.duals[self.vertex.model.column_count :])

    @cached_property
    def model(self) -> Model:
        """The face as a model with no objective: whatever has a dual is fixed where it is."""
        model, count = self.vertex.model, self.vertex.model.column_count
        lower = np.where(self.duals > 0, self.vertex.values, model.variable_lower)
        upper = np.where(self.duals > 0, self.vertex.values, model.variable_upper)
        return model.with_fields(
            sense="max",
            cost=np.zeros(count),
            lower=lower[:count],
            upper=upper[:count],
            row_lower=lower[count:],
            row_upper=upper[count:],
            exact_numbers={},
        )

    def has_other_points(self, progress: Progress) -> bool:
        """Whether the vertex is one optimum of many. A zero reduced cost alone does not show it."""
        model, basis = self.vertex.model, FloatBasis(self.vertex.model, self.vertex.basis)
        away = np.zeros(len(self.duals))
        away[self.costless] = basis.direction[self.costless]
        free = self.costless[basis.free[self.costless]]
        # A generic mix of the free ones changes over the face if any of them does.
        away[free] = np.sqrt(np.arange(len(free)) + np.pi)
        for _ in range((self.costless.size > 0) + (free.size > 0)):
            on_rows = model.values * away[model.column_count + model.rows.owners]
            cost = away[: model.column_count] + np.bincount(
                model.columns, on_rows, model.column_count
            )
            far = self._furthest(self.model, cost, progress)
            if far is None or np.abs(far - self.vertex.point).max() > _APART:
                return True
            away[free] *= -1
        return False

    def shadow(self, pair: tuple[int, int], radius: float, progress: Progress) -> Floats:
        """The values that two columns take on the face, within `radius` of those at the vertex.

        They are a polygon's corners, anticlockwise, in shape (corners, 2): two for a segment and
        one for a point. A polygon of more than 32 corners is given from within.
        """
        columns, model = list(pair), self.model
        centre = self.vertex.point[columns]
        if not self.costless.size:
            return centre[None]
        for column, value in zip(pair, centre.tolist(), strict=True):
            lower = max(model.lower[column], value - radius)
            model = model.with_bounds(column, lower, min(model.upper[column], value + radius))

        def support(direction: Floats) -> Floats:
            cost = np.zeros(model.column_count)
            cost[columns] = direction / np.hypot(*direction)
            far = self._furthest(model, cost, progress)
            return centre if far is None else far[columns]

        corners: list[Floats] = []
        for direction in np.array([[1, 0.1], [-0.6, 1], [-0.4, -1]]):
            point = support(direction)
            if all(np.abs(point - other).max() > _APART for other in corners):
                corners.append(point)
        at = 0
        while len(corners) > 1 and at < len(corners) < _MOST_CORNERS:
            edge = corners[(at + 1) % len(corners)] - corners[at]
            outward = np.array([edge[1], -edge[0]]) / np.hypot(*edge)
            if ((point := support(outward)) - corners[at]) @ outward > _APART:
                corners.insert(at + 1, point)
            else:
                at += 1
        return np.array(corners)

    def _furthest(self, face: Model, cost: Floats, progress: Progress) -> Floats | None:
        """The point of the face where the cost is greatest, or None if it has no limit."""
        found = Relaxation(face.with_fields(cost=cost), self.vertex.basis, progress).solve()
        if found.status == "unbounded":
            return None
        return found.point if found.optimal else self.vertex.point
