"""Whether twocut runs in a browser, as on its static site, and what is too large for one."""

import sys

IN_BROWSER = sys.platform == "emscripten"
# Ends a message on what cannot be done there.
INSTALL = "Install twocut for this: the Help (?) says how."

MAX_FILE_BYTES = 16 * 2**20  # Packed or unpacked.
MAX_COLUMNS, MAX_ROWS, MAX_NONZEROS = 12_000, 2_500, 150_000
