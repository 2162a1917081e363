"""A tree as a `Picture`, whose unit is a pixel."""

from __future__ import annotations

import numpy as np

from twocut.nodes.tree import Tree
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.labels import text_width
from twocut_app.picture.shapes import Label, Picture, Viewport
from twocut_app.picture.tree.boxes import Box, box_of
from twocut_app.picture.tree.layout import lay_out_tree

_ROOM = 12  # Columns, and levels.
_SIZE, _LINE, _PADDING, _GAP, _EDGE = 14, 18, 6, 14, 44  # In pixels.
_OUTCOME_COLOURS = {"incumbent": "integer", "integral": "integer", "open": "ink"}


def draw_tree(tree: Tree) -> Picture:
    """The tree with each node's number, bound, optimum and outcome. A large one shows its top."""
    layout = lay_out_tree(tree, 0, _ROOM)
    boxes = {k: box_of(tree, k, place.hidden) for k, place in layout.places.items()}
    lines = {k: _lines(k, box) for k, box in boxes.items()}
    texts = [text for own in lines.values() for text, _ in own] + [b.branch for b in boxes.values()]
    width = max(text_width(text, _SIZE) for text in texts) + _PADDING
    height = max(map(len, lines.values())) * _LINE + 2 * _PADDING
    column, level = width + _GAP, height + _EDGE
    size = round(layout.columns * column), round(layout.levels * level - _EDGE + _GAP)
    builder = PictureBuilder(Viewport((size[0] / 2, -size[1] / 2), 1, size))
    tops = {
        k: np.array([x * column, -y * level - _GAP / 2]) for k, (x, y, _) in layout.places.items()
    }
    labels, edges = [], []
    for number, (x, y) in tops.items():
        corners = np.array([(-0.5, 0), (0.5, 0), (0.5, -1), (-0.5, -1)]) * (width, height)
        builder.add(boxes[number].look, tops[number] + corners)
        first = y - height / 2 + (len(lines[number]) - 1) * _LINE / 2
        for row, (text, colour) in enumerate(lines[number]):
            labels.append(Label(text, x, first - row * _LINE, colour, _SIZE))
        if (parent := tree[number].parent) is not None:
            edges.append((tops[parent] - (0, height), (x, y + _LINE + 2)))
            labels.append(Label(boxes[number].branch, x, y + _LINE / 2 + 1, "ink", _SIZE))
    builder.add("ray", np.array(edges))
    return builder.picture(("", ""), labels, diagram="The tree")


def _lines(number: int, box: Box) -> list[tuple[str, str]]:
    """Each line of a box, with its colour."""
    lines = [
        (f"node {number}", "muted"),
        (box.cuts, "cut"),
        (box.value, "ink"),
        (box.point, "muted"),
        (box.outcome, _OUTCOME_COLOURS.get(box.outcome, "muted")),
    ]
    return [line for line in lines if line[0]]
