"""Reloads, second tabs, restarts and damaged storage, in a real browser."""

import json
import sys
from pathlib import Path

import psutil
from playwright.sync_api import expect

from support.browser import (
    Server,
    download,
    drop_file,
    go_to,
    open_file,
    settle,
    visit,
    wait_until_kept,
)
from support.live_plane import rest
from twocut.examples import example_text

SCENE = {"twocut_scene": 1, "f": [0, "1/3"], "rays": [{"r": [-1, 2], "name": "only-ray"}]}
SAMPLE = Path(__file__).parents[1] / "samples/work-1.json"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def model_button(page):
    return page.get_by_role("button", name="Open a model")


def shown(page, text):
    return page.get_by_text(text).locator("visible=true").first


def expect_model(page, name, label="Root LP"):
    expect(model_button(page)).to_have_text(name)
    expect(page.get_by_role("heading", name=label, exact=True)).to_be_visible()


def own_model_with_a_cut(page, name="mine"):
    drop_file(page, f"{name}.lp", example_text("knapsack"))
    expect_model(page, name)
    button(page, "Add this cut and re-solve").click()
    expect_model(page, name, "Root LP + 1 cut")
    return page


def saved_work(page):
    model_button(page).click()
    return page.get_by_role("region", name="Saved work")


def test_a_reload_brings_back_everything(open_app):
    page = open_app("twocut=1&view=learn&lesson=gmi&step=99")
    page.get_by_label("Your answer").fill("2/3")
    button(page, "Check").click()
    drop_file(page, "scene.json", json.dumps(SCENE))
    expect(shown(page, "only-ray")).to_be_visible()
    own_model_with_a_cut(page)
    bound = page.locator("[data-fact=lp-value]").text_content()
    go_to(page, "Dive")
    page.get_by_role("textbox", name="Dives").fill("2")
    button(page, "Run").click()
    expect(page.get_by_text("Finished: 2 of 2")).to_be_visible()
    table = page.locator("table.grid").locator("visible=true").first.text_content()
    wait_until_kept(page, "dives/5")

    page.reload()
    expect(page.locator("table.grid").locator("visible=true").first).to_have_text(table)
    expect(page.get_by_role("combobox", name="Dive").get_by_role("option")).to_have_count(6)
    go_to(page, "Sandbox")
    expect(shown(page, "only-ray")).to_be_visible()
    go_to(page, "Learn")
    expect(page.get_by_role("combobox", name="Lesson").locator(":checked")).to_contain_text("✓")
    go_to(page, "Explore")
    expect_model(page, "mine", "Root LP + 1 cut")
    expect(page.locator("[data-fact=lp-value]")).to_have_text(bound)
    expect(page.get_by_role("alert")).to_have_count(0)
    button(page, "Undo").click()
    expect_model(page, "mine")


def test_tabs_keep_their_own_work_until_one_click_forgets_it_all(page, server):
    own_model_with_a_cut(page)
    wait_until_kept(page, "nodes", "cuts")
    # A window that a page opens has a copy of its sessionStorage, as a duplicated tab has.
    with page.context.expect_page() as opened:
        page.evaluate("void window.open(location.href)")
    twin = opened.value
    expect_model(twin, "mine", "Root LP + 1 cut")
    own_model_with_a_cut(twin, "other")
    wait_until_kept(twin, "nodes", "cuts")
    page.reload()
    expect_model(page, "mine", "Root LP + 1 cut")
    twin.close()

    fresh = visit(page.context.new_page(), server.url)
    expect_model(fresh, "simple")
    saved_work(fresh).get_by_role("button", name="Open: other, 1 cut").click()
    expect_model(fresh, "other", "Root LP + 1 cut")

    saved_work(fresh).get_by_role("button", name="Forget everything").click()
    for tab in (fresh, page):
        expect_model(tab, "simple")
    stored = page.evaluate(
        "twocutStore.transact('readonly', (_, texts) => WorkStore.answer(texts.getAll()))"
    )
    assert not any("mine" in text or "other" in text for text in stored)


def test_after_a_restart_the_page_goes_on_by_itself_and_needs_no_new_login(blank_tab):
    page = blank_tab()
    with Server("--password", "sesame") as first:
        page.goto(first.url)
        page.get_by_label("Password").fill("sesame")
        page.keyboard.press("Enter")
        expect_model(page, "simple")
        own_model_with_a_cut(page)
        wait_until_kept(page, "nodes", "cuts")
    expect(page.get_by_role("alert")).to_contain_text("goes on by itself")
    with Server("--password", "sesame", "--port", first.url.split(":")[2].strip("/")) as second:
        expect(page.get_by_role("alert")).to_have_count(0)
        expect_model(page, "mine", "Root LP + 1 cut")
        button(page, "Undo").click()
        expect_model(page, "mine")
        assert not second.log


