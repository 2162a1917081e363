"""A region's live picture: it keeps its view through the rounds, and projects in a job."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from twocut.arrays import Floats
from twocut.errors import TwocutError
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut.working.pivots import printed_tableau
from twocut.working.steps import Step
from twocut_app.picture.live.gestures import Gesture, HandleKind
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.flat import movable_constraints
from twocut_app.picture.region.framing import chosen_units, extent
from twocut_app.picture.region.lighting import lit_variable
from twocut_app.picture.region.options import FIRST_TURN
from twocut_app.picture.region.rounds import FigureSettings, RegionFigure, round_figure
from twocut_app.picture.region.steps import step_figure
from twocut_app.picture.region.wording import constraint_text
from twocut_app.picture.shapes import Layer, Picture, Viewport
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, ignore
from twocut_app.widgets.markup import Content, notice, tag

DEGREES_PER_PIXEL = 0.45
DEGREES_PER_KEY = 10
MOST_ELEVATION = 89
LEAST_SHARE = 0.3  # A region that fills less of the picture than this is framed afresh.
_QUICK_ROWS = 50


class RegionPane:
    """A plane and the line above it. `on_edit` hears of drags on a constraint or the objective."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.on_edit: Callable[[Gesture], object] = ignore
        self.on_arrow: Callable[[int], object] = ignore  # Gets ±1 for a key that moves no handle.
        self.twin: RegionPane | None = None  # A solid there turns with this one.
        self.plane = Plane(self._gesture, draggable=(), dark=workspace.param.dark)
        self.status = Text()
        self.figure: RegionFigure | None = None
        self.units: tuple[int, ...] | None = None
        self.arrow_base: Floats | None = None
        self.turn = self._turn_at_press = FIRST_TURN
        self._rounds: Rounds | None = None  # Those of `figure`.
        self._names: tuple[str, ...] = ()  # Of the axes that the view was chosen for.
        self._editable = self._is_held = False
        self.plane.param.watch(self._mark_selected, "selected")

    def show(
        self,
        rounds: Rounds,
        settings: FigureSettings,
        caption: Content = None,
        *,
        editable: bool = False,
        step: Step | None = None,
    ) -> None:
        """Draw the rounds' current LP, or a `step` to it. Slow work first hides the picture."""
        model, jobs = rounds.lps[-1].model, self._workspace.jobs
        quick = len(settings.axes) >= model.column_count and model.row_count <= _QUICK_ROWS

        def figure(progress: Progress) -> RegionFigure:
            if step is not None:
                return step_figure(step, settings, progress)
            return round_figure(rounds, settings, progress=progress)

        def arrive(figure: RegionFigure) -> None:
            self.figure, self._rounds, self._editable = figure, None if step else rounds, editable
            self.status.show(caption)
            try:
                self.redraw()
            except TwocutError as error:
                self.say(notice(str(error), kind="warning"))

        def wait() -> None:
            if not (job.finished or job.is_stale):
                self.say(tag("p", "Working out the picture…", class_="muted"))

        again = Button(
            "Draw it again",
            partial(self.show, rounds, settings, caption, editable=editable, step=step),
        )
        self._rounds = None
        job = jobs.run(
            "Drawing",
            figure,
            arrive,
            on_error=lambda error: self.say(notice(error, kind="warning")),
            on_cancel=partial(self.say, tag("p", "The picture was cancelled. ", again)),
            key=self,
            quick=quick,
        )
        jobs.post(wait, 0.2)

    def say(self, message: Content) -> None:
        """Show a message in place of the picture."""
        self.figure = self._rounds = None
        self.plane.clear()
        self.status.show(message)

    def stop(self) -> None:
        """Give up a projection that is under way."""
        self._workspace.jobs.cancel(self)

    def forget_view(self) -> None:
        """Frame the next picture afresh."""
        self._names = ()

    def redraw(self) -> None:
        if self.figure is None:
            return
        region, options = self.figure
        solid = len(region.axes) == 3
        handles = self._editable and not solid
        kinds: tuple[HandleKind, ...] = ("space",) if solid else ("vertex", "line") * handles
        keep = region.names == self._names and (solid or self._keeps_view(self.figure))
        self._names = region.names
        self.figure = RegionFigure(region, replace(options, handles=handles))
        self.plane.allow_dragging(kinds)
        self.plane.show_drawing(self._picture, keep_view=keep)
        self._mark_selected()
        self.plane.layout.flush()  # The browser paints it while the tableau is worked out.

    def turn_to(self, turn: tuple[float, float], *, held: bool) -> None:
        """See a solid from this azimuth and elevation. It is `held` until its drag ends."""
        self.turn = turn
        if not held:
            self._turn_at_press = turn
        self.redraw()

    def light(self, variable: int | None) -> None:
        """Light a variable of the current tableau, or with None nothing."""
        figure, picture, rounds = self.figure, self.plane.picture, self._rounds
        if variable is None or not (figure and picture and rounds and rounds.current.point):
            self.plane.light([])
        else:
            tableau = printed_tableau(rounds.current, self._workspace.notation)
            self.plane.light(*lit_variable(figure, picture.viewport, tableau, variable))

    def _picture(self, viewport: Viewport | None, size: tuple[int, int]) -> Picture:
        assert self.figure is not None
        region, options = self.figure
        if viewport is None:
            self.units = chosen_units(region, replace(options, units=None))
        options = replace(options, units=self.units, turn=self.turn, arrow_base=self.arrow_base)
        self.figure = RegionFigure(region, options)
        return draw_region(region, options, viewport, size)

    def _keeps_view(self, figure: RegionFigure) -> bool:
        """Whether a handle is held, or the view suits the region or was chosen for it."""
        if self.plane.picture is None or self.units is None:
            return False
        window, corners = (
            self.plane.picture.viewport.window(),
            np.array(extent(*figure)) / self.units,
        )
        share = (np.ptp(corners, axis=0) / np.ptp(np.reshape(window, (2, 2)), axis=0)).max()
        low, high = np.reshape(window, (2, 2))
        is_in_view = bool((corners[0] <= high).all() and (corners[1] >= low).all())
        suits = bool(window.holds(corners).all() and share >= LEAST_SHARE)
        return self._is_held or suits or (self.plane.user_framed and is_in_view)

    def _mark_selected(self, *_: object) -> None:
        """Show which handle the arrow keys would move."""
        handle, picture = self.plane.selected, self.plane.picture
        if handle is None or picture is None or self.figure is None:
            self.plane.light([])
        elif handle.kind == "vertex" and len(picture.vertices):
            self.plane.light([Layer("selected", picture.vertices)], "the objective")
        elif handle.kind == "line" and handle.number < len(picture.lines):
            region = self.figure.region
            text = constraint_text(region, movable_constraints(region)[handle.number])
            self.plane.light([Layer("pointed", picture.lines[[handle.number]])], text)

    def _gesture(self, gesture: Gesture) -> None:
        if self.figure is None or gesture.kind not in ("drag", "drop", "cancel", "nudge"):
            return
        if len(self.figure.region.axes) == 2:
            self._edit(gesture)
            return
        degrees = DEGREES_PER_KEY if gesture.kind == "nudge" else DEGREES_PER_PIXEL / gesture.pixel
        azimuth, elevation = np.array(self._turn_at_press) - degrees * np.array(gesture.point)
        turn = float(azimuth), float(np.clip(elevation, -MOST_ELEVATION, MOST_ELEVATION))
        for pane in filter(None, (self, self.twin)):
            pane.turn_to(turn, held=gesture.kind == "drag")

    def _edit(self, gesture: Gesture) -> None:
        if gesture.handle is None:
            if gesture.kind == "nudge" and gesture.point[0]:
                self.on_arrow(1 if gesture.point[0] > 0 else -1)
            return
        self._is_held = True
        try:
            self.on_edit(gesture)
        finally:
            self._is_held = gesture.kind == "drag"
        if gesture.kind in ("drop", "cancel"):
            self.plane.selected = None  # So the arrow keys step through the rounds again.
