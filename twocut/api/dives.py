"""One dive towards a known solution, with each of its nodes as a model.

### Dive

- `status`, `gap_closed`, `lp_value`: as in `twocut dive`.
- `solution`: x*, by name.
- `nodes`, `failures`: each Node by depth, one that failed included; and each Failure.
- `save(path)`, `save_report(path)`: write the dive, or the failed node as a bug report.

### Node

- `depth`, `fixed`, `bound`: the values fixed so far are by name. The bound is after its cuts, or
  None.
- `model`: the LP that the generator first met there, with its basis.
- `tableau(round=1)`: what the generator was given.

### Failure

- `kind`, `depth`, `message`: as in `twocut dive`.
- `round`, `violation`, `cut`: None unless a cut was invalid. That has `coefficients` and `rhs`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from os import PathLike

from twocut.api.arguments import Point, generator_of, path_of, plain_integer, require, target_of
from twocut.api.front_end import figures
from twocut.custom.generator import Function
from twocut.custom.tableau import PublicTableau
from twocut.diagnosis.bug_report import BugReport, report_text
from twocut.errors import InputError
from twocut.experiments.dive import saved
from twocut.experiments.dive.diver import generator_for, run_dive
from twocut.experiments.dive.records import Dive, DiveStatus, Failure
from twocut.experiments.dive.settings import TIME_LIMIT, DiveSettings, check_count
from twocut.experiments.dive.target import SOLVE_TIME_LIMIT, find_target
from twocut.formats.files import write_atomically
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import DEFAULT_GENERATOR


@dataclass(frozen=True, eq=False, repr=False)
class NodeResult:
    """One node of a dive. Its LPs are rebuilt when they are asked for."""

    record: Dive
    depth: int

    @property
    def fixed(self) -> dict[str, float]:
        """The value of each variable that the dive had fixed by this node, in order."""
        fixings = (node.fixing for node in self.record.nodes[: self.depth + 1])
        return {one.column: one.lower for one in fixings if one and one.lower is not None}

    @property
    def bound(self) -> float | None:
        """The LP's value after this node's cuts, or None if the dive failed here."""
        end = self.record.nodes[self.depth].end
        return None if end is None else end.bound

    @cached_property
    def model(self) -> Model:
        """The LP as the generator first met it here: with the fixings and the earlier cuts."""
        return self.record.model_at(self.depth)

    def tableau(self, round: int = 1) -> PublicTableau:
        """The very tableau that the generator was given in a round, counted from 1."""
        check_count("round", round, 1)
        if round > len(self.record.nodes[self.depth].rounds):
            raise InputError(f"The node at depth {self.depth} has no round {round}.")
        model = self.record.model_at(self.depth, round - 1)
        return PublicTableau.of(Relaxation(model).tableau(self.record.settings.safeguards))

    def __repr__(self) -> str:
        state = "failed" if self.bound is None else f"bound {self.bound:.10g}"
        return f"Node(depth {self.depth}, {state})"


@dataclass(frozen=True, eq=False, repr=False)
class DiveResult:
    """A finished dive, as docs/api.md declares it."""

    record: Dive

    @property
    def status(self) -> DiveStatus:
        return self.record.status

    @property
    def failures(self) -> list[Failure]:
        return list(self.record.failures)

    @property
    def gap_closed(self) -> list[float]:
        """The per cent of the gap that is closed after the cuts at each depth."""
        return self.record.gap_closed

    @cached_property
    def nodes(self) -> tuple[NodeResult, ...]:
        return tuple(NodeResult(self.record, depth) for depth in range(len(self.record.nodes)))

    @property
    def lp_value(self) -> float:
        return self.record.lp_value

    @property
    def solution(self) -> dict[str, float] | None:
        """x*, by the name of each column."""
        point, names = self.record.target.point, self.record.model.column_names
        return None if point is None else dict(zip(names, point.tolist(), strict=True))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the whole dive, for `read_dive`, the commands or the app."""
        saved.save_dive(self.record, path_of(path))

    def save_report(self, path: str | PathLike[str]) -> None:
        """Write the node at which the dive failed as a bug report, with x* and the invalid cut."""
        if not self.failures:
            raise InputError("The dive did not fail, so there is nothing to report.")
        write_atomically(
            path_of(path), report_text(BugReport.of_failure(self.record, self.failures[0]))
        )

    def __repr__(self) -> str:
        record = self.record
        closed = f", {self.gap_closed[-1]:z.1f}% of the gap closed" if self.gap_closed else ""
        state = f"{self.status} at depth {max(len(self.nodes) - 1, 0)}{closed}"
        title = f"Dive({record.model.name!r}, {record.settings.generator}, {state})"
        return "\n".join([title, *(failure.message for failure in self.failures[:1])])

    def _repr_html_(self) -> str:
        return str(figures().dive_html(self.record))


def dive(
    model: Model,
    generator: str | Function = DEFAULT_GENERATOR,
    *,
    seed: int = 0,
    solution: Point | None = None,
    rounds: int = 1,
    max_depth: int | None = None,
    time_limit: float = TIME_LIMIT,
    solve_time_limit: float = SOLVE_TIME_LIMIT,
    base: str = "gmi",
    safeguards: Safeguards = PAPER,
) -> DiveResult:
    """Cut, check a known solution x*, fix a variable towards it, and repeat until it is integral.

    Parameters
    ----------
    model
        A model whose LP relaxation has an optimum.
    generator
        A built-in generator's name, or a function of your own.
    seed
        It decides the branchings.
    solution
        x*: a solution file, a dict by name in which zeros may be left out, or a number for each
        column. Without it, HiGHS looks for one.
    rounds
        The rounds of cuts at each node. 10 is the paper's reliability test.
    max_depth
        Stop after so many branchings.
    time_limit, solve_time_limit
        The seconds for the dive, and for HiGHS to find x*.
    base
        "gmi", or "cglgomory" to take the one-row cuts from CglGomory.
    safeguards
        The tolerances to which the cuts are held.

    Returns
    -------
    Dive
        Its `status`, `failures`, `gap_closed` and `nodes`. An invalid cut or an exception in the
        generator ends the dive and is listed in `failures`; neither is raised.

    Examples
    --------
    >>> import twocut
    >>> result = twocut.dive(twocut.load_example("lot-sizing"), "gmi", seed=1)
    >>> result.status, result.failures, round(result.gap_closed[-1])
    ('integral', [], 100)
    """
    require(Model, model=model)
    require(Safeguards, safeguards=safeguards)
    require(Real, solve_time_limit=solve_time_limit)
    settings = DiveSettings(
        base=base,
        seed=plain_integer(seed),
        rounds=plain_integer(rounds),
        max_depth=plain_integer(max_depth),
        time_limit=time_limit,
        safeguards=safeguards,
    ).with_generator(generator_of(generator))
    generator_for(settings)  # A misspelt name is refused before the search for x*.
    target = (
        find_target(model, solve_time_limit) if solution is None else target_of(model, solution)
    )
    return DiveResult(run_dive(model, target, settings))


def read_dive(path: str | PathLike[str]) -> DiveResult:
    """A saved dive, such as one from the `failures` folder of a study. No generator is run.

    Parameters
    ----------
    path
        A file from `save`, from `twocut dive --out`, or from the app.

    Returns
    -------
    Dive
        The same as `dive` gave.

    Examples
    --------
    >>> import twocut
    >>> len(twocut.read_dive("tests/samples/dive-1.json").nodes) > 0
    True
    """
    return DiveResult(saved.read_dive(path_of(path)))
