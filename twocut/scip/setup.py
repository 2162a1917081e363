"""What can be asked before a solve, with or without PySCIPOpt installed."""

from importlib.util import find_spec
from itertools import count
from typing import Any

from twocut.errors import InputError, MissingLibraryError
from twocut.formats.libraries.sources import library_of
from twocut.safeguards import CGLGMI

# The separator's defaults. A solver's tolerances call for the stricter safeguards.
ROUNDS = 5
SAFEGUARDS = CGLGMI


def require_pyscipopt() -> None:
    if find_spec("pyscipopt") is None:
        raise MissingLibraryError("SCIP is not installed. Get it with: pip install pyscipopt")


def require_unsolved(scip: Any) -> None:
    """Raises `InputError` unless this is a `pyscipopt.Model` that still takes plug-ins."""
    if library_of(scip) != "pyscipopt":
        raise InputError(f"scip must be a pyscipopt.Model, not {type(scip).__name__}.")
    if scip.getStageName() not in ("INIT", "PROBLEM"):
        raise InputError(
            "SCIP has begun to solve this model, and takes no plug-in now. Make this call before "
            "presolve() and optimize(), or after freeTransform()."
        )


def free_name(scip: Any, section: str) -> str:
    """`twocut`, or `twocut2` and so on if that section of SCIP's parameters has the name."""
    taken = scip.getParams()
    names = (f"twocut{number}" if number > 1 else "twocut" for number in count(1))
    return next(name for name in names if f"{section}/{name}/priority" not in taken)
