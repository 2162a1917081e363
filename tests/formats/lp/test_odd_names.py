import pytest

from support.model_files import BAKERY_LP, assert_same_model, edited
from twocut.errors import InputError
from twocut.formats.models import parse_model

BAKERY = parse_model(BAKERY_LP)
GUROBI = "\\ Model m\n\\ LP format - for model browsing. Use MPS format.\n"
HEADERS = [GUROBI, "\\ SCIP STATISTICS\n", "\\* bakery *\\\n"]


@pytest.mark.parametrize("header", HEADERS, ids=["Gurobi", "SCIP", "PuLP"])
@pytest.mark.parametrize(
    "name", ["a-b", "loaf+jam", "loaf->bun", "2nd", "0_1", "-a", "a=b", "a/2", "a*b"]
)
def test_a_word_in_a_programs_file_is_one_name(header, name):
    model = parse_model(header + edited(BAKERY_LP, "oven", name, "time", f"t<={name}"))
    assert_same_model(model, BAKERY, names=False)
    assert (model.column_names[2], model.row_names[1]) == (name, f"t<={name}")
    assert f"wrote this file, so '{name}' was read as one name" in model.notes[0]


def test_a_name_made_of_variables_is_one_name_if_it_has_a_bound():
    model = parse_model(GUROBI + edited(BAKERY_LP, "oven", "loaf-bun"))
    assert model.column_names == ("loaf", "bun", "loaf-bun")


@pytest.mark.slow
@pytest.mark.parametrize("word", ["loaf+bun", "2bun", "-bun", "bun/2", "1/2"])
def test_arithmetic_typed_into_a_programs_file_is_refused(word):
    with pytest.raises(InputError, match=r"line 8: '.*' could be one name or arithmetic"):
        parse_model(GUROBI + edited(BAKERY_LP, "order: bun", f"order: {word}"))


def test_a_bound_or_list_typed_into_a_programs_file_makes_no_new_variable():
    with pytest.raises(InputError, match="'-oven' could be one name"):
        parse_model(GUROBI + edited(BAKERY_LP, "oven <= 2.5", "-oven >= -2.5"))
    assert_same_model(parse_model(GUROBI + edited(BAKERY_LP, "loaf bun", "loaf, bun")), BAKERY)


def test_a_relation_typed_into_a_programs_file_needs_no_spaces():
    typed = edited(
        BAKERY_LP, "order: bun >= 1", "order:bun>=1", "loaf <= 7", "loaf<=7", "25", "25;"
    )
    assert_same_model(parse_model(GUROBI + typed), BAKERY)


@pytest.mark.parametrize("header", ["", "\\Problem name: bakery\n", "\\* bakery *\\\n"])
def test_under_a_header_that_people_type_words_are_arithmetic(header):
    typed = edited(BAKERY_LP, "6 loaf + 4 bun", "6loaf+4bun", "2 bun - oven", "2 bun-oven")
    assert_same_model(parse_model(header + typed), BAKERY)


def test_without_a_header_a_recurring_hyphenated_word_is_refused():
    with pytest.raises(InputError, match="line 1: 'rye-loaf' could be one name"):
        parse_model("max 3 rye-loaf + bun\nst\n2 rye-loaf + bun <= 4\nend")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("6 loaf", "[ loaf ^2 ]", "Quadratic"),
        ("6 loaf", "6 rye^2", "Quadratic"),
        ("bun >= 1", "loaf = 1 -> bun >= 1", "Indicator"),
        ("End", "Semi-continuous\n oven\nEnd", "Semi-continuous"),
    ],
)
def test_what_is_unsupported_does_not_pass_for_a_name(old, new, cause):
    with pytest.raises(InputError, match=cause):
        parse_model(GUROBI + edited(BAKERY_LP, old, new))
