"""The methods for large tableaux, forced on small ones, against the plain ones."""

import itertools

import numpy as np
import pytest

from support.tableaux import copies, large_methods
from twocut.diagnosis import funnel as funnel_module
from twocut.diagnosis import tally as tally_module
from twocut.diagnosis.findings import Diagnosis
from twocut.errors import LimitError
from twocut.formats.models import parse_model, read_model
from twocut.geometry.paper.cuts import paper_cuts
from twocut.lp import tableau_rows
from twocut.lp.basis import BASIC, LOWER, UPPER, Basis
from twocut.lp.relaxation import Relaxation
from twocut.outcomes import Reason
from twocut.progress import Progress
from twocut.separation.all_pairs import pair_map as pair_map_module
from twocut.separation.all_pairs.outcomes import gain_over_gmi
from twocut.separation.all_pairs.pair_map import pair_map_of, sample_map
from twocut.separation.all_pairs.survey import Survey
from twocut.separation.generators import selection
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.pairs import Pair

MODELS = ["p0201", "misc03", "gesa2", "modglob", "fiber", "enigma"]


@pytest.fixture(scope="module")
def solved(data):
    return {name: Relaxation(read_model(data / "miplib3" / f"{name}.mps.gz")) for name in MODELS}


def separate(generator, tableau):
    return GENERATORS[generator].separate(tableau, Progress())


def depths_by_row(made):
    """The depth of each row's GMI cut, and of its deepest other cut if that is deeper."""
    depths = {}
    for cut in made.cuts + made.rejected:
        if cut.rejection in (None, Reason.DUPLICATE):
            row = cut.origin.rows[-1]
            depths[row] = max(cut.depth, depths.get(row, 0))
    return depths


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_deepest_in_blocks_with_bounds_is_as_deep_as_all_cuts(solved, name, monkeypatch):
    everything = separate("allpairs", solved[name].tableau())
    large_methods(monkeypatch)
    tableau = solved[name].tableau()
    assert len(list(Survey(tableau, Progress()))) > 1
    made = separate("deepest", tableau)
    assert made.candidates == everything.candidates
    assert depths_by_row(made) == pytest.approx(depths_by_row(everything), rel=1e-7)


@pytest.mark.slow
def test_no_depth_exceeds_its_bound_and_bounds_spare_many(solved, monkeypatch):
    large_methods(monkeypatch)
    spared = 0
    for relaxation in solved.values():
        survey = Survey(relaxation.tableau(), Progress())
        for _, _, candidates, depths in survey:
            new = np.flatnonzero(~depths.repeats_gmi)
            bounds = survey.bounds.of(candidates, depths, new)
            for part in candidates.batches(new):
                written = [cut.depth for cut in candidates.cuts(part)]
                assert (written <= bounds[np.searchsorted(new, part)]).all()
            spared += np.count_nonzero(bounds < depths.gmi[candidates.ell[new]])
    assert spared > 100


def test_rows_that_share_no_ray_give_no_cut_and_are_not_visited(solved, monkeypatch):
    one = solved["enigma"].solve()
    large_methods(monkeypatch)
    tableau = Relaxation.at_basis(*copies(one.model, one.basis, 4)).tableau()
    visited = set()
    for block, *_ in Survey(tableau, Progress()):
        visited |= {*itertools.product(block.integer.rows[block.partners], block.fractional.rows)}
    others = {*itertools.product(tableau.integer_rows, tableau.fractional_rows)} - visited
    assert len(others) > len(visited)
    for rows in sorted(others)[::9]:
        reasons = paper_cuts(Pair.of(tableau, *rows).scene).reasons
        assert len(reasons) == 2
        assert set(reasons.values()) <= {Reason.NO_RAY, Reason.SINGLE_POINT}


def test_equal_integer_rows_are_visited_once_and_all_counted(monkeypatch):
    rows = (
        "2 x + 4 y + 4 a + 3 b - 3 c <= 10\n 2 x + 2 y + 4 a + 2 b - c <= 5\n u - x = 1\n v - x = 2"
    )
    cost, bounds = "12 x + 20 y + 22 a + 13 b - 16 c", "u >= 1\n v >= 2"
    text = f"Maximize\n {cost}\nSubject To\n {rows}\nBounds\n {bounds}\nGeneral\n x y u v\nEnd"
    model = parse_model(text, "equal")
    status = [BASIC if name in "xyuv" else LOWER for name in model.column_names] + [UPPER] * 4
    tableau = Relaxation.at_basis(model, Basis(np.array(status, np.int8))).tableau()
    plain, plain_map = separate("deepest", tableau), pair_map_of(tableau)
    large_methods(monkeypatch)
    survey = Survey(tableau, Progress(), distinct=True)
    assert (len(survey.integer_rows), len(survey.integer.rows)) == (3, 1)
    made = separate("deepest", tableau)
    assert made.candidates == plain.candidates > 3
    assert [str(cut) for cut in made.cuts] == [str(cut) for cut in plain.cuts]
    assert np.array_equal(pair_map_of(tableau).status, plain_map.status)


