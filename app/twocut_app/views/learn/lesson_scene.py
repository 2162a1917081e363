"""A step's live scene, showing only what the step asks for."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING

from twocut.geometry.choice import CutChoice
from twocut_app.lessons.lesson import Step, Values
from twocut_app.lessons.overlay import drawing_options, region_drawing
from twocut_app.lessons.step_state import StepState, step_scene
from twocut_app.views.learn.readings import lifting_note, scene_table
from twocut_app.views.live_scene.scene import LiveScene

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace


class LessonScene(LiveScene):
    """The plane and the panel of the step on show."""

    def __init__(self, workspace: Workspace, on_change: Callable[[], object]) -> None:
        # The text and the task name the scene's rays, so none may come or go.
        super().__init__(workspace, (), on_change, fixed_rays=True)
        self._tab = workspace
        self._step: Step | None = None
        self._values: Values = {}

    @property
    def state(self) -> StepState:
        assert self._step is not None
        return StepState(self._step, self._values, self.chosen, self._tab.notation)

    def start(self, step: Step) -> None:
        """Show the step as it begins, and forget whatever was dragged."""
        self._step, self._values, self.draggable = step, step.start, step.drag
        self.panel.table.visible = "coefficients" in step.show
        scene = step_scene(step, step.start)
        kind = step.kind if scene.vertices is None else None
        self.load(replace(scene, choice=CutChoice(step.side, kind, "lifting" in step.show)))

    def slide(self, values: Values) -> None:
        """Set these sliders. One in a formula builds the scene anew, and so undoes any drag."""
        step = self.state.step
        rebuilds = not step.source.variables.isdisjoint(values)
        values = {**self._values, **values}
        if rebuilds:
            self.editor.commit(replace(step_scene(step, values), choice=self.scene.choice))
        self._values = values
        self.refresh(keep_view=not rebuilds)

    def draw(self, *, keep_view: bool) -> None:
        state, chosen = self.state, self.chosen
        step, show, scene = state.step, state.step.show, chosen.scene
        if step.shows_model:
            self.plane.show_drawing(region_drawing(state), keep_view=keep_view)
            self.panel.clear()
            return
        options, with_body = drawing_options(state), "body" in show
        ray = options.translates if (selected := self.lifted_ray()) is None else selected
        options = replace(
            options, moving=self.editor.moving, to_scale=self.settings.to_scale, translates=ray
        )
        self.plane.show(scene, chosen.cut if with_body else None, options, keep_view=keep_view)
        if show & {"coefficients", "inequality"}:
            self.panel.show(scene, chosen.outcome, lifting_note(state, ray), lifted=options.lifted)
        else:
            self.panel.clear(scene_table(state))
