"""twocut's cuts inside a solve of SCIP, and SCIP's LPs inside twocut.

### Separator

- `rounds`, `cuts`, `local_cuts`: how often it ran, the cuts that SCIP got, and those of them that
  hold only below their node.
- `skipped`, `reasons`: the rounds that ended in an error, and their number by message.
- `seconds`: its processor time.

### Captured

A sequence of each Captured LP, in the order in which SCIP met them.

- `left_out`: the number of LPs that were not kept, by cause.
- `checked_cuts`, `first_invalid`: the cuts that were tried on the solution; and None, or the first
  that removes it, with its `separator`, `cut`, `violation` and `lp`.

### Captured LP

- `model`: the presolved model under the node's bounds, with SCIP's basis, and with the cuts so far
  as its last rows.
- `separators`: what made each cut, by the name of its row.
- `run`, `node`, `depth`, `round`: SCIP's restart, node number and depth, and which LP of the node
  this is. All but the depth count from 1.
- `save_report(path)`: write it as a bug report. `twocut_app.show(lp)` opens it.
"""

from __future__ import annotations

from collections.abc import Container
from typing import TYPE_CHECKING, Any

from twocut.api.arguments import Point, generator_of, plain_integer, require, target_of
from twocut.custom.generator import Function
from twocut.errors import InputError
from twocut.experiments.dive.settings import check_count
from twocut.formats.libraries.sources import model_from
from twocut.safeguards import Safeguards
from twocut.scip.setup import ROUNDS, SAFEGUARDS, require_unsolved
from twocut.separation.generators.registry import DEFAULT_GENERATOR, generator_named

if TYPE_CHECKING:
    from twocut.diagnosis.capture.records import Recording
    from twocut.scip.separator import SeparatorCounts

# With these, SCIP may discard a solution as long as it keeps one that is as good.
_KEEP_ALL_SOLUTIONS = {
    "misc/allowstrongdualreds": False,
    "misc/allowweakdualreds": False,
    "misc/usesymmetry": 0,
}


def add_separator(
    scip: Any,
    generator: str | Function = DEFAULT_GENERATOR,
    *,
    rounds: int = ROUNDS,
    max_depth: int | None = 0,
    safeguards: Safeguards | None = None,
) -> SeparatorCounts:
    """Have SCIP call a generator on its own LPs and bases, as one of its separators.

    SCIP gets those cuts on which the LP's next optimum rests. A round that raises an exception, or
    whose basis cannot be used, is skipped and counted, and the solve goes on.

    Parameters
    ----------
    scip
        A `pyscipopt.Model`, before `optimize()`. Call its `setSeparating` first, if at all: that
        would switch this separator off too.
    generator
        A built-in generator's name, or a function of your own.
    rounds
        The most times that it is called at a node.
    max_depth
        The depth of the deepest nodes that get cuts: 0 for the root alone, None for all. A cut
        made below the root holds only below its node.
    safeguards
        The tolerances to which the cuts are held. By default they are CglGMI's, which are strict.

    Returns
    -------
    Separator
        Counts, which grow during the solve.

    Examples
    --------
    >>> import pyscipopt, twocut
    >>> scip = pyscipopt.Model()
    >>> scip.hideOutput()
    >>> scip.readProblem("examples/orchard.lp")
    >>> counts = twocut.add_separator(scip, "best")
    >>> scip.optimize()
    >>> scip.getStatus(), counts.skipped
    ('optimal', 0)
    """
    require_unsolved(scip)
    from twocut.scip.separator import GeneratorSeparator

    rounds, max_depth = plain_integer(rounds), plain_integer(max_depth)
    check_count("rounds", rounds, 1)
    if max_depth is not None:
        check_count("max_depth", max_depth, 0)
    require(Safeguards, safeguards=safeguards or SAFEGUARDS)
    chosen = generator_named(generator_of(generator))
    separator = GeneratorSeparator(chosen, rounds, max_depth, safeguards or SAFEGUARDS)
    separator.add_to(scip)
    return separator.counts


def capture(
    scip: Any, *, nodes: Container[int] = (), solution: Point | None = None, max_lps: int = 200
) -> Recording:
    """Keep the LPs that SCIP solves at the root and at chosen nodes, with their bases and cuts.

    Parameters
    ----------
    scip
        A `pyscipopt.Model`, before `optimize()`.
    nodes
        SCIP's numbers of further nodes, such as `[7, 12]` or `range(20)`.
    solution
        A known solution x* of a linear model: a file, a dict by name, or a value for each variable
        in the order in which they were made, which is not that of `getVars()`. Every cut at
        every node is then tried on it. This changes the solve, since SCIP's dual reductions and
        its handling of symmetry are switched off: they may discard x* with good right.
    max_lps
        The most LPs to keep. None is added once they hold five million numbers.

    Returns
    -------
    Captured
        A sequence, which fills during the solve.

    Examples
    --------
    >>> import pyscipopt, twocut
    >>> scip = pyscipopt.Model()
    >>> scip.hideOutput()
    >>> scip.readProblem("examples/orchard.lp")
    >>> scip.setPresolve(pyscipopt.SCIP_PARAMSETTING.OFF)
    >>> captured = twocut.capture(scip)
    >>> scip.optimize()
    >>> captured[0]
    LP(SCIP's root, LP 1; cuts: none)
    """
    require_unsolved(scip)
    from twocut.diagnosis.capture.recorder import Recorder

    check_count("max_lps", max_lps := plain_integer(max_lps), 0)
    if not isinstance(nodes, Container) or isinstance(nodes, str):
        raise InputError(f"nodes must be a list or a range of numbers, not {nodes!r}.")
    values = None
    if solution is not None:
        point = target_of(model_from(scip), solution).point
        assert point is not None
        variables = sorted(scip.getVars(), key=lambda variable: variable.getIndex())
        values = list(zip(variables, point.tolist(), strict=True))
        scip.setParams(_KEEP_ALL_SOLUTIONS)
    recorder = Recorder(nodes, max_lps, values)
    scip.includeEventhdlr(recorder, f"twocut{id(recorder)}", "keeps LPs for twocut")
    return recorder.recording
