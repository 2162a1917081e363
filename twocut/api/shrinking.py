"""Shrinking a model on which a generator makes an invalid cut.

### Shrunk

- `status`, `reason`: as in `twocut shrink`.
- `model`, `cut`, `witness`, `violation`: None if no invalid cut was found.
"""

from numbers import Real

from twocut.api.arguments import Point, generator_of, plain_integer, require, target_of
from twocut.custom.generator import Function
from twocut.experiments.dive.settings import DiveSettings
from twocut.lp.model import Model
from twocut.safeguards import PAPER, Safeguards
from twocut.shrinking.shrinker import TIME_LIMIT, Shrunk, shrink_model


def shrink(
    model: Model,
    generator: str | Function,
    *,
    solution: Point | None = None,
    seed: int = 0,
    rounds: int = 1,
    time_limit: float = TIME_LIMIT,
    safeguards: Safeguards = PAPER,
) -> Shrunk:
    """A model small enough to read, on whose root the generator makes an invalid cut.

    It looks for an invalid cut at the root and in dives. Then it removes rows, fixes variables and
    simplifies numbers, for as long as an exactly feasible point is cut off. When the time runs out
    or you interrupt it, it returns the best model so far.

    Parameters
    ----------
    model
        The model on which the generator errs.
    generator
        A function of your own, or any name that `root_cuts` takes.
    solution
        A solution to dive to, in any form that `dive` takes. Without one, HiGHS looks for one.
    seed, rounds
        Those of the first dive that is tried, so that a dive which failed is repeated.
    time_limit
        In seconds, for finding the cut and for shrinking together.
    safeguards
        The tolerances under which the tableau is built.

    Returns
    -------
    Shrunk
        The `model`, its invalid `cut`, the `witness` that the cut removes, and a `status`. If no
        invalid cut was found, the first three are None and `reason` says what was tried.

    Examples
    --------
    >>> import twocut
    >>> faulty = "examples/faulty_generators.py:slack_as_integer"
    >>> small = twocut.shrink(twocut.load_example("knapsack"), faulty)
    >>> small.status, small.model.column_count <= 3, small.violation > 0
    ('minimal', True, True)
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    require(Real, time_limit=time_limit)
    settings = DiveSettings(
        seed=plain_integer(seed), rounds=plain_integer(rounds), safeguards=safeguards
    )
    settings = settings.with_generator(generator_of(generator))
    target = None if solution is None else target_of(model, solution)
    return shrink_model(model, settings, target, float(time_limit))
