"""Handed-out cuts against every integer point, in plain fractions and with no tolerance."""

import itertools
import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import twocut
from support.exactly import UNROUNDABLE_LP
from twocut.diagnosis.proofs.verification import count_verdicts, verify_cuts
from twocut.exact.bounds import implied_bounds
from twocut.exact.proving import Prover
from twocut.formats.models import parse_model
from twocut.formats.writers import lp_text, mps_text
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.safeguards import PAPER

STYLES = ("small", "big", "decimal", "far", "free", "huge-bounds")
READINGS = (Fraction, lambda value: Fraction(repr(value)))
EXERCISE = """Maximize
 4 x1 - x2
Subject To
 7 x1 - 2 x2 <= 14
 x2 <= 3
 2 x1 - 2 x2 <= 3
General
 x1 x2
End"""


def enumerable_model(style, seed):
    """An integer program in a small box, and all its solutions."""
    rng = np.random.default_rng([STYLES.index(style), seed])
    count, height = int(rng.integers(2, 5)), int(rng.integers(2, 5))
    size, unit = {"small": (6, 1), "big": (10**6, 1)}.get(style, (9999, 1000))
    start = rng.integers(-(10**5), 10**5, count) if style == "far" else rng.integers(-2, 2, count)
    end = start + rng.integers(1, 4, count)
    matrix = rng.integers(-size, size + 1, (height, count)) * (rng.random((height, count)) < 0.8)
    centre = 2 * start + rng.integers(0, 2 * (end - start) + 1)
    sides = matrix @ centre // 2 + rng.integers(0, 2, height) * rng.integers(0, size // 2, height)
    box = itertools.product(*map(range, start.tolist(), (end + 1).tolist()))
    points = [x for x in box if (matrix @ x <= sides).all()]
    cost = rng.integers(1, 4, height) @ matrix / size + rng.integers(-1, 2, count) / 10
    rows, row_lower, row_upper = matrix / unit, np.full(height, -np.inf), sides / unit
    if style in ("free", "huge-bounds"):
        rows = np.vstack([rows, np.eye(count)])
        row_lower, row_upper = np.r_[row_lower, start], np.r_[row_upper, end]
        start, end = (-np.inf, np.inf) if style == "free" else (-1e12, 1e12)
    model = twocut.model_from_arrays(
        cost, rows, row_lower=row_lower, row_upper=row_upper, lower=start, upper=end, sense="max"
    )
    return model, points


def removed(columns, values, rhs, points):
    """The points that a cut removes, as a solver reads its floats or as a checker does."""
    return [
        x
        for read in READINGS
        for terms in [list(zip(columns.tolist(), map(read, values.tolist()), strict=True))]
        for x in points
        if sum(value * x[column] for column, value in terms) < read(float(rhs))
    ]


def removed_by(cut, points):
    return removed(cut.columns, cut.values, cut.rhs, points)


def assert_written_cuts_keep(model, points):
    """The cuts' rows, as floats and as the decimals in the file."""
    read = parse_model(lp_text(model), "written")
    for row in model.proved_cuts:
        at = read.row_names.index(model.row_names[row])
        entries = range(read.starts[at], read.starts[at + 1])
        for number in (read.exact, lambda where, k: Fraction(getattr(read, where)[k])):
            terms = [(number("values", k), read.columns[k]) for k in entries]
            least = min((sum(a * x[j] for a, j in terms) for x in points), default=math.inf)
            assert least >= number("row_lower", at)


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_no_proved_cut_removes_an_integer_point(style):
    seen = Counter()
    for seed in range(30):
        model, points = enumerable_model(style, seed)
        for generator in ("allpairs", "gmi-2rounds", *["best"] * (seed < 6)):
            found = twocut.root_cuts(model, generator)
            for cut in found.cuts:
                assert not (cut.proved and removed_by(cut, points)), (seed, generator)
                seen["proved" if cut.proved else "unproved"] += 1
            assert_written_cuts_keep(found.model, points)
        raw = twocut.root_cuts(model, "allpairs", prove=False).cuts
        assert not any(cut.proved for cut in raw)
        seen["raw and invalid"] += sum(bool(removed_by(cut, points)) for cut in raw)
    assert seen["proved"] > 75
    assert seen["unproved"] <= seen["proved"] / 100
    assert seen["raw and invalid"]  # So this test would notice a cut that was left as it was.


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_verify_proves_what_is_handed_out(style):
    for seed in range(10):
        relaxation = Relaxation(enumerable_model(style, seed)[0])
        for one in verify_cuts(relaxation, "gmi-2rounds", PAPER, Progress()).verified:
            assert one.verdict.status == "proved" or not one.cut.proved


