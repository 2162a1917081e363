"""The picture of a tree, and the pieces into which it splits the region."""

import itertools
from functools import cache
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest

from support.exercises import lp_model
from support.regions import TEXTS, sample_model
from twocut.examples import load_example
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.nodes.search import grown
from twocut.nodes.tree import Tree
from twocut.region.projection import KnownProjections
from twocut_app.picture.export.svg import svg_text
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.rounds import FigureSettings, round_figure
from twocut_app.picture.tree.drawing import draw_tree
from twocut_app.picture.tree.layout import ROOM, lay_out_tree


@cache
def shapes(leaves):
    """Every binary tree with so many leaves, as nested pairs."""
    splits = (itertools.product(shapes(k), shapes(leaves - k)) for k in range(1, leaves))
    return list(itertools.chain(*splits)) or [()]


def tree_of(parents):
    return Tree(tuple(SimpleNamespace(parent=parent) for parent in parents))


def assert_apart(layout):
    for first, second in itertools.combinations(layout.places.values(), 2):
        assert first.level != second.level or abs(first.across - second.across) >= 1
    assert max(layout.columns, layout.levels) <= ROOM


def test_every_tree_of_15_nodes_is_shown_whole_in_eight_columns():
    for shape in shapes(8):
        waiting = [(None, shape)]
        for number, (_, children) in enumerate(waiting):
            waiting += [(number, child) for child in children]
        layout = lay_out_tree(tree_of(parent for parent, _ in waiting))
        assert len(layout.places) == 15
        assert_apart(layout)


def test_a_large_tree_shows_the_part_around_any_node_and_counts_the_rest():
    rng, parents, leaves = np.random.default_rng(0), [None], [0]
    while len(parents) < 2000:
        parents += [leaves.pop(-1 if rng.random() < 0.7 else rng.integers(len(leaves)))] * 2
        leaves += [len(parents) - 2, len(parents) - 1]
    tree = tree_of(parents)
    assert sum(1 + place.hidden for place in lay_out_tree(tree).places.values()) == len(tree)
    for focus in range(0, len(tree), 23):
        layout = lay_out_tree(tree, focus)
        assert {focus, *tree.children.get(focus, ())} <= set(layout.places)
        assert_apart(layout)


def region_picture(tree, number, axes=(0, 1), **settings):
    settings = FigureSettings(axes=axes, tree=tree, **settings)
    return draw_region(*round_figure(Rounds((tree[number].lp,)), settings))


def corners(picture, style):
    layers = (layer for layer in picture.layers if layer.style == style)
    return [set(map(tuple, layer.points.reshape(-1, 2).round(3).tolist())) for layer in layers]


def test_the_textbooks_tree_and_its_pieces():
    tree = grown(Tree.of([Node.root(load_example("textbook"))]))
    words = [text.text for text in ElementTree.fromstring(svg_text(draw_tree(tree))).iter()]
    assert {"59/7", "x1 ≥ 3", "infeasible", "x2 ≤ 0", "(3/2, 0)", "pruned", "incumbent"} < {*words}
    picture = region_picture(tree, 1)
    assert corners(picture, "strip") == [{(0, 0), (1.5, 0), (2, 0.5), (2, 1), (0, 1)}]
    assert corners(picture, "piece") == [{(0, 1), (2, 1), (2, 3), (0, 3)}]
    assert corners(picture, "flat-piece") == [{(0, 0), (1.5, 0)}]
    assert corners(picture, "incumbent") == [{(2, 1)}]
    assert {region_picture(tree, k).viewport for k in range(5)} == {picture.viewport}


@pytest.mark.slow
@pytest.mark.parametrize("name", TEXTS)
def test_every_node_of_every_sort_of_region_is_drawn(name):
    tree = grown(Tree.of([Node.root(sample_model(name))]), max_nodes=7)
    assert svg_text(draw_tree(tree)).count("node ") == len(tree)
    axes = tuple(range(tree[0].lp.model.column_count))
    for number in range(len(tree)):
        picture = region_picture(tree, number, axes, corner=True)
        assert all(np.isfinite(layer.points).all() for layer in picture.layers)


def test_a_projection_follows_the_bounds_of_its_node():
    model = lp_model("max x + y + z\nst\n 2 x + 3 y + 3 z <= 5\ngeneral\n x y z\nend")
    tree, known = grown(Tree.of([Node.root(model)]), max_nodes=3), KnownProjections()
    [root], [child] = (corners(region_picture(tree, k, known=known), "region") for k in (0, 1))
    assert (max(root), max(child)[0]) == ((2.5, 0), 2)
