"""Collecting the shapes and labels of a picture while its layers are drawn."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from twocut.arrays import Floats
from twocut.geometry.lattice.polygon import point_text
from twocut.notation import signed_text
from twocut_app.picture.layers.labels import Caption, under_controls
from twocut_app.picture.shapes import Label, Layer, Picture, Viewport
from twocut_app.picture.styles import STYLES

# Pixels drawn beyond the edge, so that a pan has something to show before the next picture comes.
OVERHANG = 200
EDGE_INSET = 5
_DEPTH = {style: depth for depth, style in enumerate(STYLES)}


class PictureBuilder:
    """Collects shapes, cut to the viewport, with their captions, legend entries and notes."""

    def __init__(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self.window = viewport.window(OVERHANG)
        self.visible = viewport.window()
        self.layers: list[Layer] = []
        self.captions: list[Caption] = []
        self.legend: dict[str, str] = {}
        self.notes: list[str] = []

    def add(
        self, style: str, points: Floats, meaning: str = "", angles: Floats | None = None
    ) -> None:
        """Draw shapes, and explain their style in the legend if any of them can be seen."""
        if not len(points):
            return
        shape = STYLES[style].shape
        if shape == "lines":
            points = self.window.segments(points)
        elif shape == "marks":
            kept = self.window.holds(points)
            points, angles = points[kept], None if angles is None else angles[kept]
        if len(points):
            self.layers.append(Layer(style, points, angles))
            if meaning and (shape != "marks" or self.visible.holds(points).any()):
                self.legend.setdefault(style, meaning)

    def add_spokes(self, style: str, hub: Floats, ends: Floats, meaning: str = "") -> None:
        segments = np.empty((len(ends), 2, 2))
        segments[:, 0], segments[:, 1] = hub, ends
        self.add(style, segments, meaning)

    def add_outline(self, style: str, corners: Floats, meaning: str = "") -> None:
        """The edges of the polygon with these corners, of shape (n, 2), as lines."""
        self.add(style, np.stack([corners, np.roll(corners, 1, axis=0)], axis=1), meaning)

    def add_point(self, style: str, point: Floats, caption: str, colour: str, hub: Floats) -> None:
        """A named point. Off screen it becomes an arrow at the edge, with its coordinates."""
        if self.visible.holds(point):
            self.add(style, point[None])
            self.captions.append(Caption(caption, point, point - hub, colour, 16))
            return
        inset = self.viewport.window(-EDGE_INSET)
        start = hub if inset.holds(hub) else np.array(self.viewport.centre)
        toward = (point - start)[None]
        # The arrow stops short of the edge where a corner's controls would hide it.
        stops = start + toward * inset.reach(start, toward) * np.linspace(1, 0.5, 26)[:, None]
        at_edge = stops[
            [np.argmin(under_controls(self.viewport.pixels(stops), self.viewport.size))]
        ]
        self.add("off-screen", at_edge, "off screen", np.arctan2(toward[:, 1], toward[:, 0]))
        text = f"{caption} {signed_text(point_text(point))}"
        self.captions.append(Caption(text, at_edge[0], -toward[0], colour, 14))

    def add_path(self, points: Floats) -> None:
        """The way that pivots took through these points, of shape (n, 2), to the last."""
        if len(points) > 1:
            self.add("pivot", np.stack([points[:-1], points[1:]], axis=1), "pivot")
            self.add("passed", points[:-1])

    def picture(self, axis_names: tuple[str, str], labels: Iterable[Label], **more: Any) -> Picture:
        """All that was collected, in the order of painting. `more` are its other fields."""
        layers = tuple(sorted(self.layers, key=lambda layer: _DEPTH[layer.style]))
        legend, notes = tuple(self.legend.items()), tuple(self.notes)
        return Picture(self.viewport, axis_names, layers, tuple(labels), legend, notes, **more)

    def points_of(self, styles: Collection[str]) -> Floats:
        """The marks in these styles, with shape (n, 2)."""
        marks = [layer.points for layer in self.layers if layer.style in styles]
        return np.concatenate([np.empty((0, 2)), *marks])

    def bold_lines(self) -> Floats:
        """The segments, of shape (n, 2, 2), that a label would rather not cross."""
        segments = [np.empty((0, 2, 2))]
        for style, points, _ in self.layers:
            if STYLES[style].width > 1.5 and STYLES[style].shape == "lines":
                segments.append(points)
            elif STYLES[style].width > 1.5 and STYLES[style].shape == "area":
                segments.append(points[np.arange(len(points))[:, None] - (0, 1)])
        return np.concatenate(segments)
