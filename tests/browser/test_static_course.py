"""The site that `twocut course` writes, opened from its folder with the network cut off."""

import re
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import Locator, expect

from support.lessons import at
from support.needs import PROJECT
from support.screens import PHONE, SMALL_PROJECTOR
from twocut.errors import InputError
from twocut_app.cli.main import main
from twocut_app.course.frames import with_choices
from twocut_app.course.solving import finishing_positions
from twocut_app.lessons.checks import check
from twocut_app.lessons.library import builtin_lessons
from twocut_app.lessons.quantities import value_of
from twocut_app.lessons.step_state import StepState

MARKUP = "</script><img src=x onerror=alert(1)>"
FAULTS = """() => {
    const shown = [...document.querySelectorAll("main *")].filter(one => one.checkVisibility())
    const box = document.querySelector("#picture svg[role=img]")?.getBoundingClientRect()
    const lone = document.querySelector("#picture .worked-table")
    const {scrollWidth, clientWidth} = document.documentElement
    const words = document.querySelector(".words")
    return [
        scrollWidth > clientWidth && "the page is too wide",
        !lone && (box.width < 360 || box.height < 300) && "the picture is small",
        lone && lone.scrollWidth > lone.clientWidth && "the tableau is cut off",
        shown.some(one => one.matches(".maths:not(:has(math)), [mathcolor]")) && "a raw formula",
        words.scrollHeight > words.clientHeight && "the text is too long",
    ].filter(Boolean)
}"""


