"""A place in a tab's work: a step, one of its nodes, a view and a pair.

Saved work holds the place that the tab is at, and each entry of the browser's history holds one.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from twocut.geometry.choice import CutChoice

if TYPE_CHECKING:
    from twocut_app.state.work import RegionSettings
    from twocut_app.state.workspace import Workspace


def place_of(workspace: Workspace) -> dict[str, Any]:
    """Where the tab is, as plain values. `StoredPlace` reads them."""
    node = workspace.node
    place = {"step": workspace.history.at, "view": workspace.view}
    details = {
        "node": node and workspace.nodes.index(node),
        "pair": workspace.pair,
        "cut": non_defaults(workspace.cut_choice),
    }
    return place | {key: value for key, value in details.items() if value}


def non_defaults(settings: CutChoice | RegionSettings) -> dict[str, Any]:
    """The fields that are not as by default."""
    plain = vars(type(settings)())
    return {key: value for key, value in vars(settings).items() if value != plain[key]}
