"""One suite that every family of cuts must pass: none removes a solution."""

import itertools
from collections import Counter
from functools import cache

import numpy as np
import pytest

from support.random_milps import extreme_solutions, random_milp
from twocut.formats.models import read_model
from twocut.formats.solutions import read_solution
from twocut.geometry.best.cut import best_cut
from twocut.geometry.best.splits import split_cuts
from twocut.geometry.paper.cuts import gmi_cuts, paper_cuts
from twocut.lp.basis import BASIC, LOWER, ZERO, Basis
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.pairs import Pair

SEEDS = range(300)


@cache
def solved(seed):
    model = random_milp(seed)
    return model, extreme_solutions(model)


def assert_keeps(cut, points):
    terms = points[:, cut.columns] * cut.values
    slack = terms.sum(axis=1) - cut.rhs
    assert (slack >= -1e-8 * (1 + np.abs(terms).sum(axis=1))).all(), cut


@pytest.mark.slow
@pytest.mark.parametrize("generator", GENERATORS)
def test_no_generator_removes_a_solution(generator):
    kinds = Counter()
    for seed in SEEDS[:100] if generator == "best" else SEEDS:
        model, points = solved(seed)
        relaxation = Relaxation(model)
        for _ in range(2):
            for made in cutting_step(relaxation, generator).rounds:
                for cut in made.cuts:
                    assert_keeps(cut, points)
                    assert cut.violation(made.tableau.vertex.point) == pytest.approx(1, abs=1e-6)
                    kinds[cut.kind] += bool(len(points))
    expected = {"gmi": [], "gmi-2rounds": [], "best": ["best"]}
    for kind in ["gmi", *expected.get(generator, ["split", "triangle", "wedge"])]:
        assert kinds[kind] >= 5, kinds


@pytest.mark.slow
@pytest.mark.parametrize(
    "family",
    [
        pytest.param(gmi_cuts, id="gmi"),
        pytest.param(lambda scene: paper_cuts(scene).cuts, id="paper"),
        pytest.param(lambda scene: split_cuts(scene, 2), id="splits"),
        pytest.param(lambda scene: [best_cut(scene)], id="best"),
    ],
)
def test_no_cut_of_any_pair_removes_a_solution(family):
    checked = 0
    for seed in SEEDS[:120]:
        model, points = solved(seed)
        relaxation = Relaxation(model)
        if not (len(points) and relaxation.solve().optimal):
            continue
        tableau = relaxation.tableau()
        for rows in itertools.permutations(tableau.basic, 2):
            pair = Pair.of(tableau, *rows)
            for made, lifted in itertools.product(family(pair.scene), (True, False)):
                cut = None if isinstance(made, Reason) else pair.model_cut(made, lifted=lifted)
                if cut is not None and cut.rejection is None:
                    assert_keeps(cut, points)
                    checked += 1
    assert checked >= 50


@pytest.mark.slow
def test_no_allpairs_root_cut_removes_a_known_solution(data):
    files = sorted((data / "solutions").glob("*.sol"))
    assert len(files) == 30
    for file in files:
        model = read_model(data / "miplib3" / f"{file.stem}.mps.gz")
        solution = read_solution(file, model)
        cuts = cutting_step(Relaxation(model), "allpairs").cuts
        assert cuts
        assert max(cut.violation(solution) for cut in cuts) <= 1e-7, file.stem


@pytest.mark.parametrize("big", [1e3, 1e6, 1e9, 1e12])
def test_a_huge_coefficient_is_not_taken_for_noise(big):
    model = model_from_arrays(
        [1, 1 / big], [[-big, 1]], row_upper=0, lower=[0, big / 2], integer=[True, False]
    )
    step = cutting_step(Relaxation(model), "gmi")
    made = [*step.cuts, *step.rounds[0].rejected]
    assert made
    for cut in made:
        assert_keeps(cut, np.array([[1, big / 2], [1, big], [2, big]]))


def test_dropping_a_tiny_coefficient_moves_the_right_hand_side():
    # Without z the cut would be x ≤ 0, but z = 5e10 lets x be 1.
    model = model_from_arrays(
        [-1, 1], [[1, -1e-11]], row_upper=0.5, upper=[5, 6e10], integer=[True, False]
    )
    step = cutting_step(Relaxation(model), "gmi")
    made = [*step.cuts, *step.rounds[0].rejected]
    assert made
    for cut in made:
        assert_keeps(cut, np.array([[1, 5e10], [0, 0]]))


def test_a_free_nonbasic_variable_gives_no_cut():
    model = model_from_arrays(
        [0, 0], [[2, 1]], row_lower=1, row_upper=1, lower=[0, -np.inf], integer=[True, False]
    )
    relaxation = Relaxation.at_basis(model, Basis(np.array([BASIC, ZERO, LOWER], np.int8)))
    assert relaxation.solve().point[0] == 0.5
    assert cutting_step(relaxation, "allpairs").cuts == ()
