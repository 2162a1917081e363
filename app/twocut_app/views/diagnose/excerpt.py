"""A cut or a point that may be too long for the page, and the file that has all of it."""

from __future__ import annotations

from twocut.diagnosis.proofs.witness import Witness
from twocut.diagnosis.wording import point_text
from twocut_app.widgets.files import Download
from twocut_app.widgets.markup import Content, heading, spacer, tag

_HEAD, _TAIL = 240, 100  # Characters kept; the tail has a cut's right-hand side.


def excerpt(title: str, text: str, file_name: str) -> Content:
    """The start and the end of a text, under a title and a button that saves all of it."""
    save = Download(f"Save {title[0].lower()}{title[1:]}", file_name, lambda: text + "\n")
    bar = tag("div", heading(title, level=3), spacer(), save, class_="bar")
    return bar, tag("pre", _shortened(text))


def witness_excerpt(witness: Witness | None) -> Content:
    """The `excerpt` of the point that an invalid cut removes, if there is one."""
    if witness is None:
        return None
    return excerpt("The removed point", point_text(witness.point), "witness.txt")


def _shortened(text: str) -> str:
    if len(text) <= _HEAD + 2 * _TAIL:
        return text
    return f"{text[:_HEAD].rpartition(' ')[0]} … {text[-_TAIL:].partition(' ')[2]}"
