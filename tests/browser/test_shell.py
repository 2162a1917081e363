"""The frame: its layout, opening models, links and the password."""

import json
import re
import signal
import sys

import pytest
from playwright.sync_api import expect

from support.browser import Server, download, drop_file, go_to, open_file, settle, visit
from twocut.examples import EXAMPLES, example_text
from twocut.formats.stored.scenes import parse_scene
from twocut_app.picture.styles import HINTS
from twocut_app.shell.registry import VIEWS
from twocut_app.widgets.glossary import GLOSSARY

BROKEN = "Maximize\n x + y\nSubject To\n c: 2 x 3 y <= <b>7\nEnd\n"
SCENE = {"twocut_scene": 1, "f": [0, "1/3"], "rays": [{"r": [-1, 2], "name": "only-ray"}]}


def model_button(page):
    return page.get_by_role("button", name="Open a model")


def expect_view(page, title):
    chosen = page.get_by_role("group", name="Views").get_by_role("button", pressed=True)
    expect(chosen).to_have_text(title)


def paste(page, text):
    page.evaluate(
        """text => {
            const clipboardData = new DataTransfer()
            clipboardData.setData("text/plain", text)
            document.body.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}))
        }""",
        text,
    )


def shared(page):
    page.get_by_role("button", name="Share").click()
    return page.get_by_role("dialog", name="Share")


@pytest.mark.parametrize(("size", "dark"), [((1280, 720), False), ((1920, 1080), True)])
def test_every_view_fills_the_window_and_is_reached_by_key(open_app, size, dark):
    page = open_app(size=size, dark=dark)
    for number, entry in enumerate(VIEWS.values(), 1):
        page.keyboard.press(str(number))
        expect_view(page, entry.title)
        settle(page)
        box = page.locator(".bk-Row").locator("visible=true").first.bounding_box()
        assert (box["width"], box["y"] + box["height"]) == pytest.approx(size, abs=1)
        scrolled = "[document.documentElement.scrollWidth, document.documentElement.scrollHeight]"
        assert tuple(page.evaluate(scrolled)) == size


def test_help_and_theme(page):
    page.keyboard.press("?")
    help_ = page.get_by_role("dialog", name="Help")
    expect(help_).to_contain_text(GLOSSARY["psi"].meaning)
    expect(help_).to_contain_text("Light or dark")
    expect(help_).to_contain_text(HINTS["exit"])
    for tip in page.locator("abbr[data-tip]").evaluate_all("all => all.map(a => a.dataset.tip)"):
        expect(help_).to_contain_text(tip)
    page.keyboard.press("Escape")
    expect(help_).to_be_hidden()

    page.keyboard.press("t")
    expect(page.locator(".top")).to_have_css("background-color", "rgb(20, 23, 27)")
    page.reload()
    expect(page.locator(".top")).to_have_css("background-color", "rgb(20, 23, 27)")


def test_a_refusal_reads_as_on_the_command_line_and_loses_nothing(page, command, tmp_path):
    (tmp_path / "pasted").write_text(BROKEN)
    said = command("info", tmp_path / "pasted").err.removeprefix("twocut: ").rstrip()
    paste(page, BROKEN)
    assert page.get_by_role("dialog").get_by_role("alert").text_content() == said
    expect(model_button(page)).to_have_text("workshop")

    page.get_by_role("button", name=EXAMPLES["wedge"].title).click()
    expect(model_button(page)).to_have_text("wedge")
    model_button(page).click()
    paste(page, example_text("split"))
    expect(model_button(page)).to_have_text("pasted")
    expect(page.get_by_role("dialog")).to_be_hidden()


def test_an_examples_text_can_be_shown_and_changed(page):
    def show_text():
        model_button(page).click()
        page.get_by_role("button", name="Show or change the text").click()
        return page.get_by_label("The model's text")

    original = example_text("workshop")
    text = show_text()
    expect(text).to_have_value(original)
    text.fill(BROKEN)
    expect(page.get_by_role("alert")).to_contain_text("Line 4")
    expect(text).to_have_value(BROKEN)

    changed = original.replace("<= 17", "<= 18")
    text.fill(changed)
    expect(model_button(page)).to_have_text("workshop-changed")
    expect(show_text()).to_have_value(changed)
    page.keyboard.press("Escape")
    model_button(page).click()
    page.get_by_role("button", name=EXAMPLES["workshop"].title).click()
    expect(model_button(page)).to_have_text("workshop")
    expect(show_text()).to_have_value(original)


def test_an_uploaded_model_stays_text_and_stays_in_its_tab(page, blank_tab, server):
    name = "<img src=x onerror=alert(1)>"
    text = f"\\ Caf\xe9\n{example_text('workshop')}".encode("cp1252")
    open_file(page, {"name": f"{name}.lp", "mimeType": "text/plain", "buffer": text})
    expect(model_button(page)).to_have_text(name)
    page.get_by_role("button", name="1 note").click()
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_contain_text("1252")
    assert page.locator("img").count() == 0
    page.keyboard.press("Escape")

    box = shared(page)
    expect(box).to_contain_text("It holds the model itself")

    expect(page).to_have_url(re.compile("model="))
    visitor = visit(blank_tab(), server.url, page.url.partition("#")[2])
    expect(visitor.get_by_role("alert")).to_contain_text("A link cannot hold the model")
    expect(model_button(visitor)).to_have_text("simple")


