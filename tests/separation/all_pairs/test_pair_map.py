from dataclasses import replace

import numpy as np
import pytest

import twocut
from twocut.geometry.choice import CutChoice
from twocut.safeguards import CGLGMI
from twocut.separation.all_pairs import pair_map as pair_map_module
from twocut.separation.all_pairs.pair_map import PairStatus, pair_map_of
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair


@pytest.fixture(scope="module")
def tableau(data):
    return twocut.optimal_tableau(twocut.read_model(data / "miplib3" / "p0201.mps.gz"))


def test_every_pair_is_ranked_once_with_the_greatest_gain_first(tableau):
    pair_map = pair_map_of(tableau)
    pairs = [pair_map.pair_at(position) for position in pair_map.ranking]
    rows = [*tableau.integer_rows, *tableau.fractional_rows]
    assert sorted(pairs) == sorted((a, b) for a in rows for b in tableau.fractional_rows if a != b)
    assert [pair_map.position_of(pair) for pair in pairs] == pair_map.ranking.tolist()
    with_cut = pair_map.ranking[pair_map.status.flat[pair_map.ranking] < PairStatus.REPEATS_GMI]
    assert (np.diff([pair_map.gain_at(position) for position in with_cut]) <= 1e-8).all()


@pytest.mark.slow
def test_each_cell_agrees_with_the_pair_on_its_own(tableau):
    pair_map, seen = pair_map_of(tableau), set()
    for position in pair_map.ranking[::3]:
        outcome = PairStatus(pair_map.status.flat[position])
        pair = Pair.of(tableau, *pair_map.pair_at(position))
        seen.add(outcome)
        assert bool(pair.cuts.paper) == (outcome < PairStatus.NO_CUT)
        if pair.cuts.paper:
            deepest = pair.deepest(pair.cuts.paper)
            assert outcome.name.lower() == (
                "repeats_gmi" if pair.cuts.repeats_gmi(deepest) else deepest.kind
            )
            gain = pair.in_model[deepest].depth / pair.gmi_in_model[0].depth
            assert pair_map.gain_at(position) == pytest.approx(gain)
    assert len(seen) >= 5


@pytest.fixture(scope="module")
def strict(tableau):
    return twocut.optimal_tableau(tableau.model, safeguards=replace(CGLGMI, dynamism=190))


@pytest.mark.slow
def test_a_pair_is_rejected_just_when_the_cut_that_it_opens_on_is(strict):
    pair_map = pair_map_of(strict)
    statuses = pair_map.status.flat[pair_map.ranking]
    kept, rejected = statuses < PairStatus.REJECTED, statuses == PairStatus.REJECTED
    assert not pair_map.untested
    assert min(kept.sum(), rejected.sum()) > 20
    assert np.flatnonzero(kept).max() < np.flatnonzero(rejected).min()
    for position in pair_map.ranking[kept | rejected]:
        cut = choose_cut(Pair.of(strict, *pair_map.pair_at(position)), CutChoice()).in_model
        status = PairStatus(pair_map.status.flat[position])
        assert status.name.lower() == ("rejected" if cut.rejection else cut.kind)


def test_of_very_many_cuts_the_deepest_are_tested_and_the_others_counted(strict, monkeypatch):
    monkeypatch.setattr(pair_map_module, "TESTED_ENTRIES", 100 * strict.model.column_count)
    quick, whole = pair_map_of(strict), pair_map_of(strict, test_all=True)

    def rejected(pair_map):
        return set(map(pair_map.pair_at, np.flatnonzero(pair_map.status == PairStatus.REJECTED)))

    assert quick.untested > whole.untested == 0
    assert PairStatus.UNTESTED in quick.status
    for position in np.flatnonzero(quick.status < PairStatus.UNTESTED):
        there = whole.position_of(quick.pair_at(position))
        assert whole.status.flat[there] == quick.status.flat[position]
    assert rejected(quick) < rejected(whole)
    assert quick.pair_at(quick.ranking[0]) == whole.pair_at(whole.ranking[0])
