"""Reading LP text that someone is editing."""

from __future__ import annotations

from dataclasses import fields

import numpy as np

from twocut.formats.models import parse_model
from twocut.lp.model import Model


def parse_typed(text: str, name: str) -> Model:
    """The model in text that is typed, and so cannot have been cut short: it needs no `End`."""
    return parse_model(text, name, complete=True)


def same_model(first: Model, second: Model) -> bool:
    """Whether two models differ in nothing but their names and notes."""
    parts = (field.name for field in fields(Model) if field.name not in ("name", "notes"))
    pairs = ((getattr(first, part), getattr(second, part)) for part in parts)
    return all(np.array_equal(a, b) if isinstance(a, np.ndarray) else a == b for a, b in pairs)
