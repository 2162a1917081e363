import re
from fractions import Fraction
from math import inf

import pytest

from support.model_files import (
    BAKERY_LP,
    BAKERY_MPS,
    assert_same_model,
    edited,
    line_shown_in_refusal,
)
from twocut.formats.models import parse_model

BAKERY = parse_model(BAKERY_LP)
SENSE = "OBJSENSE\n    MAX\n"
OVEN_BOUND = " UP S         oven               2.5\n"


def bakery(*changes):
    return parse_model(edited(BAKERY_MPS, *changes), "bakery.mps")


SAME_MEANING = [
    (),
    ("\n", "\n  "),
    ("  ", "\t"),
    ("  ", "\u00a0", "-", "−", "'MARKER'", "“marker”"),
    ("ROWS", "rows", " L ", " l ", " UP ", " up ", "ENDATA", "Endata"),
    ("NAME          BAKERY\n", ""),
    ("NAME", "Max profit, week 3\nNAME"),
    (SENSE, "OBJSENSE Maximize\n"),
    (SENSE, "OBJSENSE\nMAX\n"),
    (SENSE, "", "ENDATA", SENSE + "ENDATA"),
    (SENSE, "", "NAME", "*SENSE:Maximize\nNAME"),
    ("NAME", "*SENSE:Minimize\nNAME"),
    ("ROWS", "OBJNAME takings\nROWS\n N  other", "RHS", "    oven other 9\nRHS"),
    ("    B     ", "          ", " S  ", "    "),
    ("COLUMNS", "COLUMNS\n* a comment\n\n  * another one here"),
    ("time                 1", "time 1 $ one hour", " L  time", " L  time $ hours"),
    ("time                 1", "time 1.0D0 order 0", "2.5", "2,5"),
    (" PL S         bun", " UI S bun 1e+30"),
    (" PL S         bun", " LO S bun 0"),
    (" G  order", "LAZYCONS\n G  order"),
    ("ENDATA", "SOS\nENDATA\nA remark"),
    ("    loaf      time                 1\n", "", "    M2", "    loaf time 1\n    M2"),
]


@pytest.mark.parametrize("changes", SAME_MEANING, ids=ascii)
def test_other_spellings_give_the_same_model(changes):
    assert_same_model(bakery(*changes), BAKERY)


def test_free_format_needs_no_indentation():
    assert_same_model(
        parse_model(re.sub(r"(?m)^ +", "", BAKERY_MPS.replace(" B ", " RHS "))), BAKERY
    )


@pytest.mark.parametrize("name", ["NAME", "RHS", "ROWS", "1234", "$a", "<b>x", "a b", "é–1", "*x"])
@pytest.mark.parametrize("old", ["oven", "time"])
def test_names_are_kept_as_they_are(old, name):
    model = bakery(old, name.ljust(4))
    assert_same_model(model, BAKERY, names=False)
    assert name in model.column_names + model.row_names


@pytest.mark.parametrize(
    ("lines", "lower", "upper", "integer"),
    [
        ("FR S oven", -inf, inf, False),
        ("MI S oven", -inf, inf, False),
        ("MI S oven 0\nUP S oven 3", -inf, 3, False),
        ("FX S oven -2", -2, -2, False),
        ("UP S oven -2", -inf, -2, False),
        ("UP S oven -2\nLO S oven 0", 0, -2, False),
        ("UP S oven 0", 0, 0, False),
        ("BV S oven", 0, 1, True),
        ("BV oven 1", 0, 1, True),
        ("LI S oven -3", -3, inf, True),
        ("LO S oven -1e20", -inf, inf, False),
    ],
)
def test_bound_types(lines, lower, upper, integer):
    model = bakery(OVEN_BOUND, lines + "\n")
    assert (model.lower[2], model.upper[2], model.integer[2]) == (lower, upper, integer)


@pytest.mark.parametrize(
    ("kind", "width", "sides"),
    [
        ("L", "0.1", (0.2, 0.3)),
        ("L", "-0.1", (0.2, 0.3)),
        ("G", "-0.6", (0.3, 0.9)),
        ("E", "0.6", (0.3, 0.9)),
        ("E", "-0.1", (0.2, 0.3)),
        ("G", "1e30", (0.3, inf)),
    ],
)
def test_ranges_are_added_exactly(kind, width, sides):
    ranges = f"RANGES\n R flour {width}\nBOUNDS"
    model = bakery("L  flour", f"{kind}  flour", "25", ".3", "BOUNDS", ranges)
    assert (model.row_lower[0], model.row_upper[0]) == sides


