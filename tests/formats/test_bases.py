"""Basis files against HiGHS and Clp themselves."""

import re
import subprocess
from dataclasses import replace
from pathlib import Path

import highspy
import pytest

from support.model_files import BAKERY_LP, edited, highs_with
from support.needs import missing
from twocut.errors import InputError
from twocut.formats.bases import highs_basis_text, mps_basis_text, parse_basis
from twocut.formats.models import parse_model, read_model
from twocut.formats.writers import mps_text
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO

BAKERY = parse_model(BAKERY_LP)
STATUS = [BASIC, BASIC, UPPER, UPPER, BASIC, LOWER]
BAS = "NAME\n XU loaf flour\n XL bun order\n UL oven\nENDATA\n"
HIGHS = "HiGHS v1\nValid\n# Columns 3\n1 1 2\n# Rows 3\n2 1 0\n"
PIVOTS = r"Iters: [1-9]|\b[1-9][0-9]* iterations"
MIXED = """min
 - 3 a_rather_long_name - 2 b + c + 0 idle - d
st
 two_sided: 1 <= a_rather_long_name + b <= 6.5
 low: 2 <= c - b <= 9
 more: d - c <= 1
 loose: a_rather_long_name + d >= -4
bounds
 a_rather_long_name <= 2
 idle free
 d <= 3
end"""


@pytest.fixture(params=["mixed", "bell5", "p0201", "gen"])
def written(request, tmp_path):
    """A model, and the path of its file."""
    if request.param == "mixed":
        model = parse_model(MIXED)
    else:
        model = read_model(request.getfixturevalue("data") / f"miplib3/{request.param}.mps.gz")
    (tmp_path / "model.mps").write_text(mps_text(model))
    return model, tmp_path / "model.mps"


def relaxed(path):
    highs = highs_with(path)
    highs.setOptionValue("solve_relaxation", True)
    return highs


def optimal_basis(model, path):
    highs = relaxed(path)
    highs.run()
    highs.writeBasis(str(path.with_name("highs.bas")))
    return parse_basis(path.with_name("highs.bas").read_bytes(), model), highs


def pivots_of_highs(model, basis, path):
    path.with_name("ours.bas").write_text(highs_basis_text(model, basis))
    highs = relaxed(path)
    assert highs.readBasis(str(path.with_name("ours.bas"))) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().simplex_iteration_count


def clp(*arguments):
    try:
        import cbcbox
    except ImportError:
        missing("COIN-OR's programs come with the cgl extra")
    command = [Path(cbcbox.cbc_bin_path()).with_name("clp"), *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, encoding="utf-8").stdout


def test_highs_and_twocut_exchange_a_basis(written):
    model, path = written
    basis, highs = optimal_basis(model, path)
    theirs = [*highs.getBasis().col_status, *highs.getBasis().row_status]
    assert basis.status.tolist() == [int(status) for status in theirs]
    assert pivots_of_highs(model, basis, path) == 0
    assert parse_basis(mps_basis_text(model, basis), model).same_as(basis)


@pytest.mark.slow
@pytest.mark.parametrize("with_values", [1, 2])
def test_the_basis_that_clp_writes_is_optimal(written, with_values):
    model, path = written
    out = path.with_name("clp.bas")
    clp(path, "-presolve", "off", "-dualS", "-outputFormat", with_values, "-basisO", out)
    assert pivots_of_highs(model, parse_basis(out.read_bytes(), model), path) == 0


def test_clp_needs_no_pivot_from_our_basis(written):
    model, path = written
    path.with_name("in.bas").write_text(mps_basis_text(model, optimal_basis(model, path)[0]))
    assert re.search(PIVOTS, clp(path, "-presolve", "off", "-primalS"))
    log = clp(path, "-presolve", "off", "-basisI", path.with_name("in.bas"), "-primalS")
    assert "Optimal" in log
    assert not re.search(PIVOTS, log)


@pytest.mark.parametrize(
    "text",
    [
        BAS,
        edited(BAS, "XU", "xl", "\n", "\r\n", "NAME", "* from CPLEX\nNAME b Rows 3"),
        edited(BAS, "loaf", "C0000000", "order", "R0000002 4.5", "oven", "oven _dummy_ 2.5"),
        HIGHS,
        edited(HIGHS, "v1", "v2", "1 1 2", "c0 1\nc1 1\nc2 2", "2 1 0", "r0 4\nr1 1\nr2 4"),
        edited(HIGHS, "v1", "v2", "1 1 2", "oven 2\nbun 1\nloaf 1", "2 1 0", "r0 2\nr1 1\nr2 0"),
    ],
)
def test_spellings(text):
    assert parse_basis(text, BAKERY).status.tolist() == STATUS


def test_names_with_spaces():
    model = replace(BAKERY, column_names=("rye loaf", "bun", "oven"))
    fixed = edited(BAS, "loaf flour", "rye loaf  flour", "bun order", "bun       order")
    basis = parse_basis(fixed, model)
    assert basis.status.tolist() == STATUS
    for write in (highs_basis_text, mps_basis_text):
        assert parse_basis(write(model, basis), model).same_as(basis)


def test_xpress_escapes_names():
    model = replace(BAKERY, column_names=("1 loaf", "bun", "oven"))
    text = "* Names escaped using: @\n" + edited(BAS, "loaf", "@_1@20loaf")
    assert parse_basis(text, model).status.tolist() == STATUS


def test_a_basis_with_gurobis_column_for_a_range_is_refused_with_the_cause():
    model = parse_model(edited(BAKERY_LP, "6 loaf", "2 <= 6 loaf"))
    with pytest.raises(InputError, match="for a two-sided row"):
        parse_basis(edited(BAS, "ENDATA", " UL MPS_Rgflour\nENDATA"), model)


def test_a_free_nonbasic_column_rests_at_zero():
    model = parse_model(edited(BAKERY_LP, "oven <= 2.5", "oven free"))
    assert parse_basis(edited(BAS, " UL oven\n", ""), model).status[2] == ZERO


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (edited(BAS, "bun", "cake"), "line 3: .*no column named 'cake'"),
        (edited(BAS, "order", "flour"), "line 3: .*'flour' is given twice"),
        (edited(BAS, "ENDATA\n", ""), "line 4: .*truncated"),
        (BAKERY_LP, "line 1: A line of a basis"),
        (edited(HIGHS, "v1", "v3"), "newer"),
        (edited(HIGHS, "Valid", "None"), "no valid basis"),
        (edited(HIGHS, "Rows 3", "Rows 4"), "line 5: .*Rows 3"),
        (edited(HIGHS, "1 1 2", "1 1 7"), "not a status"),
        (edited(HIGHS, "1 1 2", "1 1 1"), "4 basic variables, but the model has 3 rows"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_basis(text, BAKERY)
