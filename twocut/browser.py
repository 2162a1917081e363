"""Whether twocut runs in a browser, as on its static site, and what is too large for one."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from twocut.errors import LimitError

if TYPE_CHECKING:
    from twocut.lp.model import Model

IN_BROWSER = sys.platform == "emscripten"
# Ends a message on what cannot be done there.
INSTALL = "Install twocut for this: the Help (?) says how."

MAX_FILE_BYTES = 16 * 2**20  # Packed or unpacked.
MAX_COLUMNS, MAX_ROWS, MAX_NONZEROS = 12_000, 2_500, 150_000


def require_browser_size(model: Model) -> None:
    """Raise `LimitError` if the model is too large for a browser. Its cuts do not count."""
    rows = model.row_count - model.cut_count
    sizes = (
        (model.column_count, MAX_COLUMNS, "variables"),
        (rows, MAX_ROWS, "rows"),
        (int(model.starts[rows]), MAX_NONZEROS, "nonzeros"),
    )
    for size, most, what in sizes:
        if size > most:
            raise LimitError(
                f"{model.name} is too large to work on in a browser: it has {size:,} {what}, "
                f"and the limit is {most:,}." + f" {INSTALL}" * IN_BROWSER
            )
