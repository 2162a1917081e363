"""What the built-in lessons say is so, and their tasks answer as a teacher would."""

from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from support.lessons import at, moved
from twocut.arrays import to_fractions
from twocut.errors import InputError
from twocut.geometry.best.splits import split_bound
from twocut_app.lessons.checks import check
from twocut_app.lessons.lesson import Quantity
from twocut_app.lessons.library import BUILTIN_FOLDER, builtin_lessons
from twocut_app.lessons.overlay import overlay
from twocut_app.lessons.quantities import value_of, value_text


def last(lesson, **values):
    return at(lesson, 0, **values)


# The steps of the first release, whose numbers are in links that people have kept.
RELEASED = {
    "cone": [
        "Two rows",
        "Each nonbasic variable is a direction",
        "The cone, and what a cut must do",
        "Your turn",
    ],
    "gmi": [
        "An empty strip",
        "From distances to a cut",
        "Integer variables do better",
        "Your turn",
    ],
    "cases": [
        "A row at an integer value",
        "Follow the rays to the next line",
        "Lean two edges on the lattice",
        "Case i: two or more lattice points",
        "Case ii: one lattice point",
        "Case iii: no lattice point",
        "Your turn",
    ],
    "lifting": [
        "An expensive ray",
        "Move it by a lattice vector",
        "The lifted function",
        "What it is worth",
        "Your turn",
    ],
    "wedges": [
        "Points that do not count",
        "Drop the base",
        "A negative coefficient",
        "The bound must be exactly at f",
        "Your turn",
    ],
    "beating-splits": [
        "Three rays and one triangle",
        "The GMI split is too narrow",
        "No other split helps",
        "Your turn",
    ],
    "zoo": [
        "Grow until it is stuck",
        "The split",
        "The Type 2 triangle",
        "The Type 3 triangle",
        "The quadrilateral",
        "Your turn",
    ],
    "dives": [
        "Keep one solution in sight",
        "The gap closed",
        "Cut, fix, repeat",
        "One dive proves little",
        "Your turn",
    ],
}


def test_a_released_link_opens_the_same_step():
    lessons = builtin_lessons()
    assert {name: [step.title for step in lessons[name].steps] for name in RELEASED} == RELEASED


def test_each_file_is_a_lesson_that_ends_in_its_one_task():
    lessons = builtin_lessons()
    assert set(lessons) == {path.stem for path in BUILTIN_FOLDER.iterdir()}
    for lesson in lessons.values():
        *before, final = lesson.steps
        assert final.task.hint and final.task.success
        assert not any(step.task for step in before)


@pytest.mark.parametrize(
    ("lesson", "number", "values", "claims"),
    [
        ("gmi", 2, {}, {"psi s1": "1/2"}),
        ("gmi", 3, {}, {"psi s3": "2", "lifted s3": "1/2"}),
        ("cases", 4, {}, {"case": "i", "shape": "Type 2 triangle"}),
        ("cases", 5, {}, {"case": "ii", "shape": "Type 2 triangle", "eta": "1"}),
        ("cases", 6, {}, {"case": "iii", "shape": "split", "eta": "1"}),
        ("lifting", 2, {}, {"psi s3": "3", "lifted s3": "1/2"}),
        ("lifting", 4, {}, {"lifted cards": "1/6", "lifted atlases": "1/6"}),
        ("wedges", 1, {}, {"psi s1": "1/2", "psi s3": "3/4"}),
        ("wedges", 3, {}, {"psi s1": "1/2", "psi s3": "−7/12", "psi s4": "1/2"}),
        ("wedges", 4, {"bound": 0}, {"shape": "wedge"}),
        ("wedges", 4, {"bound": -1}, {"shape": "Type 2 triangle"}),
        ("zoo", 1, {}, {"shape": "not maximal"}),
        ("zoo", 1, {"size": 2}, {"shape": "Type 1 triangle"}),
        ("zoo", 1, {"size": "9/4"}, {"shape": "not lattice-free", "psi s1": "none"}),
        ("zoo", 2, {}, {"shape": "split"}),
        ("zoo", 3, {}, {"shape": "Type 2 triangle"}),
        ("zoo", 4, {}, {"shape": "Type 3 triangle"}),
        ("zoo", 5, {}, {"shape": "quadrilateral"}),
    ],
)
def test_what_a_step_says_of_its_scene(lesson, number, values, claims):
    state = at(lesson, number, **values)
    found = {text: value_text(value_of(Quantity(*text.split()), state)) for text in claims}
    assert found == claims


