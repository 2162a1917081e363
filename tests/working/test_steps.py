import random
from contextlib import suppress
from fractions import Fraction
from itertools import groupby, pairwise, product

import pytest

import twocut
from support.books import TAHA, TAHA_TEXTS, WOLSEY, by_hand, cells, table
from support.exercises import EXERCISE, lp_model, random_exercise
from support.random_milps import random_milp
from twocut.errors import InputError
from twocut.lp.whole.printed import OBJECTIVE_ROW
from twocut.nodes.children import after_bound, after_cutting, branchings
from twocut.nodes.exact_cuts import NoCutError
from twocut.nodes.moves import GeneratorMove, PairMove, RowMove
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.progress import Progress
from twocut.working.pivots import Choice, printed_tableau, stages_to
from twocut.working.steps import steps_to
from twocut.working.writing import Table


def all_steps(rounds, notation="book"):
    return [step for lp in rounds.lps for step in steps_to(lp, notation)]


def tableaux(steps):
    return [shown for shown, _ in groupby(cells(step.tableau) for step in steps)]


def lines(steps):
    return [str(part) for step in steps for part in step.parts if not isinstance(part, Table)]


def ratio_tests(steps):
    """Each pivot's row and column, with the ratios by column."""
    shown = [step.tableau for step in steps if step.tableau.footer]
    return [
        (
            str(one.rows[one.marked_rows[0]][0]),
            str(one.headings[one.marked_column]),
            {str(h): str(r) for h, r in zip(one.headings[1:], one.footer[1:], strict=True) if r},
        )
        for one in shown
    ]


def test_wolseys_exercise_has_the_numbers_of_the_paper():
    steps = all_steps(by_hand(EXERCISE, "x1", "x2"))
    assert tableaux(steps) == [*map(table, WOLSEY)]
    assert ratio_tests(steps) == [
        ("s1", "x4", {"x3": "4", "x4": "1/2"}),
        ("x5", "x3", {"x3": "1/2"}),
        ("s2", "x5", {"x5": "1"}),
    ]
    assert {
        "x1 + 1/7 x3 + 2/7 x4 = 20/7",
        "1/7 x3 + 2/7 x4 ≥ 6/7",
        "1/7 (14 − 7 x1 + 2 x2) + 2/7 (3 − x2) ≥ 6/7",
        "x1 ≤ 2",
        "x2 − 1/2 x5 + s1 = 1/2",
        "1/2 x5 ≥ 1/2",
        "x1 − x2 ≤ 1",
    } <= set(lines(steps))
    after_first = next(step for step in steps if step.solved and step.points)
    assert after_first.points == ((Fraction(20, 7), 3), (2, 0), (2, Fraction(1, 2)))


@pytest.mark.parametrize("text", TAHA_TEXTS, ids=["inequalities", "slacks", "tableau"])
def test_tahas_exercise_has_the_numbers_of_the_paper_however_it_is_typed(text):
    steps = all_steps(by_hand(lp_model(text), "x2", "x1"))
    assert tableaux(steps) == [*map(table, TAHA)]
    assert ratio_tests(steps) == [
        ("s1", "x3", {"x3": "9", "x4": "31"}),
        ("s2", "x4", {"x4": "7", "s1": "21/2"}),
    ]
    assert {
        "7/22 x3 + 1/22 x4 ≥ 1/2",
        "x2 ≤ 3",
        "1/7 x4 + 6/7 s1 ≥ 4/7",
        "1/7 (35 − 7 x1 − x2) + 6/7 (3 − x2) ≥ 4/7",
        "x1 + x2 ≤ 7",
    } <= set(lines(steps))
    parts = [part for step in steps for part in step.parts if isinstance(part, Table)]
    assert cells(parts[1])[1:] == table("x4 1/7 0 1/7\n s1 -1/7 -1 6/7\n value 32/7 4 4/7")


def test_the_other_notations_rename_the_slacks_or_turn_the_signs():
    lp = by_hand(EXERCISE, "x1").current
    assert cells(steps_to(lp, "book-s")[-1].tableau) == table(
        WOLSEY[3].replace("s1", "s4").replace("x3", "s1").replace("x4", "s2").replace("x5", "s3")
    )
    assert cells(steps_to(lp, "dictionary")[-1].tableau) == table(
        """basic value s[c] s[cut1]
           z      15/2 -1/2 -3
           x1        2    0 -1
           x2      1/2  1/2 -1
           s[a]      1    1  5
           s[b]    5/2 -1/2  1"""
    )


def test_a_branching_is_a_new_row_and_an_infeasible_side_shows_why():
    root = Node.root(EXERCISE)
    down, up = (after_bound(root, move, Progress()) for move in branchings(root, "x1"))
    assert cells(steps_to(down)[-1].tableau) == table(WOLSEY[3])  # x1 ≤ 2 is the cut too.
    [last] = steps_to(up)
    assert cells(last.tableau)[-1] == table("s1 0 0 1/7 2/7 0 1 -1/7")[0]
    assert "no negative entry, so nothing can raise it" in str(last.parts[-1])


