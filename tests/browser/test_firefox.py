"""The app in Firefox: every view of the registry, its formulas, and a drag."""

import numpy as np
import pytest

from support.firefox import firefox
from support.live_plane import PIXEL_OF_POINT
from support.screens import FAULT_FINDERS
from support.waiting import wait_until
from twocut_app.shell.registry import VIEWS

PRELUDE = f"""{FAULT_FINDERS}
const all = selector => shownElements(document).filter(element => element.matches(selector))
await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))
"""
# For several frames, since a plane's answer may change its legend and so ask for another size.
IS_DRAWN = """for (let frame = 0; frame < 5; frame++) {
    await new Promise(requestAnimationFrame)
    if (all("[aria-busy=true]").length || !all(".picture, svg[role=img]").length) return false
}
return all(".plane").every(({plane}) => plane.drawing)"""


@pytest.fixture(scope="module")
def running(server):
    with firefox() as tab:
        tab.goto(server.url)
        yield tab


@pytest.fixture
def tab(running):
    """The loaded app at a projector's size. An error or an outside request fails the test."""
    running.resize(1280, 720)
    wait_until(lambda: ask(running, IS_DRAWN))
    yield running
    assert running.problems == []


def ask(tab, body):
    return tab.evaluate(PRELUDE + body)


def go_to(tab, title):
    found = f"all('nav button').find(button => button.textContent === {title!r})"
    box = ask(tab, f"return {found}.getBoundingClientRect()")
    tab.press_along((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))
    wait_until(lambda: ask(tab, f"return {found}.ariaPressed === 'true'"))
    wait_until(lambda: ask(tab, IS_DRAWN))


def test_every_view_loads_and_fits(tab):
    for entry in VIEWS.values():
        go_to(tab, entry.title)
        assert ask(tab, "return all('[role=alert]').map(nameOf)") == [], entry.title
        assert ask(tab, "return screenFaults(false)") == [], entry.title


@pytest.mark.parametrize("title", ["Explore", "Sandbox", "Learn"])
def test_subscripts_are_small_and_no_term_is_broken(tab, title):
    go_to(tab, title)
    for width in (1100, 1000, 360, 330):  # Each ends the lines somewhere else.
        tab.resize(width, 720)
        assert ask(tab, "return formulaFaults()") == [], width


def test_a_drag_moves_a_ray(tab):
    go_to(tab, "Sandbox")
    start, end = (
        ask(tab, f"return ({PIXEL_OF_POINT})(all('.plane')[0], {point})")
        for point in ([-1 / 2, 1], [-1 / 2, 7 / 4])
    )
    tab.press_along(*np.linspace(start, end, 5))
    wait_until(lambda: ask(tab, """return all('[aria-label="s2 along x2"]')[0].value""") == "5/4")


def test_with_storage_blocked_the_model_shows_and_the_page_says_that_nothing_is_kept(server):
    with firefox({"network.cookie.cookieBehavior": 2}) as blocked:
        blocked.goto(server.url)
        assert ask(blocked, "try { localStorage } catch (e) { return e.name }") == "SecurityError"
        wait_until(lambda: ask(blocked, IS_DRAWN))
        go_to(blocked, "Sandbox")
        messages = "return all('.toast').map(toast => toast.textContent).join()"
        wait_until(lambda: "allows no storage" in ask(blocked, messages))
        assert blocked.problems == []
