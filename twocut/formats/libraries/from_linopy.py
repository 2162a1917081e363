"""Reading a `linopy.Model`, without its masked entries and in the user's own units."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from twocut.errors import InputError
from twocut.formats.draft import SEMICONTINUOUS, SOS
from twocut.formats.libraries.library_draft import (
    INDICATORS,
    QUADRATIC_OBJECTIVES,
    LibraryDraft,
    refusal,
)
from twocut.formats.text.source import quoted

_MASKED = -1  # The label of a variable or constraint that is not there.
# A row's position among the flattened labels, its variables' labels, coefficients, sign and side.
_Row = tuple[int, Any, Any, str, float]


def read(model: Any) -> LibraryDraft:
    """The draft of the model. An entry is named by its coordinates, as in `ship[Oslo,2]`."""
    if not model.objective.is_linear:
        raise refusal(QUADRATIC_OBJECTIVES)
    draft = LibraryDraft(None, model.objective.sense)
    column_of: dict[int, int] = {}
    for group, variable in model.variables.items():
        _add_variables(draft, group, variable, column_of)

    def terms(labels: Any, values: Any, where: str) -> list[tuple[int, float]]:
        # As in linopy's own solves, a coefficient of NaN marks a term that is not there.
        there = (labels != _MASKED) & ~np.isnan(values)
        used = labels[there].tolist()
        if not all(label in column_of for label in used):
            raise InputError(f"{where} has a variable that is not in the model.")
        return list(zip(map(column_of.__getitem__, used), values[there].tolist(), strict=True))

    goal = model.objective.expression
    costs = terms(goal.vars.values.ravel(), goal.coeffs.values.ravel(), "The objective")
    draft.objective(costs, np.nansum(goal.const.values))
    for group, rows in model.constraints.items():
        if getattr(rows, "is_indicator", False):
            raise refusal(INDICATORS, group)
        name_at = _namer(group, rows.labels)
        entries = _sparse_rows(rows) if hasattr(rows, "active_positions") else _dense_rows(rows)
        for position, used, values, sign, rhs in entries:
            name = name_at(position)
            if (used == _MASKED).all():
                draft.note("As linopy does, {} was left out: it has no variable.", name)
            else:
                draft.compared(name, terms(used, values, f"Constraint {quoted(name)}"), sign, rhs)
    return draft


def _dense_rows(rows: Any) -> Iterator[_Row]:
    labels = rows.labels
    used, values, signs, sides = (
        _by_entry(part, labels) for part in (rows.vars, rows.coeffs, rows.sign, rows.rhs)
    )
    for at in np.flatnonzero(labels.values != _MASKED).tolist():
        yield at, used[at], values[at], str(signs[at, 0]), sides[at, 0]


def _sparse_rows(rows: Any) -> Iterator[_Row]:
    """The rows of a frozen constraint, whose `vars` would pad each to the length of the longest."""
    index = rows.model.variables.label_index
    matrix, _, sides, signs = rows.to_matrix_with_rhs(index)
    used = index.vlabels[matrix.indices]
    for row, at in enumerate(rows.active_positions.tolist()):
        span = slice(matrix.indptr[row], matrix.indptr[row + 1])
        # A row whose terms have cancelled still says that 0 meets its side.
        labels, values = used[span], matrix.data[span]
        if not labels.size:
            labels, values = index.vlabels[:1], np.zeros(1)
        yield at, labels, values, str(signs[row]), sides[row]


def _add_variables(
    draft: LibraryDraft, group: str, variable: Any, column_of: dict[int, int]
) -> None:
    """Add the unmasked entries of one array of variables, and enter their labels in `column_of`."""
    traits, labels = variable.attrs, variable.labels
    if traits.get("semi_continuous"):
        raise refusal(SEMICONTINUOUS, group)
    if "sos_type" in traits:
        raise refusal(SOS, group)
    lower, upper = (_by_entry(side, labels)[:, 0] for side in (variable.lower, variable.upper))
    name_at, flat = _namer(group, labels), labels.values.ravel()
    for at in np.flatnonzero(flat != _MASKED).tolist():
        column = draft.variable(name_at(at), lower[at], upper[at], bool(traits.get("integer")))
        column_of[int(flat[at])] = column
        if traits.get("binary"):
            draft.binary.add(column)


def _by_entry(part: Any, labels: Any) -> Any:
    """The values of `part` with shape (entries, terms), in the order of the flattened labels."""
    values = part.broadcast_like(labels).transpose(*labels.dims, ...).values
    return values.reshape(labels.size, values.size // max(labels.size, 1) if labels.size else 1)


def _namer(group: str, labels: Any) -> Callable[[int], str]:
    """A function that names an entry by its position in the flattened labels."""
    axes = [
        [",".join(map(str, key)) if isinstance(key, tuple) else str(key) for key in index]
        for index in map(labels.get_index, labels.dims)
    ]

    def name_at(position: int) -> str:
        places = np.unravel_index(position, labels.shape)
        keys = [axis[place] for axis, place in zip(axes, places, strict=True)]
        return f"{group}[{','.join(keys)}]" if keys else group

    return name_at
