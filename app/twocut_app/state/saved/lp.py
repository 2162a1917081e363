"""The LP on show in saved work: the cuts and fixings that it adds to the model, and its basis.

No mark of `proved` is saved. A cut is saved with its origin and the basis that it came from, and
is derived again from these when it comes back.
"""

from __future__ import annotations

import math
from typing import Annotated, Any

import numpy as np
from msgspec import Meta

from twocut import limits
from twocut.cut import Cut
from twocut.diagnosis.wording import counted
from twocut.errors import InputError
from twocut.formats.stored import embedded
from twocut.formats.stored.inequalities import StoredInequality, inequality_document
from twocut.formats.stored.json_values import (
    check_at_most,
    finite_or_null,
    float_array,
    in_range,
    null_as,
)
from twocut.formats.stored.schema import Count, Finite, StoredRecord, Text, read_as
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.origin import CUSTOM, Origin
from twocut.safeguards import PAPER
from twocut.separation.origins import origin_document, read_origin
from twocut_app.state.node import ROOT_LABEL, LostSolution, Node, solve_node
from twocut_app.state.saved.restoring import Restoring
from twocut_app.state.workspace import UNDO_STEPS, CutStep


class _SavedCut(StoredRecord):
    columns: list[Count]
    values: list[Finite]
    rhs: Finite
    origin: Any = None


class _SavedStep(StoredRecord):
    """Cuts that were added together, to the LP with this label and at this basis."""

    label: Text
    basis: Any
    cuts: list[Annotated[_SavedCut, Meta(title="cut")]]


class _SavedLp(StoredRecord):
    label: Text = ROOT_LABEL
    basis: Any = None
    whole: Any = None  # The LP itself, if it is not the model with cuts and other bounds.
    bounds: list[tuple[Count, Finite | None, Finite | None]] = []  # noqa: RUF012 - msgspec copies it.
    cuts: list[Annotated[_SavedCut, Meta(title="cut")]] = []  # noqa: RUF012
    steps: list[Annotated[_SavedStep, Meta(title="step")]] = []  # noqa: RUF012
    solution: list[Finite] | None = None
    invalid_cut: StoredInequality | None = None  # It removes the solution.


def write_lp(
    node: Node | None, model: Model | None, steps: tuple[CutStep, ...], cut: Cut | None
) -> Any:
    if node is None or model is None:
        return None
    lp = node.model
    first_step = steps[0].row_count if steps else lp.row_count
    document: dict[str, Any] = {
        "label": node.label,
        "basis": embedded.basis_document(node.vertex.basis) if node.vertex.optimal else None,
    }
    if _extends(lp, model):
        moved = np.flatnonzero((lp.lower != model.lower) | (lp.upper != model.upper)).tolist()
        document |= {
            "bounds": [[j, *map(finite_or_null, (lp.lower[j], lp.upper[j]))] for j in moved],
            "cuts": [_cut_document(lp, row, None) for row in range(model.row_count, first_step)],
            "steps": [_step_document(lp, step) for step in steps],
        }
    else:
        document["whole"] = embedded.model_document(lp)
    document["solution"] = None if node.solution is None else node.solution.tolist()
    document["invalid_cut"] = cut and inequality_document(cut)
    return {key: value for key, value in document.items() if value}


def _extends(lp: Model, model: Model) -> bool:
    """Whether `lp` is `model` but for its columns' bounds and for cuts after its last row."""
    if lp is model:
        return True
    rows, added = model.row_count, lp.row_count - model.row_count
    whole = ("cost", "integer", "offset", "sense")
    leading = ("starts", "columns", "values", "row_lower", "row_upper")
    return (
        0 <= added == lp.cut_count - model.cut_count
        and (lp.column_names, lp.row_names[:rows]) == (model.column_names, model.row_names)
        and all(np.array_equal(getattr(lp, name), getattr(model, name)) for name in whole)
        and all(
            np.array_equal(getattr(lp, name)[: len(getattr(model, name))], getattr(model, name))
            for name in leading
        )
        and bool(np.all(lp.row_upper[rows:] == math.inf))
    )


def _step_document(lp: Model, step: CutStep) -> dict[str, Any]:
    rows = enumerate(step.origins, step.row_count)
    return {
        "label": step.label,
        "basis": embedded.basis_document(step.basis),
        "cuts": [_cut_document(lp, row, origin) for row, origin in rows],
    }


