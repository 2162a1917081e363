"""The LP that SCIP has just solved, as a model with a basis."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain
from typing import Any

import numpy as np

from twocut.arrays import Floats
from twocut.errors import SolverError
from twocut.formats.text.names import FreshNames
from twocut.lp.basis import BASIC, LOWER, UPPER, ZERO, Basis
from twocut.lp.model import SUBPROBLEM_NOTE, Model

_STATUSES = {"lower": LOWER, "basic": BASIC, "upper": UPPER, "zero": ZERO}


@dataclass(frozen=True, eq=False)
class CurrentLp:
    """A copy of SCIP's LP: the presolved model under a node's bounds, with the cuts so far.

    Its value is in the terms of the user's objective. `variables` are SCIP's own, and may be used
    only until SCIP goes on.
    """

    model: Model
    basis: Basis
    variables: list[Any]  # By column.


def current_lp(scip: Any, named_rows: list[tuple[str, Any]] | None = None) -> CurrentLp:
    """The LP of a `pyscipopt.Model`, from inside a callback. `named_rows` may reorder its rows.

    Raises `SolverError` if it has no basis, or if a pricer may yet add columns to it.
    """
    named_rows = named_rows or [(row.name, row) for row in scip.getLPRowsData()]
    columns, rows = scip.getLPColsData(), [row for _, row in named_rows]
    if not scip.isLPSolBasic():
        raise SolverError("SCIP's LP solution has no basis.")
    if not scip.allColsInLP() or any(row.isModifiable() for row in rows):
        raise SolverError("SCIP's LP does not have all of its columns yet.")
    variables = [column.getVar() for column in columns]

    def limits(values: list[float], constants: Floats | float = 0.0) -> Floats:
        array = np.array(values, float)
        array[abs(array) >= scip.infinity()] *= np.inf
        array -= constants
        return array

    entries = [sorted(zip(positions_of(row), row.getVals(), strict=True)) for row in rows]
    flat = np.array(list(chain.from_iterable(entries)), float).reshape(-1, 2)
    constants = np.array([row.getConstant() for row in rows], float)
    cost = np.array([column.getObjCoeff() for column in columns], float)
    scale, offset = _objective_terms(scip, variables, cost)
    model = Model(
        name=scip.getProbName(),
        sense="max" if scale < 0 else "min",
        column_names=_distinct([variable_name(variable) for variable in variables]),
        row_names=_distinct([name or "row" for name, _ in named_rows]),
        cost=scale * cost + 0.0,
        offset=offset,
        starts=np.cumsum([0, *map(len, entries)], dtype=np.int32),
        columns=flat[:, 0].astype(np.int32),
        values=flat[:, 1].copy(),
        row_lower=limits([row.getLhs() for row in rows], constants),
        row_upper=limits([row.getRhs() for row in rows], constants),
        lower=limits([column.getLb() for column in columns]),
        upper=limits([column.getUb() for column in columns]),
        integer=np.array([column.isIntegral() for column in columns], bool),
        notes=(SUBPROBLEM_NOTE,) * (scip.getDepth() > 0),
    )
    statuses = [_STATUSES[part.getBasisStatus()] for part in (*columns, *rows)]
    return CurrentLp(model, Basis(np.array(statuses, np.int8)), variables)


def positions_of(row: Any) -> list[int]:
    """The LP's columns in which a row of SCIP has its values."""
    return [column.getLPPos() for column in row.getCols()]


def variable_name(variable: Any) -> str:
    """The user's name for a variable of the presolved model, to which SCIP adds `t_`."""
    return str(variable.name).removeprefix("t_") or "x"


def _distinct(names: list[str]) -> tuple[str, ...]:
    return tuple(map(FreshNames(()).like, names))


def _objective_terms(scip: Any, variables: list[Any], cost: Floats) -> tuple[float, float]:
    """The factor and the constant that turn SCIP's objective back into the user's.

    PySCIPOpt does not tell the factor, so it is read off the values of two points.
    """
    point = scip.createSol()
    try:
        offset = scip.getSolObjVal(point)
        if not cost.any():
            return (-1.0 if scip.getObjectiveSense() == "maximize" else 1.0), offset
        # The step is long, so that a large constant does not swallow its digits.
        column = int(abs(cost).argmax())
        step = 2.0 ** np.ceil(np.log2(max(1, abs(offset / cost[column]))))
        scip.setSolVal(point, variables[column], step)
        return float(f"{(scip.getSolObjVal(point) - offset) / (step * cost[column]):.13g}"), offset
    finally:
        scip.freeSol(point)
