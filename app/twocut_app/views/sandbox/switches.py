"""The switches above the Sandbox's plane: whose body, and what is drawn with it."""

from __future__ import annotations

from twocut.geometry.paper.cuts import SIDES, Frame, Kind, Side, wedge_is_valid
from twocut_app.picture.framing import MOST_RAYS_EVER_TO_SCALE
from twocut_app.views.live_scene.scene import LiveScene
from twocut_app.widgets.block import Bar
from twocut_app.widgets.controls import Choice, Shortcut, Toggle
from twocut_app.widgets.markup import tag

_BODIES: dict[Kind, str] = {
    "triangle": "From the rays",
    "body": "Your own",
    "best": "Best",
    "gmi": "GMI",
}
_TOGGLES = {
    "lifted": ("Lifting", "l", "Lift the integer rays. Select one to see its translates."),
    "heat": ("Heat map", "h", "The lifted coefficient of an integer ray that ends at each point."),
    "gmi": ("GMI split", "g", "The split of each fractional row, to compare."),
    "to_scale": ("Lengths", None, "Rays at their true lengths, or as directions."),
    "canonical": (
        "Straighten",
        "c",
        "Redraw the plane so that a thin, slanted body is straight. The cut stays the same.",
    ),
}
_OF_THE_CUT = ("lifted", "canonical")


class Switches:
    def __init__(self, live: LiveScene) -> None:
        self._live = live
        self._body = Choice("Body", _BODIES, "triangle", self._choose_body, key="b")
        sides: dict[Side, str] = {side: side.capitalize() for side in SIDES}
        self._side = Choice("Side", sides, "left", lambda side: live.choose(side=side), key="s")
        tip = "Drop the triangle's base. It needs a bound on the first variable at f, on that side."
        self._wedge = Toggle("Wedge", on_change=self._choose_wedge, key="w", tip=tip)
        self._toggles = {name: self._toggle(name, *parts) for name, parts in _TOGGLES.items()}
        toggles = [self._wedge, *self._toggles.values()]
        drawn = tag("span", toggles, class_="bar small", style="width:100%")
        to_plane = Shortcut("d", "Go to the plane", live.plane.focus)
        self.layout = Bar(self._body, self._side, to_plane, drawn)

    def refresh(self) -> None:
        with self.layout.changing():
            self._follow()

    def _follow(self) -> None:
        scene, settings, cut = self._live.scene, self._live.settings, self._live.chosen.cut
        built = None if cut is None else cut.construction
        choice = scene.choice
        # Only Explore asks for the strongest split, where the construction gives no cut.
        is_split = choice.kind == "split" and choice.side is None and built is None
        self._body.options = _BODIES | ({"split": "Split"} if is_split else {})
        kind = (
            choice.kind if choice.kind in ("best", "gmi") else "split" if is_split else "triangle"
        )
        self._body.value = "body" if self._live.shows_own_body else kind
        self._side.enabled = self._body.value == "triangle"
        self._side.value = built.side if built else choice.side or "left"
        allowed = wedge_is_valid(scene, Frame.of(scene.f, self._side.value))
        self._wedge.enabled = allowed and built is not None and built.case != "iii"
        self._wedge.value = cut is not None and cut.kind == "wedge"
        self._toggles["canonical"].enabled = built is not None or choice.canonical
        self._toggles["to_scale"].enabled = len(scene.rays) <= MOST_RAYS_EVER_TO_SCALE
        for name, toggle in self._toggles.items():
            toggle.value = getattr(choice if name in _OF_THE_CUT else settings, name)

    def _toggle(self, name: str, label: str, key: str | None, tip: str) -> Toggle:
        change = self._live.choose if name in _OF_THE_CUT else self._live.set
        return Toggle(label, on_change=lambda on: change(**{name: on}), key=key, tip=tip)

    def _choose_body(self, kind: Kind) -> None:
        live = self._live
        if kind == "body" and live.scene.vertices is None:
            live.edit(live.with_own_body())
        else:
            live.choose(kind=kind)

    def _choose_wedge(self, wedge: bool) -> None:
        self._live.choose(kind="wedge" if wedge else "triangle")