@pytest.fixture(scope="module")
def built_in(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    assert main(["course", "--out", str(folder)]) == 0
    return folder


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    """The site of the frozen samples, with markup in every text of the first."""
    lessons, folder = tmp_path_factory.mktemp("lessons"), tmp_path_factory.mktemp("own")
    for name in ("lesson-1.toml", "lesson-2.toml"):
        text = (PROJECT / "tests/samples" / name).read_text(encoding="utf-8")
        for words in ("Every key", "A frozen sample.", "Formulas and goals", "Use h."):
            text = text.replace(f'"{words}"', f'"{MARKUP}"')
        text = text.replace('["trucks", "drivers"]', f'["{MARKUP}", "drivers"]')
        (lessons / name).write_text(text, encoding="utf-8")
    assert main(["course", "--out", str(folder), "--lessons", str(lessons)]) == 0
    return folder


@pytest.fixture
def offline(blank_tab):
    """`offline(folder)` opens a site's index from a `file://` address, and blocks all else."""

    def open_site(folder, **options):
        page = blank_tab(**options)
        page.context.set_offline(True)
        page.route(lambda url: not url.startswith(folder.as_uri()), lambda route: route.abort())
        page.goto((folder / "index.html").as_uri())
        return page

    return open_site


def link(page, name):
    return page.get_by_role("link", name=name, exact=True)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def verdict(page):
    return page.locator("form").get_by_role("status")


def ticks(page):
    return page.get_by_text("✓ done").locator("visible=true")


def solve(page, step, press=Locator.click):
    task, state = step.task, StepState.of(step)
    if task.solution:
        expect(page.get_by_text("This task needs a free drag")).to_be_visible()
        for number in range(1, len(task.solution) + 1):
            before = page.locator("#picture").inner_html()
            press(button(page, "Show the solution" if number == 1 else "Next move"))
            expect(verdict(page)).to_contain_text(f"Move {number} of {len(task.solution)}: drag")
            assert page.locator("#picture").inner_html() != before
        return
    press(button(page, "Check"))
    expect(verdict(page)).to_contain_text("Not yet.")
    if task.wants_text:
        press(button(page, next(one for one in task.choices if check(task, state, one).done)))
    elif task.choices:
        press(button(page, str(value_of(task.ask, state))))
    elif task.ask:
        page.get_by_role("textbox", name="Your answer").fill(str(value_of(task.ask, state)))
    else:
        for slider, position in zip(step.sliders, finishing_positions(step, task), strict=True):
            page.get_by_role("slider", name=slider.name, exact=True).fill(str(position))
    press(button(page, "Check"))
    expect(verdict(page)).to_contain_text("Right.")


def test_every_lesson_can_be_finished_on_a_phone(offline, built_in):
    page, lessons = offline(built_in, size=PHONE, touch=True, dark=True), builtin_lessons()
    link(page, "Start here").tap()
    for step in (step for lesson in lessons.values() for step in with_choices(lesson).steps):
        expect(page.get_by_role("heading", name=step.title, exact=True)).to_be_visible()
        page.wait_for_load_state()
        assert page.evaluate(FAULTS) == [], step.title
        if step.task:
            solve(page, step, Locator.tap)
        page.keyboard.press("PageDown")
    expect(ticks(page)).to_have_count(len(lessons))
    page.reload()
    expect(ticks(page)).to_have_count(len(lessons))
    button(page, "Forget my progress").tap()
    page.reload()
    expect(ticks(page)).to_have_count(0)


def test_every_step_fits_a_small_projector(offline, built_in):
    page = offline(built_in, size=SMALL_PROJECTOR)
    for name, lesson in builtin_lessons().items():
        page.goto(f"{built_in.as_uri()}/lessons/{name}.html")
        faults = page.evaluate(
            f"""count => Array.from({{length: count}}, (_, at) => {{
                location.hash = `step=${{at + 1}}`
                dispatchEvent(new Event("hashchange"))
                return ({FAULTS})()
            }})""",
            len(lesson.steps),
        )
        assert faults == [[]] * len(lesson.steps), name


def test_the_size_stays_sensible(built_in):
    sizes = [path.stat().st_size for path in built_in.rglob("*.*")]
    assert (max(sizes) < 400_000, sum(sizes) < 2_500_000) == (True, True)


@pytest.mark.parametrize("lesson", ["gmi", "lifting", "dives"])
def test_a_typed_answer_gets_the_apps_verdict(offline, built_in, lesson):
    page, state = offline(built_in), at(lesson, 0)
    page.goto(f"{built_in.as_uri()}/lessons/{lesson}.html#step=99")
    answers = (
        "2/3| 4 / 6 |⅔|1,5|−2/3|2/-3|- 2/3|0.667|.5|1.|0|1e300|3.3e-1|1/3|10/3|3|61 %|0,61|37|39"
    )
    for typed in f"{answers}||two|1/0|1/2/3|1,000|1½|.|0x10|1e|nan".split("|"):
        try:
            done, text = check(state.step.task, state, typed)
        except InputError:
            done, text = False, "That is not a number."
        said = page.evaluate(
            """typed => {
                const form = document.querySelector("section:not([hidden]) form")
                form.answer.value = typed
                form.requestSubmit()
                return form.querySelector("[role=status] p").textContent
            }""",
            typed,
        )
        text = re.sub(r"^\S+ is too", "That is too", text)
        assert said.startswith(f"{'Right' if done else 'Not yet'}. {text}"), typed


def test_a_lecturers_lessons_work_and_their_text_stays_text(offline, own):
    page = offline(own)
    expect(page.get_by_role("listitem").first).to_have_text(
        re.compile(f"({re.escape(MARKUP)}.*){{2}}")
    )
    link(page, MARKUP).click()
    expect(page.get_by_role("heading", name=MARKUP, exact=True)).to_be_visible()
    button(page, "Check").click()
    expect(verdict(page)).to_contain_text(MARKUP)
    page.get_by_role("slider", name="h").fill("4")
    page.get_by_role("slider", name="up").fill("2")
    expect(page.locator("#picture")).to_contain_text("x = (−1, 7/2)")
    button(page, "Check").click()
    expect(verdict(page)).to_contain_text("Right. Steep enough.")
    assert page.locator("img").count() == 0

    for number, answer in ((2, "1/2"), (4, "50.4")):
        link(page, f"Step {number}").click()
        page.get_by_role("textbox").fill(answer)
        page.keyboard.press("Enter")
        expect(verdict(page)).to_contain_text("Right.")
    link(page, "Next").click()
    link(page, "Step 3").click()
    for position, said in (("0", "Not yet."), ("1", "Right.")):
        page.get_by_role("slider", name="round").fill(position)
        button(page, "0").click()
        expect(verdict(page)).to_contain_text(said)
    link(page, "All lessons").click()
    expect(ticks(page)).to_have_count(1)


def test_the_links_carry_the_progress_where_nothing_can_be_stored(offline, built_in):
    page = offline(built_in)
    page.add_init_script("Storage.prototype.getItem = () => { throw new Error('Forbidden') }")
    page.goto(f"{built_in.as_uri()}/lessons/gmi.html#step=4")
    solve(page, at("gmi", 4).step)
    link(page, "Next").click()
    link(page, "All lessons").click()
    expect(ticks(page)).to_have_count(1)


def test_it_works_under_any_path_of_a_web_host_and_keeps_its_theme(blank_tab, built_in):
    handler = partial(SimpleHTTPRequestHandler, directory=built_in.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        try:
            page, site = (
                blank_tab(dark=True),
                f"http://127.0.0.1:{host.server_port}/{built_in.name}/",
            )
            page.goto(f"{site}lessons/gmi.html#step=4")
            expect(page.locator("body")).to_have_css("background-color", "rgb(20, 23, 27)")
            solve(page, at("gmi", 4).step)
            button(page, "Switch between light and dark").click()
            page.goto(site)
            expect(ticks(page)).to_have_count(1)
            expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
        finally:
            host.shutdown()
