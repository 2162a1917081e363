"""Whether a generator makes an invalid cut on a model, shown by an exactly feasible point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from twocut.arrays import Floats, to_fraction
from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import check_cut
from twocut.diagnosis.proofs.witness import Witness, checked_witness, witness_at
from twocut.exact.rationals import rational
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import Generator

Point = dict[str, Fraction]  # By the name of each column, so that it outlives their removal.

_CUTS_TRIED = 3  # Of those that a known point violates, the worst.
# Well above what `verify` forgives as rounding error, as shares of a cut's largest coefficient and
# of its right-hand side.
_LEAST_VIOLATION, _LEAST_SHARE_OF_RHS = 2e-9, 1e-13


@dataclass(frozen=True, eq=False)
class Counterexample:
    """An LP optimum, a cut that the generator made there, and a solution that the cut removes."""

    vertex: Vertex
    cut: Cut
    witness: Witness

    @property
    def model(self) -> Model:
        return self.vertex.model

    @property
    def point(self) -> Floats:
        """The witness in floats, of shape (columns,)."""
        return np.array([*self.witness.point.values()], float)

    @property
    def share(self) -> float:
        """The witness's violation, as a share of the LP optimum's."""
        return float(self.witness.violation / self.cut.scale)


@dataclass(frozen=True)
class Examiner:
    """Runs a generator on the root LP of a model, as `twocut verify` does, and checks its cuts."""

    generator: Generator
    safeguards: Safeguards
    progress: Progress
    # A smaller `Counterexample.share` does not count, lest a bug be traded for a rounding error.
    least_share: float = 0.0

    def examine(
        self, model: Model, known: Point | None, search_seconds: float = 0, searches: int = 0
    ) -> Counterexample | None:
        """A counterexample on this model, or None if none is found.

        The `known` point is tried first, and need not be feasible. Then HiGHS searches against up
        to `searches` cuts, for `search_seconds` each.
        """
        relaxation = Relaxation(model, progress=self.progress)
        if not (vertex := relaxation.solve()).optimal:
            return None
        cuts = self.generator.separate(relaxation.tableau(self.safeguards), self.progress).claimed
        if known is not None:
            point = np.array([known[name] for name in model.column_names], float)
            cuts = _most_violated_first(cuts, point)
            for cut in cuts[:_CUTS_TRIED]:
                if self._counts(cut, cut.violation(point)):
                    witness = _at(model, cut, known) or self._near(model, cut, point)
                    if witness is not None and self._counts(cut, witness.violation):
                        return Counterexample(vertex, cut, witness)
        for cut in cuts[:searches]:
            if (witness := self.search(model, cut, search_seconds)) is not None:
                return Counterexample(vertex, cut, witness)
        return None

    def search(self, model: Model, cut: Cut, seconds: float) -> Witness | None:
        """A witness against the cut, if HiGHS finds one in time without any hint."""
        witness = check_cut(model, cut, seconds, self.progress).witness
        return witness if witness is not None and self._counts(cut, witness.violation) else None

    def _near(self, model: Model, cut: Cut, point: Floats) -> Witness | None:
        """A witness with the integer values of `point`, and the others chosen against the cut."""
        if model.integer.all():
            return None
        cost = np.zeros(model.column_count)
        cost[cut.columns] = cut.values / np.abs(cut.values).max(initial=1e-300)
        searched = replace(model, sense="min", cost=cost, basis=None)
        return checked_witness(model, cut, searched, point, self.progress)

    def _counts(self, cut: Cut, violation: float | Fraction) -> bool:
        largest = float(np.abs(cut.values).max(initial=0))
        rounding = _LEAST_VIOLATION * min(largest or 1, 1) + _LEAST_SHARE_OF_RHS * abs(
            float(cut.rhs)
        )
        return violation > max(rounding, self.least_share * float(cut.scale))


def _most_violated_first(cuts: Sequence[Cut], point: Floats) -> tuple[Cut, ...]:
    return tuple(sorted(cuts, key=lambda cut: -cut.violation(point) / float(cut.scale)))


def _at(model: Model, cut: Cut, known: Point) -> Witness | None:
    """The point itself as a witness, if it is exactly feasible."""
    values = enumerate(known[name] for name in model.column_names)
    return witness_at(model, cut, {column: rational(value) for column, value in values if value})


def as_point(model: Model, values: Floats) -> Point:
    """Values of shape (columns,) by name, each as the decimal that prints it."""
    return dict(zip(model.column_names, map(to_fraction, values.tolist()), strict=True))
