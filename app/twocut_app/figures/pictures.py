"""Figures of a pair, a scene, a region and a dive."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.removed import removed_shadow
from twocut.errors import InputError
from twocut.experiments.dive.records import Dive
from twocut.formats.files import write_atomically
from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.nodes.rounds import Rounds
from twocut.provenance import made_by_text
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.export.endings import FIGURE_ENDINGS, ending_of
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.framing import require_drawable
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, default_axes, round_figure
from twocut_app.picture.shapes import Picture
from twocut_app.report.curves import dive_plot
from twocut_app.report.exports import plot_pgfplots, plot_svg

_SIZE = (560, 420)


@dataclass(frozen=True, eq=False, repr=False)
class Figure:
    """A picture as SVG. One of the plane can be saved as TikZ too, and a plot as pgfplots."""

    svg: str
    picture: Picture | None = None
    pgfplots: str = ""

    @classmethod
    def of(cls, picture: Picture) -> Figure:
        return cls(svg_text(picture), picture)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the picture: as SVG if the name ends in .svg, or as TikZ if in .tex or .tikz."""
        if ending_of(file := Path(path), *FIGURE_ENDINGS) == ".svg":
            write_atomically(file, self.svg)
        else:
            write_atomically(file, tikz_text(self.picture) if self.picture else self.pgfplots)

    def __repr__(self) -> str:
        axes = "the gap closed" if self.picture is None else ", ".join(self.picture.axis_names)
        return f"Figure({axes})"

    def _repr_svg_(self) -> str:
        return self.svg


def scene_figure(scene: Scene, cut: SceneCut | None) -> Figure:
    """The scene with this cut, or with the one that `twocut plot` chooses."""
    require_drawable(scene)
    if cut is not None:
        if len(cut.coefficients) != len(scene.rays):
            raise InputError("The cut belongs to another scene.")
        return Figure.of(draw(scene, cut, size=_SIZE))
    chosen = choose_cut(scene, CutChoice())
    options = Options(body=chosen.body, point_inside=chosen.point_inside)
    return Figure.of(draw(chosen.scene, chosen.cut, options, size=_SIZE))


def pair_figure(
    pair: Pair, choice: CutChoice, other: Cut | None, solution: Floats | None
) -> Figure:
    """The pair with the chosen cut, or else with what the `other` cut removes."""
    require_drawable(scene := pair.standalone_scene)
    options = Options(
        gmi=pair.fault is None,
        solution=None if solution is None else solution[list(pair.rows)],
        removed=removed_shadow(pair.tableau, pair.rows, other, solution) if other else None,
    )
    cut = choose_cut(pair, choice).cut if other is None else None
    return Figure.of(draw(scene, cut, options, size=_SIZE))


def region_figure(
    rounds: Rounds, axes: Sequence[int], cut: Cut | None, solution: Floats | None
) -> Figure:
    """The region of the rounds' current LP, on these columns or on the usual ones."""
    if (model := rounds.current.model).column_count == 1:
        rounds, axes = Rounds.start(_with_idle_column(model)), ()
        solution = None if solution is None else np.append(solution, 0)
    chosen = tuple(axes) or default_axes(rounds.current, cut=cut)
    settings = FigureSettings(axes=chosen, solution=solution, foreign_cut=cut)
    return Figure.of(draw_region(*round_figure(rounds, settings), size=_SIZE))


def _with_idle_column(model: Model) -> Model:
    """A model of one variable, as `shrink` often leaves it, with a free one to draw it by."""
    return replace(
        model,
        column_names=(*model.column_names, "(no second variable)"),
        cost=np.append(model.cost, 0),
        lower=np.append(model.lower, -np.inf),
        upper=np.append(model.upper, np.inf),
        integer=np.append(model.integer, False),
        basis=None,
    )


def dive_figure(dive: Dive) -> Figure:
    """The gap that the dive had closed at each depth."""
    plot = dive_plot(dive)
    return Figure(plot_svg(plot), pgfplots=plot_pgfplots(plot, f"By {made_by_text(dive.made_by)}."))
