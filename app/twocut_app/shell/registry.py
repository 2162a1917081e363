"""The views, in the header's order. Each is imported and built when it is first visited.

A view is a class that takes the `Workspace` and has a `layout`. One that names a `document` also
has `open_document(data: bytes)`, which is handed any JSON file with that key that the user opens.
"""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from twocut_app.state.workspace import Workspace


@dataclass(frozen=True)
class ViewEntry:
    """A view's title and descriptions, and where to import its class from."""

    title: str
    source: str  # "module:Class"
    purpose: str
    link_opens: str  # Completes "This link opens …".
    shows_model: bool = True
    document: str | None = None

    def build(self, workspace: Workspace) -> Any:
        module, name = self.source.split(":")
        return getattr(import_module(module), name)(workspace)


VIEWS = {
    "model": ViewEntry(
        "Model",
        "twocut_app.views.model.view:ModelView",
        "Type a model, see its region and tableau, and cut or branch step by step.",
        "this model's region and tableau",
    ),
    "explore": ViewEntry(
        "Explore",
        "twocut_app.views.explore.view:ExploreView",
        "Pick two rows of the model's tableau, and see their cuts.",
        "this model, pair and cut",
    ),
    "dive": ViewEntry(
        "Dive",
        "twocut_app.views.dive.view:DiveView",
        "Cut and branch towards a known solution, and compare kinds of cuts.",
        "this model in Dive, without the settings or the dives",
        document="twocut_dive",
    ),
    "diagnose": ViewEntry(
        "Diagnose",
        "twocut_app.views.diagnose.view:DiagnoseView",
        "Find out why a cut is weak, missing or wrong.",
        "this model in Diagnose",
        document="twocut_bug_report",
    ),
    "sandbox": ViewEntry(
        "Sandbox",
        "twocut_app.views.sandbox.view:SandboxView",
        "Drag the LP optimum, the rays and the shape, and watch the cut change.",
        "this scene and its cut",
        shows_model=False,
    ),
    "learn": ViewEntry(
        "Learn",
        "twocut_app.views.learn.view:LearnView",
        "Short lessons, each with a live picture and a task.",
        "this step as it starts, before any drag",
        shows_model=False,
    ),
}
