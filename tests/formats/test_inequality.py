from dataclasses import replace
from fractions import Fraction as F

import numpy as np
import pytest

from support.model_files import BAKERY_LP
from support.random_milps import random_milp
from twocut.errors import InputError
from twocut.formats.inequality import parse_inequalities, parse_inequality
from twocut.formats.models import parse_model
from twocut.lp.nonbasics import Nonbasics
from twocut.lp.relaxation import Relaxation
from twocut.notation import sum_text

BAKERY = parse_model(BAKERY_LP)
EXPECTED = ({0: F(-1, 3), 2: F(1, 10)}, F(-7))


def numbers_of(cut):
    return cut.terms, cut.rhs


@pytest.mark.parametrize(
    "text",
    [
        "1/3 loaf - 0.1 oven <= 7",
        "cut1: .1oven − (1/3)·loaf ≥ −7;",
        "loaf / 3 + bun - 7\n <= 0,1*oven + bun",
        "1/3 loaf - 0.1 oven <= 7 ----(3)",
        r"$\frac{1}{3} loaf - 0.1 oven \le 7$",
        '7 >= "loaf"/3 - 1e-1 oven',
    ],
)
def test_every_spelling_becomes_at_least(text):
    inequality = parse_inequality(text, BAKERY)
    assert numbers_of(inequality) == EXPECTED
    assert (inequality.columns.tolist(), inequality.values.astype(float).tolist()) == (
        [0, 2],
        [-1 / 3, 0.1],
    )


@pytest.mark.parametrize(
    "name",
    [
        "rye loaf",
        "<b>x</b>",
        "=A1+B1",
        "x-1",
        "....01",
        "0001",
        "7",
        "inf",
        "a/2",
        "x[1, 2]",
        "a–b",
    ],
)
def test_a_cut_that_twocut_prints_can_be_pasted(name):
    model = replace(BAKERY, column_names=(name, "x", "oven"))
    text = sum_text([(F(-1, 3), name), (F(1, 10), "oven")]) + " >= -7"
    assert numbers_of(parse_inequality(text, model)) == EXPECTED
    assert numbers_of(parse_inequality(f'x + "{name}" >= 7', model)) == ({0: 1, 1: 1}, 7)


