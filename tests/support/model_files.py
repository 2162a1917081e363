"""Small model files, and comparisons of models with each other and with HiGHS's reading."""

import highspy
import numpy as np
import pytest
from scipy.sparse import csc_array

from twocut.errors import InputError
from twocut.formats.models import parse_model

NUMBER_FIELDS = ("cost", "values", "lower", "upper", "row_lower", "row_upper")

# All splits together reach 1/5, and one triangle reaches the optimum, 1.
BEATS_SPLITS = """Minimize
 s1 + s2 + s3
Subject To
 x - 0.25 s1 + s2 + s3 = 0
 y - 2.5 s2 + 2.5 s3 = 0.5
Bounds
 x free
 y free
General
 x y
End"""

BAKERY_LP = """\
Maximize
 takings: 5 loaf + 4 bun - 0.5 oven
Subject To
 flour: 6 loaf + 4 bun <= 25
 time: loaf + 2 bun - oven <= 6
 order: bun >= 1
Bounds
 loaf <= 7
 oven <= 2.5
General
 loaf bun
End
"""

BAKERY_MPS = """\
NAME          BAKERY
OBJSENSE
    MAX
ROWS
 N  takings
 L  flour
 L  time
 G  order
COLUMNS
    M1        'MARKER'                 'INTORG'
    loaf      takings              5   flour                6
    loaf      time                 1
    bun       takings              4   flour                4
    bun       time                 2   order                1
    M2        'MARKER'                 'INTEND'
    oven      takings           -0.5   time                -1
RHS
    B         flour               25   time                 6
    B         order                1
BOUNDS
 UP S         loaf                 7
 PL S         bun
 UP S         oven               2.5
ENDATA
"""


def edited(text, *changes):
    """`text` after each `old, new` of `changes`."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def assert_same_model(first, second, names=True):
    assert (first.sense, first.offset) == (second.sense, second.offset)
    for field in (*NUMBER_FIELDS, "starts", "columns", "integer"):
        np.testing.assert_array_equal(getattr(first, field), getattr(second, field), field)
    assert first.exact_numbers == second.exact_numbers
    if names:
        assert (first.column_names, first.row_names) == (second.column_names, second.row_names)


def line_shown_in_refusal(text, name, line, cause):
    """The line that the refusal of `text` quotes, once its number and cause are checked."""
    with pytest.raises(InputError) as refusal:
        parse_model(text, name)
    problem, shown = str(refusal.value).split(" The line reads: ")
    assert problem.startswith(f"{name}, line {line}: ")
    assert cause in problem
    return shown


def highs_with(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    return highs


def assert_as_highs_reads(model, path, names=True):
    lp = highs_with(path).getLp()
    assert model.sense == ("max" if lp.sense_ == highspy.ObjSense.kMaximize else "min")
    assert model.offset == lp.offset_
    for ours, theirs in [
        (model.cost, lp.col_cost_),
        (model.lower, lp.col_lower_),
        (model.upper, lp.col_upper_),
        (model.row_lower, lp.row_lower_),
        (model.row_upper, lp.row_upper_),
    ]:
        np.testing.assert_array_equal(ours, theirs)
    integer = [kind == highspy.HighsVarType.kInteger for kind in lp.integrality_]
    assert model.integer.tolist() == (integer or [False] * model.column_count)
    entries = lp.a_matrix_
    matrix = csc_array((entries.value_, entries.index_, entries.start_), model.matrix.shape)
    assert (matrix != model.matrix).nnz == 0
    if names:
        assert model.column_names == tuple(lp.col_names_)
        assert model.row_names == tuple(lp.row_names_)