def test_the_first_scene_is_the_tableau_of_its_text():
    for s1, s2 in product(range(3), repeat=2):
        x1, x2 = at("cone", 2, s1=s1, s2=s2).path()[-1]
        assert (x1 + 2 * x2 + s1, -x1 + x2 + s2) == (7, 1)


def test_a_thin_triangle_of_case_i_stays_in_the_split_of_its_base():
    state = at("cases", 4)
    for number, height in enumerate(["7/12", "-7/12"]):
        state = moved(state, "ray", number, [-1, height])
    built = state.chosen.cut.construction
    assert (built.case, built.corners["p1"].tolist()) == ("i", [6, Fraction(1, 2)])


def test_the_formula_of_the_lifting_lesson():
    rays = to_fractions(list(product(range(-3, 4), repeat=2)))
    stated = [max(-r1, r1 + 2 * abs(r2)) for r1, r2 in rays]
    for number in (1, 5):
        assert at("lifting", number).chosen.cut.body.gauge(rays).tolist() == stated


@pytest.mark.parametrize("t", range(1, 6))
def test_the_triangle_beats_the_splits(t):
    state = at("beating-splits", 3, t=t)
    weak = Fraction(1, 2 * t + 1)
    assert [value_of(quantity, state) for quantity in state.step.readings] == [1, weak, 1]
    assert value_of(Quantity("cut-bound"), at("beating-splits", 2, t=t)) == weak
    assert split_bound(state.scene, 12) == weak
    assert check(last("beating-splits").step.task, last("beating-splits", t=t)).done == (t == 4)


@pytest.mark.slow
def test_the_lead_in_a_dive_depends_on_the_seed():
    states = [at("dives", 4, depth=2, seed=seed) for seed in range(21)]
    leads = [state.bound("gmi") - state.bound("deepest") for state in states]
    assert min(leads) <= 0 < np.median(leads)


def test_the_construction_is_drawn_on_the_way_to_its_body():
    named = {name: point.tolist() for name, point in overlay(at("cases", 3)).marks if name}
    assert named == {
        "p²": [-1, Fraction(7, 4)],
        "p³": [-1, Fraction(-1, 2)],
        "p¹": [Fraction(4, 5), Fraction(2, 5)],
        "(0, 1)": [0, 1],
        "(0, 0)": [0, 0],
    }


@pytest.mark.parametrize(
    ("lesson", "typed", "done", "said"),
    [
        ("gmi", " 4/6 ", True, "is 2/3"),
        ("gmi", "1,5", False, "reciprocal"),
        ("gmi", "-2/3", False, "not the sign"),
        ("gmi", "0.667", False, "Give the exact fraction"),
        ("gmi", "0", False, "0 is too small"),
        ("gmi", "1e300", False, "too large"),
        ("lifting", "1/3", True, "is 1/3"),
        ("lifting", "10/3", False, "That is the unlifted coefficient of s3"),
        ("lifting", "2/3", False, "That is the GMI coefficient of s3"),
        ("fractional-parts", "9/4", False, "9/4 is too large"),
        ("fractional-parts", "21/4", False, "That is the unlifted coefficient"),
        ("dives", "61 %", True, "61.0"),
        ("dives", "0.61", False, "Give it in per cent"),
        ("dives", "37", False, "gap closed by gmi"),
        ("dives", "39", False, "still open"),
        ("dives", "1e308", False, "too large"),
    ],
)
def test_feedback_on_an_answer(lesson, typed, done, said):
    state = last(lesson)
    feedback = check(state.step.task, state, typed)
    assert feedback.done == done
    assert said in feedback.text


@pytest.mark.parametrize("typed", ["", "two", "1/0", "nan", "inf"])
def test_an_answer_that_is_no_number(typed):
    with pytest.raises(InputError):
        check(last("gmi").step.task, last("gmi"), typed)


def test_feedback_on_goals():
    def said(state):
        return check(state.step.task, state).text

    assert said(last("cone", s1=1, s2=1)) == "The value of x2 is 2, and it should be 1."
    assert "“not lattice-free”" in said(moved(last("zoo"), "vertex", 0, ["1/2", -2]))
    assert "f = (1/2, 1/3) must lie" in said(moved(last("zoo"), "vertex", 0, ["1/2", "5/12"]))
    one_left = moved(moved(last("wedges"), "ray", 0, [1, 1]), "ray", 1, [1, -1])
    assert said(one_left).count("There is no cut now. The rays on this side") == 1
