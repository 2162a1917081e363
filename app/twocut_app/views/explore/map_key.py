"""The colours of the map of pairs, and what they mean."""

from __future__ import annotations

import numpy as np

from twocut.arrays import Ints, batches
from twocut.separation.all_pairs.pair_map import PairMap, PairStatus
from twocut_app.widgets.markup import Content, tag

COLOURINGS = {"outcome": "Outcome", "gain": "Depth"}


def _tint(role: str, share: int, of: str = "background") -> str:
    return f"color-mix(in srgb, var(--{role}) {share}%, var(--{of}))"


STATUS_KEY = {
    PairStatus.SPLIT: (_tint("cut", 40), "split"),
    PairStatus.TRIANGLE: ("var(--cut)", "triangle"),
    PairStatus.WEDGE: (_tint("cut", 40, "ink"), "wedge"),
    PairStatus.UNTESTED: (_tint("muted", 65), "untested"),
    PairStatus.REJECTED: (_tint("invalid", 70), "rejected"),
    PairStatus.REPEATS_GMI: (_tint("gmi", 60), "as GMI"),
    PairStatus.NO_CUT: ("var(--line)", "no triangle"),
    PairStatus.TWO_FRACTIONAL: (_tint("best", 35), "two fractional"),
    PairStatus.SAME_ROW: ("transparent", ""),
}
_GAIN_STEPS = (1 - 1e-6, 1 + 1e-6, 1.05, 1.25)
_GAIN_KEY = (
    (_tint("cut", 40, "ink"), "over +25%"),
    ("var(--cut)", "to +25%"),
    (_tint("cut", 40), "to +5%"),
    (_tint("gmi", 60), "as deep"),
    (_tint("gmi", 25), "shallower"),
)


def coloured(pair_map: PairMap, colouring: str) -> tuple[Ints, list[tuple[str, str]]]:
    """A code for each cell, and the colour and meaning of each code, the most promising first."""
    key = list(STATUS_KEY.values())
    if colouring == "outcome":
        return pair_map.status, key
    codes, (count, width) = pair_map.status + np.int8(len(_GAIN_KEY)), pair_map.gain.shape
    for rows in batches(count, width):
        status, gain = pair_map.status[rows, :width], pair_map.gain[rows]
        by_gain = sum((gain < step).view(np.int8) for step in _GAIN_STEPS)
        has_gain = (status < PairStatus.NO_CUT.value) & (status != PairStatus.REJECTED.value)
        np.copyto(codes[rows, :width], by_gain, where=has_gain)
    return codes, [*_GAIN_KEY, *key]


def legend(codes: Ints, key: list[tuple[str, str]]) -> Content:
    """The colours that occur, each with its meaning."""
    return [
        tag("span", swatch(colour), meaning)
        for code, (colour, meaning) in enumerate(key)
        if meaning
        and any((codes[rows] == code).any() for rows in batches(len(codes), codes.shape[1]))
    ]


def swatch(colour: str, style: str = "") -> Content:
    return tag("span", class_="swatch", style=f"color:{colour};{style}")
