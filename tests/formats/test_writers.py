import json
from dataclasses import replace
from fractions import Fraction
from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from support.model_files import (
    BAKERY_LP,
    assert_as_highs_reads,
    assert_same_model,
    edited,
    highs_with,
)
from twocut.arrays import to_fraction
from twocut.formats.models import parse_model, read_model
from twocut.formats.stored.embedded import model_document, model_from_document
from twocut.formats.writers import lp_text, mps_text
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.model import Model

WRITERS = pytest.mark.parametrize(
    ("write", "extension"), [(lp_text, "lp"), (mps_text, "mps")], ids=["lp", "mps"]
)
AWKWARD = [
    *("", "x", "X", "a b", "a_b", "x[1]", "x(1)", "abs(x)", "x,X", "1", "e1", "end", "st", "free"),
    *("inflow", "obj", "OBJ", "RHS", "RHS1", "BND1", "NAME", "MARKER", "'MARKER'", "$", "*", "é"),
    *("<b>x</b>", "=SUM(A1)", "a_b$%", "x_upper", "a\nEnd", "\\*", "x" * 300, "ﬁ", "a−b"),
]
names = st.sampled_from(AWKWARD) | st.text(max_size=5)
numbers = st.one_of(
    st.integers(-3, 3).map(Fraction),
    st.floats(-1e19, 1e19).map(to_fraction),
    st.decimals(-100, 100, places=25).map(Fraction),
)


@st.composite
def models(draw):
    columns = draw(st.lists(names, min_size=1, max_size=5, unique=True))
    rows = draw(st.lists(names, max_size=4, unique=True))
    pattern = [sorted(draw(st.sets(st.integers(0, len(columns) - 1)))) for _ in rows]
    written = {}

    def floats(field, exact):
        for index, value in enumerate(exact):
            if abs(value) != inf and to_fraction(float(value)) != value:
                written[field, index] = value
        return np.array(exact, dtype=float)

    def sides(prefix, count, arrange):
        pairs = [arrange([draw(numbers), draw(numbers)]) for _ in range(count)]
        lower = [draw(st.sampled_from([low, high, -inf])) for low, high in pairs]
        upper = [draw(st.sampled_from([high, inf])) for _, high in pairs]
        fields = {f"{prefix}lower": lower, f"{prefix}upper": upper}
        return {field: floats(field, exact) for field, exact in fields.items()}

    return Model(
        name=draw(names),
        sense=draw(st.sampled_from(["min", "max"])),
        column_names=tuple(columns),
        row_names=tuple(rows),
        cost=floats("cost", [draw(numbers) for _ in columns]),
        offset=floats("offset", [draw(numbers)])[0],
        starts=np.cumsum([0, *map(len, pattern)]),
        columns=np.array([column for row in pattern for column in row], dtype=np.int32),
        values=floats("values", [draw(numbers) or Fraction(1) for row in pattern for _ in row]),
        integer=np.array([draw(st.booleans()) for _ in columns]),
        **sides("", len(columns), list),
        **sides("row_", len(rows), sorted),
        exact_numbers=written,
    )


@pytest.mark.slow
@settings(max_examples=150)
@given(models())
def test_writing_a_model_and_reading_it_back_changes_nothing(model):
    assert_same_model(parse_model(lp_text(model).encode()), model)
    assert_same_model(parse_model(mps_text(model).encode()), model)
    document = json.dumps(model_document(model), allow_nan=False)
    assert_same_model(model_from_document(json.loads(document)), model)


@pytest.mark.slow
@WRITERS
@pytest.mark.parametrize("name", ["p0033", "bell5", "stein27", "blend2", "noswot", "misc06"])
def test_highs_reads_the_same_model_from_our_file(data, tmp_path, write, extension, name):
    model = read_model(data / f"miplib3/{name}.mps.gz")
    model = replace(model.with_cuts([([0, 2], [1 / 3, -2 / 7], 0.1)]), sense="max")
    (tmp_path / f"out.{extension}").write_text(write(model))
    assert_as_highs_reads(model, tmp_path / f"out.{extension}", names=False)
    assert_same_model(read_model(tmp_path / f"out.{extension}"), model)


@WRITERS
def test_highs_reads_awkward_names_and_two_sided_rows(tmp_path, write, extension):
    count = len(AWKWARD)
    terms = " + ".join(f"x{k}" for k in range(count))
    rows = "\n".join(f"1 <= x{k} <= {k + 2}" for k in range(count))
    model = parse_model(f"max\n{terms} - 3\nst\n{rows}\nend")
    model = replace(model, column_names=tuple(AWKWARD), row_names=tuple(AWKWARD))
    (tmp_path / f"out.{extension}").write_text(write(model))
    highs = highs_with(tmp_path / f"out.{extension}")
    highs.run()
    assert highs.getSolution().col_value[:count] == [k + 2 for k in range(count)]
    assert highs.getObjectiveValue() == sum(range(2, count + 2)) - 3
    assert_same_model(parse_model(write(model)), model)


@pytest.mark.parametrize("write", [lp_text, mps_text])
def test_a_fraction_without_a_decimal_is_rounded_and_the_file_says_so(write):
    model = parse_model(edited(BAKERY_LP, "0.5", "1/3"))
    assert "rounded" in write(model)
    assert_same_model(parse_model(write(model)), replace(model, exact_numbers={}))


@pytest.mark.parametrize("name", ["e", "E1", "e2x", "ee", "e.1"])
def test_no_written_name_could_continue_the_number_before_it(name):
    model = replace(parse_model(BAKERY_LP), column_names=(name, "east", "e_1"))
    assert f"+ 5 _{name} + 4 east - 0.5 e_1" in lp_text(model)
    assert_same_model(parse_model(lp_text(model)), model)


def test_halves_of_a_row_stay_apart_once_someone_edits_one():
    text = lp_text(parse_model(edited(BAKERY_LP, "6 loaf", "2 <= 6 loaf")))
    assert parse_model(text).row_count == 3
    assert parse_model(edited(text, "flour_upper: + 6", "flour_upper: + 7")).row_count == 4


def test_mps_names_are_limited_in_bytes_and_stay_distinct():
    names = [
        "é" * 49,
        "é" * 50,
        "é" * 51,
        "变" * 99,
        "$" + "x" * 98,
        "a " + "x" * 97,
        "a\t" + "x" * 97,
    ]
    model = replace(model_from_arrays([1] * 7, [[1] * 7]), column_names=tuple(names))
    text = mps_text(model)
    words = [word for line in text.splitlines() if line[0] != "*" for word in line.split()]
    assert max(len(word.encode()) for word in words) <= 99
    assert names[0] in words
    assert parse_model(text).column_names == model.column_names
