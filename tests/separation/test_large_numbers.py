"""Models whose numbers use up the digits of a float."""

import itertools
from fractions import Fraction

import numpy as np
import pytest

from support.tableaux import all_rows, large_methods
from twocut.formats.models import parse_model
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.outcomes import Reason
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import GENERATORS
from twocut.separation.mapping import row_faults


def exact_violation(cut, point):
    terms = zip(cut.values.tolist(), cut.columns.tolist(), strict=True)
    return Fraction(cut.rhs) - sum(Fraction(value) * point[column] for value, column in terms)


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("generator", GENERATORS)
def test_one_over_big_m_is_not_taken_for_noise(generator, large, monkeypatch):
    if large:
        large_methods(monkeypatch)
    model = parse_model(
        "max w - 1000 x\nst\n 2e11 x - w >= 0\n w - u = 0\nbounds\n u <= 1e11\nbinary\n x\nend"
    )
    relaxation = Relaxation(model)
    assert all_rows(relaxation.tableau()).rays.values.min() == pytest.approx(-5e-12, abs=0)
    for cut in cutting_step(relaxation, generator, Safeguards(dynamism=1e15)).cuts:
        assert exact_violation(cut, [0, 0, 0]) <= 1e-9


def shifted_box(seed, shift):
    """Three integers in [shift, shift + 3], with every solution."""
    random = np.random.default_rng(seed)
    matrix, sides = random.integers(-7, 8, (3, 3)), random.integers(1, 9, 3)
    model = model_from_arrays(
        random.integers(1, 9, 3),
        matrix,
        row_upper=sides + matrix.sum(axis=1) * shift,
        lower=shift,
        upper=shift + 3,
        sense="max",
    )
    steps = [x for x in itertools.product(range(4), repeat=3) if (matrix @ x <= sides).all()]
    return model, [[shift + step for step in x] for x in steps]


@pytest.mark.slow
@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("shift", [10**6, 10**8, 10**10, 10**12, 10**14])
def test_no_cut_removes_a_solution_far_from_the_origin(shift, large, monkeypatch):
    if large:
        large_methods(monkeypatch)
    cuts = faults = 0
    for seed in range(25):
        model, solutions = shifted_box(seed, shift)
        (made,) = cutting_step(Relaxation(model), "allpairs").rounds
        cuts += len(made.cuts)
        faults += Reason.INACCURATE_ROW in row_faults(made.tableau).values()
        for cut, solution in itertools.product(made.cuts, solutions):
            assert exact_violation(cut, solution) <= 1e-6
    assert (cuts if shift < 10**9 else faults) >= 10


def test_safeguards_may_be_as_large_as_a_float():
    model, _ = shifted_box(1, 0)
    lax = Safeguards(dynamism=1e308, support_share=1e308)
    with np.errstate(over="raise"):
        assert cutting_step(Relaxation(model), "gmi", lax).cuts
