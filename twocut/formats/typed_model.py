"""Reading LP text that someone is editing."""

from __future__ import annotations

import re
from dataclasses import fields

import numpy as np

from twocut.formats.models import parse_model
from twocut.formats.text.source import LineError
from twocut.lp.model import Model

# The text has its last line already, or is in lp_solve's dialect, which has none.
_ENDED = re.compile(r"^[ \t]*end(?:ata)?\b[ \t]*(?:\\.*)?$|^[ \t]*(?:max|min)\w*:.*;", re.I | re.M)


def parse_typed(text: str, name: str) -> Model:
    """The model in text that is typed, and so cannot have been cut short: it needs no `End`."""
    if not _ENDED.search(text):
        try:
            return parse_model(f"{text}\nEnd\n", name)
        except LineError as error:
            if error.line <= text.count("\n") + 1:
                raise
    return parse_model(text, name)


def same_model(first: Model, second: Model) -> bool:
    """Whether two models differ in nothing but their names and notes."""
    parts = (field.name for field in fields(Model) if field.name not in ("name", "notes"))
    pairs = ((getattr(first, part), getattr(second, part)) for part in parts)
    return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)
