"""Keeping the LPs of a solve as SCIP meets them, and watching its cuts for one that removes x*."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Container
from dataclasses import replace
from typing import Any

import numpy as np
from pyscipopt import SCIP_EVENTTYPE, SCIP_LPSOLSTAT, Eventhdlr

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.capture.records import Recording, RemovingCut, SolverLp
from twocut.errors import TwocutError
from twocut.scip.current_lp import current_lp, positions_of

# PySCIPOpt does not tell which separator made a row, but each names its rows in its own way.
_SEPARATORS = {
    "gom": "gomory",
    "scg": "strongcg",
    "cmir": "cmir",
    "objcmir": "cmir",
    "flowcover": "flowcover",
    "objflowcover": "flowcover",
    "lci": "knapsackcover",
    "objlci": "knapsackcover",
    "zerohalf": "zerohalf",
    "implbd": "impliedbounds",
    "clique": "clique",
    "mcf": "mcf",
    "mix": "mixing",
    "oddcycle": "oddcycle",
    "rlt": "rlt",
    "objrow": "intobj",
    "cgcut": "cgmip",
}
_KNAPSACK_CUT = re.compile(r"_(?:mcseq|ewseq|lmci|lewi)_?[0-9]+$")
_STEM = re.compile(r"twocut[0-9]*|[A-Za-z]+")
_MOST_ENTRIES = 5_000_000
_CONSTRAINT, _SEPARATOR = 2, 3  # Of SCIP's codes for a row's origin.
_TOLERANCE = 1e-6  # SCIP's own for a row, as a share of its side or its terms.


def separator_of(row: Any) -> str | None:
    """The name of what made a cut, or None if the row states one of the model's constraints."""
    origin = row.getOrigintype()
    if origin != _SEPARATOR and _KNAPSACK_CUT.search(row.name):
        return "knapsack"
    if origin == _CONSTRAINT:
        return None
    stem = found[0] if (found := _STEM.match(row.name)) else "other"
    return _SEPARATORS.get(stem, stem)


