"""The words in which a failure reaches the page."""

import logging

from twocut.errors import TwocutError


def error_text(error: Exception) -> str:
    """What to tell the user. An error that we did not raise on purpose is logged in full."""
    if isinstance(error, TwocutError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this."
    logging.getLogger("twocut").error("Unexpected error", exc_info=error)
    return f"twocut met an unexpected {type(error).__name__}. The server's log has the details."