def children(seed):
    """Nodes of every sort of move, two deep, on models with bounds, equations and free columns."""
    draw = random.Random(seed)
    node = Node.root(random_milp(seed) if seed % 2 else random_exercise(seed)[0], exact=True)
    for _ in range(3):
        if node.basis is None or node.integral:
            return
        names = [one.basic for one in node.whole.basics if one.integer]
        wanted = [n for n, x in node.point.items() if x % 1 and n in names] or [None]
        moves = [GeneratorMove("gomory"), RowMove(draw.choice(["z", *names]), "gmi")]
        moves += [PairMove(tuple(draw.sample(names, 2)))] if names[1:] else []
        made = []
        for move in moves:
            with suppress(NoCutError):
                made.append(after_cutting(node, move, Progress()))
        if wanted[0]:
            made += [after_bound(node, m, Progress()) for m in branchings(node, wanted[0])]
        yield from made
        node = draw.choice(made or [node])


def as_rows(tableau):
    return {
        tableau.name(row): {
            **{tableau.name(s): tableau.entry(row, s) for s in tableau.columns},
            "value": tableau.value(row),
        }
        for row in (OBJECTIVE_ROW, *tableau.rows)
    }


@pytest.mark.slow
def test_each_printed_tableau_is_the_last_one_pivoted_by_hand_and_the_path_ends_at_the_node():
    pivots = 0
    for node in (node for seed in range(36) for node in children(seed)):
        stages = stages_to(node, "book")
        for stage, following in pairwise(stages):
            before, after = as_rows(stage.tableau), as_rows(following.tableau)
            leaving, entering = map(stage.tableau.name, stage.pivot)
            if stage.violated:
                assert stage.judge(stage.pivot).right
                assert before[leaving]["value"] == min(map(stage.tableau.value, stage.violated))
            row = before.pop(leaving)
            row = {s: a / row[entering] for s, a in row.items()}
            before = {
                name: {s: a - old[entering] * row[s] for s, a in old.items()}
                for name, old in before.items()
            }
            for name, expected in (before | {entering: row}).items():
                # The slack of an equation or a fixed variable has a column only while it is basic.
                shown = after.get(name, {})
                assert all(shown[s] == expected[s] for s in shown.keys() & expected.keys())
                assert shown or name != entering
            pivots += 1
        assert node.basis is None or stages[-1].tableau.whole.vertex.basis.same_as(node.basis)
        for notation in ("book", "dictionary"):
            assert steps_to(node, notation)[-1].solved
    assert pivots > 150


def test_a_students_pivot_is_right_exactly_if_it_keeps_the_tableau_optimal_and_mends_a_row():
    node = Rounds.start(lp_model(TAHA_TEXTS[0])).run("gomory", 1).current  # Two negative rows.
    stage = stages_to(node, "book")[0]
    tableau, verdicts = stage.tableau, {}
    for row, column in product((OBJECTIVE_ROW, *tableau.rows), tableau.columns):
        verdicts[tableau.name(row), tableau.name(column)] = stage.judge(Choice(row, column))
        if verdicts[tableau.name(row), tableau.name(column)].right:
            assert steps_to(node, "book", [Choice(row, column)])[-1].points[-1] == (
                Fraction(32, 7),
                3,
            )
        else:
            with pytest.raises(InputError):
                steps_to(node, "book", [Choice(row, column)])
    assert {pair for pair, verdict in verdicts.items() if verdict.right} == {
        ("s1", "x3"),
        ("s2", "x3"),
    }
    said = {pair: str(verdict.why) for pair, verdict in verdicts.items()}
    assert "x1 = 9/2 is not negative" in said["x1", "x3"]
    assert "x2 is basic already" in said["s2", "x2"]
    assert "ratio of x4 is 31, " in said["s2", "x4"]
    assert "x3 in the row of z into −7, " in said["s2", "x4"]  # 63/22 − 31 × 7/22


def test_a_pivot_on_a_positive_entry_is_told_what_it_would_give():
    stage = stages_to(by_hand(EXERCISE, "x1").current, "book")[1]
    named = {stage.tableau.name(one): one for one in stage.tableau.columns}
    assert "would give s1 = −1/5" in str(stage.judge(Choice(named["x5"], named["s1"])).why)


def test_a_two_row_cut_has_the_same_steps():
    root = Node.root(twocut.load_example("type1"))
    steps = steps_to(after_cutting(root, PairMove(("x", "y"), "triangle"), Progress()))
    assert [str(step.title) for step in steps[:7]] == [
        "The rows of x and y",
        "A triangle around the point",
        "The coefficients",
        "The cut",
        "In the model's variables",
        "The new row",
        "Pivot 1",
    ]
    assert "height ≤ 0" in lines(steps)


def test_a_large_model_has_the_books_signs_and_no_working():
    rows = "\n".join(f"2 x{k} <= 3" for k in range(1, 14))
    root = Node.root(lp_model(f"max {' + '.join(f'x{k}' for k in range(1, 14))}\nst\n{rows}\nend"))
    tableau = printed_tableau(root, "book")
    assert (len(tableau.columns), tableau.entry(tableau.rows[0], tableau.columns[0])) == (13, 0.5)
    with pytest.raises(InputError, match="up to 12 variables"):
        steps_to(root)
