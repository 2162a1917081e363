"""Going somewhere never deletes anything: each of these once lost or changed the user's work."""

import json
import re

import pytest
from playwright.sync_api import expect

from support.browser import (
    choose_file,
    download,
    drop_file,
    go_to,
    open_file,
    settle,
    visit,
    wait_until_kept,
)
from support.live_plane import drag, rest
from twocut.examples import EXAMPLES, example_text

MODEL = "twocut=1&view=model"
TYPED = "\\ Week 3\nmax x + 1/3 y\nst\n x - 5 <= 0 \\ wood\n x + 2 y <= 12.5\ngeneral\n x y\n"


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def press(page, name):
    button(page, name).click()
    settle(page)


def model_button(page):
    return page.get_by_role("button", name="Open a model")


def text_box(page):
    return page.get_by_label("The model's text")


def bound(page):
    return page.locator("[data-fact=bound]").locator("visible=true")


def expect_lp(page, label):
    expect(
        page.get_by_role("heading", name=label, exact=True).locator("visible=true")
    ).to_be_visible()


def expect_pressed(page, name):
    expect(button(page, name)).to_have_attribute("aria-pressed", "true")


def add_a_cut(page):
    press(page, "Add this cut and re-solve")
    expect_lp(page, "Root LP + 1 cut")


def run_dives(page, count=2):
    go_to(page, "Dive")
    page.get_by_role("textbox", name="Dives").fill(str(count))
    press(page, "Run")
    expect(page.get_by_text(f"Finished: {count} of {count}")).to_be_visible()


def dives_on_show(page):
    return page.get_by_role("combobox", name="Dive", exact=True).get_by_role("option")


def type_model(page, text=TYPED):
    text_box(page).fill(text)
    expect(model_button(page)).to_have_text("typed")
    rest(page)


def test_cuts_and_dives_outlive_back_and_forward_also_through_another_model(open_app):
    page = open_app("twocut=1&example=wedge")
    model_button(page).click()
    page.get_by_role("button", name=EXAMPLES["knapsack"].title).click()
    expect(model_button(page)).to_have_text("knapsack")
    add_a_cut(page)
    run_dives(page)
    page.go_back()
    expect_lp(page, "Root LP + 1 cut")
    page.go_back()
    expect_lp(page, "Root LP")
    page.go_back()
    expect(model_button(page)).to_have_text("wedge")
    for _ in range(3):
        page.go_forward()
    expect(dives_on_show(page)).to_have_count(6)
    go_to(page, "Explore")
    expect_lp(page, "Root LP + 1 cut")


def test_rounds_and_a_typed_model_outlive_back_a_reload_and_forward(open_app):
    page = open_app(f"{MODEL}&example=pyramid")
    press(page, "Open a textbook exercise")
    expect(bound(page)).to_have_text("59/7")
    type_model(page)
    press(page, "Once")
    expect_lp(page, "LP 2")
    page.go_back()
    expect_lp(page, "LP 1")
    expect(page.get_by_role("table", name="Rounds").locator("tr[data-row]")).to_have_count(2)
    page.evaluate("history.go(-2)")
    expect(model_button(page)).to_have_text("pyramid")
    wait_until_kept(page, "models/0", "pyramid")
    page.reload()
    expect(model_button(page)).to_have_text("pyramid")
    page.evaluate("history.go(3)")
    expect_lp(page, "LP 2")
    expect(text_box(page)).to_have_value(TYPED)
    for _ in range(2):
        press(page, "Undo")
    expect(text_box(page)).to_have_value(example_text("textbook"))


def test_work_that_a_link_or_the_pyramid_replaces_moves_to_saved_work(open_app):
    page = open_app(MODEL)
    type_model(page)
    press(page, "Share")
    link = page.get_by_role("dialog").get_by_label("Link").input_value()
    page.keyboard.press("Escape")
    press(page, "Once")
    expect_lp(page, "LP 2")

    page.evaluate("location.hash = 'twocut=1&view=learn&example=wedge&lesson=gmi'")
    expect_pressed(page, "Learn")
    expect(model_button(page)).to_have_text("typed")
    page.evaluate("link => location.href = link", link)
    expect_lp(page, "LP 1")
    expect(page.get_by_text("Your work on typed is kept")).to_be_visible()
    press(page, "Open the pyramid")
    expect(model_button(page)).to_have_text("pyramid")

    model_button(page).click()
    saved = page.get_by_role("region", name="Saved work")
    expect(saved.get_by_role("listitem")).to_have_count(2)
    saved.get_by_role("button", name=re.compile(r"Open: typed, \d cut")).click()
    expect(page.get_by_role("dialog")).to_be_hidden()
    go_to(page, "Model")
    expect_lp(page, "LP 2")