class Recorder(Eventhdlr):
    """Fills a `Recording`. `solution` has a value for each of the user's variables."""

    def __init__(
        self, nodes: Container[int], max_lps: int, solution: list[tuple[Any, float]] | None
    ) -> None:
        self._nodes, self._max_lps, self._solution = nodes, max_lps, solution
        self.recording = Recording()
        self._entries = 0
        self._last_lp: object = None
        self._rounds: Counter[tuple[int, int]] = Counter()
        # x* in the presolved variables, by their index, and its value.
        self._values: dict[int, float] = {}
        self._value = 0.0

    def eventinit(self) -> None:
        self._last_lp = None
        self._rounds.clear()

    def eventinitsol(self) -> None:
        for kind in (SCIP_EVENTTYPE.LPEVENT, SCIP_EVENTTYPE.ROWADDEDSEPA):
            self.model.catchEvent(kind, self)
        if self._solution is not None:
            scip: Any = self.model
            point = scip.createOrigSol()
            for variable, value in self._solution:
                scip.setSolVal(point, variable, value)
            self._values = {v.getIndex(): point[v] for v in scip.getVars(transformed=True)}
            self._value = scip.getSolObjVal(point)
            scip.freeSol(point)

    def eventexitsol(self) -> None:
        for kind in (SCIP_EVENTTYPE.LPEVENT, SCIP_EVENTTYPE.ROWADDEDSEPA):
            self.model.dropEvent(kind, self)

    def eventexec(self, event: Any) -> None:
        """SCIP's callback. A round's first cut arrives while its LP is still solved."""
        scip: Any = self.model
        if scip.inProbing() or scip.getLPSolstat() != SCIP_LPSOLSTAT.OPTIMAL:
            return
        try:
            node = scip.getCurrentNode()
            if node.getDepth() == 0 or node.getNumber() in self._nodes:
                self._keep(node)
            if event.getType() == SCIP_EVENTTYPE.ROWADDEDSEPA and self._solution is not None:
                self._check(event.getRow(), node)
        except Exception as error:  # One that left the callback would end the solve.
            cause = str(error) if isinstance(error, TwocutError) else repr(error)
            self.recording.left_out[cause] += 1

    def _keep(self, node: Any) -> None:
        scip, recording = self.model, self.recording
        # Dives and strong branching count as LPs too, and leave this one as it was.
        place = scip.getNRuns(), node.getNumber()
        lp = place, scip.getNLPRows(), scip.getNCutsApplied(), scip.getNNodeLPIterations()
        if lp == self._last_lp:
            return
        self._last_lp = lp
        self._rounds[place] += 1
        if len(recording.lps) >= self._max_lps:
            recording.left_out["The limit max_lps was reached."] += 1
        elif self._entries >= _MOST_ENTRIES:
            recording.left_out[f"The LPs kept have {_MOST_ENTRIES:,} numbers."] += 1
        else:
            recording.lps.append(kept := self._copy(node))
            self._entries += len(kept.model.values) + kept.model.column_count + kept.model.row_count

    def _copy(self, node: Any) -> SolverLp:
        """The current LP, with the cuts as its last rows, each named for its separator."""
        scip: Any = self.model
        made = [(row, separator_of(row)) for row in scip.getLPRowsData()]
        made.sort(key=lambda pair: pair[1] is not None)
        named = [(f"{by}_{row.getLPPos() + 1}" if by else row.name, row) for row, by in made]
        lp = current_lp(scip, named)
        separators = {
            name: by for name, (_, by) in zip(lp.model.row_names, made, strict=True) if by
        }
        return SolverLp(
            model=replace(lp.model, basis=lp.basis, cut_count=len(separators)),
            run=scip.getNRuns(),
            node=node.getNumber(),
            depth=node.getDepth(),
            round=self._rounds[scip.getNRuns(), node.getNumber()] or None,
            separators=separators,
            solution=None if self._solution is None else self._point(lp.variables),
        )

    def _point(self, variables: list[Any]) -> Floats:
        return np.array([self._values[variable.getIndex()] for variable in variables])

    def _check(self, row: Any, node: Any) -> None:
        recording, separator = self.recording, separator_of(row)
        if recording.first_invalid is not None or separator is None:
            return
        recording.checked_cuts += 1
        if not (excess := self._excess(row)) or not self._must_keep_solution(row, separator):
            return
        lp, sign = self._copy(node), -np.sign(excess)
        terms = dict(zip(positions_of(row), (sign * np.array(row.getVals())).tolist(), strict=True))
        side = (row.getRhs() if excess > 0 else row.getLhs()) - row.getConstant()
        cut = Cut.of(lp.model, terms, sign * side)
        recording.first_invalid = RemovingCut(separator, cut, abs(excess), replace(lp, cut=cut))

    def _excess(self, row: Any) -> float:
        """How far x* is above the row's upper side, or minus how far below its lower; else 0."""
        terms = self._point([column.getVar() for column in row.getCols()]) * row.getVals()
        activity = float(terms.sum()) + row.getConstant()
        excess = activity - min(max(activity, row.getLhs()), row.getRhs())
        return float(excess) if abs(excess) > _TOLERANCE * max(1, np.abs(terms).sum()) else 0.0

    def _must_keep_solution(self, cut: Any, separator: str) -> bool:
        """Whether x* meets all that the cut may rest on, so that its removal is a fault."""
        scip: Any = self.model
        if separator in ("knapsack", *_SEPARATORS.values()):
            # SCIP's own cuts may use that only solutions better than its best are wanted.
            lead = scip.getPrimalbound() - self._value
            lead *= 1 if scip.getObjectiveSense() == "minimize" else -1
            if lead <= _TOLERANCE * max(1, abs(self._value)):
                return False
        local, variables = cut.isLocal(), scip.getVars(transformed=True)
        bounds = np.array(
            [
                (v.getLbLocal(), v.getUbLocal()) if local else (v.getLbGlobal(), v.getUbGlobal())
                for v in variables
            ]
        )
        point = self._point(variables)
        if (abs(point - point.clip(*bounds.T)) > _TOLERANCE * abs(point).clip(1)).any():
            return False
        rows = (row for row in scip.getLPRowsData() if local or not row.isLocal())
        return not any(map(self._excess, rows))
