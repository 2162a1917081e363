"""Keeps the address bar and the workspace in step, so that links, Back and Forward work.

An entry of the browser's history holds a link, and a place in this tab's work. Going to one only
looks elsewhere in that work, or brings back work that another model replaced.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from twocut.errors import InputError, LimitError
from twocut.examples import EXAMPLES, load_example
from twocut.geometry.choice import CutChoice
from twocut_app.shell.registry import VIEWS
from twocut_app.shell.saving.reopening import reopen_work
from twocut_app.state.links import Link, link_text
from twocut_app.state.places import place_of
from twocut_app.state.workspace import SOLVING, Workspace, named_pair

if TYPE_CHECKING:
    from twocut.lp.model import Model
    from twocut.nodes.node import Node
    from twocut_app.state.work import Version

_FIELDS = ["view", "history", "node", "pair", "cut_choice", "scene", "lesson"]
# A drag or a held key writes the address once, when it has rested for this long.
_REST_SECONDS = 0.25


def current_link(workspace: Workspace) -> Link:
    """The link that holds as much as it can of what the workspace shows."""
    model, pair, scene = workspace.model, workspace.pair, workspace.scene
    own_name = model.name if model and not workspace.example else None
    link = Link(workspace.view, workspace.example, own_name, sense=workspace.switched_sense)
    if workspace.view == "sandbox" and scene is not None:
        return replace(link, scene=replace(scene, choice=CutChoice()), cut=scene.choice)
    if workspace.view == "learn":
        return replace(link, lesson=workspace.lesson)
    if model is None or pair is None or not workspace.at_root or workspace.view == "sandbox":
        return link
    names = (model.column_names[pair[0]], model.column_names[pair[1]])
    return replace(link, pair=names, cut=workspace.cut_choice)


class _Entry(NamedTuple):
    """What tells one entry of the browser's history from the next."""

    subject: tuple[str | None, ...]  # The work, the view, and the model by name.
    version: Version | None
    node: Node | None
    details: tuple[object, object]  # The pair and the lesson's step.

    @classmethod
    def of(cls, workspace: Workspace) -> _Entry:
        name = workspace.model.name if workspace.model else None
        subject = workspace.history.name, workspace.view, name, workspace.switched_sense
        lesson = workspace.lesson if workspace.view == "learn" else None
        pair = workspace.pair if VIEWS[workspace.view].shows_model else None
        return cls(subject, workspace.version, workspace.node, (pair, lesson))

    def is_far_from(self, before: _Entry) -> bool:
        """Whether it has other work, another view, or another LP of the same text."""
        other_lp = self.version is before.version and self.node is not before.node
        return self.subject != before.subject or other_lp

    def follows(self, before: _Entry) -> bool:
        """Whether it deserves an entry of its own."""
        if self.is_far_from(before):
            return before.version is not None
        # A view that fills in its own first pair or lesson has not moved anywhere.
        return self.version is before.version and before.details not in ((None, None), self.details)


