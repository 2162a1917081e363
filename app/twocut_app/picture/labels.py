"""Placing labels so that they cover neither each other nor the points that matter."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from twocut.arrays import Floats
from twocut_app.picture.shapes import Label, Viewport

Box = tuple[float, float, float, float]  # Middle, then half of the width and height, in pixels.

LETTER_WIDTH = 0.6  # As a share of the font's size: the fonts differ, so this is on the wide side.
CLEARANCE = 7
LONGEST_NAME = 16
_TURNS = [math.radians(degrees) for degrees in (0, 45, -45, 90, -90, 135, -135, 180)]


class Caption(NamedTuple):
    """A label that has no place yet."""

    text: str
    point: Floats
    away: Floats  # The side of the point on which it would best stand.
    colour: str
    size: int
    needed: bool = True  # Otherwise it is left out where there is no room close by.


def place_labels(
    captions: Sequence[Caption], obstacles: Floats, viewport: Viewport
) -> tuple[Label, ...]:
    """Greedily, the needed ones first; each takes the first free place around its point."""
    taken: list[Box] = [(x, y, 5, 5) for x, y in viewport.pixels(obstacles).tolist()]
    (centre_x, centre_y), (width, height) = viewport.centre, viewport.size
    labels = []
    for caption in sorted(captions, key=lambda caption: not caption.needed):
        box = _free_box(caption, taken, viewport)
        if box is not None:
            taken.append(box)
            x = centre_x + (box[0] - width / 2) / viewport.scale
            y = centre_y + (box[1] - height / 2) / viewport.scale
            labels.append(Label(caption.text, x, y, caption.colour, caption.size))
    return tuple(labels)


def text_width(text: str, size: float) -> float:
    return LETTER_WIDTH * size * len(text)


def short_name(name: str, longest: int = LONGEST_NAME) -> str:
    """Long names differ most often at their ends, so the middle goes."""
    kept = (longest - 1) // 2
    return name if len(name) <= longest else f"{name[:kept]}…{name[-kept:]}"


def _free_box(caption: Caption, taken: list[Box], viewport: Viewport) -> Box | None:
    x, y = viewport.pixels(caption.point).tolist()
    width, height = viewport.size
    if not (0 <= x <= width and 0 <= y <= height):
        return None
    across, up = text_width(caption.text, caption.size) / 2 + 1, caption.size / 2 + 1
    best = math.atan2(caption.away[1], caption.away[0])
    for gap in (CLEARANCE, 3 * CLEARANCE, 6 * CLEARANCE) if caption.needed else (CLEARANCE,):
        for turn in _TURNS:
            cos, sin = math.cos(best + turn), math.sin(best + turn)
            reach = 1 / max(abs(cos) / (across + gap), abs(sin) / (up + gap))
            u = min(max(x + reach * cos, across), width - across)
            v = min(max(y + reach * sin, up), height - up)
            if not any(abs(u - a) < across + c and abs(v - b) < up + d for a, b, c, d in taken):
                return u, v, across, up
    return None
