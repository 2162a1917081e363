"""Panel's server, with our own routes: the page, its socket, and a check of `Host` before both."""

from __future__ import annotations

import logging
import re
import secrets
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from bokeh.server.urls import per_app_patterns
from panel.io.server import DocHandler, Server, WSHandler, get_server
from panel.io.state import set_curdoc
from panel.viewable import Viewable
from tornado.httputil import HTTPServerRequest
from tornado.routing import Matcher
from tornado.web import ErrorHandler, HTTPError, RedirectHandler, RequestHandler
from tornado.websocket import WebSocketClosedError, WebSocketHandler

from twocut_app.transport import assumptions
from twocut_app.transport.direct import channel_of, is_direct
from twocut_app.transport.hosts import AllowedHosts, is_own_page
from twocut_app.transport.login import Login, LoginHandler, PasswordGuard

__all__ = ["Server", "bind_server"]

# How long a tab is kept while its browser, on a slow network, fetches the scripts.
_LOADING_MILLISECONDS = 120_000
# A browser that answers no ping for this long has gone, and its place is given to the next.
_PING_SECONDS = 60
_LOG = logging.getLogger(__name__)


def bind_server(
    new_page: Callable[[], Viewable],
    prepare: Callable[[str, bytes], object],
    full_page: Callable[[], str | None],
    hosts: AllowedHosts,
    prefix: str = "",
    login: Login | None = None,
    **options: Any,
) -> Server:
    """A server that is bound to its port, but not yet started.

    `new_page()` makes each tab's page. `prepare(key, body)` gets each POST to `prepare/KEY`, and
    may refuse it with a `ValueError`, `KeyError` or `TypeError`. While `full_page()` gives HTML, a
    visitor gets that in place of a tab. Every route starts with `prefix`, such as `/maths/twocut`.
    With a `login`, the page and its socket need the password. `options`, such as `port`, go to
    Panel's `get_server`.
    """
    # Of Panel's routes for an app, only the page and its socket are kept.
    per_app_patterns[:] = [
        (route, ours)
        for route, panels, *_ in per_app_patterns
        for ours in (_PageHandler, _SocketHandler)
        if issubclass(ours, panels)
    ]
    routes: list[Any] = [
        # Panel's route for the files of components imports whichever module the URL names.
        (r"/(?:components/.*|logout)", ErrorHandler, {"status_code": 404}),
        (r"/prepare/(.+)", _PrepareHandler, {"on_post": prepare}),
        (r"/ready", _ReadyHandler),
    ]
    if login is not None:
        options["auth_provider"] = guard = PasswordGuard(login, prefix)
        routes.append((r"/login", LoginHandler, {"guard": guard}))
    _quieten_log()
    server = get_server(
        new_page,
        location=False,
        prefix=prefix,
        root_path=f"{prefix}/",
        use_xheaders=True,  # Behind an HTTPS proxy, the login's cookie is then sent by HTTPS alone.
        extra_patterns=routes,
        sign_sessions=True,
        secret_key=secrets.token_bytes(32),
        # Bokeh would copy these, the host site's too, into a token that scripts can read.
        include_headers=[],
        include_cookies=[],
        check_unused_sessions_milliseconds=500,
        unused_session_lifetime_milliseconds=_LOADING_MILLISECONDS,
        **options,
    )
    # Tornado tries these before every other route, Panel's static files and login included.
    first: list[Any] = [(_ForeignHost(hosts), _RefusalHandler)]
    if prefix:
        first += [
            (re.escape(prefix), RedirectHandler, {"url": f"{prefix}/", "permanent": False}),
            (rf"(?!{re.escape(prefix)}/).*", _ElsewhereHandler, {"prefix": prefix}),
        ]
    server._tornado.add_handlers(".*", first)
    server._tornado.settings.update(full_page=full_page, websocket_ping_interval=_PING_SECONDS)
    return server


class _ForeignHost(Matcher):
    """Matches each request, for a socket too, whose `Host` is not allowed."""

    def __init__(self, hosts: AllowedHosts) -> None:
        self._hosts = hosts

    def match(self, request: HTTPServerRequest) -> dict[str, Any] | None:
        return None if self._hosts.allow(request.host) else {}


class _TextHandler(RequestHandler):
    """Answers in plain text, which no cache keeps."""

    def set_default_headers(self) -> None:
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.set_header("X-Content-Type-Options", "nosniff")
        self.set_header("Cache-Control", "no-store")


