import asyncio
import re
import socket
import subprocess
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

import pytest
from tornado.httpclient import HTTPClientError
from tornado.websocket import websocket_connect

from support.browser import TWOCUT, Server

pytestmark = pytest.mark.slow

fetch = build_opener(ProxyHandler({})).open


def test_without_the_password_there_is_no_page_and_no_socket():
    async def connect(url):
        await websocket_connect(url.replace("http", "ws") + "ws")

    with Server("--password", "pyproject.toml") as guarded:
        assert urlsplit(fetch(guarded.url).url).path == "/login"
        with pytest.raises(HTTPClientError, match="403"):
            asyncio.run(connect(guarded.url))


def test_a_busy_port_ends_in_one_line():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        arguments = [*TWOCUT, "serve", "--no-browser", "--port", str(port)]
        ended = subprocess.run(arguments, capture_output=True, text=True, timeout=60, check=False)
    assert ended.returncode == 2
    assert re.fullmatch(rf"twocut: Port {port} is in use\..*\n", ended.stderr)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nowhere.mps"], "no such file"),
        (["--address", ""], "empty"),
        (["--password", ""], "empty"),
        (["--allow-host", "https://cuts.example"], "not a host name"),
        (["--prefix", "/a/../b"], "cannot be a prefix"),
        (["--prefix", "/a(.*)"], "cannot be a prefix"),
        (["--class-url", "cuts.example"], "no address of a page"),
    ],
)
def test_unusable_arguments_end_in_one_line(command, arguments, cause):
    ended = command("serve", "--no-browser", *arguments)
    assert ended.status == 2
    assert cause in ended.err and ended.err.count("\n") == 1