def _cut_document(lp: Model, row: int, origin: Origin | None) -> dict[str, Any]:
    entries = slice(lp.starts[row], lp.starts[row + 1])
    document = {
        "columns": lp.columns[entries].tolist(),
        "values": lp.values[entries].tolist(),
        "rhs": float(lp.row_lower[row]),
    }
    return document | ({"origin": origin_document(origin)} if origin and origin.rows else {})


def read_lp(value: Any, into: Restoring) -> None:
    """Solve the LP again, and on the way each LP that cuts were added to."""
    from twocut.exact.reproving import with_cuts_proved_again  # Not needed for saving.

    saved = read_as(value, _SavedLp, "the LP")
    check_at_most(saved.steps, "steps of cuts", limits.MAX_SAVED_STEPS)
    lp = _before_steps(saved, into.model)
    solution = None
    if saved.solution is not None:
        solution = float_array(saved.solution, "the solution", lp.column_count)
        if saved.invalid_cut is not None:
            into.fields["lost_solution"] = LostSolution(solution, saved.invalid_cut.inequality(lp))
    safeguards, progress = into.fields.get("safeguards", PAPER), into.progress
    nodes: list[tuple[Node, tuple[CutStep, ...]]] = []
    steps: tuple[CutStep, ...] = ()
    work_left = limits.MAX_UNASKED_PROOF_WORK
    for number, step in enumerate(saved.steps):
        progress.report("proving its cuts again", number / len(saved.steps))
        node = solve_node(step.label, lp, _basis(step.basis, lp), safeguards, solution, progress)
        if node.tableau is None:
            raise InputError("Cuts are said to come from an LP that has no optimum.")
        cuts = [_claimed(cut, lp) for cut in step.cuts]
        nodes = [*nodes[1 - UNDO_STEPS :], (node, steps)]
        origins = tuple(cut.origin for cut in cuts)
        steps += (CutStep(step.label, lp.row_count, node.vertex.basis, origins),)
        lp, work = with_cuts_proved_again(node.tableau, cuts, work_left, progress)
        work_left -= work
    node = solve_node(saved.label, lp, _basis(saved.basis, lp), safeguards, solution, progress)
    into.nodes = [*nodes, (node, steps)]


def doubt_about(lp: Model, model: Model) -> str | None:
    """What to say if some of the cuts that `lp` adds to `model` are not proved."""
    added = lp.cut_count - (model.cut_count if _extends(lp, model) else 0)
    if not (doubtful := added - len(lp.proved_cuts)):
        return None
    which = "Its cut" if added == 1 else f"{doubtful:,} of its {counted(added, 'cut')}"
    return (
        f"The LP is back as it was saved. {which} could not be proved again, so check before you "
        "rely on its bound."
    )


def _before_steps(saved: _SavedLp, model: Model) -> Model:
    lp = model if saved.whole is None else embedded.model_from_document(saved.whole)
    check_at_most(saved.bounds, "changed bounds", lp.column_count)
    for column, lower, upper in saved.bounds:
        in_range(column, "a bound's column", lp.column_count)
        lp = lp.with_bounds(column, null_as(lower, -math.inf), null_as(upper, math.inf))
    cuts = (_claimed(cut, lp) for cut in saved.cuts)
    return lp.with_cuts([(cut.columns, cut.values, float(cut.rhs)) for cut in cuts])


def _basis(text: Any, lp: Model) -> Basis | None:
    if text is None:
        return None
    return embedded.basis_from_document(text, lp.column_count, lp.row_count)


def _claimed(cut: _SavedCut, lp: Model) -> Cut:
    in_range(max(cut.columns, default=0), "a cut's column", lp.column_count)
    if len(set(cut.columns)) < len(cut.columns):
        raise InputError("A cut holds a column twice.")
    values = float_array(cut.values, "a cut's values", len(cut.columns))
    if not values.all():
        raise InputError("A cut holds a coefficient of 0.")
    origin = CUSTOM if cut.origin is None else read_origin(cut.origin, lp)
    return Cut(np.array(cut.columns, np.int32), values, cut.rhs, lp.column_names, origin)
