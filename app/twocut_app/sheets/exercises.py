"""A sheet of exercises, and a sheet of their solutions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from twocut.lp.slacks import Notation
from twocut.nodes.tree import Tree
from twocut.progress import Progress
from twocut.working.exercises import (
    Draw,
    Exercise,
    gomory_exercise,
    tree_exercise,
    two_row_exercise,
)
from twocut.working.steps import statement
from twocut.working.writing import Sentence, say
from twocut_app.sheets.sheet import Heading, Item, Sheet
from twocut_app.sheets.tree import tree_items
from twocut_app.sheets.working import path_items

_ROUNDS = (
    "While a variable of the model is fractional, add Gomory's cut from its row, and solve again "
    "by the dual simplex method: the most negative row leaves, and the least ratio enters. Write "
    "each cut in the model's variables too, and draw it."
)


class Kind(NamedTuple):
    """How the exercises of one kind are drawn, set and solved."""

    draw: Draw
    title: str
    instructions: Sentence
    solution: Callable[[Exercise, Notation], Iterable[Item]]  # With headings of level 2 and 3.


def _rounds(exercise: Exercise, notation: Notation) -> Iterable[Item]:
    return path_items(exercise.nodes, notation, level=2)


def _tree(exercise: Exercise, notation: Notation) -> Iterable[Item]:
    return tree_items(Tree.of(exercise.nodes), notation, 2, every_picture=False)


KINDS = {
    "gomory": Kind(
        gomory_exercise,
        "Gomory's cuts",
        say("Solve each model's LP by the simplex method. " + _ROUNDS),
        _rounds,
    ),
    "tree": Kind(
        tree_exercise,
        "Branch and bound",
        say(
            "Solve each model by branch and bound, and draw the tree. Take the open node with the "
            "best bound, and branch on the variable that is furthest from an integer. Solve both "
            "children at once by the dual simplex method, the one that is rounded down first. "
            "Prune a node if it is infeasible, or if its bound as it stands does not beat the best "
            "solution so far."
        ),
        _tree,
    ),
    "two-row": Kind(
        two_row_exercise,
        "Cuts from two rows",
        say(
            "Solve each model's LP by the simplex method. One variable is then an integer and one "
            "is not. From their two rows, construct the triangle, add its lifted cut, and solve "
            "again. " + _ROUNDS
        ),
        _rounds,
    ),
}


def exercise_sheet(kind: Kind, exercises: Sequence[Exercise]) -> Sheet:
    items: list[Item] = [kind.instructions]
    for number, exercise in enumerate(exercises, 1):
        items += _exercise(number, exercise)
    return Sheet(f"{kind.title}: exercises", items)


def solution_sheet(
    kind: Kind, exercises: Sequence[Exercise], notation: Notation, progress: Progress
) -> Sheet:
    items: list[Item] = []
    for number, exercise in enumerate(exercises, 1):
        progress.report(f"Solution {number:,}", number / len(exercises))
        items += [*_exercise(number, exercise), *kind.solution(exercise, notation)]
    return Sheet(f"{kind.title}: solutions", items)


def _exercise(number: int, exercise: Exercise) -> list[Item]:
    return [Heading(say(f"Exercise {number}")), *statement(exercise.nodes[0].model)]
