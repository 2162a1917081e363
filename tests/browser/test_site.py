"""`twocut site`: built, put on a plain file server, and used as a student would.

Python takes seconds to start in a browser, so each browser goes through its steps on one page.
"""

import json
import re
import subprocess

import pytest
from playwright.sync_api import expect

from support.browser import (
    TWOCUT,
    chromium,
    download,
    go_to,
    new_page,
    open_file,
    settle,
    visit,
)
from support.diving import market_split
from support.firefox import firefox
from support.live_plane import drag, rest, scene_link
from support.needs import PROJECT, program
from support.screens import FAULT_FINDERS
from support.site import ONLY_LOOPBACK, SUB_PATH, FileServer
from support.waiting import wait_until
from twocut.browser import MAX_ROWS
from twocut.formats.writers import lp_text
from twocut.geometry.paper.cuts import paper_cuts
from twocut.geometry.scene import Scene
from twocut_app.lessons.library import builtin_lessons, read_lesson

LESSON = PROJECT / "tests/samples/lesson-1.toml"
BAKERY = "max 5 loaves + 4 cakes\nst\n 6 loaves + 4 cakes <= 25\n loaves + 2 cakes <= 6\n"
BAKERY += "general\n loaves cakes\nend\n"
TYPED = "max 8 x + 5 y\nst\n x + y <= 6\n 9 x + 5 y <= 45\ngeneral\n x y\n"
RAYS = [("3/4", "1/4"), ("-1/2", "1/2"), ("-2/3", "-2/3"), ("5/4", "-3/4")]


