"""The panes of a view, side by side on a wide screen and one under another on a narrow one.

On a wide screen they fill the window exactly: the page never scrolls, and a pane with too much in
it does. On a narrow one the view scrolls as a whole, and begins with its picture at full width.
A view needs no code for that. The rules are in `assets/layout.css`.
"""

from __future__ import annotations

from typing import Any, TypeVar

import panel as pn

from twocut_app.transport.components import PlainColumn, PlainRow
from twocut_app.widgets.block import ASSETS, Block

Item = TypeVar("Item")

_STYLE_SHEET = (ASSETS / "layout.css").read_text(encoding="utf-8")


def columns(*panes: Any) -> PlainRow:
    """A whole view: usually `side(...), centre(...), side(...)`."""
    return PlainRow(*panes, **_options("view"))


def side(*items: Any, share: float = 0.25) -> PlainColumn:
    """A pane that takes `share` of a wide window's width."""
    return PlainColumn(*items, styles=_share(share), **_options("pane side shared", items))


def centre(*items: Any) -> PlainColumn:
    """The pane that takes the width that is left. On a narrow screen it comes first."""
    return PlainColumn(*items, **_options("pane centre", items))


def stack(*items: Any, grow: bool = True, share: float | None = None) -> PlainColumn:
    """Items one under the other, inside a pane.

    With `grow` they take its spare height. In a `row` they may take a `share` of the width.
    """
    if share is None:
        return PlainColumn(*items, **_options("group", items, grow))
    return PlainColumn(*items, styles=_share(share), **_options("group shared", items, grow))


def row(*items: Any) -> PlainRow:
    """Items side by side inside a pane. To hide it, hide a `stack` that holds it.

    On a narrow screen its items join those around it, so that a picture can come before them all.
    """
    return PlainRow(*items, **_options("group row", items))


def as_picture(item: Item) -> Item:
    """This block, marked to be laid out on a narrow screen as a plane or a chart is."""
    _add_class(item, "picture")
    return item


def first(item: Item) -> Item:
    """This block, marked to come even before the picture on a narrow screen."""
    _add_class(item, "first")
    return item


def later(item: Item) -> Item:
    """This pane or block, marked to come after its neighbours on a narrow screen."""
    _add_class(item, "later")
    return item


def _share(share: float) -> dict[str, str]:
    return {"--share": f"{share:.1%}"}


def _options(classes: str, items: tuple[Any, ...] = (), grow: bool = True) -> dict[str, Any]:
    """Panel's options for a box with these CSS classes. The pictures among `items` are marked."""
    for item in items:
        if _is_picture(item):
            _add_class(item, "picture")
    has_picture = any({"picture", "has-picture"} & set(_viewable(i).css_classes) for i in items)
    return {
        "css_classes": classes.split() + ["has-picture"] * has_picture,
        "stylesheets": [_STYLE_SHEET],
        "sizing_mode": "stretch_both" if grow else "stretch_width",
        "margin": 0,
    }


def _is_picture(item: Any) -> bool:
    """Whether it is a plane or a chart: something that stretches, with no height of its own."""
    viewable = _viewable(item)
    has_height = isinstance(item, Block) or isinstance(viewable, PlainColumn | PlainRow)
    return viewable.sizing_mode == "stretch_both" and not has_height


def _add_class(item: Any, name: str) -> None:
    viewable = _viewable(item)
    viewable.css_classes = [*viewable.css_classes, name]


def _viewable(item: Any) -> Any:
    """The Panel object of a block or a chart, or the item if it is one itself."""
    return item if isinstance(item, pn.viewable.Viewable) else item.__panel__()
