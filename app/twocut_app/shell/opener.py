"""The ways to open something: a built-in example, a file, or typed or pasted text."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from twocut.browser import IN_BROWSER
from twocut.errors import InputError
from twocut.examples import EXAMPLES
from twocut.formats.text.decoding import decode
from twocut.geometry.scene import Scene
from twocut_app.shell.site_notes import PRIVACY
from twocut_app.shell.sources import Source, parse_source, read_source
from twocut_app.shell.steps import steps_content
from twocut_app.state.editing import TYPED
from twocut_app.state.reading import is_quickly_read, read_upload
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.controls import Button
from twocut_app.widgets.dialog import Dialog
from twocut_app.widgets.files import Upload
from twocut_app.widgets.markup import Content, heading, notice, tag

_TO_TYPE_OVER = """Maximize
 x + 2 y
Subject To
 2 x + 3 y <= 7
 -x + 2 y <= 2
General
 x y
"""


@dataclass(eq=False)
class _ExampleCard(Button):
    claim: str = ""
    name: str = ""
    current: bool = False

    def element(self) -> Content:
        return self.input(
            "button",
            tag("strong", self.label),
            tag("span", self.claim, " ", tag("code", self.name), class_="muted small"),
            aria_current=self.current and "true",
        )


class Opener:
    """The dialog "Open a model", and the reading of what is chosen in it.

    A refusal is shown in the dialog; the open model stays as it was.
    """

    def __init__(
        self, workspace: Workspace, dialog: Dialog, open_source: Callable[[Source], object]
    ) -> None:
        self._workspace, self._dialog, self._open_source = workspace, dialog, open_source
        self.footer: Callable[[], Content] = lambda: None  # Shown under the ways to open.
        self._upload = Upload("Choose a file, or drop one on the page", self.open_file)

    def show(self, refusal: str | None = None) -> None:
        own = tag(
            "div",
            heading("Your own file", level=3),
            tag("div", self._upload, class_="drop"),
            tag(
                "p",
                "MPS or LP, plain or compressed; or a scene, a lesson, a dive or a bug report.",
                class_="muted small",
            ),
            tag("p", PRIVACY, class_="muted small") if IN_BROWSER else None,
            heading("Your own text", level=3),
            tag(
                "p",
                Button("Type or paste a model", self.start_typing, primary=True),
                Button("Show or change the text", self._show_text),
                class_="bar",
            ),
            tag("p", "Ctrl+V anywhere on the page opens a copied model too.", class_="muted small"),
            steps_content(self._workspace, self._dialog.close),
        )
        self._dialog.open(
            "Open a model",
            tag("div", refusal and notice(tag("pre", refusal), kind="error")),
            tag("div", self._examples(), own, class_="halves"),
            self.footer(),
            wide=True,
        )

    def show_notes(self) -> None:
        if model := self._workspace.model:
            notes = tag("ul", [tag("li", note) for note in model.notes])
            self._dialog.open(f"How {model.name} was read", notes)

    def open_file(self, name: str, data: bytes) -> None:
        def arrive(source: Source) -> None:
            self._open(source)
            # A model carries its notes with it, but a scene does not.
            if isinstance(source, Scene) and (notes := decode(data, name).notes):
                self._workspace.notify(" ".join(notes))

        self._workspace.jobs.run(
            f"Reading {name}",
            partial(read_upload, partial(parse_source, name=name), data),
            arrive,
            on_error=self.show,
            key="reading",
            may_grow=not is_quickly_read(data),
        )

    def _examples(self) -> Content:
        cards = [
            _ExampleCard(
                example.title,
                partial(self._open, name),
                claim=example.claim,
                name=name,
                current=name == self._workspace.example,
            )
            for name, example in EXAMPLES.items()
        ]
        return tag(
            "div",
            self._offered(),
            heading("Built-in examples", level=3),
            tag("div", cards, class_="examples"),
        )

    def _offered(self) -> Content:
        cards = [
            _ExampleCard(name, partial(self._open_offered, name))
            for name in self._workspace.offered
        ]
        listed = heading("This site's models", level=3), tag("div", cards, class_="examples")
        return listed if cards else None

    def _open_offered(self, name: str) -> None:
        read = partial(read_source, self._workspace.offered[name])
        self._workspace.jobs.run(
            f"Reading {name}", read, self._open, on_error=self.show, key="reading"
        )

    def start_typing(self) -> None:
        from twocut.formats.typed_model import parse_typed

        self._workspace.open_model(parse_typed(_TO_TYPE_OVER, TYPED), text=_TO_TYPE_OVER)
        self._show_text()

    def _show_text(self) -> None:
        workspace = self._workspace
        workspace.param.update(view="model", region=replace(workspace.region, comparing=None))
        self._dialog.close()

    def _open(self, source: Source) -> None:
        self._workspace.jobs.cancel("reading")
        try:
            self._open_source(source)
        except InputError as refusal:
            self.show(str(refusal))
        else:
            self._dialog.close()