def test_a_name_that_is_a_number_is_not_guessed():
    with pytest.raises(InputError, match='write "7"'):
        parse_inequality("7 + x <= 9", replace(BAKERY, column_names=("7", "x", "oven")))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" ", "empty"),
        ("3 lof <= 1", "no variable named 'lof'. Did you mean 'loaf'.*3 lof <= 1"),
        ("loaf + bun", "<=, >= or = must follow"),
        ("loaf = 1", "one inequality"),
        ("0 <= loaf <= 1", "one inequality"),
        ("loaf < 1", "not strict"),
        ("loaf 2 bun <= 1", "sign"),
        ("loaf * bun <= 1", "nonlinear"),
        ("loaf <= inf", "finite"),
        ("loaf - loaf <= 1", "No variable"),
        ("loaf <= 1, bun <= 1", "end of the inequality"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_inequality(text, BAKERY)


def test_a_number_that_may_hide_a_variable_is_refused():
    model = parse_model(BAKERY_LP.replace("oven", "e1"))
    assert numbers_of(parse_inequality("loaf + 3 e1 >= 2e2", model)) == ({0: F(1), 2: F(3)}, F(200))
    with pytest.raises(InputError, match="'3e1' may be a number or a term"):
        parse_inequality("loaf + 3e1 <= 50", model)
    model = parse_model(BAKERY_LP.replace("oven", "e"))
    assert numbers_of(parse_inequality("1e+2 loaf >= 1e-1", model)) == ({0: F(100)}, F(1, 10))
    with pytest.raises(InputError, match="may be a number or a term"):
        parse_inequality("loaf+2e+3bun <= 50", model)


def test_a_typed_accent_finds_a_name_that_was_saved_in_two_characters():
    model = parse_model(BAKERY_LP.replace("oven", "fe\u0302te"))
    assert numbers_of(parse_inequality("f\xeate >= 1", model)) == ({2: F(1)}, F(1))


TWO_SIDED = "x + y\nst\nr1: 1 <= 2 x + 0.1 y <= 9\nr2: x - y <= 50\nbounds\n1 <= y <= 4\nend"


@pytest.mark.parametrize(
    ("sense", "text", "meaning"),
    [
        ("max", "s[r1] >= 1", "2 x + 0.1 y <= 8"),
        ("min", "s[r1] >= 1", "2 x + 0.1 y >= 2"),
        ("max", "1/3 s(y) + x >= 1", "x - 1/3 y >= -1/3"),
        ("min", "1/3 s(y) + x >= 1", "x + 1/3 y >= 4/3"),
        ("max", "2s[r2] ≤ s(x)", "3 x - 2 y >= 100"),
    ],
)
def test_a_slack_is_measured_from_the_side_at_which_it_rests(sense, text, meaning):
    model = parse_model(f"{sense} {TWO_SIDED}")
    vertex = Relaxation(model).solve()
    assert numbers_of(parse_inequality(text, model, vertex)) == numbers_of(
        parse_inequality(meaning, model)
    )


@pytest.mark.slow
def test_every_slack_that_twocut_prints_means_what_it_does_in_the_tableau():
    checked = 0
    for seed in range(30):
        model = random_milp(seed)
        model = replace(model, row_names=tuple(f"a-b [{k}]" for k in range(model.row_count)))
        vertex = Relaxation(model).solve()
        if not vertex.optimal:
            continue
        nonbasics = Nonbasics.of(vertex)
        point = np.random.default_rng(seed).normal(size=model.column_count)
        names = nonbasics.names(np.arange(len(nonbasics)))
        for name, value in zip(names, nonbasics.values_at(point), strict=True):
            read = parse_inequality(f"{name} >= 0", model, vertex)
            assert read.values @ point[read.columns] - read.rhs == pytest.approx(value)
            checked += 1
    assert checked > 60


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("s[r1] >= 1", "'r1' has two bounds and rests at neither"),
        ("s(z) >= 1", "'z' has no bound"),
        ("s[r3] >= 1", "no row named 'r3'"),
    ],
)
def test_a_slack_without_one_meaning_is_refused(text, cause):
    model = parse_model("min x + 0 z\nst\nr1: -5 <= x <= 5\nbounds\nz free\nend")
    with pytest.raises(InputError, match=cause):
        parse_inequality(text, model, Relaxation(model).solve())


def test_further_names_stand_for_slacks_in_any_spelling():
    slacks = {"s1": (3, -1, F(25)), "s2": (0, -1, F(7)), "bun": (0, 1, F(0))}
    for text in ("s1 + 2 s2 + bun >= 1", "s₁ + 2s_2 + bun ≥ 1", "s_{1} + 2 s₂ + bun >= 1"):
        cut = parse_inequality(text, BAKERY, slacks=slacks)
        assert (cut.terms, cut.rhs) == ({0: -8, 1: -3}, -38)


def test_a_text_of_many_cuts_keeps_their_lines_and_labels():
    text = "# from a paper\nfirst: loaf <= 3\n\nloaf + bun\n + oven <= 5  (2)\n-bun <= 0; oven >= 1"
    listed = parse_inequalities(text, BAKERY)
    assert [(line, label, cut.rhs) for line, label, cut in listed] == [
        (2, "first", -3),
        (4, "2", -5),
        (6, None, 0),
        (6, None, 1),
    ]
    with pytest.raises(InputError, match=r"cuts, line 7: .* no variable named 'lof'"):
        parse_inequalities(text + "\nlof <= 1", BAKERY, name="cuts")
    with pytest.raises(InputError, match=r"line 4: .* one at a time"):
        parse_inequality(text, BAKERY)


def test_a_column_named_like_a_slack_is_that_column():
    model = replace(BAKERY, column_names=("s[flour]", "bun", "oven"))
    assert numbers_of(parse_inequality("s[flour] >= 1", model)) == ({0: F(1)}, F(1))
