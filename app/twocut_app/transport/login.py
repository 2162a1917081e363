"""The password form, and the one cookie that remembers a login.

Panel's own login keeps cookies named `user` and `next_url`. A browser shares cookies between all
sites and ports of a host name, so those clash with the host's and with a second server's.
"""

from __future__ import annotations

import hashlib
import hmac
import socket
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from bokeh.server.auth_provider import AuthProvider
from tornado.web import RequestHandler, create_signed_value, decode_signed_value

_DAYS = 1


@dataclass(frozen=True)
class Login:
    """A password, and the HTML that asks for it: `form(True)` follows a wrong one."""

    password: str
    form: Callable[[bool], str]


class PasswordGuard(AuthProvider):
    """Sends a visitor to `PREFIX/login` until they have given the password."""

    def __init__(self, login: Login, prefix: str) -> None:
        self.login, self.home = login, f"{prefix}/"
        # The secret follows from the password, so that a login outlasts a restart with the same
        # one. scrypt makes it slow to guess the password from a cookie.
        salt = _encoded(f"twocut {socket.gethostname()} {prefix}")
        self._secret = hashlib.scrypt(_encoded(login.password), salt=salt, n=2**14, r=8, p=1)
        self._cookie = f"twocut-{hashlib.sha256(self._secret).hexdigest()[:12]}"
        super().__init__()

    @property
    def get_user(self) -> Callable[[Any], Any]:
        return self._visitor

    @property
    def login_url(self) -> str:
        return "/login"  # Panel makes it relative to the page.

    def admit(self, handler: RequestHandler, password: str) -> bool:
        """Whether the password is right. If so, the answer carries the cookie."""
        if not hmac.compare_digest(_encoded(password), _encoded(self.login.password)):
            return False
        handler.set_cookie(
            self._cookie,
            create_signed_value(self._secret, self._cookie, "visitor"),
            path=self.home,
            expires_days=_DAYS,
            httponly=True,
            samesite="Lax",
            secure=handler.request.protocol == "https",
        )
        return True

    def _visitor(self, handler: RequestHandler) -> str | None:
        signed = handler.get_cookie(self._cookie)
        name = decode_signed_value(self._secret, self._cookie, signed, max_age_days=_DAYS)
        return name.decode() if name else None


class LoginHandler(RequestHandler):
    """Shows the form and takes its answer. A browser keeps a link's `#…` over the redirect."""

    def initialize(self, guard: PasswordGuard) -> None:
        self._guard = guard

    def get(self) -> None:
        self.finish(self._guard.login.form("error" in self.request.query_arguments))

    def post(self) -> None:
        admitted = self._guard.admit(self, self.get_body_argument("password", ""))
        self.redirect(self._guard.home + ("" if admitted else "login?error=1"))


def _encoded(text: str) -> bytes:
    return text.encode(errors="replace")
