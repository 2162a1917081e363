"""References from a finding to the pair, and perhaps the cut, whose picture shows it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from twocut.geometry.choice import CutChoice
from twocut.geometry.paper.cuts import Kind
from twocut.lp.tableau import Tableau
from twocut.origin import Origin


class CutRef(NamedTuple):
    """A pair of rows, as (horizontal, vertical) basic columns, and perhaps one of its cuts."""

    pair: tuple[int, int]
    choice: CutChoice = CutChoice()


def ref_of_row(tableau: Tableau, row: int, kind: Kind | None = None) -> CutRef | None:
    """This row with the partner that shares most rays with it, as the paper pairs if it can."""
    if row not in tableau.basic or len(tableau.basic) < 2:
        return None
    horizontal = row in tableau.integer_rows
    partners = tableau.fractional_rows if horizontal else tableau.integer_rows
    if not partners.size:
        partners = tableau.basic[tableau.basic != row]
    own, others = tableau.rows([row]).rays, tableau.rows(partners).rays
    shared = others.reduce(np.add, (own.dense()[0] != 0)[others.indices].astype(float))
    partner = int(partners[np.argmax(shared)])
    return CutRef((row, partner) if horizontal else (partner, row), CutChoice(kind=kind))


def ref_of_ray(tableau: Tableau, variable: int) -> CutRef | None:
    """A pair in which this nonbasic variable has a ray."""
    moves = np.zeros(1)
    if (position := np.flatnonzero(tableau.nonbasic.variables == variable)).size:
        moves = np.abs(tableau.rows(tableau.basic).rays.dense(position)).ravel()
    return ref_of_row(tableau, int(tableau.basic[np.argmax(moves)])) if moves.any() else None


def ref_of_cut(tableau: Tableau, origin: Origin) -> CutRef | None:
    """The pair that shows a cut. A GMI cut has one row, which is given a partner."""
    if len(origin.rows) == 1:
        return ref_of_row(tableau, origin.rows[0], origin.choice.kind)
    return CutRef((origin.rows[-2], origin.rows[-1]), origin.choice) if origin.rows else None
