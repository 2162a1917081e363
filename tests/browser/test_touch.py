"""The app under fingers, on a phone's screen."""

import re
from itertools import product

import numpy as np
import pytest
from playwright.sync_api import expect

from support.browser import go_to, settle
from support.live_plane import pixel, plane, rest
from support.screens import PHONE, SMALL_PROJECTOR, screen_faults, scroll_to_top, shown
from support.touch import double_tap, fingers_down, middle, slide_thumb, swipe
from twocut_app.lessons.checks import check
from twocut_app.lessons.library import builtin_lessons
from twocut_app.lessons.quantities import value_of
from twocut_app.lessons.questions import QUESTIONS
from twocut_app.lessons.step_state import StepState
from twocut_app.picture.styles import HINTS
from twocut_app.widgets.glossary import GLOSSARY

SANDBOX = "twocut=1&view=sandbox"
RIGHT, DOWN = np.eye(2)  # One pixel each.


@pytest.fixture
def phone(open_app):
    return lambda link="": open_app(link, size=PHONE, touch=True)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def scrolled(page):
    return shown(page, ".view").evaluate("view => view.scrollTop")


def scale(page):
    return plane(page).evaluate("root => root.plane.view.scale")


def place_of(handle, scene):
    if handle.kind == "ray":
        return np.add(scene.f, scene.rays[handle.number])
    return scene.f if handle.kind == "f" else scene.vertices[handle.number]


def solve(page, step):
    """Do the step's task by touch: as its file says, or else as the engine finds it done."""
    task, state = step.task, StepState.of(step)
    if task.choices:
        [right] = [choice for choice in task.choices if check(task, state, choice).done]
        button(page, right.replace("<=", "≤").replace(">=", "≥")).tap()
    elif task.wants_text:
        choices = QUESTIONS[task.ask.name].choices(state)
        [right] = [choice for choice in choices if check(task, state, choice).done]
        if step.asks("pivot"):
            button(page, re.sub(r"(\w+) out, (\w+) in", r"Pivot in row \1, column \2", right)).tap()
            return  # It is judged at once.
        type_answer(page, right)
    elif task.ask:
        type_answer(page, str(value_of(task.ask, state)))
    elif task.solution:
        scroll_to_top(page)
        rest(page)
        for move in task.solution:
            ends = (place_of(move.handle, state.scene), move.to)
            swipe(page, *(pixel(page, *map(float, end)) for end in ends))
            rest(page)
            state = state.after(move)
    else:
        for slider, position in zip(step.sliders, winning_positions(step), strict=True):
            slide_thumb(page, page.get_by_role("slider", name=slider.name, exact=True), position)
    button(page, "Check").tap()


def type_answer(page, text):
    page.get_by_label("Your answer").tap()
    page.keyboard.insert_text(text)


def winning_positions(step):
    for positions in product(*(range(one.position(one.high) + 1) for one in step.sliders)):
        values = {one.name: one.value(at) for one, at in zip(step.sliders, positions, strict=True)}
        if check(step.task, StepState.of(step, values)).done:
            return positions
    pytest.fail(f"No position of the sliders does the task of {step.title!r}.")


def test_every_lesson_can_be_finished_by_touch(phone):
    page, lessons = phone("twocut=1&view=learn"), builtin_lessons()
    onward = page.get_by_role("button", name=re.compile("^Next"))
    for lesson in lessons.values():
        for step in lesson.steps:
            expect(page.get_by_role("heading", name=step.title, exact=True)).to_be_visible()
            assert screen_faults(page, by_finger=True) == [], step.title
            if step.task is not None:
                solve(page, step)
                expect(page.locator(".card").get_by_role("status")).to_contain_text("Right.")
            if onward.is_enabled():
                onward.tap()
                settle(page)
    options = page.get_by_label("Lesson", exact=True).locator("option")
    expect(options).to_have_text([re.compile("✓$")] * len(lessons))


def test_one_finger_drags_a_handle_and_elsewhere_scrolls_the_page(phone):
    page = phone(SANDBOX)
    rest(page)
    off_centre = np.array([-15, 0])  # Further than a mouse may miss by.
    swipe(page, pixel(page, -1 / 2, 1) + off_centre, pixel(page, -1 / 2, 7 / 4) + off_centre)
    expect(page.get_by_label("s2 along x2")).to_have_value("5/4")
    assert scrolled(page) == 0

    empty = np.array(pixel(page, 1, -1))
    swipe(page, empty, empty - 60 * RIGHT)
    assert pixel(page, 1, -1) == pytest.approx(empty - 60 * RIGHT, abs=1)
    view = plane(page).evaluate("root => root.plane.view")
    swipe(page, empty, empty - 150 * DOWN)
    assert scrolled(page) > 100
    assert plane(page).evaluate("root => root.plane.view") == view


def test_a_double_tap_adds_a_ray(phone):
    page = phone(SANDBOX)
    rest(page)
    double_tap(page, pixel(page, 3 / 2, 3 / 2))
    expect(page.get_by_label("s6 along x1")).to_have_value("3/2")


def test_one_finger_pans_where_there_is_nothing_to_scroll(open_app):
    page = open_app(SANDBOX, size=SMALL_PROJECTOR, touch=True)
    rest(page)
    empty = np.array(pixel(page, 1, -1 / 2))
    swipe(page, empty, empty - 80 * DOWN)
    assert pixel(page, 1, -1 / 2) == pytest.approx(empty - 80 * DOWN, abs=1)


