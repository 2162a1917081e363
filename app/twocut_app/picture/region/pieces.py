"""The pieces into which a tree has split a region."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from twocut.arrays import Floats
from twocut.nodes.node import Node
from twocut.nodes.tree import Tree
from twocut.progress import Progress
from twocut.region.polyhedron import Polyhedron, homogeneous
from twocut.region.projection import KnownProjections
from twocut.region.region import Region
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.labels import Caption
from twocut_app.picture.region.clipping import outline
from twocut_app.picture.region.options import Piece, TreePieces
from twocut_app.picture.tree.layout import lay_out_tree


def tree_pieces(
    tree: Tree, lp: Node, region: Region, progress: Progress | None, known: KnownProjections | None
) -> TreePieces:
    """What the tree adds to the `region` of `lp`, which is one of its LPs.

    The pieces are the leaves that the tree's own picture shows. A projection has none, since
    their shadows would overlap.
    """
    axes, number = region.axes, tree.number_of(lp)

    def region_of(node: Node) -> Region:
        return Region.of(node.model, axes, 0, progress, _point(node, axes), known)

    shown = () if region.projected else lay_out_tree(tree, number).leaves
    leaves = tuple(
        Piece(k, region_of(tree[k].lp).solved, tree.outcome(k) == "bound")
        for k in shown
        if k != number and tree[k].lp.basis is not None
    )
    best = None if tree.incumbent is None else _point(tree[tree.incumbent].lp, axes)
    strip = _strip(tree, number, region) if lp is tree[number].lp else None
    incumbent = None if best is None else np.array(best, float)
    return TreePieces(region_of(tree[0].lps[0]), leaves, strip, incumbent)


def add_flat_pieces(builder: PictureBuilder, pieces: TreePieces, units: Floats) -> None:
    """Draw the pieces in a picture of two variables, each with its node's number."""

    def corners_of(polygon: Polyhedron) -> Floats:
        return outline(polygon, builder.window, units)

    if len(corners := corners_of(pieces.root.uncut)) > 1:
        builder.add("first-region", corners)
    if pieces.strip is not None and len(corners := corners_of(pieces.strip)) > 1:
        builder.add("strip", corners, "branched off")
    hub = np.array(builder.viewport.centre)
    for number, polygon, pruned in pieces.leaves:
        if len(corners := corners_of(polygon)) > 2:
            style, meaning = ("pruned-piece", "pruned") if pruned else ("piece", "leaf, by number")
            builder.add(style, corners, meaning)
        elif len(corners) == 2:
            builder.add("flat-piece", corners[None])
        if len(seen := outline(polygon, builder.visible, units)):
            middle = seen.mean(axis=0)
            builder.captions.append(Caption(str(number), middle, middle - hub, "ink", 16))
    if pieces.incumbent is not None:
        builder.add("incumbent", np.asarray(pieces.incumbent, float)[None] / units, "incumbent")


def _point(lp: Node, axes: tuple[int, ...]) -> tuple[Fraction, ...] | None:
    names = lp.model.column_names
    return tuple(Fraction(lp.point[names[axis]]) for axis in axes) if lp.point else None


def _strip(tree: Tree, number: int, region: Region) -> Polyhedron | None:
    """The part of a node's region between its two children, if their variable is an axis."""
    sides = [tree[child].branch for child in tree.children.get(number, ())]
    if len(sides) != 2 or sides[0] is None or sides[0].column not in region.names:
        return None
    below, along = sides[0].upper, [int(name == sides[0].column) for name in region.names]
    if below is None:
        return None
    return region.solved.within(
        homogeneous(*along, -Fraction(below)),
        homogeneous(*(-entry for entry in along), Fraction(below) + 1),
    )
