"""From a mouse move to the painted cut, against an empty round trip on the same page.

Both are timed in the page, from the `pointermove` event to the end of the first frame after the
server's answer, and they take turns. The empty trip uses the same channel and changes nothing.
"""

import json
import random
import statistics
import time
from fractions import Fraction

from support.browser import Server, choose_file, chromium, new_page, visit
from support.live_plane import pixel, plane, rest
from twocut.formats.scenes import scene_document
from twocut.geometry.scene import Scene

RAY_COUNTS = (5, 200, 3000)
MOVES = 40
FLOOD = 120

_STOPWATCH = """({plane}) => {
    const watch = window.watch = {trip: "drag"}
    addEventListener("pointermove", event => {
        watch.start = performance.now()
        watch.done = new Promise(resolve => { watch.resolve = resolve })
        if (watch.trip == "drag") return
        event.stopPropagation()
        plane.channel.send({kind: "nothing"})
    }, {capture: true})
    plane.model.on("answered", () => {
        if (plane.channel.busy) return
        const {start, resolve} = watch
        // A message posted from a frame is handled once that frame is painted.
        setTimeout(() => requestAnimationFrame(() => {
            const {port1, port2} = new MessageChannel()
            port1.onmessage = () => resolve?.(performance.now() - start)
            port2.postMessage(null)
        }))
    })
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


def timed_move(page, x, y, trip):
    page.evaluate("trip => { watch.trip = trip; watch.done = null }", trip)
    page.mouse.move(x, y)
    page.wait_for_function("watch.done !== null")
    return page.evaluate("watch.done")


def measure_drag(page):
    """Drags `f` up and down, which changes the body, every arrow and every coefficient."""
    stops = [pixel(page, 0, height) for height in (1 / 4, 3 / 4, 1 / 3, 2 / 3)]
    page.mouse.move(*pixel(page, 0, 1 / 2))
    page.mouse.down()
    rest(page)
    times = {"drag": [], "empty": []}
    for move in range(MOVES):
        x, y = stops[move % len(stops)]
        for nudge, trip in enumerate(times):
            times[trip].append(timed_move(page, x + nudge, y, trip))
    page.evaluate("watch.trip = 'drag'")
    for move in range(FLOOD):
        page.mouse.move(*stops[move % len(stops)])
    after_flood = page.evaluate("watch.done")
    page.mouse.up()
    rest(page)
    drag, empty = map(statistics.median, times.values())
    return {
        "drag_ms": drag,
        "empty_ms": empty,
        "ratio": drag / empty,
        "after_flood_ms": after_flood,
    }


def measure():
    """For each number of rays: medians, their ratio, and the lag after a flood of moves."""
    problems, results = [], {}
    with Server() as server, chromium() as browser:
        page = visit(new_page(browser, problems), server.url, "twocut=1&view=sandbox")
        rest(page)
        plane(page).evaluate(_STOPWATCH)
        for count in RAY_COUNTS:
            open_scene(page, random_scene(count))
            time.sleep(2)  # The comparison with the best cut runs beside the page; let it end.
            results[count] = measure_drag(page)
    assert not problems, problems
    return results
