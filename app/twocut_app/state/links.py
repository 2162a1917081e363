"""The part of a URL after `#`, which says what to show. It is a stored format, with a version."""

from __future__ import annotations

import json
import zlib
from base64 import urlsafe_b64decode, urlsafe_b64encode
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, get_args
from urllib.parse import parse_qsl, urlencode

from twocut.errors import InputError, LimitError
from twocut.geometry.choice import CutChoice
from twocut.limits import MAX_LINK_CHARACTERS

if TYPE_CHECKING:
    from twocut.geometry.scene import Scene
    from twocut.lp.model import Sense

# A link has the lowest version that can hold it, so that older releases open what they can.
# Version 2 added `sense` and `work`. Version 3 has newer work, or a scene that hides its own body.
VERSION = 3
_MOST_UNPACKED_BYTES = 2**18


@dataclass(frozen=True)
class Link:
    """What a link says: a view, and what is open in it."""

    view: str
    example: str | None = None
    model: str | None = None  # The name of a model that is not built in. It is never a path.
    pair: tuple[str, str] | None = None  # Names of the horizontal and the vertical variable.
    cut: CutChoice = CutChoice()  # noqa: RUF009
    scene: Scene | None = None
    lesson: tuple[str, int] | None = None  # Its name, and the step counted from 0.
    sense: Sense | None = None  # Only if it was switched from the model's own.
    work: bytes | None = None  # A model with its cuts, as saved work. It is checked when opened.


def link_text(link: Link) -> str:
    """The text to put after `#`. Raises `LimitError` if the scene or the work does not fit."""
    x, y = link.pair or (None, None)
    is_new = link.work is not None or _hides_body(link.scene, link.cut)
    fields = {
        "twocut": VERSION if is_new else 1 if link.sense is None else 2,
        "view": link.view,
        "example": link.example,
        "model": link.model,
        "sense": link.sense,
        "x": x,
        "y": y,
        "side": link.cut.side,
        "kind": link.cut.kind,
        "lifted": None if link.cut.lifted else 0,
        "canonical": 1 if link.cut.canonical else None,
        "lesson": link.lesson and link.lesson[0],
        "step": link.lesson and link.lesson[1] + 1,
        "scene": link.scene and _packed(_scene_json(link.scene), "scene"),
        "work": link.work and _packed(link.work, "model"),
    }
    text = urlencode({name: value for name, value in fields.items() if value is not None})
    if len(text) > MAX_LINK_CHARACTERS:
        raise _too_large("model" if link.work else "scene")
    return text


def parse_link(text: str) -> Link:
    """The link that the text after `#` stands for. Raises `InputError` if it is damaged."""
    from twocut.formats.stored.scenes import parse_scene
    from twocut.geometry.paper.cuts import Kind, Side

    if len(text) > MAX_LINK_CHARACTERS:
        raise LimitError(f"This link is longer than {MAX_LINK_CHARACTERS:,} characters.")
    fields = dict(parse_qsl(text))
    version = _count(fields, "twocut")
    if version > VERSION:
        raise InputError(
            f"This link has version {version}, and this twocut reads up to {VERSION}. "
            "Open it with a newer twocut."
        )
    link = Link(
        view=fields.get("view", "explore"),
        example=fields.get("example"),
        model=fields.get("model"),
        sense=_one_of(fields, "sense", ("min", "max")),
        pair=(fields["x"], fields["y"]) if {"x", "y"} <= fields.keys() else None,
        cut=CutChoice(
            side=_one_of(fields, "side", get_args(Side)),
            kind=_one_of(fields, "kind", get_args(Kind)),
            lifted=_one_of(fields, "lifted", ("0", "1")) != "0",
            canonical=_one_of(fields, "canonical", ("0", "1")) == "1",
        ),
        scene=parse_scene(_unpacked(fields["scene"], "scene")) if "scene" in fields else None,
        work=_unpacked(fields["work"], "model") if "work" in fields else None,
        lesson=(fields["lesson"], _count({"step": "1", **fields}, "step") - 1)
        if "lesson" in fields
        else None,
    )
    if version < 3 and _hides_body(link.scene, link.cut):  # Then it was shown all the same.
        return replace(link, cut=replace(link.cut, kind="body"))
    return link


def _hides_body(scene: Scene | None, cut: CutChoice) -> bool:
    return scene is not None and scene.vertices is not None and cut.kind not in (None, "body")


def _count(fields: dict[str, str], name: str) -> int:
    text = fields.get(name, "")
    if not (text.isascii() and text.isdigit() and len(text) < 7 and int(text) > 0):
        raise _damaged(f"it needs {name}= and a number from 1 up")
    return int(text)


def _one_of(fields: dict[str, str], name: str, allowed: tuple[str, ...]) -> Any:
    if name in fields and fields[name] not in allowed:
        raise _damaged(f"{name} must be one of {', '.join(allowed)}")
    return fields.get(name)


def _scene_json(scene: Scene) -> bytes:
    from twocut.formats.stored.scenes import scene_document

    # Each ray takes a few characters at the very least, so a huge scene need not be written out.
    if len(scene.rays) > MAX_LINK_CHARACTERS // 3:
        raise _too_large("scene")
    return json.dumps(scene_document(scene), separators=(",", ":")).encode()


def _packed(data: bytes, what: str) -> str:
    if len(data) > _MOST_UNPACKED_BYTES:
        raise _too_large(what)
    return urlsafe_b64encode(zlib.compress(data)).decode().rstrip("=")


def _unpacked(text: str, what: str) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(urlsafe_b64decode(text + "=="), _MOST_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise _damaged(f"its {what} cannot be read") from None
    if len(data) > _MOST_UNPACKED_BYTES:
        raise _too_large(what)
    if not unpacker.eof:
        raise _damaged(f"its {what} is cut short")
    return data


def _too_large(what: str) -> LimitError:
    return LimitError(f"This {what} is too large for a link.")


def _damaged(why: str) -> InputError:
    return InputError(f"This link is damaged: {why}.")
