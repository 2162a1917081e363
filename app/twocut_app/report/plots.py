"""The report's plots, as SVG that needs no script and so can be printed and mailed."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from twocut.notation import signed_text
from twocut_app.report.strokes import Stroke, stroke_of
from twocut_app.widgets.markup import Content, Element, tag

WIDTH = 480
_LEFT, _RIGHT, _TOP, _BOTTOM = 58, 16, 12, 46


class Axis(NamedTuple):
    """A plot's axis, which runs from its first tick to its last."""

    label: str
    ticks: Sequence[float]

    def share(self, value: float) -> float:
        return (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])


class Plot(NamedTuple):
    """A line for each generator. A curve may be shorter than `xs`."""

    x_label: str
    y_label: str
    xs: Sequence[int]
    curves: Mapping[str, Sequence[float]]
    top: float = 0  # The vertical axis reaches 0 and this.
    height: int = 300

    @property
    def description(self) -> str:
        return f"{self.y_label} by {self.x_label.lower()}"

    def axes(self) -> tuple[Axis, Axis]:
        values = [0.0, self.top, *(value for curve in self.curves.values() for value in curve)]
        return (
            Axis(self.x_label, _ticks(min(self.xs), max(self.xs), least_step=1)),
            Axis(self.y_label, _ticks(min(values), max(values), least_step=0.01)),
        )

    def element(self) -> Element:
        """The plot as SVG for a page, whose style sheet gives it its colours."""
        box = f"0 0 {WIDTH} {self.height}"
        return tag("svg", self.shapes(), viewBox=box, role="img", aria_label=self.description)

    def shapes(self) -> list[Content]:
        (across, up), xs, curves, height = self.axes(), self.xs, self.curves, self.height

        def place(x: float, y: float) -> tuple[float, float]:
            left = _LEFT + across.share(x) * (WIDTH - _LEFT - _RIGHT)
            return round(left, 1), round(_TOP + (1 - up.share(y)) * (height - _TOP - _BOTTOM), 1)

        shapes: list[Content] = []
        for tick in up.ticks:
            y = place(xs[0], tick)[1]
            shapes.append(tag("path", d=f"M{_LEFT} {y}H{WIDTH - _RIGHT}", class_="rule"))
            shapes.append(
                tag("text", signed_text(f"{tick:zg}"), x=_LEFT - 8, y=y + 4, text_anchor="end")
            )
        for tick in across.ticks:
            x = place(tick, 0)[0]
            shapes.append(
                tag("text", f"{tick:g}", x=x, y=height - _BOTTOM + 18, text_anchor="middle")
            )
        middle = (_LEFT + WIDTH - _RIGHT) / 2
        turned = f"translate(14 {(_TOP + height - _BOTTOM) / 2}) rotate(-90)"
        shapes.append(tag("text", across.label, x=middle, y=height - 6, text_anchor="middle"))
        shapes.append(tag("text", up.label, transform=turned, text_anchor="middle"))
        for name, curve in curves.items():
            points = [place(x, y) for x, y in zip(xs, curve, strict=False)]
            shapes.append(_line(stroke := stroke_of(name, curves), points))
            colour = f"var(--{stroke.colour})"
            for (x, y), value in zip(points, curve, strict=True):
                tip = tag("title", f"{name}: {value:z.2f}")
                shapes.append(tag("circle", tip, cx=x, cy=y, r=2.6, fill=colour))
        return shapes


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
