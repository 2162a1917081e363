"""A convex body around `f`, held as its gauge."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from twocut.arrays import Numbers, is_exact


@dataclass(frozen=True, eq=False)
class Body:
    """The set `{x : a·(x − f) ≤ 1 for each row a of normals}`, in floats or in fractions.

    It may be unbounded, as a split or a wedge is. `f` is strictly inside by construction.
    """

    f: Numbers  # (2,)
    normals: Numbers  # (edges, 2)

    @property
    def exact(self) -> bool:
        return is_exact(self.normals)

    def gauge(self, rays: Numbers) -> Numbers:
        """`ψ(r) = max a·r` for rays of shape (k, 2). Negative inside a wedge's open side."""
        by_edge = rays[:, :1] * self.normals[:, 0] + rays[:, 1:] * self.normals[:, 1]
        values: Numbers = np.max(by_edge, axis=1)
        return values

    def as_float(self) -> Body:
        return Body(self.f.astype(float), self.normals.astype(float))