def test_a_short_cut_stays_exactly_that():
    model = parse_model(EXERCISE, "exercise")
    found = twocut.root_cuts(model, "gmi")
    [cut] = found.cuts
    assert (cut.coefficients, cut.rhs, cut.proved) == ({"x1": -1}, -2, True)
    assert " cut1: - x1 >= -2\n" in lp_text(found.model)
    assert "proved: true" in mps_text(found.model)
    assert "proved: false" in mps_text(twocut.root_cuts(model, "gmi", prove=False).model)


def test_variables_that_nothing_bounds_get_integer_coefficients():
    model = parse_model(UNROUNDABLE_LP.replace("3.2170000000000000000001", "3.217"), "free")
    box = itertools.product(range(-25, 25), repeat=2)
    points = [(x, y) for x, y in box if 3217 * x + 1003 * y <= 7100 and 2713 * y - 1109 * x <= 4300]
    found = twocut.root_cuts(model, "gmi")
    assert len(found.cuts) == 2
    for cut in found.cuts:
        assert cut.proved
        assert all(value.is_integer() for value in cut.coefficients.values())
        assert not removed_by(cut, points)
    assert_written_cuts_keep(found.model, points)


def test_a_cut_that_no_floats_can_hold_is_marked():
    found = twocut.root_cuts(parse_model(UNROUNDABLE_LP, "long"), "gmi")
    assert [(len(cut.columns), cut.proved) for cut in found.cuts] == [(2, False), (1, True)]
    assert "proved: false" in lp_text(found.model)


def test_a_cut_that_rests_on_an_unproved_one_is_marked():
    model = parse_model(EXERCISE, "exercise")
    for prove in (True, False):
        second = twocut.root_cuts(twocut.root_cuts(model, "gmi", prove=prove).model, "gmi")
        assert {cut.proved for cut in second.cuts} == {prove}


def test_a_wrong_cut_is_not_mended_unseen():
    [made] = cutting_step(Relaxation(twocut.load_example("workshop")), "gmi").rounds
    cut = made.cuts[0]
    assert Prover(made.tableau).proved(cut).proved
    for wrong in (replace(cut, rhs=cut.rhs + 1e-3), replace(cut, values=cut.values * 1.001)):
        assert Prover(made.tableau).proved(wrong) is wrong


def test_proofs_past_the_limit_wait_for_a_request(command, monkeypatch):
    monkeypatch.setattr("twocut.nodes.proved_step.MAX_UNASKED_PROOF_WORK", 1)
    limited = command("cuts", "workshop", "--json")
    flags = [cut["proved"] for cut in limited.json["cuts"]]
    assert flags == [True] + [False] * (len(flags) - 1)
    assert "--prove" in limited.err
    for flag, proved in (("--prove", True), ("--no-prove", False)):
        finished = command("cuts", "workshop", "--json", flag)
        assert {cut["proved"] for cut in finished.json["cuts"]} == {proved}
        assert finished.json["lp_value_after"] == limited.json["lp_value_after"]


def test_implied_bounds_hold_and_are_tight():
    model = parse_model(
        "min x\nst\n 0.1 x + 0.7 y <= 0.3\n z - 3 x = 0.1\n w - z <= 0\n"
        "bounds\n z free\n w free\nend"
    )
    lower, upper = implied_bounds(model)
    exact = [(0, 3), (0, Fraction(3, 7)), (Fraction(1, 10), Fraction(91, 10))]
    for column, (least, most) in enumerate(exact):
        assert least - 1e-12 < Fraction(lower[column]) <= least
        assert most <= Fraction(upper[column]) < most + 1e-12
    assert lower[3] == -np.inf


@pytest.mark.slow
@pytest.mark.parametrize("name", ["bell5", "dsbmip", "misc06", "modglob", "p0548"])
def test_real_instances_keep_their_bound_under_the_proved_cuts(data, name):
    model = twocut.read_model(data / "miplib3" / f"{name}.mps.gz")
    found = twocut.root_cuts(model)
    assert all(cut.proved for cut in found.cuts)
    assert Relaxation(found.model).solve().value == pytest.approx(found.lp_value_after, rel=1e-8)
    verified = verify_cuts(Relaxation(model), "deepest", PAPER, Progress()).verified
    assert count_verdicts(verified)["proved"] == len(found.cuts)


@pytest.mark.slow
def test_a_basis_with_a_dense_part_of_over_600_rows_is_proved():
    size, rng = 720, np.random.default_rng(0)
    matrix = (rng.random((size, size)) < 0.05) + 80 * np.eye(size)
    model = twocut.model_from_arrays(
        matrix.sum(axis=0), matrix, row_upper=190, integer=np.arange(size) == 0, sense="max"
    )
    [cut] = twocut.root_cuts(model, "gmi").cuts
    assert cut.proved
