import pytest

from support.model_files import BAKERY_LP
from twocut.errors import InputError
from twocut.examples import EXAMPLES, load_example
from twocut.formats.models import parse_model
from twocut.formats.sense import with_sense
from twocut.formats.text_edits import editable_text, with_costs, with_sense_of, with_side
from twocut.formats.typed_model import parse_typed, same_model

SLIDE = "max 3 x + y\nst\n x + y <= 4\n x - y <= 4 \\ the same side\n 2 x = 4\nbounds\n 1 <= y <= 4"


def test_typed_text_needs_no_end_but_a_file_that_a_program_may_have_written_does():
    assert same_model(parse_typed(SLIDE, "slide"), parse_model(SLIDE + "\nend"))
    assert same_model(parse_model(SLIDE), parse_model(SLIDE + "\nend"))
    unended = BAKERY_LP.removesuffix("End\n")
    assert same_model(parse_typed(unended, "bakery"), parse_model(BAKERY_LP))
    with pytest.raises(InputError, match="truncated"):
        parse_model(unended)


@pytest.mark.parametrize(("ending", "line"), [("\n y >=", 8), ("\n y ? 2\n x <= 9", 8)])
def test_a_refusal_names_a_line_that_was_typed(ending, line):
    with pytest.raises(InputError) as refusal:
        parse_typed(SLIDE + ending, "slide")
    assert refusal.value.line == line


@pytest.mark.parametrize(
    ("variable", "upper", "before", "after"),
    [
        (3, True, "- y <= 4", "- y <= -0.5"),
        (4, False, "x = 4", "x = -0.5"),
        (1, False, "1 <= y", "-0.5 <= y"),
    ],
)
def test_only_the_moved_side_changes(variable, upper, before, after):
    text, model = with_side(SLIDE, parse_typed(SLIDE, "m"), variable, upper=upper, value=-0.5)
    assert text == SLIDE.replace(before, after)
    assert same_model(parse_typed(text, "m"), model)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("x - 5 <= 0", "x - 7 <= 0"),
        ("x + 1 <= 5 - y", "x + 1 <= 8 - y"),
        ("x <= y", "x <= y + 7"),
        ("1/3 x <= 2/3", "1/3 x <= 7"),
        ("x - 1/3 <= 1/3", "x - 1/3 <= 20/3"),
    ],
)
def test_a_side_moves_however_it_was_typed_and_the_comments_stay(before, after):
    slide = "\\ Week 5, 1e99999999\nmax 1/3 x + y\nst\n {} \\ wood, 5 units\n y + x <= 5"
    typed = slide.format(before)
    text, _ = with_side(typed, parse_typed(typed, "m"), 2, upper=True, value=7)
    assert text == slide.format(after)


def test_a_bound_that_was_never_typed_gets_a_line():
    typed = "max x + y \\ profit\nst\n x + y <= 5\ngeneral\n x y"
    text, model = with_side(typed, parse_typed(typed, "m"), 0, upper=False, value=1)
    assert model.lower.tolist() == [1, 0]
    assert text.replace("Bounds\n", "") == typed.replace("general", " x >= 1\ngeneral")


@pytest.mark.parametrize(
    ("before", "after"),
    [("Maximize", "Minimize"), ("MAX", "MIN"), ("maximise", "minimise"), ("max", "min")],
)
def test_another_sense_changes_two_letters(before, after):
    slide = "\\ max profit\n{} 1/3 x + y\nst\n x + y <= 4"
    wanted = with_sense(parse_typed(slide.format(before), "m"), "min")
    assert with_sense_of(slide.format(before), wanted) == slide.format(after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("3x + 2y + 1/3 z + 5", "-4x + y + 1/3 z + 5"),
        ("-x - 7 y + 1/3 z", "-4 x + y + 1/3 z"),
        ("2 x", "-4 x + y"),
    ],
)
def test_other_costs_leave_the_rest_of_the_objective_alone(before, after):
    slide = "max {} \\ profit\nst\n x + y + z <= 4"
    typed = slide.format(before)
    assert with_costs(typed, parse_typed(typed, "m"), {0: -4, 1: 1})[0] == slide.format(after)


@pytest.mark.parametrize(
    "form",
    [
        "z = {}x1 + {}x2 → max # profit\nx1 + x2 <= 4",
        "z = max {}x1 + {}x2 # profit\nx1 + x2 <= 4",
        "\\max\\quad & {}x_1 + {}x_{{2}} \\\\\n & x_1 + x_2 \\le 4",
    ],
)
def test_other_costs_keep_a_books_way_of_writing_the_objective(form):
    typed = form.format(5, 4)
    assert with_costs(typed, parse_typed(typed, "m"), {0: 7, 1: 2})[0] == form.format(7, 2)


def test_a_side_that_is_a_fraction_of_latex_is_replaced():
    typed = "\\max x + y \\\\\n x + y \\le \\frac{25}{2}"
    text, _ = with_side(typed, parse_typed(typed, "m"), 2, upper=True, value=13)
    assert text == typed.replace("\\frac{25}{2}", "13")


def test_a_models_own_text_keeps_its_fractions():
    assert "1/3 x <= 2/7" in editable_text(parse_typed("max x\nst\n 1/3 x <= 2/7", "m"))


def test_a_cost_of_zero_keeps_its_column_s_place():
    text, model = with_costs(SLIDE, parse_typed(SLIDE, "m"), {0: 0, 1: -2})
    assert text == SLIDE.replace("3 x + y", "0 x - 2 y")
    assert model.cost.tolist() == [0, -2]


@pytest.mark.parametrize("name", EXAMPLES)
def test_editable_text_reads_back(name):
    model = load_example(name)
    assert same_model(parse_typed(editable_text(model), name), model)
