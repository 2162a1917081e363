import re
from pathlib import Path

from playwright.sync_api import expect

from support.browser import Server, choose_file, download, open_file, settle, visit
from support.live_plane import drag, drawn_styles, plane, rest
from twocut_app.lessons.library import builtin_lessons

SAMPLE = (Path(__file__).parents[1] / "samples/lesson-1.toml").read_text(encoding="utf-8")
LEARN = "twocut=1&view=learn"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def title(page, text):
    return page.get_by_role("heading", name=text, exact=True)


def slide(page, name, position):
    page.get_by_role("slider", name=name, exact=True).fill(str(position))
    settle(page)


def answer(page, text):
    page.get_by_label("Your answer").fill(text)


def choose(page, text):
    button(page, text).click()


def verdict(page):
    if not page.get_by_text("Choose it in the tableau.").count():  # A pivot is judged at once.
        button(page, "Check").click()
    settle(page)
    return page.locator(".card").get_by_role("status")


SOLUTIONS = {
    "why": [(slide, "round", 7)],
    "cone": [(slide, "s1", 12), (slide, "s2", 8)],
    "gmi": [(answer, "2/3")],
    "fractional-parts": [(choose, "3/8")],
    "maximum": [(answer, "7/4")],
    "cases": [(drag, (-2 / 3, 4 / 3), (-1, 2)), (drag, (-2 / 3, -1 / 6), (-1, 0))],
    "lifting": [(answer, "1/3")],
    "wedges": [(drag, (-3 / 4, 7 / 12), (-1, 1))],
    "beating-splits": [(slide, "t", 3)],
    "zoo": [(drag, (1 / 2, -1 / 6), (1 / 2, -1 / 2)), (drag, (-1 / 6, 1 / 2), (-1 / 2, 1 / 2))],
    "dives": [(answer, "61")],
    "by-hand": [(answer, "1/7 x4 + 6/7 s1 >= 4/7")],
    "dual-simplex": [(choose, "Pivot in row s2, column x4")],
    "branch-and-cut": [(choose, "x1 ≤ 3 or x1 ≥ 4")],
}


def test_every_lesson_can_be_completed_on_a_projector(open_app):
    page = open_app(LEARN)
    for name, lesson in builtin_lessons().items():
        for step in lesson.steps:
            expect(title(page, step.title)).to_be_visible()
            words = page.locator(".block.grow", has=title(page, step.title))
            expect(words.locator(".maths:not(:has(math)), .maths [mathcolor]")).to_have_count(0)
            assert words.evaluate("box => box.scrollHeight <= box.clientHeight"), step.title
            if step.task is not None:
                if step.asks("pivot"):
                    choose(page, "Pivot in row s2, column s1")
                expect(verdict(page)).to_contain_text("Not yet.")
                if step.shows_region == step.shows_model:
                    rest(page)
                for act, *how in SOLUTIONS[name]:
                    act(page, *how)
                expect(verdict(page)).to_contain_text("Right.")
            page.get_by_role("button", name="Next").evaluate("next => next.click()")
            settle(page)
    lessons = page.get_by_label("Lesson", exact=True).locator("option")
    expect(lessons).to_have_text([re.compile("✓$")] * len(SOLUTIONS))


def test_the_first_screen_offers_the_course_also_after_a_reload(open_app):
    page = open_app("")
    expect(button(page, "Learn how")).to_be_visible()
    page.reload()
    button(page, "Learn how").click()
    expect(title(page, "A polygon")).to_be_visible()
    expect(button(page, "Learn how")).to_have_count(0)


def test_on_a_phone_a_new_step_and_a_verdict_come_into_view(open_app):
    page = open_app(f"{LEARN}&lesson=why&step=6", size=(390, 664), touch=True)
    button(page, "Next").tap()
    expect(page.locator("canvas").locator("visible=true").first).to_be_in_viewport(ratio=0.9)
    button(page, "Check").evaluate("button => button.scrollIntoView({block: 'end'})")
    button(page, "Check").tap()
    expect(page.get_by_text("Not yet.")).to_be_in_viewport()


