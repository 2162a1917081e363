"""Verdicts on a generator's cuts, and on any one inequality.

### Verdicts

- `proved`, `repaired`, `unproved`, `invalid`: counts.
- `cuts`: a Verdict for each cut, the worst first.

### Verdict

- `cut`, `verdict`, `reason`: the cut, the verdict's word, and a sentence.
- `witness`, `violation`: a solution that it removes, in fractions by name, and by how much; or
  None.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from numbers import Real

from twocut.api.arguments import AnyCut, Point, generator_of, inequality_of, point_of, require
from twocut.custom.generator import Function
from twocut.diagnosis.proofs import verification
from twocut.diagnosis.proofs.validity import DEFAULT_TIME_LIMIT, check_inequality
from twocut.diagnosis.proofs.witness import Witness
from twocut.diagnosis.wording import point_text
from twocut.errors import faults_placed
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import DEFAULT_GENERATOR

_VALUES_SHOWN = 12


@dataclass(frozen=True, eq=False, repr=False)
class CheckResult:
    """The verdict on a cut, and for an invalid one the solution that it removes."""

    cut: AnyCut
    verdict: str
    reason: str
    witness: dict[str, Fraction] | None
    violation: Fraction | None

    @classmethod
    def of(cls, cut: AnyCut, verdict: str, reason: str, witness: Witness | None) -> CheckResult:
        point, violation = (witness.point, witness.violation) if witness else (None, None)
        return cls(cut, verdict, reason, point, violation)

    def __repr__(self) -> str:
        short = self.witness and sum(map(bool, self.witness.values())) <= _VALUES_SHOWN
        return (
            f"{self.reason} {point_text(self.witness)}" if self.witness and short else self.reason
        )


@dataclass(frozen=True, eq=False, repr=False)
class VerifyResult:
    """A verdict on each cut, the worst first, and how many there are of each."""

    cuts: tuple[CheckResult, ...]
    proved: int
    repaired: int
    unproved: int
    invalid: int

    def __repr__(self) -> str:
        counts = ", ".join(
            f"{count} {name}" for name, count in vars(self).items() if name != "cuts"
        )
        worst = [f"{one.cut!r}: {one!r}" for one in self.cuts[:1] if one.witness]
        return "\n".join([f"Verdicts({counts})", *worst])


def verify_cuts(
    model: Model,
    generator: str | Function = DEFAULT_GENERATOR,
    *,
    solution: Point | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    safeguards: Safeguards = PAPER,
) -> VerifyResult:
    """Prove a generator's root cuts in exact arithmetic, and search against those that resist.

    Parameters
    ----------
    model
        The model whose LP relaxation is cut.
    generator
        A built-in generator's name, or a function of your own.
    solution
        A known solution, as `dive` takes it, to try against each cut before any search.
    time_limit
        The seconds for all searches together.
    safeguards
        The tolerances to which the cuts are held.

    Returns
    -------
    Verdicts
        The counts `proved`, `repaired`, `unproved` and `invalid`, and in `cuts` each verdict.

    Examples
    --------
    >>> import twocut
    >>> result = twocut.verify_cuts(twocut.load_example("workshop"), "gmi")
    >>> result.proved, result.invalid
    (2, 0)
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    require(Real, time_limit=time_limit)
    chosen, known = generator_of(generator), None if solution is None else point_of(model, solution)
    with faults_placed("At the root"):
        verified = verification.verify_cuts(
            Relaxation(model), chosen, safeguards, Progress(), time_limit, known
        ).verified
    verdicts = (
        CheckResult.of(cut, verdict.status, verdict.sentence, verdict.witness)
        for _, _, cut, verdict in verification.worst_first(verified)
    )
    return VerifyResult(tuple(verdicts), **verification.count_verdicts(verified))


def check_cut(model: Model, cut: AnyCut, *, time_limit: float = DEFAULT_TIME_LIMIT) -> CheckResult:
    """Whether an inequality holds at every solution of a model.

    Parameters
    ----------
    model
        The model whose solutions count.
    cut
        A text such as "3 x + 2 y <= 7", or `(coefficients, rhs)` as a generator yields it, or a cut
        from any result.
    time_limit
        The seconds for the search.

    Returns
    -------
    Verdict
        Its `verdict` is "valid", "invalid" or "unknown". An invalid cut has a `witness`: a solution
        that it removes, checked in exact arithmetic. "valid" rests on the search of HiGHS.

    Examples
    --------
    >>> import twocut
    >>> result = twocut.check_cut(twocut.load_example("workshop"), "tables <= 1")
    >>> result.verdict, result.witness["tables"] > 1
    ('invalid', True)
    """
    require(Model, model=model)
    require(Real, time_limit=time_limit)
    check = check_inequality(model, inequality_of(model, cut), time_limit)
    return CheckResult.of(cut, check.verdict, check.sentence, check.witness)
