from fractions import Fraction
from math import inf

import pytest

from support.model_files import (
    BAKERY_LP,
    assert_as_highs_reads,
    assert_same_model,
    edited,
    line_shown_in_refusal,
)
from support.needs import PROJECT
from twocut import limits
from twocut.errors import InputError
from twocut.formats.models import parse_model

BAKERY = parse_model(BAKERY_LP)


def bakery(*changes):
    return parse_model(edited(BAKERY_LP, *changes), "bakery.lp")


def test_the_plain_file_reads_as_through_highs(tmp_path):
    (tmp_path / "bakery.lp").write_text(BAKERY_LP)
    assert_as_highs_reads(BAKERY, tmp_path / "bakery.lp")
    assert BAKERY.notes == ()


SAME_MEANING = [
    ("Maximize", "MAXIMISE", "Subject To", "s.t.", "Bounds", "bound", "General", "INTEGERS"),
    ("Maximize\n takings:", "max z =", "Subject To", "Subject to:", "General", "Generals:"),
    ("Maximize\n takings:", "Week 3: the bakery\n\nmax:", "Subject To\n", "such that "),
    ("Maximize", "\\* a comment\nMinimize *\\ Maximize", "<= 25", "<= 25 \\ kg"),
    ("\n ", "\n"),
    ("\n", "\n\t  "),
    (" + ", "\n+", " <= 25", "\n<=\n25", ": ", ":\n"),
    ("<= 25", "=< 25;", "<= 6", "< 6,", ">= 1", "> = 1"),
    ("<=", "⩽", ">=", "≥", "- ", "–", "6 loaf", "6\u00a0×\u200b loaf", "4 bun", "４·𝑏𝑢𝑛"),
    ("6 loaf + 4 bun", "2 (3 loaf + 2 bun)", "0.5 oven", "oven / 2"),
    ("6 loaf + 4 bun", "loaf*6 - -4bun + 0 oven", "0.5 oven", "1/2 oven"),
    ("6 loaf + 4 bun <= 25", "2 loaf + 4 bun + 5 <= 30 - 4 loaf"),
    ("6 loaf + 4 bun <= 25", "25 >= 6 loaf + 4 bun"),
    ("6 loaf + 4 bun <= 25", "-1e30 <= 6 loaf + 4 bun <= 2.5E+1"),
    ("2 bun - oven <= 6", "2 bun <= 6 + oven", "2.5", "2,5"),
    ("<= 25\n time", "<= 25 time", "bun\nEnd\n", "bun end"),
    ("loaf <= 7", "7 >= loaf >= 0\n bun <= +Infinity\n bun <= ∞"),
    ("oven <= 2.5", "-2 oven >= -5\n bun <= 1.797693134862316e+308"),
    ("Bounds", " loaf, bun >= 0\n loaf,oven >= 0\nBounds"),
    ("General\n loaf bun", " loaf, bun integer"),
    ("General\n loaf bun", " loaf, bun >= 0, integer"),
    ("General\n loaf bun", " loaf,bun >= 0; integer"),
    (" loaf bun", " loaf,bun"),
    ("+ 4 bun - 0.5 oven", "+2 bun+bun -1e0 oven +bun + oven\n / 2", "6 loaf", "(loaf) * 6"),
    ("+ 4 bun - 0.5 oven", "+2 bun+bun -1e0 oven +bun + 0.5 oven"),
    ("General", "Integer variables:"),
    ("General", "bin\ngen", "End", "semi-continuous\nsos\nend\n\\ done"),
    ("bun >= 1", "bun >= 1 (minimum)", "25", "$25", "Subject To\n", ""),
    ("<= 25", "<= 25 (2)", "0.5 oven", "oven/2"),
    ("0.5 oven", "½oven", "time: loaf", "(time) + loaf"),
    (" order", "Lazy Constraints\n order"),
    (" order", "Lazy Constraints 2\n order"),
    (" order", "Lazy Constraints -1\n order"),
]


@pytest.mark.parametrize("changes", SAME_MEANING, ids=ascii)
def test_other_spellings_give_the_same_model(changes):
    assert_same_model(bakery(*changes), BAKERY)


@pytest.mark.parametrize(
    "name",
    [
        *("x[1,New-York]", "x[-2][a]", "x(1_a)", "Route_('A',_(1,_2))", "f_1,2", "t_x#1$a"),
        *("~r_1", "kg/day", "crème", "x₁", "inflow", "e", "end", "bin", "gen", "max", "free"),
    ],
)
@pytest.mark.parametrize("old", ["bun", "oven"])
def test_names_that_tools_write(old, name):
    model = bakery(old, name, " loaf ", "\n loaf\n ")
    assert_same_model(model, BAKERY, names=False)
    assert name in model.column_names


