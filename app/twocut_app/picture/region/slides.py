"""The rounds as a Beamer frame: an overlay for each LP, and one for the cuts made from it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from twocut.errors import LimitError
from twocut.nodes.rounds import Rounds
from twocut.region.region import Region
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.export.print_layout import lay_out
from twocut_app.picture.export.tex import label_tex, text_tex
from twocut_app.picture.export.tikz import POINTS_PER_PIXEL, tikz_picture
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.framing import chosen_units, fitted_size
from twocut_app.picture.region.options import FIRST_TURN, RegionOptions
from twocut_app.picture.region.rounds import FigureSettings, round_figure
from twocut_app.picture.region.wording import value_text
from twocut_app.picture.shapes import Picture, Viewport

MOST_ROUNDS = 30
SIZE = (640, 440)  # The most for each picture, in pixels.
_LABEL_ROOM = 40  # More width, so that the optimum's coordinates can stand clear of the lines.
_ROOM = (390, 205)  # Points that a 16:9 frame has under its title.
_HALF_ROOM = (195, 205)


class Overlay(NamedTuple):
    """A picture with its title, and with what stands at its side. Both are TeX."""

    title: str
    picture: Picture
    side: str = ""


class SteadyView:
    """Draws one region after another, all in the view and the units of the first."""

    def __init__(self) -> None:
        self._viewport: Viewport | None = None
        self._units: tuple[int, ...] | None = None

    def draw(self, region: Region, options: RegionOptions, size: tuple[int, int]) -> Picture:
        self._units = self._units or chosen_units(region, options)
        picture = draw_region(region, replace(options, units=self._units), self._viewport, size)
        self._viewport = picture.viewport
        return picture


def beamer_text(
    rounds: Rounds,
    settings: FigureSettings,
    finish: Callable[[Picture], Picture],
    turn: tuple[float, float] = FIRST_TURN,
) -> str:
    """A whole Beamer document of one frame. `finish` may take a picture's legend or remarks."""
    if len(rounds.moves) > MOST_ROUNDS:
        raise LimitError(f"Slides can hold {MOST_ROUNDS} rounds; here are {len(rounds.moves)}.")
    steps = _steps(rounds, settings, turn)
    return beamer_frame([Overlay(title, finish(picture)) for title, picture in steps])


def beamer_frame(overlays: Sequence[Overlay], preamble: str = "") -> str:
    """A whole document of one frame. Where any overlay has a side, the pictures take half of it."""
    halved = any(overlay.side for overlay in overlays)
    boxes = [lay_out(overlay.picture, wide=not halved).box for overlay in overlays]
    sizes = [(right - left, top - bottom) for left, bottom, right, top in boxes]
    scale = min(
        room / side / POINTS_PER_PIXEL
        for size in sizes
        for room, side in zip(_HALF_ROOM if halved else _ROOM, size, strict=True)
    )
    lines = [
        r"\documentclass[aspectratio=169]{beamer}",
        r"\usepackage{tikz}",
        r"\setbeamertemplate{navigation symbols}{}",
        r"\begin{document}",
        *preamble.splitlines(),
        "% The frame needs only the tikz package, and can be pasted into any talk.",
        r"\begin{frame}[t]",
        r"\frametitle{%",
        *(rf"  \only<{number}>{{{title}}}%" for number, (title, *_) in enumerate(overlays, 1)),
        "}",
        r"\centering",
        *(
            _overlay_tex(number, one, scale, wide=not halved)
            for number, one in enumerate(overlays, 1)
        ),
        r"\end{frame}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _overlay_tex(number: int, overlay: Overlay, scale: float, *, wide: bool) -> str:
    body = f"\\scalebox{{{scale:.3f}}}{{%\n{tikz_picture(overlay.picture, wide=wide)}}}"
    if overlay.side:
        box = r"\parbox[c]{.49\linewidth}"
        side = r"\small\setlength{\parskip}{.8em}%" + f"\n{overlay.side}"
        body = f"{box}{{{body}}}\\hfill{box}{{{side}}}"
    return f"\\only<{number}>{{{body}}}%"


def _steps(
    rounds: Rounds, settings: FigureSettings, turn: tuple[float, float]
) -> Iterator[tuple[str, Picture]]:
    """Each overlay's title, in TeX, and its picture."""
    view = SteadyView()
    for position, (lp, cuts) in enumerate(zip(rounds.lps, rounds.cuts, strict=True)):
        said = "integer optimum" if lp.integral else "bound"
        said = (
            text_tex(lp.status) if lp.value is None else f"{said} {label_tex(value_text(lp.value))}"
        )
        for with_cuts in (False, True)[: 1 + bool(cuts)]:
            region, options = round_figure(rounds.at(position), settings, with_new_cuts=with_cuts)
            width, height = fitted_size(region, options, SIZE)
            size = width + _LABEL_ROOM, height
            picture = view.draw(region, replace(options, turn=turn), size)
            cutting = (", and its cut" + "s" * (len(cuts) > 1)) * with_cuts
            yield ascii_tex(f"LP {position + 1}: {said}{cutting}"), picture
