"""The static site on a plain file server, and a browser that can reach nothing else."""

import gzip
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from support.needs import DATA, HAS_DATA, PROJECT, program
from twocut.progress import Progress
from twocut_app.site.bytecode import use_bytecode
from twocut_app.site.node import run_under_pyodide
from twocut_app.site.packs import PythonFiles
from twocut_app.site.runtime import fetch_runtime

# Chromium then finds no host but this computer, whoever asks: the page or one of its workers.
ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
SUB_PATH = "maths/twocut"


class FileServer:
    """Python's own file server, which compresses nothing. `sent` has the files that it sent."""

    def __init__(self, root):
        self.root, self.sent, self.is_down = root, [], False
        owner = self

        class Handler(SimpleHTTPRequestHandler):
            def handle(self):
                if not owner.is_down:
                    super().handle()

            def copyfile(self, source, output):
                data = source.read()
                owner.sent.append(data)
                output.write(data)

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=root))
        self._server.handle_error = lambda *_: None  # A closed tab breaks off its downloads.
        self.url = f"http://127.0.0.1:{self._server.server_port}/{SUB_PATH}/"

    def megabytes(self):
        """What `sent` comes to on a host that compresses. Packs are compressed already."""
        packed = (data if data[:2] == b"\x1f\x8b" else gzip.compress(data) for data in self.sent)
        return sum(map(len, packed)) / 1e6

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


def pytest_under_pyodide(*arguments):
    """Run some of the project's tests under Pyodide in Node, on the files that the site ships."""
    program("node"), program("npm")
    files = PythonFiles.gathered(fetch_runtime(Progress()))
    use_bytecode(files)
    mounts = {"/project": PROJECT, "/installed": Path(pytest.__file__).parents[1]}
    mounts |= {"/data": DATA} if HAS_DATA else {}
    options = ["--noconftest", "-c/dev/null", "--rootdir=/project", "--import-mode=importlib"]
    options += ["-q", "--capture=sys", "--assert=plain", "-pno:cacheprovider", "-pno:faulthandler"]
    code = _PYTEST.format(arguments=[*options, *arguments], data="/data" if HAS_DATA else "")
    return run_under_pyodide(files, code, mounts)


# pytest is the installed one. Its folder comes last, so it hides nothing that the site ships.
_PYTEST = """
import os, sys
os.chdir("/project")
os.environ.update(PYTEST_DISABLE_PLUGIN_AUTOLOAD="1", TWOCUT_DATA={data!r})
sys.path += ["/project/tests", "/installed"]
import pytest
from support.needs import data_path

class Fixtures:
    @pytest.fixture(scope="session")
    @classmethod
    def data(cls):
        return data_path()

if status := pytest.main({arguments!r}, [Fixtures()]):
    raise RuntimeError(f"pytest ended with {{status}}.")
"""
