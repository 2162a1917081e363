"""What a search of the split closure does and does not show, in sentences."""

from twocut.closure.search import Closure
from twocut.closure.two_row_cuts import RemovingCuts


def status_sentence(closure: Closure) -> str:
    """How the search ended."""
    vertex, noun = closure.vertex, closure.root.model.noun
    if not closure.root.optimal:
        return f"The LP relaxation is {closure.root.status}, so there is no point to cut off."
    if not vertex.optimal:
        return f"The split cuts leave no point, so {noun} has no solution."
    if closure.status == "time-limit":
        return "Time ran out. With more time, split cuts may give a stronger bound."
    if fault := vertex.rounding_fault():
        return (
            "The search stalled at a point that is only nearly integral. "
            f"{fault.sentence} All split cuts together may give a stronger bound."
        )
    if closure.status == "stalled":
        return (
            "The search stalled: it found no further cut, but it cannot try every split. "
            "All split cuts together may give a stronger bound."
        )
    if closure.largest_entry is None:
        return f"The search is complete: the point is integral, so it solves {noun}."
    return (
        f"The search is complete for splits with entries up to {closure.largest_entry}: "
        "none of them removes the point."
    )


def two_row_sentence(closure: Closure, removing: RemovingCuts) -> str | None:
    """Whether two-row cuts remove the point, and what that means. None if there is no point."""
    if removing.tableau is None:
        return None
    if not (removing.paper_cuts or removing.best_cuts):
        return "None of the two-row cuts that were tried removes the point."
    if closure.status == "complete":
        return "Two-row cuts remove a point that none of those splits does."
    return (
        "Two-row cuts remove the point, but so may a split cut that was not found. "
        "So this does not show that they beat the splits."
    )
