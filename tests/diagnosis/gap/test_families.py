"""Rows and columns fall into the families that their author had in mind."""

import numpy as np
import pytest

from support.needs import data_path
from support.weak_models import WRITERS, facilities, job_shop, lot_sizing
from twocut import load_example, read_model
from twocut.diagnosis.gap.families import Families
from twocut.diagnosis.gap.family_pairs import family_pairs, grouped, only
from twocut.diagnosis.gap.stems import split_names
from twocut.lp.relaxation import Relaxation
from twocut.separation.all_pairs.pair_map import PairStatus, pair_map_of


def sizes(model, kind):
    return {one.name: len(one.members) for one in Families.of(model).all if one.kind == kind}


@pytest.mark.parametrize("writer", WRITERS)
def test_every_writers_names_give_the_same_families(writer):
    model = facilities(4, 6, 0).model(writer, seed=1)
    assert sizes(model, "row") == {"link": 4, "serve": 6}
    assert sizes(model, "column") == {"open": 4, "ship": 24}
    model = lot_sizing(3, 5, 0).model(writer, seed=1)
    assert sizes(model, "row") == {"setup": 15, "balance": 15}


@pytest.mark.parametrize(
    ("rows", "columns", "stems"),
    [
        ("max_flow_1 max_flow_2 min_flow_1 max_cap_1", "x1", "max_flow max_flow min_flow max_cap"),
        ("order1_0_1 order1_0_2 order2_0_1 order2_0_2", "x1", "order1 order1 order2 order2"),
        ("cap1_1 cap2_1 cap3_1 cap4", "x1", "cap cap cap cap"),
        ("co2_limit_1 co2_limit_2", "x1", "co2_limit co2_limit"),
        ("need_New_York need_Rome", "buy_New_York buy_Rome", "need need"),
        ("need_tea need_jam need_oil budget", "x1", "need need need budget"),
        ("r_l_band(1)_ r_u_band(1)_ c_e_b(1)_flow(2)_", "x1", "band band b_flow"),
        ("c1[3] c2[3] b[1].cap[2]", "x1", "c1 c2 b.cap"),
        ("( _ 12 <b>", "x1", "( - - <b>"),
    ],
)
def test_stems(rows, columns, stems):
    rows, columns = rows.split(), columns.split()
    split, _ = split_names(rows, columns, [0] * len(rows), [0] * len(columns))
    assert [name.stem or "-" for name in split] == stems.split()


def test_names_that_say_nothing_give_way_to_structure():
    model = facilities(4, 6, 0).model(None, seed=2)
    assert sizes(model, "row") == {"aggregated link": 4, "continuous equation": 6}
    assert sizes(model, "column") == {"binary": 4, "continuous": 24}
    assert sizes(job_shop(3, 3, 0)[0].model(None, seed=2), "row") == {"big M": 18, "precedence": 9}


def test_rows_of_one_shape_that_are_named_one_by_one_are_a_family():
    assert sizes(load_example("lot-sizing"), "row") == {"continuous equation": 8, "cap": 8}


def test_cuts_are_a_family_of_their_own():
    model = load_example("big-m").with_cuts([([0], [1.0], 0.5)])
    assert sizes(model, "row") == {"balance": 6, "setup": 6, "cuts": 1}


@pytest.mark.slow
def test_the_map_of_pairs_is_summed_up_filtered_and_grouped_by_family():
    model = read_model(data_path("miplib3/gesa2.mps.gz"))
    families, whole = Families.of(model), pair_map_of(Relaxation(model).tableau())

    def cells(pair_map):
        return {
            pair_map.pair_at(at): (status, np.nan_to_num(pair_map.gain_at(at)))
            for at, status in enumerate(pair_map.status.ravel().tolist())
            if status != PairStatus.SAME_ROW
        }

    every, found = cells(whole), family_pairs(whole, families)
    assert len(found) > 2
    assert sum(one.pairs for one in found) == len(every)
    assert cells(grouped(whole, families)) == every
    assert (np.diff(families.codes[grouped(whole, families).vertical]) >= 0).all()
    for one in found:
        own = {
            pair: cell
            for pair, cell in every.items()
            if tuple(map(families.holding, pair)) == (one.across, one.down)
        }
        assert cells(only(whole, one)) == own
        gains = [gain for status, gain in own.values() if status < PairStatus.REJECTED]
        assert (one.with_cuts, one.best) == (len(gains), max(gains, default=0))
