"""What is to be drawn: the caller's choices, and the scene moved into the picture's frame."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from twocut.arrays import Bools, Floats, Numbers
from twocut.geometry.body import Body
from twocut.geometry.paper.canonical import IDENTITY, LatticeMap, canonical_map
from twocut.geometry.paper.cuts import SceneCut
from twocut.geometry.scene import Scene

if TYPE_CHECKING:
    from twocut.diagnosis.removed import Shadow


class Rejected(NamedTuple):
    """A polygon that cannot serve as a body, and the lattice point inside that is the reason."""

    vertices: Numbers  # (n, 2)
    inside: Numbers  # (2,)


@dataclass(frozen=True, eq=False, kw_only=True)
class Options:
    """What to draw beside the scene and its cut. Points are in the scene's own coordinates."""

    lifted: bool = True  # Mark where the lifted cut meets the integer rays.
    canonical: bool = False  # Translate, mirror and shear as the paper does.
    frame: LatticeMap = IDENTITY  # The picture's coordinates, where they are not canonical.
    gmi: bool = True  # The GMI splits, to compare.
    cone: bool = True
    to_scale: bool | None = None  # True lengths of rays, or directions; None chooses.
    solution: Numbers | None = None  # A known solution x*, as a point of this plane.
    removed: Shadow | None = (
        None  # What some other cut removes: an invalid one, given a `solution`.
    )
    optima: Floats | None = None  # The corners of the LP's optimal face in this plane, (n, 2).
    lit_rays: Bools | None = None  # By ray, whether its arrow stands out.
    body: Body | None = None  # Drawn when there is no cut.
    point_inside: Numbers | None = None  # A lattice point inside the body, which turns red.
    translates: int | None = None  # The integer ray whose lattice translates are shown.
    traced: int | None = None  # The ray that is followed to the edge by which it leaves.
    heat: bool = False  # The lifted function.
    moving: bool = False  # During a drag, what is slow to draw is left out.
    marks: tuple[tuple[str, Numbers], ...] = ()  # Named points. One with no name is only framed.
    lines: tuple[Numbers, ...] = ()  # Segments, each of shape (2, 2).
    handles: Numbers | None = None  # Vertices that are offered for dragging.
    rejected: Rejected | None = None  # Drawn dashed, beside the body.


@dataclass(frozen=True, eq=False)
class FramedScene:
    """The scene and its cut, with `f`, the rays and the body as floats in the picture's frame."""

    scene: Scene
    cut: SceneCut | None
    options: Options
    frame: LatticeMap
    f: Floats
    rays: Floats
    body: Body | None

    @classmethod
    def of(
        cls, scene: Scene, cut: SceneCut | None, options: Options, frame: LatticeMap | None = None
    ) -> FramedScene:
        frame = frame or chosen_frame(cut, options)
        f = frame.points(scene.f.astype(float))
        body = options.body if cut is None else cut.body
        moved = None if body is None else Body(f, frame.normals(body.normals.astype(float)))
        return cls(scene, cut, options, frame, f, frame.vectors(scene.rays.astype(float)), moved)

    def place(self, points: Numbers) -> Floats:
        """Points of the scene, as rows, in the picture's frame."""
        return self.frame.points(np.asarray(points, dtype=float).reshape(-1, 2))

    @property
    def handles(self) -> Floats:
        handles = self.options.handles
        return np.empty((0, 2)) if handles is None else self.place(handles)

    @property
    def own_vertices(self) -> Floats:
        """The scene's vertices, if it is their body that is drawn."""
        kind = self.scene.choice.kind if self.cut is None else self.cut.kind
        if self.scene.vertices is None or kind not in (None, "body"):
            return np.empty((0, 2))
        return self.place(self.scene.vertices)


def chosen_frame(cut: SceneCut | None, options: Options) -> LatticeMap:
    """The canonical frame if it is asked for and the cut has one; otherwise `options.frame`."""
    if options.canonical and cut is not None and cut.construction is not None:
        return canonical_map(cut.construction)
    return options.frame
