"""The server of `twocut serve`: its address, its password, and what it says when it is full."""

from __future__ import annotations

import errno
import socket
from collections.abc import Collection
from html import escape
from string import Template

from twocut.errors import InputError
from twocut_app.shell.header import ASSETS
from twocut_app.shell.tab import RECONNECT_SCRIPT, Tab, TabSettings, prepare_tab
from twocut_app.state.capacity import CAPACITY
from twocut_app.transport.hosts import AllowedHosts, is_loopback
from twocut_app.transport.login import Login
from twocut_app.transport.server import Server, bind_server

_FULL_PAGE = Template((ASSETS / "full.html").read_text(encoding="utf-8"))
_LOGIN_PAGE = Template((ASSETS / "login.html").read_text(encoding="utf-8"))


def make_server(
    settings: TabSettings,
    address: str,
    port: int,
    password: str | None,
    host_names: Collection[str] = (),
    prefix: str = "",
) -> Server:
    """A server that is bound, but not yet started. `host_names` are further names to allow."""
    try:
        return bind_server(
            lambda: Tab(settings).page.layout,
            prepare_tab,
            _full_page,
            AllowedHosts(is_loopback(address), host_names),
            prefix,
            None if password is None else Login(password, _login_page),
            port=port,
            address=address,
            title="twocut",
        )
    except (OSError, UnicodeError) as error:
        raise InputError(_why_not(error, address, port)) from None


def _full_page() -> str | None:
    """The page that a visitor gets in place of a tab, or None if there is room for one."""
    if (reason := CAPACITY.why_full()) is None:
        return None
    return _FULL_PAGE.substitute(reason=escape(reason), reconnect_script=RECONNECT_SCRIPT)


def _login_page(was_wrong: bool) -> str:
    complaint = '<p role="alert">That is not the password.</p>'
    return _LOGIN_PAGE.substitute(complaint=complaint if was_wrong else "")


def _why_not(error: Exception, address: str, port: int) -> str:
    """Why the server cannot listen, in words for the user."""
    code = getattr(error, "errno", None)
    if code == errno.EADDRINUSE:
        return f"Port {port} is in use. Choose another with --port, or any free one with --port 0."
    if code == errno.EACCES:
        return f"You may not listen on port {port}. Choose one above 1023 with --port."
    if code == errno.EADDRNOTAVAIL or isinstance(error, socket.gaierror | UnicodeError):
        return f"{address!r} is not an address of this computer. 0.0.0.0 stands for all of them."
    return f"Cannot listen on {address} port {port}: {error}."
