"""The kit's behaviour in a browser, and the life of a tab's jobs."""

import sys

import pytest
from playwright.sync_api import expect

from support.browser import Server, choose_file, download, go_to, settle, visit
from support.needs import PROJECT
from support.waiting import wait_until
from twocut.limits import MAX_FILE_BYTES


@pytest.fixture
def kit_server():
    """One for each test, since a test counts its tabs."""
    with Server(command=(sys.executable, PROJECT / "tests/support/kit_app.py")) as running:
        yield running


@pytest.fixture
def kit(blank_tab, kit_server):
    return visit(blank_tab(), kit_server.url)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def expect_said(page, text):
    expect(page.get_by_test_id("said")).to_have_text(text)


def test_controls_report_their_values_by_mouse_and_by_key(kit):
    button(kit, "Right").click()
    expect_said(kit, "r")
    kit.keyboard.press("s")
    expect(button(kit, "Left")).to_have_attribute("aria-pressed", "true")
    kit.get_by_label("Size").select_option(label="twenty")
    expect_said(kit, "20")
    kit.get_by_label("Lift").check()
    expect_said(kit, "True")

    digits = kit.get_by_label("Digits")
    digits.press_sequentially("1st")  # Each of these is a shortcut outside a field.
    digits.press("Enter")
    expect(kit.get_by_role("alert")).to_have_text("1st is not digits.")
    expect(digits).to_have_value("1st")
    expect(digits).to_be_focused()

    # The server is slower than the keys, and none of them is lost to a late answer.
    kit.get_by_label("Search").press_sequentially("the quick brown fox")
    expect_said(kit, "the quick brown fox")
    expect(kit.get_by_label("Search")).to_have_value("the quick brown fox")
    kit.get_by_role("slider").focus()
    for _ in range(12):
        kit.keyboard.press("ArrowRight")
    expect_said(kit, "12.0")

    button(kit, "Crash").click()
    expect(kit.get_by_text("unexpected ZeroDivisionError")).to_be_visible()
    go_to(kit, "Sandbox")
    kit.keyboard.press("s")
    go_to(kit, "Explore")
    expect(button(kit, "Left")).to_have_attribute("aria-pressed", "true")


def test_long_table_holds_few_rows_and_maths_wraps(kit):
    kit.get_by_text("<i>row 3</i>").click()
    kit.keyboard.press("ArrowDown")
    expect_said(kit, "chose 4")
    kit.keyboard.press("End")
    expect(kit.get_by_role("row", selected=True)).to_have_text("<i>row 11999</i>")
    expect(kit.get_by_role("row", selected=True)).to_be_in_viewport()
    kit.locator(".block.table").evaluate("table => table.scrollTop = table.scrollHeight / 2")
    expect(kit.get_by_text("<i>row 6005</i>")).to_be_in_viewport()
    assert kit.get_by_role("row").count() < 100

    expect(kit.locator("math").last).to_be_in_viewport(ratio=0.9)
    kit.locator("abbr").hover()
    expect(kit.get_by_role("tooltip")).to_contain_text("coefficient")


def test_a_chart_follows_its_box(kit):
    def fits():
        box = kit.locator(".bk-Figure").bounding_box()
        return kit.locator(".bk-Figure canvas").first.bounding_box() == pytest.approx(box, abs=1)

    wait_until(fits)
    kit.get_by_label("Search").fill("many words " * 60)
    expect(kit.get_by_test_id("said")).to_be_visible()
    wait_until(fits)
    kit.set_viewport_size({"width": 1100, "height": 800})
    wait_until(fits)


def test_files_go_both_ways_and_an_oversize_one_leaves_the_connection_up(kit, tmp_path):
    button(kit, "Export").click()
    assert download(kit, button(kit, "Text")).decode() == "ψ ≥ 1"
    button(kit, "Export").click()
    assert download(kit, button(kit, "PNG")).startswith(b"\x89PNG")

    huge = tmp_path / "huge.mps"
    with huge.open("wb") as file:
        file.truncate(MAX_FILE_BYTES + 1)
    choose_file(kit, button(kit, "Send"), huge)
    expect(kit.get_by_role("alert")).to_contain_text("huge.mps is larger than the limit")

    large = tmp_path / "large"  # More than the socket takes in one message.
    large.write_bytes(data := bytes(range(251)) * 90_000)
    choose_file(kit, button(kit, "Send"), large)
    expect_said(kit, f"large {len(data)} {sum(data)}")


def test_a_job_shows_progress_blocks_nobody_and_ends_with_its_tab(kit, kit_server, blank_tab):
    button(kit, "Work").click()
    expect(kit.get_by_text("Endless: still going")).to_be_visible()
    expect(kit.get_by_role("progressbar")).to_have_attribute("value", "0.5")
    button(kit, "Cancel: Endless").click()
    expect(kit.get_by_role("progressbar")).to_have_count(0)
    wait_until(lambda: kit_server.log.count("work ended") == 1)

    for _ in range(6):
        button(kit, "Work").click()
    expect(kit.get_by_text("Endless: still going")).to_have_count(6)
    other = visit(blank_tab(), kit_server.url)
    button(other, "Work").click()
    expect(other.get_by_text("Endless: still going")).to_have_count(1)

    kit.close()
    wait_until(lambda: kit_server.log.count("work ended") == 7)

    def alone():
        button(other, "Count tabs").click()
        settle(other)
        other.wait_for_timeout(300)  # Counting stalls the server, which has tidying to do.
        return other.get_by_test_id("said").inner_text() == "1 tabs"

    wait_until(alone, seconds=150)  # A page that never opened its socket is kept for 120 s.
