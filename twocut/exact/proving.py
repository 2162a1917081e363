"""Cuts that a user can take away: valid in exact arithmetic as given, or marked as not proved.

The proved cut must still be the generator's, so that a fault there is not mended unseen. A
coefficient may change by 1e-6 of the largest. The cut may lose about that share of its depth, and
gain up to 10%, which a generator can give away by dropping tiny terms. Where the first round's cuts
moved by more than 1e-9, the second round's may differ by 1,000 times that, up to 10%. The LP is
solved again with the proved cuts only if one moved by more than 1e-9 of its depth, so proofs do not
change which cuts a second round finds.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from twocut.arrays import to_fraction
from twocut.cut import Cut
from twocut.errors import LimitError, NoProofError, SolverError
from twocut.exact.derivation import Derivation, derive
from twocut.exact.rationals import ZERO, RationalArray, SparseArray
from twocut.exact.repair import as_row
from twocut.exact.rounding import LARGEST_SHORT_COEFFICIENT, rounded_cut
from twocut.exact.tableau import ExactTableau
from twocut.lp.model import Model, NumberField
from twocut.lp.relaxation import row_scale
from twocut.lp.tableau import Tableau
from twocut.origin import Origin
from twocut.progress import Progress

# A cut further than this from its exact form is wrong, not rounded, and must not be mended unseen.
_SAME_CUT = 1e-6
# The floats may have given this much away, for dropping tiny terms with distant bounds.
_MOST_GAIN = 0.1
_UNMOVED = 1e-9  # A smaller change of a cut's depth is not recorded.
# A later round's cut may differ from its exact form by this many times what earlier cuts moved.
_AMPLIFICATION = 1000
_WORK_OF_A_CUT, _WORK_OF_AN_ENTRY, _BITS_FOR_DOUBLE_WORK = 400, 2, 200


class Prover:
    """Proves the cuts of one tableau.

    `model` is its LP with the earlier cuts as handed out, and `moved` the largest share of its
    depth by which one of those moved. The tableau's cuts may then move accordingly.
    """

    def __init__(
        self,
        tableau: Tableau,
        progress: Progress | None = None,
        model: Model | None = None,
        moved: float = 0.0,
    ) -> None:
        self.tableau, self.model = tableau, model or tableau.model
        self._progress = progress or Progress()
        self._exact: ExactTableau | LimitError | SolverError | None = None
        self._weaker: dict[Cut, Derivation] = {}
        self._work, self._same_cut = 0, min(max(_SAME_CUT, _AMPLIFICATION * moved), _MOST_GAIN)

    @property
    def work(self) -> int:
        """The operations so far, of about a microsecond each. Asking factorises the basis."""
        try:
            return self._work + self.exact().work
        except (LimitError, SolverError):
            return self._work

    def exact(self) -> ExactTableau:
        """The tableau in rationals. Raises `LimitError` or `SolverError` if there is none."""
        if self._exact is None:
            try:
                if self.model is self.tableau.model:
                    self._exact = ExactTableau.of(self.tableau, self._progress)
                else:
                    self._exact = ExactTableau(self.tableau, self._progress, self.model)
            except (LimitError, SolverError) as error:
                self._exact = error
        if not isinstance(self._exact, ExactTableau):
            raise self._exact
        return self._exact

    def proved(self, cut: Cut) -> Cut:
        """The cut with its last digits made safe, or as it is if that cannot be done.

        It is marked `proved` unless it rests on an earlier cut that is not.
        """
        self._progress.check()
        if cut.rejection is not None or type(cut.origin) is Origin or cut.proved:
            return cut
        try:
            derivation = derive(self.exact(), cut.origin)
            if (safe := self._rounded(cut, derivation)) is not None:
                return safe
            weaker = self._weakened(cut, derivation)
            if weaker is not None and (safe := self._rounded(cut, weaker)) is not None:
                self._weaker[safe] = weaker
                return safe
        except (NoProofError, LimitError, SolverError, OverflowError):
            pass
        return cut

    def derived(self, cut: Cut) -> Derivation:
        """What a cut that was handed out is held against. It need not imply that cut."""
        return self._weaker.get(cut) or derive(self.exact(), cut.origin)

    def derivation(self, cut: Cut) -> Derivation:
        """How a cut is derived. Raises `NoProofError` unless it can be `proved` here."""
        if not (safe := self.proved(replace(cut, proved=False, rejection=None))).proved:
            raise NoProofError("The cut is not the one that its origin gives.")
        return self.derived(safe)

    def _rounded(self, cut: Cut, derivation: Derivation) -> Cut | None:
        """The derived cut in safe floats, if it is `cut` but for rounding."""
        point, safeguards, exact = self.tableau.vertex.point, self.tableau.safeguards, self.exact()
        terms, rhs = exact.in_model_variables(derivation.psi)
        length = 1 + terms.values.denominator.bit_length() / _BITS_FOR_DOUBLE_WORK
        entries = max(len(derivation.variables), len(terms.indices))
        self._work += _WORK_OF_A_CUT + int(_WORK_OF_AN_ENTRY * entries * length)
        rounded = rounded_cut(exact.exact, terms, rhs, point, safeguards.dynamism)
        if rounded is None or len(rounded[0].columns) > safeguards.largest_support(len(point)):
            return None
        safe, loss = rounded
        if (shift := self._shift(cut, safe, loss)) is None:
            return None
        variables = np.concatenate([derivation.variables, derivation.psi.indices])
        premises = variables[variables >= len(point)] - len(point)
        earlier = premises[premises >= self.model.row_count - self.model.cut_count]
        return replace(
            cut,
            columns=safe.columns,
            values=safe.values,
            rhs=safe.rhs,
            depth=cut.depth * (1 + shift),
            scale=safe.scale,
            proved=self.model.proved_cuts.issuperset(earlier.tolist()),
        )

    def _weakened(self, cut: Cut, derivation: Derivation) -> Derivation | None:
        """The derivation with the cut's own `ψ` wherever that is greater, as without lifting."""
        if not all(map(math.isfinite, cut.numbers)):
            return None
        exact, (terms, rhs) = self.exact(), as_row(cut)
        row, psi = exact.row_of(terms), derivation.psi.as_vector()
        if (violation := rhs - row.f) <= 0:
            return None
        own = {j: ray / violation for j, ray in row.rays.as_vector().items()}
        greater = {
            j: own.get(j, ZERO)
            for j in own.keys() | psi.keys()
            if not exact.free[j] and float(own.get(j, ZERO) - psi.get(j, ZERO)) > _UNMOVED
        }
        if not greater:
            return None
        psi |= greater
        weaker = SparseArray.sum_of((np.array(list(psi), int), RationalArray.of(psi.values())))
        return derivation._replace(psi=weaker)

    def _shift(self, cut: Cut, safe: Cut, loss: float) -> float | None:
        """How much deeper `safe` is, as a share of the depth. None if it is another cut."""
        point, scale = self.tableau.vertex.point, float(safe.scale / cut.scale)
        difference = np.zeros(len(point))
        difference[safe.columns] = safe.values / scale
        difference[cut.columns] -= cut.values
        sizes = np.abs(cut.values)
        allowed = max(self._same_cut, 2 / self.tableau.safeguards.dynamism) * sizes.max(initial=0)
        shift = float(safe.rhs / scale - cut.rhs - difference @ point) / float(cut.scale)
        rounding = 1e-14 * (sizes @ np.abs(point[cut.columns]))
        if np.abs(difference).max() > allowed or shift > _MOST_GAIN + rounding:
            return None
        if shift < -min(self._same_cut + loss + rounding, _MOST_GAIN):
            return None
        return shift if abs(shift) > _UNMOVED else 0.0


