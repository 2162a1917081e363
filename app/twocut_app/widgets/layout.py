"""Panes that fill the window exactly. The page never scrolls; a pane with too much in it does."""

from __future__ import annotations

from typing import Any

from twocut_app.widgets.component import Column, Row

_FILL = {"min-height": "0", "min-width": "0", "box-sizing": "border-box"}
_GAP = "calc(0.6 * var(--text-size))"
_PANE = {
    **_FILL,
    "gap": _GAP,
    "padding": "calc(0.75 * var(--text-size))",
    "overflow": "hidden auto",
}


def columns(*panes: Any) -> Row:
    """A whole view: usually `side(...), centre(...), side(...)`."""
    styles = {**_FILL, "gap": "1px", "background": "var(--line)"}
    return Row(*panes, sizing_mode="stretch_both", margin=0, styles=styles)


def side(*items: Any, share: float = 0.25) -> Column:
    """A pane that takes `share` of the window's width."""
    width = f"{share:.1%}"
    styles = {**_PANE, "background": "var(--surface)", "flex": f"0 0 {width}", "max-width": width}
    return Column(*items, sizing_mode="stretch_both", margin=0, styles=styles)


def centre(*items: Any) -> Column:
    """The pane that takes the width that is left."""
    styles = {**_PANE, "background": "var(--background)"}
    return Column(*items, sizing_mode="stretch_both", margin=0, styles=styles)


def stack(*items: Any, grow: bool = True) -> Column:
    """Items one under the other, inside a pane. With `grow` they take its spare height."""
    return Column(*items, **_group(grow))


def row(*items: Any, grow: bool = True) -> Row:
    """Items side by side, inside a pane."""
    return Row(*items, **_group(grow))


def _group(grow: bool) -> dict[str, Any]:
    mode = "stretch_both" if grow else "stretch_width"
    return {"sizing_mode": mode, "margin": 0, "styles": {**_FILL, "gap": _GAP}}
