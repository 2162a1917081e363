"""Buttons and inputs. Each is content, and calls back only when the user acts."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any, Generic, TypeVar

from twocut.errors import InputError
from twocut_app.widgets.block import Block, Control
from twocut_app.widgets.markup import Content, Element, icon, tag

Value = TypeVar("Value")


def ignore(*_: object) -> None:
    """The callback of a control whose value is only read when it is needed."""


@dataclass(eq=False)
class Labelled(Control):
    """A control with a label. A subclass gives its `element`, and how to `act` on an event."""

    label: str
    _: KW_ONLY
    tip: str | None = None
    enabled: bool = True
    visible: bool = True

    def content(self) -> Content:
        return self.element() if self.visible else None

    def receive(self, value: Any, block: Block) -> None:
        if self.enabled:
            self.act(value, block)

    def element(self) -> Content:
        raise NotImplementedError

    def act(self, value: Any, block: Block) -> None:
        raise NotImplementedError

    def input(self, name: str, /, *children: Content, **attributes: object) -> Element:
        """The element whose events come back to this control."""
        own = {"data_control": self.control_id, "disabled": not self.enabled, "data_tip": self.tip}
        return tag(name, *children, **{**own, **attributes})


@dataclass(eq=False)
class Button(Labelled):
    """A button. A `compact` one shows only its icon. A `link` reads as part of a sentence."""

    on_click: Callable[[], object] = ignore
    _: KW_ONLY
    primary: bool = False
    link: bool = False
    icon: str | None = None
    compact: bool = False
    key: str | None = None
    once: bool = False  # A double click counts once, as its second half would meet something new.

    def element(self) -> Content:
        tip = self.tip or (self.label if self.compact or self.key else None)
        return self.input(
            "button",
            icon(self.icon) if self.icon else None,
            None if self.compact else self.label,
            class_="link" if self.link else "primary" if self.primary else None,
            aria_label=self.label,
            data_key=self.key,
            data_once=self.once,
            data_tip=tip,
        )

    def act(self, value: Any, block: Block) -> None:
        self.on_click()


class Shortcut(Button):
    """A key with no button to show for it."""

    def __init__(self, key: str, label: str, on_click: Callable[[], object]) -> None:
        super().__init__(label, on_click, key=key)

    def element(self) -> Content:
        return self.input("button", aria_label=self.label, data_key=self.key, hidden=True)


@dataclass(eq=False)
class Toggle(Labelled):
    """A check box."""

    value: bool = False
    on_change: Callable[[bool], object] = ignore
    _: KW_ONLY
    key: str | None = None
    caption: str | None = None  # Shown in place of the label, which screen readers still get.

    def element(self) -> Content:
        box = self.input(
            "input",
            type="checkbox",
            checked=bool(self.value),
            aria_label=self.label,
            data_key=self.key,
        )
        return tag("label", box, self.caption or self.label, class_="toggle", data_tip=self.tip)

    def act(self, value: Any, block: Block) -> None:
        self.value = bool(value)
        self.on_change(self.value)


@dataclass(eq=False)
class _OneOf(Labelled, Generic[Value]):
    """A control whose value is one of `options`, which maps each value to its label."""

    options: Mapping[Value, str]
    value: Value
    on_change: Callable[[Value], object] = ignore
    _: KW_ONLY
    unavailable: Collection[Value] = ()

    def act(self, value: Any, block: Block) -> None:
        for position, option in enumerate(self.options):
            if str(position) == value and option not in self.unavailable:
                self.value = option
                self.on_change(option)
                return

    def drop_down(self) -> Element:
        options = [
            tag(
                "option",
                text,
                value=position,
                selected=bool(option == self.value),
                disabled=option in self.unavailable,
            )
            for position, (option, text) in enumerate(self.options.items())
        ]
        return self.input("select", options, aria_label=self.label)


@dataclass(eq=False)
class Choice(_OneOf[Value]):
    """A few options side by side. The label is for screen readers; `key` steps to the next.

    Options that stand `apart` may take several lines, and are a drop-down list on a narrow screen.
    """

    _: KW_ONLY
    key: str | None = None
    apart: bool = False

    def element(self) -> Content:
        buttons = [
            self.input(
                "button",
                text,
                value=position,
                aria_pressed=str(option == self.value).lower(),
                disabled=not self.enabled or option in self.unavailable,
            )
            for position, (option, text) in enumerate(self.options.items())
        ]
        group = tag(
            "span",
            buttons,
            class_="choice apart" if self.apart else "choice",
            role="group",
            aria_label=self.label,
            data_key=self.key,
        )
        return (group, self.drop_down()) if self.apart else group


@dataclass(eq=False)
class Select(_OneOf[Value]):
    """A drop-down list."""

    _: KW_ONLY
    show_label: bool = True

    def element(self) -> Content:
        return _captioned(self, self.drop_down())


@dataclass(eq=False)
class Field(Labelled):
    """A text box. Its text is sent on Enter or on leaving, or at each keystroke if `live`.

    An `InputError` from `on_change` is shown under the field, and what was typed stays.
    `size` is a width in characters; without one the field takes the room there is.
    """

    value: str = ""
    on_change: Callable[[str], object] = ignore
    _: KW_ONLY
    live: bool = False
    lines: int = 1
    size: int | None = None
    placeholder: str | None = None
    show_label: bool = True
    error: str | None = None

    def element(self) -> Content:
        box = self.input(
            "input" if self.lines == 1 else "textarea",
            value=self.value,
            rows=self.lines,
            placeholder=self.placeholder,
            style=self.size and f"width:{self.size + 2}ch",
            spellcheck="false",
            autocomplete="off",
            aria_label=self.label,
            aria_invalid=self.error and "true",
            data_live=self.live,
        )
        refusal = tag("span", self.error, class_="refusal", role="alert") if self.error else None
        return _captioned(self, box, refusal, wide=self.size is None)

    def act(self, value: Any, block: Block) -> None:
        self.value, self.error = str(value), None
        try:
            self.on_change(self.value)
        except InputError as error:
            self.error = str(error)


@dataclass(eq=False)
class Slider(Labelled):
    """A slider that calls `on_change` while it moves. `text` formats the value beside it."""

    low: float
    high: float
    step: float
    value: float
    on_change: Callable[[float], object] = ignore
    _: KW_ONLY
    text: Callable[[float], str] = "{:g}".format
    show_label: bool = True

    def element(self) -> Content:
        limits = {"min": self.low, "max": self.high, "step": self.step}
        track = self.input(
            "input", type="range", **limits, value=self.value, aria_label=self.label, data_live=True
        )
        return _captioned(self, track, tag("output", self.text(self.value)), wide=True)

    def act(self, value: Any, block: Block) -> None:
        if self.low <= float(value) <= self.high:
            self.value = float(value)
            self.on_change(self.value)


def _captioned(
    control: Select[Any] | Field | Slider, *parts: Content, wide: bool = False
) -> Element:
    caption = tag("span", control.label, data_tip=control.tip) if control.show_label else None
    return tag("label", caption, *parts, class_="field wide" if wide else "field")