def test_links_keys_and_the_way_into_the_sandbox(open_app):
    page = open_app(f"{LEARN}&lesson=beating-splits&step=2")
    expect(title(page, "The GMI split is too narrow")).to_be_visible()
    page.keyboard.press("PageDown")
    expect(page).to_have_url(re.compile("lesson=beating-splits&step=3"))
    slide(page, "t", 4)
    expect(page.locator(".card")).to_contain_text("1/11")
    button(page, "Reset").click()
    expect(page.locator(".card")).to_contain_text("1/5")
    slide(page, "t", 4)
    button(page, "Open in Sandbox").click()
    expect(page.get_by_label("s2 along x2")).to_have_value("11/2")
    expect(page).to_have_url(re.compile("view=sandbox"))
    page.go_back()
    expect(title(page, "No other split helps")).to_be_visible()
    page.go_back()
    expect(title(page, "The GMI split is too narrow")).to_be_visible()
    assert "gmi-cut" in drawn_styles(page)


def test_by_keyboard_alone(open_app):
    page = open_app(LEARN)
    button(page, "Next").focus()
    for step in (2, 3):
        page.keyboard.press("Enter")
        expect(page).to_have_url(re.compile(f"step={step}"))

    page = open_app(f"{LEARN}&lesson=zoo&step=6")
    rest(page)
    plane(page).get_by_role("application").focus()
    for key in ["]", *["ArrowDown"] * 4, "[", *["ArrowLeft"] * 4]:
        page.keyboard.press(key)
        rest(page)
    expect(verdict(page)).to_contain_text("Right.")


def test_a_chart_takes_the_planes_place_and_a_step_can_be_exported(open_app):
    page = open_app(f"{LEARN}&lesson=dives&step=4")
    expect(page.get_by_role("img", name="Gap closed")).to_be_visible()
    expect(plane(page)).to_have_count(0)
    button(page, "Next").click()
    expect(plane(page)).to_be_visible()
    button(page, "Export").click()
    assert b"runs_jan" in download(page, button(page, "SVG"))


def test_a_teacher_adds_a_lesson(blank_tab, tmp_path):
    (tmp_path / "mine.toml").write_text(SAMPLE, encoding="utf-8")
    with Server("--lessons", tmp_path) as server:
        page = visit(blank_tab(), server.url, f"{LEARN}&lesson=mine&step=4")
        expect(page.get_by_role("img", name="Gap closed")).to_be_visible()

        markup = "<img src=x onerror=alert(1)>"
        file = tmp_path / "other.toml"
        file.write_text(SAMPLE.replace("Formulas and goals", markup), encoding="utf-8")
        open_file(page, file)
        expect(title(page, markup)).to_be_visible()

        file.write_text(SAMPLE.replace("hint", "hnit"), encoding="utf-8")
        choose_file(page, button(page, "File"), file)
        expect(page.get_by_role("alert")).to_contain_text("other.toml, step 1: Unknown key 'hnit'")
        expect(title(page, markup)).to_be_visible()
        assert "Traceback" not in server.log
        page.goto("about:blank")


def test_a_clicker_turns_the_step_while_a_field_has_the_focus(open_app):
    page = open_app(f"{LEARN}&lesson=cone&step=1")
    page.get_by_role("combobox").first.focus()
    page.keyboard.press("PageDown")
    expect(title(page, builtin_lessons()["cone"].steps[1].title)).to_be_visible()


def test_an_old_error_goes_at_the_next_step(open_app):
    page = open_app(f"{LEARN}&lesson=nowhere&step=1")
    expect(page.get_by_role("alert")).to_contain_text("no lesson")
    button(page, "Next").click()
    expect(page.get_by_role("alert")).to_have_count(0)
