"""What the Model view says about an LP, a cut, and the end of the rounds."""

from __future__ import annotations

from twocut.cut import Cut
from twocut.lp.whole.printed import PrintedTableau
from twocut.nodes.node import Node
from twocut.nodes.rounds import Rounds
from twocut.notation import counted
from twocut_app.picture.layers.labels import short_name
from twocut_app.sheets.content import cell_text
from twocut_app.views.numbers import bound_text
from twocut_app.widgets.markup import Content, notice, tag

MOST_VALUES = 6
_KINDS = {"gomory": "Gomory's cut", "gmi": "GMI cut", "best": "Best cut", "body": "Cut"}


def bound(lp: Node) -> str:
    """The LP's value, or its status if it has none."""
    if lp.value is None:
        return lp.status
    return cell_text(lp.value) if lp.exact else bound_text(float(lp.value))


def point(lp: Node) -> str:
    """The LP's optimum. Of many variables, the first that are not 0."""
    values = [(name, x) for name, x in lp.point.items() if x or len(lp.point) <= MOST_VALUES]
    text = ", ".join(f"{short_name(name)} = {cell_text(x)}" for name, x in values[:MOST_VALUES])
    text += f" and {len(values) - MOST_VALUES:,} more" * (len(values) > MOST_VALUES)
    return text or "0"


def cut_title(cut: Cut, tableau: PrintedTableau | None = None) -> str:
    """The kind of a cut and its rows, by their names in the tableau that it came from."""
    rows = [tableau.name(tableau.own(j)) for j in cut.origin.rows] if tableau else cut.rows
    kind = _KINDS.get(cut.kind, cut.kind.capitalize())
    return f"{kind} from {' and '.join(map(short_name, rows))}" if rows else kind


def prompt(lp: Node, fractional: str | None) -> str:
    """Why a cut is needed, and how to make one."""
    if fractional is None:
        return "The optimum is within rounding of integers, but rounded it is no solution."
    value = cell_text(lp.point[fractional])
    return (
        f"{short_name(fractional)} = {value} is not an integer. Tick one row to cut from, or two."
    )


def outcome(rounds: Rounds) -> str:
    """How a whole run ended, in a few words."""
    count = counted(len(rounds.moves), "round")
    if rounds.status == "round-limit":
        return f"Still fractional after {count}."
    return f"{rounds.status.capitalize()} after {count}."


def ending(rounds: Rounds) -> Content:
    """What the rounds have reached at the current LP, which must be their last."""
    lp, start = rounds.current, rounds.lps[0]
    cuts = lp.model.cut_count - start.model.cut_count
    effort = f"{counted(cuts, 'cut')} in {counted(rounds.position, 'round')}"
    unproved = len(lp.model.proved_cuts) < lp.model.cut_count
    caveat = " That holds only if all cuts are valid, which is not proved." * unproved
    if lp.status == "unbounded":
        return notice(tag("b", "The LP is unbounded."), " It has no optimum to cut off.")
    if lp.status == "infeasible":
        why = f"After {effort}, nothing is left." if cuts else "No point satisfies the constraints."
        return notice(tag("b", "There is no integer solution."), " ", why, caveat, kind="warning")
    if not lp.integral:
        said = f" The bound is {bound(lp)} after {effort}. {rounds.obstacle or ''}"
        return notice(tag("b", "Not yet integral."), said, kind="warning")
    how = f"It took {effort}, from the bound {bound(start)}." if cuts else "It needs no cut."
    title = "Integer optimum" if lp.model.integer.any() else "No variable is integer. LP optimum"
    return notice(
        tag("b", f"{title}: {bound(lp)}"),
        tag("div", f"at {point(lp)}. {how}{caveat}"),
        kind="good",
    )
