"""A scene being edited: snapping, and drags that can be called off."""

from __future__ import annotations

import math
from fractions import Fraction

from twocut.geometry.scene import Scene
from twocut_app.picture.framing import require_drawable
from twocut_app.picture.live import edits
from twocut_app.picture.live.edits import Point
from twocut_app.picture.live.gestures import Handle

MAGNET = 7  # Pixels within which a coordinate jumps to an integer, whatever the snap.
F_MAGNET = 16  # For f's first coordinate: off its integer, the paper's construction is gone.


class SceneEditor:
    """An exact scene, and what it was before the drag that is under way."""

    def __init__(self, scene: Scene) -> None:
        self.scene = scene
        self.snap: int | None = 12  # Dragged values are multiples of one over this.
        self._before_drag: Scene | None = None

    @property
    def moving(self) -> bool:
        return self._before_drag is not None

    def commit(self, scene: Scene) -> None:
        require_drawable(scene)
        self.scene, self._before_drag = scene, None

    def preview(self, scene: Scene) -> None:
        """Show a scene during a drag, until `commit` or `cancel`."""
        self._before_drag, self.scene = self._before_drag or self.scene, scene

    def cancel(self) -> None:
        self.scene, self._before_drag = self._before_drag or self.scene, None

    def snapped(self, handle: Handle, point: tuple[float, float], pixel: float) -> Point:
        """The value that puts the handle at, or near, this point of the plane."""
        x, y = point
        if handle.kind == "ray":
            x, y = x - float(self.scene.f[0]), y - float(self.scene.f[1])
        magnet = F_MAGNET if handle.kind == "f" else MAGNET
        return self._rounded(x, pixel, magnet), self._rounded(y, pixel, MAGNET)

    def turned(self, handle: Handle, point: tuple[float, float]) -> Point:
        """The ray pointed at this point, with the length that it had before the drag."""
        scene = self._before_drag or self.scene
        angle = math.atan2(point[1] - float(scene.f[1]), point[0] - float(scene.f[0]))
        angle = math.radians(round(math.degrees(angle)))
        length = math.hypot(*edits.value_of(scene, handle))
        step = Fraction(10) ** (math.floor(math.log10(length or 1)) - 3)
        x, y = (round(length * part / step) * step for part in (math.cos(angle), math.sin(angle)))
        return x, y

    def nudged(self, value: Point, steps: tuple[float, float], pixel: float) -> Point:
        step = self._step_size(pixel)
        return value[0] + round(steps[0]) * step, value[1] + round(steps[1]) * step

    def _rounded(self, value: float, pixel: float, magnet: int) -> Fraction:
        if abs(value - round(value)) <= min(magnet * pixel, magnet / 100):
            return Fraction(round(value))
        step = self._step_size(pixel)
        return round(value / step) * step

    def _step_size(self, pixel: float) -> Fraction:
        """With no snap, the power of ten that is about a pixel."""
        if self.snap is not None:
            return Fraction(1, self.snap)
        return Fraction(10) ** min(round(math.log10(pixel)), 0)
