"""The cap on memory, cancelling a file's reading, and the class's address with its QR code."""

import asyncio
import gzip
import socket
import sys
from functools import partial
from types import SimpleNamespace
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import numpy as np
import psutil
import pytest
import zxingcpp

from support.browser import Server
from support.socket_client import Client
from support.waiting import wait_until
from twocut.errors import InputError
from twocut.formats.models import parse_model
from twocut.progress import Progress
from twocut_app.state.reading import read_upload
from twocut_app.transport import addresses

pytestmark = pytest.mark.slow

fetch = build_opener(ProxyHandler({})).open
BLOCKS = {" ": (0, 0), "▀": (1, 0), "▄": (0, 1), "█": (1, 1)}


def long_file(columns=700_000):
    """A model that takes many seconds, and hundreds of megabytes, to read."""
    lines = "".join(f" x{j} cost 1 r 1\n" for j in range(columns))
    return gzip.compress(f"NAME\nROWS\n N cost\n L r\nCOLUMNS\n{lines}ENDATA\n".encode(), 1)


def run(coroutine):
    return asyncio.run(asyncio.wait_for(coroutine, 120))


def test_a_reading_can_be_cancelled_and_one_past_the_cap_on_memory_costs_nobody_their_work():
    data = long_file()

    async def visit(server):
        children = psutil.Process(server.process.pid).children
        student, greedy = [await Client().open(server.url, "twocut=1") for _ in range(2)]
        await student.use("Add this cut and re-solve")

        await greedy.upload("long.mps.gz", data)
        await greedy.until(lambda: greedy.find("Cancel: Reading"))
        wait_until(children)
        await greedy.use("Cancel: Reading long.mps.gz")
        wait_until(lambda: not children())
        assert not greedy.find("does not fit")

        await greedy.upload("long.mps.gz", data)
        await greedy.until(lambda: greedy.find(r"does not fit in the memory.*380 MB"))
        assert greedy.find(">workshop<") and not children()
        await student.use("Undo")
        assert student.find(">Root LP<") and not student.errors
        wait_until(lambda: fetch(f"{server.url}ready").read() == b"ready")

    with Server("--max-memory", 380) as server:
        run(visit(server))
        assert not server.log


def test_past_the_cap_on_memory_the_next_visitor_is_told_so():
    full_later = (
        "from twocut_app.state import capacity; from twocut_app.cli.main import main;"
        "capacity.used_megabytes = lambda: 100 + 900 * capacity.CAPACITY.tabs;"
        "capacity._FRESH_SECONDS = 0; main()"
    )
    with Server(
        "--max-memory", 900, "--prefix", "a", command=(sys.executable, "-c", full_later)
    ) as server:
        assert server.url.endswith("/a/") and fetch(server.url).status == 200
        with pytest.raises(HTTPError, match="503") as refusal:
            fetch(server.url)
        assert b"900 MB (--max-memory)" in refusal.value.read()
        assert fetch(f"{server.url}ready").read() == b"full"
        with pytest.raises(HTTPError, match="404") as refusal:
            fetch(server.url.removesuffix("a/"))
        assert b"served under /a/" in refusal.value.read()


def test_another_process_refuses_a_file_in_the_same_words():
    data = gzip.compress(b"Maximize\n x\nSubject To\n c: 2 x 3 y <= 7\nEnd\n")
    with pytest.raises(InputError) as here:
        parse_model(data, "bad.lp.gz")
    with pytest.raises(InputError) as there:
        read_upload(partial(parse_model, name="bad.lp.gz"), data, Progress())
    assert str(there.value) == str(here.value)


def test_serve_prints_a_qr_code_of_the_class_address():
    with Server("--class-url", "https://maths.example", "--prefix", "/cuts/") as server:
        lines = []
        while not lines or "300 tabs" not in lines[-1]:
            lines.append(server.process.stdout.readline().rstrip("\n"))
    assert lines[0] == "Others reach it at https://maths.example/cuts/"
    # Each character is two squares, one above the other, and a block is light on a dark terminal.
    light = np.array(
        [[BLOCKS[one][half] for one in line] for line in lines[1:-1] for half in (0, 1)]
    )
    [code] = zxingcpp.read_barcodes(np.kron(255 * light, np.ones((6, 6))).astype(np.uint8))
    assert code.text == "https://maths.example/cuts/"


def test_the_class_address_is_read_from_the_interfaces_and_nothing_is_sent(monkeypatch, tmp_path):
    interfaces = {
        "lo": "127.0.0.1",
        "docker0": "172.17.0.1",
        "eth1": "192.0.2.7",
        "eth2": "169.254.3.3",
        "unplugged": "192.0.2.99",
        "wlan0": "198.51.100.20",
    }
    entries = {
        name: [SimpleNamespace(family=socket.AF_INET, address=address)]
        for name, address in interfaces.items()
    }
    states = {name: SimpleNamespace(isup=name != "unplugged") for name in interfaces}
    (routes := tmp_path / "route").write_text(
        "Iface\tDestination\nwlan0\t00000000\neth1\t000200C0\n"
    )
    for name in ("socket", "getaddrinfo", "gethostbyname", "getfqdn"):
        monkeypatch.setattr(socket, name, None)
    assert not {"127.0.0.1", "::1"} & {*addresses.own_addresses(4), *addresses.own_addresses(6)}

    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    monkeypatch.setattr(addresses, "_ROUTES", routes)
    assert addresses.own_addresses(4) == ["198.51.100.20", "192.0.2.7", "172.17.0.1"]
