"""The picture of a region in two variables."""

from __future__ import annotations

import re

import numpy as np

from twocut.arrays import Floats
from twocut.geometry.bundles import bundle_rays, cone_normals
from twocut.geometry.window import Window
from twocut.region.polyhedron import Polyhedron, homogeneous
from twocut.region.region import Constraint, Region
from twocut_app.picture.layers.builder import PictureBuilder
from twocut_app.picture.layers.labels import Caption, place_labels, short_name
from twocut_app.picture.layers.lattice import LEAST_SPACING, OVERHANG, round_step
from twocut_app.picture.region import wording
from twocut_app.picture.region.clipping import chords, holds_lattice_points, outline, unit_normals
from twocut_app.picture.region.framing import chosen_units
from twocut_app.picture.region.line_labels import LineCaption, place_line_labels
from twocut_app.picture.region.options import CUT_MEANINGS, RegionOptions, once
from twocut_app.picture.region.pieces import add_flat_pieces
from twocut_app.picture.shapes import Label, Picture, Viewport
from twocut_app.picture.styles import HEADS, STYLES

ARROW = 52  # The length of the objective's arrow, in pixels.
RAY = 70  # And of the cone's.
MOST_WRITTEN_OUT = 6  # With more rows than this, each is labelled with its name alone.
MOST_NAMED = 24
MOST_NAMED_EARLIER_CUTS = 4
MOST_OBSTACLES = 60
NO_POINTS = np.empty((0, 2))
_AROUND_OPTIMUM = np.array([(-22, 0), (22, 0), (0, -22), (0, 22)])  # Kept free for its label.
_NOT_TO_BE_COVERED = ("optimum", "solution", "incumbent", "exit", "objective-head", "head")


