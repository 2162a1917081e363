"""Turning a library's model into twocut's, with its integer variables and its basis."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from importlib import import_module
from os import PathLike
from typing import Any

import numpy as np

from twocut.arrays import Bools
from twocut.errors import InputError, SolverError, TwocutError
from twocut.formats.libraries.library_draft import LibraryDraft
from twocut.formats.text.names import NameIndex
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation

LIBRARY_NAMES = "highspy, PuLP, Pyomo, linopy, python-mip, PySCIPOpt or gurobipy"
# For each top-level package, the classes of its models. Its reader is `from_<package>`.
_MODEL_CLASSES = {
    "highspy": ("Highs", "_Highs"),
    "pulp": ("LpProblem",),
    "pyomo": ("BlockData", "_BlockData"),
    "linopy": ("Model",),
    "mip": ("Model",),
    "pyscipopt": ("Model",),
    "gurobipy": ("Model",),
}
_NO_INTEGER_NOTE = (
    "No variable is integer, so there is nothing to cut. "
    "Name the integer ones with twocut.model_from(source, integer=...)."
)
_BASIS_NOTE = "The root tableau is that of the basis which the solver held."
_LOST_BASIS_NOTE = "The solver's basis is not an optimal one of this LP, so the LP is solved anew."


def library_of(source: object) -> str | None:
    """The top-level package whose model this is, or None. It imports nothing."""
    for kind in type(source).__mro__:
        package = kind.__module__.partition(".")[0]
        if kind.__name__ in _MODEL_CLASSES.get(package, ()):
            return package
    return None


def model_from(source: object, *, integer: Any = None) -> Model:
    """A copy of a highspy, PuLP, Pyomo, linopy, python-mip, PySCIPOpt or gurobipy model.

    Names, sense, constant and bounds are kept. A solved highspy or gurobipy LP brings its basis, so
    that its tableau here is the one that the solver had. docs/solvers.md has the details.

    Parameters
    ----------
    source
        The library's model, or one of twocut's. It is not changed, except that gurobipy applies
        the changes that are pending on it.
    integer
        Which variables are integer, in place of those that the source marks: a list of names, True
        or False for all or for each column, or the model that `source` is the relaxation of.

    Returns
    -------
    Model
        Its `notes` name each choice that was made in reading it.

    Raises
    ------
    InputError
        If the model has a part that is not linear, such as a quadratic term, a special ordered
        set, an indicator constraint or a semicontinuous variable. The message names that part.

    Examples
    --------
    >>> import highspy, twocut
    >>> solver = highspy.Highs()
    >>> _ = solver.silent(), solver.readModel("examples/orchard.lp")
    >>> twocut.model_from(solver).sense
    'max'
    """
    if isinstance(source, Model):
        model, statuses, auxiliary = source, None, set()
    else:
        draft = _draft(source)
        model, statuses, auxiliary = draft.model(), draft.statuses, draft.auxiliary
    if integer is not None:
        notes = tuple(note for note in model.notes if note != _NO_INTEGER_NOTE)
        flags = _integer_flags(model, integer, auxiliary)
        if (model.integer & ~flags).any():  # Its cuts may now remove solutions.
            model = replace(model, cut_count=0, proved_cuts=frozenset())
        model = replace(model, integer=flags, notes=notes)
    elif model is not source and not model.integer.any():
        model = replace(model, notes=(*model.notes, _NO_INTEGER_NOTE))
    return model if statuses is None else _with_basis(model, Basis(np.array(statuses, np.int8)))


def _draft(source: object) -> LibraryDraft:
    if (package := library_of(source)) is None:
        hint = " For a file, use twocut.read_model." if isinstance(source, str | PathLike) else ""
        raise InputError(
            f"source must be a {LIBRARY_NAMES} model, not {type(source).__name__}.{hint}"
        )
    try:
        draft: LibraryDraft = import_module(f"{__package__}.from_{package}").read(source)
    except TwocutError:
        raise
    except Exception as error:  # Each library has errors of its own, as for a value never set.
        cause = f"{type(error).__name__}: {error}"
        raise InputError(f"The {package} model could not be read. {cause}") from error
    return draft


def _integer_flags(model: Model, given: Any, auxiliary: set[int]) -> Bools:
    """A flag for each column, from any of the forms that `model_from` takes."""
    flags = np.zeros(model.column_count, bool)
    if isinstance(given, bool | np.bool_):
        flags[:] = given
        flags[sorted(auxiliary)] = False
        return flags
    if isinstance(given, Model) or library_of(given):
        other = given if isinstance(given, Model) else _draft(given).model()
        given = [other.column_names[column] for column in np.flatnonzero(other.integer)]
    usable = isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping)
    entries: list[Any] = list(given) if usable else [None]
    if all(isinstance(entry, str) for entry in entries):
        index = NameIndex(model.column_names)
        flags[[index.require(name) for name in entries]] = True
    elif len(entries) == len(flags) and all(isinstance(e, bool | np.bool_) for e in entries):
        flags[:] = entries
    else:
        raise InputError(
            "integer must be a list of names, True or False for all variables or for each of the "
            f"{len(flags)}, or a model that marks the integer ones."
        )
    return flags


def _with_basis(model: Model, basis: Basis) -> Model:
    """The model with the solver's basis, if that is optimal. A note tells which it is."""
    try:
        Relaxation.at_basis(model, basis)
    except (InputError, SolverError):
        return replace(model, notes=(*model.notes, _LOST_BASIS_NOTE))
    return replace(model, basis=basis, notes=(*model.notes, _BASIS_NOTE))
