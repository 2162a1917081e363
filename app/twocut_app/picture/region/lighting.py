"""What lights up in a region's picture when a row or a column of its tableau is pointed at."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from twocut.lp.basis import BASIC
from twocut.lp.whole.printed import PrintedTableau
from twocut.lp.whole.tableau import OBJECTIVE
from twocut.region.corner import rays_of
from twocut.region.polyhedron import Homogeneous, homogeneous
from twocut.region.region import Region
from twocut_app.picture.layers.labels import short_name
from twocut_app.picture.region import wording
from twocut_app.picture.region.clipping import chords, unit_normals
from twocut_app.picture.region.flat import RAY
from twocut_app.picture.region.framing import chosen_units
from twocut_app.picture.region.rounds import RegionFigure
from twocut_app.picture.region.solid import SolidDrawing
from twocut_app.picture.shapes import Layer, Viewport


def lit_variable(
    figure: RegionFigure, viewport: Viewport, tableau: PrintedTableau, variable: int
) -> tuple[list[Layer], str]:
    """The shapes and the caption for a variable of the tableau, or for its objective.

    A slack lights its constraint, and a column's variable the line on which it has its value.
    A nonbasic one also gets the arrow along which the LP optimum moves as it grows.
    """
    (region, options), whole = figure, tableau.whole
    assert region.optimum is not None
    boundaries, point = _boundaries(region, variable), np.array(region.optimum, float)
    nonbasic = np.flatnonzero(whole.nonbasic.variables == variable)
    ray = rays_of(whole, region.axes)[nonbasic].sum(axis=0) if len(nonbasic) else 0 * point
    if len(region.axes) == 3:
        solid = SolidDrawing(region, options, viewport)
        segments = np.vstack([np.empty((0, 2, 2)), *map(solid.section, boundaries)])
        point, ray = solid.place(point), solid.place(point + ray) - solid.place(point)
    else:
        units = np.array(chosen_units(region, options), float)
        segments, seen = chords(unit_normals(boundaries, units), viewport.window())
        segments, point, ray = segments[seen], point / units, ray / units
    layers = [Layer("pointed", segments), Layer("selected", point[None])]
    if length := np.hypot(*ray):
        tip = point + ray * (RAY / viewport.scale / length)
        layers.append(Layer("edge", np.array([[point, tip]])))
        layers.append(Layer("off-screen", tip[None], np.arctan2(ray[1:], ray[:1])))
    return layers, _caption(region, tableau, variable, shown=bool(len(segments) or length))


def _boundaries(region: Region, variable: int) -> list[Homogeneous]:
    assert region.optimum is not None
    if variable == OBJECTIVE:
        normal = region.gains
    elif variable in region.axes:
        normal = tuple(Fraction(axis == variable) for axis in region.axes)
    else:
        return [each.half_space for each in region.constraints if each.variable == variable]
    if normal is None:
        return []
    return [homogeneous(*normal, -sum(a * x for a, x in zip(normal, region.optimum, strict=True)))]


def _caption(region: Region, tableau: PrintedTableau, variable: int, *, shown: bool) -> str:
    whole = tableau.whole
    basic = variable == OBJECTIVE or whole.vertex.basis.status[variable] == BASIC
    if basic:
        text = f"{short_name(tableau.name(tableau.own(variable)))} = "
        text += wording.value_text(whole.describe(variable).value)
    else:
        text = f"{short_name(tableau.name(tableau.s_of(variable)))} = 0"
    own = [each for each in region.constraints if each.variable == variable]
    if own and variable >= region.model.column_count:
        text += f", the slack of {wording.inequality_text(region, own[-1])}"
    elif variable in whole.nonbasic.variables and whole.s_name(variable) != whole.name(variable):
        [position] = np.flatnonzero(whole.nonbasic.variables == variable)
        text += f": {whole.nonbasic.definition(int(position))}"
    return text if shown else f"{text} (not seen on these axes)"
