"""A picture as a one-page TikZ document, in lattice units and with named styles."""

from __future__ import annotations

import math

import numpy as np

from twocut.arrays import Floats
from twocut_app.palette import LIGHT
from twocut_app.picture.export.latex import ascii_tex
from twocut_app.picture.export.print_layout import PlacedText, lay_out
from twocut_app.picture.export.tex import label_tex, text_tex
from twocut_app.picture.shapes import Layer, Picture, Viewport
from twocut_app.picture.styles import STYLES, Style, mark_outlines

POINTS_PER_PIXEL = 0.6
_ANCHORS = {"start": "west", "middle": "center", "end": "east"}


class _Units:
    """Lattice coordinates, shifted and scaled only where TeX's small numbers require it."""

    def __init__(self, viewport: Viewport) -> None:
        self._viewport = viewport
        usual = 5 <= viewport.scale <= 2000
        self.unit = 1.0 if usual else 10.0 ** round(math.log10(100 / viewport.scale))
        self.points = self.unit * viewport.scale * POINTS_PER_PIXEL
        centre = np.array(viewport.centre)
        far = np.abs(centre) * viewport.scale > 5000
        self.origin = np.where(far, np.rint(centre / self.unit) * self.unit, 0)

    def texts(self, pixels: Floats) -> list[str]:
        viewport = self._viewport
        offsets = (pixels - np.divide(viewport.size, 2)) / viewport.scale
        points = np.round((viewport.centre - self.origin + offsets) / self.unit, 4) + 0.0
        return [f"({x:.8g},{y:.8g})" for x, y in points.reshape(-1, 2).tolist()]


def tikz_text(picture: Picture) -> str:
    """A whole LaTeX document that draws the picture."""
    left, bottom, right, top = lay_out(picture).box
    paper = f"{_length(right - left + 2)},{_length(top - bottom + 2)}"
    lines = [
        r"\documentclass{article}",
        rf"\usepackage[papersize={{{paper}}},margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        r"\begin{document}",
        r"\noindent",
        "% The tikzpicture needs only the tikz package, and can be pasted into any document.",
        tikz_picture(picture),
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"


def tikz_picture(picture: Picture, *, wide: bool = False) -> str:
    """The `tikzpicture` environment alone. If `wide`, its legend is at its side."""
    layout, units = lay_out(picture, wide=wide), _Units(picture.viewport)
    used = {layer.style for layer in layout.inside + layout.around}
    corners = units.texts(np.array([(0, 0), layout.viewport.size]))
    lines = [
        "% (0,0) here is the point ({:.15g}, {:.15g}), and one unit is {:g}.".format(
            *units.origin, units.unit
        ),
        rf"\begin{{tikzpicture}}[x={units.points:.4f}pt, y={units.points:.4f}pt, line join=round,",
        *(f"  tc-{name}/.style={{{_style(STYLES[name])}}}," for name in STYLES if name in used),
        "  every node/.style={inner sep=0pt}]",
        *map(colour_definition, vars(LIGHT)),
        r"\useasboundingbox {} rectangle {};".format(*units.texts(np.reshape(layout.box, (2, 2)))),
        r"\begin{scope}",
        rf"\clip {corners[0]} rectangle {corners[1]};",
        *(_path(layer, units) for layer in layout.inside),
        r"\end{scope}",
        *(_path(layer, units) for layer in layout.around),
        *(_node(words, units) for words in layout.labels + layout.words),
        r"\end{tikzpicture}",
    ]
    return "\n".join(lines)


def colour_definition(role: str) -> str:
    """The command that defines `tc-ROLE`, for a field of the palette."""
    return rf"\definecolor{{tc-{role}}}{{HTML}}{{{getattr(LIGHT, role)[1:].upper()}}}"


def dash_pattern(dashes: tuple[int, ...]) -> str:
    """The key that draws dashes and gaps of these lengths in pixels."""
    steps = (f"{('on', 'off')[k % 2]} {_length(step)}" for k, step in enumerate(dashes))
    return f"dash pattern={' '.join(steps)}"


def _style(style: Style) -> str:
    keys = []
    if style.width:
        keys += [f"draw=tc-{style.colour}", f"line width={_length(style.width)}"]
        keys += [f"draw opacity={style.opacity}"]
    if style.dash:
        keys.append(dash_pattern(style.dash))
    if style.fill:
        keys += [f"fill=tc-{style.inside or style.colour}", f"fill opacity={style.fill}"]
    return ", ".join(keys)


def _path(layer: Layer, units: _Units) -> str:
    style, points = STYLES[layer.style], units.texts(layer.points)
    if style.shape == "area":
        parts = [f"{point} --" for point in points] + ["cycle"]
    elif style.shape == "lines":
        parts = [f"{start} -- {end}" for start, end in zip(points[::2], points[1::2], strict=True)]
    elif style.marker == "circle":
        parts = [f"{point} circle[radius={_length(style.size)}]" for point in points]
    else:
        outlines = mark_outlines(style, np.zeros_like(layer.points), layer.angles).tolist()
        parts = [
            f"{point} {' '.join(f'+({_length(x)},{_length(y)}) --' for x, y in outline)} cycle"
            for point, outline in zip(points, outlines, strict=True)
        ]
    return rf"\path[tc-{layer.style}]" + "".join(f"\n  {part}" for part in parts) + ";"


def _node(words: PlacedText, units: _Units) -> str:
    [position] = units.texts(np.array([words.x, words.y]))
    size = r"\footnotesize" if words.size < 15 else r"\normalsize"
    keys = f"anchor={_ANCHORS[words.anchor]}, text=tc-{words.colour}, font={size}"
    keys += f", rotate={words.angle:g}" * bool(words.angle)
    text = ascii_tex((text_tex if words.prose else label_tex)(words.text))
    return rf"\node[{keys}] at {position} {{\strut {text}}};"


def _length(pixels: float) -> str:
    return f"{round(pixels * POINTS_PER_PIXEL, 2) + 0.0:g}pt"
