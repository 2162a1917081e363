"""The choice of the axes, and of what is laid over the region."""

from __future__ import annotations

from functools import partial

from twocut.errors import InputError
from twocut.lp.model import Model
from twocut_app.views.model.session import RoundsSession
from twocut_app.widgets.block import Text
from twocut_app.widgets.controls import Field, Select, Toggle
from twocut_app.widgets.markup import Content, heading, tag

MOST_LISTED = 400  # Among more variables, an axis is chosen by typing its name.
_AXES = ("First axis", "Second axis", "Third axis")
_OVERLAYS = {
    "hull": ("Integer hull", "The smallest convex set that holds every solution."),
    "closure": ("Split closure", "What is left after every split cut of the model's own rows."),
    "cone": ("Cone", "The rays of the tableau: where each nonbasic variable leads."),
    "corner": (
        "Corner polyhedron",
        "The hull of the cone's solutions: how far its cuts can reach.",
    ),
    "body": ("Lattice-free body", "The cut passes through the points where the rays leave it."),
}


class RegionSwitches:
    """Controls that change the workspace's `region`."""

    def __init__(self, session: RoundsSession) -> None:
        self._session = session
        self._axes: tuple[str, ...] = ()
        self._state: object = None  # All that the controls last showed.
        self._lists = [
            Select(label, {"": ""}, "", partial(self._set, k)) for k, label in enumerate(_AXES)
        ]
        self._fields = [
            Field(label, "", partial(self._set, k), size=10) for k, label in enumerate(_AXES)
        ]
        self._toggles = {
            name: Toggle(label, on_change=partial(self._switch, name), tip=tip)
            for name, (label, tip) in _OVERLAYS.items()
        }
        self.block = Text()

    def show(self, model: Model, axes: tuple[str, ...]) -> None:
        self._axes, work = axes, self._session.workspace.region
        state = (model.column_names, axes, *(getattr(work, name) for name in _OVERLAYS))
        if state == self._state:
            return
        self._state = state
        with self.block.changing():
            for name, toggle in self._toggles.items():
                toggle.value = getattr(work, name)
            self._toggles["hull"].enabled = len(axes) == model.column_count
            self._toggles["corner"].enabled = len(axes) == model.column_count
            self._toggles["closure"].enabled = model.column_count == 2
            self._toggles["cone"].enabled = self._toggles["body"].enabled = len(axes) == 2
            self.block.show(
                heading("Picture", level=3),
                tag("p", list(self._toggles.values()), class_="bar"),
                tag("p", self._axis_controls(model), class_="bar"),
            )

    def _axis_controls(self, model: Model) -> list[Content]:
        names, controls = model.column_names, list[Content]()
        for k, name in enumerate((*self._axes, "")[: min(3, len(names))]):
            if len(names) > MOST_LISTED:
                self._fields[k].value = name
                controls.append(self._fields[k])
            else:
                none = {"": "none"} if k == 2 else {}
                self._lists[k].options = none | {each: each for each in names}
                self._lists[k].value = name
                controls.append(self._lists[k])
        return controls

    def _switch(self, name: str, value: bool) -> None:
        self._session.update(**{name: value})

    def _set(self, position: int, name: str) -> None:
        """Put a variable on an axis. If it is on another, the two change places."""
        name, model = name.strip(), self._session.workspace.model
        if model is not None and (name or position < 2):
            model.column_index(name)
        axes = list((*self._axes, "")[:3])
        if name and name in axes:
            if not axes[position]:
                self._lists[position].value = ""
                raise InputError(f"{name} is on an axis already.")
            axes[axes.index(name)] = axes[position]
        axes[position] = name
        self._session.update(axes=tuple(filter(None, axes)))
