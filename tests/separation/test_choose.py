from collections import Counter

import pytest

from support.random_milps import random_milp
from twocut.geometry.choice import CutChoice
from twocut.geometry.scene import Scene
from twocut.lp.relaxation import Relaxation
from twocut.outcomes import Reason
from twocut.safeguards import Safeguards
from twocut.separation.choose import choose_cut
from twocut.separation.pairs import Pair

BOTH_SIDES = Scene.of([0, "1/2"], [[-1, 2], [-1, -1], [1, 2], [1, -1]], bounds=((0, 1), (0, 1)))
RIGHT_ONLY = Scene.of([0, "1/2"], [[1, 2], [1, -1]])
NO_SIDE = Scene.of([0, "1/2"], [[-1, 2], [1, 1]])
TWO_FRACTIONAL = Scene.of(["1/3", "1/2"], [[-1, 2], [-1, -1], [1, 0]])


@pytest.mark.parametrize(
    ("scene", "asked", "wanted"),
    [
        (BOTH_SIDES, (None, None), ("left", "triangle")),
        (BOTH_SIDES, (None, "wedge"), ("left", "wedge")),
        (BOTH_SIDES, ("right", "wedge"), ("right", "triangle")),
        (BOTH_SIDES, ("right", "gmi"), (None, "gmi")),
        (RIGHT_ONLY, (None, None), ("right", "triangle")),
        (RIGHT_ONLY, ("left", None), Reason.NO_RAY),
        (NO_SIDE, (None, None), (None, "best")),
        (NO_SIDE, (None, "split"), (None, "split")),
        (NO_SIDE, (None, "triangle"), Reason.SINGLE_POINT),
        (NO_SIDE, ("left", None), Reason.SINGLE_POINT),
        (TWO_FRACTIONAL, ("left", None), (None, "best")),
        (TWO_FRACTIONAL, (None, "wedge"), Reason.NOT_DEGENERATE),
    ],
)
def test_a_scene_gives_the_nearest_cut_or_the_reason(scene, asked, wanted):
    chosen = choose_cut(scene, CutChoice(*asked))
    assert ((chosen.cut.side, chosen.cut.kind) if chosen.cut else chosen.outcome) == wanted


def test_no_other_cut_stands_in_where_that_is_not_wanted():
    assert choose_cut(TWO_FRACTIONAL, CutChoice(), stand_ins=False).outcome is Reason.NOT_DEGENERATE


@pytest.mark.slow
def test_a_pair_opens_on_its_deepest_cut_that_is_kept():
    seen = Counter()
    for seed in range(150):
        relaxation = Relaxation(random_milp(seed))
        if not relaxation.solve().optimal:
            continue
        tableau = relaxation.tableau(Safeguards(dynamism=5))
        for rows in ((i, ell) for i in tableau.integer_rows for ell in tableau.fractional_rows):
            pair = Pair.of(tableau, *rows)
            new = [pair.model_cut(cut) for cut in pair.cuts.paper if not pair.cuts.repeats_gmi(cut)]
            if kept := [cut.depth for cut in new if cut.rejection is None]:
                chosen = choose_cut(pair, CutChoice()).in_model
                assert chosen.rejection is None
                assert chosen.depth == pytest.approx(max(kept))
                seen[max(kept) < max(cut.depth for cut in new)] += 1
    assert min(seen[False], seen[True]) > 0  # Sometimes a deeper cut was passed over.
