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
_FIRST_PICTURE = "performance.getEntriesByName('first-contentful-paint')[0].startTime"
# The page times itself, since a test driver that polls would take a core from what is timed.
_WATCH = """
const until = (isDone) => new Promise((resolve) => {
    const timer = setInterval(() => {
        if (!isDone()) return
        clearInterval(timer)
        requestAnimationFrame(() => setTimeout(() => resolve(performance.now())))
    }, 20)
})
const find = (root, selector) => root.querySelector(selector) ?? [...root.querySelectorAll("*")]
    .reduce((found, {shadowRoot}) => found ?? (shadowRoot && find(shadowRoot, selector)), null)
const stage = () => document.getElementById("stage")?.textContent
window.bare = until(() => stage() === "Solving the first model")
window.live = bare.then(() => until(
    () => !stage() && find(document, ".plane")?.plane?.drawing?.layers.length))
"""


def first_visit(browser, host):
    """A page that is loading the site, with nothing cached."""
    page = new_page(browser, [])
    page.add_init_script(_WATCH)
    host.sent.clear()
    page.goto(host.url)
    return page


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
                page = first_visit(browser, plain_host)
                published = page.evaluate("bare")
                page.context.close()
                page = first_visit(browser, host)
                times = [page.evaluate(moment) for moment in ("live", "bare", _FIRST_PICTURE)]
                visits.append((*times, times[0] / times[1], times[0] / published, published))
                if number < VISITS:
                    page.context.close()
            dragged = drag(page)
            megabytes = host.megabytes()
    names = ["live_ms", "bare_with_bytecode_ms", "first_picture_ms", "ratio_to_bare_with_bytecode"]
    names += ["ratio_to_bare_as_published", "bare_as_published_ms"]
    medians = map(statistics.median, zip(*visits, strict=True))
    return {**dict(zip(names, medians, strict=True)), "megabytes": megabytes, "drag": dragged}
