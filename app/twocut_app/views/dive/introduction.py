"""What a dive is, as a sketch and three steps, for a model that has had none."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

from twocut_app.widgets.controls import Button
from twocut_app.widgets.markup import Content, heading, tag, term

# The sketch's path: where each LP is drawn, where the branch not taken ends, and its caption.
_PATH = (
    (130, 20, None, "The first LP: add cuts"),
    (80, 75, 180, "Fix a variable, add cuts"),
    (120, 130, 40, "Fix another, add cuts"),
    (80, 185, 160, "All integer: the dive ends"),
)
_CAPTIONS_AT = 215
_SPOKEN = "One path down a branch-and-bound tree, from the first LP to the known solution"


def introduction(open_example: Callable[[], object] | None) -> Content:
    """`open_example` opens a model with longer dives, unless that is open."""
    steps = (
        ("Find a good integer solution, ", term("solution"), ". No valid cut removes it."),
        "Add cuts to the LP, and note how far its bound has moved towards the value of x*.",
        "Fix a fractional variable at its value in x*, and go back to step 2.",
    )
    return (
        heading("A dive is one path down a branch-and-bound tree"),
        _sketch(),
        tag("ol", [tag("li", step) for step in steps]),
        tag(
            "p",
            "Press Run to dive with each ticked generator, which is a rule for making cuts. ",
            open_example and Button("Try a model with longer dives", open_example, link=True),
        ),
    )


def _sketch() -> Content:
    faint, bold = "stroke:var(--muted);stroke-dasharray:4 4", "stroke:var(--cut);stroke-width:3"
    parts = []
    for (x1, y1, _, _), (x2, y2, other, _) in pairwise(_PATH):
        parts += [
            tag("line", x1=x1, y1=y1, x2=other, y2=y2, style=faint),
            tag("circle", cx=other, cy=y2, r=8, style=f"{faint};fill:var(--background)"),
            tag("line", x1=x1, y1=y1, x2=x2, y2=y2, style=bold),
        ]
    for x, y, _, caption in _PATH:
        parts += [
            tag("circle", cx=x, cy=y, r=10, style=f"{bold};fill:var(--highlight)"),
            tag("text", caption, x=_CAPTIONS_AT, y=y + 5, style="fill:var(--ink);font-size:15px"),
        ]
    x, y, _, _ = _PATH[-1]
    parts.append(tag("text", "x*", x=x - 36, y=y + 5, style="fill:var(--ink);font-weight:700"))
    size = "display:block;width:min(100%,32em);margin:1em 0"
    return tag("svg", parts, viewBox="0 0 420 205", role="img", aria_label=_SPOKEN, style=size)
