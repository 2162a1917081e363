"""The live plane: a picture that can be panned, zoomed, pointed at and, if wanted, edited."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import lru_cache, partial
from html import escape
from typing import Any, TypeAlias

import numpy as np
import param

from twocut.arrays import Floats
from twocut.geometry.lattice.polygon import point_text
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import signed_text
from twocut_app.palette import DARK, LIGHT, Palette
from twocut_app.picture.drawing import Options, draw
from twocut_app.picture.live.canvas import PlaneCanvas
from twocut_app.picture.live.gestures import HANDLE_KINDS, Gesture, Handle, HandleKind
from twocut_app.picture.live.wire import layers_json, look_json, picture_json
from twocut_app.picture.panel.explain import arrow_text
from twocut_app.picture.shapes import DEFAULT_SIZE, Layer, Picture, Viewport
from twocut_app.picture.styles import HINTS
from twocut_app.picture.svg_shapes import swatch_svg
from twocut_app.state.sharing import shared

# Makes a picture in a viewport, or in one of its own choice that has this size.
Drawing: TypeAlias = Callable[[Viewport | None, tuple[int, int]], Picture]

SCALES = (1e-7, 1e9)  # The least and most pixels to a unit.
SIDES = (80, 8000)  # The least and most pixels to a side.
_EDITS = ("drag", "drop", "cancel", "add", "nudge", "remove", "integer")


class Plane(param.Parameterized):
    """A picture on the page.

    `on_gesture` hears of edits to the `draggable` handles, and answers by calling `show`.
    """

    dark = param.Boolean(allow_refs=True)
    hovered_ray = param.Integer(default=None, allow_None=True)
    selected = param.Parameter(default=None, doc="A Handle, or None.")

    def __init__(
        self,
        on_gesture: Callable[[Gesture], None] | None = None,
        draggable: Collection[HandleKind] = HANDLE_KINDS,
        **params: Any,
    ) -> None:
        super().__init__(**params)  # type: ignore[no-untyped-call]
        self.picture: Picture | None = None
        self.shown: tuple[Scene, SceneCut | None, Options] | None = None
        self._drawing: Drawing | None = None
        self._lit: tuple[list[Layer], str] = ([], "")
        self._on_gesture = on_gesture
        self._size = DEFAULT_SIZE
        self._epoch = 0
        self._user_moved = False  # Panned, zoomed or dragged since the picture was last framed.
        self.user_framed = False  # Panned or zoomed since then.
        self._answered = 0
        self.layout = PlaneCanvas(
            self.receive, sizing_mode="stretch_both", min_height=320, margin=0
        )
        self.allow_dragging(draggable if on_gesture else ())
        self._apply_theme()

    @property
    def palette(self) -> Palette:
        return DARK if self.dark else LIGHT

    def show(
        self,
        scene: Scene,
        cut: SceneCut | None = None,
        options: Options | None = None,
        *,
        keep_view: bool = False,
    ) -> None:
        """Draw a scene, framed afresh unless `keep_view`, which keeps the coordinates too."""
        self.shown = (scene, cut, options or Options())
        self._drawing = partial(_shared_picture, *self.shown)
        self._draw(self.picture.viewport if keep_view and self.picture else None)

    def show_drawing(self, drawing: Drawing, *, keep_view: bool = False) -> None:
        """Show what is not a scene, such as `partial(draw_region, region, options)`."""
        self.shown, self._drawing, self._lit = None, drawing, ([], "")
        self._draw(self.picture.viewport if keep_view and self.picture else None)

    def light(self, layers: list[Layer], text: str = "") -> None:
        """Lay shapes and a caption over a drawing, until it is drawn anew."""
        self._lit = (layers, text)
        self._point()

    def clear(self) -> None:
        self.shown = self.picture = self._drawing = None
        self.layout.put(drawing="null", pointing="null", legend="null")

    def focus(self) -> None:
        """Give it the keyboard."""
        self.layout.send_once(json.dumps("focus"))

    def allow_dragging(self, kinds: Collection[HandleKind]) -> None:
        self._draggable = list(kinds)
        self.layout.put(draggable=json.dumps(self._draggable))

    def receive(self, request: dict[str, Any]) -> None:
        """Act on a request from the browser, which may send the next once it has the receipt."""
        try:
            self._act_on(request)
        finally:
            self._answered += 1
            self.layout.put(answered=str(self._answered))

    def _act_on(self, request: dict[str, Any]) -> None:
        kind, point = request["kind"], (float(request.get("x", 0)), float(request.get("y", 0)))
        if not all(map(math.isfinite, point)):
            return
        if kind == "size":
            width, height = np.clip(point, *SIDES).astype(int).tolist()
            self._size = (width, height)
        if self.picture is None:
            return
        viewport = self.picture.viewport
        if kind == "size":
            self._draw(replace(viewport, size=self._size) if self._user_moved else None)
        elif kind == "view" and request["epoch"] == self._epoch:
            self._user_moved = self.user_framed = True
            scale = min(max(SCALES[0], float(request["scale"])), SCALES[1])
            self._draw(replace(viewport, centre=point, scale=scale))
        elif kind == "reset":
            self._draw(None)
        elif kind == "hover":
            self.hovered_ray = request["ray"]
        elif kind == "select":
            self._user_moved = True  # From now on, a longer legend must not change the scale.
            self.selected = request["handle"] and Handle(*request["handle"])
        elif kind == "next":
            self._select_next(int(point[0]))
        elif kind in _EDITS and self._on_gesture is not None:
            back = viewport.frame.vectors_back if kind == "nudge" else viewport.frame.points_back
            x, y = back(np.array(point)).tolist()
            self._on_gesture(Gesture(kind, self.selected, (x, y), 1 / viewport.scale))

    def _select_next(self, step: int) -> None:
        assert self.picture is not None
        numbers = {
            "f": [0],
            "vertex": list(range(len(self.picture.vertices))),
            "line": list(range(len(self.picture.lines))),
            "ray": np.flatnonzero(self.picture.arrows.of_ray >= 0).tolist(),
        }
        kinds = [kind for kind in (*HANDLE_KINDS, "line") if kind in self._draggable]
        handles = [Handle(kind, number) for kind in kinds for number in numbers[kind]]
        if self.selected in handles:
            self.selected = handles[(handles.index(self.selected) + step) % len(handles)]
        elif handles:
            self.selected = handles[0 if step > 0 else -1]

    def _draw(self, viewport: Viewport | None) -> None:
        assert self._drawing is not None
        if viewport is None:
            self._epoch += 1
            self._user_moved = self.user_framed = False
        self.picture = picture = self._drawing(viewport, self._size)
        self.layout.put(
            drawing=picture_json(picture, self._epoch),
            pointing=self._pointing(),
            legend=_legend_json(picture.legend, picture.notes, self.palette),
        )

    @param.depends("hovered_ray", "selected", watch=True)
    def _point(self) -> None:
        self.layout.put(pointing=self._pointing())

    def _pointing(self) -> str:
        """The marks on the ray pointed at and on the handle selected."""
        if self.picture is None:
            return "null"
        if self.shown is None:
            return layers_json(self._lit[0], self.picture.viewport, text=self._lit[1])
        picture, layers, text = self.picture, [], ""
        tips = _position(picture, Handle("ray", self.hovered_ray or 0))
        if self.hovered_ray is not None and len(tips):
            segment = np.array([[picture.f, tips[0]]])
            layers.append(Layer("pointed", picture.viewport.window().segments(segment)))
            count = picture.arrows.counts[picture.arrows.of_ray[self.hovered_ray]]
            text = arrow_text(self.shown[0], self.hovered_ray, int(count))
        if self.selected is not None and len(spot := _position(picture, self.selected)):
            layers.append(Layer("selected", spot[picture.viewport.window().holds(spot)]))
            text = text or _handle_text(self.selected, self.shown[0], self.shown[2])
        return layers_json(layers, picture.viewport, text=text)

    @param.depends("dark", watch=True)
    def _apply_theme(self) -> None:
        self.layout.put(look=look_json(self.palette))
        if self.picture is not None:
            self._draw(self.picture.viewport)


def _shared_picture(
    scene: Scene,
    cut: SceneCut | None,
    options: Options,
    viewport: Viewport | None,
    size: tuple[int, int],
) -> Picture:
    """What `draw` gives. Tabs with planes of one size share a picture that nobody has moved."""
    make, settings = partial(draw, scene, cut, options, viewport, size), vars(options).values()
    if viewport is not None:
        return make()
    try:
        hash(key := (cut, size, *settings))
    except TypeError:  # An option holds an array.
        return make()
    return shared(scene, key, make)


def _position(picture: Picture, handle: Handle) -> Floats:
    """Where a handle is drawn, as one row; no row if it is gone."""
    one = slice(handle.number, handle.number + 1)
    if handle.kind == "ray":
        arrow = picture.arrows.of_ray[one]
        return picture.arrows.tips[arrow[arrow >= 0]]
    return picture.f[None] if handle.kind == "f" else picture.vertices[one]


def _handle_text(handle: Handle, scene: Scene, options: Options) -> str:
    if handle.kind == "ray":
        return arrow_text(scene, handle.number, 1)
    if handle.kind == "vertex" and options.handles is not None:
        return f"vertex {signed_text(point_text(options.handles[handle.number]))}"
    return f"f = {signed_text(point_text(scene.f))}"


@lru_cache(maxsize=64)
def _legend_json(
    legend: tuple[tuple[str, str], ...], notes: tuple[str, ...], palette: Palette
) -> str:
    entries = [
        f'<span title="{escape(HINTS.get(style.removeprefix("thin-"), ""))}">'
        f"{swatch_svg(style, palette)}{escape(text)}</span>"
        for style, text in legend
    ]
    return json.dumps("".join(entries + [f"<em>{escape(note)}</em>" for note in notes]))