class FlatDrawing:
    """Draws a region into a viewport. Points are in the picture's units unless they are exact."""

    def __init__(self, region: Region, options: RegionOptions, viewport: Viewport) -> None:
        self.region, self.options = region, options
        self.first = options.first_region(region)
        self.builder = PictureBuilder(viewport)
        self.units = np.array(chosen_units(region, options), float)
        self.optimum = region.optimum
        self.handles = NO_POINTS
        self._level = np.empty((0, 3))  # The level line, as `unit_normals` would give it.

    def picture(self) -> Picture:
        region, options, builder = self.region, self.options, self.builder
        builder.notes += [*wording.remarks(region), *options.remarks]
        corners = self._add_region()
        if options.closure and region.split_closure is not None:
            self._add_set("closure", region.split_closure, "split closure")
        if options.hull and self.first.integer_hull is not None:
            self._add_set(options.hull_style, self.first.integer_hull, "integer hull")
        if options.corner is not None:
            self._add_set("corner-polyhedron", options.corner, "corner polyhedron")
        self._add_lattice()
        self._add_objective()
        self._add_removed_pieces()
        if options.tree is not None:
            add_flat_pieces(builder, options.tree, self.units)
        lines = unit_normals([c.half_space for c in region.constraints], self.units)
        segments = self._add_constraints(lines)
        self._add_cone_and_body()
        if options.path is not None:
            builder.add_path(options.path / self.units)
        if options.trace is not None:
            self._add_trace(*options.trace)
        if options.solution is not None:
            self._add_solution(np.asarray(options.solution, float))
        names, obstacles = self._line_labels(lines, corners) if options.names else ([], NO_POINTS)
        obstacles = np.vstack([obstacles, builder.points_of(_NOT_TO_BE_COVERED)])
        if len(feasible := builder.points_of(("feasible",))) <= MOST_OBSTACLES:
            obstacles = np.vstack([obstacles, feasible])
        labels = place_labels(builder.captions, obstacles, builder.bold_lines(), builder.viewport)
        if any(re.search(r"\d\.\d", label.text) for label in names):
            builder.notes.append(wording.ROUNDED)
        across, up = (
            short_name(name, 32) + (f" / {unit:,.0f}" if unit != 1 else "")
            for name, unit in zip(region.names, self.units, strict=True)
        )
        handles = {"vertices": self.handles, "lines": segments} if options.handles else {}
        return builder.picture((across, up), (*names, *labels), **handles)

    def _add_set(self, style: str, polygon: Polyhedron, meaning: str = "") -> Floats:
        corners = outline(polygon, self.builder.window, self.units)
        if len(corners) > 1:
            self.builder.add(style, corners, meaning)
        return corners

    def _add_region(self) -> Floats:
        """The region as the last solve saw it. The new cuts' pieces are laid over it."""
        region, builder = self.region, self.builder
        meaning = "projection of the LP" if region.projected else "LP region"
        if self.options.tree is not None and not region.projected:
            meaning = "this node"
        corners = outline(region.solved, builder.window, self.units)
        if len(corners) > 2:
            builder.add("region", corners, meaning)
            builder.add_outline("edge", corners)
        elif len(corners) == 2:
            builder.add("flat-region", corners[None], meaning)
        else:
            builder.add("point-region", corners, meaning)
        return corners

    def _add_lattice(self) -> None:
        region, builder = self.first, self.builder
        least = LEAST_SPACING * self.units / builder.viewport.scale
        steps = [int(round_step(max(spacing, 1))) for spacing in least.tolist()]
        cell = steps / self.units
        window = Window(*(np.array(builder.viewport.window(OVERHANG)) / np.tile(cell, 2)))
        if all(region.integer):
            points = window.lattice() * steps
            inside = holds_lattice_points(
                region.solved if region.projected else region.uncut, points
            )
            names = (
                ("lattice point inside", "outside")
                if region.projected
                else ("feasible", "infeasible")
            )
            builder.add("feasible", points[inside] / self.units, names[0])
            builder.add("infeasible", points[~inside] / self.units, names[1])
        elif any(region.integer):
            axis = region.integer.index(True)
            values = np.arange(np.ceil(window[axis]), window[axis + 2]).tolist()
            self._add_lattice_lines(axis, [int(value) * steps[axis] for value in values])
        thinned = {step for step, whole in zip(steps, region.integer, strict=True) if whole}
        if max(thinned, default=1) > 1:
            multiples = " and ".join(f"{step:,}" for step in sorted(thinned))
            builder.notes.append(f"Lattice shown at multiples of {multiples}.")

    def _add_lattice_lines(self, axis: int, values: list[int]) -> None:
        """With one integer variable, the solutions are segments of the lines where it is whole."""
        region, builder = self.first, self.builder
        polygon = region.solved if region.projected else region.uncut
        lines = [(1 - axis, axis, -value) for value in values]
        segments, seen = chords(unit_normals(lines, self.units), builder.window)
        builder.add(
            "lattice-line", segments[seen], f"{short_name(region.names[axis])} is an integer"
        )
        slices = [
            outline(polygon.within((a, b, c), (-a, -b, -c)), builder.window, self.units)
            for a, b, c in lines
        ]
        meaning = "inside" if region.projected else "solutions"
        builder.add("solution-line", np.array([s for s in slices if len(s) == 2]), meaning)
        builder.add("feasible", np.array([s[0] for s in slices if len(s) == 1]))

    def _add_objective(self) -> None:
        region, builder = self.region, self.builder
        viewport, gains = builder.viewport, region.gains
        base = np.array(viewport.centre)
        if self.optimum is not None:
            base = np.array(self.optimum, float) / self.units
        better = np.array([0.6, 0.8])
        if gains is not None and not region.solved.empty:
            [[*better, _]] = unit_normals([(*homogeneous(*gains), 0)], self.units)
            better = np.array(better)
            self._level = np.array([[*better, -better @ base]])
            level, seen = chords(self._level, builder.window)
            text = "objective"
            if self.optimum is not None:
                value = region.objective_value(self.optimum)
                text += f" = {wording.value_text(value)}"
            builder.add("level-line", level[seen], text)
            held = self.options.arrow_base
            start = base if held is None else np.asarray(held, float) / self.units
            tip = start + better * ARROW / viewport.scale
            builder.add("objective", np.array([[start, start + 0.9 * (tip - start)]]))
            builder.add("objective-head", tip[None], angles=np.arctan2(better[1:], better[:1]))
            self.handles = tip[None]
        if self.optimum is not None:
            builder.add("optimum", base[None], self.options.point_meaning)
            side = better + 1.2 * better[::-1] * (-1, 1)
            text = wording.coordinates_text(self.optimum)
            builder.captions.append(
                Caption(text, base + 12 * better / viewport.scale, side, "best", 16)
            )

    def _add_removed_pieces(self) -> None:
        region, last = self.region, self.region.model.cut_count - 1
        for polygon, cut, new in region.removed_pieces:
            styles = self.options.cut_styles(last if cut is None else cut)
            if new or self.options.shade_earlier or styles.removed == "removed-invalid":
                meaning = "cut off now" if new else "cut off"
                self._add_set(styles.removed, polygon, once(meaning, self.builder.legend))
            else:
                self._add_set("removed-earlier", polygon, "cut off earlier")

    def _add_constraints(self, lines: Floats) -> Floats:
        """Draw each line. Returns the segments of `movable_constraints`, in its order."""
        region, builder = self.region, self.builder
        segments, seen = chords(lines, builder.window)
        styles = np.array([self._style(constraint) for constraint in region.constraints], object)
        for style in dict.fromkeys(styles.tolist()):
            meaning = CUT_MEANINGS.get(style, "")
            if style.startswith("earlier") and region.new_cuts:
                meaning = f"earlier {meaning}"
            builder.add(style, segments[seen & (styles == style)], meaning)
        return segments[[_is_movable(region, constraint) for constraint in region.constraints]]

    def _style(self, constraint: Constraint) -> str:
        region, cut = self.region, self.region.cut_number(constraint)
        if cut is None:
            return "branching" if self._is_branching(constraint) else "constraint"
        styles = self.options.cut_styles(cut)
        return styles.new if cut >= region.model.cut_count - region.new_cuts else styles.earlier

    def _is_branching(self, constraint: Constraint) -> bool:
        """Whether it is a bound that the root does not have."""
        own = (one[:4] for one in self.first.constraints)
        return constraint.variable in self.region.axes and constraint[:4] not in own

    def _line_labels(self, lines: Floats, corners: Floats) -> tuple[list[Label], Floats]:
        """Each line's name, beside its edge of the region if there is room, and the room taken."""
        region, builder, viewport = self.region, self.builder, self.builder.viewport
        segments, seen = chords(lines, viewport.window(-20))
        touching = np.abs(lines[:, :2] @ corners.T + lines[:, 2:]) * viewport.scale < 1e-3
        middles = touching @ corners / np.maximum(touching.sum(axis=1), 1)[:, None]
        middles[~touching.any(axis=1)] = viewport.centre
        rows = sum(c.variable >= region.model.column_count for c in movable_constraints(region))
        captions = []
        for line, k in enumerate(np.flatnonzero(seen).tolist()):
            if text := self._line_name(region.constraints[k], rows):
                style = STYLES[self._style(region.constraints[k])]
                bold = style.width > 2
                captions.append(
                    LineCaption(text, line, middles[k], style.colour, 14 + 2 * bold, bold)
                )
        captions.sort(key=lambda caption: not caption.needed)
        around = builder.points_of(("optimum",)) + _AROUND_OPTIMUM[:, None] / viewport.scale
        obstacles = np.vstack([builder.points_of(_NOT_TO_BE_COVERED), around.reshape(-1, 2)])
        # A cut is named on the side that it keeps, since the other is shaded in its own colour.
        sides = np.array([-1 if region.cut_number(c) is None else 1 for c in region.constraints])
        outward = np.vstack([(lines[:, :2] * sides.reshape(-1, 1))[seen], self._level[:, :2]])
        segments = np.vstack([segments[seen], chords(self._level, builder.window)[0]])
        return place_line_labels(captions, segments, outward, obstacles, viewport)

    def _line_name(self, constraint: Constraint, rows: int) -> str:
        """The inequality, or only its name in a crowd, or nothing where it would be clutter."""
        region, model = self.region, self.region.model
        if self._is_branching(constraint):
            return wording.inequality_text(region, constraint._replace(equality=False))
        if constraint.equality and constraint.upper:
            return ""
        if constraint.variable < model.column_count:
            return wording.inequality_text(region, constraint) if constraint.rhs else ""
        cut = region.cut_number(constraint)
        age = 0 if cut is None else model.cut_count - region.new_cuts - cut
        if age > MOST_NAMED_EARLIER_CUTS or (cut is None and rows > MOST_NAMED):
            return ""
        if rows <= MOST_WRITTEN_OUT or (cut is not None and age <= 0):
            return wording.constraint_text(region, constraint)
        return short_name(model.variable_name(constraint.variable))

    def _add_cone_and_body(self) -> None:
        """The rays from the LP optimum, and the points where they leave the body."""
        builder, cone, body = self.builder, self.options.cone, self.options.body
        if body is not None:
            body = body.as_float()
            style = self.options.cut_styles(self.region.model.cut_count - 1).body
            corners = builder.window.region(body.f / self.units, body.normals * self.units)
            builder.add(style, corners, "lattice-free body")
        if cone is None:
            return
        f, true_rays = cone.f.astype(float) / self.units, cone.rays.astype(float)
        leaders = bundle_rays(true_rays, np.zeros(len(true_rays), bool)).leader[:MOST_NAMED]
        rays = true_rays[leaders] / self.units
        normals = cone_normals(true_rays / self.units) if self.options.shade_cone else None
        if normals is not None and len(normals):
            builder.add("cone", builder.window.region(f, normals, 0), "cone of the rays")
        tips = f + rays * (RAY / builder.viewport.scale / np.hypot(*rays.T))[:, None]
        builder.add_spokes("ray", f, tips, "ray")
        builder.add(HEADS["ray"], tips, angles=np.arctan2(rays[:, 1], rays[:, 0]))
        for ray, tip, way in zip(leaders.tolist(), tips, rays, strict=True):
            builder.captions.append(
                Caption(short_name(cone.names[ray]), tip, way, "muted", 14, False)
            )
        if body is not None and len(leaders):
            psi = body.gauge(true_rays[leaders])
            leaves = psi > 1e-12 * np.hypot(*rays.T)
            exits = f + rays[leaves] / psi[leaves, None]
            builder.add_spokes("guide", f, exits)
            builder.add("exit", exits, "ray leaves body")

    def _add_trace(self, a: float, b: float, c: float) -> None:
        builder, normal = self.builder, self.units * (a, b)
        line = np.array([[*normal, -c]]) / np.hypot(*normal)
        segments, seen = chords(line, builder.window)
        removed = builder.window.region(np.zeros(2), line[:, :2], -line[0, 2])
        builder.add("removed-invalid", removed, "cut off")
        builder.add("invalid-cut", segments[seen], "invalid cut")
        builder.notes.append("The invalid cut is drawn with every other variable as in x*.")

    def _add_solution(self, solution: Floats) -> None:
        builder = self.builder
        hub, (label, meaning) = np.array(builder.viewport.centre), self.options.solution_name
        builder.add_point("solution", solution / self.units, label, "ink", hub)
        builder.legend["solution"] = meaning


def movable_constraints(region: Region) -> list[Constraint]:
    """The constraints that can be dragged. `Picture.lines` holds one segment for each."""
    return [constraint for constraint in region.constraints if _is_movable(region, constraint)]


def _is_movable(region: Region, constraint: Constraint) -> bool:
    """A bound of 0 is an axis, which the text does not even mention."""
    is_axis = constraint.variable < region.model.column_count and not constraint.rhs
    return not is_axis and region.cut_number(constraint) is None
