"""Seeded exercises that can be done by hand: two variables, small fractions, and no ties."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import TypeAlias

from twocut.errors import InputError
from twocut.formats.models import parse_model
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut.nodes.children import after_cutting
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import CutMove, PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.search import fractional_distances, grown
from twocut.nodes.tree import Tree
from twocut.notation import sum_text
from twocut.progress import Progress
from twocut.working.pivots import printed_tableau, stages_to

MOST_CUTS = 3
LEAST_NODES, MOST_NODES = 5, 9
LARGEST_DENOMINATOR, LARGEST_NUMERATOR = 12, 199
_MOST_PIVOTS = 2  # After one cut or bound.
_SHARE_OF_ONE_CUT = 0.2  # That are kept, since most draws end so soon.


@dataclass(frozen=True, eq=False)
class Exercise:
    """A model as LP text, and the nodes of its solution, of which the first is its LP."""

    text: str
    nodes: tuple[Node, ...]


Draw: TypeAlias = Callable[[Random], Exercise | None]  # None if this draw is unfit.


def exercises(draw: Draw, count: int, seed: int, progress: Progress) -> Iterator[Exercise]:
    """So many exercises, no two with the same constraints. More of them start with the same."""
    if count < 1:
        raise InputError(f"The number of exercises must be at least 1, not {count}.")
    random, seen = Random(f"exercises {seed}"), set[frozenset[str]]()
    while len(seen) < count:
        progress.report(f"Exercise {len(seen) + 1:,} of {count:,}", len(seen) / count)
        if (exercise := draw(random)) is not None:
            constraints = frozenset(line for line in exercise.text.splitlines() if "<=" in line)
            if constraints not in seen:
                seen.add(constraints)
                yield exercise


def gomory_exercise(random: Random) -> Exercise | None:
    """One to three of Gomory's cuts. Each LP has one fractional variable, so no row is in doubt."""
    text = random_text(random, lambda x1, x2: (x1.denominator == 1) != (x2.denominator == 1))
    nodes = _finished([first_node(text)])
    if nodes is None or (len(nodes) == 2 and random.random() > _SHARE_OF_ONE_CUT):
        return None
    return Exercise(text, nodes) if is_fit(nodes) else None


def two_row_exercise(random: Random) -> Exercise | None:
    """A triangle's cut that goes deeper than the GMI cut, and then up to two of Gomory's."""
    text = random_text(random, lambda x1, x2: x1.denominator == 1 != x2.denominator, tip=True)
    root = first_node(text)
    try:
        child = after_cutting(root, PairMove(("x1", "x2"), "triangle"), Progress())
    except NoCutError:
        return None
    if child.cuts[0].depth <= after_cutting(root, RowMove("x2"), Progress()).cuts[0].depth:
        return None
    nodes = _finished([root, child])
    return Exercise(text, nodes) if nodes is not None and is_fit(nodes) else None


def tree_exercise(random: Random) -> Exercise | None:
    """Branch and bound by the best bound, in which no two bounds or variables are level."""
    text = random_text(random, lambda x1, x2: abs(x1 - round(x1)) != abs(x2 - round(x2)))
    tree = grown(Tree.of([first_node(text)]), "best", max_nodes=MOST_NODES)
    bounds = [lp.value for lp in tree.ends if lp.value is not None]
    if tree.status != "optimal" or len(tree) < LEAST_NODES or len(set(bounds)) < len(bounds):
        return None
    distances = ([*fractional_distances(tree[number].lp).values()] for number in tree.children)
    if any(len(set(found)) < len(found) for found in distances):
        return None
    return Exercise(text, tree.nodes) if is_fit(tree.nodes) else None


def random_text(
    random: Random, suits: Callable[[Fraction, Fraction], bool], *, tip: bool = False
) -> str:
    """A model whose only LP optimum is where its two constraints meet, and `suits`.

    With `tip`, that is the region's rightmost point.
    """
    while True:
        a, b, c, d = random.choices(range(-4, 9), k=4)
        if not 2 <= (size := a * d - b * c) <= LARGEST_DENOMINATOR or (tip and b * d >= 0):
            continue
        p, q = random.choices(range(1, 10), k=2)
        if p * d <= q * c or a * q <= b * p:  # The objective is not between the two normals.
            continue
        for _ in range(size):
            x, y = random.uniform(1, 7), random.uniform(1, 7)
            e, f = round(a * x + b * y), round(c * x + d * y)
            if min(e, f) < 1 or math.gcd(a, b, e) > 1 or math.gcd(c, d, f) > 1:
                continue
            x1, x2 = Fraction(e * d - b * f, size), Fraction(a * f - e * c, size)
            if min(x1, x2) >= 1 and suits(x1, x2):
                rows = random.sample([f" {_sum(a, b)} <= {e}", f" {_sum(c, d)} <= {f}"], 2)
                lines = "Maximize", f" {_sum(p, q)}", "Subject To", *rows, "General", " x1 x2"
                return "\n".join([*lines, "End", ""])


def first_node(text: str) -> Node:
    return Node.root(parse_model(text, "exercise.lp"), exact=True)


def is_fit(nodes: Sequence[Node]) -> bool:
    """Whether every tableau on the way to these nodes is short, and every pivot is the only one."""
    if not _is_short(printed_tableau(nodes[0], "book")):
        return False
    for node in nodes[1:]:
        stages = stages_to(node, "book")
        if len(stages) > _MOST_PIVOTS + 1 or not all(_is_short(s.tableau) for s in stages):
            return False
        for stage in stages:
            if stage.violated and _has_tie([stage.tableau.value(s) for s in stage.violated]):
                return False
            if stage.pivot and _has_tie([*stage.ratios(stage.pivot.leaving).values()]):
                return False
    return True


def _sum(a: int, b: int) -> str:
    return sum_text([(Fraction(a), "x1"), (Fraction(b), "x2")])


def _finished(nodes: list[Node]) -> tuple[Node, ...] | None:
    """The nodes, with Gomory's cuts until a solution, if those are few and never in doubt."""
    while not (last := nodes[-1]).integral:
        fractional = [name for name, value in last.point.items() if value % 1]
        if len(fractional) != 1 or len(nodes) > MOST_CUTS:
            return None
        move: CutMove = RowMove(fractional[0], "gomory")
        nodes.append(after_cutting(last, move, Progress()))
    return tuple(nodes)


def _is_short(tableau: PrintedTableau) -> bool:
    """Whether its fractions are small, and no nonbasic variable has 0 in the objective's row."""
    rows = (OBJECTIVE_ROW, *tableau.rows)
    numbers = [
        Fraction(x) for row in rows for x in (tableau.value(row), *tableau.rays(row).values())
    ]
    return len(tableau.rays(OBJECTIVE_ROW)) == len(tableau.nonbasic) and all(
        x.denominator <= LARGEST_DENOMINATOR and abs(x.numerator) <= LARGEST_NUMERATOR
        for x in numbers
    )


def _has_tie(values: Sequence[Fraction | float]) -> bool:
    return values.count(min(values)) > 1
