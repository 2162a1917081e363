"""The report's plots, as SVG that needs no script and so can be printed and mailed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from twocut.notation import signed_text
from twocut_app.report.strokes import Stroke, stroke_of
from twocut_app.widgets.markup import Content, Element, tag

_WIDTH = 480
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 16, 12, 46


class Axis(NamedTuple):
    """A plot's axis, which runs from its first tick to its last."""

    label: str
    ticks: Sequence[float]

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


def line_plot(
    x_label: str,
    y_label: str,
    xs: Sequence[int],
    curves: Mapping[str, Sequence[float]],
    *,
    top: float = 0,
    height: int = 300,
) -> Element:
    """An SVG plot with a line for each generator. The vertical axis reaches 0 and `top`.

    A curve may be shorter than `xs`.
    """
    across = Axis(x_label, _ticks(min(xs), max(xs), least_step=1))
    values = [0.0, top, *(value for curve in curves.values() for value in curve)]
    up = Axis(y_label, _ticks(min(values), max(values), least_step=0.01))

    def place(x: float, y: float) -> tuple[float, float]:
        left = _LEFT + across.share(x) * (_WIDTH - _LEFT - _RIGHT)
        return round(left, 1), round(_TOP + (1 - up.share(y)) * (height - _TOP - _BOTTOM), 1)

    shapes: list[Content] = []
    for tick in up.ticks:
        y = place(xs[0], tick)[1]
        shapes.append(tag("path", d=f"M{_LEFT} {y}H{_WIDTH - _RIGHT}", class_="rule"))
        shapes.append(
            tag("text", signed_text(f"{tick:zg}"), x=_LEFT - 8, y=y + 4, text_anchor="end")
        )
    for tick in across.ticks:
        x = place(tick, 0)[0]
        shapes.append(tag("text", f"{tick:g}", x=x, y=height - _BOTTOM + 18, text_anchor="middle"))
    middle = (_LEFT + _WIDTH - _RIGHT) / 2
    turned = f"translate(14 {(_TOP + height - _BOTTOM) / 2}) rotate(-90)"
    shapes.append(tag("text", x_label, x=middle, y=height - 6, text_anchor="middle"))
    shapes.append(tag("text", y_label, transform=turned, text_anchor="middle"))
    for name, curve in curves.items():
        points = [place(x, y) for x, y in zip(xs, curve, strict=False)]
        shapes.append(_line(stroke := stroke_of(name, curves), points))
        colour = f"var(--{stroke.colour})"
        for (x, y), value in zip(points, curve, strict=True):
            tip = tag("title", f"{name}: {value:z.2f}")
            shapes.append(tag("circle", tip, cx=x, cy=y, r=2.6, fill=colour))
    label = f"{y_label} by {x_label.lower()}"
    return tag("svg", shapes, viewBox=f"0 0 {_WIDTH} {height}", role="img", aria_label=label)


def line_sample(generator: str, among: Iterable[str]) -> Element:
    """A short piece of the generator's line, for the legend of a plot of those `among`."""
    return tag(
        "svg",
        _line(stroke_of(generator, among), [(0, 5), (28, 5)]),
        width=28,
        height=10,
        aria_hidden="true",
        style="flex:none",
    )


def _line(stroke: Stroke, points: Iterable[tuple[float, float]]) -> Element:
    return tag(
        "polyline",
        points=" ".join(f"{x},{y}" for x, y in points),
        fill="none",
        stroke=f"var(--{stroke.colour})",
        stroke_width=2.4,
        stroke_dasharray=" ".join(map(str, stroke.dashes)) or None,
    )


def _ticks(low: float, high: float, least_step: float) -> list[float]:
    """Round numbers that cover the range, at most eight of them."""
    rough = max((high - low) / 6, least_step)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(unit * size for size in (1, 2, 5, 10) if unit * size >= rough * (1 - 1e-6))
    first, last = math.floor(low / step + 1e-6), math.ceil(high / step - 1e-6)
    return [k * step for k in range(first, max(last, first + 1) + 1)]
