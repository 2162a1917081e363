from playwright.sync_api import expect

from support.browser import choose_file, download, go_to, open_file, settle
from support.diving import market_split
from support.needs import PROJECT
from support.processes import ended, solver_processes
from support.waiting import wait_until
from twocut.examples import load_example
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.saved import parse_dive
from twocut.formats.writers import lp_text


def button(page, name):
    return page.get_by_role("button", name=name, exact=True).locator("visible=true")


def rows(page, table):
    return page.get_by_role("table", name=table, exact=True).locator("tr[data-row]")


def fill(page, label, text):
    page.get_by_role("textbox", name=label).fill(text)
    page.keyboard.press("Enter")
    settle(page)


def test_run_a_dive_cancel_another_and_open_a_node(open_app, data):
    page = open_app("twocut=1&view=dive&example=lot-sizing")
    dive = run_dive(load_example("lot-sizing"))
    button(page, "Step").click()
    expect(page.get_by_text("Paused: 0 of 10")).to_be_visible()
    expect(rows(page, "Nodes")).to_have_count(1)
    button(page, "Resume").click()
    expect(page.get_by_text("Finished: 10 of 10")).to_be_visible()
    expect(page.get_by_text("past the root is significant")).to_be_visible()
    shown = rows(page, "Nodes").locator("td:last-child")
    expect(shown).to_have_text([f"{gap:.2f}" for gap in dive.gap_closed])
    assert parse_dive(download(page, button(page, "Save"))).gap_closed == dive.gap_closed
    button(page, "Export").click()
    plot = download(page, button(page, "Mean curves as pgfplots")).decode()
    assert f"(0,{dive.gap_closed[0]:.6g})" in plot

    rows(page, "Nodes").nth(1).get_by_role("button").click()
    expect(page.get_by_text("Dive node 1").locator("visible=true").first).to_be_visible()
    expect(button(page, "Explore")).to_have_attribute("aria-pressed", "true")

    open_file(page, data / "miplib3/bell5.mps.gz")
    expect(page.get_by_role("button", name="Open a model")).to_contain_text("bell5")
    go_to(page, "Dive")
    expect(rows(page, "Nodes")).to_have_count(0)
    choose_file(page, button(page, "Solution"), data / "solutions/bell5.sol")
    expect(page.get_by_text("given, not proved optimal")).to_be_visible()
    fill(page, "Dives", "100")
    fill(page, "Rounds", "10")
    button(page, "Run").click()
    expect(rows(page, "Nodes").nth(1)).to_be_visible()
    button(page, "Pause").click()
    expect(page.get_by_text("Paused:")).to_be_visible()
    button(page, "Resume").click()
    expect(page.get_by_text("Running:")).to_be_visible()
    button(page, "Cancel").last.click()
    expect(page.get_by_text("Cancelled:")).to_be_visible()
    expect(button(page, "Run")).to_be_enabled()
    expect(rows(page, "Nodes").first).to_be_visible()


def test_a_saved_failure_opens_in_explore(page):
    open_file(page, PROJECT / "tests/samples/dive-1.json")
    expect(page.get_by_role("alert").filter(has_text="removes x*")).to_be_visible()
    button(page, "Show it with x*").click()
    expect(page.get_by_text("Dive node 1").locator("visible=true").first).to_be_visible()
    expect(button(page, "Explore")).to_have_attribute("aria-pressed", "true")


def test_cancel_ends_the_search_for_a_solution(open_app, server, tmp_path):
    (tmp_path / "hard.lp").write_text(lp_text(market_split()))
    page = open_app("twocut=1&view=dive&example=lot-sizing")
    open_file(page, tmp_path / "hard.lp")
    expect(page.get_by_role("button", name="Open a model")).to_contain_text("hard")
    go_to(page, "Dive")
    button(page, "Run").click()
    [solver] = wait_until(lambda: solver_processes(server.process))
    button(page, "Cancel").last.click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
    wait_until(lambda: ended(solver), seconds=30)  # By itself it would stop after 60.
