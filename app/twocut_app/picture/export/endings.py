"""Telling the format of a file that is to be written, by the ending of its name."""

from __future__ import annotations

from pathlib import Path

from twocut.errors import InputError
from twocut.notation import listed

FIGURE_ENDINGS = (".svg", ".tex", ".tikz")


def ending_of(path: Path, *allowed: str) -> str:
    """The ending in lower case. Raises `InputError` if it is none of those `allowed`."""
    if path.suffix.lower() not in allowed:
        endings = listed(allowed, last="or")
        raise InputError(f"Cannot tell the format of {path}: it must end in {endings}.")
    return path.suffix.lower()
