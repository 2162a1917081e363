"""From a click on a pair of qnet1 to its painted picture, against an empty round trip.

Both are timed in the page, from the event to the end of the first frame after the server's answer,
and they take turns. The empty trip asks the plane for nothing.
"""

import statistics
import time

from support.browser import Server, chromium, new_page, visit
from support.live_plane import plane, rest
from support.needs import SHARED

CLICKS = 40

_TRIP = """async (row, empty) => {
    const {plane} = window.timed
    const start = performance.now()
    await new Promise(answered => {
        window.timed.answered = answered
        if (empty) plane.channel.send({kind: "nothing"})
        else row.click()
    })
    // A message posted from a frame is handled once that frame is painted.
    await new Promise(painted => setTimeout(() => requestAnimationFrame(() => {
        const {port1, port2} = new MessageChannel()
        port1.onmessage = painted
        port2.postMessage(null)
    })))
    return performance.now() - start
}"""
_LISTEN = """({plane}) => {
    window.timed = {plane}
    for (const change of ["answered", "drawing"]) plane.model.on(change, () => timed.answered?.())
}"""


def measure():
    problems, clicks, empties = [], [], []
    with Server(SHARED / "data" / "miplib3" / "qnet1.mps.gz") as server, chromium() as browser:
        page = visit(new_page(browser, problems), server.url)
        page.locator("[data-fact=bound]").wait_for()
        rest(page)
        plane(page).evaluate(_LISTEN)
        rows = page.get_by_role("table", name="Pairs").locator("[data-row]")
        for click in range(CLICKS):
            row = rows.nth(1 + click % 9)
            clicks.append(row.evaluate(_TRIP, False))
            page.locator("[data-fact=bound]").wait_for()
            time.sleep(0.1)
            empties.append(row.evaluate(_TRIP, True))
    assert not problems, problems
    click, empty = statistics.median(clicks), statistics.median(empties)
    return {"click_ms": click, "empty_ms": empty, "ratio": click / empty}
