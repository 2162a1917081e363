"""What a body is, and why the construction chose it, in plain text."""

from __future__ import annotations

import math

from twocut.arrays import Numbers
from twocut.geometry.best.cut import BestCut
from twocut.geometry.lattice.body_cut import lifted_by
from twocut.geometry.lattice.classify import Shape, classify
from twocut.geometry.lattice.polygon import point_text
from twocut.geometry.paper.cuts import Construction, SceneCut
from twocut.geometry.scene import Scene
from twocut.notation import number_text, signed_text, without_noise
from twocut_app.picture.layers.labels import LONGEST_NAME_IN_TEXT, short_name

_SHORT_TITLES = {"gmi": "GMI split", "best": "best cut's body"}


def short_title(cut: SceneCut | None) -> str:
    """The body's name in a legend."""
    return "body" if cut is None else _SHORT_TITLES.get(cut.kind, cut.kind)


def title(scene: Scene, cut: SceneCut) -> str:
    """The body's name as a heading, such as "Type 2 triangle, left side"."""
    built = cut.construction
    if built is not None:
        kind = f"Type {built.triangle_type} triangle" if cut.kind == "triangle" else cut.kind
        return f"{kind.capitalize()}, {built.side} side"
    if cut.axis is not None:
        return f"GMI split on {short_name(scene.axis_names[cut.axis], LONGEST_NAME_IN_TEXT)}"
    if cut.leans_on:
        kind = "wedge on a bound" if len(cut.body.normals) == 2 else "body within bounds"
        return f"Best cut: {kind}" if cut.kind == "best" else kind.capitalize()
    shape = classify(cut.body).shape
    kind = "lattice-free, not maximal" if shape is Shape.NOT_MAXIMAL else str(shape)
    return f"Best cut: {kind}" if cut.kind == "best" else kind[0].upper() + kind[1:]


def why(scene: Scene, cut: SceneCut) -> str:
    """How the body came about, in words."""
    if cut.construction is not None:
        return _why_constructed(scene, cut, cut.construction)
    if cut.axis is not None:
        name, value = scene.axis_names[cut.axis], scene.f[cut.axis]
        below = int(value // 1)
        return name + signed_text(
            f" is {number_text(value)}, and no integer lies strictly between {below} and "
            f"{below + 1}. This cut needs one row only."
        )
    if cut.leans_on:
        return _why_in_box(scene, cut)
    if isinstance(cut, BestCut) and cut.optimal:
        return (
            "No lattice-free body gives a smaller sum of unlifted coefficients. "
            "Another may cut deeper."
        )
    if isinstance(cut, BestCut):
        return "The search for the least sum of coefficients stopped short. The cut is still valid."
    if cut.kind == "best":
        return "The generator chose this lattice-free body, with weights on the rays from the LP."
    return "No lattice point lies inside it, so its cut is valid."


def _why_in_box(scene: Scene, cut: SceneCut) -> str:
    names = [short_name(name, LONGEST_NAME_IN_TEXT) for name in scene.axis_names]
    ranges = []
    for axis in cut.leans_on:
        low, high = (b if b is None else signed_text(number_text(b)) for b in scene.bounds[axis])
        ranges.append(" ≤ ".join(filter(None, (low, names[axis], high))).replace(" ", "\u00a0"))
    free = [name for axis, name in enumerate(names) if axis not in cut.leans_on]
    lifting = f"Lifting moves a ray along {free[0]} only." if free else "No ray is lifted."
    return (
        f"Lattice points lie inside it, but none with {' and '.join(ranges)}, so its cut is valid. "
        + lifting
    )


def _why_constructed(scene: Scene, cut: SceneCut, built: Construction) -> str:
    axis, value = short_name(scene.axis_names[0], LONGEST_NAME_IN_TEXT), built.frame.origin[0]
    line = f"{axis} = " + signed_text(str(value - built.frame.mirror[0]))
    text = f"Case {built.case}: the outermost rays meet {line} at p² and p³, with "
    if built.case == "iii":
        return text + "no lattice point between, so both move out to one and the body is a split."
    if built.case == "i":
        text += f"{built.interior_points:,} lattice points between, so neither moves."
    elif "p2" in built.moved_ends:
        text += "one lattice point between; p² is nearer to the next one, so it moves up to q²."
    elif "p3" in built.moved_ends:
        text += "one lattice point between; p³ is nearer to the next one, so it moves down to q³."
    else:
        text += "one lattice point between and an end that is a lattice point, so neither moves."
    if cut.kind == "wedge":
        sign = "≥" if built.side == "left" else "≤"
        bound = f"{axis} {sign} {signed_text(str(value))}"
        text += f" The bound {bound} makes the base needless, which leaves a wedge."
    return text


def lifting_text(scene: Scene, cut: SceneCut, ray: int) -> str:
    """What lifting does to one integer ray, in words."""
    before, after = (
        signed_text(number_text(values[ray], 4)) for values in (cut.unlifted, cut.coefficients)
    )
    if math.isclose(cut.unlifted[ray], cut.coefficients[ray], abs_tol=1e-12):
        return f"No translate of {scene.names[ray]} does better than its own ψ = {before}."
    shift = signed_text(point_text(lifted_by(cut, scene.rays[[ray]].astype(float)).translates[0]))
    return f"Moving {scene.names[ray]} by {shift} lowers its ψ from {before} to {after}."


def rounded_point_text(point: Numbers) -> str:
    """A point in a sentence: with true minus signs, few digits, and no break inside."""
    values = without_noise(point)
    x, y = (signed_text(number_text(value, 4 if -10 < value < 10 else 6)) for value in values)
    return f"({x},\N{NO-BREAK SPACE}{y})"


def arrow_text(scene: Scene, ray: int, count: int) -> str:
    """A ray in words, with the number of others that share its arrow."""
    sort = "integer" if scene.integer[ray] else "continuous"
    others = f", and {count - 1:,} more this way" if count > 1 else ""
    return f"{scene.names[ray]}: {sort}, r = {signed_text(point_text(scene.rays[ray]))}{others}"