class _ReadyHandler(_TextHandler):
    """Tells a page that waits for the server whether a tab could open now."""

    def get(self) -> None:
        self.finish("ready" if self.settings["full_page"]() is None else "full")


class _ElsewhereHandler(_TextHandler):
    """Answers a path outside the prefix. A redirect would loop behind a proxy that strips it."""

    def initialize(self, prefix: str) -> None:
        self._prefix = prefix

    def prepare(self) -> None:
        self.set_status(404)
        self.finish(
            f"twocut is served under {self._prefix}/.\n"
            "If a proxy stands before it, that must pass on the whole path, prefix included.\n"
        )


class _RefusalHandler(_TextHandler):
    """Answers with 403, and says how to allow the name."""

    def prepare(self) -> None:
        self.set_status(403)
        self.finish(
            f"twocut does not answer under the name {self.request.host_name}.\n"
            "If this server is yours and so is that name, start it with --allow-host NAME.\n"
        )


class _PageHandler(DocHandler):
    """Serves the page, which may load nothing from another server."""

    def set_default_headers(self) -> None:
        own_server = "'self' 'unsafe-inline' 'unsafe-eval' blob: data: ws: wss:"
        self.set_header("Content-Security-Policy", f"default-src {own_server}")
        # A copy of the page would join the tab that it was made for.
        self.set_header("Cache-Control", "no-store")

    async def get(self, *arguments: Any, **named: Any) -> None:
        if self.current_user and (page := self.settings["full_page"]()) is not None:
            self.set_status(503)
            await self.finish(page)
        elif (serving := super().get(*arguments, **named)) is not None:  # Else it asks for a login.
            await serving


class _PrepareHandler(RequestHandler):
    """Takes the request that a page makes before its scripts have loaded."""

    def initialize(self, on_post: Callable[[str, bytes], object]) -> None:
        self._on_post = on_post

    def post(self, key: str) -> None:
        try:
            self._on_post(key, self.request.body)
        except (ValueError, KeyError, TypeError):
            raise HTTPError(400) from None


class _SocketHandler(WSHandler):
    """Bokeh's socket, which carries the direct channel too and closes its tab promptly."""

    def check_origin(self, origin: str) -> bool:
        return is_own_page(origin, self.request.host)

    def open(self, *arguments: Any, **named: Any) -> None:
        # A message is three writes, and TCP would hold the last two back for 40 ms.
        self.set_nodelay(True)
        super().open(*arguments, **named)  # type: ignore[no-untyped-call]

    def on_close(self) -> None:
        if assumptions.EARLY_EXPIRY.holds and self.connection is not None:
            self.connection.session.request_expiration()
        if assumptions.DIRECT_CHANNEL.holds and self.connection is not None:
            channel_of(self.connection.session.document).close()
        super().on_close()

    if assumptions.DIRECT_CHANNEL.holds:

        async def on_message(self, fragment: str | bytes) -> None:
            if not is_direct(fragment):
                await super().on_message(fragment)
            elif self.connection is not None:
                await self._answer(self.connection.session, str(fragment))

    async def _answer(self, session: Any, frame: str) -> None:
        channel = channel_of(session.document)

        def deliver() -> None:
            try:
                with set_curdoc(session.document):
                    channel.deliver(frame)
            except Exception:  # Tornado would stop reading the socket, and the tab be lost.
                _LOG.exception("A request from the page failed.")

        # The receipt follows what Bokeh has to send, so a page that has it is up to date.
        with channel.answering(self._write_direct):
            await session.with_document_locked(deliver)

    def _write_direct(self, frame: str) -> None:
        with suppress(WebSocketClosedError):
            WebSocketHandler.write_message(self, frame)


def _quieten_log() -> None:
    """Keep out of the log the errors of a tab that closes in mid-answer."""

    def is_news(record: logging.LogRecord) -> bool:
        error = record.exc_info[1] if record.exc_info else None
        closed = "connection was closed" in record.getMessage()
        return not (closed or isinstance(error, WebSocketClosedError))

    for name in ("asyncio", "bokeh.server.views.ws", "tornado.application"):
        logging.getLogger(name).addFilter(is_news)
    access = logging.getLogger("tornado.access")
    access.setLevel(logging.ERROR)
    access.addFilter(lambda record: not record.getMessage().startswith("503 "))  # We are full.
