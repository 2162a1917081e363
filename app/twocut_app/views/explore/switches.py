"""The switches above Explore's plane, with which the user asks for a cut."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import SIDES, Kind, Side
from twocut.separation.choose import ChosenCut
from twocut.separation.pairs import Pair
from twocut_app.widgets.block import Bar
from twocut_app.widgets.controls import Choice, Toggle
from twocut_app.widgets.glossary import GLOSSARY

_NO_BODY = {"normals": None, "complemented": None}
_NO_WEDGE = "A wedge needs the horizontal variable to be at a bound, on the side of the base."


class CutSwitches:
    """Side, body, lifting and frame. `on_change` gets the choice that they then stand for."""

    def __init__(self, on_change: Callable[[CutChoice], object]) -> None:
        self._on_change = on_change
        self._choice = CutChoice()
        sides: dict[Side | None, str] = {side: side.capitalize() for side in SIDES}
        self._side = Choice(
            "Side", sides, None, self._change_side, key="s", tip=GLOSSARY["side"].meaning
        )
        self._kind: Choice[Kind | None] = Choice(
            "Body", {}, None, lambda kind: self._change(kind=kind, **_NO_BODY), key="b"
        )
        self._lifted = Toggle(
            "Lifting",
            True,
            lambda on: self._change(lifted=on),
            key="l",
            tip=GLOSSARY["lifting"].meaning,
        )
        self._canonical = Toggle(
            "Straighten",
            False,
            lambda on: self._change(canonical=on),
            key="c",
            tip=GLOSSARY["canonical"].meaning,
        )
        self.bar = Bar(self._side, self._kind, self._lifted, self._canonical)

    def show(self, pair: Pair, choice: CutChoice, chosen: ChosenCut | None) -> None:
        """Set the switches to the cut on show. `chosen` is None while the best is being sought."""
        cut, paper = chosen.cut if chosen else None, [] if pair.fault else pair.cuts.paper
        side = cut.side if cut else None
        if side is None and paper:
            side = choice.side or pair.deepest(paper).side
        on_side = [one.kind for one in paper if one.side == side]
        kinds: dict[Kind | None, str]
        if "split" in on_side or not paper:
            kinds = {"split": "Split"}
        else:
            kinds = {"triangle": "Triangle", "wedge": "Wedge"}
        self._choice = replace(choice, side=side)
        with self.bar.changing():
            self._side.visible, self._side.value = bool(paper), side
            if chosen is None or (cut is not None and cut.side is None):
                self._side.value = None  # A GMI or best cut has no side.
            self._kind.unavailable = [kind for kind in kinds if paper and kind not in on_side]
            self._kind.tip = _NO_WEDGE if "wedge" in self._kind.unavailable else None
            self._kind.options = kinds | {"gmi": "GMI", "best": "Best"}
            self._kind.value = cut.kind if cut else "best" if chosen is None else None
            self._kind.enabled = pair.fault is None
            self._lifted.value, self._canonical.value = choice.lifted, choice.canonical
            self._canonical.enabled = cut is not None and cut.side is not None

    def _change_side(self, side: Side | None) -> None:
        kind = None if self._choice.kind in ("gmi", "best") else self._choice.kind
        self._change(side=side, kind=kind, **_NO_BODY)

    def _change(self, **changes: Any) -> None:
        self._on_change(replace(self._choice, **changes))
