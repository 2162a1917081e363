"""A model's optimal tableau, and its pairs of rows.

### Tableau

- `model`, `lp_value`, `point`: the LP, its value, and its optimum by name.
- `basis`: "basic", "lower", "upper" or "free" for each column, and for each row as `s[row]`.
- `basic_names`, `fractional_names`: all rows, and the fractional rows.
- `nonbasics`: each Nonbasic, by name.
- `row(name, *, exact=False)`, `objective_row(*, exact=False)`: a Row, in floats or fractions.
- `inverse_row(name, *, exact=False)`: that row of the basis inverse, by constraint. A constraint
  reads `a·x + s = b`, or `a·x − s = b` if it has no upper side.

### Row

- `basic`, `value`, `coefficients`: `basic = value + Σ coefficients[s] × s`, without zeros.
- `integer`: whether `basic` is an integer at every solution.

### Nonbasic

- `integer`: whether `s` is an integer at every solution.
- `at`, `bound`: "lower", "upper" or "free", and the value at which it rests.
- `variable`, `slack`: the name of its column or row, and whether that is a row.
- `constant`, `coefficients`: `s` in the model's variables.
"""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path

from twocut.api.arguments import require
from twocut.custom.tableau import PublicTableau
from twocut.errors import InputError
from twocut.formats.bases import named_basis, parse_basis
from twocut.formats.files import read_bytes
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.safeguards import PAPER, Safeguards


def optimal_tableau(
    model: Model,
    *,
    safeguards: Safeguards = PAPER,
    basis: Mapping[str, str] | str | PathLike[str] | None = None,
) -> PublicTableau:
    """The optimal simplex tableau of a model's LP relaxation, solved without presolve.

    Parameters
    ----------
    model
        A model from `read_model`, `load_example` or `model_from_arrays`.
    safeguards
        The tolerances to which every cut of this tableau is held.
    basis
        An optimal basis to take in place of the one that HiGHS finds: a basis file, or a dict as in
        `Tableau.basis`. In the dict, a column that is left out is at its lower bound, and a row's
        slack that is left out is basic.

    Returns
    -------
    Tableau
        Read it with `row`, or pass it to `pairs`, `pair_cuts` or `exact_pair_scene`.

    Raises
    ------
    NoTableauError
        If the LP is infeasible or unbounded.

    Examples
    --------
    >>> import twocut
    >>> twocut.optimal_tableau(twocut.load_example("workshop"))
    Tableau('workshop', 2 fractional rows, 2 integer rows)
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    if basis is None:
        return PublicTableau.of(Relaxation(model).tableau(safeguards))
    if isinstance(basis, Mapping):
        given = named_basis(model, basis)
    elif isinstance(basis, str | PathLike):
        given = parse_basis(read_bytes(Path(basis)), model, Path(basis).name)
    else:
        raise InputError(f"basis must be a dict or a file, not {type(basis).__name__}.")
    return PublicTableau.of(Relaxation.at_basis(model, given).tableau(safeguards))


def pairs(tableau: Tableau) -> list[tuple[str, str]]:
    """The pairs of rows on which the paper builds its cuts.

    Parameters
    ----------
    tableau
        A tableau from `optimal_tableau`.

    Returns
    -------
    list of (str, str)
        The names of each basic integer variable at an integer value with each fractional one.

    Examples
    --------
    >>> import twocut
    >>> tableau = twocut.optimal_tableau(twocut.load_example("workshop"))
    >>> ("tables", "chairs") in twocut.pairs(tableau)
    True
    """
    require(Tableau, tableau=tableau)
    names = tableau.model.column_names
    return [(names[i], names[ell]) for i in tableau.integer_rows for ell in tableau.fractional_rows]
