"""The static site's first visit over loopback, and a drag with 50 rays on it.

"Live" is when the first view's plane is painted. A bare start is the time until Pyodide has
imported NumPy and Panel: once as they are published, which is without bytecode, and once with the
site's bytecode. The second is a part of the same visit as "live".
"""

import statistics
import tempfile
import time
from pathlib import Path
from unittest.mock import patch

from benchmarks.drag import WATCH_LAST_MOVE, cases, measure_drag, open_scene
from support.browser import chromium, go_to, new_page
from support.live_plane import plane, rest
from support.site import SUB_PATH, FileServer
from support.stopwatch import STOPWATCH
from twocut.progress import Progress
from twocut_app.site import build

VISITS = 3
_BARE = "performance.getEntriesByName('Solving the first model')[0]?.startTime"
_FIRST_PICTURE = "performance.getEntriesByName('first-contentful-paint')[0].startTime"
# No test driver polls meanwhile, since it would take a core from what is timed.
_LIVE = """async () => {
    const frame = () => new Promise(requestAnimationFrame)
    const drawn = () => [...twocutDirect.feeds.values()].some(
        feed => "drawing" in feed.model && feed.get("drawing"))
    while (document.getElementById("ahead") || !drawn()) await frame()
    await frame()
    await frame()
    return performance.now()
}"""


def first_visit(browser, host):
    page = new_page(browser, [])
    host.sent.clear()
    page.goto(host.url)
    times = page.evaluate(_LIVE), page.evaluate(_BARE), page.evaluate(_FIRST_PICTURE)
    return page, times


def bare_start(browser, host):
    page = new_page(browser, [])
    page.goto(host.url)
    milliseconds = page.wait_for_function(_BARE, polling=500, timeout=0).json_value()
    page.context.close()
    return milliseconds


def drag(page):
    go_to(page, "Sandbox")
    page.get_by_label("Snap drags to").select_option(label="nothing")
    rest(page)
    plane(page).evaluate(STOPWATCH)
    plane(page).evaluate(WATCH_LAST_MOVE)
    scene, start, path = cases()["f, 50 rays"]
    open_scene(page, scene)
    time.sleep(4)  # The comparison with the best cut runs beside the page; let it end.
    return measure_drag(page, start, path)


def measure():
    with tempfile.TemporaryDirectory() as ours, tempfile.TemporaryDirectory() as plain:
        build.write_site(Path(ours, SUB_PATH), [], None, Progress(), force=False)
        with patch.object(build, "use_bytecode"):
            build.write_site(Path(plain, SUB_PATH), [], None, Progress(), force=False)
        with FileServer(ours) as host, FileServer(plain) as plain_host, chromium() as browser:
            visits = []
            for number in range(1, VISITS + 1):
                published = bare_start(browser, plain_host)
                page, times = first_visit(browser, host)
                visits.append((*times, times[0] / times[1], times[0] / published, published))
                if number < VISITS:
                    page.context.close()
            dragged = drag(page)
            megabytes = host.megabytes()
    names = ["live_ms", "bare_with_bytecode_ms", "first_picture_ms", "ratio_to_bare_with_bytecode"]
    names += ["ratio_to_bare_as_published", "bare_as_published_ms"]
    medians = map(statistics.median, zip(*visits, strict=True))
    return {**dict(zip(names, medians, strict=True)), "megabytes": megabytes, "drag": dragged}
