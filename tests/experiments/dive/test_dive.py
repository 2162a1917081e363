from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from support.diving import instance_with_target, removing
from support.random_milps import extreme_solutions, lp_value_by_scipy, random_milp
from twocut.errors import CancelledError, InputError, SolverError
from twocut.examples import load_example
from twocut.experiments.dive.diver import Diver, run_dive
from twocut.experiments.dive.invalid_cuts import invalid_cuts
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import Target, find_target, given_target
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.nodes.cutting_step import cutting_step
from twocut.progress import Progress
from twocut.separation.generators.registry import GENERATORS


@pytest.fixture(scope="module")
def lots():
    model = load_example("lot-sizing")
    return model, find_target(model)


@pytest.mark.slow
@pytest.mark.parametrize("generator", ["gmi", "deepest"])
@pytest.mark.parametrize("name", ["p0033", "lseu", "bell5", "flugpl", "egout", "gt2"])
def test_a_full_dive_ends_integral_with_the_gap_closed(data, name, generator):
    dive = run_dive(*instance_with_target(data, name), DiveSettings(generator=generator))
    assert (dive.status, dive.failures) == ("integral", ())
    assert dive.gap_closed[-1] == pytest.approx(100, abs=1e-3)
    assert (np.diff(dive.gap_closed) > -1e-4).all()


@pytest.mark.slow
@pytest.mark.parametrize("generator", ["gmi", "deepest"])
@pytest.mark.parametrize("name", ["p0033", "flugpl", "bell3a"])
def test_ten_rounds_at_each_node_make_no_invalid_cut(data, name, generator):
    dive = run_dive(*instance_with_target(data, name), DiveSettings(generator=generator, rounds=10))
    assert (dive.status, max(len(node.rounds) for node in dive.nodes)) == ("integral", 10)


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_dives_on_random_models_end_at_the_optimum_by_enumeration(generator):
    ended = 0
    for seed in range(15):
        model = random_milp(seed, continuous=False)
        if len(points := extreme_solutions(model)):
            best = (min if model.sense == "min" else max)(points, key=model.objective_value)
            settings = DiveSettings(generator=generator, seed=seed)
            dive = run_dive(model, given_target(model, best), settings)
            assert dive.status == "integral"
            assert dive.nodes[-1].end.value == pytest.approx(model.objective_value(best))
            assert dive.gap_closed[-1] == pytest.approx(100)
            ended += 1
    assert ended >= 5


def test_the_gap_is_read_after_the_cuts_that_follow_each_branching(lots):
    model, target = lots
    dive, root = run_dive(model, target), lp_value_by_scipy(model)
    for depth, node in enumerate(dive.nodes):
        lp, _ = dive.lp_at(depth, len(node.rounds))
        assert np.count_nonzero(lp.lower == lp.upper) - sum(model.lower == model.upper) == depth
        share = (lp_value_by_scipy(lp) - root) / (target.value - root)
        assert dive.gap_closed[depth] == pytest.approx(100 * share, abs=1e-5)


def test_every_round_of_every_node_is_rebuilt_with_its_basis_and_its_cuts(data):
    dive = run_dive(*instance_with_target(data, "p0033"), DiveSettings(rounds=2))
    for depth, node in enumerate(dive.nodes):
        for number, made in enumerate(node.rounds):
            relaxation = Relaxation(*dive.lp_at(depth, number))
            vertex = relaxation.solve()
            assert vertex.iterations == 0
            assert vertex.value == pytest.approx(made.start.value)
            assert len(vertex.fractional_rows()) == made.fractional_rows
            again = cutting_step(relaxation, "gmi").rounds[0]
            recorded = {cut.origin.rows for cut in made.cuts if cut.origin.kind == "gmi"}
            assert {cut.origin.rows for cut in again.cuts + again.rejected} == recorded
    with pytest.raises(InputError, match="no node at depth 99"):
        dive.lp_at(99)
    with pytest.raises(InputError, match="no round 8"):  # Users count them from 1.
        dive.lp_at(0, 7)


