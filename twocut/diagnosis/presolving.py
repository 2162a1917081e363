"""What presolve did to a model and to its bound, in words."""

from twocut.diagnosis.wording import bound_text, moved_text
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.presolve import presolved
from twocut.lp.vertex import Vertex
from twocut.notation import counted
from twocut.progress import Progress


def presolved_with_note(model: Model, progress: Progress) -> Model:
    """The presolved model, whose last note says what presolve did to its size and its bound."""
    progress.report("Presolving")
    left = presolved(model)
    before, after = (Relaxation(one, progress=progress).solve() for one in (model, left))
    return left.with_fields(notes=(*left.notes, _sentence(before, after)))


def _sentence(before: Vertex, after: Vertex) -> str:
    old, new = before.model, after.model
    size = (
        f"Presolve leaves {new.row_count:,} of {counted(old.row_count, 'row')} and "
        f"{new.column_count:,} of {counted(old.column_count, 'column')}"
    )
    if not (before.optimal and after.optimal):
        return f"{size}. The LP was {before.status}, and is now {after.status}."
    if abs(after.value - before.value) <= 1e-7 * max(1, abs(before.value)):
        return f"{size}, and the LP bound stays at {bound_text(before.value)}."
    return f"{size}, and moves the LP bound {moved_text(before.value, after.value)}."
