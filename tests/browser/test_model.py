"""The Model view with a real keyboard and mouse."""

import re

from playwright.sync_api import expect

from support.browser import download, settle
from support.live_plane import drag, drawn_styles, plane, rest

LINK = "twocut=1&view=model"


def bound(page):
    return page.locator("[data-fact=bound]")


def test_the_arrow_key_walks_through_the_exercise_and_the_rounds_are_saved(open_app):
    page = open_app(LINK)
    page.get_by_role("columnheader", name="x3").hover()
    expect(plane(page).locator(".pointed")).to_have_text("x3 = 0, the slack of 7 x1 − 2 x2 ≤ 14")
    for expected in ("59/7", "15/2", "15/2", "7"):
        page.keyboard.press("ArrowRight")
        settle(page)
        expect(bound(page)).to_have_text(expected)
    expect(page.get_by_text("Integer optimum: 7")).to_be_visible()
    page.get_by_role("table", name="Rounds").get_by_text("59/7").click()
    expect(bound(page)).to_have_text("59/7")
    assert "one-row-cut" in drawn_styles(page)
    page.get_by_role("button", name="Export").click()
    slides = download(page, page.get_by_role("button", name="All rounds as Beamer"))
    assert b"\\only<5>{LP 3: integer optimum $7$}" in slides


def test_typing_and_dragging_change_the_text_and_the_picture(open_app):
    page = open_app(LINK)
    box = page.get_by_label("The model's text")
    rest(page)
    drag(page, (0.5, 3), (0.5, 2))
    expect(box).to_have_value(re.compile("b: x2 <= 2\n"))
    expect(bound(page)).to_have_text("58/7")
    box.fill("max 8 x + 5 y\nst\n x + y <= 6\n")
    box.press_sequentially(" 9 x + 5 y <=")
    expect(page.locator("[data-marked-line='4']")).to_be_visible()
    assert "region" in drawn_styles(page)
    box.press_sequentially(" 45")
    expect(bound(page)).to_have_text("165/4")


def test_a_drag_turns_the_pyramid_and_two_rows_open_in_explore(open_app):
    page = open_app(f"{LINK}&example=pyramid")
    rest(page)
    edges = "root => root.plane.drawing.layers.find(([style]) => style == 'edge')"
    before = plane(page).evaluate(edges)
    drag(page, (0, 0), (0.4, 0.1))
    assert plane(page).evaluate(edges) != before
    for name in ("x", "y"):
        page.get_by_label(f"Row {name}").check()
        settle(page)
    page.get_by_role("button", name="Open in Explore").click()
    expect(page).to_have_url(re.compile("view=explore&example=pyramid&x=x&y=y"))


def test_a_student_types_a_cut_and_chooses_its_pivots_on_a_phone(open_app):
    page = open_app(LINK, size=(390, 844), touch=True)
    page.get_by_role("button", name="Type your own cut").click()
    page.get_by_label("Your cut", exact=True).fill("1/7 x3 + 2/7 x4 >= 20/7")
    expect(page.locator("[data-fact=verdict]")).to_contain_text("Check the right-hand side")
    page.keyboard.press("Backspace")
    expect(page.locator("[data-fact=verdict]")).not_to_contain_text("Check the right-hand side")
    page.get_by_role("button", name="Close").click()
    page.get_by_role("button", name="Cut from the row of x1").click()
    page.get_by_role("button", name="Step by step").click()
    expect(page.get_by_text("step 1 of")).to_be_visible()
    for _ in range(4):
        page.keyboard.press("ArrowRight")
        settle(page)
    page.get_by_role("button", name="Pivot in row s1, column x3").click()
    expect(page.get_by_text("that is not the least")).to_be_visible()
    page.get_by_role("button", name="Pivot in row s1, column x4").click()
    expect(page.get_by_role("row", name="ratio")).to_contain_text("41/2")
    page.go_back()
    expect(bound(page)).to_have_text("59/7")
