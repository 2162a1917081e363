"""How each thing looks. Every renderer reads this table, so all of them agree."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from twocut.arrays import Floats

Outline = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Style:
    """The look of one kind of shape."""

    shape: Literal["area", "lines", "marks"]
    colour: str  # A field of the palette.
    width: float = 0  # Of the line, in pixels.
    dash: tuple[int, ...] = ()
    opacity: float = 1  # Of the line.
    fill: float = 0  # The opacity of the inside.
    inside: str | None = None  # The colour of the inside, where it differs from the line's.
    marker: str = "circle"
    size: float = 0  # A mark's radius in pixels.


def _regular(corners: int, *radii: float) -> Outline:
    """Points around the origin, the first straight up, at each of the radii in turn."""
    turns = ((radii[k % len(radii)], math.tau * k / corners) for k in range(corners))
    return tuple((round(r * math.sin(a), 3), round(r * math.cos(a), 3)) for r, a in turns)


# An arrow's point is at the origin, so that the ray ends exactly there.
MARKERS: dict[str, Outline] = {
    "circle": _regular(16, 1),
    "diamond": _regular(4, 1),
    "square": ((1, 1), (1, -1), (-1, -1), (-1, 1)),
    "star": _regular(10, 1, 0.45),
    "cross": ((0, 0), (1, 1), (-1, -1), (0, 0), (1, -1), (-1, 1)),
    "arrow": ((0, 0), (-2, 0.75), (-2, -0.75)),
}

_HOLLOW = "background"
STYLES = {
    "grid": Style("lines", "line", width=1, opacity=0.5),
    "frame": Style("area", "line", width=1),
    "heat": Style("area", "integer", fill=0.13),
    "cone": Style("area", "cone", fill=0.1),
    "corner-polyhedron": Style("area", "cone", width=2.5, fill=0.13),
    "first-region": Style("area", "muted", width=1.2, dash=(2, 3)),
    "piece": Style("area", "ink", width=1.3, opacity=0.8, fill=0.06),
    "pruned-piece": Style("area", "muted", width=1.3, dash=(5, 3), fill=0.05),
    "region": Style("area", "muted", fill=0.15),
    "face": Style("area", "muted", fill=0.09),
    "closure": Style("area", "gmi", width=2, dash=(2, 3), fill=0.16),
    "hull": Style("area", "integer", width=1.6, dash=(5, 4), fill=0.14),
    "hull-outline": Style("area", "integer", width=1.6, dash=(5, 4)),
    "removed-earlier": Style("area", "muted", width=1, opacity=0.5, fill=0.05),
    "strip": Style("area", "gmi", fill=0.35),
    "removed-one-row": Style("area", "gmi", fill=0.5),
    "removed": Style("area", "cut", fill=0.45),
    "removed-invalid": Style("area", "invalid", fill=0.4),
    "overlaid-split": Style("area", "gmi", width=1.4, dash=(8, 5), fill=0.08),
    "overlaid-body": Style("area", "cut", width=1.4, dash=(8, 5), fill=0.1),
    "box": Style("area", "integer", width=2, dash=(2, 4), fill=0.07),
    "node": Style("area", "muted", width=1.2, fill=1, inside=_HOLLOW),
    "open-node": Style("area", "ink", width=2, fill=1, inside=_HOLLOW),
    "pruned-node": Style("area", "muted", width=1.2, dash=(5, 3), fill=0.08),
    "integral-node": Style("area", "integer", width=1.2, fill=0.08),
    "incumbent-node": Style("area", "integer", width=2.5, fill=0.2),
    "gmi": Style("area", "gmi", width=1.8, dash=(8, 5), fill=0.06),
    "gmi-cut": Style("area", "gmi", width=2.5, fill=0.16),
    "body": Style("area", "cut", width=2.5, fill=0.16),
    "best": Style("area", "best", width=2.5, fill=0.16),
    "invalid": Style("area", "invalid", width=2.5, fill=0.18),
    "optimal-face": Style("area", "highlight", width=2, fill=0.4),
    "level": Style("area", "integer", width=1.2, fill=0.1),
    "broken": Style("lines", "invalid", width=2.5, dash=(6, 4)),
    "pointed": Style("lines", "highlight", width=10, opacity=0.7),
    "optimal-edge": Style("lines", "highlight", width=7, opacity=0.8),
    "bound": Style("lines", "muted", width=1, opacity=0.45),
    "guide": Style("lines", "muted", width=1, dash=(2, 3), opacity=0.8),
    "lattice-line": Style("lines", "muted", width=1, dash=(1, 3), opacity=0.9),
    "hidden-edge": Style("lines", "muted", width=1, dash=(4, 4)),
    "constraint": Style("lines", "muted", width=1.1, opacity=0.8),
    "branching": Style("lines", "ink", width=1.4, dash=(7, 4)),
    "flat-piece": Style("lines", "muted", width=6, opacity=0.55),
    "edge": Style("lines", "ink", width=2),
    "flat-region": Style("lines", "ink", width=5, opacity=0.75),
    "solution-line": Style("lines", "integer", width=3.5),
    "earlier-one-row-cut": Style("lines", "gmi", width=1.3, opacity=0.9),
    "earlier-cut": Style("lines", "cut", width=1.3, opacity=0.9),
    "level-line": Style("lines", "best", width=2, dash=(9, 5)),
    "objective": Style("lines", "best", width=2.5),
    "one-row-cut": Style("lines", "gmi", width=3),
    "new-cut": Style("lines", "cut", width=3),
    "invalid-cut": Style("lines", "invalid", width=3),
    "pivot": Style("lines", "ink", width=3.5, dash=(3, 5)),
    "line": Style("lines", "cut", width=2),
    "gain": Style("lines", "integer", width=1, dash=(2, 3)),
    "ray": Style("lines", "muted", width=1.8),
    "integer-ray": Style("lines", "integer", width=1.8, dash=(6, 3)),
    "thin-ray": Style("lines", "muted", width=1),
    "thin-integer-ray": Style("lines", "integer", width=1),  # Many dashes are slow to paint.
    "winner-ray": Style("lines", "integer", width=3),
    "lattice": Style("marks", "muted", fill=1, size=3),
    "infeasible": Style("marks", "muted", width=1.2, fill=1, inside=_HOLLOW, size=3),
    "feasible": Style("marks", "integer", fill=1, size=5),
    "point-region": Style("marks", "ink", fill=0.35, size=10),
    "optimal-point": Style("marks", "highlight", fill=0.8, size=11),
    "objective-head": Style("marks", "best", width=1, fill=1, marker="arrow", size=7),
    "excluded": Style("marks", "muted", width=1.5, opacity=0.9, marker="cross", size=3.7),
    "boundary": Style("marks", "ink", width=1.6, size=7),
    "head": Style("marks", "muted", width=1, fill=1, marker="arrow", size=5.5),
    "integer-head": Style("marks", "integer", 1.5, fill=1, inside=_HOLLOW, marker="arrow", size=6),
    "thin-head": Style("marks", "muted", fill=1, marker="arrow", size=3.8),
    "thin-integer-head": Style(
        "marks", "integer", width=1, fill=1, inside=_HOLLOW, marker="arrow", size=3.8
    ),
    "thin-exit": Style("marks", "ink", fill=0.8, marker="diamond", size=3),
    "lifted": Style("marks", "integer", fill=1, marker="diamond", size=5.5),
    "corner": Style("marks", "cut", fill=1, marker="square", size=3.5),
    "other-corner": Style("marks", "muted", fill=1, marker="square", size=3.5),
    "exit": Style("marks", "ink", fill=1, marker="diamond", size=5),
    "off-screen": Style("marks", "ink", fill=1, marker="arrow", size=6),
    "translate": Style("marks", "integer", 1.5, fill=1, inside=_HOLLOW, marker="square", size=3.5),
    "winner": Style("marks", "integer", width=1.5, fill=1, marker="square", size=5.5),
    "handle": Style("marks", "cut", width=2, fill=1, inside=_HOLLOW, marker="square", size=5),
    "point-inside": Style("marks", "invalid", width=3, fill=0.45, size=9),
    "solution": Style("marks", "ink", 1.2, fill=1, inside="highlight", marker="star", size=11),
    "f": Style("marks", "background", width=1.5, fill=1, inside="ink", size=6),
    "passed": Style("marks", "best", width=2, fill=1, inside=_HOLLOW, size=6),
    "optimum": Style("marks", "background", width=1.5, fill=1, inside="best", size=7.5),
    "incumbent": Style("marks", "ink", 1.2, fill=1, inside="integer", marker="star", size=12),
    "selected": Style("marks", "ink", width=1, fill=0.45, inside="highlight", size=12),
}

# The arrowhead that ends each sort of ray.
HEADS = {
    "ray": "head",
    "integer-ray": "integer-head",
    "thin-ray": "thin-head",
    "thin-integer-ray": "thin-integer-head",
    "objective": "objective-head",
}
# What a legend's entry says when it is pointed at.
HINTS = {
    "gmi": "The strip of one fractional row, whose lifted cut is the GMI cut.",
    "box": "What the bounds allow. The body holds no lattice point here, so its cut is valid.",
    "cone": "All the points that the rays can reach from f.",
    "corner-polyhedron": "The hull of the cone's solutions. No cut from these rows enters it.",
    "first-region": "The region of the LP at the root of the tree.",
    "piece": "The region of a leaf of the tree, with the leaf's number.",
    "pruned-piece": "The region of a leaf whose bound is no better than the best solution.",
    "strip": "Here the branching variable lies between two integers, so no solution is lost.",
    "incumbent": "The incumbent: the best solution that the tree has found so far.",
    "ray": "How the two variables move as a continuous nonbasic variable grows by 1.",
    "integer-ray": "The ray of an integer nonbasic variable. Lifting can lower its coefficient.",
    "exit": "Where a ray leaves the body, at f + r/ψ. Further out is stronger.",
    "lifted": "Where the lifted cut meets an integer ray. Further out is stronger.",
    "gain": "The lifted cut meets this integer ray beyond the edge of the picture.",
    "level": "The body, scaled about f by the lifted ψ of the selected ray.",
    "lattice": "A point at which both variables are integers.",
    "excluded": "A lattice point that a variable's bound rules out.",
    "boundary": "A lattice point on the body's edge. Only points inside would be cut off.",
    "translate": "The tip of the selected ray, moved by a lattice vector.",
    "winner": "The translate with the least ψ: the first that the body meets as it swells from f.",
    "heat": "The lifted coefficient of an integer ray that ends there.",
    "solution": "x*, an integer solution. No valid cut removes it.",
    "region": "The points that satisfy every constraint and cut, whether integer or not.",
    "closure": "What all splits with entries up to 10 leave. It holds the integer hull.",
    "hull": "The smallest convex set that holds every solution. No valid cut enters it.",
    "feasible": "A lattice point in the region.",
    "infeasible": "A lattice point that breaks a constraint.",
    "solution-line": "The points of the region at which the integer variables are integers.",
    "level-line": "The points that are as good as the LP optimum. The arrow points to better ones.",
    "pivot": "How the dual simplex method moved the point. It is feasible only at the end.",
    "optimum": "The best point of the region. A cut removes it, and no solution.",
}
FONT = "Helvetica, Arial, sans-serif"


def mark_outlines(style: Style, pixels: Floats, angles: Floats | None) -> Floats:
    """The corners of a mark at each position, with shape (marks, corners, 2)."""
    outline = np.array(MARKERS[style.marker]) @ (1, 1j) * style.size
    turns = np.ones(len(pixels)) if angles is None else np.exp(1j * angles)
    corners = (pixels @ (1, 1j))[:, None] + turns[:, None] * outline
    return np.stack([corners.real, corners.imag], axis=-1)
