"""The Sandbox view: the scene's numbers, the plane to drag in, and the cut."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from twocut.errors import InputError
from twocut.formats.stored.scenes import parse_scene
from twocut.geometry.lattice.corners import free_vertices
from twocut.geometry.lattice.growth import grow
from twocut.geometry.lattice.polygon import is_bounded
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason
from twocut.separation.choose import stand_in
from twocut_app.picture.export.menu import export_menu
from twocut_app.picture.framing import require_drawable
from twocut_app.picture.live import edits
from twocut_app.views.live_scene.scene import REACH, LiveScene
from twocut_app.views.sandbox.form import SceneForm
from twocut_app.views.sandbox.scores import Scores
from twocut_app.views.sandbox.starters import STARTERS
from twocut_app.views.sandbox.switches import Switches
from twocut_app.widgets.block import Bar
from twocut_app.widgets.controls import Button, Select
from twocut_app.widgets.files import Menu, Upload
from twocut_app.widgets.layout import centre, columns, later, side
from twocut_app.widgets.markup import tag

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace

SNAPS = {2: "halves", 4: "quarters", 12: "twelfths", None: "nothing"}
_HINT = (
    "Drag f, a ray's tip or a vertex. ",
    tag(
        "abbr",
        "Keys",
        data_tip="Press d to go to the plane. There, [ and ] select, arrows move, "
        "i marks integer, Delete removes.",
        tabindex=0,
    ),
)
_FIRST = next(iter(STARTERS.values()))


class SandboxView:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.live = live = LiveScene(
            workspace, on_change=self._changed, on_edit=self._edited, plain=True
        )
        self.form = SceneForm(live, self.grow)
        self.switches = Switches(live)
        self.scores = Scores(workspace)
        starters = [Button(name, partial(self.open, scene)) for name, scene in STARTERS.items()]
        files = Bar(
            Menu("Open", *starters, tag("hr"), Upload("Scene file", self._open_file)),
            export_menu(live.plane, working=live.working, exact_scene=lambda: live.scene),
        )
        snap = Select("Snap drags to", SNAPS, live.editor.snap, self._snap_to)
        hint = Bar(tag("span", _HINT, class_="muted small"), snap)
        self.layout = columns(
            later(side(files, self.form.layout, hint, share=0.23)),
            centre(self.switches.layout, live.plane.layout),
            side(
                live.panel.summary,
                live.panel.table,
                live.working.arithmetic,
                self.scores.layout,
                share=0.29,
            ),
        )
        workspace.follow("sandbox", self._follow_workspace, "scene")

    def open(self, scene: Scene) -> None:
        """Open a scene, as a step that Undo takes back."""
        require_drawable(scene)
        self.live.plane.clear()  # So that it is framed afresh.
        self._workspace.open_scene(scene)

    def grow(self) -> None:
        scene, body = self.live.scene, self.live.chosen.body
        assert body is not None
        grown = grow(body)
        if not is_bounded(grown):
            self._workspace.notify(
                f"It grows into a split. To keep vertices, it is cut off {REACH} units from f."
            )
        vertices = free_vertices(scene.f, grown, REACH)
        self.live.edit(edits.with_grown_vertices(scene, vertices))

    def _open_file(self, name: str, data: bytes) -> None:
        self.open(parse_scene(data, name))

    def _snap_to(self, denominator: int | None) -> None:
        self.live.editor.snap = denominator

    def _follow_workspace(self) -> None:
        """Take up a scene from Explore, a lesson, a link, a file, or an earlier step."""
        live, scene = self.live, self._workspace.scene or _FIRST
        if scene is live.scene:
            self._workspace.scene = scene
            return
        try:
            require_drawable(scene)
        except InputError as refusal:
            self._workspace.notify(str(refusal), error=True)
            scene = live.scene if live.plane.picture else _FIRST
        live.go_to(scene)
        outcome = live.chosen.outcome
        if isinstance(outcome, Reason) and stand_in(live.scene.choice, outcome) == "best":
            live.choose(kind="best")

    def _edited(self) -> None:
        live = self.live
        scene = live.scene
        if (
            scene.choice.kind is None
            and scene.vertices is None
            and scene is not self._workspace.scene
        ):
            # If the edit lost the cut, Undo or a link then shows why, and no stand-in.
            live.editor.commit(replace(scene, choice=replace(scene.choice, kind="triangle")))
        self._workspace.change("Change the scene", scene=live.scene)

    def _changed(self) -> None:
        live = self.live
        if live.editor.moving:
            self.scores.outdate()
            return
        self.form.refresh()
        self.switches.refresh()
        self.scores.follow(live.chosen)
        self._workspace.scene = live.scene
