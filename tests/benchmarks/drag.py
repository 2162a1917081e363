"""From a move of the pointer to the painted cut, against an empty round trip on the same page.

The button is really held. The moves are sent from within the page, at the start of a frame as the
browser sends them, so that no test driver takes a core from what is timed.

The empty trip lasts one frame on any machine, so the ratio depends on the answer being laid out by
the next. A drag is therefore timed again, up to ten times, if the host of a virtual machine took
more than 2% of the processors meanwhile.
"""

import json
import random
import statistics
import time
from dataclasses import replace
from fractions import Fraction

import psutil

from support.browser import Server, choose_file, chromium, new_page, visit
from support.live_plane import pixel, plane, rest
from support.stopwatch import STOPWATCH
from twocut.arrays import to_fractions
from twocut.formats.stored.scenes import scene_document
from twocut.geometry.scene import Scene

RAY_COUNTS = (5, 50, 200)
# No stop comes twice, so that nothing is answered from a cache.
SHARES = [(10 + 37 * move % 80) / 100 for move in range(80)]
FLOOD = 120
# A drag is timed again if a virtual machine's host took more than this share of the processors.
MOST_STOLEN, ATTEMPTS = 0.02, 10

_DRAG = """async ({plane}, stops) => {
    const times = {drag: [], empty: []}
    const [pointerId] = plane.pointers.keys()
    for (const [clientX, clientY] of stops) {
        const event = new PointerEvent("pointermove", {pointerId, clientX, clientY})
        await nextFrame()
        times.drag.push(await planeTrip(() => plane.surface.dispatchEvent(event)))
        times.empty.push(await emptyTrip())
    }
    return times
}"""
WATCH_LAST_MOVE = """({plane}) => {
    addEventListener("pointermove", () => { window.lastMove = performance.now() }, {capture: true})
    plane.feed.on("answered", () => painted().then(() => { window.lastPaint = performance.now() }))
}"""


def random_scene(ray_count):
    """Half of the rays are integer, and all have different directions."""
    rng = random.Random(ray_count)
    rays = [(-1, Fraction(3, 2)), (-1, Fraction(-3, 2))]
    while len(rays) < ray_count:
        x, y = (Fraction(rng.randint(-1500, 1500), 1000) for _ in range(2))
        if abs(x) > 0.2 and (x > 0 or abs(y) < -1.5 * x):
            rays.append((x, y))
    return Scene.of([0, "1/2"], rays, integer=[k % 2 == 1 for k in range(ray_count)])


def open_scene(page, scene):
    data = json.dumps(scene_document(scene)).encode()
    page.get_by_role("button", name="Open", exact=True).click()
    file = {"name": "scene.json", "mimeType": "application/json", "buffer": data}
    choose_file(page, page.get_by_role("button", name="Scene file"), file)
    page.locator(f"table[aria-rowcount='{len(scene.rays)}']").wait_for()
    rest(page)


def measure_drag(page, start, path):
    """Picks up what is at `start`, and takes it to `path(share)` for each of the shares."""
    stops = [pixel(page, *path(share)) for share in SHARES]
    page.mouse.move(*pixel(page, *start))
    page.mouse.down()
    rest(page)
    for attempt in range(1, ATTEMPTS + 1):  # noqa: B007
        before = psutil.cpu_times()._asdict()
        times = plane(page).evaluate(_DRAG, stops)
        spent = {name: now - before[name] for name, now in psutil.cpu_times()._asdict().items()}
        if (stolen := spent.get("steal", 0) / sum(spent.values())) <= MOST_STOLEN:
            break
    for move in range(FLOOD):
        page.mouse.move(*stops[move % len(stops)])
    rest(page)
    after_flood = page.evaluate("lastPaint - lastMove")
    page.mouse.up()
    rest(page)
    drag, empty = (statistics.median(times[trip]) for trip in ("drag", "empty"))
    return {
        "drag_ms": drag,
        "empty_ms": empty,
        "ratio": drag / empty,
        "after_flood_ms": after_flood,
        "share_taken_by_host": stolen,
        "attempts": attempt,
    }


def cases():
    """Moving `f` changes every arrow and coefficient. The ray is integer, and moves the body.

    The vertex is that of a body of one's own, which is searched for lattice points at each move.
    """
    largest = random_scene(RAY_COUNTS[-1])
    own = replace(largest, vertices=to_fractions([("1/2", "1/2"), (-1, 2), (-1, -1)]))
    return {
        **{f"f, {k} rays": (random_scene(k), (0, 1 / 2), lambda t: (0, t)) for k in RAY_COUNTS},
        "a ray's tip": (largest, (-1, -1), lambda t: (-1, -1 - t)),
        "a vertex": (own, (-1, 2), lambda t: (-1, 2 - t)),
    }


def measure():
    """For each case: medians, their ratio, and the lag after a flood of moves."""
    problems, results = [], {}
    with Server() as server, chromium() as browser:
        page = visit(new_page(browser, problems), server.url, "twocut=1&view=sandbox")
        page.get_by_label("Snap drags to").select_option(label="nothing")
        rest(page)
        plane(page).evaluate(STOPWATCH)
        plane(page).evaluate(WATCH_LAST_MOVE)
        for name, (scene, start, path) in cases().items():
            open_scene(page, scene)
            page.get_by_label("Lengths").set_checked(not name.startswith("f"))
            time.sleep(2)  # The comparison with the best cut runs beside the page; let it end.
            results[name] = measure_drag(page, start, path)
    assert not problems, problems
    return results