def with_proved_cuts(model: Model, cuts: Sequence[Cut]) -> Model:
    """The model with these cuts as rows, scaled for the solver and still safe in both readings."""
    rows, entry = [], len(model.values)
    written: dict[tuple[NumberField, int], Fraction] = {}
    for row, cut in enumerate(cuts, model.row_count):
        side, integral = float(cut.rhs), cut.values == np.rint(cut.values)
        short = integral.all() and np.abs(cut.values).max(initial=0) <= LARGEST_SHORT_COEFFICIENT
        scale = 1.0 if short else row_scale(cut.values)
        rows.append((cut.columns, cut.values * scale, side * scale))
        # An integer had no margin, and once halved it may no longer print as its binary value.
        places = np.flatnonzero(integral & (scale != 1)).tolist()
        bare: list[tuple[NumberField, int, float]] = [
            ("values", entry + at, cut.values[at]) for at in places
        ]
        for field, at, value in bare + [("row_lower", row, side)] * side.is_integer():
            if to_fraction(value * scale) != Fraction(value * scale):
                written[field, at] = Fraction(value * scale)
        entry += len(cut.values)
    proved = {row for row, cut in enumerate(cuts, model.row_count) if cut.proved}
    return replace(
        model.with_cuts(rows),
        exact_numbers={**model.exact_numbers, **written},
        proved_cuts=model.proved_cuts | proved,
    )
