import re
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from twocut.errors import InputError
from twocut_app.lessons.checks import check
from twocut_app.lessons.lesson import CUTS, Goal, Quantity, StepSlider
from twocut_app.lessons.quantities import QUANTITIES, value_of
from twocut_app.lessons.reader import LAYERS, LAYERS_OF_VERSION_2, LAYERS_OF_VERSION_3, parse_lesson
from twocut_app.lessons.step_state import StepState

ROOT = Path(__file__).parents[3]
SAMPLE = (ROOT / "tests/samples/lesson-1.toml").read_text(encoding="utf-8")
SAMPLE_2 = (ROOT / "tests/samples/lesson-2.toml").read_text(encoding="utf-8")
MANUAL = (ROOT / "docs/lessons.md").read_text(encoding="utf-8")


def test_the_frozen_sample_opens_whole():
    lesson = parse_lesson(SAMPLE)
    goals, question, built_in, dive = lesson.steps
    assert (lesson.title, lesson.summary) == ("Every key", "A frozen sample.")
    assert set().union(*(step.show for step in lesson.steps)) == {*LAYERS} - {
        *LAYERS_OF_VERSION_2,
        *LAYERS_OF_VERSION_3,
    }

    assert (goals.side, goals.kind, goals.drag) == ("left", "wedge", ("f", "ray"))
    assert goals.sliders[0] == StepSlider("h", 1, 3, Fraction(1, 2), Fraction(3, 2))
    assert goals.task.goals[2] == Goal(Quantity("psi", "up"), "<", Quantity("gmi", "up"))
    assert (goals.task.hint, goals.task.success) == ("Use h.", "Steep enough.")
    state = StepState.of(goals, {"up": Fraction(2)})
    assert state.scene.axis_names == ("trucks", "drivers")
    assert state.scene.bounds == ((0, None), (None, None))
    readings = [value_of(quantity, state) for quantity in goals.readings[:6]]
    assert readings == [-1, 2, "wedge", "i", 1, Fraction(1, 2)]
    assert check(goals.task, StepState.of(goals, {"h": Fraction(3)})).done

    assert question.translates == "whole"
    assert check(question.task, StepState.of(question), "1/2").done
    assert StepState.of(built_in).chosen.cut.kind == "best"
    assert dive.dive == ("gmi", "deepest")
    assert check(dive.task, StepState.of(dive), "50.4").done


