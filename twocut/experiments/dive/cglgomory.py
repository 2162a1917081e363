"""The paper's second setup (section 4.2): one-row cuts from COIN-OR's CglGomory."""

from __future__ import annotations

import os
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from importlib.util import find_spec
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from twocut.custom.generator import flush_c_output
from twocut.cut import Cut
from twocut.errors import MissingLibraryError, SolverError
from twocut.lp.basis import BASIC, UPPER, Basis
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.separation.generators.registry import Generator, Separator
from twocut.separation.generators.round import Round
from twocut.separation.origins import CglOrigin, RowOrigin

_LEAST_VIOLATION = 1e-9
_ORIGIN = CglOrigin("gmi", ())
_SILENCE = threading.Lock()


def on_cglgomory(generator: Generator) -> Generator:
    """`generator` with CglGomory's cuts in place of its own GMI cuts."""
    if find_spec("mip") is None:
        raise MissingLibraryError(
            "The base cglgomory needs python-mip, which is not installed. "
            'Install twocut with its extra: pip install ".[cgl]".'
        )
    return replace(generator, separate=partial(_separate, generator.separate))


def _separate(separate: Separator, tableau: Tableau, progress: Progress) -> Round:
    ours = separate(tableau, progress)
    theirs = gomory_cuts(tableau.vertex) if tableau.fractional_rows.size else []
    return replace(
        ours,
        cuts=(*theirs, *(cut for cut in ours.cuts if not isinstance(cut.origin, RowOrigin))),
        rejected=tuple(cut for cut in ours.rejected if not isinstance(cut.origin, RowOrigin)),
    )


def gomory_cuts(vertex: Vertex) -> list[Cut]:
    """What CglGomory, as Cbc sets it up for a root node, makes of this vertex's basis.

    This goes through python-mip's binding of Cbc's C interface, since `mip.Model` cannot be
    given a basis, and Clp left to itself would cut from another one.
    """
    binding = import_module("mip.cbc")
    if not binding.has_cbc:
        raise MissingLibraryError("The base cglgomory needs Cbc, which python-mip could not load.")
    cbc, ffi = binding.cbclib, binding.ffi
    solver, pool = cbc.Cbc_newModel(), cbc.OsiCuts_new()
    try:
        cbc.Cbc_setLogLevel(solver, 0)
        with _silenced():
            _load(cbc, ffi, solver, vertex.model, vertex.basis)
            _solve_from_basis(cbc, solver, vertex)
            cbc.Cbc_generateCuts(solver, cbc.CT_Gomory, pool, 0, 0)
        cuts = (_read_cut(cbc, ffi, pool, k, vertex) for k in range(cbc.OsiCuts_sizeRowCuts(pool)))
        return [cut for cut in cuts if cut is not None]
    finally:
        cbc.OsiCuts_delete(pool)
        cbc.Cbc_deleteModel(solver)


def _load(cbc: Any, ffi: Any, solver: Any, model: Model, basis: Basis) -> None:
    """Hands the model to Cbc, with numbers for names, since a basis file cannot spell them all."""
    cost, huge = (model.cost if model.sense == "min" else -model.cost).tolist(), np.finfo(float).max
    lower, upper = (
        by.clip(-huge, huge).tolist() for by in (model.variable_lower, model.variable_upper)
    )
    for j, integer in enumerate(model.integer.tolist()):
        numbers = lower[j], upper[j], cost[j], bytes([integer])
        cbc.Cbc_addCol(solver, b"V%07d" % j, *numbers, 0, ffi.NULL, ffi.NULL)
    # Clp has no room for a basis, and crashes on reading one, until it has solved something.
    cbc.Cbc_setLPmethod(solver, cbc.LPM_Dual)
    cbc.Cbc_resolve(solver)
    columns = ffi.from_buffer("int[]", np.ascontiguousarray(model.columns, dtype=np.intc))
    values = ffi.from_buffer("double[]", np.ascontiguousarray(model.values))
    status = basis.status.tolist()
    for row, (start, end) in enumerate(pairwise(model.starts.tolist()), model.column_count):
        # The interface has no ranged rows; the side that is not tight plays no part in a cut.
        at_upper = status[row] == UPPER or lower[row] == -huge
        sense = b"E" if lower[row] == upper[row] else b"L" if at_upper else b"G"
        entries, side = (end - start, columns + start, values + start), upper if at_upper else lower
        cbc.Cbc_addRow(solver, b"V%07d" % row, *entries, sense, side[row])
    cbc.Cbc_getColLower(solver)  # It makes Cbc pass its buffered rows on to Clp.


def _solve_from_basis(cbc: Any, solver: Any, vertex: Vertex) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "vertex.bas")
        path.write_text(_basis_with_values(vertex))
        cbc.Cbc_readBasis(solver, bytes(path))
    if cbc.Cbc_resolve(solver) != 0:
        raise SolverError("Clp could not solve the LP for CglGomory.")


@contextmanager
def _silenced() -> Iterator[None]:
    """Discards standard output, where Clp writes at any log level, which would spoil `--json`."""
    with _SILENCE, Path(os.devnull).open("wb") as nowhere:
        standard = os.dup(1)
        os.dup2(nowhere.fileno(), 1)
        try:
            yield
        finally:
            flush_c_output()
            os.dup2(standard, 1)
            os.close(standard)


def _read_cut(cbc: Any, ffi: Any, pool: Any, index: int, vertex: Vertex) -> Cut | None:
    """One cut of the pool, scaled like ours, or None if it does not cut off the vertex.

    CglGomory does not say which row a cut came from.
    """
    count = cbc.OsiCuts_nzRowCut(pool, index)
    columns = np.array(ffi.unpack(cbc.OsiCuts_idxRowCut(pool, index), count), dtype=np.int32)
    values = np.array(ffi.unpack(cbc.OsiCuts_coefRowCut(pool, index), count), dtype=float)
    rhs = cbc.OsiCuts_rhsRowCut(pool, index)
    sign = -1 if cbc.OsiCuts_senseRowCut(pool, index) == b"L" else 1
    shortfall = rhs - float(values @ vertex.point[columns])
    if not count or sign * shortfall <= _LEAST_VIOLATION:
        return None
    kept = np.flatnonzero(values)
    kept = kept[np.argsort(columns[kept])]
    scaled = values[kept] / shortfall
    depth = float(1 / np.linalg.norm(scaled))
    names = vertex.model.column_names
    return Cut(columns[kept], scaled, rhs / shortfall, names, _ORIGIN, depth, None, (index, depth))


def _basis_with_values(vertex: Vertex) -> str:
    """An MPS basis file that gives values too, which is the only kind that Cbc starts from."""
    status, point = vertex.basis.status, vertex.point
    columns, rows = status[: len(point)], len(point) + np.flatnonzero(status[len(point) :] != BASIC)
    cards = [
        f" X{'U' if status[row] == UPPER else 'L'} V{j:07}  V{row:07}  {point[j]:.17g}"
        for j, row in zip(np.flatnonzero(columns == BASIC).tolist(), rows.tolist(), strict=True)
    ]
    at_upper = np.flatnonzero(columns == UPPER).tolist()
    cards += [f" UL V{j:07}  _dummy_   {point[j]:.17g}" for j in at_upper]
    return "\n".join(["NAME          vertex      VALUES", *cards, "ENDATA", ""])
