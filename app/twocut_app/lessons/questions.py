"""The tasks that ask for a move from a model's LP: a cut, a pivot or a branching."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from itertools import product, starmap
from typing import NamedTuple

from twocut.errors import InputError
from twocut.nodes.moves import RowMove
from twocut.working.derivation import BookRow, in_tableau
from twocut.working.own_cut import judge, read_cut, slips
from twocut.working.pivots import Choice, Stage, printed_tableau
from twocut.working.writing import formula, in_slacks, inequality
from twocut_app.lessons.branching import judge_branching
from twocut_app.lessons.step_state import StepState

_MOST_WRONG_CUTS = 3


class Question(NamedTuple):
    """One sort of move that a task can ask for."""

    require: Callable[[StepState], object]  # Raises `InputError` for a step that does not fit.
    check: Callable[[StepState, str], tuple[bool, str]]  # Whether an answer is right, and why.
    choices: Callable[[StepState], list[str]]  # To pick from, where nothing can judge typed text.


def pivot_text(stage: Stage, choice: Choice) -> str:
    """A pivot as an answer."""
    return "{} out, {} in".format(*map(stage.tableau.name, choice))


def _stage(state: StepState) -> Stage:
    if state.working is None or state.working.question is None:
        raise InputError(
            'To ask for a pivot, give the step a round and a "pivot" number at which the tableau '
            'is not feasible, and do not show "ratios".'
        )
    if "tableau" not in state.step.show:
        raise InputError('To ask for a pivot, show the "tableau".')
    return state.working.question


def _check_pivot(state: StepState, answer: str) -> tuple[bool, str]:
    stage = _stage(state)
    for choice in starmap(Choice, product(stage.tableau.rows, stage.tableau.columns)):
        if pivot_text(stage, choice) == answer:
            right, why = stage.judge(choice)
            return right, str(why)
    return False, "Choose an entry of the tableau."


def _pivots(state: StepState) -> list[str]:
    stage = _stage(state)
    columns = [s for s in stage.tableau.columns if s in stage.tableau.nonbasic.values()]
    return [pivot_text(stage, Choice(row, s)) for row in stage.tableau.rows for s in columns]


def _wanted_cut(state: StepState) -> RowMove:
    rounds = state.rounds
    move = rounds.moves[rounds.position] if rounds.position < len(rounds.moves) else None
    if not isinstance(move, RowMove) or state.working is not None:
        raise InputError(
            'To ask for a cut, make the step\'s next round that of one row, such as "gomory x1", '
            'and give it no "pivot".'
        )
    return move


def _check_cut(state: StepState, answer: str) -> tuple[bool, str]:
    lp, notation = state.rounds.current, state.notation
    try:
        found = judge(lp, read_cut(answer, lp, notation), notation, [_wanted_cut(state)])
    except InputError as refusal:
        return False, str(refusal)
    if found.finding != "equal":
        return False, f"{found.why} {found.slip or ''}".strip()
    [cut] = state.rounds.cuts[state.rounds.position]
    return True, f"{found.why} In the model's variables it is {inequality(lp.model, cut)}."


def _cuts(state: StepState) -> list[str]:
    """The right cut and what the usual slips make of its row, in an order that tells nothing."""
    rounds, move = state.rounds, _wanted_cut(state)
    tableau = printed_tableau(rounds.current, state.notation)
    row = BookRow.of(tableau, tableau.whole.variable(move.row))
    texts = [str(in_tableau(tableau, rounds.cuts[rounds.position][0]))]
    for terms, side, _ in slips(row, move.kind):
        text = str(formula(in_slacks(tableau, terms), "≥", Fraction(side)))
        is_new = any(terms.values()) and side > 0 and text not in texts
        if is_new and len(texts) <= _MOST_WRONG_CUTS and not _check_cut(state, text)[0]:
            texts.append(text)
    return sorted(texts, key=lambda text: text[::-1])


def _require_branching(state: StepState) -> None:
    if not state.rounds.current.point or state.rounds.current.integral:
        raise InputError("The step's LP has no fractional optimum to branch on.")
    if state.tree is not None and state.node in state.tree.children:
        raise InputError("The step's node is branched on already, which shows the answer.")


QUESTIONS = {
    "cut": Question(_wanted_cut, _check_cut, _cuts),
    "pivot": Question(_stage, _check_pivot, _pivots),
    "branching": Question(
        _require_branching,
        lambda state, answer: judge_branching(state.rounds.current, answer),
        lambda _: [],
    ),
}