def test_the_frozen_sample_of_version_2_opens_whole():
    lesson = parse_lesson(SAMPLE_2)
    rounds, pair, solid, drag = lesson.steps
    assert set().union(*(step.show for step in lesson.steps)) >= set(LAYERS_OF_VERSION_2)

    assert rounds.source.axes == ("trucks", "vans")
    assert [(cut.kind, cut.rows) for cut in rounds.rounds.cuts[0]] == [("gomory", ("vans",))]
    states = [StepState.of(rounds, {"round": Fraction(k)}) for k in range(3)]
    bounds = [value_of(Quantity("lp-bound"), state) for state in states]
    assert 21 == bounds[0] > bounds[1] >= bounds[2] >= 20
    assert [check(rounds.task, state).done for state in states] == [False, True, True]

    state = StepState.of(pair)
    assert state.scene.f.tolist() == [3, Fraction(3, 2)]
    assert check(pair.task, state, "split") == (True, "The shape is “split”.")
    assert check(pair.task, state, "wedge") == (False, "The shape is not “wedge”.")
    assert check(pair.task, state) == (False, "Choose an answer.")

    assert (solid.shows_region, solid.task.choices) == (True, ("0", "2/3", "1/2"))
    assert check(solid.task, StepState.of(solid, {"round": Fraction(1)}), "0").done

    [move] = drag.task.solution
    assert StepState.of(drag).after(move).scene.rays[1].tolist() == [-1, -1]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("twocut_lesson = 2", "twocut_lesson = 1", "step 1: To use 'model', start the file with"),
        ("<= 24", "<= <= 24", "scene 'flat': model, line 3"),
        ("trucks + 2 vans", "a + b + c + d + e + trucks", "at most 6 variables"),
        ('"trucks", "vans"]', '"trucks", "trucks"]', "two or three different"),
        ('"trucks", "vans"]', '"trucks", "cars"]', "'cars'"),
        ('"gomory vans"', '"gomory cars"', "Round 1: The model has no variable or row"),
        ('"gomory vans"', '"wedge trucks"', "not a choice for a cut of one row"),
        ('"gomory vans"', '""', "must be a kind of cut"),
        ('"best x1 x2"', '"best x1 x2", "gmi"', "Round 2: The LP optimum is integral"),
        ("from = 0, to = 2", "from = 0, to = 3", "from 0 to 2"),
        ('"round", from = 0, to = 2', '"turn", from = 0, to = 2', "turn needs three axes"),
        ('"region", "hull"', '"hull"', 'need "region"'),
        ('"region", "hull"', '"region", "cone"', "shows only region"),
        ('["body", "unmoved"]', '["region"]', "needs a scene with a model"),
        ('rounds = ["best x1 x2"]', 'cut = "gmi"', "three axes has no pair"),
        ('["lp-bound"]', '["x1"]', "x1 needs a step that shows a pair"),
        ('"case = i"', '"lp-bound = 1"', "needs a step that shows a region"),
        ('"split", "wedge"', '"split", "circle"', "not a choice for the shape"),
        ('[0, "2/3", 0.5]', "[0, 0.5]", "just one is right"),
        ('[0, "2/3", 0.5]', '["4/6", "2/3"]', "just one is right"),
        ('< 21"]', '< 21"], choices = [1, 2]', "choices goes with ask"),
        ('to = [-1, "-1/2"]', 'to = [-1, "1/4"]', "does not reach the goals"),
        ('to = [-1, "-1/2"]', 'to = [0, "1/2"]', "cannot be (0, 0)"),
        ('move = "s2"', 'move = "f"', "Choose from: up, s2"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_in_the_keys_of_version_2_is_refused(old, new, message):
    assert old in SAMPLE_2
    with pytest.raises(InputError, match=re.escape(message)):
        parse_lesson(SAMPLE_2.replace(old, new, 1))


def test_the_manuals_lesson_on_a_model_works():
    [step] = parse_lesson(re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]).steps
    assert len(step.rounds.lps) == 3


def test_the_words_of_version_1_stay():
    """Those that the sample has no room for. The engine names the shapes."""
    assert set(CUTS) >= {"left", "right", "left wedge", "right wedge", "gmi", "body", "best"}
    shapes = ["split", "wedge", "quadrilateral", "not maximal", "not lattice-free"]
    assert set(QUANTITIES["shape"].words) >= {*shapes, *(f"Type {k} triangle" for k in (1, 2, 3))}
    assert set(QUANTITIES["case"].words) >= {"i", "ii", "iii"}


