"""The most violated cut of one split, from the original rows alone.

The method is Bonami's, from "On optimizing over lift-and-project closures".
"""

from __future__ import annotations

import math

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.cut import Cut
from twocut.geometry.best.splits import split_coefficients
from twocut.lp.model import Model
from twocut.lp.row_block import RowBlock
from twocut.lp.solver.changing_lp import ChangingLp
from twocut.separation.origins import SplitOrigin

AWAY = 1e-4  # A split is tried only if the point is this far inside it.
AT_BOUND = 1e-9
_LEAST_VIOLATION = 1e-6  # Of `Σ ψ s ≥ 1`.
_NOISE = 1e-11
_DYNAMISM = 1e9
_LARGEST_TERMS = 1e9


class SplitSeparator:
    """Cuts one point at a time off the hulls of splits. Arrays are by variable, as in `Model`."""

    def __init__(self, model: Model) -> None:
        self.model, self.matrix = model, model.matrix
        self._transposed = self.matrix.T.tocsr()
        self._sizes = abs(self._transposed)
        self._lp = ChangingLp(model)
        integer_rows = RowBlock(model, np.arange(model.row_count)).takes_integer_values()
        self._integer = np.concatenate([model.integer, integer_rows])
        self.aim_at(np.zeros(model.column_count))

    def aim_at(self, point: Floats) -> None:
        """Make `point`, which satisfies the original rows, the one to cut off."""
        lower, upper = self.model.variable_lower, self.model.variable_upper
        self.point = point
        self.values = np.clip(np.concatenate([point, self.matrix @ point]), lower, upper)
        room = np.minimum(self.values - lower, upper - self.values)
        self.between_bounds: Bools = (room > AT_BOUND)[: len(point)]

    def cut(self, split: Floats) -> Cut | None:
        """The strengthened cut of the split `π·x` around the point, or None if it is not violated.

        The point is in the split's hull if it is `y + z` with `y` in `f·P` on the upper side and
        `z` in `(1 − f)·P`. That is the model's own LP with other bounds.
        """
        level, f = divmod(float(split @ self.point), 1)
        if not AWAY <= f <= 1 - AWAY:
            return None
        lower, upper, point = self.model.variable_lower, self.model.variable_upper, self.values
        least = np.maximum(f * lower, point - (1 - f) * upper)
        most = np.maximum(np.minimum(f * upper, point - (1 - f) * lower), least)
        found = self._lp.maximum(split, least, most)
        if found is None or found.value - (level + 1) * f > -_LEAST_VIOLATION * f * (1 - f):
            return None
        return self._gmi_cut(split, found.multipliers, f)

    def _gmi_cut(self, split: Floats, multipliers: Floats, f: float) -> Cut | None:
        """The GMI cut of `π·x`, written in the variables that the multipliers leave."""
        lower, upper = self.model.variable_lower, self.model.variable_upper
        multipliers = multipliers * (np.abs(multipliers) > _NOISE * 1e-2)
        reduced = split - self._transposed @ multipliers
        reduced[np.abs(reduced) <= _NOISE * (np.abs(split) + self._sizes @ np.abs(multipliers))] = 0
        weights = np.concatenate([reduced, multipliers])
        used = np.flatnonzero(weights)
        weights, lower, upper, point = weights[used], lower[used], upper[used], self.values[used]
        # Each variable is measured from the bound that made the LP's own bound on it.
        share = np.where(weights > 0, f, 1 - f)
        from_upper = share * (upper - point) < (1 - share) * (point - lower)
        direction, bound = np.where(from_upper, -1.0, 1.0), np.where(from_upper, upper, lower)
        if not np.abs(weights) @ np.abs(bound) < _LARGEST_TERMS:
            return None
        level, height = divmod(float(weights @ bound), 1)
        if not AWAY <= height <= 1 - AWAY:
            return None

        rays, moving = weights * direction, lower < upper
        lifted = self._integer[used] & (bound % 1 == 0) & moving
        translates = np.floor(rays + height) * lifted
        psi = split_coefficients(np.array([height]), rays - translates, np.zeros(1, bool)) * moving
        if psi @ (direction * (point - bound)) > 1 - _LEAST_VIOLATION:
            return None
        row = self._tidy(
            self._on_columns(used, psi * direction), 1 + float(psi * direction @ bound)
        )
        if row is None:
            return None
        split = np.rint(split - self._on_columns(used, translates * direction))
        level = round(level - float(translates * direction @ bound))
        weights_of_split = tuple((j, int(split[j])) for j in np.flatnonzero(split).tolist())
        return Cut(*row, self.model.column_names, SplitOrigin("split", (), weights_of_split, level))

    def _on_columns(self, variables: Ints, weights: Floats) -> Floats:
        """`Σ weights·variables` as a coefficient for each column."""
        count, every = self.model.column_count, np.zeros(len(self.values))
        every[variables] = weights
        total: Floats = every[:count] + self._transposed @ every[count:]
        return total

    def _tidy(self, values: Floats, rhs: float) -> tuple[Ints, Floats, float] | None:
        """The cut without tiny terms, each paid for with a bound. None if one cannot be."""
        sizes = np.abs(values)
        tiny = np.flatnonzero((sizes > 0) & (sizes * _DYNAMISM < sizes.max()))
        bounds = np.where(values[tiny] > 0, self.model.upper[tiny], self.model.lower[tiny])
        bounds[np.isinf(bounds) & (sizes[tiny] < 1e-3 * _NOISE * sizes.max())] = 0
        rhs -= float(values[tiny] @ bounds)
        values[tiny] = 0
        if not math.isfinite(rhs) or rhs - values @ self.point < _LEAST_VIOLATION / 2:
            return None
        return np.flatnonzero(values), values[values != 0], rhs
