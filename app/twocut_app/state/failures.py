"""The words in which a failure reaches the page."""

import logging

from twocut.browser import IN_BROWSER, INSTALL
from twocut.errors import TwocutError


def error_text(error: Exception) -> str:
    """What to tell the user. An error that we did not raise on purpose is logged in full."""
    if isinstance(error, TwocutError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this." + f" {INSTALL}" * IN_BROWSER
    logging.getLogger("twocut").error("Unexpected error", exc_info=error)
    if IN_BROWSER and isinstance(error, ImportError):
        return f"This needs a library that does not run in a browser. {INSTALL}"
    log = "browser's console" if IN_BROWSER else "server's log"
    return f"twocut met an unexpected {type(error).__name__}. The {log} has the details."
