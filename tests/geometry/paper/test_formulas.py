"""The closed forms against a search over integer shifts, in exact fractions."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from twocut.geometry.paper.cuts import gmi_cuts, paper_cuts
from twocut.geometry.paper.formulas import Edges, triangle_lifting, wedge_lifting
from twocut.geometry.scene import Scene
from twocut.outcomes import Reason


def fractions(low, high):
    return st.fractions(low, high, max_denominator=12)


@st.composite
def bodies(draw):
    shear = draw(st.integers(-3, 3))
    eta, mu = draw(fractions(0, 4)) + shear, draw(fractions(0, 4)) - shear
    assume(eta + mu > 0)
    f_i = draw(st.sampled_from([Fraction(0), Fraction(0), Fraction(1, 1000), Fraction(-1, 1000)]))
    return f_i, draw(fractions(Fraction(1, 12), Fraction(11, 12))), eta, mu


def terms(body, x, y):
    f_i, f_l, eta, mu = body
    return -x / (1 + f_i), (eta * x + y) / (1 - eta * f_i - f_l), (mu * x - y) / (f_l - mu * f_i)


def closed_form(formula, body, r_i, r_l):
    return formula(Edges.around(*body), np.array([r_i]), np.array([r_l]))[0]


@pytest.mark.slow
@settings(max_examples=300)
@given(bodies(), fractions(-5, 5), fractions(-5, 5))
def test_triangle_lifting_equals_search(body, r_i, r_l):
    x, y = r_i % 1, r_l % 1
    least = min(max(terms(body, x + a, y + b)) for a in range(-3, 3) for b in range(-12, 13))
    assert closed_form(triangle_lifting, body, r_i, r_l) == least


@pytest.mark.slow
@settings(max_examples=200)
@given(bodies(), fractions(-2, 2), fractions(-5, 5))
def test_wedge_lifting_equals_search(body, r_i, r_l):
    y = r_l % 1
    least = min(max(terms(body, r_i + a, y + b)[1:]) for a in range(3) for b in range(-17, 18))
    assert closed_form(wedge_lifting, body, r_i, r_l) == least


def test_the_ray_on_which_the_printed_proposition_fails():
    body = (Fraction(0), Fraction(1, 2), Fraction(1), Fraction(1))
    assert closed_form(triangle_lifting, body, Fraction(1, 4), Fraction(1, 4)) == Fraction(3, 4)


@pytest.mark.slow
@given(fractions(-3, 3), fractions(-5, 5))
def test_the_gmi_cut_is_the_textbook_formula(f, r):
    assume(f.denominator > 1)
    [cut] = gmi_cuts(Scene.of([0, f], [[1, r], [1, r]], [False, True]))
    f0, a = f - math.floor(f), -r  # The textbook writes x + Σ a s = f.
    fj = a - math.floor(a)
    continuous = a / f0 if a >= 0 else -a / (1 - f0)
    assert list(cut.coefficients) == [continuous, fj / f0 if fj <= f0 else (1 - fj) / (1 - f0)]


TALL = [[-1, "3/2"], [-1, "-3/2"], ["1/2", 0]]


@pytest.mark.parametrize(
    ("bounds", "kinds"),
    [((3, None), ["triangle", "wedge"]), ((0, None), ["triangle"]), ((None, 3), ["triangle"])],
)
def test_a_wedge_needs_a_bound_exactly_at_f(bounds, kinds):
    cuts = paper_cuts(Scene.of([3, "1/2"], TALL, bounds=(bounds, (None, None)))).cuts
    assert [cut.kind for cut in cuts] == kinds


@pytest.mark.parametrize(
    ("f", "rays", "reason"),
    [
        ([0, 0.5], [[1, 1], [0, 1]], Reason.NO_RAY),
        ([0, 0.5], [[-1, 1], [-2, 2]], Reason.SINGLE_POINT),
        ([0.5, 0.5], TALL, Reason.NOT_DEGENERATE),
        ([0, 0.5], [[-1e-9, 1], [-1, -3]], Reason.TOO_STEEP),
        ([1e-6, 0.5], [[-1e-6, 1], [-1, -3]], Reason.F_NOT_INSIDE),
    ],
)
def test_a_side_without_a_cut_carries_its_reason(f, rays, reason):
    assert paper_cuts(Scene.of(f, rays).as_float()).reasons["left"] == reason


@pytest.mark.parametrize(
    ("top", "bottom", "expected"), [("3/2", "-1/2", 1), ("3/2", "-1/4", 2), ("5/2", "-5/2", 2)]
)
def test_a_triangle_is_classified_by_its_geometry(top, bottom, expected):
    [cut] = paper_cuts(Scene.of([0, "1/2"], [[-1, top], [-1, bottom]])).cuts
    integral = all(
        value % 1 == 0 for corner in cut.construction.corners.values() for value in corner
    )
    assert cut.construction.triangle_type == expected
    assert integral == (expected == 1)