def build(root, *models):
    program("node"), program("npm")
    (root / "week7.lp").write_text(BAKERY)
    arguments = ["site", "--out", root / SUB_PATH, "--lessons", LESSON, "--json", *models]
    run = subprocess.run([*TWOCUT, *arguments], cwd=root, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def press(page, name):
    button(page, name).click()
    settle(page)


def open_text(page, name, text):
    open_file(page, {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def model_menu(page):
    return page.get_by_role("button", name="Open a model")


def bound(page):
    return page.locator("[data-fact=bound]").locator("visible=true")


def wait_until_live(page):
    page.locator("#ahead").wait_for(state="detached", timeout=240_000)
    settle(page)


def follow(page, link):
    page.evaluate("link => location.hash = link", link)


def prove_and_add_a_cut(page):
    expect(model_menu(page)).to_contain_text("workshop")
    press(page, "Prove")
    expect(page.get_by_role("status").filter(has_text=re.compile("Proved"))).to_be_visible()
    press(page, "Add this cut and re-solve")
    expect(page.get_by_text("167.5").locator("visible=true").first).to_be_visible()


def open_the_lecturers_other_model(page):
    model_menu(page).click()
    expect(page.get_by_role("dialog").get_by_text("never leaves this device")).to_be_visible()
    page.get_by_role("dialog").get_by_role("button", name="week7").click()
    expect(model_menu(page)).to_contain_text("week7")


def drag_in_a_scene_from_a_link(page):
    integer = [False, False, False, True]
    follow(page, scene_link(Scene.of([0, "1/2"], RAYS, integer)))
    expect(button(page, "Sandbox")).to_have_attribute("aria-pressed", "true")
    rest(page)
    drag(page, (-1 / 2, 1), (-1 / 2, 7 / 4))
    dragged = Scene.of([0, "1/2"], [RAYS[0], ("-1/2", "5/4"), *RAYS[2:]], integer)
    lifted = page.get_by_role("table", name="Coefficients").locator("[data-row] td:nth-child(3)")
    expect(lifted).to_have_text([str(value) for value in paper_cuts(dragged).cuts[0].coefficients])
    press(page, "Export")
    assert b"<svg" in download(page, page.get_by_role("button", name="SVG"))


def finish_a_lesson(page):
    go_to(page, "Learn")
    menu = page.get_by_label("Lesson", exact=True)
    expect(menu).to_contain_text(read_lesson(LESSON).title)
    lesson = builtin_lessons()["gmi"]
    menu.select_option(label=menu.locator("option", has_text=lesson.title).inner_text())
    for step in lesson.steps:
        expect(page.get_by_role("heading", name=step.title, exact=True)).to_be_visible()
        if step.task is not None:
            page.get_by_label("Your answer").fill("2/3")
            press(page, "Check")
            expect(page.locator(".card").get_by_role("status")).to_contain_text("Right.")
        page.get_by_role("button", name="Next").evaluate("next => next.click()")
        settle(page)
    expect(menu.locator("option", has_text=lesson.title)).to_contain_text("✓")


def run_dives(page):
    follow(page, "twocut=1&view=dive&example=lot-sizing")
    expect(model_menu(page)).to_contain_text("lot-sizing")
    page.get_by_role("textbox", name="Dives").fill("2")
    page.keyboard.press("Enter")
    press(page, "Run")
    expect(page.get_by_text("Finished: 2 of 2")).to_be_visible()
    expect(page.get_by_text("313: proved optimal")).to_be_visible()
    expect(page.get_by_text("past the root is significant")).to_be_visible()


def start_a_long_solve(page):
    open_text(page, "hard.lp", lp_text(market_split()))
    expect(model_menu(page)).to_contain_text("hard")
    go_to(page, "Dive")
    button(page, "Run").click()


def work_beside_a_long_solve_and_cancel_it(page):
    start_a_long_solve(page)
    cancel = page.locator(".job").get_by_role("button", name="Cancel")
    expect(cancel).to_be_visible()
    go_to(page, "Diagnose")
    expect(page.get_by_role("list", name="Why the bound is weak")).to_be_visible()
    cancel.first.click()
    expect(cancel).to_have_count(0)
    go_to(page, "Dive")
    expect(button(page, "Run")).to_be_enabled()


def be_refused_a_large_model(page):
    rows = "".join(f" x + {row} y <= {3 * row}\n" for row in range(1, MAX_ROWS + 2))
    open_text(page, "large.lp", f"max x + y\nst\n{rows}general\n x y\nend\n")
    expect(page.get_by_text("too large to work on in a browser")).to_be_visible()
    expect(model_menu(page)).to_contain_text("hard")
    page.keyboard.press("Escape")


def type_a_model_and_cut(page):
    follow(page, "twocut=1&view=model&example=textbook")
    expect(model_menu(page)).to_contain_text("textbook")
    page.get_by_label("The model's text").fill(TYPED)
    expect(bound(page)).to_have_text("165/4")
    page.get_by_label("The model's text").blur()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    expect(bound(page)).to_have_text("40")


STEPS = (
    prove_and_add_a_cut,
    open_the_lecturers_other_model,
    drag_in_a_scene_from_a_link,
    finish_a_lesson,
    run_dives,
    work_beside_a_long_solve_and_cancel_it,
    be_refused_a_large_model,
    type_a_model_and_cut,
)


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    root = tmp_path_factory.mktemp("host")
    built = build(root, "workshop", "week7.lp")
    assert built["index"] == str(root / SUB_PATH / "index.html")
    with FileServer(root) as running:
        yield running


def test_a_student_works_on_the_site_then_on_a_new_build_and_then_offline(host, server):
    problems = []
    with chromium(ONLY_LOOPBACK) as browser:
        page = new_page(browser, problems)
        page.on("console", lambda said: "Traceback" in said.text and problems.append(said.text))
        host.sent.clear()
        page.goto(host.url, wait_until="commit")
        expect(page.get_by_role("img", name="Two rows of a tableau")).to_be_visible()
        expect(page.get_by_role("progressbar")).to_be_visible()
        wait_until_live(page)
        expect(page.locator("html")).to_have_attribute("data-offline", "ready")
        assert host.megabytes() <= 30
        for step in STEPS:
            step(page)

        press(page, "Share")
        link = page.get_by_role("textbox", name="Link").input_value()
        assert link.startswith(f"{host.url}#")
        served = visit(new_page(browser, problems), server.url, link.partition("#")[2])
        expect(bound(served)).to_have_text("40")

        before = page.evaluate("twocutSite.build")
        build(host.root, "workshop")
        host.sent.clear()
        page.set_viewport_size({"width": 390, "height": 844})
        page.reload()
        wait_until_live(page)
        expect(bound(page)).to_have_text("40")
        expect(page.locator("html")).to_have_attribute("data-offline", "ready")
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        assert (newer := page.evaluate("twocutSite.build")) != before
        assert host.megabytes() < 5  # Only twocut's own pack has changed.
        assert len(list((host.root / SUB_PATH / "files").glob("*twocut.bin"))) == 1
        assert not problems

        host.is_down = True
        try:
            page.reload()
            wait_until_live(page)
        finally:
            host.is_down = False
        expect(bound(page)).to_have_text("40")
        assert page.evaluate("twocutSite.build") == newer


def test_firefox_runs_the_site_and_stops_a_job_with_no_service_worker(host):
    def ask(body):
        return tab.evaluate(f"{FAULT_FINDERS}\nconst all = shownElements(document)\n{body}")

    def with_text(text):
        return f"all.findLast(element => element.textContent.trim() === {text!r})"

    def wait_for(text):
        wait_until(
            lambda: ask(f"await new Promise(requestAnimationFrame); return !!{with_text(text)}")
        )

    def click(text):
        wait_for(text)
        ask(f"{with_text(text)}.click()")

    with firefox({"dom.serviceWorkers.enabled": False}) as tab:
        tab.resize(1280, 720)
        tab.goto(host.url)
        is_live = "await new Promise(done => setTimeout(done, 500)); return !window.ahead"
        wait_until(lambda: tab.evaluate(is_live), 240)
        wait_for("167.5")
        ask(f"""const dataTransfer = new DataTransfer()
            dataTransfer.items.add(new File([{json.dumps(lp_text(market_split()))}], "hard.lp"))
            document.dispatchEvent(Object.assign(new Event("drop"), {{dataTransfer}}))""")
        wait_for("hard")
        for text in ("Dive", "Run", "Stop the work"):
            click(text)
        wait_until(
            lambda: ask(f"return !{with_text('Pause')} && !{with_text('Stop the work')}"), 15
        )
        assert tab.problems == []
