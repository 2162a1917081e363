"""All that is found out about a model's LP bound, within a limit of time."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from twocut.arrays import Floats, Ints, distance_to_integer
from twocut.diagnosis.degeneracy.effect import Effect
from twocut.diagnosis.gains import gain
from twocut.diagnosis.gap.budget import Budget
from twocut.diagnosis.gap.face import OptimalFace
from twocut.diagnosis.gap.families import Families, Family
from twocut.diagnosis.gap.mend import Mend
from twocut.diagnosis.gap.reach import Reach, ReachLp
from twocut.diagnosis.gap.suggestions import Suggester, Suggestion
from twocut.diagnosis.gap.switches import Switches
from twocut.errors import InputError
from twocut.experiments.dive.target import Target, given_target
from twocut.lp.basis import BASIC, Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.mip import run_mip
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators.registry import DEFAULT_GENERATOR

DEFAULT_TIME_LIMIT = 30.0
_SEARCH_SHARE, _SEARCH_NODES = 0.05, 200
_LARGEST_SEARCHED = 100_000  # Matrix entries.
_CUTTING_SHARE = 0.2
_MOST_EXPLAINED = 5


@dataclass(frozen=True)
class FamilyCounts:
    """What an LP optimum makes of a family."""

    tight: int  # Members at one of their bounds or sides.
    fractional: int  # Integer columns that are off an integer, or rows that hold such a column.
    degenerate: int  # Members that are basic at a bound, or nonbasic with a zero dual.
    dual_share: float  # Of the sum of the duals' sizes over all rows, or over all columns.


@dataclass(eq=False)
class GapReport:
    """Why an LP bound is where it is. What the time did not suffice for is None, or empty."""

    model: Model
    families: Families
    vertex: Vertex | None = None
    face: OptimalFace | None = None
    other_optima: bool | None = None
    target: Target | None = None  # The best solution known.
    cuts: Effect | None = None  # Of one round of the default generator.
    suggestions: list[Suggestion] = field(default_factory=list)  # The best first.
    futile: list[Suggestion] = field(default_factory=list)  # Safe, and of no use to the bound.
    mended_bound: float | None = None  # With all the safe suggestions.
    reasons: dict[Suggestion, Reach] = field(default_factory=dict)  # For each one's `example`.
    unfinished: list[str] = field(default_factory=list)

    @classmethod
    def of(
        cls,
        model: Model,
        basis: Basis | None = None,
        target: Target | None = None,
        time_limit: float = DEFAULT_TIME_LIMIT,
        safeguards: Safeguards = PAPER,
        progress: Progress | None = None,
    ) -> GapReport:
        """The report at an optimal `basis`. With no `target`, a short search looks for one."""
        if not time_limit > 0:
            raise InputError(f"The time limit must be above 0 seconds, not {time_limit:g}.")
        budget = Budget(time_limit, progress or Progress())
        report = cls(model, Families.of(model), target=target, unfinished=budget.unfinished)
        with budget.stage("solving the LP") as limited:
            report.vertex = Relaxation(model, basis, limited).solve()
        if report.vertex is not None and report.vertex.optimal:
            report._examine(report.vertex, budget, safeguards)
        return report

    def _examine(self, vertex: Vertex, budget: Budget, safeguards: Safeguards) -> None:
        self.face, self.mended_bound = OptimalFace.of(vertex), vertex.value
        given = self.target is not None
        if not given and not vertex.fractional_columns(safeguards).size:
            self.target = _as_target(self.model, vertex.point, Progress())
        if self.gap == 0:
            return
        suggester = Suggester(vertex, self.families, budget)
        self.suggestions, self.futile, self.mended_bound = suggester.safe()
        if self.target is None and len(self.model.values) <= _LARGEST_SEARCHED:
            self._search(budget)
        with budget.stage("trying a round of cuts", _CUTTING_SHARE) as progress:
            self.cuts = Effect.of(vertex, DEFAULT_GENERATOR, safeguards, progress)
        with budget.stage("looking for other optima", _CUTTING_SHARE) as progress:
            progress.check()
            self.other_optima = self.face.has_other_points(progress)
        if self.gap != 0 and budget.seconds() > 0:
            value = self.target.value if self.target else None
            self.suggestions += suggester.unsafe(self.suggestions, value, asked=given)
        self.suggestions.sort(key=lambda one: -gain(self.model, vertex.value, one.bound))
        with budget.stage("explaining the suggestions", _SEARCH_SHARE) as progress:
            self._explain(progress)

    def _search(self, budget: Budget) -> None:
        options = {"mip_max_nodes": _SEARCH_NODES}
        with budget.stage("looking for a solution") as progress:
            run = run_mip(self.mended, options, budget.seconds(_SEARCH_SHARE), progress)
            if run.point is not None:
                self.target = _as_target(self.model, run.point, progress)

    def _explain(self, progress: Progress) -> None:
        safe = [one for one in self.suggestions[:_MOST_EXPLAINED] if one.safe]
        if not safe:
            return
        lp = ReachLp(self.model, progress)
        for one in safe:
            if (reach := lp.reach(*self.example_terms(one))) is not None:
                self.reasons[one] = reach

    @property
    def gap(self) -> float | None:
        """How far the best solution known is from the bound."""
        if self.vertex is None or self.target is None or not self.vertex.optimal:
            return None
        return gain(self.model, self.vertex.value, self.target.value)

    @property
    def mended(self) -> Model:
        """The model with every safe suggestion applied."""
        return Mend.joined([one.mend for one in self.suggestions if one.safe]).applied(self.model)

    @cached_property
    def switches(self) -> Switches:
        return Switches.of(self.model)

    def example(self, suggestion: Suggestion) -> int:
        """A row that shows a suggestion well: the first whose M the LP exploits, if it does."""
        assert self.vertex is not None
        switches = self.switches
        exploited = np.isin(suggestion.rows, switches.rows[switches.exploited(self.vertex.point)])
        return int(suggestion.rows[exploited.argmax()])

    def example_terms(self, suggestion: Suggestion) -> tuple[Ints, Floats]:
        """The columns and values of the sum, or the one term, that the `example` limits."""
        if suggestion.kind == "big-m":
            at = int(self.switches.rows.searchsorted(self.example(suggestion)))
            return self.switches.terms.row(at)
        columns, values = suggestion.mend.added[0].rows.row(self.first_new(suggestion))
        return columns[:1], values[:1]

    def first_new(self, suggestion: Suggestion) -> int:
        """Of the rows that a suggestion adds for its `example`, the one that the LP breaks most."""
        assert self.vertex is not None
        new = suggestion.mend.added[0]
        broken = new.rows.times(self.vertex.point) - new.sides
        return int(np.where(new.sources == self.example(suggestion), broken, -np.inf).argmax())

    def counts(self) -> dict[Family, FamilyCounts]:
        """For each family, what the LP optimum makes of it; nothing if there is no optimum."""
        if self.face is None:
            return {}
        vertex, model, duals = self.face.vertex, self.model, self.face.duals
        tight = np.logical_or(*vertex.at_bounds)
        off = model.integer & (distance_to_integer(vertex.point) > 1e-9)
        fractional = np.concatenate([off, model.rows.reduce(np.logical_or, off[model.columns])])
        movable = model.variable_lower < model.variable_upper
        degenerate = np.where(vertex.basis.status == BASIC, tight, movable & (duals == 0))
        count = model.column_count
        totals = {"column": duals[:count].sum() or 1, "row": duals[count:].sum() or 1}
        return {
            family: FamilyCounts(
                tight=int(tight[family.members].sum()),
                fractional=int(fractional[family.members].sum()),
                degenerate=int(degenerate[family.members].sum()),
                dual_share=float(duals[family.members].sum() / totals[family.kind]),
            )
            for family in self.families.all
        }


def _as_target(model: Model, point: Floats, progress: Progress) -> Target | None:
    """The point as a solution, unless it owes its feasibility to the solver's tolerances."""
    try:
        polished = given_target(model, point, progress)
    except InputError:
        return None
    return Target(polished.value, polished.point, "best-found")
