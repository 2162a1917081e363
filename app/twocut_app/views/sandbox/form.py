"""The scene as numbers that can be typed."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from fractions import Fraction
from functools import partial
from typing import Any, TypeVar

from twocut.arrays import Number, to_fraction
from twocut.formats.text.numbers import parse_number
from twocut.notation import simple_fraction
from twocut_app.picture.live import edits
from twocut_app.picture.live.gestures import Handle
from twocut_app.views.live_scene.scene import LiveScene
from twocut_app.widgets.block import Control, Text
from twocut_app.widgets.controls import Button, Field, Toggle
from twocut_app.widgets.markup import Content, Live, heading, spacer, tag, term

MOST_ROWS = 10  # Of a longer list of rays or vertices, those around the selection are shown.
LONGEST_NUMBER = 8
_LONGEST_BESIDE = 4  # Longer names of rays stand above their fields.
ROUNDED = "≈"
_NEW_RAYS = [(1, 1), (-1, 1), (1, -1), (-1, -1), (1, 0), (0, 1), (-1, 0), (0, -1)]
_ROW = "display:grid;grid-template-columns:{};gap:.3em;align-items:center;margin:.25em 0"
_NAME = "overflow:hidden;text-overflow:ellipsis;white-space:nowrap;line-height:2"
_SELECTED = ";background:color-mix(in srgb,var(--highlight) 30%,transparent);border-radius:.4em"

Made = TypeVar("Made", bound=Control)


class SceneForm:
    """A field for each number of the scene.

    Controls outlive a redraw, so that what is on its way from the browser finds its own.
    """

    def __init__(self, live: LiveScene, grow: Callable[[], object]) -> None:
        self._live = live
        self._controls: dict[Hashable, Any] = {}
        self._shown: dict[Hashable, str] = {}
        self._add_ray = Button(
            "Add ray", self._new_ray, icon="plus", tip="Or double-click the plane"
        )
        self._add_vertex = Button("Add vertex", self._new_vertex, icon="plus")
        self._grow = Button(
            "Grow to maximal", grow, tip="Push the edges out until points stop them"
        )
        self.layout = Text(grow=True)

    def refresh(self) -> None:
        with self.layout.changing():
            self.layout.show(self._content())

    def _content(self) -> Content:
        scene = self._live.scene
        bounds = [self._bounds_row(axis) for axis in (0, 1)]
        return (
            self._point_row(Handle("f"), term("f")),
            heading(term("ray", "Rays"), level=3),
            [self._ray_row(number) for number in self._listed("ray", len(scene.rays))],
            tag("div", self._add_ray, spacer(), _count(len(scene.rays), "rays"), class_="bar"),
            self._body_part(),
            heading("Bounds", level=3),
            bounds,
        )

    def _body_part(self) -> Content:
        vertices = self._live.scene.vertices
        if vertices is None or not self._live.shows_own_body:
            return None
        rows = []
        for number in self._listed("vertex", len(vertices)):
            handle, name = Handle("vertex", number), f"v{number + 1}"
            rows.append(self._point_row(handle, name, None, self._remover(handle, name)))
        cut = self._live.chosen.cut
        self._grow.enabled = cut is not None and not cut.leans_on
        buttons = (self._add_vertex, self._grow, _count(len(vertices), "vertices"))
        return heading(term("body", "Body"), level=3), rows, tag("div", buttons, class_="bar")

    def _listed(self, kind: str, count: int) -> range:
        selected = self._live.plane.selected
        middle = selected.number if selected is not None and selected.kind == kind else 0
        first = middle - middle % MOST_ROWS
        return range(first, min(first + MOST_ROWS, count))

    def _ray_row(self, number: int) -> Content:
        scene, handle = self._live.scene, Handle("ray", number)
        name = scene.names[number]

        def mark(integer: bool) -> None:
            self._live.edit(edits.with_integer(self._live.scene, number, integer), handle)

        toggle = self._kept((handle, "integer"), lambda: Toggle("", on_change=mark, caption="int"))
        toggle.label = toggle.tip = f"{name} takes integer values"
        toggle.value = bool(scene.integer[number])
        label = tag("span", name, class_="integer" if toggle.value else None, data_tip=name)
        return self._point_row(handle, label, toggle, self._remover(handle, name))

    def _point_row(
        self, handle: Handle, label: Content, toggle: Content = None, remover: Content = None
    ) -> Content:
        scene = self._live.scene
        name = {"f": "f", "vertex": f"v{handle.number + 1}"}.get(handle.kind)
        fields = [
            self._field(
                (handle, axis),
                f"{name or scene.names[handle.number]} along {scene.axis_names[axis]}",
                value,
                partial(self._type_coordinate, handle, axis),
            )
            for axis, value in enumerate(edits.value_of(scene, handle))
        ]
        above = handle.kind == "ray" and max(map(len, scene.names)) > _LONGEST_BESIDE
        named = _NAME + ";grid-column:1/-1;line-height:1.2" * above
        first = "" if above else "minmax(1.6em,.6fr)"
        style = _ROW.format(f"{first} 1fr 1fr calc(1.35 * var(--control)) var(--control)")
        style += _SELECTED if handle == self._live.plane.selected else ""
        cells = (tag("span", label, style=named), fields, tag("span", toggle, style=_NAME), remover)
        return tag("div", cells, style=style, role="group", aria_label=name or "ray"), _errors(
            fields
        )

    def _bounds_row(self, axis: int) -> Content:
        scene = self._live.scene
        name = scene.axis_names[axis]
        low, high = (
            self._field(
                ("bound", axis, end),
                f"{('Lower', 'Upper')[end]} bound of {name}",
                bound,
                partial(self._type_bound, axis, end),
            )
            for end, bound in enumerate(scene.bounds[axis])
        )
        middle = tag("span", f"≤ {name} ≤", style=_NAME + ";text-align:center")
        row = tag("div", low, middle, high, style=_ROW.format("1fr 1.3fr 1fr"))
        return row, _errors([low, high])

    def _field(
        self, key: Hashable, label: str, value: Number | None, on_change: Callable[[str], None]
    ) -> _NumberField:
        field = self._kept(key, lambda: _NumberField(label, "", on_change, placeholder="none"))
        text = "" if value is None else _typed_text(to_fraction(value))
        # A refused entry stays, with its error, until the number itself changes.
        if field.error is None or self._shown[key] != text:
            field.value, field.error = text, None
        field.label, self._shown[key] = label, text
        field.tip = repr(float(value)) if value and text.startswith(ROUNDED) else None
        return field

    def _remover(self, handle: Handle, name: str) -> Button:
        remove = partial(self._live.remove, handle)
        button = self._kept((handle, "remove"), lambda: Button("", remove, icon="close", link=True))
        button.label, button.compact = f"Remove {name}", True
        return button

    def _kept(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key not in self._controls:
            self._controls[key] = make()
        control: Made = self._controls[key]
        return control

    def _type_coordinate(self, handle: Handle, axis: int, text: str) -> None:
        scene, typed = self._live.scene, _typed_number(text)
        x, y = edits.value_of(scene, handle)
        self._live.edit(edits.with_value(scene, handle, (x, typed) if axis else (typed, y)), handle)

    def _type_bound(self, axis: int, end: int, text: str) -> None:
        absent = text.strip().lower().lstrip("+-−") in ("", "none", "inf", "∞")
        bound = None if absent else _typed_number(text)
        self._live.edit(edits.with_bound(self._live.scene, axis, end, bound))

    def _new_ray(self) -> None:
        scene = self._live.scene
        x, y = _NEW_RAYS[len(scene.rays) % len(_NEW_RAYS)]
        self._live.edit(*edits.with_new_ray(scene, (Fraction(3 * x, 4), Fraction(3 * y, 4))))

    def _new_vertex(self) -> None:
        self._live.edit(*edits.with_new_vertex(self._live.scene))


class _NumberField(Field):
    """A field too narrow to hold its own error, which `_errors` shows under the row."""

    def element(self) -> Content:
        return self.input(
            "input",
            value=self.value,
            placeholder=self.placeholder,
            style="width:100%;min-width:0;padding:0 .2em;text-overflow:ellipsis",
            autocomplete="off",
            spellcheck="false",
            aria_label=self.label,
            aria_invalid=self.error and "true",
        )


class _Error(Live):
    def __init__(self, field: Field) -> None:
        self._field = field

    def content(self) -> Content:
        error = self._field.error
        return tag("div", error, class_="invalid small", role=error and "alert")


def _errors(fields: list[_NumberField]) -> Content:
    return [_Error(field) for field in fields]


def _count(count: int, things: str) -> Content:
    return tag("span", f"{count:,} {things}", class_="muted small") if count > MOST_ROWS else None


def _typed_text(value: Fraction) -> str:
    """A number for a field. One too long is rounded and says so, as cutting it would mislead."""
    decimal = simple_fraction(value, 99) is None and to_fraction(float(value)) == value
    text = repr(float(value)) if decimal else str(value)
    return text if len(text) <= LONGEST_NUMBER else f"{ROUNDED}{float(value):.3g}"


def _typed_number(text: str) -> Fraction:
    return parse_number(text.strip().removeprefix(ROUNDED))
