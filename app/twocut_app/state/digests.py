"""Telling by its content whether a model is one that we already have."""

from __future__ import annotations

import hashlib
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

if TYPE_CHECKING:
    from twocut.lp.model import Model

_ARRAYS = "cost starts columns values row_lower row_upper lower upper integer".split()  # noqa: SIM905
_KNOWN: WeakKeyDictionary[Model, str] = WeakKeyDictionary()


def model_digest(model: Model) -> str:
    """A hash of all that a model holds. Saved work holds one, so it must never change."""
    if model not in _KNOWN:
        written = sorted(
            (where, int(k), str(value)) for (where, k), value in model.exact_numbers.items()
        )
        names = model.name, model.column_names, model.row_names, model.notes
        cuts = int(model.cut_count), sorted(map(int, model.proved_cuts))
        rest = names, model.sense, float(model.offset), written, cuts
        digest = hashlib.sha256(ascii(rest).encode())
        for name in _ARRAYS:
            digest.update(getattr(model, name).astype("<f8").tobytes())
        _KNOWN[model] = digest.hexdigest()
    return _KNOWN[model]
