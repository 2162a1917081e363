"""Reading a python-mip model.

The library cannot give both sides of a ranged row that it read from a file, so that is refused. The
constant of such a file is known to ten digits, and is left out if a name passes 80 bytes.
"""

import re
import warnings
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from twocut.errors import InputError
from twocut.formats.libraries.library_draft import LibraryDraft
from twocut.formats.text.source import Source, quoted

UNSEEN_PARTS = (
    "python-mip does not tell whether a model has special ordered sets (SOS) or lazy constraints. "
    "Any that came from add_sos or add_lazy_constr are missing from this copy."
)
_LONGEST_WRITTEN_NAME = 80  # Far longer ones crash the process in which Cbc writes them.
# Only the words of its error tell a free row from a ranged one. These are for Cbc and for HiGHS.
_FREE_ROW = re.compile(r"sense: N$|^Unbounded constraint")
_OBJECTIVE_RHS = re.compile(r"^ N +(\S+)\s.*?^RHS\n +\S+ +\1 +(\S+)", re.MULTILINE | re.DOTALL)


def read(model: Any) -> LibraryDraft:
    """The draft of the model. It warns of the parts that python-mip keeps to itself."""
    draft = LibraryDraft(model.name, "max" if model.sense == "MAX" else "min")
    for variable in model.vars:
        draft.variable(variable.name, variable.lb, variable.ub, variable.var_type in ("B", "I"))
    for row in model.constrs:
        try:
            expression = row.expr
        except (ValueError, AssertionError) as error:
            if _FREE_ROW.search(str(error)):
                draft.note("The row {} was left out: it has no finite side.", row.name)
                continue
            raise InputError(
                f"python-mip cannot give the two sides of the ranged row {quoted(row.name)}. "
                "Open the file that it came from with twocut.read_model."
            ) from None
        terms = ((variable.idx, value) for variable, value in expression.expr.items())
        draft.compared(row.name, terms, expression.sense, -expression.const)
    constant = model.objective_const
    solver = model.solver_name.upper()
    if solver == "CBC" and draft.column_names:
        constant += _constant_from_file(model, draft)
    draft.objective(((variable.idx, variable.obj) for variable in model.vars), constant)
    if model.lazy_constrs_generator is not None:
        draft.note("The constraints that lazy_constrs_generator would add are not in this model.")
    if solver != "HIGHS":  # With HiGHS, python-mip takes neither.
        draft.note(UNSEEN_PARTS)
        warnings.warn(UNSEEN_PARTS, stacklevel=4)
    return draft


def _constant_from_file(model: Any, draft: LibraryDraft) -> float:
    """The constant that Cbc keeps from an MPS file. Only a file that it writes shows it."""
    names = (draft.source.name, *draft.column_names, *(row.name for row in model.constrs))
    if max(len(name.encode()) for name in names) > _LONGEST_WRITTEN_NAME:
        draft.note("If python-mip read this model from a file, that file's constant is left out.")
        return 0.0
    with TemporaryDirectory() as folder:
        model.write(str(Path(folder) / "model.mps"))
        [written] = Path(folder).iterdir()  # Cbc adds extensions of its own.
        text = Source.of(written.read_bytes(), "Cbc's copy of the model").text
    if not (found := _OBJECTIVE_RHS.search(text)):
        return 0.0
    draft.note("The objective's constant came from a file, and Cbc tells only ten digits of it.")
    return -float(found[2])