class AddressBar:
    """Writes a workspace's link and place to the browser's history, and goes to those from there.

    Another view, model, LP, pair or step is a new entry; a drag or a switch amends the last one.
    `write(link, place, push)` puts them there. `fetch(name)` asks the browser for work that it
    keeps, which then comes to `take_work`.
    """

    def __init__(
        self,
        workspace: Workspace,
        write: Callable[[str, dict[str, Any], bool], object],
        fetch: Callable[[str], object] | None = None,
    ) -> None:
        self._workspace, self._write, self._fetch = workspace, write, fetch
        self._written: _Entry | None = None  # None while the tab is going where the address says.
        self._fetching: tuple[Link, Any] | None = None
        self._changes = 0
        self._writes = False

    def keep_writing(self) -> None:
        self._writes = True
        self._workspace.param.watch(self._changed, _FIELDS)

    def restore(self, link: Link, place: Any = None) -> None:
        """Go to a place that `write` was given, or else show what the link holds.

        Raises `InputError` if that is not at hand.
        """
        workspace, name = self._workspace, place.get("work") if isinstance(place, dict) else None
        if link.view not in VIEWS:
            raise InputError(
                f"This link asks for a view, {link.view!r}, that does not exist. "
                "Choose one of the tabs at the top."
            )
        self._written = self._fetching = None
        workspace.jobs.cancel(SOLVING)
        if name == workspace.history.name:
            self._go_to(link, place)
        elif isinstance(name, str) and name in workspace.replaced:
            workspace.open_work(**workspace.replaced[name], then=partial(self._go_to, link, place))
        elif isinstance(name, str) and self._fetch is not None:
            self._fetching = link, place
            self._fetch(name)
        else:
            self._show(link)
        self._changed()

    def take_work(self, data: bytes | None) -> bool:
        """Go on to the place whose work was fetched. False if no such work was awaited."""
        if self._fetching is None:
            return False
        (link, place), self._fetching = self._fetching, None

        def go_on(fault: str | None) -> None:
            if self._workspace.history.name == place["work"]:
                self._go_to(link, place)
            self._reopened("The earlier work", fault)

        if data is None:
            self.restore(link)
        else:
            reopen_work(self._workspace, data, "The earlier work", go_on)
        return True

    def _go_to(self, link: Link, given: dict[str, Any]) -> None:
        from twocut.formats.stored.schema import read_as
        from twocut_app.saved.stored_place import StoredPlace

        workspace, now = self._workspace, self._workspace.work
        place = read_as({k: v for k, v in given.items() if k != "work"}, StoredPlace, "the place")
        steps = workspace.history.left_as(now).steps
        step = None if place.step is None else steps.get(place.step)
        if step is None or place.node >= len(step.work.nodes):
            self._show(link)  # The step is too old to be kept.
            return
        then, node = step.work, step.work.nodes[place.node]
        # Whatever was done since stays on show, unless this view would then look otherwise.
        if link.view == "learn":
            workspace.param.update(view=link.view, lesson=link.lesson or workspace.lesson)
        elif link.view == "sandbox":
            stays = then.scene is now.scene
            workspace.go_to(now if stays else then, None if stays else place.step, link.view)
        else:
            stays = node in now.nodes and then.known is now.known
            work = (now if stays else then)._replace(node=node, pair=place.pair)
            work = work._replace(cut_choice=place.cut.choice())
            workspace.go_to(work, None if stays else place.step, link.view)

    def _show(self, link: Link) -> None:
        workspace = self._workspace
        if link.work is not None:
            reopen_work(workspace, link.work, "The link", partial(self._reopened, "This link"))
            return
        # The link of a lesson or a scene names a model only because its tab had one.
        needs_model = VIEWS[link.view].shows_model or workspace.model is None
        model = self._model_of(link) if needs_model else None
        pair = named_pair(model, link.pair) if model else None
        if link.scene is not None:
            workspace.open_scene(replace(link.scene, choice=link.cut))
        if model is not None:
            self._show_model(link, model, pair)
        workspace.param.update(view=link.view, lesson=link.lesson or workspace.lesson)

    def _show_model(self, link: Link, model: Model, pair: tuple[int, int] | None) -> None:
        workspace, version = self._workspace, self._workspace.version
        sense = None if link.sense == model.sense else link.sense
        if version is not None and (version.source, version.switched_sense) == (model, sense):
            if pair is not None:
                work = workspace.work.at(workspace.nodes[0])
                workspace.go_to(work._replace(pair=pair, cut_choice=link.cut))
        elif link.example and not pair and not sense:
            workspace.open_example(link.example)
        else:
            workspace.open_model(model, link.example, pair, link.cut if pair else None, sense=sense)

    def _reopened(self, what: str, fault: str | None) -> None:
        self._workspace.ensure_a_model()
        if fault is not None:
            self._workspace.notify(f"{what} could not be opened whole. {fault}", error=True)
        self._changed()

    def _model_of(self, link: Link) -> Model | None:
        """The model at hand that a link names. The name is never used as a path."""
        workspace = self._workspace
        source = workspace.version.source if workspace.version else None
        if link.example is not None:
            if link.example not in EXAMPLES:
                raise InputError(
                    f"This link asks for an example, {link.example!r}, that is not here. "
                    "Click the model's name to see those that are."
                )
            return source if link.example == workspace.example else load_example(link.example)
        for model in (None if workspace.example else source, workspace.served):
            if model is not None and model.name == link.model:
                return model
        if link.model is not None and VIEWS[link.view].shows_model:
            raise InputError(
                f"A link cannot hold the model {link.model!r} by its name alone. Open its file "
                "again, or ask for the link that Share gives."
            )
        return None

    def _changed(self, *_: object) -> None:
        """Write the entry: at once if it is far from the last, and otherwise when changes stop."""
        if self._writes:
            self._changes += 1
            before = self._written
            is_near = before is not None and not _Entry.of(self._workspace).is_far_from(before)
            self._workspace.jobs.post(partial(self._note, self._changes), _REST_SECONDS * is_near)

    def _note(self, changes: int) -> None:
        workspace, before = self._workspace, self._written
        is_going = before is None and (self._fetching or workspace.jobs.is_running(SOLVING))
        if changes != self._changes or is_going:
            return
        link, self._written = current_link(workspace), _Entry.of(workspace)
        try:
            text = link_text(link)
        except LimitError:
            text = link_text(Link(link.view, link.example, sense=link.sense))
        place = {"work": workspace.history.name, **place_of(workspace)}
        self._write(text, place, before is not None and self._written.follows(before))
