"""A tableau's cone, its corner polyhedron and a cut's body, in the variables of a region's axes."""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.geometry.body import Body
from twocut.geometry.scene import Scene
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.whole.tableau import OBJECTIVE, WholeTableau
from twocut.progress import Progress
from twocut.region.integer_hull import integer_hull
from twocut.region.polyhedron import Polyhedron
from twocut.region.region import Region

# Translates to try, the nearest first, and before all those that keep a wedge's bound.
_SHIFTS = np.array(
    sorted(itertools.product(range(-12, 13), range(-40, 41)), key=lambda k: (abs(k[0]), abs(k[1])))
)
_SAME = 1e-9


def rays_of(whole: WholeTableau, variables: Sequence[int]) -> Floats:
    """How these variables, basic or not, move with each `s`: shape (nonbasics, variables)."""
    nonbasic, columns = whole.nonbasic, []
    for variable in variables:
        if variable == OBJECTIVE or whole.vertex.basis.status[variable] == BASIC:
            row = whole.row(variable).coefficients
            columns.append(np.array([row.get(name, 0) for name in whole.nonbasic_names], float))
        else:
            columns.append(np.where(nonbasic.variables == variable, nonbasic.direction, 0))
    return np.column_stack(columns)


def cone_of(whole: WholeTableau, axes: Sequence[int]) -> Scene:
    """The LP optimum and the tableau's rays in two columns, in floats."""
    f = whole.vertex.point[list(axes)]
    return Scene(f, rays_of(whole, axes), whole.nonbasic.integer, whole.nonbasic_names)


def corner_polyhedron(
    region: Region, basis: Basis, progress: Progress | None = None
) -> Polyhedron | None:
    """Gomory's corner polyhedron: the integer hull of the basis's cone, which drops the bounds of
    the basic variables. So no cut that rests on the tableau's rows alone can enter it.

    It is None for a projection, and in space where `integer_hull` gives up.
    """
    if region.projected or not any(region.integer):
        return None
    status = dict(enumerate(basis.status.tolist()))  # Cuts that are not solved with yet have none.
    tight = (
        one.half_space
        for one in region.constraints
        if (at := status.get(one.variable, BASIC)) != BASIC
        and (one.equality or at == (UPPER if one.upper else LOWER))
    )
    return integer_hull(Polyhedron.of(len(region.axes), tight), region.integer, progress)


def body_of(whole: WholeTableau, cut: Cut, axes: Sequence[int]) -> Body | None:
    """A cut's lattice-free body in two columns, or None if it needs other variables.

    Lifting moves an integer ray by a lattice vector. If the columns are the whole model, that
    amounts to another body, which is the one returned: the cut passes through its rays' exits.
    """
    rows = list(cut.origin.rows)
    if (body := _in_own_rows(whole, cut, rows)) is None:
        return None
    cone = cone_of(whole, axes)
    if whole.model.column_count == 2 == len(cone.rays) and np.linalg.det(cone.rays):
        rays = _lifted_rays(whole, cut, rays_of(whole, rows), body)
        return Body(cone.f, np.linalg.solve(cone.rays, rays @ body.normals.T).T)
    if not set(rows) <= set(axes):
        return None
    return Body(cone.f, body.normals @ np.equal.outer(rows, axes))


def _in_own_rows(whole: WholeTableau, cut: Cut, rows: list[int]) -> Body | None:
    """The body in floats, with one coordinate for each row."""
    described = [whole.describe(row) for row in rows]
    if not rows or not all(row.integer for row in described):
        return None
    return cut.origin.body_around(np.array([row.value for row in described], float))


def _lifted_rays(whole: WholeTableau, cut: Cut, rays: Floats, body: Body) -> Floats:
    """For each ray, the nearest translate whose gauge is the cut's coefficient; else itself."""
    if cut.psi is None:
        return rays
    lifted = rays.copy()
    for j, name in enumerate(whole.nonbasic_names):
        psi = float(cut.psi.get(name, 0))
        if len(body.f) == 1:
            options = np.vstack([rays[j], psi / body.normals])
            steps = (options - rays[j]).ravel()
            options = options[np.abs(steps - np.rint(steps)) < _SAME]
        else:
            options = rays[j] + _SHIFTS[: None if whole.nonbasic.integer[j] else 1]
        fits = np.abs((options @ body.normals.T).max(axis=1) - psi) <= _SAME * (1 + abs(psi))
        lifted[j] = options[np.argmax(fits)]
    return lifted
