"""Proving again the cuts that come back from storage, where anyone may have changed them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from twocut.cut import Cut
from twocut.errors import InputError
from twocut.exact.proving import Prover, with_proved_cuts
from twocut.lp.model import Model
from twocut.lp.tableau import Tableau
from twocut.origin import CUSTOM
from twocut.progress import Progress


class Reproved(NamedTuple):
    model: Model  # With the cuts as its last rows.
    work: int  # As `Prover.work`.


def with_cuts_proved_again(
    tableau: Tableau, cuts: Sequence[Cut], work_limit: float, progress: Progress
) -> Reproved:
    """The tableau's LP with these cuts, of which those that can be derived again are proved.

    A proved row is the one that the derivation gives, which is the claimed one but for rounding.
    Any other row is added as it is, and is not marked as proved.
    """
    prover, rows = Prover(tableau, progress), []
    for claimed in cuts:
        cut = fitted(tableau, claimed)
        try:
            rows.append(prover.proved(cut) if prover.work < work_limit else cut)
        except (InputError, ArithmeticError):  # The origin describes no body.
            rows.append(cut)
    return Reproved(with_proved_cuts(tableau.model, rows), prover.work)


def fitted(tableau: Tableau, cut: Cut) -> Cut:
    """The cut, with its origin only if that fits the tableau. One without is never proved."""
    with np.errstate(all="ignore"):
        violation = cut.violation(tableau.vertex.point)
    rows = cut.origin.rows
    fits = len(set(rows)) == len(rows) and np.isin(rows, tableau.basic).all()
    if not fits or not 0 < violation < np.inf:
        return replace(cut, origin=CUSTOM, proved=False)
    return replace(cut, depth=1.0, proved=False, scale=Fraction(violation))
