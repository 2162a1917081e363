"""A real server and a real browser, for the browser tests and the benchmarks."""

import os
import re
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from support.needs import program
from support.waiting import wait_until

PATIENCE_MS = 60_000
CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
TWOCUT = (sys.executable, "-m", "twocut_app")


class Server:
    """`twocut serve` on a free port, in a process of its own."""

    def __init__(self, *arguments, command=TWOCUT):
        self._log = tempfile.NamedTemporaryFile("ab")  # noqa: SIM115
        self.process = subprocess.Popen(
            [*command, "serve", "--port", "0", "--no-browser", *map(str, arguments)],
            stdout=subprocess.PIPE,
            stderr=self._log,
            text=True,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        found = re.search(r"http://\S+", self.process.stdout.readline())
        assert found, f"The server did not start:\n{self.log}"
        self.url = found.group()

    @property
    def log(self):
        """All that it has written to standard error."""
        with open(self._log.name, errors="replace") as log:  # noqa: PTH123
            return log.read()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()
        self._log.close()


class PanelServer(Server):
    """`panel serve` of a script, on a free port of loopback."""

    def __init__(self, script, *arguments):
        self._log = tempfile.NamedTemporaryFile("ab")  # noqa: SIM115
        command = [sys.executable, "-m", "panel", "serve", script, "--address", "127.0.0.1"]
        self.process = subprocess.Popen(
            [*command, "--port", "0", *arguments],
            stdout=self._log,
            stderr=self._log,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONUNBUFFERED": "1"},
        )
        wait_until(lambda: "process id" in self.log or self.process.poll() is not None)
        found = re.search(r"running at: http://[^:]+(\S+)", self.log)
        assert found, f"The server did not start:\n{self.log}"
        self.url = f"http://localhost{found.group(1)}"


@contextmanager
def chromium(*flags):
    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=[*CHROMIUM_FLAGS, *flags])
        yield browser
        browser.close()


def new_page(browser, problems, size=(1280, 720), dark=False, touch=False):
    """A page in a fresh context. Its errors, and its requests to other hosts, go to `problems`."""
    context = browser.new_context(
        viewport={"width": size[0], "height": size[1]},
        color_scheme="dark" if dark else "light",
        has_touch=touch,
        is_mobile=touch,
    )
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    own_hosts = set()

    def check_request(request):
        address = urlsplit(request.url)
        if request.is_navigation_request() and not own_hosts:
            own_hosts.add(address.netloc)
        if address.scheme not in ("blob", "data") and address.netloc not in own_hosts:
            problems.append(f"request to {request.url}")

    def check_console(message):
        # A page that has lost its server keeps asking whether it is back.
        if message.type == "error" and not message.location["url"].endswith("/ready"):
            problems.append(f"{message.text} ({message.location['url']})")

    page.on("request", check_request)
    page.on("console", check_console)
    page.on("pageerror", lambda error: problems.append(f"{error}\n{error.stack}"))
    return page


def visit(page, url, link=""):
    """Load the app, at `link` (what follows `#`), and wait for its first view."""
    page.goto(f"{url}#{link}" if link else url)
    page.locator(".block:not(.frame, .dialog, .welcome)").locator("visible=true").first.wait_for()
    settle(page)
    return page


def settle(page):
    """Wait until the server has answered every click and key, and the answer is painted.

    A job may still be running, so wait for its result with `expect`.
    """
    page.locator("[aria-busy=true]").first.wait_for(state="detached")
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def wait_until_kept(page, key, text=""):
    """Wait until the browser has stored this part of the work, with this text in it."""
    holds = "([key, text]) => twocutStore.texts.get(key)?.includes(text)"
    page.wait_for_function(holds, arg=[key, text])
    page.evaluate("twocutStore.writing")


def go_to(page, view):
    """Switch to the view with this title."""
    page.get_by_role("group", name="Views").get_by_role("button", name=view).click()
    settle(page)


def open_file(page, file):
    """Open a path, or a Playwright file payload, through the model menu."""
    if not page.get_by_role("dialog").is_visible():
        page.get_by_role("button", name="Open a model").click()
    choose_file(page, page.get_by_role("button", name="Choose a file"), file)


def choose_file(page, upload_button, file):
    with page.expect_file_chooser() as chooser:
        upload_button.click()
    chooser.value.set_files(file)


def download(page, button):
    """Click a download's button, and give the file's bytes."""
    with page.expect_download() as saved:
        button.click()
    return saved.value.path().read_bytes()


def drop_file(page, name, text):
    """Drop a file with this text on the page."""
    files = page.evaluate_handle(
        """([name, text]) => {
            const transfer = new DataTransfer()
            transfer.items.add(new File([text], name))
            return transfer
        }""",
        [name, text],
    )
    page.dispatch_event("body", "drop", {"dataTransfer": files})
