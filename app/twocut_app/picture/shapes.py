"""What a picture is made of. Nothing here knows a toolkit or a file format."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.geometry.paper.canonical import IDENTITY, LatticeMap
from twocut.geometry.window import Window

DEFAULT_SIZE = (720, 540)


@dataclass(frozen=True)
class Viewport:
    """The part of the plane on show. One scale serves both axes, so angles are true."""

    centre: tuple[float, float]
    scale: float  # Pixels to a unit.
    size: tuple[int, int] = DEFAULT_SIZE  # In pixels.
    frame: LatticeMap = IDENTITY  # From the scene's coordinates to the picture's.

    def window(self, margin: float = 0) -> Window:
        """What is seen, and `margin` more pixels on every side."""
        x, y = self.centre
        across, up = ((side / 2 + margin) / self.scale for side in self.size)
        return Window(x - across, y - up, x + across, y + up)

    def pixels(self, points: Floats) -> Floats:
        """Points of shape (..., 2) as pixels from the lower left corner."""
        return (points - self.centre) * self.scale + np.divide(self.size, 2)


class Layer(NamedTuple):
    """Shapes in one of `styles.STYLES`: an area's corners, segments (n, 2, 2), or marks."""

    style: str
    points: Floats
    angles: Floats | None = None  # How far each mark is turned from pointing right.


class Label(NamedTuple):
    """A piece of text at its place, in the picture's frame."""

    text: str
    x: float  # Of its middle.
    y: float
    colour: str  # A field of the palette.
    size: int
    angle: float = 0  # Degrees anticlockwise.


class Arrows(NamedTuple):
    """The rays as drawn, for pointing at and dragging. Each starts at `Picture.f`."""

    tips: Floats
    leader: Ints  # For each arrow, the ray that it stands for.
    counts: Ints
    of_ray: Ints  # For each ray, its arrow; −1 for a zero ray.


NO_ARROWS = Arrows(np.empty((0, 2)), np.empty(0, int), np.empty(0, int), np.empty(0, int))


@dataclass(frozen=True, eq=False)
class Picture:
    """All that is drawn, in the coordinates of `viewport.frame`: areas, then lines, then marks."""

    viewport: Viewport
    axis_names: tuple[str, str]
    layers: tuple[Layer, ...]
    labels: tuple[Label, ...]
    legend: tuple[tuple[str, str], ...]  # A style, and what it means here.
    notes: tuple[str, ...]  # Where the picture is not literal.
    f: Floats = field(default_factory=lambda: np.zeros(2))
    arrows: Arrows = NO_ARROWS
    vertices: Floats = field(default_factory=lambda: np.empty((0, 2)))  # Those that can be dragged.
    lines: Floats = field(default_factory=lambda: np.empty((0, 2, 2)))  # Segments, likewise.
    solid: bool = False  # It is a view of space, which draws its own axes and can be turned.
    diagram: str = ""  # The title of a picture that has no axes at all, such as a tree.
