"""Keeps the address bar and the workspace in step, so that links, Back and Forward work."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from twocut.errors import InputError, LimitError
from twocut_app.shell.registry import VIEWS
from twocut_app.state.links import Link, link_text
from twocut_app.state.node import ROOT_LABEL
from twocut_app.state.workspace import Workspace, named_pair

if TYPE_CHECKING:
    from twocut.lp.model import Model

_FIELDS = ["view", "example", "node", "pair", "cut_choice", "scene", "lesson"]
# A drag or a held key writes the address once, when it has rested for this long.
_REST_SECONDS = 0.3


def at_root(workspace: Workspace) -> bool:
    """Whether solving the model afresh gives the tableau that is on show."""
    node = workspace.node
    return node is not None and node.model is workspace.model and node.label == ROOT_LABEL


def current_link(workspace: Workspace) -> Link:
    model, pair = workspace.model, workspace.pair
    link = Link(workspace.view, workspace.example)
    if workspace.view == "sandbox":
        return replace(link, scene=workspace.scene)
    if workspace.view == "learn":
        return replace(link, lesson=workspace.lesson)
    if model is None or pair is None or not at_root(workspace):
        return link
    names = (model.column_names[pair[0]], model.column_names[pair[1]])
    return replace(link, pair=names, cut=workspace.cut_choice)


class History:
    """Another view, model, pair or step is a new entry; a drag or a switch amends the last one."""

    def __init__(self, workspace: Workspace, write: Callable[[str, bool], object]) -> None:
        self._workspace, self._write = workspace, write
        self._place: tuple[object, ...] | None = None
        self._own_model: Model | None = None
        self._changes = 0
        self._waiting = False
        workspace.param.watch(self._changed, _FIELDS)

    def restore(self, link: Link) -> None:
        from twocut.examples import EXAMPLES, load_example

        workspace = self._workspace
        if link.view not in VIEWS:
            raise InputError(f"This link asks for a view, {link.view!r}, that does not exist.")
        if link.example is None:
            model = self._own_model or workspace.model
        elif link.example == workspace.example:
            model = workspace.model
        elif link.example in EXAMPLES:
            model = load_example(link.example)
        else:
            raise InputError(f"This link asks for an example, {link.example!r}, that is not here.")
        # A pair means nothing on another model than the one that it was written for.
        same_model = link.example is not None or model is self._own_model
        pair = named_pair(model, link.pair) if model and same_model else None
        changes: dict[str, Any] = {"scene": link.scene, "lesson": link.lesson}
        changes = {field: value for field, value in changes.items() if value is not None}
        self._place = None
        if model is not None and (
            model is not workspace.model or (pair and not at_root(workspace))
        ):
            workspace.param.update(changes)
            if pair is None and link.example:
                pair = named_pair(model, EXAMPLES[link.example].pair)
            workspace.open_model(model, link.example, pair, link.cut, link.view)
        else:
            changes.update({"pair": pair, "cut_choice": link.cut} if pair else {})
            workspace.param.update(view=link.view, **changes)
        self._changed()

    def _changed(self, *_: object) -> None:
        if self._workspace.example is None and self._workspace.model is not None:
            self._own_model = self._workspace.model
        self._changes += 1
        if not self._waiting:
            self._waiting = True
            self._workspace.jobs.post(self._note)

    def _note(self, changes: int | None = None) -> None:
        """A new view or model is written at once, and anything else once it has come to rest."""
        link = current_link(self._workspace)
        place = (link.view, link.example, link.pair, link.lesson)
        if self._place and place[:2] == self._place[:2] and changes != self._changes:
            changes = self._changes
            self._workspace.jobs.post(lambda: self._note(changes), _REST_SECONDS)
            return
        self._waiting = False
        try:
            text = link_text(link)
        except LimitError:
            text = link_text(Link(link.view, link.example))
        self._write(text, self._is_new(place))
        self._place = place

    def _is_new(self, place: tuple[object, ...]) -> bool:
        """A view that fills in its own first pair or lesson has not moved anywhere."""
        if self._place is None:
            return False
        filled_in = self._place[:2] == place[:2] and self._place[2:] == (None, None)
        return place != self._place and not filled_in
