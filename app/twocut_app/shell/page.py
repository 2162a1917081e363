"""One tab: the header, and under it whichever view is chosen."""

from __future__ import annotations

from typing import Any

from param.parameterized import Event

import twocut_app.picture.live.canvas  # noqa: F401 - A tab learns of component classes only as it opens.
from twocut.errors import InputError
from twocut.examples import DEFAULT_EXAMPLE, DEFAULT_EXERCISE, EXAMPLES
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut_app.shell.address import AddressBar
from twocut_app.shell.header import Header
from twocut_app.shell.help import help_content
from twocut_app.shell.opener import Opener
from twocut_app.shell.registry import VIEWS
from twocut_app.shell.saving.keeper import Keeper
from twocut_app.shell.saving.reopening import reopen_work
from twocut_app.shell.share import share_content
from twocut_app.shell.sources import LessonFile, Source, ViewDocument, WorkFile
from twocut_app.shell.welcome import Welcome
from twocut_app.state.failures import error_text
from twocut_app.state.links import parse_link
from twocut_app.state.workspace import Workspace
from twocut_app.transport.components import PlainColumn
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.markup import notice, tag

_FILL: dict[str, Any] = {"sizing_mode": "stretch_both", "margin": 0}
_ROOT_STYLES = {
    "background": "var(--background)",
    "color": "var(--ink)",
    "font-family": "var(--text-font)",
    "font-size": "var(--text-size)",
    "overflow": "hidden",
    "outline": "0",
}
_NOT_RESTORED = "Some of this tab's saved work could not be restored."
_SET_ASIDE = "It is set aside, and listed under Saved work: click the model's name."


