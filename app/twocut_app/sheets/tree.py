"""A tree as the items of a sheet: its picture, its pieces, and the working of each node."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Literal

from twocut.errors import LimitError
from twocut.lp.slacks import Notation
from twocut.nodes.rounds import Rounds
from twocut.nodes.tree import Subproblem, Tree
from twocut.nodes.wording import ending, outcome_text, reason, value_text
from twocut.progress import Progress
from twocut.working.pivots import is_by_hand
from twocut.working.steps import statement
from twocut.working.writing import Name, Sentence, Table, formula, listed, say
from twocut_app.picture.region.drawing import draw_region
from twocut_app.picture.region.framing import fitted_size
from twocut_app.picture.region.rounds import FigureSettings, round_figure
from twocut_app.picture.shapes import Picture
from twocut_app.picture.tree.boxes import branch_text
from twocut_app.picture.tree.drawing import draw_tree
from twocut_app.sheets.sheet import Heading, Item, Sheet
from twocut_app.sheets.working import SIZE, figure_settings, node_items

MOST_WORKED_NODES = 63
_ROWS_TO_A_PAGE = 32  # A table cannot break across pages.


def tree_sheet(tree: Tree, notation: Notation, progress: Progress | None = None) -> Sheet:
    """The model and each node's working. A tree that is beyond work by hand gets a list instead."""
    model = tree[0].lps[0].model
    if len(tree) > MOST_WORKED_NODES or not all(map(is_by_hand, tree.nodes)):
        return Sheet(f"{model.name}: branch and bound", [*_overview(tree, 1), *_listing(tree)])
    items = [Heading(say("The model")), *statement(model), *tree_items(tree, notation, 1, progress)]
    return Sheet(f"{model.name}: worked solution", items)


def tree_items(
    tree: Tree,
    notation: Notation,
    level: Literal[1, 2],
    progress: Progress | None = None,
    *,
    every_picture: bool = True,
) -> Iterator[Item]:
    """The whole tree, and then each node from its parent's tableau on."""
    settings = figure_settings(tree[0].lps[0])
    yield from _overview(tree, level)
    for number, one in enumerate(tree.subproblems):
        (progress or Progress()).report(f"Writing node {number}", number / len(tree))
        yield Heading(say("Node {}: {}", str(number), _origin(one)), level)
        for lp in one.lps:
            drawn = settings if lp.cuts and every_picture else None
            yield from node_items(lp, notation, drawn, 2 if level == 1 else 3)
        yield say("{}", reason(tree, number))
        if settings and (number == 0 or (every_picture and number in tree.children)):
            yield from _region(tree, number, settings)


def _origin(one: Subproblem) -> Sentence:
    if (move := one.branch) is None:
        return say("the root")
    sides = (("≥", move.lower), ("≤", move.upper))
    bounds = [formula(Name(move.column), sign, Fraction(x)) for sign, x in sides if x is not None]
    return say("node {} with {}", str(one.parent), listed(bounds))


def _overview(tree: Tree, level: Literal[1, 2]) -> list[Item]:
    return [Heading(say("The tree"), level), say("{}", ending(tree)), draw_tree(tree)]


def _region(tree: Tree, number: int, settings: FigureSettings) -> Iterator[Picture]:
    """The node's region with what its branching removes, among the pieces of the whole tree."""
    with suppress(LimitError):  # It is too far from the origin to be drawn.
        figure = round_figure(Rounds((tree[number].lp,)), replace(settings, tree=tree))
        yield draw_region(*figure, None, fitted_size(*figure, SIZE))


def _listing(tree: Tree) -> Iterator[Item]:
    yield Heading(say("The nodes"))
    yield say(
        f"Tableaux are worked out for trees of up to {MOST_WORKED_NODES} nodes, on models that are "
        "small enough to solve by hand. This one is beyond that, so its nodes are only listed."
    )
    headings = "node", "parent", "branch", "cuts", "bound", "outcome"
    rows = [
        (
            str(number),
            "" if one.parent is None else str(one.parent),
            branch_text(one.branch) if one.branch else "",
            str(one.cut_count),
            value_text(one.lp),
            outcome_text(tree, number),
        )
        for number, one in enumerate(tree.subproblems)
    ]
    for start in range(0, len(rows), _ROWS_TO_A_PAGE):
        yield Table(headings, tuple(rows[start : start + _ROWS_TO_A_PAGE]))