def test_a_model_too_large_for_a_link_is_shared_as_its_scene(page, data):
    open_file(page, data / "miplib3/mod010.mps.gz")
    expect(model_button(page)).to_have_text("mod010")
    expect(page.locator("[data-fact=depth]")).to_be_visible()
    box = shared(page)
    expect(box).to_contain_text("This model is too large for a link")
    assert len(parse_scene(download(page, box.get_by_role("button", name="scene"))).rays) > 2


def test_dropped_files_open_in_their_views(page, command, tmp_path):
    drop_file(page, "scene.json", json.dumps(SCENE))
    expect_view(page, "Sandbox")
    drop_file(page, "next.json", '{"twocut_dive": 99}')
    expect(page.get_by_role("alert")).to_contain_text("newer")

    assert command("dive", "knapsack", "--out", tmp_path / "dive.json").status == 0
    drop_file(page, "dive.json", (tmp_path / "dive.json").read_text())
    expect_view(page, "Dive")
    expect(model_button(page)).to_have_text("knapsack")


def test_a_scene_in_a_guessed_encoding_says_so(page):
    text = json.dumps(SCENE).replace("only-ray", "caf\xe9").encode("cp1252")
    open_file(page, {"name": "scene.json", "mimeType": "text/plain", "buffer": text})
    expect(page.locator(".toast")).to_contain_text("1252")


def test_an_error_goes_with_its_model_and_the_focus_stays_on_the_page(open_app):
    page = open_app("twocut=1&example=nowhere")
    expect(page.get_by_role("alert")).to_contain_text("not here")
    model_button(page).click()
    page.get_by_role("button", name=EXAMPLES["wedge"].title).click()
    expect(model_button(page)).to_have_text("wedge")
    expect(page.locator(".toast")).to_have_count(0)

    page.get_by_role("button", name="Open in Sandbox").press("Enter")
    expect(page.get_by_role("button", name="Sandbox", exact=True)).to_be_focused()


def test_back_and_forward_and_a_shared_link(page, open_app):
    expect(page).to_have_url(re.compile("example=workshop&x=tables&y=chairs"))
    first = page.url
    model_button(page).click()
    page.get_by_role("button", name=EXAMPLES["wedge"].title).click()
    expect(page).to_have_url(re.compile("example=wedge"))
    drop_file(page, "scene.json", json.dumps(SCENE))
    expect(page).to_have_url(re.compile("view=sandbox.*scene="))

    page.go_back()
    expect_view(page, "Explore")
    page.go_back()
    expect(model_button(page)).to_have_text("workshop")
    expect(page).to_have_url(first)
    page.go_forward()
    expect(model_button(page)).to_have_text("wedge")
    page.go_forward()
    expect_view(page, "Sandbox")

    link = shared(page).get_by_label("Link").input_value()
    elsewhere = open_app(link.partition("#")[2])
    expect_view(elsewhere, "Sandbox")
    expect(elsewhere.get_by_text("only-ray").locator("visible=true").first).to_be_visible()


def test_a_password_guards_the_served_model_and_keeps_the_link(blank_tab, tmp_path):
    (tmp_path / "exam.lp").write_text(example_text("wedge"))
    with Server(tmp_path / "exam.lp", "--password", "open sesame") as server:
        page = blank_tab()
        page.goto(f"{server.url}#twocut=1&view=learn")
        for password in ("guess", "guess again", "open sesame"):
            expect(model_button(page)).to_have_count(0)
            page.get_by_label("Password").fill(password)
            with page.expect_navigation():
                page.get_by_role("button", name="Enter").click()
        expect_view(page, "Learn")
        go_to(page, "Explore")
        expect(model_button(page)).to_have_text("exam")
        assert "model=exam" in shared(page).get_by_label("Link").input_value()
        assert "Traceback" not in server.log


def test_a_student_may_type_a_name_that_the_server_never_heard_of(blank_tab):
    # The server takes its address for a public one, though it stays on loopback.
    as_for_a_class = (
        "from twocut_app.cli.main import main; from twocut_app.shell import server;"
        "server.is_loopback = lambda _: False; main()"
    )
    with Server(command=(sys.executable, "-c", as_for_a_class)) as server:
        url = server.url.replace("127.0.0.1", "teacher.localhost")
        page = visit(blank_tab(), url)
        box = shared(page)
        assert box.get_by_label("Link").input_value().startswith(f"{url}#twocut=1")
        box.get_by_role("button", name="Copy").click()
        expect(page.get_by_text("The link is copied.")).to_be_visible()


def test_ctrl_c_during_a_solve_ends_in_one_line_and_the_page_says_so(blank_tab, data):
    with Server(data / "miplib3/dano3mip.mps.gz") as server:
        page = visit(blank_tab(), server.url)
        expect(page.get_by_role("progressbar", name="Solving dano3mip")).to_be_visible()
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(60) == 0
        assert server.log == "twocut: Stopped.\n"
        expect(page.get_by_role("alert")).to_contain_text("connection to the server is lost")


def test_the_sense_survives_a_reload_and_back(page):
    def sense(name):
        return page.get_by_role("group", name="Sense").get_by_role("button", name=name)

    sense("Min").click()
    expect(page.get_by_text("The LP is unbounded")).to_be_visible()
    page.wait_for_url("**/*sense=min*")
    page.reload()
    expect(sense("Min")).to_have_attribute("aria-pressed", "true")
    page.go_back()
    expect(sense("Max")).to_have_attribute("aria-pressed", "true")
    expect(page.locator("[data-fact=lp-value]")).to_have_text("172")