@pytest.mark.parametrize("name", ["end", "st", "bounds", "min", "2-a", "1", "c[1,2]", "S1"])
def test_any_word_before_a_colon_names_a_row(name):
    assert bakery("time:", f"{name}:").row_names == ("flour", name, "order")


def test_rows_without_names_end_with_their_line():
    model = parse_model("min\nx\nst\nx + y <= 4\n- x + y >= -2\nR1: x = 1\ne: <= 0\nend")
    assert model.row_names == ("R1_2", "R2", "R1", "e")
    assert model.matrix.toarray().tolist() == [[1, 1], [-1, 1], [1, 0], [0, 0]]
    assert model.row_lower.tolist() == [-inf, -2, 1, -inf]


def test_a_section_may_share_its_word_with_a_variable():
    model = parse_model("min\n gen + x + y\nst\n gen + x >= 1\nbin\n x\ngen\n y\nend")
    assert model.integer.tolist() == [False, True, True]
    assert model.upper.tolist() == [inf, 1, inf]


@pytest.mark.parametrize("name", ["gen", "bin", "int", "bounds", "end"])
@pytest.mark.parametrize("declaration", ["{}, x integer", "x integer\n{} integer"])
def test_a_declaration_may_start_with_a_variable_named_like_a_heading(name, declaration):
    text = f"max 3 {name} + x\nst\n2 {name} + x <= 9\n{declaration.format(name)}\nend"
    model = parse_model(text)
    assert (model.integer.tolist(), model.upper.tolist()) == ([True, True], [inf, inf])


def test_an_empty_objective_may_share_its_line_with_subject_to():
    model = parse_model("Minimize\nobj: Subject To\nc: x + y >= 1\nEnd")
    assert (model.cost.tolist(), model.row_names) == ([0, 0], ("c",))


def test_a_coefficient_after_lazy_constraints_is_no_level():
    assert parse_model("min x\nst\nx >= 1\nLazy Constraints 2 x <= 9\nend").values[1] == 2


def test_the_slide_in_the_docs():
    slide = (PROJECT / "docs/teaching.md").read_text(encoding="utf-8").split("```text\nmax z")[1]
    model = parse_model("max z" + slide.split("```")[0])
    assert model.matrix.toarray().tolist() == [[6, 4], [-0.5, 1]]
    assert (model.row_lower.tolist(), model.row_upper.tolist()) == ([-inf, 1], [25, 6])
    assert model.integer.all()


def test_numbers_stay_as_written():
    model = parse_model(
        "min\n0.1 x + 0.2 x + 1/3 y + 0.1 + 0.7\nst\n0.10000000000000000001 y >= 1,000,000\nend"
    )
    assert (model.cost[0], model.offset, model.row_lower[0]) == (0.3, 0.8, 1e6)
    assert model.exact_numbers == {
        ("cost", 1): Fraction(1, 3),
        ("values", 0): Fraction("0.10000000000000000001"),
    }


def test_a_binary_keeps_bounds_inside_the_unit_interval():
    model = parse_model("min\na+b+c\nbounds\na = 1\nb free\nc <= 5\nbinary\na b c\nend")
    assert (model.lower.tolist(), model.upper.tolist()) == ([1, 0, 0], [1, 1, 1])


def test_the_constant_that_glpk_writes_as_a_comment_counts():
    assert bakery("Subject", "\\* constant term = -3.5 *\\\nSubject").offset == -3.5


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        (("Bounds", "Bounds\n spare free"), "'spare' is in no row"),
        (("Maximize", "\\ SCIP STATISTICS\nMaximize", "loaf bun", "loaf buns"), "'buns' is in no"),
        (("End", "Binary\n spare\nEnd"), "'spare' is in no row"),
        (("<= 25", "<= 25 - waste"), "'waste' stands only on a right-hand side"),
        (("2 bun", "2 Bun"), "'bun' and 'Bun' look alike"),
        (("Bounds", "Bounds\n loaf <= 3"), "later one counts"),
        (("oven", "e1", "2 bun", "2e1"), "'2e1' was read as a number"),
        (("2 bun", "1e-12 bun"), "1e-9 or smaller"),
        (("General", "Integers"), "'bun' is under Integers with no bounds"),
    ],
)
def test_doubts_are_noted(changes, note):
    assert note in " ".join(bakery(*changes).notes)


