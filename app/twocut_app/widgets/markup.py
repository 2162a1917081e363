"""Page content as a tree of values, in which a string can only ever be text."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal, TypeAlias

from twocut_app.widgets.glossary import GLOSSARY
from twocut_app.widgets.icons import ICONS

_VOID_ELEMENTS = frozenset({"br", "hr", "input", "col"})


@dataclass(frozen=True, slots=True)
class Element:
    name: str
    attributes: Mapping[str, object]
    children: tuple[Content, ...]


@dataclass(frozen=True, slots=True)
class Trusted:
    html: str


class Live(ABC):
    """Content that can change after it has been shown."""

    @abstractmethod
    def content(self) -> Content: ...


Content: TypeAlias = "str | int | Element | Trusted | Live | Sequence[Content] | None"


def tag(name: str, /, *children: Content, **attributes: object) -> Element:
    """`class_` gives `class` and `data_x` gives `data-x`; None and False leave one out."""
    return Element(name, attributes, children)


def trusted(html: str) -> Trusted:
    return Trusted(html)


def to_html(content: Content, found: list[Live] | None = None) -> str:
    """The HTML of `content`. The live parts that it holds are added to `found`."""
    if isinstance(content, str):
        return escape(content, quote=False)
    if isinstance(content, Element):
        start = f"<{content.name}{_attribute_text(content.attributes)}>"
        if content.name in _VOID_ELEMENTS:
            return start
        return f"{start}{''.join([to_html(c, found) for c in content.children])}</{content.name}>"
    if content is None:
        return ""
    if isinstance(content, Trusted):
        return content.html
    if isinstance(content, list | tuple):
        return "".join([to_html(part, found) for part in content])
    if isinstance(content, Live):
        if found is not None:
            found.append(content)
        return to_html(content.content(), found)
    return escape(str(content))


def rendered(content: Content) -> Content:
    """`content` turned into HTML once and for all, unless some of it is live."""
    found: list[Live] = []
    html = to_html(content, found)
    return content if found else Trusted(html)


def _attribute_text(attributes: Mapping[str, object]) -> str:
    return "".join(
        [
            f' {name.rstrip("_").replace("_", "-")}="{"" if value is True else escape(str(value))}"'
            for name, value in attributes.items()
            if value is not None and value is not False
        ]
    )


def heading(*content: Content, level: int = 2) -> Element:
    """Level 2 is a pane's title; level 3 is a quiet label over a part of it."""
    return tag(f"h{level}", *content)


def maths(tex: str, display: bool = False) -> Element:
    return tag("span", class_="maths display" if display else "maths", data_tex=tex)


def term(key: str, *content: Content) -> Element:
    """A glossary entry's symbol, or `content` in its place, explained when pointed at."""
    entry = GLOSSARY[key]
    return tag("abbr", content or entry.symbol, data_tip=entry.meaning, tabindex=-1)


def facts(rows: Iterable[tuple[Content, Content]]) -> Element:
    """Labels with their values, in two columns."""
    return tag("dl", [[tag("dt", name), tag("dd", value)] for name, value in rows], class_="facts")


def notice(
    *content: Content, kind: Literal["info", "good", "warning", "error"] = "info"
) -> Element:
    role = "alert" if kind == "error" else None
    return tag("div", *content, class_=f"notice {kind}", role=role)


def badge(text: Content, colour: str = "muted") -> Element:
    """`colour` is a field of the palette, here and below."""
    return tag("span", text, class_=f"badge {colour}")


def swatch(colour: str) -> Element:
    return tag("span", class_=f"swatch {colour}")


def meter(share: float, colour: str = "cut") -> Element:
    """A horizontal bar that fills `share` of its cell."""
    width = f"width:{100 * min(max(share, 0.0), 1.0):.1f}%"
    return tag("span", tag("span", class_=colour, style=width), class_="meter")


def grid(headers: Sequence[Content], rows: Iterable[Sequence[Content]]) -> Element:
    """A short table with nothing to select. All columns but the first align right."""
    head = tag("thead", tag("tr", [tag("th", cell) for cell in headers]))
    body = tag("tbody", [tag("tr", [tag("td", cell) for cell in row]) for row in rows])
    return tag("table", head, body, class_="grid")


def icon(name: str) -> Trusted:
    return Trusted(
        f'<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="{ICONS[name]}"/></svg>'
    )


def spacer() -> Element:
    return tag("span", class_="spacer")
