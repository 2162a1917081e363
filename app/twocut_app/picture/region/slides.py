"""The rounds as a Beamer frame: an overlay for each LP, and one for the cuts made from it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from twocut.errors import LimitError
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.export.print_layout import lay_out
from twocut_app.picture.export.tex import label_tex, text_tex
from twocut_app.picture.export.tikz import POINTS_PER_PIXEL, tikz_picture
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.framing import chosen_units, fitted_size
from twocut_app.picture.region.options import FIRST_TURN
from twocut_app.picture.region.rounds import FigureSettings, round_figure
from twocut_app.picture.region.wording import value_text
from twocut_app.picture.shapes import Picture, Viewport

MOST_ROUNDS = 30
SIZE = (640, 440)  # The most for each picture, in pixels.
_ROOM = (390, 205)  # Points that a 16:9 frame has under its title.


def beamer_text(
    rounds: Rounds,
    settings: FigureSettings,
    finish: Callable[[Picture], Picture],
    turn: tuple[float, float] = FIRST_TURN,
    progress: Progress | None = None,
) -> str:
    """A whole Beamer document of one frame. `finish` may take a picture's legend or remarks."""
    if len(rounds.moves) > MOST_ROUNDS:
        raise LimitError(f"Slides can hold {MOST_ROUNDS} rounds; here are {len(rounds.moves)}.")
    steps = [
        (title, finish(picture)) for title, picture in _steps(rounds, settings, turn, progress)
    ]
    boxes = [lay_out(picture).box for _, picture in steps]
    sizes = [(right - left, top - bottom) for left, bottom, right, top in boxes]
    scale = min(
        room / side / POINTS_PER_PIXEL
        for size in sizes
        for room, side in zip(_ROOM, size, strict=True)
    )
    lines = [
        r"\documentclass[aspectratio=169]{beamer}",
        r"\usepackage{tikz}",
        r"\setbeamertemplate{navigation symbols}{}",
        r"\begin{document}",
        "% The frame needs only the tikz package, and can be pasted into any talk.",
        r"\begin{frame}[t]",
        r"\frametitle{%",
        *(rf"  \only<{number}>{{{title}}}%" for number, (title, _) in enumerate(steps, 1)),
        "}",
        r"\centering",
        *(
            f"\\only<{number}>{{\\scalebox{{{scale:.3f}}}{{%\n{tikz_picture(picture)}}}}}%"
            for number, (_, picture) in enumerate(steps, 1)
        ),
        r"\end{frame}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def _steps(
    rounds: Rounds, settings: FigureSettings, turn: tuple[float, float], progress: Progress | None
) -> Iterator[tuple[str, Picture]]:
    """Each overlay's title, in TeX, and its picture. All have the first one's view."""
    viewport: Viewport | None = None
    units: tuple[int, ...] | None = None
    for position, (lp, cuts) in enumerate(zip(rounds.lps, rounds.cuts, strict=True)):
        said = "integer optimum" if lp.integral else "bound"
        said = (
            text_tex(lp.status) if lp.value is None else f"{said} {label_tex(value_text(lp.value))}"
        )
        for with_cuts in (False, True)[: 1 + bool(cuts)]:
            region, options = round_figure(
                rounds.at(position), settings, with_new_cuts=with_cuts, progress=progress
            )
            units = units or chosen_units(region, options)
            options = replace(options, units=units, turn=turn)
            picture = draw_region(region, options, viewport, fitted_size(region, options, SIZE))
            viewport = picture.viewport
            cutting = (", and its cut" + "s" * (len(cuts) > 1)) * with_cuts
            yield ascii_tex(f"LP {position + 1}: {said}{cutting}"), picture
