"""The search for a smaller counterexample, by delta debugging over rows, columns and numbers.

It removes rows and fixes variables, in groups and then one by one; substitutes variables out of
tight rows; and rounds, rescales and lowers numbers. Each candidate is solved from scratch and tried
with the last witness; once it is small, HiGHS looks for a new one. A violation may not dwindle to a
rounding error, and a candidate on which the generator raises is passed over. The result is read
back from its text and verified.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeAlias

import numpy as np

from twocut.cut import Cut
from twocut.diagnosis.proofs.validity import require_time_limit
from twocut.diagnosis.proofs.verification import verify_cuts
from twocut.diagnosis.wording import cut_text, point_text
from twocut.errors import CancelledError, GeneratorError, InputError, SolverError
from twocut.experiments.dive.diver import generator_for
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import NoOptimumError, Target, solve_root
from twocut.formats.models import parse_model
from twocut.formats.writers import lp_text
from twocut.lp.basis import BASIC
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.notation import counted, number_text
from twocut.progress import Deadline, Progress
from twocut.shrinking import edits, numbers
from twocut.shrinking.counterexample import Counterexample, Examiner, Point
from twocut.shrinking.first_failure import DIVES, first_failure

ShrinkStatus: TypeAlias = Literal["minimal", "time-limit", "interrupted", "no-invalid-cut"]

TIME_LIMIT = 120.0
_SMALL = 40  # Up to so many rows and columns together, a search by HiGHS is quick.
_SEARCH_SECONDS, _SEARCHES = 0.2, 4  # For each cut of a candidate, and how many cuts.
_CLEAR_SHARE = 1e-3  # A violation that has been this large may not become smaller.
_MOST_TRIES = 16  # Of one kind in a row, while the model is not small and the other kind may help.
_MOST_PRINTED = 40  # Rows and columns together.
_MOST_CONFIRMED, _VERIFY_SECONDS = 3, 3.0  # How many of the last models, and the search on each.
_UNCONFIRMED = (
    " A short run of twocut verify did not find it again in the result. It may need more time, or"
    " the generator may use random numbers or remember its earlier calls."
)


@dataclass(frozen=True, eq=False, repr=False)
class Shrunk:
    """The smallest model found. With the status `no-invalid-cut` there is none."""

    status: ShrinkStatus
    reason: str  # A sentence on where the cut was found, or on what was tried.
    model: Model | None = None
    cut: Cut | None = None
    witness: Point | None = None  # Exactly feasible, and removed by the cut.
    violation: Fraction | None = None

    def __repr__(self) -> str:
        if self.model is None or self.cut is None or self.witness is None:
            return self.reason
        lines = [self.reason, f"Shrunk to {size_text(self.model)}: {_ENDINGS[self.status]}."]
        if self.model.row_count + self.model.column_count <= _MOST_PRINTED:
            body = [line for line in lp_text(self.model).splitlines() if not line.startswith("\\")]
            lines += ["", *body, "", f"The cut:      {cut_text(self.cut)}"]
            lines.append(f"The witness:  {point_text(self.witness)}")
        amount = number_text(self.violation or 0)
        return "\n".join([*lines, f"The witness is exactly feasible, and is cut off by {amount}."])


_ENDINGS = {
    "minimal": "no step makes it simpler",
    "time-limit": "the best when the time ran out",
    "interrupted": "the best when it was stopped",
}


def size_text(model: Model) -> str:
    return f"{counted(model.row_count, 'row')} and {counted(model.column_count, 'column')}"


def shrink_model(
    model: Model,
    settings: DiveSettings,
    target: Target | None = None,
    time_limit: float = TIME_LIMIT,
    progress: Progress | None = None,
    on_smaller: Callable[[Model], object] = lambda model: None,
) -> Shrunk:
    """A small model on whose root the generator of `settings` makes an invalid cut.

    Once an invalid cut is found, a cancel or Ctrl-C returns the best so far. `on_smaller` gets each
    counterexample's model as it is found.
    """
    require_time_limit(time_limit)
    progress = progress or Progress()
    examiner = Examiner(
        generator_for(settings), settings.safeguards, Deadline(time_limit, progress)
    )
    try:
        solve_root(Relaxation(model, progress=examiner.progress))
        first = first_failure(model, target, settings, examiner, progress)
    except NoOptimumError as error:
        return Shrunk("no-invalid-cut", f"No cut can be checked. {error}")
    except CancelledError:
        progress.check()
        return Shrunk("no-invalid-cut", f"No invalid cut was found in {time_limit:g} s.")
    if first is None:
        tried = f"at the root, or in {DIVES} dives if a solution was known"
        return Shrunk("no-invalid-cut", f"No invalid cut was found {tried}. That is no proof.")

    shrinker = _Shrinker(first.counterexample, examiner, progress, on_smaller)
    reason = f"The model has {size_text(model)}. An invalid cut was made {first.place}."
    status: ShrinkStatus = "minimal"
    confirmed = None
    try:
        try:
            shrinker.run()
        except CancelledError:
            progress.check()
            status = "time-limit"
        if (confirmed := shrinker.confirmed()) is None:
            reason += _UNCONFIRMED
    except (CancelledError, KeyboardInterrupt):
        status = "interrupted"
    best = confirmed or shrinker.best
    return Shrunk(status, reason, best.model, best.cut, best.witness.point, best.witness.violation)


class _Shrinker:
    """Tries simpler models, and moves on to each that is still a counterexample."""

    def __init__(
        self,
        first: Counterexample,
        examiner: Examiner,
        reports: Progress,
        on_smaller: Callable[[Model], object],
    ) -> None:
        self.history = [first]
        self._examiner, self._reports, self._on_smaller = examiner, reports, on_smaller
        self._least_share = min(_CLEAR_SHARE, first.share / 2)
        self._thorough = False  # Whether even a large model gets searches, and every single try.
        self._tried: set[int] = set()

    @property
    def best(self) -> Counterexample:
        return self.history[-1]

    def run(self) -> None:
        self._on_smaller(self.best.model)
        while True:
            steps = len(self.history)
            self._remove_rows_and_columns()
            if not self._careful:
                self._thorough = True
                continue
            while self._first_of(self._substitutions()):
                pass
            self._simplify_numbers()
            if len(self.history) == steps:
                return

    def confirmed(self) -> Counterexample | None:
        """The last model, or one shortly before it, that `twocut verify` faults as read back."""
        generator, safeguards = self._examiner.generator, self._examiner.safeguards
        for found in self.history[: -_MOST_CONFIRMED - 1 : -1]:
            self._reports.report("Checking the result as twocut verify will")
            relaxation = Relaxation(parse_model(lp_text(found.model)))
            with suppress(SolverError, GeneratorError):
                verified = verify_cuts(
                    relaxation, generator, safeguards, self._reports, _VERIFY_SECONDS
                ).verified
                if any(one.verdict.status == "invalid" for one in verified):
                    return found
        return None

    @property
    def _careful(self) -> bool:
        model = self.best.model
        return self._thorough or model.row_count + model.column_count <= _SMALL

    def _remove_rows_and_columns(self) -> None:
        """Try ever smaller groups of each, and start again from large ones after a success."""
        parts = 1
        while True:
            steps = len(self.history)
            if parts == 1:
                self._keep_the_tableau()
            self._in_groups(self._rows_by_slack(), parts, self._without_rows)
            self._in_groups(self._columns_by_distance(), parts, self._with_fixed)
            model = self.best.model
            if len(self.history) > steps:
                parts = max(1, parts // 2)
            elif parts >= max(model.row_count, model.column_count):
                return
            else:
                parts *= 2

    def _keep_the_tableau(self) -> None:
        """The large steps that change no tableau row where the witness could notice."""
        if not self._first_of(self._with_fixed(self._unmoved_columns())):
            self._first_of([edits.isolated(self.best.vertex)])
            self._first_of(self._with_fixed(self._unmoved_columns()))
        vertex = self.best.vertex
        slack = np.flatnonzero(vertex.basis.status[vertex.model.column_count :] == BASIC)
        self._first_of([edits.without_rows(vertex.model, slack), edits.isolated(vertex)])

    def _unmoved_columns(self) -> list[str]:
        """The nonbasic columns that have the same value at the witness as at the LP optimum."""
        vertex, model = self.best.vertex, self.best.model
        unmoved = (vertex.basis.status[: model.column_count] != BASIC) & (
            vertex.point == self.best.point
        )
        return [model.column_names[column] for column in np.flatnonzero(unmoved)]

    def _rows_by_slack(self) -> list[str]:
        """The rows, first those that the LP optimum does not rest on."""
        model, status = self.best.model, self.best.vertex.basis.status
        order = np.argsort(status[model.column_count :] != BASIC, kind="stable")
        return [model.row_names[row] for row in order]

    def _columns_by_distance(self) -> list[str]:
        """The columns, first those in which the witness is nearest to the LP optimum."""
        order = np.argsort(np.abs(self.best.vertex.point - self.best.point), kind="stable")
        return [self.best.model.column_names[column] for column in order]

    def _in_groups(
        self, names: list[str], parts: int, candidates: Callable[[Sequence[str]], Iterable[Model]]
    ) -> None:
        size, failures = max(1, math.ceil(len(names) / parts)), 0
        for start in range(0, len(names), size):
            failures = (
                0 if self._first_of(candidates(names[start : start + size])) else failures + 1
            )
            if failures == _MOST_TRIES and not self._careful:
                return

    def _without_rows(self, names: Sequence[str]) -> Iterable[Model]:
        model, gone = self.best.model, set(names)
        rows = np.flatnonzero([name in gone for name in model.row_names])
        yield edits.without_rows(model, rows)
        if self._careful:
            yield edits.without_rows(edits.aimed_at(self.best.vertex), rows)

    def _with_fixed(self, names: Sequence[str]) -> Iterable[Model]:
        """The model with these columns fixed: as in the witness, as at the LP optimum, or at 0."""
        best, model = self.best, self.best.model
        columns = [model.column_index(name) for name in names]
        if not 0 < len(columns) < model.column_count:
            return
        at_witness = {j: best.witness.point[model.column_names[j]] for j in columns}
        yield edits.with_fixed(model, at_witness)
        if self._careful:
            yield edits.with_fixed(edits.aimed_at(best.vertex), at_witness)
            at_optimum = {j: Fraction(f"{best.vertex.point[j]:.6g}") for j in columns}
            yield edits.with_fixed(model, at_optimum)
            yield edits.with_fixed(model, dict.fromkeys(columns, Fraction(0)))

    def _substitutions(self) -> Iterable[Model]:
        """Models without a column that a tight row determines, as in a chain of equations."""
        vertex, model = self.best.vertex, self.best.model
        if model.column_count == 1 or model.row_count + model.column_count > 2 * _SMALL:
            return
        for row, column in zip(model.rows.owners, model.columns, strict=True):
            for side in {model.row_lower[row], model.row_upper[row]}:
                if math.isclose(side, vertex.activities[row], abs_tol=1e-7):
                    yield edits.with_substituted(model, int(row), int(column), side)

    def _simplify_numbers(self) -> None:
        self._first_of([edits.aimed_at(self.best.vertex)])
        while self._first_of(numbers.all_simpler(self.best.model)):
            pass
        self._first_of(numbers.rebuilt(self.best.vertex))
        for row in range(self.best.model.row_count):
            self._first_of(numbers.simpler_row(self.best.model, row))
        for column in range(self.best.model.column_count):
            self._first_of(numbers.simpler_column(self.best.model, column))
        for field in numbers.FIELDS:
            # From the last, since an entry that becomes 0 moves those after it.
            for index in reversed(range(len(getattr(self.best.model, field)))):
                witness = self.best.witness.point
                self._first_of(numbers.simpler_number(self.best.model, field, index, witness))

    def _first_of(self, candidates: Iterable[Model]) -> bool:
        """Move on to the first candidate that is simpler and a counterexample, if there is one."""
        to_beat = numbers.complexity(self.best.model)
        for model in candidates:
            self._examiner.progress.check()
            if numbers.complexity(model) < to_beat and (found := self._examine(model)):
                self.history.append(found)
                self._least_share = max(self._least_share, min(_CLEAR_SHARE, found.share / 2))
                self._on_smaller(found.model)
                return True
        return False

    def _examine(self, model: Model) -> Counterexample | None:
        searching = self._thorough or model.row_count + model.column_count <= _SMALL
        arrays = (getattr(model, field).tobytes() for field in ("columns", *numbers.FIELDS))
        key = hash((searching, model.sense, model.column_names, model.row_names, *arrays))
        if key in self._tried or (model.variable_lower > model.variable_upper).any():
            return None
        self._tried.add(key)
        tries = counted(len(self._tried), "model")
        self._reports.report(f"Shrinking: {size_text(self.best.model)}, after {tries}")
        examiner = replace(self._examiner, least_share=self._least_share)
        # A generator may well fail on a model that lacks what it expects. That is another fault.
        with suppress(SolverError, GeneratorError, InputError):
            known = self.best.witness.point
            return examiner.examine(model, known, _SEARCH_SECONDS, _SEARCHES * searching)
        return None
