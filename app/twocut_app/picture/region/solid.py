"""The picture of a region in three variables: a polytope, seen from a point that can be moved."""

from __future__ import annotations

import itertools
import math
from fractions import Fraction

import numpy as np

from twocut.arrays import Floats
from twocut.notation import signed_text
from twocut.region.integer_hull import integer_slices
from twocut.region.polyhedron import Homogeneous, Polyhedron, opposite
from twocut.region.region import Region
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.labels import Caption, place_labels, short_name, text_width
from twocut_app.picture.layers.lattice import round_step
from twocut_app.picture.region import wording
from twocut_app.picture.region.clipping import in_order
from twocut_app.picture.region.framing import extent, float_points
from twocut_app.picture.region.options import CUT_MEANINGS, RegionOptions, TreePieces, once
from twocut_app.picture.shapes import Label, Picture, Viewport

MARGIN = 22
_WIDTH_SHARE = 0.88  # The third axis stays upright, so the box never fills the ball's width.
_NUMBER_SPACING = 17
_UP = np.array([0.0, 1])
MOST_TICKS = 6
MOST_STRETCH = 3  # An integer axis this much shorter than the longest is stretched to fit it.


def solid_viewport(size: tuple[int, int]) -> Viewport:
    """A view of `size` pixels that holds the region from every side: it is drawn in a unit ball."""
    across = size[0] / _WIDTH_SHARE - 2 * MARGIN  # The upright axis has its numbers at its side.
    return Viewport((0.0, 0.0), max(min(across, size[1]) / 2 - MARGIN, MARGIN), size)