REFUSED = [
    (("6 loaf +", "6 loaf"), 4, "sign"),
    (("25", "2,500"), 4, "thousands or decimals"),
    (("25", "2 500"), 4, "sign"),
    (("25", "2.5.1"), 4, "not a number"),
    (("25", "NaN"), 4, "not a number"),
    (("25", "25 kg"), 4, "unit"),
    (("bun >= 1", "bun >= 1 dozen"), 6, "unit"),
    (("time: loaf", "(2) loaf"), 5, "could name the row"),
    (("General\n loaf bun", " loaf >= 0, bun >= 0, integer"), 10, "Name the variables"),
    (("25", "25(2)"), 4, "parentheses"),
    (("25", "-inf"), 4, "at most -infinity"),
    (("25", "1/0"), 4, "zero"),
    (("6 loaf", "1e25 loaf"), 4, "finite"),
    (("6 loaf", "6e-999999999 loaf"), 4, "limit"),
    (("6 loaf", "6" * 500 + " loaf"), 4, "limit"),
    (("6 loaf", "(" * 5000 + "loaf"), 4, "limit"),
    (("6 loaf", "(6 loaf"), 4, "parenthesis"),
    (("6 loaf + 4 bun", "loaf,bun + oven"), 4, "comma"),
    ((" <= 25", ""), 4, "incomplete"),
    ((">= 1", ">="), 6, "incomplete"),
    (("6 loaf", "30 <= 6 loaf"), 4, "above its upper"),
    (("6 loaf", "30 >= 6 loaf"), 4, "two-sided"),
    (("time:", "flour:"), 5, "'flour' is used twice"),
    (("Maximize\n", ""), 1, "Maximize or Minimize"),
    (("takings:", "z =", "- oven", "- z"), 5, "names the objective"),
    (("oven <= 2.5", "ovne <= 2.5"), 9, "Did you mean 'oven'"),
    (("loaf bun", "loaf Bun"), 11, "Did you mean 'bun'"),
    (("loaf bun", "loaf\nBinery\n bun"), 12, "Did you mean 'Binary'"),
    (("loaf bun", "loaf z"), 11, "Unknown column 'z'"),
    (("loaf bun", "loaf\nBinary\n bun\nFree\n oven"), 14, "Unknown column 'Free'"),
    (("oven <= 2.5", "oven <= -1"), 9, "negative upper bound"),
    (("oven <= 2.5", "oven + bun <= 2"), 9, "one variable"),
    (("oven <= 2.5", "oven <= 2.5\n oven free"), 10, "free after its upper bound"),
    (("4 bun <=", "4 bun - inf <="), 4, "If 'inf' names a variable"),
    (("End\n", ""), 11, "truncated"),
    (("General", "End\nGeneral"), 11, "follows End"),
    (("6 loaf", "[ loaf * bun ]"), 4, "Quadratic"),
    (("6 loaf", "loaf * bun"), 4, "Quadratic"),
    (("6 loaf", "loaf²"), 4, "Quadratic"),
    (("6 loaf", "abs(loaf)"), 4, "Nonlinear"),
    (("6 loaf", "6 / loaf"), 4, "Nonlinear"),
    (("bun >= 1", "loaf = 1 -> bun >= 1"), 6, "Indicator"),
    (("bun >= 1", "bun ≠ 1"), 6, "Not equal"),
    (("End", "Semi-Continuous\n oven\nEnd"), 13, "Semi-continuous"),
    (("End", "SOS\n s: S2:: loaf:1 bun:2\nEnd"), 13, "SOS"),
    (("End", "General Constraints\n g: oven = MAX ( loaf , bun )\nEnd"), 13, "General constr"),
    (("Maximize", "Maximize multi-objectives"), 1, "Multiple objectives"),
]


@pytest.mark.parametrize(("changes", "line", "cause"), REFUSED, ids=lambda x: ascii(x)[:40])
def test_a_refusal_names_the_line_shows_it_and_gives_the_cause(changes, line, cause):
    text = edited(BAKERY_LP, *changes)
    shown = line_shown_in_refusal(text, "bakery.lp", line, cause)
    assert shown.strip("…") in text.split("\n")[line - 1]


def test_half_of_a_japanese_letter_is_not_taken_for_a_comment():
    with pytest.raises(InputError, match=r"line 2: The backslash .* save it as UTF-8"):
        parse_model(edited(BAKERY_LP, "loaf", "表").encode("shift_jis"))
    commented = edited(BAKERY_LP, "<= 25", "<= 25 \\ 表示").encode("shift_jis")
    assert_same_model(parse_model(commented), BAKERY)


def test_unnamed_rows_may_hold_names_that_only_the_format_allows():
    model = parse_model("max\n a#1 + b\nst\n a#1 + b <= 4\ngeneral\n a#1\nend")
    assert (model.column_names, model.integer.tolist()) == (("a#1", "b"), [True, False])


def test_a_long_text_is_held_to_the_format(monkeypatch):
    monkeypatch.setattr(limits, "MAX_TYPED_CHARACTERS", 20)
    assert parse_model("max x + y\nst\nx + y <= 4\nx >= 0\nend").row_count == 2
    with pytest.raises(InputError, match="line 3"):
        parse_model("max x + y\nst\n2 (x + y) <= 4\nend")
