"""A plane and its panel around a scene that can be edited. The Sandbox and the lessons use it."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from twocut.arrays import Numbers, to_fractions
from twocut.errors import InputError
from twocut.geometry.choice import CutChoice
from twocut.geometry.exactness import with_simple_fractions
from twocut.geometry.lattice.corners import cut_vertices
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason
from twocut.separation.choose import ChosenCut, choose_cut
from twocut_app.picture.drawing import Options
from twocut_app.picture.framing import lengths_are_readable
from twocut_app.picture.live import edits
from twocut_app.picture.live.edits import Point
from twocut_app.picture.live.gestures import HANDLE_KINDS, Gesture, Handle, HandleKind
from twocut_app.picture.live.plane import Plane
from twocut_app.picture.panel.cut_panel import CutPanel
from twocut_app.picture.panel.working import Working
from twocut_app.views.live_scene.editor import SceneEditor
from twocut_app.widgets.markup import Content, tag

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

REACH = 3  # How far from f a split is cut off when it becomes a body to edit.


@dataclass(frozen=True)
class Settings:
    """What is drawn with the cut that the scene's `choice` asks for."""

    gmi: bool = True
    heat: bool = False
    to_scale: bool = True


class LiveScene:
    """A scene that the user edits, with the plane and the panel that follow it.

    `on_change` is called after every change, and `editor.moving` says if a drag goes on.
    `on_edit` comes before it when the scene's numbers have changed for good.

    Selecting an integer ray shows its translates. With `fixed_rays`, the user can move a ray but
    not add, remove or mark one. With `plain`, the body's type, case and slopes are folded away.
    """

    def __init__(
        self,
        workspace: Workspace,
        draggable: Collection[HandleKind] = HANDLE_KINDS,
        on_change: Callable[[], object] = lambda: None,
        *,
        on_edit: Callable[[], object] = lambda: None,
        fixed_rays: bool = False,
        plain: bool = False,
    ) -> None:
        self._fixed_rays = fixed_rays
        self.draggable, self.settings = draggable, Settings()
        self.editor = SceneEditor(Scene.of([0, 0], []))
        self.chosen = choose_cut(self.editor.scene, CutChoice(), stand_ins=False)
        self.plane = Plane(self._gesture, draggable, dark=workspace.param.dark)
        self.panel = CutPanel(self.plane, on_select=self.select_ray, plain=plain)
        self.working = Working(self.plane, lambda: self.refresh(keep_view=False))
        self._notify, self._on_change, self._on_edit = workspace.notify, on_change, on_edit
        self._editing = False
        self.plane.param.watch(self._selection_changed, "selected")

    @property
    def scene(self) -> Scene:
        return self.editor.scene

    @property
    def shows_own_body(self) -> bool:
        """A scene keeps its own body while another cut is on show."""
        return self.scene.vertices is not None and self.scene.choice.kind in (None, "body")

    def load(self, scene: Scene) -> None:
        """Start on another scene, framed afresh."""
        self.editor.commit(scene if scene.exact else with_simple_fractions(scene).as_exact())
        to_scale = lengths_are_readable(self.scene.rays.astype(float))
        self.settings = replace(self.settings, to_scale=to_scale)
        self._select(None)
        self.refresh(keep_view=False)

    def go_to(self, scene: Scene) -> None:
        """Show another scene. If it may be an earlier state of this one, the view stays."""
        before, picture = self.scene, self.plane.picture
        is_like = scene.exact and (before.axis_names, before.names[:1]) == (
            scene.axis_names,
            scene.names[:1],
        )
        if picture is None or not is_like:
            self.load(scene)
            return
        self.editor.commit(scene)
        if before.names != scene.names:
            self._select(None)
        seen = picture.viewport.window().holds(picture.viewport.frame.points(scene.f.astype(float)))
        self.refresh(keep_view=bool(seen) and _framing(before) == _framing(scene))

    def set(self, **settings: Any) -> None:
        self.settings = replace(self.settings, **settings)
        self.refresh()

    def choose(self, **choice: Any) -> None:
        """Ask for another cut of the same scene."""
        self.editor.cancel()
        before = self.scene
        self.editor.commit(replace(before, choice=replace(before.choice, **choice)))
        self.refresh(keep_view=_framing(before) == _framing(self.scene))

    def edit(self, scene: Scene, select: Handle | None = None) -> None:
        """Change the scene, as one step that can be undone."""
        self.editor.commit(scene)
        if select is not None:
            self._select(select)
        self._on_edit()
        self.refresh()

    def remove(self, handle: Handle) -> None:
        self._remove_from(self.scene, handle)

    def select_ray(self, ray: int) -> None:
        self.plane.selected = Handle("ray", ray)

    def with_own_body(self) -> Scene:
        """The scene with the body on show, or failing one a small triangle, as its own."""
        scene, cut = self.scene, self.chosen.cut
        if self.shows_own_body:
            return scene
        if cut is None:
            vertices = scene.f + to_fractions([(1, 0), (-1, 1), (-1, -1)]) / 4
        else:
            vertices = cut_vertices(scene.f, cut, REACH)
        return replace(scene, vertices=vertices, choice=replace(scene.choice, kind="body"))

    def refresh(self, *, keep_view: bool = True) -> None:
        scene, own, choice = self.scene, self.shows_own_body, self.scene.choice
        # An edit that loses the paper's cut should say why, and not show a cut of another kind.
        stand_ins = choice.kind == "split" and choice.side is None
        self.chosen = choose_cut(scene, choice, in_floats=self.editor.moving, stand_ins=stand_ins)
        # Where a ray's tip and a vertex coincide, the first kind listed is the one picked up.
        kinds: tuple[HandleKind, ...] = ("f", "vertex", "ray") if own else HANDLE_KINDS
        self.plane.allow_dragging([kind for kind in kinds if kind in self.draggable])
        self.draw(keep_view=keep_view)
        self._on_change()

    def draw(self, *, keep_view: bool) -> None:
        """Fill the panel and the plane. A subclass may do so otherwise."""
        chosen, settings, moving = self.chosen, self.settings, self.editor.moving
        scene = self.scene
        options = Options(
            lifted=scene.choice.lifted,
            canonical=scene.choice.canonical,
            gmi=settings.gmi,
            to_scale=settings.to_scale,
            body=chosen.body,
            point_inside=chosen.point_inside,
            translates=self.lifted_ray(),
            heat=settings.heat,
            moving=moving,
            handles=self._offered_vertices() if "vertex" in self.draggable else None,
        )
        step = self.working.prepare(chosen.scene, chosen.cut, options)
        self.plane.show(chosen.scene, step.cut, step.options, keep_view=keep_view)
        self.plane.layout.flush()  # The browser paints while the text is being written.
        details = _way_on(chosen), self.working.start
        with self.panel.summary.changing():
            self.panel.show(
                chosen.scene, chosen.outcome, details, lifted=scene.choice.lifted, moving=moving
            )
            if step.text is not None:
                self.panel.summary.show(step.text)

    def lifted_ray(self) -> int | None:
        handle = self.plane.selected
        if handle is None or handle.kind != "ray" or not edits.exists(self.scene, handle):
            return None
        return (
            handle.number
            if self.scene.choice.lifted and self.scene.integer[handle.number]
            else None
        )

    def _remove_from(self, scene: Scene, handle: Handle) -> None:
        smaller = edits.without(scene, handle)
        self._select(None)
        self.edit(smaller)

    def _select(self, handle: Handle | None) -> None:
        """Select a handle without redrawing, since the caller is about to."""
        self._editing = True
        self.plane.hovered_ray, self.plane.selected = None, handle
        self._editing = False

    def _selection_changed(self, *_: object) -> None:
        if not self._editing:
            self.draw(keep_view=True)
            self._on_change()

    def _gesture(self, gesture: Gesture) -> None:
        if self._fixed_rays and gesture.kind in ("add", "remove", "integer"):
            return
        try:
            if gesture.kind == "add" and "ray" in self.draggable:
                ray = self.editor.snapped(Handle("ray"), gesture.point, gesture.pixel)
                self.edit(*edits.with_new_ray(self.scene, ray))
            elif gesture.handle is not None and gesture.handle.kind in self.draggable:
                self._act_on(gesture.handle, gesture)
        except InputError as refusal:
            self._notify(str(refusal), error=True)
            self.editor.cancel()
            self.refresh()

    def _act_on(self, handle: Handle, gesture: Gesture) -> None:
        editor = self.editor
        scene = self.with_own_body() if handle.kind == "vertex" else self.scene
        if gesture.kind == "cancel" or not edits.exists(scene, handle):
            editor.cancel()
            self.refresh()
        elif gesture.kind in ("drag", "drop"):
            self._drag(scene, handle, gesture)
        elif gesture.kind == "nudge":
            value = editor.nudged(edits.value_of(scene, handle), gesture.point, gesture.pixel)
            self.edit(edits.with_value(scene, handle, value))
        elif gesture.kind == "remove":
            self._remove_from(scene, handle)
        elif gesture.kind == "integer" and handle.kind == "ray":
            self.edit(edits.with_integer(scene, handle.number, not scene.integer[handle.number]))

    def _drag(self, scene: Scene, handle: Handle, gesture: Gesture) -> None:
        value = self._dragged_value(handle, gesture)
        moved = value != edits.value_of(scene, handle) and (handle.kind != "ray" or any(value))
        if moved:
            self.editor.preview(edits.with_value(scene, handle, value))
        if gesture.kind == "drop":
            self.edit(self.scene)
        elif moved:
            self.refresh()

    def _dragged_value(self, handle: Handle, gesture: Gesture) -> Point:
        if handle.kind == "ray" and not self.settings.to_scale:
            return self.editor.turned(handle, gesture.point)
        return self.editor.snapped(handle, gesture.point, gesture.pixel)

    def _offered_vertices(self) -> Numbers | None:
        """The corners that can be dragged. Dragging a triangle's makes that one's own body."""
        cut = self.chosen.cut
        if cut is not None and cut.kind == "triangle" and cut.construction is not None:
            return np.array(list(cut.construction.corners.values()))
        return self.chosen.scene.vertices if self.shows_own_body else None


def _framing(scene: Scene) -> object:
    """Another body or frame is framed afresh."""
    choice = scene.choice
    return choice.canonical, choice.side, choice.kind in ("best", "gmi", "wedge") and choice.kind


def _way_on(chosen: ChosenCut) -> Content:
    if chosen.outcome is not Reason.NOT_DEGENERATE:
        return None
    text = "Put f on an upright lattice line, between two points; or choose Your own, Best or GMI."
    return tag("p", text, class_="muted")