def test_two_fingers_zoom_and_pan_even_from_a_handle(phone):
    page = phone(SANDBOX)
    rest(page)
    before, points = scale(page), [(-1 / 2, 1), (1 / 2, 0)]
    starts = np.array([pixel(page, *point) for point in points])
    ends = 2 * starts - starts.mean(axis=0) + 30 * RIGHT - 50 * DOWN
    with fingers_down(page, *starts) as slide_to:
        slide_to(*ends)
        rest(page)
        held = np.array([pixel(page, *point) for point in points])
    assert held == pytest.approx(ends, abs=9)  # Longer numbers on an axis move the frame a little.
    assert scale(page) == pytest.approx(2 * before, rel=0.01)
    assert (scrolled(page), page.evaluate("visualViewport.scale")) == (0, 1)
    expect(page.get_by_label("s2 along x2")).to_have_value("1/2")
    expect(button(page, "Undo")).to_be_disabled()


def test_a_finger_drags_a_constraint_and_turns_a_solid_without_trapping_the_page(phone):
    page = phone("twocut=1&view=model&example=textbook")
    rest(page)
    swipe(page, pixel(page, 1 / 2, 3), pixel(page, 1 / 2, 2))
    expect(shown(page, "textarea")).to_have_value(re.compile(r"b: +x2 <= 2\b"))
    assert scrolled(page) == 0

    page.evaluate("location.hash = 'twocut=1&view=model&example=pyramid'")
    expect(plane(page)).to_contain_class("solid")
    rest(page)
    layers, centre = "root => root.plane.drawing.layers", middle(plane(page))
    before = plane(page).evaluate(layers)
    swipe(page, centre, centre + 60 * RIGHT)
    rest(page)
    assert plane(page).evaluate(layers) != before
    swipe(page, centre, centre - 150 * DOWN)
    assert scrolled(page) > 100


def test_the_map_of_pairs_is_tapped_pinched_and_scrolled_past(phone):
    page = phone("twocut=1&view=explore&example=lot-sizing")
    cells, mark = page.locator(".cells canvas"), page.locator(".cells mark")
    pairs = page.get_by_role("table", name="Pairs")
    centre = middle(cells)
    first_cell = middle(mark) - centre
    pairs.locator("[data-row='1']").tap()
    expect(pairs.get_by_role("row", selected=True)).to_have_attribute("data-row", "1")
    settle(page)
    page.touchscreen.tap(*(middle(cells) + first_cell))
    expect(pairs.get_by_role("row", selected=True)).to_have_attribute("data-row", "0")
    names = pairs.locator("[data-row='0']").inner_text().split()[:2]
    expect(page.locator(".cells output")).to_contain_text(", ".join(names))

    side, centre = mark.bounding_box()["width"], middle(cells)
    with fingers_down(page, centre - 20 * RIGHT, centre + 20 * RIGHT) as slide_to:
        slide_to(centre - 60 * RIGHT, centre + 60 * RIGHT)
    assert mark.bounding_box()["width"] > side

    before = scrolled(page)
    swipe(page, centre, centre + 150 * DOWN)
    assert scrolled(page) < before - 100


def test_a_tap_explains_what_pointing_would(phone):
    page = phone("twocut=1&example=workshop")
    rest(page)
    tip, said = page.get_by_role("tooltip"), plane(page).locator(".pointed")
    rows = page.get_by_role("table", name="Coefficients").locator("[data-row]")

    page.touchscreen.tap(*pixel(page, 3.2, 2.7))
    expect(said).to_contain_text("joiner")
    expect(rows.filter(has_text="joiner")).to_have_class("marked")
    plane(page).locator(".legend span").first.tap()
    expect(said).to_have_text(HINTS["gmi"])
    rows.filter(has_text="benches").locator("td").nth(1).tap()
    settle(page)
    expect(said).to_contain_text("benches")

    page.get_by_text("Why this triangle?").tap()
    page.locator("abbr", has_text="η").tap()
    expect(tip).to_have_text(GLOSSARY["eta"].meaning)
    button(page, "Wedge").tap(force=True)
    expect(tip).to_contain_text("A wedge needs the horizontal variable to be at a bound")
    page.get_by_label("Lifting").tap()
    expect(tip).to_contain_text(GLOSSARY["lifting"].meaning)
    page.get_by_role("heading", name="Root LP").tap()
    expect(tip).to_have_count(0)


def test_a_chart_explains_a_tapped_dot_and_lets_the_page_scroll(phone):
    page = phone()
    go_to(page, "Diagnose")
    page.get_by_role("combobox", name="Sections").select_option(label="Is another basis better?")
    button(page, "Sample").tap()
    expect(
        page.get_by_role("table", name="Sampled bases").locator("[data-row]").first
    ).to_be_visible()
    chart = shown(page, ".bk-Figure")
    centre = middle(chart)
    dot = chart.evaluate(
        """chart => {
            const {frame, model} = [...Bokeh.index.all_views()].find(view => view.el === chart)
            const {x, y} = model.renderers[0].data_source.data, box = chart.getBoundingClientRect()
            return [box.x + frame.x_scale.compute(x[0]), box.y + frame.y_scale.compute(y[0])]
        }"""
    )
    page.touchscreen.tap(*dot)
    expect(page.get_by_text("Basis 1:")).to_be_visible()
    before = scrolled(page)
    swipe(page, centre, centre - 150 * DOWN)
    assert scrolled(page) > before + 100