def test_the_manual_has_a_lesson_that_works_and_lists_every_word():
    [step] = parse_lesson(re.search(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[1]).steps
    assert check(step.task, StepState.of(step, {"h": Fraction(1, 4)})).done
    assert [word for word in (*LAYERS, *QUANTITIES) if f"`{word}" not in MANUAL] == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_lesson_saved_on_windows(encoding):
    text = SAMPLE.replace("Every key", "Lovász").replace("\n", "\r\n")
    assert parse_lesson(text.encode(encoding)).title == "Lovász"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("twocut_lesson = 1", "twocut_lesson = 4", "version 4, which is newer"),
        ("twocut_lesson = 1", "", "not a twocut lesson"),
        ('"Every key"', '"Every key', "line 3: This is not valid TOML"),
        ('"Every key"', "2026-01-01", "Expected text for the title"),
        ('"Every key"', "9" * 5000, "not valid TOML"),
        ('"Every key"', "[" * 5000, "nested too deeply"),
        ("A frozen sample.", "x" * 300_000, "larger than a lesson may be"),
        ("Use h.", r"$\psi$", "between single quotes"),
        ("Use h.", r"$\frac12$", "step 1: The hint has a backslash"),
        ("Use h.", "It costs $5.", "never closed"),
        ("summary =", "sumary =", "Did you mean 'summary'"),
        ('scene = "own"', 'scene = "owm"', "step 1: 'owm' is not a choice for scene"),
        ('scene = "own"', "", "must name its scene"),
        ("[scenes.built-in]", "[scenes.x]\nf = 1\nrays = 2\n[scenes.built-in]", "No step uses"),
        ('"workshop"', '"../../etc/passwd"', "scene 'built-in': There is no example"),
        ('"chairs"]', '"benches"]', "'benches' is not basic"),
        ('"h/2"', '"1/(h - 1)"', "divides by zero at h = 1"),
        ('"h/2"', '"2h"', "cannot be read at 'h'"),
        ('"h/2"', "\"__import__('os').exit(h)\"", "cannot be read at '__import__'"),
        ('"h/2"', '"k/2"', "In the scene 'own': In ray 1"),
        ('"h/2"', '"1/2"', "h is neither a ray nor in a formula"),
        ("f = [0, 0.5]", "f = [0, nan]", "finite number"),
        ("f = [0, 0.5]", "f = [1e30, 0.5]", "To be drawn"),
        ('name = "down"', 'name = "up"', "same name"),
        ("start = 1.5", "start = 1.2", "in whole steps"),
        ('step = "1/2"', "step = 0", "a step above 0"),
        ('step = "1/2"', "step = 0.001", "more than 200 steps"),
        ('cut = "left wedge"', "", "needs a cut"),
        ('cut = "left wedge"', 'cut = "gmi"', "left or right cut"),
        ('cut = "best"', 'cut = "body"', "needs a scene with a body"),
        ('["f", "ray"]', '["vertex"]', "Dragging a vertex"),
        ('["f", "ray"]', '"ray"', "Expected a list for drag"),
        ('translates = "whole"', 'translates = "up"', "Choose from: whole"),
        ('"cone", "gmi"', '"solution"', "scene of an example"),
        ('name = "seed"', 'name = "t"', "Choose from: depth, seed"),
        ('"eta >= 2"', '"eta >= 0"', "hold before the student"),
        ('"eta >= 2"', '"eta is 2"', "needs one of"),
        ('"case = i"', '"case < ii"', "not a number"),
        ('"case = i"', '"shape = circle"', "Choose from: split"),
        ("psi up <", "psi upp <", "Did you mean 'up'"),
        ('"lifted whole"', '"lifted"', "followed by a ray"),
        ('"lifted whole"', '"shape"', "not a number"),
        ('"lifted whole"', '"eta"', "has no eta to ask for"),
        (', ask = "lifted whole"', "", "either ask or goals"),
        (", within = 0.5", "", "step 4: A question on a dive needs within"),
    ],
    ids=lambda text: text[:24],
)
def test_a_fault_is_refused_with_its_cause(old, new, message):
    assert old in SAMPLE
    with pytest.raises(InputError, match=re.escape(message)) as refusal:
        parse_lesson(SAMPLE.replace(old, new, 1), "mine.toml")
    assert str(refusal.value).startswith("mine.toml")


VALUES = list(re.finditer(r'(?<== )(?:"[^"\n]*"|[\w.]+|\[[^\n]*\](?=\n))', SAMPLE))
ODD_VALUES = ["[]", "{}", "[[]]", "[{}]", '""', '"h"', "0", "-1", "true", "inf", "12:00:00"]


@pytest.mark.slow
@settings(max_examples=150)
@given(st.sampled_from(VALUES), st.sampled_from(ODD_VALUES))
def test_any_value_in_any_place_is_taken_or_refused(value, other):
    try:
        lesson = parse_lesson(SAMPLE[: value.start()] + other + SAMPLE[value.end() :])
    except InputError as refusal:
        assert str(refusal).startswith("The lesson")
    else:
        assert all(StepState.of(step).scene.f.shape == (2,) for step in lesson.steps)
