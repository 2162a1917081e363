"""Every step from a node's parent to the node: its cuts or its bound, and then each pivot."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from twocut.arrays import Number, to_fraction
from twocut.exact.fraction_tableau import FractionTableau
from twocut.lp.model import Model
from twocut.lp.slacks import Distance, Notation, column_order, distance_from, slacks_of
from twocut.lp.whole.printed import OBJECTIVE_ROW, PrintedTableau
from twocut.nodes.moves import BoundMove
from twocut.nodes.node import Node
from twocut.working.derivation import definition, derivation, side_of
from twocut.working.pivots import (
    Choice,
    Stage,
    follows_on,
    printed_tableau,
    require_by_hand,
    stages_to,
)
from twocut.working.writing import (
    Formula,
    Name,
    Part,
    Sentence,
    Table,
    formula,
    in_columns,
    listed,
    name_in,
    row_equation,
    say,
    tableau_table,
)

Point = tuple[Number, ...]  # A value for each column.


@dataclass(frozen=True, eq=False)
class Step:
    """What is written down at one step, the tableau beside it, and how far the picture has come."""

    node: Node  # The LP that the step leads towards.
    title: Sentence
    parts: tuple[Part, ...]
    tableau: Table | None
    repeats: bool = (
        False  # Whether a step nearby has the same tableau, so that print leaves it out.
    )
    has_cuts: bool = True  # Whether the node's cuts have been written down.
    points: tuple[Point, ...] = ()  # Where the pivots have led so far, from the parent's optimum.
    solved: bool = False  # Whether the node's LP is solved by now.
    question: Stage | None = None  # Its tableau, if a dual pivot is to be chosen next.
    pivots: tuple[Choice, ...] = ()  # Those made so far.


def steps_to(node: Node, notation: Notation = "book", chosen: Sequence[Choice] = ()) -> list[Step]:
    """The working of a node. A first LP has one step: its slacks and its optimal tableau.

    The `chosen` pivots are made before those of the node's own solve. Raises `InputError` if one
    of them is wrong, or if the LP is too large to be worked by hand.
    """
    require_by_hand(node)
    if node.parent is None or not follows_on(node):
        return [_first(node, notation)]
    before, stages = printed_tableau(node.parent, notation), stages_to(node, notation, chosen)
    steps = [
        Step(
            node,
            say(f"Cut {number}:") + section.title if node.cuts[1:] else section.title,
            section.parts,
            tableau_table(before, [before.own(row) for row in cut.origin.rows]),
            repeats=True,
            has_cuts=section.has_cut or number > 1,
        )
        for number, cut in enumerate(node.cuts, 1)
        for section in derivation(before, cut)
    ]
    return [*steps, *_pivoting(node, before, stages)]


def statement(model: Model) -> list[Part]:
    """The model as a book sets it: its objective, its constraints and its kinds of variable."""
    order = column_order(model)
    costs = {j: model.exact("cost", j) for j in order}
    verb = "Maximise" if model.sense == "max" else "Minimise"
    parts: list[Part] = [
        say(verb + " {} subject to", in_columns(model, costs, model.exact("offset")))
    ]
    sides = {one: one.sign for one in slacks_of(model)}
    for row in range(model.row_count):
        left = in_columns(model, model.exact_form(variable := model.column_count + row))
        if model.row_lower[row] == model.row_upper[row]:
            parts.append(formula(left, "=", model.exact("row_lower", row)))
        parts += [_side(left, one) for one in sides if one.variable == variable]
    names = [Name(name) for name in model.column_names]
    parts += [_side(formula(names[one.variable]), one) for one in sides if one.variable in costs]
    kinds = []
    if positive := [names[j] for j in order if model.lower[j] == 0]:
        kinds.append(say("{}", formula(_with_commas(positive), "≥", 0)))
    for word, marks in (("free", model.lower == -float("inf")), ("integer", model.integer)):
        if some := [
            names[j]
            for j in order
            if marks[j] and (word != "free" or model.upper[j] == float("inf"))
        ]:
            kinds.append(say("{} " + word, _with_commas(some)))
    return [*parts, say("with {}.", listed(kinds))] if kinds else parts


def _with_commas(names: list[Name]) -> Formula:
    return formula(*[token for name in names for token in (",", name)][1:])


def _side(left: Formula, slack: Distance) -> Formula:
    return formula(left, "≥" if slack.sign > 0 else "≤", slack.bound)


def _first(node: Node, notation: Notation) -> Step:
    title = say("The first LP")
    if node.basis is None:
        return Step(node, title, (say("The LP is {}.", node.status),), None, solved=True)
    tableau = printed_tableau(node, notation)
    slacks = [s for s in (*tableau.columns, *tableau.rows) if s in set(slacks_of(node.model))]
    meanings = [
        formula(name_in(tableau, s), "=", definition(tableau, s)) for s in dict.fromkeys(slacks)
    ]
    words = say("Forget that variables must be integers, and solve by the simplex method.")
    if meanings:
        words += say("The slacks are {}." if meanings[1:] else "The slack is {}.", listed(meanings))
    return Step(node, title, (words, _optimum(node, tableau)), tableau_table(tableau), solved=True)


def _optimum(node: Node, tableau: PrintedTableau) -> Sentence:
    words = say("The optimum is {}.", _place(tableau))
    if node.integral:
        return words + say("Every integer variable has an integer value, so this is a solution.")
    whole = tableau.whole
    names = [Name(whole.name(j)) for j in column_order(node.model) if whole.describe(j).fractional]
    if not names:
        return words
    return words + say(
        "{} should be integers." if names[1:] else "{} should be an integer.", listed(names)
    )


def _place(tableau: PrintedTableau) -> Sentence:
    """Such as "x1 = 2 and x2 = 1, with z = 7". Columns that are slacks are left out."""
    whole = tableau.whole
    assert isinstance(whole, FractionTableau)
    columns = [j for j in column_order(whole.model) if j not in whole.equations.slack_columns]
    *values, objective = (
        formula(Name(whole.name(j)), "=", whole.describe(j).value)
        for j in (*columns, OBJECTIVE_ROW.variable)
    )
    return say("{}, with {}", listed(values), objective) if values else say("{}", objective)


def _pivoting(node: Node, before: PrintedTableau, stages: list[Stage]) -> Iterator[Step]:
    """For each tableau a step that shows it, and then one that finds its pivot."""
    points: tuple[Point, ...] = ()
    pivots: tuple[Choice, ...] = ()
    last = stages[-1].tableau.whole.vertex.basis
    settled = node.basis is None or node.basis.same_as(last)
    for number, stage in enumerate(stages):
        tableau, pivot = stage.tableau, stage.pivot
        point = tuple(tableau.whole.describe(j).value for j in range(node.model.column_count))
        points = tuple(one for one, _ in groupby((*points, point)))
        if number == 0:
            title, parts, marked = _new_rows(node, before, tableau)
        else:
            title, marked = say(f"After pivot {number}"), []
            parts = [_after(stages[number - 1], tableau)]
        if pivot is None:
            words, stuck = _ending(node, stage)
            parts, marked = [*parts, words], stuck or marked
        elif stage.violated:
            negative = [formula(name_in(tableau, s), "=", tableau.value(s)) for s in stage.violated]
            parts.append(say("The tableau is not feasible, because of {}.", listed(negative)))
        yield Step(
            node,
            title,
            tuple(parts),
            tableau_table(tableau, marked),
            repeats=pivot is not None,
            points=points,
            solved=pivot is None and settled,
            question=stage if pivot and stage.violated else None,
            pivots=pivots,
        )
        if pivot is not None:
            ratios = stage.ratios(pivot.leaving) if stage.violated else None
            table = tableau_table(tableau, [pivot.leaving], pivot.entering, ratios)
            why = _ratio_test(stage, pivot, ratios) if ratios else _among_optima(tableau, pivot)
            yield Step(node, say(f"Pivot {number + 1}"), why, table, points=points, pivots=pivots)
            pivots += (pivot,)
    if not settled:
        tableau = printed_tableau(node, before.notation)
        words = say(
            "This LP has several optimal tableaux, and the next round starts from this one."
        )
        parts = [words, _optimum(node, tableau)]
        title = say("Another optimal tableau")
        yield Step(node, title, tuple(parts), tableau_table(tableau), points=points, solved=True)


def _new_rows(
    node: Node, before: PrintedTableau, tableau: PrintedTableau
) -> tuple[Sentence, list[Part], list[Distance]]:
    model, move, parts = node.model, node.move, list[Part]()
    if isinstance(move, BoundMove):
        column = model.column_index(move.column)
        sides = (sign for sign, side in ((1, move.lower), (-1, move.upper)) if side is not None)
        rows = [distance_from(model, column, sign) for sign in sides]
        for row in rows:
            bound = _side(formula(Name(move.column)), row)
            slack = formula(name_in(tableau, row), "=", definition(tableau, row))
            parts.append(say("The bound {} has the slack {}.", bound, slack))
            if row in tableau.rows:
                words = say("Put in the row of {}, and you have the new row:", Name(move.column))
                parts += [words, row_equation(tableau, row)]
        return say("The new bound"), parts, rows
    first = model.column_count + model.row_count - len(node.cuts)
    rows = [distance_from(model, first + k, 1) for k in range(len(node.cuts))]
    assert isinstance(before.whole, FractionTableau)
    for row, cut in zip(rows, node.cuts, strict=True):
        name, factor = (
            name_in(tableau, row),
            -to_fraction(tableau.value(row)) / side_of(before, cut),
        )
        if factor == 1 or not cut.origin.rows:
            words = say("Give the cut a slack, {}. Its row is", name)
        elif tableau.whole.describe(row.variable).integer:
            words = say("Multiply the cut by {}, so that its slack {} is an integer:", factor, name)
        else:
            words = say("Multiply the cut by {}, and give it a slack, {}:", factor, name)
        parts += [words, row_equation(tableau, row)]
    return say("The new rows" if rows[1:] else "The new row"), parts, rows


def _ratio_test(stage: Stage, pivot: Choice, ratios: dict[Distance, Fraction]) -> tuple[Part, ...]:
    tableau, (row, column) = stage.tableau, pivot
    leaving, entering = name_in(tableau, row), name_in(tableau, column)
    values = [tableau.value(one) for one in stage.violated]
    which = "only" if len(values) == 1 else "most" if tableau.value(row) == min(values) else ""
    tied = which == "most" and values.count(min(values)) > 1
    why = f"the {which} negative value" if which and not tied else "a negative value"
    words = (
        "{} has {}, so it leaves. For each {} entry in its row, divide the entry in the row of {} "
        "by it, without signs:"
    )
    sign, objective = "negative" if tableau.book else "positive", name_in(tableau, OBJECTIVE_ROW)
    lines = []
    for s, ratio in ratios.items():
        above, below = (abs(to_fraction(tableau.entry(one, s))) for one in (OBJECTIVE_ROW, row))
        lines.append(say("{} for {}", formula(above, "÷", below, "=", ratio), name_in(tableau, s)))
    equal = [name_in(tableau, s) for s in ratios if s != column and ratios[s] == ratios[column]]
    if len(ratios) == 1:
        verdict = say("There is no other, so {} enters.", entering)
    else:
        verdict = say("The least ratio keeps the tableau optimal, so {} enters.", entering)
    if equal:
        verdict += say("{} would do as well.", listed(equal, "or"))
    return say(words, leaving, why, sign, objective) + say("{}.", listed(lines)), verdict


def _among_optima(tableau: PrintedTableau, pivot: Choice) -> tuple[Part, ...]:
    words = (
        "The tableau is optimal, but not the only one: {} has 0 in the row of {}. It enters, and "
        "{} leaves. To be sure of ending, Gomory's method goes on to the optimum at which the "
        "first integer variable is largest, then the second, and so on."
    )
    names = (name_in(tableau, one) for one in (pivot.entering, OBJECTIVE_ROW, pivot.leaving))
    return (say(words, *names),)


def _after(stage: Stage, tableau: PrintedTableau) -> Sentence:
    assert stage.pivot is not None
    row, column = stage.pivot
    leaving, entering = name_in(stage.tableau, row), name_in(stage.tableau, column)
    if tableau.book and row in stage.tableau.rows:
        words = "Divide the row of {} by {}, and use it to clear the rest of the column of {}."
        return say(words, leaving, stage.tableau.entry(row, column), entering)
    return say("Solve the row of {} for {}, and put that into the other rows.", leaving, entering)


def _ending(node: Node, stage: Stage) -> tuple[Sentence, list[Distance]]:
    """What the last tableau shows, and the row that proves an LP infeasible."""
    tableau = stage.tableau
    if node.status == "optimal":
        return say("The tableau is feasible.") + _optimum(node, tableau), []
    for row in stage.violated:
        if not stage.ratios(row):
            words = (
                "{}, and its row has no {} entry, so nothing can raise it. The LP is infeasible."
            )
            value = formula(name_in(tableau, row), "=", tableau.value(row))
            return say(words, value, "negative" if tableau.book else "positive"), [row]
    return say("The bounds contradict each other, so the LP is infeasible."), []