@pytest.mark.slow
def test_a_seed_repeats_its_dive_and_the_branching_is_uniform():
    halves = model_from_arrays([-1] * 4, 2 * np.eye(4), row_upper=0.01)  # Too near 0 to cut.
    target = find_target(halves)

    def order(seed):
        dive = run_dive(halves, target, DiveSettings(generator="gmi", seed=seed))
        return [halves.column_index(node.fixing.column) for node in dive.nodes[1:]]

    orders = [order(seed) for seed in range(80)]
    assert orders[5] == order(5)
    assert all(sorted(one) == [0, 1, 2, 3] for one in orders)
    firsts = Counter(one[0] for one in orders)
    assert all(10 <= firsts[column] <= 30 for column in range(4))


@pytest.mark.parametrize("violation", [1e-6, 0.5])
def test_a_wrong_generator_is_caught_with_its_cut_and_its_node(lots, monkeypatch, violation):
    model, target = lots
    monkeypatch.setitem(GENERATORS, "wrong", removing(target.point, violation, after_calls=1))
    dive = run_dive(model, target, DiveSettings(generator="wrong"))
    [failure] = dive.failures
    assert (dive.status, failure.kind, failure.depth) == ("failed", "invalid-cut", 1)
    assert len(dive.gap_closed) == 1
    at_target = dict(zip(model.column_names, target.point, strict=True))
    activity = sum(a * at_target[name] for name, a in failure.cut.coefficients.items())
    assert failure.cut.rhs - activity == pytest.approx(violation, rel=1e-4)
    assert failure.violation == pytest.approx(violation, rel=1e-4)
    tableau = Relaxation(*dive.lp_at(1, failure.round - 1)).tableau()
    assert model.column_index(failure.cut.rows[-1]) in tableau.fractional_rows


def test_the_tolerance_grows_with_the_terms_but_only_so_far(lots):
    cut = cutting_step(Relaxation(lots[0])).cuts[0]

    def fires(size, violation):
        sized = replace(cut, columns=np.array([0]), values=np.array([size]), rhs=size + violation)
        empty = replace(cut, columns=np.empty(0, int), values=np.empty(0), rhs=-1.0)
        return len(list(invalid_cuts([empty, sized, empty], np.ones(1), 0, 1)))

    assert (fires(1, 5e-8), fires(1, 2e-7)) == (0, 1)
    assert (fires(1e7, 5e-6), fires(1e7, 2e-5)) == (0, 1)
    assert (fires(1e12, 5e-4), fires(1e12, 2e-3)) == (0, 1)
    assert fires(np.nan, 0) == 1


def _gives_up(vertex):
    raise SolverError("HiGHS gave up.")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (_gives_up, "gave up"),
        (lambda vertex: Vertex.without_optimum(vertex.model, "infeasible"), "infeasible"),
        (lambda vertex: replace(vertex, value=1e6), "the bound 1000000"),
    ],
)
def test_solver_trouble_is_never_called_an_invalid_cut(lots, monkeypatch, spoil, said):
    diver, solve = Diver(*lots, DiveSettings()), Relaxation.solve
    diver.step()
    monkeypatch.setattr(Relaxation, "solve", lambda self: spoil(solve(self)))
    dive = diver.step()
    [failure] = dive.failures
    assert (dive.status, failure.kind, failure.depth, failure.cut) == ("failed", "solver", 1, None)
    assert said in failure.message


def test_limits_and_cancelling(lots):
    shallow = run_dive(*lots, DiveSettings(max_depth=1))
    assert (shallow.status, shallow.gap_closed) == ("depth-limit", run_dive(*lots).gap_closed[:2])
    late = run_dive(*lots, DiveSettings(time_limit=1e-9))
    assert (late.status, late.gap_closed, late.failures) == ("time-limit", [], ())
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        run_dive(*lots, progress=progress)


def test_a_value_with_no_solution_serves_at_the_root_only(lots):
    model, target = lots
    value, root = Target(target.value, None, "value"), DiveSettings(max_depth=0)
    assert run_dive(model, value, root).gap_closed == run_dive(model, target, root).gap_closed
    with pytest.raises(InputError, match="needs a solution to branch towards"):
        run_dive(model, value)
    with pytest.raises(InputError, match="better than the LP bound"):
        run_dive(model, Target(0, None, "value"), root)


def test_a_gap_counts_however_large_the_constant():
    for offset, upper, has_gap in (1e9, 1.5, True), (1e9, 1, False), (0, 1, False):
        dive = run_dive(model_from_arrays([-1], [[1]], row_upper=upper, offset=offset))
        assert (dive.has_gap, dive.gap_closed[-1]) == (has_gap, pytest.approx(100))
