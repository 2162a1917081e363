"""Every limit on the size of an input. docs/formats.md lists them for users."""

MAX_FILE_BYTES = 100 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
MAX_NUMBER_DIGITS = 400
MAX_SCENE_RAYS = 200_000
MAX_TABLEAU_ENTRIES = 100_000_000
MAX_PAIRS_DRAWN = 2_000_000