def cells_of(pair_map):
    return {
        pair_map.pair_at(at): (pair_map.status.flat[at], np.nan_to_num(pair_map.gain_at(at)))
        for at in range(pair_map.status.size)
    }


@pytest.mark.slow
@pytest.mark.parametrize("name", ["p0201", "gesa2"])
def test_the_funnel_and_the_map_are_the_same_in_blocks(solved, name, monkeypatch):
    tableau = solved[name].tableau()
    plain, plain_cells = Diagnosis.of(tableau), cells_of(pair_map_of(tableau))
    large_methods(monkeypatch)
    blocked, cells = Diagnosis.of(tableau), cells_of(pair_map_of(tableau))
    assert blocked.funnel.cuts.counts() == plain.funnel.cuts.counts()
    assert blocked.close_call_count == plain.close_call_count
    for unit in "pairs", "sides":
        ours, theirs = (getattr(one.funnel, unit).counts() for one in (blocked, plain))
        for counts in ours, theirs:  # Which of two equal cuts is the repeat depends on the order.
            counts["kept"] += counts.pop(Reason.DUPLICATE, 0)
        assert ours == theirs
    assert cells.keys() == plain_cells.keys()
    np.testing.assert_allclose([cells[pair] for pair in plain_cells], [*plain_cells.values()], 1e-6)


@pytest.mark.slow
def test_with_too_many_cuts_the_funnel_counts_all_and_lists_the_deepest(solved, monkeypatch):
    tableau = solved["p0201"].tableau()
    whole = Diagnosis.of(tableau).funnel
    large_methods(monkeypatch)
    monkeypatch.setattr(funnel_module, "TESTED_NONZEROS", 40_000)
    monkeypatch.setattr(tally_module, "MAX_OUTCOMES_LISTED", 5)
    diagnosis = Diagnosis.of(tableau)
    for unit in "pairs", "sides", "cuts":
        tally = getattr(diagnosis.funnel, unit)
        assert sum(tally.counts().values()) == len(getattr(whole, unit))
        assert tally.counts()["untested"] > len(tally.ending_in("untested")) == 5
    best = [one.cuts.ending_in("kept").gain[0] for one in (diagnosis.funnel, whole)]
    assert best[0] == pytest.approx(best[1])
    assert any("untested" in finding.sentence for finding in diagnosis.findings())


def test_allpairs_keeps_the_cuts_of_greatest_gain_and_counts_the_others(solved, monkeypatch):
    tableau = solved["p0201"].tableau()

    def gains(made):
        cuts = made.cuts + made.rejected
        gmi = {cut.origin.rows[0]: cut.depth for cut in cuts if cut.kind == "gmi"}
        two_row = [cut for cut in cuts if cut.kind != "gmi"]
        return sorted(float(gain_over_gmi(cut.depth, gmi[cut.origin.rows[1]])) for cut in two_row)

    whole = separate("allpairs", tableau)
    monkeypatch.setattr(selection, "MAX_ALLPAIRS_CUTS", 50)
    limited = separate("allpairs", tableau)
    assert (whole.left_out, limited.left_out) == (0, len(gains(whole)) - 50)
    assert gains(limited) == pytest.approx(gains(whole)[-50:])


def test_a_short_ranking_is_the_head_of_the_whole_one(solved, monkeypatch):
    tableau = solved["p0201"].tableau()
    whole = pair_map_of(tableau)
    monkeypatch.setattr(pair_map_module, "MAX_PAIRS_LISTED", 70)
    assert pair_map_of(tableau).ranking.tolist() == whole.ranking[:70].tolist()
    assert sample_map(tableau).opening_pair() in map(whole.pair_at, whole.ranking[:70])


def test_partial_maps_hold_the_rows_that_are_done(solved, monkeypatch):
    large_methods(monkeypatch)
    monkeypatch.setattr(pair_map_module, "FIRST_PARTIAL_SECONDS", -1)
    partial = []
    whole = pair_map_of(solved["p0201"].tableau(), on_partial=partial.append)
    assert 0 < partial[0].missing == len(whole.vertical) - len(partial[0].vertical)
    assert cells_of(partial[0]).items() <= cells_of(whole).items()


def test_too_many_nonzeros_are_refused_after_a_sample(solved, monkeypatch):
    large_methods(monkeypatch)
    monkeypatch.setattr(tableau_rows, "MAX_TABLEAU_NONZEROS", 1000)
    one = solved["p0201"].solve()
    tableau, reports = Relaxation.at_basis(*copies(one.model, one.basis, 6)).tableau(), []
    with pytest.raises(LimitError, match="nonzeros; the limit is 1,000"):
        tableau.rows(tableau.basic, Progress(lambda *report: reports.append(report)))
    assert not reports
    assert len(Pair.of(tableau, *tableau.basic[:2]).nonbasics) > 0
