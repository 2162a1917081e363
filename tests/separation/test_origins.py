"""The stored form of origins, which anyone may have changed."""

import json
import random
from collections import Counter
from dataclasses import replace

import pytest

import twocut
from support.random_milps import random_packing
from twocut.errors import InputError
from twocut.exact.proving import Prover
from twocut.nodes.moves import RowMove
from twocut.nodes.rounds import Rounds
from twocut.origin import CUSTOM, MEMBERS
from twocut.separation.origins import (
    CglOrigin,
    PolyhedronOrigin,
    SplitOrigin,
    origin_document,
    read_origin,
)

MODEL, POINTS = random_packing(0)
CUTS = twocut.root_cuts(
    MODEL, "best", safeguards=twocut.Safeguards(best_work=2000), prove=False
).cuts
ORIGINS = [
    *(cut.origin for cut in (*CUTS, *twocut.root_cuts(twocut.load_example("workshop")).cuts)),
    CUSTOM,
    CglOrigin("gmi", ()),
    SplitOrigin("custom", (), ((CUTS[0].origin.rows[0], 1), (2, -3)), 4),
    PolyhedronOrigin("custom", (0, 1), ((-1, 0, 0), (0, -1, 0), (1, 1, 2))),
    PolyhedronOrigin("custom", CUTS[0].origin.rows, ((-1, 0), (1, 1))),
]
ODD = [None, True, "", "row", "paper", "body", "split", -1, -2, 0, 1, 9, 10**30, 1e300, 0.5, [], {}]


def stored(origin):
    return json.loads(json.dumps(origin_document(origin)))


def test_each_member_reads_back_as_it_was():
    assert {origin.tag for origin in ORIGINS} == set(MEMBERS) - {"octahedron"}
    for origin in ORIGINS:
        assert read_origin(stored(origin), MODEL) == origin


@pytest.mark.parametrize("row", ["z", "s[c]"])
def test_a_row_may_be_the_objectives_or_a_slacks(row):
    model = twocut.load_example("textbook")
    [cut] = Rounds.start(model).apply(RowMove(row, "gomory")).cuts[0]
    assert (cut.label, cut.proved) == (f"gomory cut of {row}", True)
    assert read_origin(stored(cut.origin), model) == cut.origin


def spoilt(value, numbers):
    if not (isinstance(value, dict | list) and value) or numbers.random() < 0.1:
        return numbers.choice(ODD)
    place = numbers.choice(list(value) if isinstance(value, dict) else range(len(value)))
    if numbers.random() < 0.2:
        del value[place]
    else:
        value[place] = spoilt(value[place], numbers)
    return value


def test_a_damaged_origin_is_refused_or_proves_nothing_false():
    numbers, seen, prover = random.Random(0), Counter(), Prover(twocut.optimal_tableau(MODEL))
    documents = list({origin.tag + origin.kind: origin for origin in ORIGINS[::-1]}.values())
    for _ in range(600):
        try:
            origin = read_origin(spoilt(stored(numbers.choice(documents)), numbers), MODEL)
        except InputError:
            seen["refused"] += 1
            continue
        assert origin.describe(origin.row_names(MODEL)).startswith(origin.kind)
        cut = prover.proved(replace(CUTS[0], origin=origin, rhs=CUTS[0].rhs + numbers.randrange(2)))
        assert not cut.proved or max(map(cut.violation, POINTS)) <= 1e-9
        seen[cut.proved] += 1
    assert min(seen["refused"], seen[False]) > 100
    assert seen[True]
