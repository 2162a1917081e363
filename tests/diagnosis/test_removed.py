"""The shadow of what a cut removes, against an LP over the tableau's cone."""

import numpy as np
import pytest
from scipy.optimize import linprog

import twocut
from support.generators import gmi
from twocut.cut import Cut
from twocut.diagnosis.removed import clearest_pair, removed_shadow


@pytest.mark.slow
@pytest.mark.parametrize("name", ["workshop", "knapsack", "wedge"])
def test_the_shadow_reaches_as_far_as_the_points_that_are_removed(name):
    tableau, random = twocut.optimal_tableau(twocut.load_example(name)), np.random.default_rng(0)
    model, s = tableau.model, list(tableau.nonbasics)
    names, pair, bounded = model.column_names, tuple(tableau.basic[:2].tolist()), 0
    forms = np.array([[tableau.nonbasics[one].coefficients.get(x, 0) for x in names] for one in s])
    constants = np.array([tableau.nonbasics[one].constant for one in s])
    rows = [tableau.row(names[column]) for column in pair]
    rays = np.array([[row.coefficients.get(one, 0) for one in s] for row in rows])
    for _ in range(25):
        psi, rhs = random.integers(1, 6, len(s)), random.choice([-1, 2, 3])
        psi[random.integers(len(s))] = random.integers(-2, 3)
        terms = dict(zip(names, psi @ forms, strict=True))
        shadow = removed_shadow(tableau, pair, Cut.named(model, terms, rhs - psi @ constants))
        for way in random.normal(size=(4, 2)):
            far = linprog(-way @ rays, [psi], [rhs], options={"presolve": False})
            assert (far.status == 2) == (not len(shadow.corners))
            if far.status != 2:
                assert (far.status == 3) == (shadow.directions @ way > 1e-9).any()
            if far.status == 0:
                bounded += 1
                start = way @ [row.value for row in rows]
                assert (shadow.corners @ way).max() == pytest.approx(start - far.fun)
    assert bounded > 20


def test_the_clearest_pair_holds_the_row_that_a_cut_came_from():
    tableau = twocut.optimal_tableau(twocut.load_example("lot-sizing"))
    model, cuts = tableau.model, twocut.root_cuts(tableau.model, gmi).cuts
    for name, cut in zip(tableau.fractional_names, cuts, strict=True):
        pair = clearest_pair(tableau, Cut.named(model, cut.coefficients, cut.rhs))
        assert model.column_names[pair[1]] == name


def test_a_shadow_that_would_fill_the_plane_gives_way_to_the_cuts_line():
    tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    model = tableau.model
    pair = model.column_index("tables"), model.column_index("chairs")
    cut = Cut.named(model, {"tables": -1, "benches": -1, "apprentice": 9}, -3)
    solution = np.array([{"tables": 4, "benches": 1}.get(name, 0) for name in model.column_names])
    assert not removed_shadow(tableau, pair, cut).sliced
    shadow = removed_shadow(tableau, pair, cut, solution)
    assert (shadow.sliced, shadow.corners[0, 0]) == (True, 2)
    assert sorted(shadow.directions.tolist()) == [[0, -1], [0, 1], [1, 0]]