def test_conventions_are_noted():
    model = bakery(" PL S         bun\n", "", "BOUNDS", " B takings 3\nBOUNDS")
    assert (model.upper[1], model.offset) == (1, -3)
    assert len(model.notes) == 2
    assert "'bun' has no bounds" in model.notes[1]


def test_a_bound_after_fr_counts_and_is_noted():
    model = bakery(OVEN_BOUND, " FR S oven\n" + OVEN_BOUND)
    assert (model.lower[2], model.upper[2]) == (-inf, 2.5)
    assert "'oven' has a bound after FR" in model.notes[0]


def test_glpk_gives_the_constant_the_other_sign():
    header = "* Problem:    B\n* Class:      MIP\n* Rows:       3\nNAME"
    assert bakery("NAME", header, "BOUNDS", " B takings 3\nBOUNDS").offset == 3


def test_numbers_stay_as_written():
    model = bakery("-0.5", "-0.50000000000000000007", "2.5", "2.5000000000000000000")
    assert model.exact_numbers == {("cost", 2): Fraction("-0.50000000000000000007")}
    assert model.cost[2] == -0.5


REFUSED = [
    (("    MAX", "    MOST"), 3, "MAX or MIN"),
    (("OBJSENSE\n", ""), 2, "OBJSENSE"),
    (("L  time", "X  time"), 7, "N, L, G or E"),
    (("L  time", "L  flour"), 7, "used twice"),
    (("COLUMNS", "COLUMS"), 9, "'COLUMS' is neither a section"),
    (("loaf      time ", "loaf      tiem "), 12, "Unknown row 'tiem'"),
    (("loaf      time ", "loaf      flour"), 12, "given twice"),
    (("time                 1", "time"), 12, "one or two rows"),
    (("time                 1", "time nan"), 12, "not a number"),
    (("time                 1", "time 1_0"), 12, "not a number"),
    (("time                 1", "time inf"), 12, "finite"),
    (("time                 1", "time 1,000"), 12, "comma"),
    (("1\n    M2", "1 M2"), 14, "marker line"),
    (("BOUNDS\n UP S  ", "BOUNDS UP"), 20, "Unknown row"),
    (("'INTEND'", "'INTORG'"), 15, "take turns"),
    (("'INTORG'", "'SOSORG'"), 10, "SOS"),
    (("RHS", " loaf order 1\nRHS"), 17, "inside and outside"),
    (("B         order ", "B         time  "), 19, "given twice"),
    (("B         order ", "C         order "), 19, "second set"),
    (("B         order                1", "B order"), 19, "value is missing"),
    (("S         oven", "S         ovne"), 23, "Unknown column 'ovne'"),
    (("2.5", ""), 23, "has no value"),
    (("S         oven", "S         loaf"), 23, "given twice"),
    (("PL S", "XX S"), 22, "not a bound type"),
    (("UP S         oven", "SC S         oven"), 23, "Semi-continuous"),
    (("ENDATA", "QUADOBJ\n oven oven 2\nENDATA"), 25, "Quadratic"),
    (("ENDATA", "QSECTION takings\n oven oven 2\nENDATA"), 25, "Quadratic"),
    (("ENDATA", "ENDATA\nNAME B\nQMATRIX\n oven oven 2\nENDATA"), 26, "Quadratic"),
    (("ENDATA", "INDICATORS\n IF order loaf 1\nENDATA"), 25, "Indicator"),
    (("ENDATA", "SOS\n S1 SOS s 1\nENDATA"), 25, "SOS"),
    (("BOUNDS", "ENDATA\nBOUNDS"), 21, "follows ENDATA"),
    (("ENDATA", ""), 23, "truncated"),
    (("time", "t me", "S         oven", "S         ovne"), 23, "Unknown column"),
    (("ROWS", "OBJNAME\n flour\nROWS"), 5, "not an N row"),
]


@pytest.mark.parametrize(("changes", "line", "cause"), REFUSED, ids=lambda x: ascii(x)[:40])
def test_a_refusal_names_the_line_shows_it_and_gives_the_cause(changes, line, cause):
    text = edited(BAKERY_MPS, *changes)
    shown = line_shown_in_refusal(text, "bakery.mps", line, cause)
    assert shown == text.split("\n")[line - 1].strip()
