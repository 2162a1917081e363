"""Page content as values in which a string can only ever be text."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cache
from html import escape
from typing import Literal, TypeAlias

from twocut_app.widgets.glossary import GLOSSARY

_VOID_ELEMENTS = frozenset({"br", "hr", "img", "input", "col"})
_SHORT_NAME, _KEPT_END = 13, 5
# Each icon is one SVG path on a 24 × 24 square.
_ICONS = {
    "previous": "M15 6l-6 6 6 6",
    "next": "M9 6l6 6-6 6",
    "down": "M6 9l6 6 6-6",
    "close": "M6 6l12 12M18 6L6 18",
    "plus": "M12 5v14M5 12h14",
    "undo": "M9 5L4 10l5 5M4 10h11a4.5 4.5 0 010 9h-4",
    "redo": "M15 5l5 5-5 5M20 10H9a4.5 4.5 0 000 9h4",
    "play": "M7 5l12 7-12 7z",
    "pause": "M8 5v14M16 5v14",
    "step": "M6 5l9 7-9 7zM19 5v14",
    "stop": "M6 6h12v12H6z",
    "download": "M12 4v11M7 11l5 5 5-5M5 20h14",
    "upload": "M12 16V5M7 9l5-5 5 5M5 20h14",
    "link": "M9 15l6-6M11 6l1-1a4.9 4.9 0 017 7l-1 1M13 18l-1 1a4.9 4.9 0 01-7-7l1-1",
    "moon": "M20 14A8 8 0 1110 4a6.5 6.5 0 0010 10z",
    "sun": "M12 8a4 4 0 100 8 4 4 0 000-8M12 2v2M12 20v2M2 12h2M20 12h2"
    "M5 5l1.5 1.5M19 19l-1.5-1.5M5 19l1.5-1.5M19 5l-1.5 1.5",
    "help": "M12 2a10 10 0 100 20 10 10 0 000-20M9 9.5a3 3 0 114.5 2.6c-1 .6-1.5 1-1.5 2"
    "M12 17.5v.1",
}


class Element:
    """HTML that is known to be safe. Whatever is live in it is left to be read when it is shown."""

    __slots__ = ("pieces",)

    def __init__(self, pieces: Sequence[str | Live]) -> None:
        self.pieces = pieces


class Live(ABC):
    """Content that can change after it has been shown."""

    @abstractmethod
    def content(self) -> Content: ...


Content: TypeAlias = "str | int | Element | Live | Sequence[Content] | None"


def tag(name: str, /, *children: Content, **attributes: object) -> Element:
    """An HTML element with these children and attributes.

    `class_` gives `class` and `data_x` gives `data-x`; None and False leave one out.
    """
    start = f"<{name}"
    for key, value in attributes.items():
        if value is not None and value is not False:
            start += _attribute_text(key, "" if value is True else str(value))
    pieces: list[str | Live] = [f"{start}>"]
    if name not in _VOID_ELEMENTS:
        _gather(children, pieces)
        pieces.append(f"</{name}>")
    try:  # One piece is quicker to show, each time, than many.
        return Element(["".join(pieces)])  # type: ignore[arg-type]
    except TypeError:  # Some are live.
        return Element(pieces)


def trusted(html: str) -> Element:
    """HTML or SVG that is shown unescaped. It must be our own, never a user's."""
    return Element([html])


def to_html(content: Content, found: list[Live] | None = None) -> str:
    """The HTML of `content`. The live parts that it holds are added to `found`."""
    pieces: list[str | Live] = []
    _gather([content], pieces)
    return "".join([part if isinstance(part, str) else _live_html(part, found) for part in pieces])


def html_document(title: str, head: Content, *body: Content, **attributes: object) -> str:
    """The text of a whole HTML file. `attributes` are those of its body."""
    start = trusted(
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    )
    parts = tag("head", start, tag("title", title), head), tag("body", body, **attributes)
    return f"<!doctype html>\n{to_html(tag('html', parts, lang='en'))}\n"


def style_sheet(*css: str) -> Element:
    """A `style` element. The CSS must be our own, never a user's."""
    return tag("style", trusted("".join(css)))


def _live_html(live: Live, found: list[Live] | None) -> str:
    if found is not None:
        found.append(live)
    return to_html(live.content(), found)


def _gather(contents: Iterable[Content], pieces: list[str | Live]) -> None:
    for content in contents:
        if isinstance(content, str):
            pieces.append(escape(content, quote=False))
        elif isinstance(content, Element):
            pieces += content.pieces
        elif isinstance(content, (list, tuple)):
            _gather(content, pieces)
        elif content is not None:
            pieces.append(content if isinstance(content, Live) else escape(str(content)))


def _attribute_text(key: str, value: str) -> str:
    return f'{_attribute_start(key)}{escape(value)}"'


@cache
def _attribute_start(key: str) -> str:
    return f' {key.rstrip("_").replace("_", "-")}="'


def heading(*content: Content, level: int = 2) -> Element:
    """A heading. Level 2 is a pane's title; level 3 is a quiet label over a part of it."""
    return tag(f"h{level}", *content)


def maths(tex: str, display: bool = False) -> Element:
    """A formula in TeX, which the browser typesets."""
    return tag("span", class_="maths display" if display else "maths", data_tex=tex)


def term(key: str, *content: Content) -> Element:
    """A glossary entry's symbol, or `content` in its place, explained when pointed at."""
    entry = GLOSSARY[key]
    return tag("abbr", content or entry.symbol, data_tip=entry.meaning, tabindex=-1)


def long_name(name: str, **attributes: object) -> Content:
    """A name that loses its middle where room is short, since names differ most at their ends."""
    if len(name) <= _SHORT_NAME:
        return tag("span", name, **attributes) if attributes else name
    parts = tag("span", name[:-_KEPT_END]), tag("span", name[-_KEPT_END:])
    return tag("span", tag("span", parts, class_="name"), **{"data_tip": name, **attributes})


def facts(rows: Iterable[tuple[Content, Content]]) -> Element:
    """Labels with their values, in two columns."""
    return tag("dl", [[tag("dt", name), tag("dd", value)] for name, value in rows], class_="facts")


def cancelled(what: str, then: Content) -> Element:
    """The notice that stands in for the result of a cancelled job. `then` says how to go on."""
    return notice(f"{what} was cancelled. ", then, kind="warning")


def notice(
    *content: Content, kind: Literal["info", "good", "warning", "error"] = "info"
) -> Element:
    role = "alert" if kind == "error" else None
    return tag("div", *content, class_=f"notice {kind}", role=role)


def badge(text: Content, colour: str = "muted") -> Element:
    """A small coloured label. `colour` is a field of the palette, here and below."""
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


def icon(name: str) -> Element:
    return trusted(
        f'<svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d="{_ICONS[name]}"/></svg>'
    )


def spacer() -> Element:
    return tag("span", class_="spacer")
