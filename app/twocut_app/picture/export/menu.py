"""The menu from which the picture on screen, its cut and its scene are saved."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from twocut.errors import InputError, LimitError, SolverError
from twocut.formats.text.csv_text import csv_text
from twocut.geometry.choice import CutChoice
from twocut.geometry.exactness import with_simple_fractions
from twocut.geometry.paper.cuts import SceneCut, gmi_cuts
from twocut.geometry.scene import Scene
from twocut.separation.choose import choose_cut
from twocut_app.picture.export.latex import cut_latex
from twocut_app.picture.export.print_layout import for_export
from twocut_app.picture.export.scene_file import scene_text
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.export.table import coefficient_rows
from twocut_app.picture.export.tikz import tikz_text
from twocut_app.picture.layers.framed_scene import Options
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel.working import Working
from twocut_app.picture.shapes import Picture
from twocut_app.widgets.controls import Toggle
from twocut_app.widgets.files import Download, Menu
from twocut_app.widgets.markup import Content, heading, tag


def export_menu(
    plane: Plane,
    *extra: Content,
    working: Working | None = None,
    exact_scene: Callable[[], Scene] | None = None,
) -> Menu:
    """A menu that saves what `plane` shows at the time of the click. `extra` entries come last."""
    files = _Files(plane, working, exact_scene)
    return Menu(
        "Export",
        *files.extras.entries(files.name, lambda: plane),
        heading("Numbers", level=3),
        Download("Cut as LaTeX", files.name("-cut.tex"), files.latex),
        Download("Coefficients as CSV", files.name(".csv"), files.csv),
        Download("Scene as JSON", files.name(".json"), files.scene),
        *extra,
        icon="download",
    )


class PictureExtras:
    """The part of an export menu that saves a picture, with or without its legend and remarks."""

    def __init__(self) -> None:
        self.legend = Toggle("With the legend", value=True)
        self.remarks = Toggle("With the remarks", value=True)

    def entries(
        self, name: Callable[[str], Callable[[], str]], plane: Callable[[], Plane]
    ) -> list[Content]:
        """The menu's entries that save the picture as SVG, PNG or TikZ.

        `name` makes a file's name from its ending. `plane` is asked at each click.
        """
        style = "padding:.15em .7em"
        boxes = [
            tag("div", box, class_="small", style=style) for box in (self.legend, self.remarks)
        ]
        return [
            heading("Picture", level=3),
            boxes,
            Download("SVG", name(".svg"), lambda: svg_text(self.picture_of(plane()))),
            Download("PNG", name(".png"), lambda: svg_text(self.picture_of(plane())), png=True),
            Download("TikZ", name(".tex"), lambda: tikz_text(self.picture_of(plane()))),
        ]

    def picture_of(self, plane: Plane) -> Picture:
        if plane.picture is None:
            raise InputError("There is no picture to export.")
        return self.applied(plane.picture)

    def applied(self, picture: Picture) -> Picture:
        return for_export(picture, legend=self.legend.value, remarks=self.remarks.value)


class _Files:
    def __init__(
        self, plane: Plane, working: Working | None, exact_scene: Callable[[], Scene] | None
    ) -> None:
        self._plane, self._working, self.extras = plane, working, PictureExtras()
        self._exact_scene = exact_scene or (lambda: with_simple_fractions(self._shown()[0]))

    def name(self, ending: str) -> Callable[[], str]:
        def stem() -> str:
            plane = self._plane
            names = (plane.shown[0] if plane.shown else self.extras.picture_of(plane)).axis_names
            return re.sub(r"[^A-Za-z0-9]+", "-", " ".join(names))[:60]

        return lambda: f"twocut-{stem()}".replace("--", "-").rstrip("-") + ending

    def latex(self) -> str:
        _, cut, options = self._shown()
        if cut is None:
            raise InputError("There is no cut to export.")
        scene, [cut] = self._proved([cut], short_fractions=True)
        return cut_latex(scene, cut, lifted=options.lifted)

    def csv(self) -> str:
        shown, cut, _ = self._shown()
        scene, cuts = self._proved([*([cut] if cut else []), *gmi_cuts(shown)])
        rows = coefficient_rows(scene, cuts[0] if cut else None, cuts[bool(cut) :], float)
        if not all(one.proved for one in cuts):
            rows = [[*rows[0], "proved"], *([*row, "false"] for row in rows[1:])]
        return csv_text(rows)

    def scene(self) -> str:
        """The scene, with the side and the kind of its cut unless it would open on those anyway."""
        shown, cut, _ = self._shown()
        scene = replace(shown, choice=CutChoice())
        plain = choose_cut(scene, CutChoice(), stand_ins=False).cut
        if cut is not None and (plain is None or (plain.side, plain.kind) != (cut.side, cut.kind)):
            scene = replace(scene, choice=CutChoice(cut.side, cut.kind))
        return scene_text(scene)

    def _proved(
        self, cuts: list[SceneCut], *, short_fractions: bool = False
    ) -> tuple[Scene, list[SceneCut]]:
        """The exact scene and the cuts proved for it, or else the scene and the cuts on show."""
        from twocut.exact.scenes import SceneProver  # Not needed for the first picture.

        with suppress(LimitError, SolverError):
            prover = SceneProver(scene := self._exact_scene())
            proved = [prover.proved(cut, short_fractions=short_fractions) for cut in cuts]
            if all(cut.proved for cut in proved):
                return scene, proved
        return self._shown()[0], cuts

    def _shown(self) -> tuple[Scene, SceneCut | None, Options]:
        if self._plane.shown is None:
            raise InputError("There is no pair of rows to export.")
        return (self._working and self._working.finished) or self._plane.shown
