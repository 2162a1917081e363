"""Showing the working: the construction step by step, and the arithmetic of one coefficient."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.geometry.working import RayExit, coefficient_working
from twocut.notation import number_text, signed_text, sum_text
from twocut_app.picture.layers.framed_scene import Options
from twocut_app.picture.layers.labels import LONGEST_NAME_IN_TEXT, short_name
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel.cut_panel import written_cut
from twocut_app.picture.panel.explain import rounded_point_text
from twocut_app.picture.panel.steps import STEP_COUNT, ConstructionStep, construction_step
from twocut_app.picture.panel.typeset import gauge_equation
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, heading, spacer, tag

_GAUGE_TIP = "How fast the ray nears the edge, divided by how far f is from it."


class WorkingView(NamedTuple):
    """The cut and the options to draw, and during a step the text that replaces the summary."""

    cut: SceneCut | None
    options: Options
    text: Content


class Working:
    """The step that the user has come to, and the arithmetic of the ray selected in `plane`.

    `redraw` is called when the step changes. The view lays out `arithmetic`, offers `start`, and
    draws what `prepare` gives it.
    """

    def __init__(self, plane: Plane, redraw: Callable[[], object]) -> None:
        self._plane, self._redraw = plane, redraw
        self._number: int | None = None
        self._explained: int | None = None  # The ray whose arithmetic is on show.
        # What the table beside the plane shows, also while the plane shows a step towards it.
        self.finished: tuple[Scene, SceneCut | None, Options] | None = None
        self.arithmetic = Text()
        self.start = Button(
            "Build it step by step", lambda: self._go_to(0), link=True, key="e", visible=False
        )
        self.back = Button("Back", lambda: self._move(-1), icon="previous")
        self.next = Button("Next", lambda: self._move(1), primary=True, key="n")
        self.leave = Button("Show the cut", lambda: self._go_to(None), link=True, key="e")
        self._close = Button("Close the arithmetic", self._unselect, icon="close", compact=True)

    def prepare(self, scene: Scene, cut: SceneCut | None, options: Options) -> WorkingView:
        """What to draw of this cut at the present step. It also fills `arithmetic`."""
        self.finished = scene, cut, options
        buildable = cut is not None and cut.construction is not None
        if not buildable and not options.moving:
            self._number = None
        if self.start.visible != buildable:
            self.start.visible = buildable
        ray, text = self._selected_ray(scene), None
        if cut is not None and buildable and self._number is not None:
            step = construction_step(scene, cut, options, self._number)
            cut, options, text = step.cut, step.options, self._step_text(step, self._number)
        if cut is None or ray is None or options.moving:
            self._explained = None
            self.arithmetic.show()
            return WorkingView(cut, options, text)
        lifted = options.lifted and bool(scene.integer[ray])
        name = short_name(scene.names[ray], LONGEST_NAME_IN_TEXT)
        self.arithmetic.show(
            tag("div", tag("b", f"The coefficient of {name}"), spacer(), self._close, class_="bar"),
            tag("div", arithmetic(scene, cut, ray, lifted=lifted), class_="small"),
        )
        if ray != self._explained:
            self._explained = ray
            self.arithmetic.run_action("reveal", inPane=True)
        return WorkingView(
            cut, replace(options, traced=ray, translates=ray if lifted else None), text
        )

    def clear(self) -> None:
        self._number = self._explained = self.finished = None
        self.arithmetic.show()

    def _step_text(self, step: ConstructionStep, number: int) -> Content:
        self.back.enabled = number > 0
        self.next.label = "Finish" if number == STEP_COUNT - 1 else "Next"
        count = tag("span", f"{number + 1} of {STEP_COUNT}", class_="small muted")
        words = heading(step.title), [tag("p", paragraph) for paragraph in step.paragraphs]
        written = None
        if step.cut is not None and self.finished is not None:
            written = written_cut(self.finished[0], step.cut, lifted=step.options.lifted)
        return (
            tag("div", self.back, self.next, count, spacer(), self.leave, class_="bar"),
            tag("div", words, written, aria_live="polite", style="margin-top:.6em"),
        )

    def _selected_ray(self, scene: Scene) -> int | None:
        handle = self._plane.selected
        is_ray = handle is not None and handle.kind == "ray" and handle.number < len(scene.rays)
        return handle.number if is_ray else None

    def _move(self, steps: int) -> None:
        number = (self._number or 0) + steps
        self._go_to(max(number, 0) if number < STEP_COUNT else None)

    def _go_to(self, number: int | None) -> None:
        self._number = number
        self._redraw()

    def _unselect(self) -> None:
        self._plane.selected = None


def arithmetic(scene: Scene, cut: SceneCut, ray: int, *, lifted: bool) -> Content:
    """One ray's coefficient worked out in words and numbers, with its translate if `lifted`."""
    working = coefficient_working(cut, scene.rays[ray], lifted=lifted)
    first = working.unlifted
    parts = [_exit_text(scene, cut, first, f"Its ray r = {rounded_point_text(first.ray)}")]
    if working.translate is not None and working.lifted is not None:
        shift, moved = map(rounded_point_text, (working.translate, working.lifted.ray))
        subject = f"It is an integer, so r may move. The best translate, r + {shift} = {moved},"
        parts.append(_exit_text(scene, cut, working.lifted, subject, "integer"))
    elif lifted:
        parts.append(tag("div", "It is an integer, but no translate of r has a smaller ψ."))
    return parts


def _exit_text(
    scene: Scene, cut: SceneCut, found: RayExit, subject: str, colour: str | None = None
) -> Content:
    names = [short_name(name, LONGEST_NAME_IN_TEXT) for name in scene.axis_names]
    form = sum_text(zip(found.form, ("{0}", "{1}"), strict=True), 4)
    # The equation may break only before a sign.
    line = re.sub(
        " (?![+−=])", "\N{NO-BREAK SPACE}", signed_text(f"{form} = {number_text(found.level)}")
    )
    is_base = cut.kind == "triangle" and found.edge == 2
    edge = f"the {'base' if is_base else 'edge'} {line.format(*names)}"
    if found.point is not None:
        fate = f"leaves by {edge}, at {rounded_point_text(found.point)}."
    elif not found.ray.any():
        return tag("div", f"{subject} goes nowhere, so ψ = 0.", class_=colour)
    else:
        fate = f"never leaves: it {'draws away even from' if found.psi else 'runs along'} {edge}."
    equation = gauge_equation(found.form, found.ray, found.level, cut.body.f, found.psi)
    return (
        tag("div", f"{subject} {fate}", class_=colour),
        tag("div", equation, data_tip=_GAUGE_TIP, style="margin:.25em 0 .4em"),
    )
