"""What the browser must be sent, so that it holds a tab's work as it now is."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from twocut import limits
from twocut.errors import LimitError
from twocut.formats.stored.sizes import value_count
from twocut_app.saved.document import LEFT_OUT, json_text
from twocut_app.saved.parts import PARTS, Part

if TYPE_CHECKING:
    from twocut.progress import Progress
    from twocut_app.saved.snapshot import Snapshot


class KeptEntry(NamedTuple):
    """What the browser keeps under one key: a part, or one entry of a part that is a list."""

    part: Part
    values: tuple[Any, ...]  # For `part.write`.


class _Written(NamedTuple):
    values: tuple[Any, ...]
    share: float  # Of the room that a tab has.
    kept: bool


Entries: TypeAlias = dict[str, KeptEntry]


def entries_of(snapshot: Snapshot) -> Entries:
    """The snapshot's entries by key. Those of a list are `dives/0`, `dives/1` and so on."""
    entries: Entries = {}
    for part in PARTS:
        values = part.values(snapshot)
        if part.is_list:
            entries |= {
                f"{part.key}/{k}": KeptEntry(part, (one,)) for k, one in enumerate(values[0])
            }
        else:
            entries[part.key] = KeptEntry(part, values)
    return entries


@dataclass(frozen=True)
class Kept:
    """What a browser holds, and the changes that brought it there from the state before."""

    written: dict[str, _Written] = field(default_factory=dict)
    left_out: tuple[str, ...] = ()  # In words.
    texts: dict[str, str | None] = field(default_factory=dict)  # None removes a key.

    def changed(self, entries: Entries) -> Iterator[KeptEntry]:
        """The entries that differ from what was last written."""
        for key, entry in entries.items():
            if key not in self.written or self.written[key].values != entry.values:
                yield entry

    def updated(self, entries: Entries, model_name: str, progress: Progress) -> Kept:
        """The state after these entries are written, as far as there is room for them."""
        written: dict[str, _Written] = {}
        texts: dict[str, str | None] = {key: None for key in self.written if key not in entries}
        left_out: dict[str, str] = {}
        room = 1.0
        for key, (part, values) in entries.items():
            before = self.written.get(key)
            same = before if before is not None and before.values == values else None
            share, text = same.share if same else 0.0, None
            kept = share <= room and part.key not in left_out
            kept = kept and not (part.needs_model and "models" in left_out)
            if kept and not (same and same.kept):
                progress.check()
                text, share = _write(part, values)
                kept = share <= room
            if not (same and same.kept == kept):
                texts[key] = text if kept else None
            if kept:
                room -= share
            else:
                left_out.setdefault(part.key, _in_words(key, part, model_name))
            written[key] = _Written(values, share, kept)
        if "models" in left_out:
            left_out = {"models": left_out["models"]}
        if (words := tuple(left_out.values())) != self.left_out:
            texts[LEFT_OUT] = json_text(words) if words else None
        return Kept(written, words, texts)


def _write(part: Part, values: tuple[Any, ...]) -> tuple[str | None, float]:
    """An entry's JSON, and the share that it takes of the characters or values that a tab may."""
    try:
        value = part.write(*values)
    except LimitError:
        return None, float("inf")
    if value is None:
        return None, 0.0
    text = json_text(value)
    count = value_count(text) + 10  # With those of the key.
    return text, max(len(text) / limits.MAX_SAVED_CHARACTERS, count / limits.MAX_JSON_VALUES)


def _in_words(key: str, part: Part, model_name: str) -> str:
    if part.key == "models":
        return f"the model {model_name}"
    first = int(key.partition("/")[2] or 0)
    return f"{part.title} after the first {first}" if first else part.title