class Page:
    """The whole app for one workspace, as the Panel object `layout`.

    With a `height` the page is part of another, such as a notebook, and leaves its URL alone.
    With a `keeper` the browser keeps its work. Shared links start with `class_url`, if it is given
    and the page's own address means "this computer".
    """

    def __init__(
        self,
        workspace: Workspace,
        height: int | None = None,
        keeper: Keeper | None = None,
        class_url: str | None = None,
    ) -> None:
        self.workspace, self._keeper, self._class_url = workspace, keeper, class_url
        self.views: dict[str, Any] = {}
        self._started = False
        self._moved_to: tuple[str, Any] | None = None  # Where the address went during the start.
        self._dialog = Dialog()
        opener = Opener(workspace, self._dialog, self.open)
        self.header = Header(
            workspace, height is None, opener.show, opener.show_notes, opener.open_file
        )
        self.header.events.update(help=self._help, share=self._share, link=self._follow_link)
        self._address = AddressBar(workspace, self._write_address, keeper.fetch if keeper else None)
        if height is None:
            self._address.keep_writing()
        styles = {"min-height": "0", "overflow": "hidden"}
        self._slots = {name: PlainColumn(visible=False, styles=styles, **_FILL) for name in VIEWS}
        size = _FILL if height is None else {"sizing_mode": "stretch_width", "height": height}
        unseen = [self._dialog] if keeper is None else [self._dialog, keeper]
        self.welcome = Welcome(workspace, opener.start_typing, opener.open_file)
        parts = [self.header, *unseen, self.welcome, *self._slots.values()]
        self.layout = PlainColumn(*parts, styles=_ROOT_STYLES, **size)
        if keeper is not None:
            opener.footer = keeper.overview
            keeper.on_work = self._take_work
        workspace.param.watch(self._show_view, "view")
        workspace.param.watch(self._mention_notes, "history")

    def start(self, source: Source | None = None, link: str = "", place: Any = None) -> None:
        """Open what the link asks for, or else `source`, and only then build the first view."""
        workspace, (link, place) = self.workspace, self._moved_to or (link, place)
        workspace.served = source if isinstance(source, Model) else None
        if isinstance(source, LessonFile):
            view = workspace.view
            self.open(source)  # Whatever the link says, it is among the lessons.
            workspace.view, source = workspace.view if workspace.model is None else view, None
        try:
            wanted = parse_link(link) if link else None
            if isinstance(source, ViewDocument) and not (wanted and wanted.example):
                self.open(source)
            elif wanted:
                self._address.restore(wanted, place if workspace.model else None)
            elif source is not None and workspace.model is None:
                self.open(source)
        except InputError as refusal:
            workspace.notify(str(refusal), error=True)
        if workspace.model is None and not workspace.jobs.running:
            self._open_first_model(source)
        self._started = True
        self._show_view()
        if self._keeper is not None:
            self._keeper.start()

    def resume(
        self, saved: bytes, source: Source | None, link: str, has_moved: bool, place: Any = None
    ) -> None:
        """Start with the work that the browser kept. If the address `has_moved` since, go there.

        What cannot be read is set aside, and `link` and `source` stand in for it.
        """
        workspace = self.workspace
        workspace.served = source if isinstance(source, Model) else None

        def go_on(fault: str | None) -> None:
            is_back = workspace.model is not None
            if fault is not None and self._keeper is not None:
                self._keeper.set_aside(fault)
            stands = is_back and not isinstance(source, Model | LessonFile)
            self.start(None if stands else source, link if has_moved or not is_back else "", place)
            if fault is not None:
                workspace.notify(f"{_NOT_RESTORED} {fault} {_SET_ASIDE}", error=True)

        reopen_work(workspace, saved, "The saved work", go_on, key="resuming")

    def _open_first_model(self, source: Source | None) -> None:
        """Open a model, since one is always needed, even behind a scene or a lesson."""
        workspace = self.workspace
        if workspace.scene is None and isinstance(source, Scene):
            workspace.scene = source
        if isinstance(source, Model):
            workspace.open_model(source)
        else:
            default = DEFAULT_EXERCISE if workspace.view == "model" else DEFAULT_EXAMPLE
            workspace.open_example(source if isinstance(source, str) else default)

    def open(self, source: Source) -> None:
        """Open an example, a model, a scene, a saved document or a lesson, in its view."""
        workspace = self.workspace
        view = None if VIEWS[workspace.view].shows_model else "explore"
        if isinstance(source, str):
            has_pair = source not in EXAMPLES or EXAMPLES[source].pair is not None
            workspace.open_example(source, view if has_pair else "model")
        elif isinstance(source, Scene):
            workspace.open_scene(source)
        elif isinstance(source, ViewDocument):
            self._open_document(source)
        elif isinstance(source, WorkFile):
            reopen_work(workspace, source.data, source.name, self._opened_work)
        elif isinstance(source, LessonFile):
            paths = (source.path, *workspace.lesson_paths)
            workspace.param.update(lesson_paths=paths, view="learn")
        else:
            workspace.open_model(source, view=view)

    def _take_work(self, data: bytes | None) -> None:
        """Open work that the browser kept: for Back or Forward, or from the list of Saved work."""
        if not self._address.take_work(data) and data is not None:
            self._dialog.close()
            self.open(WorkFile("The saved work", data))

    def _opened_work(self, fault: str | None) -> None:
        self.workspace.ensure_a_model()
        if fault is not None:
            self.workspace.notify(f"The file could not be opened whole. {fault}", error=True)

    def _open_document(self, document: ViewDocument) -> None:
        before, self.workspace.view = self.workspace.view, document.view
        try:
            self._view(document.view).open_document(document.data)
        except InputError:
            self.workspace.view = before
            raise

    def _view(self, name: str) -> Any:
        if name not in self.views:
            view = VIEWS[name].build(self.workspace)
            self.views[name] = view
            self._slots[name].objects = [view.layout]
        return self.views[name]

    def _show_view(self, *_: object) -> None:
        if not self._started:
            return
        wanted = self.workspace.view
        for name, slot in self._slots.items():
            slot.visible = name == wanted
        try:
            self._view(wanted)
        except Exception as error:
            self._slots[wanted].objects = [Text(notice(error_text(error), kind="error"), margin=20)]

    def _mention_notes(self, event: Event) -> None:
        model = self.workspace.model
        typed = self.workspace.text is not None  # Its notes stand under the text.
        if event.old.name != event.new.name and model is not None and model.notes and not typed:
            more = " (There is more under the notes, at the top.)" * (len(model.notes) > 2)
            self.workspace.notify(" ".join(model.notes[:2]) + more)

    def _write_address(self, link: str, place: dict[str, Any], push: bool) -> None:
        if self._keeper is not None:
            self._keeper.save()  # A reload trusts the saved work, so it must not be the older.
        self.header.write_address(link, place, push)

    def _follow_link(self, entry: dict[str, Any]) -> None:
        text, place = str(entry["link"]), entry.get("place")
        if not self._started:
            self._moved_to = text, place
        elif text:
            self._address.restore(parse_link(text), place)

    def _help(self, found: dict[str, list[list[str]]]) -> None:
        content = help_content(found["keys"], found["tips"], self.workspace.palette)
        theme = tag("p", Button("Light or dark", self.header.switch_theme), class_="phone-only")
        self._dialog.open("Help", theme, content, wide=True)

    def _share(self, address: str) -> None:
        self._dialog.open("Share", share_content(self.workspace, address, self._class_url))
