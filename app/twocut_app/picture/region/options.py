"""What to draw beside a region, and the styles of its cuts."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from twocut.arrays import Floats, Numbers
from twocut.geometry.body import Body
from twocut.geometry.scene import Scene
from twocut.region.polyhedron import Polyhedron
from twocut.region.region import Region

CutLook: TypeAlias = Literal["one-row", "two-row", "invalid"]
FIRST_TURN = (-58.0, 22.0)


class CutStyles(NamedTuple):
    """The styles of one look of cut."""

    new: str
    earlier: str
    removed: str
    body: str


_CUT_STYLES = {
    "one-row": CutStyles("one-row-cut", "earlier-one-row-cut", "removed-one-row", "overlaid-split"),
    "two-row": CutStyles("new-cut", "earlier-cut", "removed", "overlaid-body"),
    "invalid": CutStyles("invalid-cut", "invalid-cut", "removed-invalid", "overlaid-body"),
}
# A cut whose origin is not known looks like a two-row cut, so that look is only called "cut".
CUT_MEANINGS = {
    "one-row-cut": "one-row cut",
    "earlier-one-row-cut": "one-row cut",
    "new-cut": "cut",
    "earlier-cut": "cut",
    "invalid-cut": "invalid cut",
}


def once(meaning: str, legend: dict[str, str]) -> str:
    """The meaning of a shaded piece, unless the legend has it. Its cut's line tells the colour."""
    return "" if meaning in legend.values() else meaning


class Piece(NamedTuple):
    """The region of one leaf of a tree."""

    number: int
    polyhedron: Polyhedron
    pruned: bool


class TreePieces(NamedTuple):
    """What a tree adds to the picture of one of its nodes."""

    root: Region  # It sets the view, the lattice and the hull, which so stay put.
    leaves: tuple[Piece, ...]
    strip: Polyhedron | None  # What the node's own branching removes.
    incumbent: Numbers | None


@dataclass(frozen=True, eq=False, kw_only=True)
class RegionOptions:
    """What to draw beside the region. Points have one coordinate for each of its axes."""

    hull: bool = True
    closure: bool = False  # The split closure. Two variables only.
    names: bool = True  # Of the constraints and cuts.
    looks: tuple[CutLook, ...] = ()  # Of each cut. Any others look like two-row cuts.
    shade_earlier: bool = False  # Shade what earlier cuts removed, as is done for the new ones.
    cone: Scene | None = None  # The tableau's rays from the LP optimum. Two axes only.
    shade_cone: bool = True
    corner: Polyhedron | None = None  # The corner polyhedron of the LP's basis.
    tree: TreePieces | None = None
    body: Body | None = None  # The lattice-free body of the last cut. Two axes only.
    solution: Numbers | None = None  # A known solution x*.
    solution_name: tuple[str, str] = ("x*", "known solution")  # Its label, and its legend's.
    path: Floats | None = None  # The points that pivots have led to, of shape (points, axes).
    point_meaning: str = "LP optimum"  # What the region's `optimum` is.
    # In a projection: an invalid cut, `a·x + b·y ≥ c`, with the other variables at their x*.
    trace: tuple[float, float, float] | None = None
    remarks: tuple[str, ...] = ()  # Beside those on the region itself.
    handles: bool = False  # Whether the constraints and the objective are offered for dragging.
    arrow_base: Numbers | None = None  # Holds the objective's arrow still while it is dragged.
    units: tuple[int, ...] | None = None  # What one step along each axis stands for; None chooses.
    turn: tuple[float, float] = FIRST_TURN  # The eye's azimuth and elevation in space, in degrees.

    def cut_styles(self, cut: int) -> CutStyles:
        return _CUT_STYLES[self.looks[cut] if 0 <= cut < len(self.looks) else "two-row"]

    @property
    def hull_style(self) -> str:
        """A filled hull would hide the sets that lie across it."""
        return "hull" if self.tree is None and self.corner is None else "hull-outline"

    def first_region(self, region: Region) -> Region:
        """The region before any branching."""
        return region if self.tree is None else self.tree.root
