"""A picture laid out for paper, in pixels: the plane, with the axes and legend around it."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from twocut.notation import signed_text
from twocut_app.picture.layers.labels import text_width
from twocut_app.picture.layers.lattice import round_step
from twocut_app.picture.shapes import Layer, Picture, Viewport
from twocut_app.picture.styles import STYLES
from twocut_app.picture.svg_shapes import SWATCH, swatch_layers

SMALL = 13  # The size of the axes' numbers and of the legend.
LINE = 19
TICK_SPACING = 60
_LEGEND_WIDTH = 200  # Beside the plane. It is fixed, so that overlays do not jump.


class PlacedText(NamedTuple):
    """A line of text at a position in pixels."""

    text: str
    x: float
    y: float  # Of the middle of the line.
    colour: str = "ink"
    size: int = SMALL
    anchor: Literal["start", "middle", "end"] = "middle"
    angle: float = 0  # Degrees anticlockwise.
    prose: bool = False  # A legend's entry or a remark. All else is set as mathematics in TeX.


@dataclass(frozen=True)
class PrintLayout:
    """A picture's shapes and text in pixels, counted from the plane's lower left corner, upward."""

    viewport: Viewport
    box: tuple[float, float, float, float]  # Left, bottom, right and top of everything.
    inside: list[Layer]  # To be clipped to the plane.
    around: list[Layer]
    labels: list[PlacedText]  # On the plane, where they need a halo.
    words: list[PlacedText]


def for_export(picture: Picture, *, legend: bool = True, remarks: bool = True) -> Picture:
    """The picture without its legend, or the remarks under that, as a slide may want it."""
    return replace(
        picture, legend=picture.legend if legend else (), notes=picture.notes if remarks else ()
    )


def lay_out(picture: Picture, *, wide: bool = False) -> PrintLayout:
    """The picture with a grid, numbered axes, its notes and a legend: beside it, if `wide`."""
    viewport = picture.viewport
    width, height = viewport.size
    labels = []
    for text, x, y, colour, size, angle in picture.labels:
        u, v = viewport.pixels(np.array([x, y])).tolist()
        labels.append(PlacedText(text, u, v, colour, size, angle=angle))
    if picture.diagram:
        shapes = [_in_pixels(layer, viewport) for layer in picture.layers]
        return PrintLayout(viewport, (0, 0, width, height), shapes, [], [], labels)
    across, up = ([] if picture.solid else _ticks(viewport, axis) for axis in (0, 1))
    grid = [((x, 0), (x, height)) for x, _ in across] + [((0, y), (width, y)) for y, _ in up]
    inside = [Layer("grid", np.array(grid).reshape(-1, 2, 2))]
    inside += [_in_pixels(layer, viewport) for layer in picture.layers]
    inside = [layer for layer in inside if layer.style != "handle"]  # Paper cannot be dragged.
    frame = Layer("frame", np.array([(0, 0), (width, 0), (width, height), (0, height)]))
    swatches, legend = _legend(picture, top=-3 * LINE, beside=wide)
    axis_names = [
        PlacedText(f"{picture.axis_names[0]} →", width, -32, size=15, anchor="end"),
        PlacedText(f"↑ {picture.axis_names[1]}", 0, height + 14, size=15, anchor="start"),
    ]
    words = [
        *(PlacedText(text, x, -12, "muted") for x, text in across),
        *(PlacedText(text, -6, y, "muted", anchor="end") for y, text in up),
        *([] if picture.solid else axis_names),
        *legend,
    ]
    left = 14 + max((text_width(text, SMALL) for _, text in up), default=0)
    right = width + 24 + _LEGEND_WIDTH * (wide and bool(picture.legend))
    box = (-round(left), min((word.y for word in words), default=0) - LINE, right, height + 30)
    inside = [layer for layer in inside if len(layer.points)]
    return PrintLayout(viewport, box, inside, [frame, *swatches], labels, words)


def _in_pixels(layer: Layer, viewport: Viewport) -> Layer:
    style, points, angles = layer
    if STYLES[style].shape == "marks":
        seen = viewport.window(STYLES[style].size).holds(points)
        points, angles = points[seen], None if angles is None else angles[seen]
    return Layer(style, viewport.pixels(points), angles)


def _ticks(viewport: Viewport, axis: int) -> list[tuple[float, str]]:
    """Positions and numbers, whole ones if at least two units are in view."""
    low, high = viewport.window()[axis::2]
    spacing = max(TICK_SPACING, 1.3 * text_width(f"{max(-low, high):.2f}", SMALL))
    step = round_step(max(spacing / viewport.scale, 1 if high - low >= 2 else 0))
    decimals = max(0, -math.floor(math.log10(step)))
    values = [k * step for k in range(math.ceil(low / step), math.floor(high / step) + 1)]
    return [((v - low) * viewport.scale, signed_text(f"{v:.{decimals}f}")) for v in values]


def _legend(picture: Picture, top: float, *, beside: bool) -> tuple[list[Layer], list[PlacedText]]:
    swatches: list[Layer] = []
    words = []
    x, y = 0.0, top
    width, height = picture.viewport.size
    for row, (style, meaning) in enumerate(picture.legend):
        room = SWATCH[0] + 14 + text_width(meaning, SMALL)
        if beside:
            x, y = width + 24, height - (row + 0.5) * LINE
        elif x and x + room > width:
            x, y = 0, y - LINE
        shift = np.array([x + SWATCH[0] / 2, y])
        swatches += [layer._replace(points=layer.points + shift) for layer in swatch_layers(style)]
        words.append(PlacedText(meaning, x + SWATCH[0] + 4, y, anchor="start", prose=True))
        x += room
    first = y - LINE if picture.legend and not beside else top
    for row, note in enumerate(picture.notes):
        words.append(PlacedText(note, 0, first - row * LINE, "muted", anchor="start", prose=True))
    return swatches, words
