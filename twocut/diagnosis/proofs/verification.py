"""Proving every cut of a cutting step."""

from __future__ import annotations

import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from twocut.arrays import Floats
from twocut.cut import Cut
from twocut.diagnosis.proofs.proof import STATUSES, Verdict, prove
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT, require_time_limit
from twocut.exact.proving import Prover
from twocut.lp.relaxation import Relaxation
from twocut.lp.tableau import Tableau
from twocut.nodes.cutting_step import CuttingStep, cutting_step
from twocut.nodes.proved_step import proved_step
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import Generator

_SEARCH_SECONDS = (0.3, 2.0)  # For each cut, before the time that is left is shared out.


class Verified(NamedTuple):
    round: int  # From 1.
    tableau: Tableau
    cut: Cut
    verdict: Verdict


class Verification(NamedTuple):
    verified: list[Verified]
    step: CuttingStep  # With the cuts as they were handed out.
    provers: tuple[Prover, ...]  # One for each round.


def verify_cuts(
    relaxation: Relaxation,
    generator: str | Generator,
    safeguards: Safeguards,
    progress: Progress,
    time_limit: float = DEFAULT_TIME_LIMIT,
    solution: Floats | None = None,
) -> Verification:
    """A verdict on each cut of one cutting step, as `twocut cuts` hands it out.

    `time_limit` is for all searches for witnesses together. The proofs have none. A known
    `solution`, of shape (columns,), is the first witness to be tried.
    """
    require_time_limit(time_limit)
    progress.report("Generating the cuts")
    made_in_floats = cutting_step(relaxation, generator, safeguards, progress)
    step, provers, _ = proved_step(made_in_floats, progress, every_cut=True)
    verified: list[Verified] = []
    total = sum(len(made.claimed) for made in step.rounds)
    for number, (made, prover) in enumerate(zip(step.rounds, provers, strict=True), 1):
        for cut in made.claimed:
            progress.report(f"Checking cut {len(verified) + 1} of {total}", len(verified) / total)
            verdict = prove(made.tableau, cut, progress, witness_seconds=0, prover=prover)
            verified.append(Verified(number, made.tableau, cut, verdict))
    verified = _with_witnesses(verified, provers, solution, time_limit, progress)
    return Verification(verified, step, provers)


def _with_witnesses(
    verified: list[Verified],
    provers: Sequence[Prover],
    solution: Floats | None,
    time_limit: float,
    progress: Progress,
) -> list[Verified]:
    """The verdicts after a search against each unproved cut.

    Every cut has a short search before any has a long one, so that valid cuts, which take longest,
    cannot use up the time. A witness against one cut is tried on the others.
    """
    verified, known = list(verified), [] if solution is None else [solution]
    deadline = time.monotonic() + time_limit
    for most in (*_SEARCH_SECONDS, time_limit):
        open_cuts = [k for k, one in enumerate(verified) if _is_open(one.verdict)]
        for done, k in enumerate(open_cuts):
            progress.report(f"Searching against cut {k + 1}", done / len(open_cuts))
            number, tableau, cut, before = verified[k]
            left = deadline - time.monotonic()
            seconds = min(most, left / (len(open_cuts) - done) if most == time_limit else left)
            prover = provers[number - 1]
            verdict = prove(
                tableau, cut, progress, witness_seconds=seconds, prover=prover, known=known
            )
            if verdict.witness is not None:
                known.append(np.array([*verdict.witness.point.values()], float))
            kept = before if seconds <= 0 and verdict.witness is None else verdict
            verified[k] = Verified(number, tableau, cut, kept)
    return verified


def _is_open(verdict: Verdict) -> bool:
    return verdict.status == "unproved" and not verdict.searched_fully


def count_verdicts(verified: Sequence[Verified]) -> dict[str, int]:
    return {status: sum(one.verdict.status == status for one in verified) for status in STATUSES}


def worst_first(verified: Sequence[Verified]) -> list[Verified]:
    return sorted(
        verified,
        key=lambda one: (-STATUSES.index(one.verdict.status), -(one.verdict.distance or 0)),
    )
