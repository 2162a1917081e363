import random
from fractions import Fraction

import pytest

import twocut
from support.books import TAHA_TEXTS, by_hand
from support.exercises import EXERCISE, lp_model, random_exercise
from twocut.cut import Cut
from twocut.errors import InputError
from twocut.formats.inequality import parse_inequality
from twocut.nodes.children import after_given_cuts
from twocut.nodes.moves import RowMove
from twocut.nodes.node import Node
from twocut.progress import Progress
from twocut.working.own_cut import CUTTING, judge, read_cut

TAHA = Node.root(lp_model(TAHA_TEXTS[0]))
ROW = [RowMove("x1", "gomory")]  # x1 − 1/22 x3 + 3/22 x4 = 9/2


def verdict(text, node=TAHA, against=ROW, notation="book"):
    return judge(node, read_cut(text, node, notation), notation, against)


@pytest.mark.parametrize(
    ("text", "finding", "slip"),
    [
        ("21/22 x3 + 3/22 x4 >= 1/2", "equal", None),
        ("21 s1 + 3 s₂ ≥ 11", "equal", None),
        ("3 x2 <= 10", "equal", None),
        ("x3 + x4 >= 1/2", "weaker", None),
        ("x2 <= 3", "stronger", None),
        ("x1 <= 3", "invalid", None),
        ("x1 + x2 <= 8", "idle", None),
        ("1/22 x3 + 3/22 x4 >= 1/2", "stronger", "fractional part of −1/22"),
        ("-1/22 x3 + 3/22 x4 >= 1/2", "invalid", "fractional part of −1/22"),
        ("1/22 x3 + 19/22 x4 >= 1/2", "other", "signs are turned"),
        ("21/22 x3 + 3/22 x4 <= 1/2", "invalid", "wrong way"),
        ("21/22 x3 + 3/22 x4 >= 9/2", "invalid", "right-hand side"),
    ],
)
def test_a_typed_cut_is_judged_and_its_slip_named(text, finding, slip):
    found = verdict(text)
    assert found.finding == finding
    assert found.slip is None if slip is None else slip in str(found.slip)
    assert (found.lost is not None) == (finding == "invalid")


def test_without_a_row_every_fractional_row_is_compared():
    assert verdict("x2 <= 3", against=()).move == RowMove("x2", "gomory")
    assert verdict("10 x1 + 3 x2 <= 50", against=()).move == RowMove("x1", "gmi")
    assert "row of x1" in str(verdict("-x3 + 3 x4 >= 11", against=()).slip)


def test_fractional_parts_of_a_continuous_variable_are_named():
    node = Node.root(lp_model("max x - 2 y\nst\n 2 x - 3 y <= 1\ngeneral x\nend"))
    found = verdict("1/2 y + 1/2 s1 >= 1/2", node, [RowMove("x", "gmi")])
    assert (found.finding, "continuous one" in str(found.slip)) == ("invalid", True)


def test_a_slacks_name_means_what_the_tableau_beside_it_shows():
    second = by_hand(EXERCISE, "x1").current
    assert str(read_cut("s1 >= 1", second, "book")) == "-x1 >= -1"  # The cut's slack, 2 − x1.
    assert str(read_cut("s4 >= 1", second, "book-s")) == "-x1 >= -1"
    assert read_cut("s1 >= 1", second, "book-s").coefficients == {"x1": -7, "x2": 2}
    with pytest.raises(
        InputError, match="s2"
    ):  # Beside s1, it must not be the second constraint's.
        read_cut("s2 >= 1", second, "book")
    for text in ("x3 + 2 x4 >= 6", "s1 + 2 s2 >= 6"):
        assert str(parse_inequality(text, EXERCISE)) == "-7 x1 >= -14"
    assert twocut.check_cut(EXERCISE, "1/7 x3 + 2/7 x4 >= 6/7").verdict == "valid"


@pytest.mark.slow
def test_random_inequalities_are_judged_as_enumeration_judges_them():
    findings, draw = set(), random.Random(5)
    for seed in range(40):
        model, solutions, _ = random_exercise(seed, largest=6)
        node = Node.root(model)
        if not solutions or not node.point or node.integral:
            continue
        for _ in range(4):
            a, b = draw.choice([-3, -2, -1, 1, 2, 3]), draw.randint(-3, 3)
            least = min(a * x + b * y for x, y in solutions)
            side = least + draw.choice([Fraction(-1, 9), Fraction(0), Fraction(0), Fraction(1, 9)])
            cut = Cut.named(model, {"x": a, "y": b}, side)
            found = judge(node, cut)
            findings.add(found.finding)
            cuts_off = a * node.point["x"] + b * node.point["y"] < side
            expected = ["invalid"] if side > least else CUTTING if cuts_off else ["idle"]
            assert found.finding in expected
            if found.lost:
                x, y = found.lost.values()
                assert (x, y) in solutions
                assert a * x + b * y < side
            proved = after_given_cuts(node, [cut], Progress()).cuts[0].proved
            assert proved == (found.finding in ("equal", "weaker"))
    assert findings >= {"invalid", "idle", "equal", "weaker", "stronger"}
