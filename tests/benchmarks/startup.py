"""From the start of the process to the first picture, against an empty page of the same template.

The empty page is the same command, server and header, with no model opened and no view imported.
A running browser gets a fresh context each time, so nothing is cached. The two take turns.
"""

import statistics
import sys
import time

from support.browser import TWOCUT, Server, chromium, new_page

REPEATS = 9
EMPTY = (
    sys.executable,
    "-c",
    """
import gc
gc.disable()  # As `serve` does for its imports.
from twocut_app.cli.main import main
from twocut_app.shell import page
page.Page.start = lambda *_: None
main()
""",
)
# Each resolves, to the time of day, after the first frame that shows what it waits for.
_WHEN_PAINTED = """window.painted = new Promise(resolve => {
    const find = (root, selector) => root.querySelector(selector) ?? [...root.querySelectorAll("*")]
        .reduce((found, one) => found ?? (one.shadowRoot && find(one.shadowRoot, selector)), null)
    const look = () => %s
        ? requestAnimationFrame(() => setTimeout(() => resolve(Date.now() / 1000)))
        : setTimeout(look, 10)
    look()
})"""
_HEADER = 'find(document, ".frame .top")'
_PICTURE = 'find(document, ".stage + .legend svg") && find(document, ".surface[aria-busy=false]")'


def seconds_to_paint(browser, command, condition):
    problems = []
    page = new_page(browser, problems)
    page.add_init_script(_WHEN_PAINTED % condition)
    start = time.time()
    with Server(command=command) as server:
        page.goto(server.url, wait_until="commit")
        seconds = page.evaluate("window.painted") - start
        page.context.close()
    assert not problems, problems
    return seconds


def measure():
    with chromium() as browser:
        runs = [
            (seconds_to_paint(browser, TWOCUT, _PICTURE), seconds_to_paint(browser, EMPTY, _HEADER))
            for _ in range(1 + REPEATS)
        ]
    # The first pair warms the disk's cache.
    picture, empty = (statistics.median(times) for times in zip(*runs[1:], strict=True))
    return {"first_picture_s": picture, "empty_page_s": empty, "ratio": picture / empty}
