"""Round after round of cuts, with no branching.

### Rounds

- `status`, `reason`, `rounds`: as in `twocut rounds`, but `reason` is None unless they stalled.

### Round

- `model`, `lp_value`, `point`: the LP with its earlier cuts, its value or None, and its optimum.
- `cuts`: those made there.
"""

from __future__ import annotations

from dataclasses import dataclass, field

from twocut.api.arguments import generator_of, plain_integer, require
from twocut.arrays import Number
from twocut.custom.generator import Function
from twocut.cut import Cut
from twocut.experiments.dive.settings import check_count
from twocut.lp.model import Model
from twocut.nodes.rounds import DEFAULT_ROUNDS, Rounds, RoundsStatus
from twocut.notation import number_text
from twocut.safeguards import PAPER, Safeguards


@dataclass(frozen=True, eq=False, repr=False)
class RoundResult:
    """One LP of the rounds, and the cuts that were made from it."""

    model: Model  # With the earlier cuts.
    lp_value: Number | None
    point: dict[str, Number]
    cuts: tuple[Cut, ...]

    def __repr__(self) -> str:
        value = "no optimum" if self.lp_value is None else number_text(self.lp_value, 10)
        return f"Round({value}, {len(self.cuts)} cut{'s' * (len(self.cuts) != 1)})"


@dataclass(frozen=True, eq=False)
class RoundsResult:
    """Every LP that was solved, and why the rounds ended."""

    status: RoundsStatus
    reason: str | None  # Why they stalled.
    rounds: tuple[RoundResult, ...]
    record: Rounds = field(repr=False)


def cutting_rounds(
    model: Model,
    generator: str | Function = "gmi",
    *,
    max_rounds: int = DEFAULT_ROUNDS,
    exact: bool = False,
    safeguards: Safeguards = PAPER,
) -> RoundsResult:
    """Add a generator's cuts and solve again, until the LP optimum is integral.

    Parameters
    ----------
    model
        The model whose LP relaxation is the first LP.
    generator
        A built-in generator's name, "gomory" for the fractional cut, or a function of your own.
    max_rounds
        Add cuts at most so many times.
    exact
        Whether to compute in fractions, and to give them.
    safeguards
        The tolerances to which cuts in floats are held.

    Returns
    -------
    Rounds
        The `status`, and in `rounds` each LP with its `lp_value`, `point`, `cuts` and `model`. An
        exception in the generator gives the status "stalled", with the cause in `reason`.

    Examples
    --------
    >>> import twocut
    >>> result = twocut.cutting_rounds(twocut.load_example("textbook"), exact=True)
    >>> result.status, result.rounds[-1].cuts
    ('integral', ())
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    check_count("max_rounds", max_rounds := plain_integer(max_rounds), 0)
    first = Rounds.start(model, exact=exact or None, safeguards=safeguards)
    done = first.run(generator_of(generator), max_rounds)

    def number(value: Number) -> Number:
        return value if exact else float(value)

    models = [lp.model for lp in done.lps] if exact else done.models_in_floats()
    listed = (
        RoundResult(
            model=models[k],
            lp_value=None if lp.value is None else number(lp.value),
            point={name: number(value) for name, value in lp.point.items()},
            cuts=done.cuts[k] if exact else done.cuts_in_floats(k),
        )
        for k, lp in enumerate(done.lps)
    )
    return RoundsResult(done.status, done.obstacle, tuple(listed), done)
