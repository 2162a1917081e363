"""The array code over all pairs against the plain code for one pair."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from support.random_milps import random_milp
from support.tableaux import all_rows, large_methods, with_rows
from twocut.formats.models import read_model
from twocut.geometry.paper.cuts import SIDES, gmi_cut, paper_cuts
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.all_pairs.bodies import SIDE_REASONS, reasons_without_spread, side_reasons
from twocut.separation.all_pairs.survey import Survey
from twocut.separation.origins import origin_of
from twocut.separation.pairs import Pair


def compare(tableau, every=1, weaker_by=1e-7):
    parts = Survey(tableau, Progress())
    return sum(compare_block(tableau, part, every, weaker_by) for part in parts)


def compare_block(tableau, survey, every, weaker_by):
    block, candidates, compared = survey.block, survey.candidates, 0
    survey.depths.measure(Progress())
    codes = np.repeat(reasons_without_spread(block.integer)[:, None], len(block.rays), axis=1)
    codes[block.partners] = side_reasons(block, survey.bodies)
    for i, ell in list(np.ndindex(codes.shape[:2]))[::every]:
        pair = Pair.of(tableau, block.integer.rows[i], block.fractional.rows[ell])
        plain = paper_cuts(pair.scene)
        reasons = [SIDE_REASONS[code] for code in codes[i, ell]]
        assert reasons == [plain.reasons.get(side) for side in SIDES]
        chosen = np.flatnonzero((candidates.i == i) & (candidates.ell == ell))
        origins = candidates.origins(chosen)
        assert Counter(origins) == Counter(origin_of(cut, pair.rows) for cut in plain.cuts)
        gmi = gmi_cut(pair.scene, 1).coefficients
        for cut in plain.cuts:
            index = chosen[origins.index(origin_of(cut, pair.rows))]
            [psi] = candidates.coefficients(np.array([index])).dense()
            expected = pair.psi_on_all_nonbasics(cut)
            np.testing.assert_allclose(psi, expected, rtol=weaker_by, atol=1e-8)
            assert (psi >= expected - 1e-7 * np.abs(expected) - 1e-8).all()
            if survey.depths.repeats_gmi[index]:
                np.testing.assert_allclose(cut.coefficients, gmi, rtol=1e-3, atol=1e-8)
            elif np.isfinite(depth := pair.model_cut(cut).depth):
                assert survey.depths.candidates[index] == pytest.approx(depth, rel=100 * weaker_by)
                compared += 1
    return compared


@pytest.mark.slow
def test_random_models_agree():
    relaxations = (Relaxation(random_milp(seed)) for seed in range(200))
    assert sum(compare(one.tableau()) for one in relaxations if one.solve().optimal) >= 50


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p0201", "modglob", "gesa3", "harp2", "dcmulti"])
def test_real_models_agree_before_and_after_cuts(data, name):
    relaxation = Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz"))
    compared = 0
    for _ in range(2):
        tableau = relaxation.tableau()
        pairs = len(tableau.integer_rows) * len(tableau.fractional_rows)
        compared += compare(tableau, every=1 + pairs // 120)
        cutting_step(relaxation, "gmi")
    assert compared >= 10


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p0201", "gesa3"])
def test_the_methods_for_large_tableaux_agree(data, name, monkeypatch):
    large_methods(monkeypatch)
    tableau = Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")).tableau()
    assert compare(tableau, every=len(tableau.integer_rows) // 2 + 1) >= 10


def test_the_residual_of_an_integer_row_is_kept(data):
    tableau = Relaxation(read_model(data / "miplib3" / "p0201.mps.gz")).tableau()
    f = all_rows(tableau).f + 8e-6 * np.isin(tableau.basic, tableau.integer_rows)
    # Off the integer row's nonzeros the arrays never shift r_i, which can cost the residual.
    assert compare(with_rows(tableau, f=f), every=7, weaker_by=1e-4) >= 10


@pytest.fixture(scope="module")
def p0201(data):
    return read_model(data / "miplib3" / "p0201.mps.gz")


def two_row(step):
    made = [*step.cuts, *step.rounds[0].rejected]
    return [cut for cut in made if cut.kind != "gmi"]


def test_deepest_takes_the_deepest_of_all_cuts_for_each_row(p0201):
    everything = two_row(cutting_step(Relaxation(p0201), "allpairs"))
    chosen = two_row(cutting_step(Relaxation(p0201), "deepest"))
    assert sorted(cut.rows[1] for cut in chosen) == sorted({cut.rows[1] for cut in everything})
    for cut in chosen:
        rivals = [other.depth for other in everything if other.rows[1] == cut.rows[1]]
        assert cut.depth == pytest.approx(max(rivals))


@pytest.mark.slow
@pytest.mark.parametrize(("generator", "extreme"), [("longest", max), ("shortest", min)])
def test_longest_and_shortest_go_by_the_segment(p0201, generator, extreme):
    tableau = Relaxation(p0201).tableau()

    def length(cut):
        cuts = paper_cuts(Pair.of(tableau, *cut.origin.rows).scene).cuts
        made = next(one.construction for one in cuts if one.construction.side == cut.side)
        return made.top - made.bottom

    everything = two_row(cutting_step(Relaxation(p0201), "allpairs"))
    chosen = two_row(cutting_step(Relaxation(p0201), generator))
    for cut in chosen[:4]:
        rivals = [length(other) for other in everything if other.rows[1] == cut.rows[1]]
        assert length(cut) == pytest.approx(extreme(rivals))
    assert len(chosen) > 4


def test_cuts_added_in_batches_give_the_bound_of_all(p0201):
    step = cutting_step(Relaxation(p0201), "allpairs")
    at_once = Relaxation(p0201)
    at_once.add_cuts(step.cuts)
    assert step.after.model.cut_count < len(step.cuts)
    assert step.after.value == pytest.approx(at_once.solve().value, rel=1e-9)


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"dynamism": 3.0}, Reason.DYNAMISM),
        ({"support": 5, "support_share": 0.0}, Reason.SUPPORT),
        ({"least_violation": 0.9}, Reason.VIOLATION),
    ],
)
def test_a_rejected_cut_carries_its_reason(p0201, change, reason):
    safeguards = replace(PAPER, **change)
    [made] = cutting_step(Relaxation(p0201), "allpairs", safeguards).rounds

    def fails(cut):
        sizes = np.abs(cut.values)
        return (
            sizes.max() > safeguards.dynamism * sizes.min()
            or len(sizes) > safeguards.largest_support(p0201.column_count)
            or safeguards.least_violation * sizes.max() >= 1
        )

    rejected = [cut for cut in made.rejected if cut.rejection == reason]
    assert rejected
    assert all(map(fails, rejected))
    assert not any(map(fails, made.cuts))


@pytest.mark.parametrize(
    ("name", "best", "closed"),
    [("bell5", 8966406.49, 14.53), ("mas74", 11801.1857, 6.67), ("misc07", 2810, 0.72)],
)
def test_gmi_closes_the_published_gap(data, name, best, closed):
    step = cutting_step(Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")), "gmi")
    share = (step.after.value - step.before.value) / (best - step.before.value)
    assert 100 * share == pytest.approx(closed, abs=0.01)
