"""The system's own Firefox, driven by WebDriver BiDi. Playwright needs a build of its own."""

import base64
import json
import subprocess
import tempfile
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from urllib.parse import urlsplit

from websockets.sync.client import connect

from support.browser import PATIENCE_MS
from support.needs import program
from support.waiting import wait_until


class FirefoxTab:
    """One tab. Its errors, and its requests to other hosts than its first, go to `problems`."""

    def __init__(self, socket):
        self._socket, self._ids, self._host = socket, count(1), None
        self.problems = []
        self._command("session.new", capabilities={})
        self._context = self._command("browsingContext.create", type="tab")["context"]
        events = ["log.entryAdded", "network.beforeRequestSent"]
        self._command("session.subscribe", events=events, contexts=[self._context])

    def resize(self, width, height):
        viewport = {"width": width, "height": height}
        self._command("browsingContext.setViewport", context=self._context, viewport=viewport)

    def goto(self, url):
        self._host = self._host or urlsplit(url).netloc
        self._command("browsingContext.navigate", context=self._context, url=url, wait="complete")

    def evaluate(self, body):
        """What the body of an async function returns, which must be JSON."""
        answer = self._command(
            "script.evaluate",
            expression=f"(async () => {{{body}\n}})().then(value => JSON.stringify(value ?? null))",
            target={"context": self._context},
            awaitPromise=True,
        )
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"]["value"])

    def press_along(self, *points):
        """Press the mouse at the first pixel, move it through the others, and let go."""
        first, *others = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": name, "button": 0} for name in ("pointerDown", "pointerUp"))
        mouse = {"type": "pointer", "id": "mouse", "actions": [first, down, *others, up]}
        self._command("input.performActions", context=self._context, actions=[mouse])

    def screenshot(self, path):
        picture = self._command("browsingContext.captureScreenshot", context=self._context)
        Path(path).write_bytes(base64.b64decode(picture["data"]))

    def _command(self, method, **params):
        number = next(self._ids)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(PATIENCE_MS / 1000))).get("id") != number:
            self._note(message.get("params", {}))
        assert message["type"] == "success", message
        return message["result"]

    def _note(self, event):
        if event.get("level") == "error":
            self.problems.append(event["text"])
        elif "request" in event:
            address = urlsplit(event["request"]["url"])
            if address.scheme not in ("blob", "data") and address.netloc != self._host:
                self.problems.append(f"request to {address.geturl()}")


@contextmanager
def firefox(preferences=None):
    """A tab of a headless Firefox with a new profile, which has these settings of about:config."""
    path = program("firefox-esr", "firefox")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        settings = (json.dumps(pair)[1:-1] for pair in (preferences or {}).items())
        Path(profile, "user.js").write_text("".join(f"user_pref({one});\n" for one in settings))
        flags = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        process = subprocess.Popen([path, *flags], **quiet)
        try:
            note = Path(profile, "WebDriverBiDiServer.json")  # Firefox says here where it listens.
            wait_until(lambda: note.exists() and note.read_text().rstrip().endswith("}"))
            url = "ws://{ws_host}:{ws_port}/session".format(**json.loads(note.read_text()))
            with connect(url, max_size=None, proxy=None, ping_interval=None) as socket:
                yield FirefoxTab(socket)
        finally:
            process.terminate()
            process.wait()
