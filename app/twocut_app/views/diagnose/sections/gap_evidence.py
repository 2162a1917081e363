"""The pictures beside the findings on the bound: the bounds, one weak row, and the families."""

from __future__ import annotations

import math

from twocut.diagnosis.gap.advice import Example
from twocut.diagnosis.gap.report import GapReport
from twocut.diagnosis.wording import bound_text
from twocut.notation import signed_text
from twocut_app.picture.layers.labels import short_name
from twocut_app.widgets.markup import Content, badge, grid, meter, swatch, tag

_BOUNDS = "display:grid;grid-template-columns:auto 1fr auto;gap:0 0.6em;align-items:center"
_WIDTH, _HEIGHT = 440, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 62, 420, 28, 212
_HEADROOM = 1.25  # The plot is so many times as high as the new M.
_UNITS = {"row": "rows", "column": "var."}
_HEADS = {
    "Tight": "How many are at a bound or at their right-hand side.",
    "Fract.": "Integer variables that are not at an integer, or rows that hold such a variable.",
    "Degen.": "How many are basic and at a bound, or nonbasic and free to move at no cost.",
    "Duals": "The family's share of the duals of all rows, or of the reduced costs of all columns.",
}


def bounds_chart(report: GapReport) -> Content:
    """A bar for each bound, from the LP's at the left to the best solution's at the right."""
    if report.vertex is None or not report.vertex.optimal:
        return None
    start = report.vertex.value
    bounds = [("LP bound", start, "muted")]
    if report.cuts is not None and report.cuts.gmi_cuts + report.cuts.two_row_cuts:
        bounds.append(("With a round of cuts", report.cuts.bound, "cut"))
    if report.mended_bound is not None and any(one.safe for one in report.suggestions):
        bounds.append(("With the safe changes", report.mended_bound, "best"))
    if report.target is not None:
        bounds.append(("Best solution known", report.target.value, "integer"))
    bounds = [one for one in bounds if math.isfinite(one[1])]
    whole = max(abs(value - start) for _, value, _ in bounds)
    whole = whole if whole > 1e-7 * max(1, abs(start)) else math.inf
    lines = [
        (
            tag("span", label),
            meter(max(abs(value - start) / whole, 0.01), colour),
            tag("span", _number(value), class_="number"),
        )
        for label, value, colour in bounds
    ]
    return tag("div", lines, role="group", aria_label="Bounds", class_="small", style=_BOUNDS)


def example_plot(example: Example, evidence: str) -> Content:
    """What a row allows for each value of its switch, with the old M and with the new."""
    top = _HEADROOM * max(example.new_m, example.value - example.side) or example.old_m

    def at(z: float, beyond: float) -> tuple[float, float]:
        x, y = min(max(z, 0), 1), min(max(beyond / top, 0), 1)
        return round(_LEFT + x * (_RIGHT - _LEFT), 1), round(_BOTTOM - y * (_BOTTOM - _TOP), 1)

    def shape(name: str, style: str, *points: tuple[float, float]) -> Content:
        corners = " ".join("{},{}".format(*at(*point)) for point in points)
        return tag(name, points=corners, style=style)

    def label(text: str, x: float, y: float, anchor: str) -> Content:
        return tag("text", text, x=x, y=y, text_anchor=anchor, style="fill:var(--ink)")

    old, new = example.old_m, example.new_m
    ceiling = (min(1, top / old), min(top, old))
    x, y = at(example.z, example.value - example.side)
    parts = [
        shape("polygon", _fill("invalid"), (0, 0), ceiling, (1, ceiling[1]), (1, new)),
        shape("polygon", _fill("best"), (0, 0), (1, new), (1, 0)),
        shape("polyline", _line("muted", 1), (0, top), (0, 0), (1, 0)),
        shape("polyline", _line("invalid", 2), (0, 0), ceiling),
        shape("polyline", _line("best", 2.5), (0, 0), (1, new)),
        shape("polyline", _line("integer", 6), (1, 0), (1, new)),
        shape("polyline", _line("integer", 9), (0, 0), (0, 0)),
        tag("circle", cx=x, cy=y, r=5.5, style="fill:var(--ink)"),
        label("LP optimum", x + (10 if x < 300 else -10), y - 12, "start" if x < 300 else "end"),
        label(short_name(example.terms, 48), 4, 16, "start"),
        label(short_name(example.switch, 36), (_LEFT + _RIGHT) / 2, _HEIGHT - 12, "middle"),
        *(label(str(z), at(z, 0)[0], _BOTTOM + 22, "middle") for z in (0, 1)),
        *(
            label(_number(example.side + height, 4), _LEFT - 9, at(0, height)[1] + 5, "end")
            for height in (0, new)
        ),
    ]
    plot = tag(
        "svg",
        parts,
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        aria_label=f"{example.terms} against {example.switch}",
        style="display:block;width:100%;max-height:46vh;font-size:15px",
    )
    key = [
        ("integer", "what a solution can do"),
        ("best", f"the LP with M = {_number(new)}"),
        ("invalid", f"what M = {_number(old)} allows besides"),
    ]
    legend = [tag("span", swatch(colour), meaning) for colour, meaning in key]
    return plot, tag("div", legend, class_="bar small"), tag("p", evidence, class_="small")


def family_table(report: GapReport) -> Content:
    """The families of rows, and then those of columns, with what the LP optimum makes of each."""
    heads = [tag("abbr", head, data_tip=tip) for head, tip in _HEADS.items()]
    lines: list[list[Content]] = []
    for family, own in report.counts().items():
        name = [family.name, " ", badge("big M", "gmi") if family.big_m else None]
        counts = len(family.members), own.tight, own.fractional, own.degenerate
        size, *others = (f"{count:,}" for count in counts)
        duals = f"{own.dual_share:.0%}", meter(own.dual_share)
        unit = _UNITS[family.kind].removesuffix("s" * (size == "1"))
        lines.append([name, f"{size}\xa0{unit}", *others, *duals])
    return tag("div", grid(["Family", "Size", *heads, ""], lines), class_="small")


def _number(value: float, digits: int = 6) -> str:
    return signed_text(bound_text(value, digits))


def _fill(colour: str) -> str:
    return f"fill:var(--{colour});fill-opacity:0.16"


def _line(colour: str, width: float) -> str:
    return f"fill:none;stroke:var(--{colour});stroke-width:{width};stroke-linecap:round"
