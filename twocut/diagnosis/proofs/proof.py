"""The verdict of exact arithmetic on a cut as it was emitted."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import check_at, check_cut
from twocut.diagnosis.proofs.witness import Witness
from twocut.diagnosis.wording import relative_to
from twocut.errors import LimitError, NoProofError, SolverError
from twocut.exact.proving import Prover
from twocut.exact.rationals import fraction, rational
from twocut.exact.repair import REPAIR_TOLERANCE, as_row, nearest_valid
from twocut.lp.tableau import Tableau
from twocut.notation import number_text
from twocut.origin import CUSTOM
from twocut.progress import Progress

ProofStatus: TypeAlias = Literal["proved", "repaired", "unproved", "invalid"]
STATUSES: tuple[ProofStatus, ...] = ("proved", "repaired", "unproved", "invalid")

WITNESS_SECONDS = 5.0


@dataclass(frozen=True)
class Verdict:
    status: ProofStatus
    sentence: str  # With the reason, and what the verdict is relative to.
    repaired: Cut | None = None  # The proved cut, where the status is `repaired`.
    # The largest relative change to a number of the cut that makes it a proved one.
    distance: float | None = None
    witness: Witness | None = None  # Where the status is `invalid`.
    searched_fully: bool = False  # Whether a complete search for a witness found none.

    def __str__(self) -> str:
        return self.sentence


def prove(
    tableau: Tableau,
    cut: Cut,
    progress: Progress | None = None,
    *,
    witness_seconds: float = WITNESS_SECONDS,
    prover: Prover | None = None,
    known: Sequence[Floats] = (),
) -> Verdict:
    """Derive the cut again in rationals and compare it with the decimals that print its floats.

    If that fails, HiGHS has `witness_seconds` to find a feasible point that the cut removes. The
    `prover` that handed the cut out knows the LP's earlier cuts as they were handed out. The
    `known` solutions, each of shape (columns,), are tried before the search.
    """
    progress = progress or Progress()
    progress.check()
    if not (np.isfinite(cut.values).all() and math.isfinite(cut.rhs)):
        return Verdict("unproved", "Unproved: the cut holds a number that is not finite.")
    prover = prover or Prover(tableau, progress)
    scope = relative_to(prover.model)
    distance = None
    try:
        exact, scale = prover.exact(), rational(cut.scale)
        terms, rhs = exact.in_model_variables(prover.derived(cut).psi)
        valid = {j: value * scale for j, value in terms.as_vector().items()}, rhs * scale
        repair = nearest_valid(exact, valid, as_row(cut))
    except (NoProofError, SolverError, LimitError) as error:
        reason = str(error)
    else:
        distance = float(repair.distance)
        if not repair.distance:
            return Verdict(
                "proved", f"Proved in exact arithmetic, as it stands{scope}.", distance=0.0
            )
        if repair.is_close:
            sentence = (
                f"Repaired: a cut within {distance:.1e} of this one "
                f"is proved in exact arithmetic{scope}."
            )
            found, side = repair.cut
            in_order = {j: fraction(found[j]) for j in sorted(found)}
            repaired = Cut.of(prover.model, in_order, fraction(side), origin=cut.origin)
            return Verdict("repaired", sentence, repaired, distance)
        reason = (
            f"The nearest cut that could be proved differs by {distance:.1e}, "
            f"which is more than {REPAIR_TOLERANCE:g}."
        )
    if (check := check_at(prover.model, cut, known, progress)) is None:
        if witness_seconds <= 0:
            return Verdict("unproved", f"Unproved{scope}. {reason}", distance=distance)
        check = check_cut(prover.model, cut, witness_seconds, progress)
    if check.witness is not None:
        amount = number_text(check.witness.violation)
        sentence = f"Invalid{scope}: an exactly feasible point violates it by {amount}."
        sentence += f" {reason}" * (cut.origin != CUSTOM)
        return Verdict("invalid", sentence, distance=distance, witness=check.witness)
    searched = "A complete" if check.verdict == "valid" else "An incomplete"
    sentence = (
        f"Unproved{scope}. {reason} {searched} search found no feasible point that it removes."
    )
    return Verdict("unproved", sentence, distance=distance, searched_fully=check.verdict == "valid")
