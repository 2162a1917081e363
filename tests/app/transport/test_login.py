"""The login, on servers of our own on loopback, with one jar of cookies as a browser has."""

import re
from contextlib import ExitStack
from http.cookiejar import CookieJar
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import pytest
from bokeh.util.token import get_token_payload

from support.browser import Server

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def servers():
    with ExitStack() as stack:
        yield [stack.enter_context(Server("--password", word)).url for word in ("one", "two")]


def browser():
    jar = CookieJar()
    return build_opener(ProxyHandler({}), HTTPCookieProcessor(jar)).open, jar


def test_two_servers_under_one_name_keep_their_logins_apart(servers):
    fetch, jar = browser()
    first, second = servers
    assert fetch(f"{first}login", b"password=one").url == first
    assert urlsplit(fetch(second).url).path == "/login"
    assert b"not the password" in fetch(f"{second}login", b"password=one").read()
    assert fetch(f"{second}login?next=/gone", b"password=two").url == second
    assert [fetch(url).url for url in servers] == servers
    assert [(one.has_nonstandard_attr("HttpOnly"), one.secure) for one in jar] == [
        (True, False)
    ] * 2


def test_behind_https_the_cookie_is_sent_by_https_alone(servers):
    fetch, jar = browser()
    fetch(Request(f"{servers[0]}login", b"password=one", {"X-Forwarded-Proto": "https"}))
    assert [one.secure for one in jar] == [True]


def test_no_cookie_reaches_the_page(servers):
    fetch, jar = browser()
    fetch(f"{servers[0]}login", b"password=one")
    [ours] = jar
    cookies = {"Cookie": f"user=ada; session=private; {ours.name}={ours.value}"}
    page = fetch(Request(servers[0], headers=cookies)).read().decode()
    payload = get_token_payload(re.search(r'"token":"([^"]+)"', page)[1])
    assert (payload["cookies"], payload["headers"]) == ({}, {})