class SolidDrawing:
    """Draws a region in three variables by parallel projection, with the third one upward."""

    def __init__(self, region: Region, options: RegionOptions, viewport: Viewport) -> None:
        self.region, self.options = region, options
        self.builder = PictureBuilder(viewport)
        self._numbers: list[Label] = []
        self.low, self.high = extent(region, options)
        sides = self.high - self.low
        longest = sides[list(region.integer)].max(initial=0) or sides.max()
        true_length = np.array(region.integer) & (sides * MOST_STRETCH >= longest)
        stretch = np.where(true_length, 1, 0.8 * longest / sides)
        stretch /= np.linalg.norm(stretch * sides) / 2
        azimuth, elevation = np.radians(options.turn)
        right = np.array([-math.sin(azimuth), math.cos(azimuth), 0])
        eye = np.array([math.cos(azimuth), math.sin(azimuth), math.tan(elevation)])
        eye *= math.cos(elevation)
        self._onto = np.stack([right, np.cross(eye, right)], axis=1) * stretch[:, None]
        self._eye = eye / stretch  # The direction towards the eye, in the model's own units.

    def place(self, points: Floats) -> Floats:
        """Points of space, of shape (..., 3), in the picture."""
        placed: Floats = (points - (self.low + self.high) / 2) @ self._onto
        return placed

    def faces(self, polyhedron: Polyhedron) -> dict[Homogeneous, Floats]:
        """The outline in the picture of each face, by its half-space, within the box on show."""
        solid = self._boxed(polyhedron)
        points = self.place(float_points(solid))
        faces = {tuple(face): k for k, face in reversed(solid.faces().items()) if len(face) > 2}
        return {solid.half_spaces[k]: in_order(points[list(face)]) for face, k in faces.items()}

    def section(self, half_space: Homogeneous) -> Floats:
        """The outline, of shape (n, 2, 2), of a boundary: in the region, or else in the box."""
        plane = Polyhedron.of(3, [half_space, opposite(half_space)])
        face = self.region.solved.within(*plane.half_spaces)
        edges = self._edges(face if len(face.points) > 2 else plane)
        return np.vstack([part.reshape(-1, 2, 2) for part in edges])

    def picture(self) -> Picture:
        region, options, builder = self.region, self.options, self.builder
        builder.notes += [*wording.remarks(region), *options.remarks]
        self._add_axes()
        self._add_region()
        self._add_solutions()
        self._add_cuts()
        if options.corner is not None:
            self._add_front("corner-polyhedron", self._in_box(options.corner), "corner polyhedron")
        if options.tree is not None:
            self._add_pieces(options.tree)
        if options.path is not None:
            builder.add_path(np.array([self.place(point) for point in options.path]))
        if (optimum := region.optimum) is not None:
            point = self.place(np.array(optimum, float))
            builder.add("optimum", point[None], options.point_meaning)
            text = wording.coordinates_text(optimum)
            builder.captions.insert(
                0, Caption(text, point + 4 * _UP / builder.viewport.scale, _UP, "best", 16)
            )
        if options.solution is not None:
            point = self.place(np.asarray(options.solution, float))
            builder.add_point("solution", point, options.solution_name[0], "ink", np.zeros(2))
        numbers = np.array([(label.x, label.y) for label in self._numbers]).reshape(-1, 2)
        obstacles = np.vstack([builder.points_of(("optimum", "solution")), numbers])
        labels = place_labels(builder.captions, obstacles, np.empty((0, 2, 2)), builder.viewport)
        across, up, _ = region.names
        return builder.picture((across, up), (*self._numbers, *labels), solid=True)

    def _boxed(self, polyhedron: Polyhedron) -> Polyhedron:
        return self._in_box(polyhedron) if polyhedron.directions else polyhedron

    def _in_box(self, polyhedron: Polyhedron) -> Polyhedron:
        return polyhedron.within_box(*(list(map(Fraction, c)) for c in (self.low, self.high)))

    def _faces_the_eye(self, half_space: Homogeneous) -> bool:
        largest = max(map(abs, half_space[:3])) or 1
        return bool(np.dot([entry / largest for entry in half_space[:3]], self._eye) < 0)

    def _edges(self, polyhedron: Polyhedron) -> tuple[Floats, Floats]:
        """The edges in front and those behind, each of shape (n, 2, 2)."""
        solid = self._boxed(polyhedron)
        points, faces = self.place(float_points(solid)), solid.faces()
        front = {k for k, face in faces.items() if self._faces_the_eye(solid.half_spaces[k])}
        touching = [{k for k, face in faces.items() if n in face} for n in range(len(points))]
        edges: tuple[list[Floats], list[Floats]] = ([], [])
        for first, second in itertools.combinations(range(len(points)), 2):
            shared = touching[first] & touching[second]
            if len(shared) > 1 and sum(shared <= others for others in touching) == 2:
                edges[not shared & front].append(points[[first, second]])
        return np.array(edges[0]), np.array(edges[1])

    def _add_axes(self) -> None:
        """A floor with a grid, and numbers along the three edges of the box that hide least."""
        near, far = np.where([self._eye > 0, self._eye <= 0], self.high, self.low)
        ends = [np.array([x, y, self.low[2]]) for x, y in ((near[0], far[1]), (far[0], near[1]))]
        leftmost = min(ends, key=lambda end: self.place(end)[0])
        for axis, start in enumerate([ends[1], ends[0], leftmost]):
            low, high = self.low[axis], self.high[axis]
            step = round_step(max((high - low) / MOST_TICKS, self.region.integer[axis]))
            values = np.arange(math.ceil(low / step), math.floor(high / step + 1e-9) + 1) * step
            points = np.tile(start, (len(values) + 2, 1))
            points[:, axis] = [low, high, *values]
            placed = self.place(points)
            self.builder.add("constraint", placed[None, :2])
            if axis < 2:
                points[:, 1 - axis] = far[1 - axis]
                self.builder.add("bound", np.stack([placed, self.place(points)], axis=1))
            middle, along = placed[:2].mean(axis=0), placed[1] - placed[0]
            away = along[::-1] * (-1, 1) / (np.hypot(*along) or 1)
            away *= 1 if away @ middle >= 0 else -1
            spot = middle + away * 36 / self.builder.viewport.scale
            name = short_name(self.region.names[axis])
            self.builder.captions.append(Caption(name, spot, away, "ink", 16))
            self._add_numbers(values, placed[2:], away)

    def _add_numbers(self, values: Floats, points: Floats, away: Floats) -> None:
        """An axis's ticks. A number stands just beyond its own, or is left out if that is taken."""
        step = away / self.builder.viewport.scale
        self.builder.add("constraint", np.stack([points, points + 5 * step], axis=1))
        for value, point in zip(values.tolist(), points, strict=True):
            text = signed_text(f"{value + 0.0:.12g}")
            x, y = (point + step * (9 + text_width(text, 13) / 2, 14)).tolist()
            apart = (math.hypot(x - other.x, y - other.y) for other in self._numbers)
            if min(apart, default=math.inf) * self.builder.viewport.scale > _NUMBER_SPACING:
                self._numbers.append(Label(text, x, y, "muted", 13))

    def _add_region(self) -> None:
        region, builder = self.region, self.builder
        meaning = "projection of the LP" if region.projected else "LP region"
        for corners in self.faces(region.solved).values():
            builder.add("face", corners, meaning)
        front, behind = self._edges(region.solved)
        builder.add("edge", front)
        builder.add("hidden-edge", behind)
        if len(region.solved.points) == 1 and not region.solved.directions:
            builder.add("point-region", self.place(float_points(region.solved)), meaning)

    def _add_front(self, style: str, polyhedron: Polyhedron, meaning: str) -> None:
        for half_space, corners in self.faces(polyhedron).items():
            if polyhedron.flat or self._faces_the_eye(half_space):
                self.builder.add(style, corners, meaning)

    def _add_pieces(self, tree: TreePieces) -> None:
        self._add_front("first-region", tree.root.uncut, "root")
        for _, polyhedron, pruned in tree.leaves:
            style, meaning = ("pruned-piece", "pruned") if pruned else ("piece", "leaf")
            self._add_front(style, polyhedron, meaning)
        if tree.strip is not None:
            self._add_front("strip", tree.strip, "branched off")
        if tree.incumbent is not None:
            point = self.place(np.asarray(tree.incumbent, float))
            self.builder.add("incumbent", point[None], "incumbent")

    def _add_solutions(self) -> None:
        region, builder = self.options.first_region(self.region), self.builder
        if self.options.hull and region.integer_hull is not None:
            self._add_front(self.options.hull_style, region.integer_hull, "integer hull")
        if region.projected or sum(region.integer) < 2:
            return
        slices = region.integer_slices
        if region.uncut.directions:
            slices = integer_slices(self._in_box(region.uncut), region.integer)
        if slices is None:
            builder.notes.append("There are too many solutions to draw.")
        ends = [self.place(float_points(piece)) for piece in slices or ()]
        builder.add("solution-line", np.array([e for e in ends if len(e) == 2]), "solutions")
        builder.add("feasible", np.array([e[0] for e in ends if len(e) == 1]), "solution")

    def _add_cuts(self) -> None:
        """Each new cut's piece, and the face that the cut leaves."""
        region, builder, last = self.region, self.builder, self.region.model.cut_count - 1
        for polyhedron, cut, new in region.removed_pieces:
            styles = self.options.cut_styles(last if cut is None else cut)
            if not new:
                continue
            for half_space, corners in self.faces(polyhedron).items():
                if self._faces_the_eye(half_space):
                    builder.add(styles.removed, corners, once("cut off now", builder.legend))
            face = polyhedron.within(opposite(polyhedron.half_spaces[-1]))
            for edges in self._edges(face):
                builder.add(styles.new, edges, CUT_MEANINGS[styles.new])
        if region.model.cut_count > region.new_cuts:
            for edges in self._edges(region.uncut):
                builder.add("guide", edges, "before the cuts")
