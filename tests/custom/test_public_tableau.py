"""What a function can ask of a tableau, against the model's own equations."""

from fractions import Fraction

import numpy as np
import pytest

import twocut
from support.generators import gmi, triangles
from support.random_milps import extreme_solutions, random_milp


def tableaux(count):
    for seed in range(count):
        try:
            yield twocut.optimal_tableau(random_milp(seed))
        except twocut.NoTableauError:
            continue


def s_at(tableau, point):
    return {
        name: s.constant + sum(a * point[x] for x, a in s.coefficients.items())
        for name, s in tableau.nonbasics.items()
    }


@pytest.mark.slow
def test_every_row_and_every_s_holds_at_every_solution():
    sides, checked = set(), 0
    for tableau in tableaux(40):
        model = tableau.model
        assert list(s_at(tableau, tableau.point).values()) == pytest.approx(
            [0] * len(tableau.nonbasics), abs=1e-7
        )
        names = [name for name in tableau.basic_names if name in tableau.point]
        rows = [tableau.row(name, exact=exact) for name in names for exact in (False, True)]
        for values in list(extreme_solutions(model))[:15]:
            point = dict(zip(model.column_names, values, strict=True))
            s = s_at(tableau, point)
            point[tableau.objective_row().basic] = model.cost @ values + model.offset
            for row in (*rows, tableau.objective_row()):
                total = row.value + sum(r * s[name] for name, r in row.coefficients.items())
                assert total == pytest.approx(point[row.basic], abs=1e-6)
                checked += 1
            for name, about in tableau.nonbasics.items():
                assert about.at == "free" or s[name] >= -1e-7
                assert not about.integer or s[name] == pytest.approx(round(s[name]), abs=1e-7)
                sides.add((about.at, about.slack))
    assert checked > 500
    assert sides >= {(at, slack) for at in ("lower", "upper") for slack in (False, True)}


@pytest.mark.slow
@pytest.mark.parametrize("generator", [gmi, triangles])
def test_the_example_generators_keep_every_solution(generator):
    count = 0
    for tableau in tableaux(60):
        points = list(extreme_solutions(tableau.model))
        for cut in twocut.root_cuts(tableau.model, generator, prove=False).cuts:
            count += 1
            assert all(cut.violation(point) <= 1e-6 for point in points)
    assert count > 5


@pytest.mark.parametrize("name", ["workshop", "lot-sizing", "knapsack", "facility"])
def test_gmi_cuts_from_the_public_tableau_give_the_built_in_bound(name):
    model = twocut.load_example(name)
    ours, theirs = (twocut.root_cuts(model, one).lp_value_after for one in (gmi, "gmi"))
    assert ours == pytest.approx(theirs)


def test_triangles_from_the_public_tableau_are_the_papers():
    tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    ours = [cut.depth for cut in twocut.root_cuts(tableau.model, triangles).cuts]
    papers = [
        cut
        for pair in twocut.pairs(tableau)
        for cut in twocut.pair_cuts(tableau, *pair).cuts
        if cut.kind == "triangle"
    ]
    assert len(papers) >= 2
    assert all(np.isclose(ours, cut.depth).any() for cut in papers)


def test_a_row_of_the_inverse_is_that_of_the_basis_matrix():
    model = twocut.model_from_arrays([1, 0], [[3, 2], [3, -2]], row_upper=[6, 0], sense="max")
    tableau, inverse = twocut.optimal_tableau(model), np.linalg.inv([[3, 2], [3, -2]])
    for name, expected in zip(model.column_names, inverse, strict=True):
        assert list(tableau.inverse_row(name).values()) == pytest.approx(expected)
    assert tableau.inverse_row("x1", exact=True) == {"r1": Fraction(1, 6), "r2": Fraction(1, 6)}


def test_a_tableau_is_made_from_a_given_basis(tmp_path):
    """Both (0, 3/2) and (3/2, 0) are optimal."""
    model = twocut.model_from_arrays([1, 1], [[2, 2]], row_upper=3, sense="max")
    for name in model.column_names:
        tableau = twocut.optimal_tableau(model, basis={name: "basic", "s[r1]": "upper"})
        assert tableau.point[name] == 1.5
        twocut.write_basis(tableau, tmp_path / "basis")
        for basis in (tableau.basis, tmp_path / "basis"):
            assert twocut.optimal_tableau(model, basis=basis).basic_names == (name,)
    refusals = [
        ({}, "not an optimal basis"),
        ({"x1": "basic"}, "2 of them basic"),
        ({"y": "basic"}, "names 'y'"),
        ({"x1": "in"}, "must be one of"),
        (["x1"], "a dict or a file"),
    ]
    for basis, message in refusals:
        with pytest.raises(twocut.InputError, match=message):
            twocut.optimal_tableau(model, basis=basis)


def test_a_column_that_is_named_like_a_slack_is_not_taken_for_it():
    model = twocut.model_from_arrays(
        [1, 0], [[2, 1]], row_upper=3, sense="max", column_names=["x", "s[r1]"]
    )
    with pytest.raises(twocut.InputError, match="names both a column and a nonbasic"):
        twocut.optimal_tableau(model).row("x")
