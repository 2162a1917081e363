"""Stronger forms of a model's families, each measured by solving its LP."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.diagnosis.gains import gain
from twocut.diagnosis.gap.budget import Budget
from twocut.diagnosis.gap.families import Families, Family
from twocut.diagnosis.gap.mend import Mend, links_by_term, smaller_ms
from twocut.diagnosis.gap.reach import (
    ReachLp,
    as_good_as,
    greatest_in_box,
    implied_bounds,
    without_waste,
)
from twocut.diagnosis.gap.switches import Switches
from twocut.diagnosis.proofs.validity import BADLY_SCALED
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress

SuggestionKind: TypeAlias = Literal["big-m", "aggregated-link"]
# Which solutions stay: all, those as good as a known one, or at least one optimal one.
Keeps: TypeAlias = Literal["all", "as-good", "an-optimum"]

_PROBING_SHARE = 0.2
# A family is given up after so many LPs, unless one of them has lowered an M by this share.
_MOST_FUTILE_PROBES, _FRUITFUL_SHARE = 50, 0.1


@dataclass(frozen=True, eq=False)
class Suggestion:
    """A change to one family of rows, and the LP bound that it gives by itself."""

    kind: SuggestionKind
    family: Family
    keeps: Keeps
    mend: Mend
    rows: Ints  # The model's rows that it changes or strengthens.
    bound: float = math.nan  # Infinite if the mended LP is infeasible.

    @property
    def safe(self) -> bool:
        """Whether it keeps every solution."""
        return self.keeps == "all"


class _Candidate(NamedTuple):
    suggestion: Suggestion  # Without its bound.
    drastic: bool  # Whether it at least halves M in half of the family, or links half its terms.
    twin: Mend  # It gives the same LP bound, and is the one that is solved.


class _Row(NamedTuple):
    columns: Ints
    values: Floats
    rhs: float


def bound_after(vertex: Vertex, mend: Mend, progress: Progress) -> float:
    """The LP bound of the mended model. A new row enters the LP only once an optimum breaks it."""
    progress.check()
    if vertex.model.spread < BADLY_SCALED:
        relaxation = Relaxation(vertex.model.with_numbers(mend.numbers), vertex.basis, progress)
    else:  # From a basis that holds a huge M, HiGHS can end at a false optimum.
        relaxation = Relaxation(mend.applied(vertex.model), progress=progress)
    waiting = [np.ones(len(new.sides), bool) for new in mend.added]
    while (solved := relaxation.solve()).optimal:
        broken = []
        for new, left in zip(mend.added, waiting, strict=True):
            for at in np.flatnonzero(left & (new.rows.times(solved.point) > new.sides + 1e-8)):
                columns, values = new.rows.row(int(at))
                broken.append(_Row(columns, -values, -new.sides[at]))
                left[at] = False
        if not broken:
            return solved.value
        relaxation.add_cuts(broken)
    return math.inf if vertex.model.sense == "min" else -math.inf


class Suggester:
    """Looks for suggestions at an LP optimum, within a budget of time."""

    def __init__(self, vertex: Vertex, families: Families, budget: Budget) -> None:
        self._vertex, self._families, self._budget = vertex, families, budget
        self._model = vertex.model
        self._switches = Switches.of(self._model)
        self._codes = families.codes[self._model.column_count + self._switches.rows]

    def safe(self) -> tuple[list[Suggestion], list[Suggestion], float]:
        """The safe suggestions that help, those that do not, and the bound with all that help.

        One that gains nothing alone still helps if the bound of all together needs it.
        """
        tried = self._measured(self._candidates(self._model, "all"))
        helpful = [one for one in tried if gain(self._model, self._vertex.value, one.bound)]
        bound = max([self._vertex.value, *(one.bound for one in tried)], key=self._strength)
        with self._budget.stage("measuring the suggestions together") as progress:
            for chosen in (helpful, tried) if len(helpful) < len(tried) else (helpful,):
                if len(chosen) > 1:
                    mend = Mend.joined([one.mend for one in chosen])
                    after = bound_after(self._vertex, mend, progress)
                    if gain(self._model, bound, after):
                        helpful, bound = chosen, after
        return helpful, [one for one in tried if one not in helpful], bound

    def unsafe(
        self, safe: Sequence[Suggestion], value: float | None, *, asked: bool
    ) -> list[Suggestion]:
        """Suggestions that give up solutions, none better than one of this `value`, to gain more.

        Unless the user has `asked`, only a drastic one is worth that price, and only for a big-M
        family that has no safe suggestion.
        """
        wanted = {self._families.all[code] for code in self._codes.tolist()}
        if not asked:
            wanted = {family for family in wanted if family.big_m} - {one.family for one in safe}
        if not wanted:
            return []
        restricted: dict[Keeps, Model] = {}
        if ((lean := without_waste(self._model)).upper < self._model.upper).any():
            restricted["an-optimum"] = lean
        if value is not None:
            restricted["as-good"] = as_good_as(self._model, value)
        found: dict[tuple[SuggestionKind, Family], Suggestion] = {}
        for keeps, model in restricted.items():
            candidates = [
                by for by in self._candidates(model, keeps) if by.suggestion.family in wanted
            ]
            for one in self._measured([by for by in candidates if asked or by.drastic]):
                rivals = [by.bound for by in [*safe, *found.values()] if by.family is one.family]
                to_beat = max([self._vertex.value, *rivals], key=self._strength)
                if gain(self._model, to_beat, one.bound):
                    found[one.kind, one.family] = one
        return list(found.values())

    def _strength(self, bound: float) -> float:
        return bound if self._model.sense == "min" else -bound

    def _measured(self, candidates: list[_Candidate]) -> list[Suggestion]:
        """Those that there is time for, beginning with the families that the LP exploits most."""
        exploited = self._switches.rows[self._switches.exploited(self._vertex.point)]
        measured = []
        for one in sorted(candidates, key=lambda by: -np.isin(by.suggestion.rows, exploited).sum()):
            with self._budget.stage("measuring each suggestion") as progress:
                bound = bound_after(self._vertex, one.twin, progress)
                measured.append(replace(one.suggestion, bound=bound))
        return measured

    def _candidates(self, restricted: Model, keeps: Keeps) -> list[_Candidate]:
        """The changes that remove no solution of `restricted`, a model with the same columns."""
        if not self._switches.rows.size:
            return []
        bounded = restricted
        with self._budget.stage("propagating bounds", _PROBING_SHARE) as progress:
            bounded = implied_bounds(restricted, progress)
        reach = greatest_in_box(bounded, self._switches.terms)
        share = _PROBING_SHARE if keeps == "all" else _PROBING_SHARE / 8
        with self._budget.stage("solving an LP for each M", share) as progress:
            self._probe(bounded, reach, progress)
        terms = self._switches.terms
        integral = self._model.integer[terms.indices] & (terms.values == np.rint(terms.values))
        reach = np.where(terms.reduce(np.logical_and, integral), np.floor(reach + 1e-6), reach)
        return list(self._by_family(bounded, reach, keeps))

    def _by_family(self, bounded: Model, reach: Floats, keeps: Keeps) -> Iterator[_Candidate]:
        model, switches = self._model, self._switches
        for code in np.unique(self._codes).tolist():
            family, own = self._families.all[code], self._codes == code
            shares = (reach - switches.side) / switches.m
            if (chosen := np.flatnonzero(own & (shares < 1 - 1e-6))).size:
                mend = smaller_ms(model, switches, chosen, reach)
                drastic = bool((shares[own] <= 0.5).mean() >= 0.5)
                smaller = Suggestion("big-m", family, keeps, mend, switches.rows[chosen])
                yield _Candidate(smaller, drastic, mend)
            stem = f"{family.name if family.named else 'link'}_each"
            if len((new := links_by_term(model, bounded, switches, own, stem)).sides):
                rows, mend = np.unique(new.sources), Mend(added=(new,))
                drastic = 2 * len(new.sides) >= switches.terms.counts[own].sum()
                linked = Suggestion("aggregated-link", family, keeps, mend, rows)
                yield _Candidate(linked, drastic, self._twin(mend, bounded, rows))

    def _twin(self, links: Mend, bounded: Model, rows: Ints) -> Mend:
        """New links with the smaller M that their sum implies, if the old one may mislead HiGHS."""
        if self._model.spread < BADLY_SCALED:
            return links
        switches, reach = self._switches, greatest_in_box(bounded, self._switches.terms)
        chosen = np.flatnonzero(np.isin(switches.rows, rows) & (reach < switches.side + switches.m))
        return Mend.joined([links, smaller_ms(self._model, switches, chosen, reach)])

    def _probe(self, bounded: Model, reach: Floats, progress: Progress) -> None:
        """Lowers `reach` in place with an LP for each row, first where the optimum exploits M."""
        progress.check()
        switches, lp = self._switches, ReachLp(bounded, progress)
        probes: Counter[int] = Counter()
        fruitful: set[int] = set()
        for at in np.argsort(~switches.exploited(self._vertex.point), kind="stable").tolist():
            code = int(self._codes[at])
            if code not in fruitful and probes[code] >= _MOST_FUTILE_PROBES:
                continue
            columns, signs = switches.variables.row(at)
            on = (int(columns[0]), bool(signs[0] < 0)) if len(columns) == 1 else None
            found = lp.reach(*switches.terms.row(at), on)
            known = min(reach[at], switches.side[at] + switches.m[at])
            if found is not None and found.value < known - 1e-7 * max(1, abs(known)):
                reach[at] = found.value
            if known - reach[at] > _FRUITFUL_SHARE * (known - switches.side[at]):
                fruitful.add(code)
            probes[code] += 1
