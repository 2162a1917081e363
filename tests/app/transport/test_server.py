"""The routes and guards of a real server on loopback. Only the headers name other hosts."""

import asyncio
import re
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, Request, build_opener

import psutil
import pytest
from tornado.httpclient import HTTPClientError, HTTPRequest
from tornado.websocket import websocket_connect

from support.browser import Server

fetch = build_opener(ProxyHandler({})).open


@pytest.fixture(scope="module")
def server():
    with Server("--allow-host", "Cuts.example", "--allow-host", "proxy.example") as running:
        yield running


def socket_opens(server, origin, **headers):
    token = re.search(r'"token":"([^"]+)"', fetch(server.url).read().decode()).group(1)

    async def connect():
        url = server.url.replace("http", "ws") + "ws"
        request = HTTPRequest(url, headers={"Origin": origin, **headers})
        try:
            (await websocket_connect(request, subprotocols=["bokeh", token])).close()
        except HTTPClientError as refusal:
            assert refusal.code == 403
            return False
        return True

    return asyncio.run(connect())


def answer(server, path, host, body=None):
    try:
        response = fetch(Request(server.url + path, body, {"Host": host}))
    except HTTPError as refusal:
        response = refusal
    return response.status, response.read()


def test_it_listens_on_loopback_alone_and_only_to_its_own_page(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {one.laddr.ip for one in sockets if one.status == "LISTEN"} == {"127.0.0.1"}
    assert socket_opens(server, server.url.rstrip("/"))
    assert not socket_opens(server, "http://elsewhere.example")


@pytest.mark.parametrize(
    ("path", "body", "usual"),
    [
        ("", None, 200),
        ("static/js/bokeh.min.js", None, 200),
        ("static/extensions/panel/panel.min.js", None, 200),
        ("favicon.ico", None, 200),
        ("prepare/key", b"{}", 200),
        ("nowhere", None, 404),
    ],
)
def test_every_route_checks_the_host(server, path, body, usual):
    for host in ("localhost:9000", "cuts.example", "proxy.example:443"):
        assert answer(server, path, host, body)[0] == usual
    status, text = answer(server, path, "elsewhere.example:5006", body)
    assert status == 403
    assert b"elsewhere.example" in text and b"--allow-host" in text


@pytest.mark.parametrize("headers", [{}, {"Sec-Fetch-Site": "same-origin"}])
def test_a_socket_from_its_own_origin_is_still_checked_for_its_host(server, headers):
    """Tornado 6.6 does not call `check_origin` for these."""
    port = urlsplit(server.url).port
    for name, opens in {"localhost": True, "cuts.example": True, "other.example": False}.items():
        host = f"{name}:{port}"
        assert socket_opens(server, f"http://{host}", Host=host, **headers) == opens


@pytest.mark.slow
def test_the_login_page_checks_the_host():
    with Server("--password", "sesame") as guarded:
        assert answer(guarded, "login", "localhost")[0] == 200
        assert answer(guarded, "login", "elsewhere.example")[0] == 403
        login = b"username=visitor&password=sesame"
        assert answer(guarded, "login", "elsewhere.example", login)[0] == 403


@pytest.mark.parametrize("path", ["components/this/s/_esm/x.js", "autoload.js", "logout"])
def test_routes_that_the_app_does_not_need_are_closed(server, path):
    with pytest.raises(HTTPError, match="404"):
        fetch(server.url + path)


@pytest.mark.slow
def test_a_faulty_request_on_the_direct_channel_does_not_end_the_tab(server):
    async def talk():
        token = re.search(r'"token":"([^"]+)"', fetch(server.url).read().decode()).group(1)
        origin = {"Origin": server.url.rstrip("/")}
        request = HTTPRequest(server.url.replace("http", "ws") + "ws", headers=origin)
        tab = await websocket_connect(request, subprotocols=["bokeh", token])
        for _ in range(3):
            await tab.read_message()  # Bokeh's greeting.
        for frame in ("[1", '{"msgid": "1", "msgtype": "SERVER-INFO-REQ"}', "{}", "{}"):
            tab.write_message(frame)
        answer = await asyncio.wait_for(tab.read_message(), 60)
        tab.close()
        return answer

    assert "SERVER-INFO-REPLY" in asyncio.run(talk())
    assert "A request from the page failed." in server.log
