"""The model's text. Each change that parses becomes the workspace's model."""

from __future__ import annotations

import time
from itertools import takewhile
from operator import eq

from twocut.errors import InputError
from twocut.formats.text.source import LineError
from twocut.formats.typed_model import parse_typed, same_model
from twocut.lp.model import Model
from twocut_app.state.editing import own_text, typed
from twocut_app.state.work import Version
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.views.model.as_read import model_as_read
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Button, Field
from twocut_app.widgets.markup import Content, notice, tag

MOST_CHARACTERS = 100_000
# Typing is one step to undo until it pauses for so long, or changes more at once, as a paste does.
_PAUSE_SECONDS, _MOST_TYPED_AT_ONCE = 1.5, 8
_TYPING = "Change the text"


class ModelEditor:
    """A text box that shows the workspace's model. Text that does not parse has its line marked."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._field = Field(
            "The model's text", "", self._typed, live=True, lines=2, show_label=False
        )
        self._shown: tuple[Version | None, str | None] = None, None  # The workspace's, last drawn.
        self._read_text = ""
        self._reading: Model | InputError | None = None  # Of that text.
        self._typing, self._typed_at = object(), 0.0
        self.block = Text()

    @property
    def shows_text(self) -> bool:
        return self._field.visible

    @property
    def text(self) -> str | None:
        """The text, if it reads as the workspace's model."""
        model, read = self._workspace.model, self._read(self._field.value)
        is_same = model is not None and isinstance(read, Model) and same_model(read, model)
        return self._field.value if is_same else None

    def redraw(self) -> None:
        version, text = shown = self._workspace.version, self._workspace.text
        with self.block.changing():
            if version is not None and shown != self._shown:
                text = own_text(version) if text is None else text
                self._shown, self._field.visible = shown, text is not None
                self._field.value = text or ""
            self.block.show(self._content())

    def open(self, title: str, text: str, model: Model, gesture: object = None) -> None:
        """Make this text, which reads as `model`, the workspace's."""
        workspace, gesture = self._workspace, gesture or object()
        assert workspace.version is not None
        with self.block.changing():
            self._read_text, self._reading = text, model
            workspace.edit_model(title, typed(workspace.version, text, model), gesture)
            if (workspace.text or own_text(workspace.version)) != text:  # It is not solved yet.
                workspace.change(title, None, gesture, text=text)

    def _typed(self, text: str) -> None:
        workspace, now = self._workspace, time.monotonic()
        is_paste = _changed_characters(self._read_text, text) > _MOST_TYPED_AT_ONCE
        if is_paste or now - self._typed_at > _PAUSE_SECONDS:
            self._typing = object()
        self._typed_at = 0.0 if is_paste else now
        if isinstance(read := self._read(text), Model):
            self.open(_TYPING, text, read, self._typing)
        elif len(text) <= MOST_CHARACTERS:
            workspace.jobs.cancel(SOLVING)
            workspace.change(_TYPING, None, self._typing, text=text)
        self.block.show(self._content())

    def _read(self, text: str) -> Model | InputError:
        if self._reading is None or text != self._read_text:
            try:
                if len(text) > MOST_CHARACTERS:
                    raise InputError("This is too much text to edit here. Open it as a file.")
                self._reading = parse_typed(text, "The text")
            except InputError as refusal:
                self._reading = refusal
            self._read_text = text
        return self._reading

    def _content(self) -> Content:
        workspace, model = self._workspace, self._workspace.model
        if not self._field.visible and model is not None:
            size = f"{model.row_count:,} rows and {model.column_count:,} columns"
            return tag("p", f"With {size}, this model is too large to edit here.", class_="muted")
        read = self._read(self._field.value) if model else None
        refusal = read if isinstance(read, InputError) else None
        line = refusal.line if isinstance(refusal, LineError) else 0
        box = _numbered(self._field, line)
        if refusal is not None:
            said = str(refusal).replace("The text, line", "Line").partition(" The line reads:")[0]
            return box, notice(
                said, " The picture shows the last text that could be read.", kind="error"
            )
        if not isinstance(read, Model):
            return box
        if workspace.text is None:
            return box, model_as_read(read)
        if self.text is None and not workspace.jobs.is_running(SOLVING):
            solve = Button("Solve it", lambda: self._typed(self._field.value), link=True)
            return box, notice("The picture shows another model than this text. ", solve)
        return (
            box,
            [tag("p", note, class_="small muted") for note in read.notes],
            model_as_read(read),
        )


def _numbered(field: Field, marked: int) -> Content:
    """The field with a number beside each line. `marked` counts from 1, and 0 marks none."""
    lines = [
        tag("div", class_="line marked" if number == marked else "line", data_text=text)
        for number, text in enumerate(field.value[:MOST_CHARACTERS].split("\n"), 1)
    ]
    page = tag("div", field, tag("div", lines, aria_hidden="true"), class_="mono")
    return tag("div", page, class_="editor", data_marked_line=marked or None)


def _changed_characters(before: str, after: str) -> int:
    """How many characters lie between the first and the last at which two texts differ."""
    start = _shared_length(before, after)
    end = _shared_length(before[start:][::-1], after[start:][::-1])
    return max(len(before), len(after)) - start - end


def _shared_length(first: str, second: str) -> int:
    return sum(takewhile(bool, map(eq, first, second)))
