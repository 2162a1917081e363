"""Checks of the public functions' arguments, which name the one that is wrong.

What only some functions need is imported where it is used, so that reading a model stays quick.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from twocut.arrays import Floats
from twocut.errors import InputError
from twocut.geometry.scene import Scene
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.safeguards import Safeguards

if TYPE_CHECKING:
    from twocut.custom.generator import Function
    from twocut.cut import Cut
    from twocut.experiments.dive.target import Target
    from twocut.separation.generators.registry import Generator


class HasCoefficients(Protocol):
    """Any of twocut's cuts in a model's variables."""

    @property
    def coefficients(self) -> Mapping[str, Any]: ...
    @property
    def rhs(self) -> Any: ...


AnyCut: TypeAlias = str | tuple[Mapping[str, Any], Any] | HasCoefficients
Point: TypeAlias = str | PathLike[str] | Mapping[str, Any] | ArrayLike

_WANTED: dict[type, str] = {
    Model: "a model from read_model, load_example or model_from_arrays",
    Tableau: "a tableau from optimal_tableau",
    Scene: "a scene from read_scene, exact_pair_scene or pair_cuts",
    Safeguards: "a twocut.Safeguards",
    PathLike: "a file's name or path",
    str: "a name",
    Real: "a number",
}


def require(kind: type, **arguments: object) -> None:
    """Raises `InputError` unless each argument is of this kind."""
    for label, given in arguments.items():
        if not isinstance(given, kind):
            found = Tableau if isinstance(given, Tableau) else type(given)
            raise InputError(f"{label} must be {_WANTED[kind]}, not {found.__name__}.")


def path_of(path: str | PathLike[str]) -> Path:
    if not isinstance(path, str):
        require(PathLike, path=path)
    return Path(path)


def pair_columns(tableau: Tableau, first: str, second: str) -> tuple[int, int]:
    """The two columns, an integer row first."""
    require(Tableau, tableau=tableau)
    require(str, first=first, second=second)
    rows = tableau.model.column_index(first), tableau.model.column_index(second)
    at_integer = np.isin(rows, tableau.integer_rows)
    return (rows[1], rows[0]) if at_integer[1] and not at_integer[0] else rows


def generator_of(generator: str | Function) -> str | Generator:
    """A built-in generator's name as it is, or else the custom generator that it stands for."""
    from twocut.custom.loading import load_generator

    if not (isinstance(generator, str) or callable(generator)):
        raise InputError(f"generator must be a name or a function, not {type(generator).__name__}.")
    return load_generator(generator)


def plain_integer(value: Any) -> Any:
    """NumPy's integers as Python's. Anything else is left for the engine to refuse."""
    return int(value) if isinstance(value, Integral) and not isinstance(value, bool) else value


def point_of(model: Model, solution: Point) -> Floats:
    """A value for each column, (columns,), from a file, a dict that may omit zeros, or a list."""
    from twocut.formats.solutions import read_solution

    if isinstance(solution, str | PathLike):
        return read_solution(path_of(solution), model)
    if isinstance(solution, Mapping):
        given = {model.column_index(name): value for name, value in solution.items()}
        solution = [given.get(column, 0) for column in range(model.column_count)]
    with suppress(TypeError, ValueError):
        point = np.array(solution, dtype=float)
        if point.shape == (model.column_count,) and np.isfinite(point).all():
            return point
    raise InputError(
        f"solution must be a file, a dict by name, or {model.column_count} finite numbers."
    )


def target_of(model: Model, solution: Point) -> Target:
    """The solution as a dive's x*. Raises `InputError` unless it is feasible."""
    from twocut.experiments.dive.target import given_target

    return given_target(model, point_of(model, solution))


def inequality_of(model: Model, cut: AnyCut, tableau: Tableau | None = None) -> Cut:
    """The cut in the model's columns. Any `s` in it is that of `tableau`, or of the optimum."""
    from twocut.custom.cuts import as_inequality
    from twocut.custom.tableau import PublicTableau
    from twocut.formats.inequality import parse_inequality
    from twocut.lp.relaxation import Relaxation

    if isinstance(cut, str):
        return parse_inequality(
            cut, model, tableau.vertex if tableau else Relaxation(model).solve()
        )
    try:
        return as_inequality(
            model, cut, lambda: PublicTableau.of(tableau or Relaxation(model).tableau())
        )
    except InputError as error:
        raise InputError(f"The cut cannot be used: {error}.") from None
