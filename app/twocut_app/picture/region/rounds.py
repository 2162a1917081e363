"""One LP of a sequence of rounds, as a region with what is drawn on it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats, distance_to_integer
from twocut.cut import Cut
from twocut.exact.equations import Equations
from twocut.exact.model import ExactModel
from twocut.formats.text.names import by_name
from twocut.lp.model import Model
from twocut.lp.slacks import Notation
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Tree
from twocut.notation import small_integers
from twocut.progress import Progress
from twocut.region.corner import body_of, cone_of, corner_polyhedron
from twocut.region.projection import KnownProjections
from twocut.region.region import Region, cuts_that_remove, require_drawable
from twocut.working.pivots import printed_tableau
from twocut_app.picture.region import wording
from twocut_app.picture.region.options import CutLook, RegionOptions
from twocut_app.picture.region.pieces import tree_pieces


class RegionFigure(NamedTuple):
    """The first two arguments of `draw_region`."""

    region: Region
    options: RegionOptions


@dataclass(frozen=True, eq=False, kw_only=True)
class FigureSettings:
    """What stays the same in the pictures of all rounds."""

    axes: tuple[int, ...]
    hull: bool = True
    closure: bool = False
    cone: bool = False
    corner: bool = False
    body: bool = False
    notation: Notation = "dictionary"  # In which the cone's rays are named.
    tree: Tree | None = None  # The one that the rounds are part of.
    solution: Floats | None = None  # x*, with a value for every column.
    solution_name: tuple[str, str] = RegionOptions.solution_name
    foreign_cut: Cut | None = None  # It is drawn as the next cut, unless there are others.
    known: KnownProjections | None = None


def round_figure(
    rounds: Rounds,
    settings: FigureSettings,
    *,
    with_new_cuts: bool = True,
    progress: Progress | None = None,
) -> RegionFigure:
    """The current LP and the cuts made from it. What may be slow reports to `progress`."""
    k, lp, axes = rounds.position, rounds.current, settings.axes
    progress = progress or Progress()
    new = rounds.cuts[k] if with_new_cuts else ()
    last = rounds.lps[k + bool(new)]
    model, looks = last.model, _looks(last, settings.solution)
    foreign = None if new else settings.foreign_cut
    trace = _trace(foreign, model, settings) if foreign else None
    if foreign is not None and trace is None:
        model = _with_foreign_cut(model, foreign)
        looks += ("invalid" if _removes(foreign, settings.solution) else "two-row",)
    optimum = tuple(Fraction(lp.point[model.column_names[j]]) for j in axes) if lp.point else None
    region = Region.of(
        model, axes, model.cut_count - lp.model.cut_count, progress, optimum, settings.known
    )
    region.work_out(progress, closure=settings.closure)
    unproved = len(last.model.proved_cuts) < last.model.cut_count
    options = RegionOptions(
        remarks=("Not every cut is proved.",) * unproved,
        hull=settings.hull,
        closure=settings.closure,
        looks=looks,
        trace=trace,
        solution_name=settings.solution_name,
        shade_earlier=not new and (k == 0 or lp.integral or not lp.point),
        solution=None if settings.solution is None else settings.solution[list(axes)],
    )
    if settings.tree is not None and len(settings.tree) > 1:
        pieces = tree_pieces(settings.tree, lp, region, progress, settings.known)
        pieces.root.work_out(progress)
        options = replace(options, tree=pieces)
    if settings.corner and lp.basis is not None and not region.projected:
        corner = corner_polyhedron(region, lp.basis, progress)
        require_drawable(corner)
        remarks = (*options.remarks, *wording.corner_remarks(region, corner))
        options = replace(options, corner=corner, remarks=remarks)
    if lp.point and len(axes) == 2:
        body = body_of(lp.whole, new[-1], axes) if settings.body and new else None
        shaded = settings.cone or settings.corner
        cone = cone_of(lp.whole, axes) if shaded or body is not None else None
        if cone is not None:
            printed = printed_tableau(lp, settings.notation)
            cone = replace(cone, names=tuple(map(printed.name, printed.nonbasic.values())))
        options = replace(options, cone=cone, body=body, shade_cone=shaded)
    return RegionFigure(region, options)


def default_axes(
    lp: Node, wanted: Sequence[int | None] = (), count: int = 0, cut: Cut | None = None
) -> tuple[int, ...]:
    """`count` columns, by default two or all three: those `wanted`, and others in the gaps.

    In a small model the integer columns come first, and in a larger one the most fractional.
    Two go by their names, so that x1 is across and x2 up.
    With a `cut` to show, at least one is a column of that cut.
    """
    model = lp.model
    count = min(count or (3 if model.column_count == 3 else 2), model.column_count)
    named = by_name(model.column_names)
    columns = sorted(named, key=lambda column: not model.integer[column])
    slacks = Equations(ExactModel(model)).slack_columns if lp.exact else set()
    if model.column_count == 2:
        columns = named
    elif model.column_count - len(slacks) == 2:  # It is two variables' model in standard form.
        columns = sorted(named, key=slacks.__contains__)
    elif model.column_count > 3 and lp.point:
        fractional = lp.vertex.fractional_columns(lp.safeguards)
        order = np.argsort(-distance_to_integer(lp.vertex.point[fractional]), kind="stable")
        columns = fractional[order].tolist() + columns
    places = [*wanted, None, None, None][:count]
    others = (column for column in dict.fromkeys(columns) if column not in places)
    axes = tuple(next(others) if column is None else column for column in places)
    if places == [None, None]:
        axes = tuple(sorted(axes, key=named.index))
    if cut is None or not (terms := cut.terms) or set(axes) & set(terms):
        return axes
    return (max(terms, key=lambda column: abs(float(terms[column]))), *axes[1:])


def _removes(cut: Cut, solution: Floats | None) -> bool:
    return solution is not None and float(cut.values @ solution[cut.columns]) < cut.rhs


def _trace(cut: Cut, model: Model, settings: FigureSettings) -> tuple[float, float, float] | None:
    """An invalid cut's line in a flat projection, whose other variables could hide what is lost."""
    solution, axes = settings.solution, settings.axes
    if solution is None or len(axes) != 2 or model.column_count == 2 or not _removes(cut, solution):
        return None
    return cut.trace(axes, solution)


def _with_foreign_cut(model: Model, cut: Cut) -> Model:
    """The model with the cut as its last row, in the simple fractions that its floats stand for."""
    numbers = cut.in_nearest_floats().numbers
    *values, rhs = small_integers(numbers) or numbers
    return model.with_cuts([(cut.columns, np.array(values, float), float(rhs))])


def _looks(lp: Node, solution: Floats | None) -> tuple[CutLook, ...]:
    first, *later = lp.path
    looks: list[CutLook] = ["two-row"] * first.model.cut_count
    for node in later:
        added = len(node.added or ())
        kinds: list[CutLook] = ["one-row" if len(cut.rows) == 1 else "two-row" for cut in node.cuts]
        # A generator in floats may leave idle cuts out of the LP, and then their order is unknown.
        looks += kinds if len(kinds) == added else [max(kinds or ["two-row"])] * added
    for cut in () if solution is None else cuts_that_remove(lp.model, solution):
        looks[cut] = "invalid"
    return tuple(looks)