def test_a_connection_that_falls_silent_is_made_anew(blank_tab, server):
    page, silent = blank_tab(), []

    def pass_on(socket):
        to_server = socket.connect_to_server()
        silent.clear()
        socket.on_message(lambda message: silent or to_server.send(message))

    page.route_web_socket("**/ws", pass_on)
    page.clock.install()
    own_model_with_a_cut(visit(page, server.url))
    wait_until_kept(page, "nodes", "cuts")
    silent.append(True)
    with page.expect_event("load"):  # A change of the address would count as a navigation too.
        for _ in range(2):  # To the next ping, and to the end of the wait for its answer.
            page.clock.fast_forward(31_000)
    button(page, "Undo").click()
    expect_model(page, "mine")


def test_damaged_and_newer_work_is_set_aside_and_not_destroyed(page):
    own_model_with_a_cut(page)
    wait_until_kept(page, "nodes", "cuts")
    page.evaluate("""twocutStore.transact("readwrite", (_, texts) => {
        texts.put('[{"model": 0, "basis": "?"}]', [twocutStore.note.id, "nodes"])
        twocutStore.save = () => {}
    })""")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("In the LP with its cuts: Expected text")
    expect_model(page, "mine")

    wait_until_kept(page, "place", "pair")
    page.evaluate("""async () => {
        await twocutStore.save({}, {version: 9, work: "w", summary: "from the future"})
        twocutStore.save = () => {}
        localStorage.setItem(twocutStore.name, '{"twocut_progress": 1, "done": 7}')
    }""")
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("version 9, which is newer")
    expect_model(page, "simple")

    listed = saved_work(page).get_by_role("listitem")
    expect(listed).to_have_count(3)
    files = [json.loads(download(page, row.get_by_text("Save as a file"))) for row in listed.all()]
    assert files[0] == {"twocut_progress": 1, "done": 7}
    assert (files[1]["twocut_work"], files[1]["models"][0]["whole"]["name"]) == (9, "mine")
    assert files[2]["nodes"] == [{"model": 0, "basis": "?"}]

    open_file(page, SAMPLE)
    expect(model_button(page)).to_have_text("typed")


def test_a_large_model_is_kept_in_pieces_and_a_too_large_one_is_said_to_be(blank_tab, data):
    smaller = "from twocut import limits; limits.MAX_SAVED_CHARACTERS = 10**6;"
    command = (sys.executable, "-c", f"{smaller} from twocut_app.cli.main import main; main()")
    with Server(command=command) as server:
        page = visit(blank_tab(), server.url, "twocut=1&view=dive")
        open_file(page, data / "miplib3/air05.mps.gz")
        wait_until_kept(page, "models/0", "air05")
        page.reload()
        expect(model_button(page)).to_have_text("air05")

        open_file(page, data / "miplib3/air03.mps.gz")
        expect(page.get_by_role("alert")).to_contain_text("to keep: the model air03")
        wait_until_kept(page, "left_out")
        asked = []
        page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
        page.reload()
        expect(page.get_by_role("alert")).to_contain_text("is not back: the model air03")
        assert asked == ["beforeunload"] and not server.log
        files = psutil.Process(server.process.pid).open_files()
        assert all(file.fd <= 2 for file in files if file.mode != "r")


def test_a_browser_that_allows_no_storage_says_so_and_works(blank_tab, server):
    page = blank_tab()
    page.add_init_script("""for (const name of ["indexedDB", "localStorage", "sessionStorage"])
        Object.defineProperty(window, name, {get() { throw new DOMException("", "SecurityError") }})
    """)
    visit(page, server.url)
    expect(page.get_by_role("alert")).to_contain_text("cannot keep your work")
    own_model_with_a_cut(page)


def test_a_link_holds_a_typed_model_with_its_cuts(page, open_app):
    rest(own_model_with_a_cut(page))
    button(page, "Share").click()
    link = page.get_by_role("dialog").get_by_label("Link").input_value().partition("#")[2]
    other = open_app(link)
    expect_model(other, "mine", "Root LP + 1 cut")
    settle(other)
    for fact in ("lp-value", "depth"):
        place = f"[data-fact={fact}]"
        expect(other.locator(place)).to_have_text(page.locator(place).text_content())
    expect(other.get_by_role("alert")).to_have_count(0)
