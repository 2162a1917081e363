"""A short use of every view, for a page that reaches Python in an unusual way."""

from playwright.sync_api import expect

from support.browser import download, go_to, open_file, settle
from support.live_plane import drag, plane, rest
from support.screens import formula_faults
from twocut.examples import example_text
from twocut.experiments.dive.saved import parse_dive

SCENE = b"""{"twocut_scene": 1, "f": [0, "1/2"],
    "rays": [{"r": ["3/4", "1/4"]}, {"r": ["-1/2", "1/2"]}, {"r": ["-2/3", "-2/3"]}]}"""


def shown(locator):
    return locator.locator("visible=true").first


def button(page, name):
    return shown(page.get_by_role("button", name=name, exact=True))


def upload(page, name, data):
    open_file(page, {"name": name, "mimeType": "text/plain", "buffer": data})


def use_every_view(page, after_each=lambda view: None):
    """Uploads, a drag, a key, a job on a thread, a chart, a download and a lesson's formulas."""
    expect(page.get_by_role("heading", name="triangle's cut")).to_be_visible()
    rest(page)
    assert plane(page).evaluate("root => root.plane.drawing.layers.length")
    after_each("explore")

    upload(page, "scene.json", SCENE)
    expect(page.get_by_label("s2 along x2")).to_have_value("1/2")
    rest(page)
    drag(page, (-1 / 2, 1), (-1 / 2, 7 / 4))
    expect(page.get_by_label("s2 along x2")).to_have_value("5/4")
    page.keyboard.press("Control+z")
    expect(page.get_by_label("s2 along x2")).to_have_value("1/2")
    after_each("sandbox")

    upload(page, "mine.lp", example_text("workshop").encode())
    expect(page.get_by_role("button", name="Open a model")).to_have_text("mine")
    go_to(page, "Dive")
    button(page, "Run").click()
    expect(page.get_by_text("Finished: 10 of 10")).to_be_visible()
    expect(shown(page.locator(".bk-Figure"))).to_be_visible()
    assert parse_dive(download(page, button(page, "Save"))).model.name == "mine"
    after_each("dive")

    go_to(page, "Diagnose")
    expect(button(page, "Save a bug report")).to_be_visible()
    after_each("diagnose")

    go_to(page, "Learn")
    expect(shown(page.locator(".maths[data-tex] math"))).to_be_visible()
    expect(page.locator(".maths[data-tex]:not(:has(math))")).to_have_count(0)
    settle(page)
    assert formula_faults(page) == []
    after_each("learn")
