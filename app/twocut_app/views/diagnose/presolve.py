"""The switch between the user's model and the one that presolve leaves of it."""

from __future__ import annotations

from functools import partial

from twocut.diagnosis.presolving import presolved_with_note
from twocut.formats.typed_model import same_model
from twocut.lp.model import PRESOLVED_NOTE, Model
from twocut_app.state.work import Version
from twocut_app.state.workspace import SOLVING, Workspace
from twocut_app.widgets.controls import Toggle
from twocut_app.widgets.markup import Content, tag

_TIP = "A solver simplifies a model before it cuts. Work on what HiGHS's presolve leaves."


class PresolveSwitch:
    """Either way, switching is a step that Undo takes back."""

    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self.toggle = Toggle("Presolve", on_change=self._switch, tip=_TIP)

    def content(self) -> Content:
        model = self._workspace.model
        self.toggle.value = is_on = model is not None and model.presolved
        self.toggle.enabled = not is_on or self._original() is not None
        notes = model.notes[model.notes.index(PRESOLVED_NOTE) :] if model and is_on else ()
        return self.toggle, [tag("p", note, class_="muted small") for note in reversed(notes)]

    def _original(self) -> Version | None:
        """The version that was presolved, unless the model was opened presolved."""
        history = self._workspace.history
        versions = (history.steps[number].work.version for number in history.up_from(history.at))
        return next((one for one in versions if one and not one.model.presolved), None)

    def _switch(self, on: bool) -> None:
        workspace, model = self._workspace, self._workspace.model
        self.toggle.value = not on  # Until the other model has arrived.
        if not on and (original := self._original()) is not None:
            workspace.edit_model("Switch presolve off", original)
        elif on and model is not None:

            def arrive(left: Model) -> None:
                if same_model(left, model):
                    workspace.notify("Presolve leaves this model as it is.")
                else:
                    workspace.edit_model("Switch presolve on", Version(left))

            work = partial(presolved_with_note, model)
            workspace.jobs.run("Presolving", work, arrive, key=SOLVING, may_grow=True)
