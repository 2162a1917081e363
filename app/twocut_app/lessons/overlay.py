"""What a step draws: a region, or a scene with the construction half done or a point to steer."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from twocut.geometry.lattice.polygon import point_text
from twocut.notation import signed_text
from twocut_app.lessons.step_state import StepState
from twocut_app.picture.layers.construction import (
    Overlay,
    add_edges,
    add_meetings,
    unmoved_triangle,
)
from twocut_app.picture.layers.framed_scene import Options
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, round_figure
from twocut_app.picture.region.steps import step_figure
from twocut_app.picture.shapes import Picture, Viewport


def drawing_options(state: StepState) -> Options:
    """The options that draw the layers which the step shows."""
    step, chosen, scene, drawn = state.step, state.chosen, state.scene, overlay(state)
    with_body, built = "body" in step.show, chosen.cut.construction if chosen.cut else None
    return Options(
        lifted="lifting" in step.show,
        gmi="gmi" in step.show,
        cone="cone" in step.show,
        heat="heat" in step.show,
        solution=state.solution() if "solution" in step.show else None,
        body=chosen.body if with_body else None,
        point_inside=chosen.point_inside if with_body else None,
        handles=scene.vertices if "vertex" in step.drag else None,
        translates=None if step.translates is None else scene.names.index(step.translates),
        marks=tuple(drawn.marks),
        lines=tuple(drawn.lines),
        rejected=unmoved_triangle(scene, built) if built and "unmoved" in step.show else None,
    )


def region_drawing(state: StepState) -> Callable[[Viewport | None, tuple[int, int]], Picture]:
    """What draws the present LP and the next round's cuts, given a viewport or else a size."""
    rounds, show = state.rounds, state.step.show
    axes = tuple(map(rounds.current.model.column_index, state.step.source.axes))
    settings = FigureSettings(
        axes=axes, hull="hull" in show, corner="corner" in show, tree=state.tree
    )
    if state.working is not None:
        region, options = step_figure(state.working, settings)
    else:
        region, options = round_figure(rounds, settings, with_new_cuts=not state.step.asks("cut"))
    azimuth, elevation = options.turn
    turn = (azimuth + float(state.values.get("turn", 0)), elevation)
    drawing = partial(draw_region, region, replace(options, turn=turn))
    if not state.step.asks("lp-bound"):
        return drawing
    return lambda viewport, size: _without_bound(drawing(viewport, size))


def _without_bound(picture: Picture) -> Picture:
    legend = (
        (style, "objective" if style == "level-line" else text) for style, text in picture.legend
    )
    return replace(picture, legend=tuple(legend))


def overlay(state: StepState) -> Overlay:
    """The marks and lines of the layers `point`, `meetings` and `edges` that the step shows."""
    drawn, show, cut = Overlay([], []), state.step.show, state.chosen.cut
    if "point" in show:
        _add_path(drawn, state)
    if cut is not None and (built := cut.construction) is not None:
        # The frame is the finished body's from the start, so that nothing jumps between steps.
        drawn.marks.extend(("", corner) for corner in built.corners.values())
        if "meetings" in show:
            add_meetings(drawn, state.scene, built)
        if "edges" in show:
            add_edges(drawn, built)
    return drawn


def _add_path(drawn: Overlay, state: StepState) -> None:
    path = state.path()
    drawn.lines.extend(np.array(move) for move in pairwise(path))
    drawn.marks.append((f"x = {signed_text(point_text(path[-1]))}", path[-1]))
    furthest = {slider.name: slider.high for slider in state.step.sliders}
    for name, value in furthest.items():
        for values in ({name: value}, furthest):
            drawn.marks.append(("", StepState(state.step, values, state.chosen).path()[-1]))
