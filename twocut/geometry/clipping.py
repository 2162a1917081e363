"""Clipping a convex polygon by a half-plane, in floating point."""


def cut_off(corners: list[tuple[float, float]], excess: list[float]) -> list[tuple[float, float]]:
    """One step of Sutherland and Hodgman's clipping: keep the part with no excess."""
    kept = []
    for index, (x, y) in enumerate(corners):
        (last_x, last_y), before, here = corners[index - 1], excess[index - 1], excess[index]
        if (before <= 0) != (here <= 0):
            share = before / (before - here)
            kept.append((last_x + share * (x - last_x), last_y + share * (y - last_y)))
        if here <= 0:
            kept.append((x, y))
    return kept
