"""A tree as page content. Its rules are those of `.tree` in widgets.css."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from twocut.nodes.tree import Tree
from twocut.nodes.wording import outcome_text
from twocut_app.picture.tree.boxes import Box, box_of
from twocut_app.picture.tree.layout import TreeLayout, lay_out_tree
from twocut_app.widgets.markup import Content, tag

# They stand for the words where a box is small.
SIGNS = {"incumbent": "★", "integral": "✓", "pruned": "✕", "infeasible": "∅", "open": "?"}
_PLAIN = partial(tag, "span", role="img")


def tree_content(
    tree: Tree, selected: int | None, label: str, element: Callable[..., Content] = _PLAIN
) -> Content:
    """The whole tree, or its part around the `selected` node. `element` makes each node's box."""
    layout, cells = lay_out_tree(tree, selected or 0), []
    for number, (across, level, hidden) in layout.places.items():
        box = box_of(tree, number, hidden)
        facts = box.branch, box.cuts, box.value and f"bound {box.value}", outcome_text(tree, number)
        said = f"Node {number}: {', '.join(filter(None, facts))}"
        shown = element(
            _lines(number, box, hidden),
            value=number,
            class_=f"box {box.look}",
            aria_label=said,
            aria_current="true" if number == selected else None,
            data_tip=said,
        )
        branch = tag("span", box.branch, class_="branch") if box.branch else None
        cells.append(tag("div", branch, shown, style=f"--across:{across:g};--level:{level}"))
    size = f"--columns:{layout.columns:g};--levels:{layout.levels}"
    drawn = tag("div", _edges(tree, layout), cells, class_="tree", style=size)
    return tag("div", drawn, class_="tree-room", role="group", aria_label=label)


def _lines(number: int, box: Box, hidden: int) -> Content:
    title = tag("span", "node ", class_="wide"), tag("span", "#", class_="narrow"), number
    return (
        tag("span", title, class_="muted title"),
        tag("span", box.cuts, class_="cut tall") if box.cuts else None,
        tag("b", box.value),
        tag("span", box.point, class_="muted wide tall"),
        tag("span", box.outcome, class_="wide"),
        tag("span", f"+{hidden}" if hidden else SIGNS.get(box.outcome), class_="narrow"),
    )


def _edges(tree: Tree, layout: TreeLayout) -> Content:
    """From the foot of each parent's box to its child's label, in columns and levels."""
    places, path = layout.places, ""
    for number, (across, level, _) in places.items():
        if (parent := tree[number].parent) in places:
            path += f"M{places[parent].across:g} {level - 0.13:g}L{across:g} {level + 0.02:g}"
    size = {"viewBox": f"0 0 {layout.columns:g} {layout.levels}", "preserveAspectRatio": "none"}
    return tag("svg", tag("path", d=path), **size, aria_hidden="true")
