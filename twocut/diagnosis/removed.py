"""What any inequality removes from a tableau's cone, as seen in the plane of two rows.

In the tableau's variables the inequality reads `Σ ψ s ≥ violation`. The points `s ≥ 0` that it
removes have a shadow `f + Σ r s` in the plane, and a solution that is lost lies in that shadow.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.lp.tableau import Tableau
from twocut.lp.whole.floats import FloatTableau

_MOST_ROWS_COMPARED = 200
_SHORT_CUT = 12


class Shadow(NamedTuple):
    """The convex hull of `corners`, (n, 2), plus the cone of `directions`, (k, 2)."""

    corners: Floats
    directions: Floats
    sliced: bool = False  # Whether it is only the cut's `trace`.


def removed_shadow(
    tableau: Tableau, pair: tuple[int, int], cut: Cut, solution: Floats | None = None
) -> Shadow:
    """The shadow, in the plane of these two basic columns, of what the cut removes.

    A shadow that fills the plane says nothing. Given a `solution`, (columns,), the side of the
    cut's trace through that solution is then taken in its place.
    """
    psi, violation = _in_tableau(tableau, cut)
    rows, free = tableau.rows(pair), tableau.nonbasic.free
    rays = rows.rays.dense().T
    rays, psi = np.concatenate([rays, -rays[free]]), np.concatenate([psi, -psi[free]])
    rising, falling = (_hull(rays[part] / np.abs(psi[part, None])) for part in (psi > 0, psi < 0))
    steps = np.vstack([[0, 0], violation * rising]) if violation > 0 else -violation * falling
    # A step that raises Σ ψ s can be undone by one that lowers it, so together they have no end.
    together = (rising[:, None] + falling[None]).reshape(-1, 2)
    directions = np.concatenate([rays[psi <= 0], together])
    directions = directions[np.abs(directions).max(axis=1, initial=0) > 1e-12]
    angles = np.sort(np.arctan2(directions[:, 1], directions[:, 0]))
    fills_plane = len(angles) > 2 and np.diff(angles, append=angles[0] + 2 * np.pi).max() < np.pi
    if fills_plane and solution is not None and (trace := cut.trace(pair, solution)):
        a, b, c = np.array(trace) / np.hypot(*trace[:2])
        along = np.array([-b, a])
        nearest = c * np.array([a, b]) + along * (along @ rows.f)
        return Shadow(nearest[None], np.array([along, -along, (-a, -b)]), sliced=True)
    return Shadow(rows.f + steps, directions / np.hypot(*directions.T)[:, None])


def clearest_pair(tableau: Tableau, cut: Cut) -> tuple[int, int] | None:
    """The two basic integer columns in whose plane the cut's shadow is smallest, if there are two.

    For a cut that was made from one or two rows, these tend to be those rows. The vertical one is
    fractional, if any is.
    """
    if len(tableau.basic) < 2:
        return None
    others = np.setdiff1d(tableau.basic, tableau.fractional_rows)
    half = _MOST_ROWS_COMPARED // 2
    columns = np.concatenate([tableau.fractional_rows[:half], others[:half]])
    psi, rays = _in_tableau(tableau, cut)[0], tableau.rows(columns).rays
    weights = psi[rays.indices]
    endless = rays.reduce(np.add, (weights <= 0).astype(float))
    reach = rays.reduce(np.maximum, np.abs(rays.values) / np.where(weights > 0, weights, np.inf))
    ranked = columns[np.lexsort([reach, endless, np.diff(rays.starts) == 0])].tolist()
    vertical = next((column for column in ranked if column not in others), ranked[0])
    return next(column for column in ranked if column != vertical), vertical


def own_pair(tableau: Tableau, cut: Cut) -> tuple[int, int] | None:
    """The `clearest_pair`, with a short cut's own variables in its place as far as they are basic.

    Someone who wrote a cut by hand looks for it in the plane of the variables that it names.
    """
    if (pair := clearest_pair(tableau, cut)) is None or len(cut.columns) > _SHORT_CUT:
        return pair
    own = cut.columns[np.isin(cut.columns, tableau.basic)].tolist()
    first, second, *_ = dict.fromkeys([*own, *pair])
    return first, second


def _in_tableau(tableau: Tableau, cut: Cut) -> tuple[Floats, float]:
    """The cut's `ψ`, (nonbasics,), and by how much the LP optimum violates it."""
    form = np.zeros(tableau.model.column_count)
    form[cut.columns] = cut.values.astype(float)
    psi = FloatTableau(tableau.vertex, tableau.safeguards).rays_of_form(form)
    return psi, float(cut.rhs) - float(form @ tableau.vertex.point)


def _hull(points: Floats) -> Floats:
    """The corners of the convex hull of points of shape (n, 2)."""
    return (
        shapely.get_coordinates(shapely.MultiPoint(points).convex_hull) if len(points) else points
    )
