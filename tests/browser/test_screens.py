"""Every view of the registry on a phone, a tablet and a small projector, and under axe-core."""

import pytest
from playwright.sync_api import expect

from support.browser import drop_file, go_to, settle
from support.needs import PROJECT, missing
from support.screens import (
    PHONE,
    SMALL_PROJECTOR,
    TABLET,
    every_dialog,
    every_section,
    every_view,
    everything,
    screen_faults,
    shown,
)

AXE = PROJECT / ".ci/js/node_modules/axe-core/axe.min.js"
# The two rules that are named are off by default.
RUN_AXE = """() => axe.run({
    resultTypes: ["violations"],
    rules: {"label-content-name-mismatch": {enabled: true}, "target-size": {enabled: true}},
}).then(({violations}) => violations)"""


def assert_picture_is_first(page, title):
    """It has the whole width, and at most two rows of tabs lie above it in the view."""
    width, view = page.viewport_size["width"], shown(page, ".view").bounding_box()
    box = min((one.bounding_box() for one in shown(page, ".picture").all()), key=lambda b: b["y"])
    assert box["width"] > width - 30 and box["height"] > 350, title
    assert 0 <= box["y"] - view["y"] < (125 if title == "Diagnose" else 25), title


def assert_rays_are_named(page, title):
    names = shown(page, "table[aria-label=Coefficients] [data-row] td:first-child")
    for room, needed in names.evaluate_all(
        "all => all.map(td => [td.clientWidth, td.scrollWidth])"
    ):
        assert room >= max(needed, 60), title
    return names.count()


@pytest.mark.parametrize("size", [PHONE, TABLET, SMALL_PROJECTOR], ids=str)
def test_everything_fits_the_screen(open_app, size):
    by_finger = size != SMALL_PROJECTOR
    page, faults, named_rays = open_app(size=size, touch=by_finger), {}, 0
    for title in every_view(page):
        if by_finger:
            assert_picture_is_first(page, title)
        named_rays += assert_rays_are_named(page, title)
        faults[title] = screen_faults(page, by_finger)
    for walk in (every_section, every_dialog):
        faults |= {name: screen_faults(page, by_finger) for name in walk(page)}
    assert {name: found for name, found in faults.items() if found} == {}
    assert named_rays >= 10  # Those of Explore and of the Sandbox.


def test_the_search_for_faults_finds_them(open_app):
    page = open_app(size=PHONE, touch=True)
    shown(page, ".block.text").first.evaluate(
        """block => block.insertAdjacentHTML("beforeend", `
            <div style="width:500px">Wide</div>
            <button style="min-height:0;height:20px">Low</button>
            <button>Under</button><button style="margin-left:-70px;width:80px">Over</button>`)"""
    )
    faults = screen_faults(page, by_finger=True)
    assert {fault.split(":")[0] for fault in faults} == {"cut off", "small", "covered"}


def test_four_columns_of_coefficients_leave_room_for_the_names(open_app):
    page = open_app(size=SMALL_PROJECTOR)
    go_to(page, "Sandbox")
    page.get_by_label("f along x1").fill("1/2")
    page.keyboard.press("Enter")
    expect(page.get_by_role("columnheader", name="GMI ↕")).to_be_visible()
    settle(page)
    assert assert_rays_are_named(page, "Sandbox") == 5


@pytest.mark.parametrize("name", ["x1", "ASV9A101"])
def test_the_ranking_cuts_no_name_and_no_title_on_a_small_projector(open_app, name):
    page = open_app(size=SMALL_PROJECTOR)
    model = "max\n 4 x + y\nst\n 3 x + 2 y <= 12\n 2 x - 2 y <= 3\ngeneral\n x y\nend"
    drop_file(page, "named.lp", model.replace(" x", f" {name}"))
    expect(page.get_by_role("button", name="Open a model")).to_have_text("named")
    go_to(page, "Explore")
    table = page.get_by_role("table", name="Pairs")
    expect(table).to_contain_text(name)
    cut = "all => all.filter(cell => cell.scrollWidth > cell.clientWidth).map(c => c.textContent)"
    assert table.locator("th, td").evaluate_all(cut) == []


@pytest.mark.parametrize("dark", [False, True], ids=["light", "dark"])
def test_axe_finds_nothing_serious(open_app, dark):
    if not AXE.exists():
        missing("axe-core is not installed; .ci/check-js installs it")
    page = open_app(dark=dark)
    page.evaluate(AXE.read_text(encoding="utf-8"))
    findings = [
        f"{name}: {rule['id']}: {node['html'][:200]}: {node['failureSummary']}"
        for name in everything(page)
        for rule in page.evaluate(RUN_AXE)
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]
    assert not findings, "\n".join(findings)
