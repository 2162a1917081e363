"""The split closure of a polygon, for the splits up to a size."""

from collections.abc import Sequence

from twocut.geometry.best.splits import split_directions
from twocut.progress import Progress
from twocut.region.polyhedron import Homogeneous, Polyhedron, opposite, product

LARGEST_ENTRY = 10


def split_closure(
    polygon: Polyhedron,
    integer: Sequence[bool],
    largest_entry: int = LARGEST_ENTRY,
    progress: Progress | None = None,
) -> Polyhedron:
    """The points that lie in the hull of both sides of every such split of `polygon`.

    A split can remove something only if a vertex of what is left lies strictly inside it.
    """
    directions = [
        (p, q)
        for p, q in split_directions(largest_entry).tolist()
        if (integer[0] or not p) and (integer[1] or not q)
    ]
    closure, tried, before = polygon, set(), None
    progress = progress or Progress()
    while closure is not before:
        before = closure
        for p, q in directions:
            for x, y, w in closure.points:
                level, rest = divmod(p * x + q * y, w)
                if rest and (p, q, level) not in tried:
                    progress.check()
                    tried.add((p, q, level))
                    sides = _sides_of_hull(polygon, p, q, level)
                    new = [side for side in sides if not closure.lies_in(side)]
                    closure = closure.within(*new) if new else closure
    return closure


def _sides_of_hull(polygon: Polyhedron, p: int, q: int, level: int) -> Sequence[Homogeneous]:
    """Half-planes that cut the polygon down to the hull of its parts on both sides of a split."""
    below, above = (-p, -q, level), (p, q, -level - 1)
    first, second = polygon.within(below), polygon.within(above)
    if first.empty or second.empty:
        return [above] * first.empty + [below] * second.empty
    rays = [ray for part in (first, second) for ray in part.points + part.directions]
    if polygon.directions or polygon.flat:
        return Polyhedron.hull(2, rays).half_spaces
    # Between the two lines, that hull is the hull of the polygon's chords on them.
    ends = [ray for ray in rays if not (product(below, ray) and product(above, ray))]
    sides = Polyhedron.hull(2, ends if len(ends) > 2 else rays).half_spaces
    return [side for side in sides if side not in (opposite(below), opposite(above))]
