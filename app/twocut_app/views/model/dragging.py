"""Dragging a constraint or the objective, which rewrites its numbers in the model's text."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from twocut.arrays import Floats, Number
from twocut.formats.text_edits import with_costs, with_side
from twocut.lp.model import Model
from twocut.region.region import Constraint, Region
from twocut_app.picture.layers.lattice import round_step
from twocut_app.picture.live.gestures import Gesture, Handle
from twocut_app.picture.region.flat import movable_constraints
from twocut_app.state.workspace import Workspace
from twocut_app.views.model.editor import ModelEditor
from twocut_app.views.model.region_pane import RegionPane

LEAST_STEP = 8  # Pixels between the places at which a dragged constraint can stop.
WHOLE_STEP = 40  # It stops at whole numbers only, if those are no further apart than this.
COST_SIZE = 8  # The larger cost of a dragged objective, before common factors go.
MAGNET = math.radians(4)  # Within this angle of an earlier objective, a drag stops at that one.
NUDGE = math.radians(10)


@dataclass(frozen=True, eq=False)
class Drag:
    """A drag, with all as it stood when it began. Points are in the variables' own units."""

    handle: Handle
    text: str
    model: Model
    region: Region
    units: Floats
    arrow_base: Floats
    earlier: tuple[Model, ...]  # The model's versions with the same columns, oldest first.

    def edited(self, gesture: Gesture) -> tuple[str, Model]:
        """The text and the model after a move or a nudge. `cancel` gives those of the start."""
        if gesture.kind == "cancel":
            return self.text, self.model
        if self.handle.kind == "line":
            return self._moved(movable_constraints(self.region)[self.handle.number], gesture)
        return self._turned(gesture)

    def _moved(self, constraint: Constraint, gesture: Gesture) -> tuple[str, Model]:
        normal = np.array(constraint.coefficients, float) * self.units
        per_pixel = float(np.hypot(*normal)) * gesture.pixel
        if not per_pixel:
            return self.text, self.model
        step = round_step(LEAST_STEP * per_pixel)
        step = max(step, 1) if WHOLE_STEP * per_pixel >= 1 else step
        side = float(normal @ gesture.point)
        if gesture.kind == "nudge":
            side = float(constraint.rhs) + step * np.sign(side)
        value = float(f"{round(side / step) * step:.12g}")
        model, variable = self.model, constraint.variable
        return with_side(self.text, model, variable, upper=constraint.upper, value=value)

    def _turned(self, gesture: Gesture) -> tuple[str, Model]:
        region = self.region
        way = np.array(gesture.point) - self.arrow_base / self.units
        if gesture.kind == "nudge":
            way = np.array(region.gains, float) * self.units
            way = way / np.hypot(*way) + NUDGE * np.array(gesture.point)
        if not way.any():
            return self.text, self.model
        sign, axes = 1 if self.model.sense == "max" else -1, list(region.axes)
        for model in self.earlier:
            gains = sign * model.cost[axes] * self.units
            is_near = gains @ way > math.cos(MAGNET) * np.hypot(*gains) * np.hypot(*way)
            stays = gesture.kind == "nudge" and (model.cost == self.model.cost).all()
            if is_near and not stays:
                return with_costs(self.text, self.model, {j: model.exact("cost", j) for j in axes})
        whole = np.rint(way * COST_SIZE / np.abs(way).max()).astype(np.int64)
        costs = whole * (self.units.max() / self.units).astype(np.int64)
        costs = costs // math.gcd(*costs.tolist()) * sign
        changed: dict[int, Number] = dict(zip(axes, map(float, costs.tolist()), strict=True))
        return with_costs(self.text, self.model, changed)


class DragEditor:
    """Turns the gestures on a pane into edits of the text, which the picture then follows."""

    def __init__(self, workspace: Workspace, pane: RegionPane, editor: ModelEditor) -> None:
        self._workspace, self._pane, self._editor = workspace, pane, editor
        self._drag: Drag | None = None

    def on_gesture(self, gesture: Gesture) -> None:
        pane, drag, held = self._pane, self._drag, gesture.kind == "drag"
        if drag is None or drag.handle != gesture.handle:
            drag = None if gesture.handle is None else self._begin(gesture.handle)
        self._drag = drag if held else None
        if drag is None:
            return
        pane.arrow_base = drag.arrow_base if held and drag.handle.kind == "vertex" else None
        before = pane.plane.picture
        title = "Move a constraint" if drag.handle.kind == "line" else "Turn the objective"
        self._editor.open(title, *drag.edited(gesture), drag)
        if pane.plane.picture is before and not held:
            pane.redraw()  # The arrow goes back to the optimum.

    def _begin(self, handle: Handle) -> Drag | None:
        pane, model, text = self._pane, self._workspace.model, self._editor.text
        figure, picture = pane.figure, pane.plane.picture
        if figure is None or picture is None or pane.units is None or model is None:
            return None
        if handle.number >= len(picture.lines if handle.kind == "line" else picture.vertices):
            return None  # It was selected before the text changed.
        if text is None:
            self._workspace.notify("Mend the text first: a drag rewrites it.")
            return None
        units, optimum = np.array(pane.units, float), figure.region.optimum
        base = np.array(optimum, float) if optimum else units * picture.viewport.centre
        versions = (step.work.version for step in self._workspace.history.steps.values())
        earlier = (
            one.model for one in versions if one and one.model.column_names == model.column_names
        )
        return Drag(handle, text, model, figure.region, units, base, tuple(earlier))