def test_a_switch_or_a_drag_changes_few_characters_and_is_undone(open_app):
    page = open_app(MODEL)
    type_model(page)
    press(page, "Once")
    expect_lp(page, "LP 2")
    press(page, "Min")
    expect(text_box(page)).to_have_value(TYPED.replace("max", "min"))
    press(page, "Max")
    expect(text_box(page)).to_have_value(TYPED)
    expect_lp(page, "LP 2")

    press(page, "Start over")
    rest(page)
    drag(page, (5, 1), (4, 1))
    dragged = TYPED.replace("x - 5", "x - 4")
    expect(text_box(page)).to_have_value(dragged)
    press(page, "Undo")
    expect(text_box(page)).to_have_value(TYPED)
    press(page, "Undo")
    expect_lp(page, "LP 2")

    # A change from here starts a branch, and the drag is still among the steps.
    text_box(page).focus()
    page.keyboard.press("Control+a")
    page.keyboard.insert_text(example_text("split"))
    expect(bound(page)).to_have_text("68")
    page.keyboard.press("Control+z")
    expect(text_box(page)).to_have_value(TYPED)
    model_button(page).click()
    page.get_by_role("region", name="Steps").get_by_text("Move a constraint").click()
    expect(text_box(page)).to_have_value(dragged)


def test_finished_dives_outlive_a_solution_and_a_step_and_keep_their_settings(open_app, data):
    page = open_app("twocut=1&view=dive&example=workshop")
    open_file(page, data / "miplib3/p0033.mps.gz")
    expect(model_button(page)).to_have_text("p0033")
    page.get_by_role("textbox", name="Seed").fill("7")
    page.get_by_role("textbox", name="Depth limit").fill("2")
    run_dives(page)
    choose_file(page, button(page, "Solution"), data / "solutions/p0033.sol")
    expect(page.get_by_text("The next dives go towards this x*")).to_be_visible()
    expect(dives_on_show(page)).to_have_count(6)
    press(page, "Step")
    expect(page.get_by_text("Paused:")).to_be_visible()
    page.get_by_label("Results of run").select_option(index=0)
    expect(dives_on_show(page)).to_have_count(6)

    wait_until_kept(page, "dives/5")
    page.reload()
    expect(dives_on_show(page)).to_have_count(6)
    for label, value in {"Dives": "2", "Seed": "7", "Depth limit": "2"}.items():
        expect(page.get_by_role("textbox", name=label)).to_have_value(value)


def test_text_typed_while_the_connection_is_down_is_not_lost(blank_tab, server):
    page, sockets = blank_tab(), []

    def pass_on(socket):
        sockets.append(socket)
        socket.connect_to_server()

    page.route_web_socket("**/ws", pass_on)
    visit(page, server.url, MODEL)
    wait_until_kept(page, "place")
    page.route("**/ready", lambda route: route.abort())
    sockets[0].close()
    expect(page.get_by_role("alert")).to_contain_text("goes on by itself")
    text_box(page).fill(TYPED)
    with page.expect_event("load"):
        page.unroute("**/ready")
    expect(model_button(page)).to_have_text("typed")
    expect(text_box(page)).to_have_value(TYPED)


def test_a_scene_has_its_own_choice_of_cut_and_keeps_its_body(open_app):
    page = open_app("twocut=1&example=wedge")
    expect_pressed(page, "Wedge")
    press(page, "Open in Sandbox")
    expect(page.get_by_role("checkbox", name="Wedge")).to_be_checked()
    side = page.get_by_role("group", name="Side").locator("visible=true")
    side_name = side.get_by_role("button", pressed=True).text_content()
    button(page, "Export").click()
    file = download(page, button(page, "Scene as JSON"))
    assert json.loads(file)["cut"] == {"side": side_name.lower(), "kind": "wedge"}

    press(page, "Your own")
    vertex = page.get_by_label(re.compile("v1 along")).first
    vertex.fill("7/9")
    vertex.press("Enter")
    press(page, "Best")
    expect(vertex).to_be_hidden()
    press(page, "Your own")
    expect(vertex).to_have_value("7/9")
    press(page, "GMI")
    go_to(page, "Explore")
    expect_pressed(page, "Wedge")

    drop_file(page, "scene.json", file.decode())
    expect(page.get_by_role("checkbox", name="Wedge")).to_be_checked()
    expect_pressed(page, side_name)


def test_a_split_opens_in_the_sandbox_as_that_split(page, data):
    open_file(page, data / "miplib3/p0033.mps.gz")
    expect(model_button(page)).to_have_text("p0033")
    page.evaluate("location.hash = 'twocut=1&model=p0033&x=C164&y=C189&kind=split'")
    expect(page.get_by_text("the strongest split with entries")).to_be_visible()
    press(page, "Open in Sandbox")
    expect_pressed(page, "Sandbox")
    expect_pressed(page, "Split")
    expect(
        page.get_by_role("heading", name=re.compile("split", re.I)).locator("visible=true")
    ).to_be_visible()


def test_a_bug_report_holds_the_pair_that_diagnose_has_drawn(open_app):
    page = open_app("twocut=1&view=diagnose&example=lot-sizing")
    press(page, "Where are cuts lost?")
    page.get_by_role("table", name="Ways out").locator("tr[data-row]").first.click()
    settle(page)
    drawn = page.get_by_role("table", name="Pairs with this outcome").locator("tr[data-row]").first
    report = json.loads(download(page, button(page, "Save a bug report")))
    assert report["pair"] == drawn.locator("td").all_text_contents()[:2]


@pytest.mark.parametrize("pause", [0, 400])
def test_a_double_click_adds_one_cut(open_app, pause):
    page = open_app("twocut=1&example=knapsack")
    button(page, "Add this cut and re-solve").hover()
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        page.wait_for_timeout(pause)
    settle(page)
    expect_lp(page, "Root LP + 1 cut")
    press(page, "Undo")
    expect_lp(page, "Root LP")
    expect(button(page, "Undo")).to_be_disabled()
