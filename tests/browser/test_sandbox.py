import io
import json
import re
from dataclasses import replace

import pytest
from PIL import Image
from playwright.sync_api import expect

from support.browser import choose_file, download, visit
from support.live_plane import drag, drawn_styles, hold_and_move, pixel, plane, rest, scene_link
from twocut.geometry.paper.cuts import paper_cuts
from twocut.geometry.scene import Scene
from twocut_app.palette import LIGHT

RAYS = [("3/4", "1/4"), ("-1/2", "1/2"), ("-2/3", "-2/3"), ("5/4", "-3/4")]
SCENE = Scene.of([0, "1/2"], RAYS, integer=[False, False, False, True])
DRAGGED = Scene.of([0, "1/2"], [RAYS[0], ("-1/2", "5/4"), *RAYS[2:]], SCENE.integer)


@pytest.fixture
def page(open_app):
    page = open_app(scene_link(SCENE))
    rest(page)
    return page


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def expect_cut_of(page, scene):
    lifted = page.get_by_role("table", name="Coefficients").locator("[data-row] td:nth-child(3)")
    expect(lifted).to_have_text([str(value) for value in paper_cuts(scene).cuts[0].coefficients])


def test_a_drag_changes_the_numbers_before_release_and_undo_restores_them(page):
    expect_cut_of(page, SCENE)
    formula = page.locator(".maths").first
    before = formula.inner_text()
    hold_and_move(page, (-1 / 2, 1), (-1 / 2, 7 / 4))
    expect_cut_of(page, DRAGGED)
    assert formula.inner_text() != before
    page.mouse.up()
    expect(page.get_by_label("s2 along x2")).to_have_value("5/4")
    page.keyboard.press("Control+z")
    expect_cut_of(page, SCENE)
    assert formula.inner_text() == before
    button(page, "Redo").click()
    expect_cut_of(page, DRAGGED)


def test_without_the_direct_channel_bokeh_carries_a_drag_and_a_click(blank_tab, server):
    page = blank_tab()
    page.add_init_script("Object.defineProperty(window, 'twocutDirect', {set() {}})")
    rest(visit(page, server.url, scene_link(SCENE)))
    drag(page, (-1 / 2, 1), (-1 / 2, 7 / 4))
    expect_cut_of(page, DRAGGED)
    button(page, "Undo").click()
    expect_cut_of(page, SCENE)
    button(page, "Export").click()
    assert b"<svg" in download(page, button(page, "SVG"))


def test_a_link_reopens_the_same_scene_in_a_new_context(page, blank_tab):
    drag(page, (-1 / 2, 1), (-1 / 2, 7 / 4))
    page.wait_for_function("link => location.hash.includes(link)", arg=scene_link(DRAGGED)[-60:])
    other = visit(blank_tab(), page.url)
    expect_cut_of(other, DRAGGED)


def test_a_body_that_swallows_a_point_turns_red_during_the_drag(page):
    hold_and_move(page, (1, 1 / 2), (3 / 2, 1))
    expect(page.get_by_role("alert")).to_contain_text("(0, 1) lies inside")
    expect(page.locator(".maths")).to_have_count(0)
    assert "point-inside" in drawn_styles(page)
    page.keyboard.press("Escape")
    page.mouse.up()
    expect_cut_of(page, SCENE)


def test_the_keyboard_alone_edits_the_scene(page):
    page.keyboard.press("d")
    expect(plane(page).get_by_role("application")).to_be_focused()
    for key in ["]", "]", "]", *["ArrowUp"] * 9]:
        page.keyboard.press(key)
    expect_cut_of(page, DRAGGED)
    page.keyboard.press("i")
    expect(page.get_by_label("s2 takes integer values")).to_be_checked()
    assert "winner" in drawn_styles(page)
    page.keyboard.press("Delete")
    expect(page.get_by_label("s2 along x1")).to_have_count(0)
    field = page.get_by_label("f along x2")
    field.fill("one third")
    field.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("not a number")
    field.fill("1/3")
    field.press("Enter")
    expect(page.get_by_role("alert")).to_have_count(0)
    expect(plane(page)).to_contain_text("f = (0, 1/3)")


def test_a_ray_marks_its_row_and_a_row_its_ray(page):
    page.mouse.move(*pixel(page, 5 / 8, 1 / 8))
    expect(page.locator("tr.marked")).to_contain_text("s4")
    page.locator("[data-row='2']").hover()
    expect(plane(page).locator("output")).to_have_text("s3: continuous, r = (−2/3, −2/3)")


def expect_true_picture(page):
    """A unit is as wide as it is tall, and f is painted where the ranges put it."""
    rest(page)
    (left, bottom), (right, top) = pixel(page, 0, 0), pixel(page, 1, 1)
    assert right - left == pytest.approx(bottom - top, rel=2e-3)
    x, y = pixel(page, 0, 1 / 2)
    spot = page.screenshot(clip={"x": x - 1, "y": y - 1, "width": 2, "height": 2})
    assert "#{:02x}{:02x}{:02x}".format(*Image.open(io.BytesIO(spot)).getpixel((1, 1))) == LIGHT.ink
    return right - left


def test_the_aspect_stays_true_through_zoom_pan_resize_and_reset(page):
    unit = expect_true_picture(page)
    page.mouse.move(*pixel(page, 0.5, 1.5))
    page.mouse.wheel(0, 400)
    page.wait_for_function(
        "([root, unit]) => root.plane.view.scale < 0.8 * unit",
        arg=[plane(page).element_handle(), unit],
    )
    smaller = expect_true_picture(page)
    assert smaller < 0.8 * unit
    before = pixel(page, 0, 0)
    drag(page, (2, 2), (1, 2))
    assert pixel(page, 1, 0) == pytest.approx(before, abs=2)
    page.set_viewport_size({"width": 1100, "height": 720})
    assert expect_true_picture(page) == pytest.approx(smaller, rel=0.01)
    button(page, "Reset view").click()
    assert expect_true_picture(page) > 1.2 * smaller


def test_a_scene_goes_out_as_png_and_json_and_comes_back(open_app):
    names = ("<b>x</b>", "=SUM(A1)", "a_b$%", "$$x$$")
    page = open_app(scene_link(replace(SCENE, names=names, axis_names=names[:2])))
    expect(plane(page).locator(".across")).to_have_text("<b>x</b> →")
    expect(page.locator(".maths")).to_contain_text(re.compile(r"<b>x</b>.*a_b\$%", re.DOTALL))
    button(page, "Export").click()
    image = Image.open(io.BytesIO(download(page, button(page, "PNG")))).convert("RGB")
    assert tuple(bytes.fromhex(LIGHT.cut[1:])) in {rgb for _, rgb in image.getcolors(2**20)}
    button(page, "Export").click()
    saved = json.loads(download(page, button(page, "Scene as JSON")))
    saved["rays"][1]["r"] = ["-1/2", "5/4"]
    button(page, "Open").click()
    file = {"name": "a.json", "mimeType": "text/plain", "buffer": json.dumps(saved).encode()}
    choose_file(page, button(page, "Scene file"), file)
    expect_cut_of(page, DRAGGED)
