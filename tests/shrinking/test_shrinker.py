"""Shrinking, checked in fractions and by listing solutions."""

import runpy
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import twocut
from support.needs import PROJECT, data_path
from support.random_milps import extreme_solutions, random_milp
from twocut.arrays import to_fractions
from twocut.errors import GeneratorError
from twocut.formats.models import parse_model
from twocut.formats.stored.embedded import model_document
from twocut.formats.writers import lp_text, mps_text
from twocut.lp.relaxation import Relaxation
from twocut.shrinking import edits

FAULTY = runpy.run_path(str(PROJECT / "examples" / "faulty_generators.py"))
BUGS = ("lifting_as_printed", "slack_as_integer", "upper_as_lower")


def assert_witnessed(shrunk, generator):
    """From either file, the generator makes a cut that an exactly feasible point violates."""
    for writer in (lp_text, mps_text):
        model = parse_model(writer(shrunk.model), shrunk.model.name)
        assert model_document(model) == model_document(shrunk.model)
    point = np.array([shrunk.witness[name] for name in model.column_names], object)
    values = [*point, *(to_fractions(model.matrix.toarray()) @ point)]
    for value, *bounds in zip(values, model.variable_lower, model.variable_upper, strict=True):
        low, high = (Fraction(repr(float(b))) if np.isfinite(b) else b for b in bounds)
        assert low <= value <= high
    assert all(value.denominator == 1 for value in point[model.integer])
    found = twocut.root_cuts(model, generator, prove=False)
    worst = max(cut.violation(point.astype(float)) for cut in found.cuts + found.rejected)
    assert worst >= float(shrunk.violation) * (1 - 1e-9) > 1e-6


def removed_solutions(model, generator):
    found, points = twocut.root_cuts(model, generator, prove=False), extreme_solutions(model)
    return sum(cut.violation(p) > 1e-6 for cut in found.cuts + found.rejected for p in points)


@pytest.mark.slow
@pytest.mark.parametrize("bug", BUGS)
def test_the_planted_bug_is_all_that_is_wrong_with_its_generator(bug):
    models = [random_milp(seed) for seed in range(60)]
    assert sum(removed_solutions(model, FAULTY[bug]) for model in models) > 0
    assert sum(removed_solutions(model, partial(FAULTY[bug], mended=True)) for model in models) == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bug", "name", "where"),
    [
        ("lifting_as_printed", "p0033", "at the root"),
        ("slack_as_integer", "egout", "of the dive"),
        ("upper_as_lower", "p0033", "at the root"),
    ],
)
def test_a_miplib_model_shrinks_to_a_handful_and_keeps_its_bug(bug, name, where):
    model = twocut.read_model(data_path(f"miplib3/{name}.mps.gz"))
    shrunk = twocut.shrink(model, FAULTY[bug], solution=data_path(f"solutions/{name}.sol"))
    assert (shrunk.status, where in shrunk.reason) == ("minimal", True)
    assert max(shrunk.model.row_count, shrunk.model.column_count) <= 5
    assert set(shrunk.model.column_names) < set(model.column_names)
    assert_witnessed(shrunk, FAULTY[bug])
    assert removed_solutions(shrunk.model, partial(FAULTY[bug], mended=True)) == 0


def test_a_generator_that_needs_certain_names_keeps_them():
    def fussy(tableau):
        yield {"chairs": -1, "tables": -1}, -tableau.point["chairs"] // 2

    shrunk = twocut.shrink(twocut.load_example("workshop"), fussy)
    assert set(shrunk.model.column_names) == {"chairs", "tables"}
    assert_witnessed(shrunk, fussy)
    assert "chairs" in repr(shrunk)


def test_a_cut_that_errs_only_in_a_dive_moves_to_the_root():
    shrunk = twocut.shrink(twocut.load_example("knapsack"), FAULTY["slack_as_integer"])
    assert "of the dive" in shrunk.reason
    assert_witnessed(shrunk, FAULTY["slack_as_integer"])


def test_an_interrupt_returns_the_best_so_far():
    model, calls = twocut.load_example("knapsack"), []

    def impatient(tableau):
        calls.append(tableau.model.column_count)
        if sum(count < model.column_count for count in calls) == 3:
            raise KeyboardInterrupt
        yield from FAULTY["slack_as_integer"](tableau)

    shrunk = twocut.shrink(model, impatient)
    assert shrunk.status == "interrupted"
    assert_witnessed(shrunk, FAULTY["slack_as_integer"])


def test_the_time_limit_returns_the_best_so_far(monkeypatch):
    model, clock = twocut.load_example("knapsack"), [0.0]
    monkeypatch.setattr("twocut.progress.time.perf_counter", lambda: clock[0])

    def slow(tableau):
        clock[0] += 30 * (tableau.model.column_count < model.column_count)
        yield from FAULTY["slack_as_integer"](tableau)

    shrunk = twocut.shrink(model, slow, time_limit=50)
    assert shrunk.status == "time-limit"
    assert_witnessed(shrunk, FAULTY["slack_as_integer"])


def test_a_sound_generator_gives_no_model():
    shrunk = twocut.shrink(twocut.load_example("wedge"), "deepest")
    assert (shrunk.status, shrunk.model, shrunk.witness) == ("no-invalid-cut", None, None)


def test_a_generator_that_raises_on_the_model_itself_is_reported():
    with pytest.raises(GeneratorError, match="ZeroDivisionError"):
        twocut.shrink(twocut.load_example("wedge"), lambda tableau: 1 / 0)


def test_an_isolated_vertex_is_reached_from_scratch_with_its_own_basis():
    checked = 0
    for seed in range(60):
        vertex = Relaxation(edits.plain(random_milp(seed))).solve()
        if not vertex.optimal or (vertex.basis.status == 3).any():
            continue
        again, count = Relaxation(edits.isolated(vertex)).solve(), vertex.model.column_count
        assert again.point == pytest.approx(vertex.point, abs=1e-7)
        assert again.basis.basic.tolist() == [j for j in vertex.basis.basic if j < count]
        checked += 1
    assert checked > 30


def test_substituting_a_column_out_of_a_tight_row_keeps_the_lp_optimum():
    checked = 0
    for seed in range(30):
        model = edits.plain(random_milp(seed))
        if not (vertex := Relaxation(model).solve()).optimal:
            continue
        tight = vertex.basis.status[model.column_count :] != 1
        for entry in np.flatnonzero(tight[model.rows.owners])[:1]:
            row, column = model.rows.owners[entry], model.columns[entry]
            smaller = edits.with_substituted(model, row, column, vertex.activities[row])
            there = smaller.objective_value(np.delete(vertex.point, column))
            assert Relaxation(smaller).solve().value == pytest.approx(there, abs=1e-6)
            checked += 1
    assert checked > 15


def test_a_bug_that_needs_variables_to_be_gone_is_found_near_the_solution():
    def shy(tableau):
        if tableau.model.column_count < 40:
            yield {}, 1

    model = twocut.model_from_arrays(np.arange(1, 51), [[2] * 50], row_lower=1, upper=1)
    shrunk = twocut.shrink(model, shy)
    assert "variables fixed" in shrunk.reason
    assert_witnessed(shrunk, shy)
