"""The model's text. Each change that parses becomes the workspace's model."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from twocut.errors import InputError
from twocut.examples import example_text
from twocut.formats.text.source import LineError
from twocut.formats.text_edits import editable_text
from twocut.formats.typed_model import parse_typed, same_model
from twocut.lp.model import Model
from twocut_app.state.workspace import Workspace
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Field
from twocut_app.widgets.markup import Content, notice, tag

MOST_ENTRIES = 2000  # A larger model is not shown as text.
MOST_CHARACTERS = 100_000
_CHANGED = "-changed"
_LINES = (10, 19)


class ModelEditor:
    """A text box that shows the workspace's model. Text that does not parse has its line marked."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._field = Field("The model's text", "", self._typed, live=True, show_label=False)
        self._model: Model | None = None  # The one that the text was made for, or last gave.
        self._refusal: InputError | None = None
        self.block = Text()

    @property
    def shows_text(self) -> bool:
        return self._field.visible

    @property
    def text(self) -> str | None:
        """The text, if it reads as the workspace's model."""
        model = self._workspace.model
        with suppress(InputError):
            if model is not None and same_model(parse_typed(self._field.value, model.name), model):
                return self._field.value
        return None

    def redraw(self) -> None:
        workspace, model = self._workspace, self._workspace.model
        typed = workspace.model_work.text
        with self.block.changing():
            if typed is not None and typed != self._field.value:
                self._field.value, self._field.visible = typed, True
                self._read(typed)
            elif typed is None and model is not None and model is not self._model:
                self._refusal = None
                self._field.visible = len(model.values) + model.column_count <= MOST_ENTRIES
                self._field.value = self._own_text(model) if self._field.visible else ""
            self._model = model
            self._field.lines = min(max(self._field.value.count("\n") + 2, _LINES[0]), _LINES[1])
            self.block.show(self._content())

    def open(self, text: str, model: Model) -> None:
        """Make this text, which reads as `model`, the workspace's."""
        workspace = self._workspace
        work = replace(workspace.model_work, text=text)
        with self.block.changing():
            self._field.value, self._refusal = text, None
            if workspace.model is not None and same_model(model, workspace.model):
                workspace.cancel_solving()
                workspace.model_work = work
                return
            workspace.open_model(replace(model, name=self._name()), work=work.without_rounds())
            if workspace.model_work.text != text:  # The solve is under way, or has failed.
                workspace.model_work = replace(workspace.model_work, text=text)

    def _typed(self, text: str) -> None:
        if (model := self._read(text)) is not None:
            self.open(text, model)
        elif len(text) <= MOST_CHARACTERS:
            self._workspace.cancel_solving()
            self._workspace.model_work = replace(self._workspace.model_work, text=text)
        self.block.show(self._content())

    def _read(self, text: str) -> Model | None:
        self._refusal = None
        try:
            if len(text) > MOST_CHARACTERS:
                raise InputError("This is too much text to edit here. Open it as a file.")
            return parse_typed(text, "The text")
        except InputError as refusal:
            self._refusal = refusal
            return None

    def _own_text(self, model: Model) -> str:
        workspace = self._workspace
        if workspace.example is not None and workspace.switched_sense is None:
            return example_text(workspace.example)
        return editable_text(model)

    def _name(self) -> str:
        model = self._workspace.model
        return f"{model.name.removesuffix(_CHANGED) if model else 'model'}{_CHANGED}"

    def _content(self) -> Content:
        model, refusal = self._workspace.model, self._refusal
        if not self._field.visible and model is not None:
            size = f"{model.row_count:,} rows and {model.column_count:,} columns"
            return tag("p", f"With {size}, this model is too large to edit here.", class_="muted")
        line = refusal.line if isinstance(refusal, LineError) else 0
        box = tag(
            "div",
            self._field,
            class_="marked-line",
            style=f"--marked:{line - 1 if line else -9}",
            data_marked_line=line or None,
        )
        if refusal is not None:
            said = str(refusal).replace("The text, line", "Line").partition(" The line reads:")[0]
            return box, notice(
                said, " The picture shows the last text that could be read.", kind="error"
            )
        typed = model is not None and self._workspace.model_work.text is not None
        return box, [
            tag("p", note, class_="small muted") for note in model.notes
        ] if model and typed else None
