import itertools
from dataclasses import replace

import numpy as np
import pytest

from support.random_milps import random_milp
from twocut.diagnosis.degeneracy import pivots as pivots_module
from twocut.diagnosis.degeneracy.effect import Effect
from twocut.diagnosis.degeneracy.measures import Degeneracy
from twocut.diagnosis.degeneracy.other_bases import (
    optimal_vertices,
    sample_bases,
    spread_of,
    spread_sentence,
)
from twocut.diagnosis.degeneracy.pivots import degenerate_pivots
from twocut.errors import InputError
from twocut.formats.models import parse_model, read_model
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.pairs import pair_scene


def random_vertices(count):
    vertices = (Relaxation(random_milp(seed)).solve() for seed in range(count))
    return [vertex for vertex in vertices if vertex.optimal]


def vertex_of(data, name):
    return Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")).solve()


def whole_matrix(model):
    return np.hstack([model.matrix.toarray(), -np.eye(model.row_count)])


def is_dual_feasible(model, status):
    """By dense linear algebra. A singular basis is not."""
    matrix, basic = whole_matrix(model), status == BASIC
    if abs(np.linalg.det(matrix[:, basic])) < 1e-9:
        return False
    cost = np.r_[model.cost, np.zeros(model.row_count)] * (1 if model.sense == "min" else -1)
    reduced = cost - np.linalg.solve(matrix[:, basic].T, cost[basic]) @ matrix
    wrong = np.select(
        [status == LOWER, status == UPPER, status == ZERO], [-reduced, reduced, abs(reduced)]
    )
    return (wrong[model.variable_lower < model.variable_upper] < 1e-9).all()


def test_the_counts_and_the_condition_agree_with_highs_and_numpy():
    for vertex in random_vertices(60):
        model, found = vertex.model, Degeneracy.of(vertex)
        values, basic = np.r_[vertex.point, vertex.activities], vertex.basis.status == BASIC
        at_bound = np.isclose(values, model.variable_lower) | np.isclose(
            values, model.variable_upper
        )
        assert found.degenerate_basics.tolist() == np.flatnonzero(basic & at_bound).tolist()
        costless = abs(Relaxation.at_basis(model, vertex.basis).reduced_costs()) < 1e-9
        movable = ~basic & (model.variable_lower < model.variable_upper)
        assert found.zero_reduced_costs.tolist() == np.flatnonzero(costless & movable).tolist()
        condition = np.linalg.cond(whole_matrix(model)[:, basic], 1)
        assert condition / 10 <= found.condition <= condition * (1 + 1e-9)


def test_a_model_without_rows_has_a_basis_too():
    model = parse_model("Maximize\n x\nSubject To\nBounds\n x <= 2.5\nGeneral\n x\nEnd", "bare")
    vertex = Relaxation(model).solve()
    assert Degeneracy.of(vertex).condition == 1
    assert len(degenerate_pivots(vertex, Progress())) == 0


@pytest.mark.slow
def test_the_pivots_are_all_the_exchanges_that_stay_optimal():
    total = 0
    for vertex in random_vertices(100):
        model, status = vertex.model, vertex.basis.status
        values, expected = np.r_[vertex.point, vertex.activities], set()
        for leaving in Degeneracy.of(vertex).degenerate_basics.tolist():
            rest = LOWER if np.isclose(values[leaving], model.variable_lower[leaving]) else UPPER
            for entering in np.flatnonzero(status != BASIC).tolist():
                other = status.copy()
                other[[leaving, entering]] = rest, BASIC
                if is_dual_feasible(model, other):
                    expected.add((leaving, entering))
        pivots = degenerate_pivots(vertex, Progress())
        assert {pivots[k][:2] for k in range(len(pivots))} == expected
        for k in range(len(pivots)):
            after = Relaxation.at_basis(model, pivots[k].applied_to(vertex.basis)).solve()
            assert after.point == pytest.approx(vertex.point)
        total += len(pivots)
    assert total > 100


def test_a_pivot_is_said_to_change_a_pair_exactly_when_it_does(data):
    vertex = vertex_of(data, "p0201")
    tableau, pivots = Relaxation(vertex.model).tableau(), degenerate_pivots(vertex, Progress())
    pair = int(tableau.integer_rows[0]), int(tableau.fractional_rows[0])
    before, changes = pair_scene(tableau, *pair), pivots.changes(tableau, pair)
    movable = np.isin(pivots.entering, tableau.nonbasic.variables) & (pivots.leaving != pair[0])
    tried = np.flatnonzero(movable)[::12]
    for k in tried:
        result = Relaxation.at_basis(vertex.model, pivots[k].applied_to(vertex.basis)).tableau()
        assert (pair_scene(result, *pair).names != before.names) == changes[k]
    assert set(changes[tried]) == {False, True}


def test_a_long_list_of_pivots_says_that_it_stops(data, monkeypatch):
    monkeypatch.setattr(pivots_module, "MAX_PIVOTS_LISTED", 10)
    pivots = degenerate_pivots(vertex_of(data, "p0201"), Progress())
    assert (len(pivots), pivots.complete) == (10, False)


@pytest.mark.slow
def test_sampled_bases_are_optimal_and_all_different():
    other_points = 0
    edge = "Maximize\n x + y\nSubject To\n x + y <= 3\n x <= 2\n y <= 2\nEnd"
    for vertex in (*random_vertices(20), Relaxation(parse_model(edge, "edge")).solve()):
        found = list(itertools.islice(optimal_vertices(vertex, 0, Progress()), 4))
        assert len({other.basis.status.tobytes() for other in found}) == len(found)
        for other in found:
            assert other.value == pytest.approx(vertex.value)
            assert is_dual_feasible(vertex.model, other.basis.status)
            other_points += not np.allclose(other.point, vertex.point)
    assert other_points


def test_sampling_is_repeatable_and_gives_each_generators_own_bound(data):
    vertex, names = vertex_of(data, "p0201"), ["gmi", "deepest"]
    first, again = (list(sample_bases(vertex, names, 4, 7, PAPER, Progress())) for _ in range(2))
    assert [one.bounds for one in first] == [one.bounds for one in again]
    assert first[0].basis.same_as(vertex.basis)
    step = cutting_step(Relaxation.at_basis(vertex.model, first[-1].basis), "deepest")
    assert first[-1].bounds["deepest"] == step.after.value
    least, median, greatest = spread_of(first, "gmi")
    assert vertex.value < least <= median <= greatest
    assert least < greatest
    assert spread_sentence(first, exhausted=False).startswith("4 optimal bases. The bound varies")


def test_a_unique_basis_gives_one_sample(data):
    vertex = vertex_of(data, "flugpl")
    samples = list(sample_bases(vertex, ["gmi"], 5, 0, PAPER, Progress()))
    assert spread_sentence(samples, exhausted=True) == "No other optimal basis was found."
    with pytest.raises(InputError, match="from 1 to"):
        list(sample_bases(vertex, ["gmi"], 0, 0, PAPER, Progress()))


def test_stricter_safeguards_keep_fewer_cuts_and_reach_a_weaker_bound(data):
    vertex = vertex_of(data, "p0201")
    usual, strict = (
        Effect.of(vertex, "deepest", safeguards, Progress())
        for safeguards in (PAPER, replace(PAPER, dynamism=3))
    )
    assert strict.rejected[Reason.DYNAMISM] > usual.rejected[Reason.DYNAMISM] == 0
    assert strict.gmi_cuts + strict.two_row_cuts < usual.gmi_cuts + usual.two_row_cuts
    assert vertex.value <= strict.bound < usual.bound
