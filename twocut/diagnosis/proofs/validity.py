"""Whether any inequality holds at every solution of a model, by a MIP search.

HiGHS minimises the left side until it finds a violation or its bound rules one out. Another
program's cut can miss a solution by a rounding error, so a violation counts only above
`1e-9 × min(1, largest coefficient) + 1e-14 × |rhs|`, and a smaller one is only mentioned. The
verdict is `unknown` if the only violating point is feasible just within HiGHS's tolerances, or if a
coefficient that can matter is below about 1e-13 of the largest, which HiGHS takes for zero. Where
the model's coefficients span 1e8, HiGHS can lose solutions: `valid` then says so, and comes only
after a second search of up to two seconds without presolve. From 1e15 it is `unknown`.
"""

from __future__ import annotations

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from twocut.arrays import Floats, to_fraction
from twocut.cut import Cut
from twocut.diagnosis.proofs.witness import Witness, checked_witness
from twocut.diagnosis.wording import relative_to
from twocut.errors import InputError
from twocut.exact.model import ExactModel
from twocut.exact.rationals import fraction
from twocut.lp.model import Model
from twocut.lp.solver.search import Search, search_below
from twocut.lp.vertex import Vertex
from twocut.notation import number_text
from twocut.progress import Progress

Validity: TypeAlias = Literal["valid", "invalid", "unknown"]

DEFAULT_TIME_LIMIT = 30.0
# HiGHS's own feasibility tolerance, then a strict one if its point fails the exact check.
_TOLERANCES = (1e-6, 1e-9)
# The range for the objective's largest entry, so that HiGHS's absolute tolerances are small beside
# it, and if possible beside the smallest too.
_OBJECTIVE_SIZES = (10**4, 10**8)
_FAINT_COST = 1e-5  # A hundred times the tolerance of HiGHS on a reduced cost.
_LARGEST_INTEGER_COEFFICIENT = 10**6
_FORGIVEN, _FORGIVEN_SHARE_OF_RHS = Fraction(1, 10**9), Fraction(1, 10**14)
_LARGEST_FLOAT = Fraction(10**300)
# From this spread of the matrix's entries, HiGHS's presolve has been seen to lose solutions.
BADLY_SCALED = 1e8
_BEYOND_FLOATS = 1e15
_SECOND_OPINION_SECONDS = 2.0


@dataclass(frozen=True)
class Check:
    verdict: Validity
    sentence: str
    witness: Witness | None = None


class _Question(NamedTuple):
    """The cut is violated where the objective of `model` is below `level`."""

    model: Model
    level: float
    margin: float
    forgiven: Fraction  # A violation up to this is the rounding error of a cut made in floats.


def check_inequality(
    model: Model,
    inequality: Cut,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress | None = None,
) -> Check:
    """`invalid` is exact. `valid` rests on HiGHS's search, unless the bounds alone decide it."""
    check = check_cut(model, inequality, time_limit, progress or Progress())
    if check.verdict == "valid" and (scope := relative_to(model)):
        return replace(check, sentence=f"{check.sentence} This is {scope.removeprefix(', ')}.")
    return check


def depth_at(vertex: Vertex, inequality: Cut) -> float | None:
    """The distance by which the inequality cuts off the LP optimum; negative if it keeps it."""
    if not vertex.optimal:
        return None
    largest = max(map(abs, inequality.values))
    values = (inequality.values / largest).astype(float)
    rhs = float(min(max(inequality.rhs / largest, -_LARGEST_FLOAT), _LARGEST_FLOAT))
    return (rhs - float(values @ vertex.point[inequality.columns])) / math.hypot(*values)


def require_time_limit(seconds: float) -> None:
    if not 0 < seconds < math.inf:
        raise InputError(f"The time limit must be a number of seconds above 0, not {seconds:g}.")


def check_cut(model: Model, cut: Cut, time_limit: float, progress: Progress) -> Check:
    require_time_limit(time_limit)
    cut = cut.in_fractions()
    if _follows_from_bounds(model, cut):
        return Check("valid", "Valid: the variables' bounds alone imply it.")
    progress.report("Searching for a solution that the cut removes")
    deadline = time.monotonic() + time_limit
    question = _question(model, cut)
    for tolerance in _TOLERANCES:
        search = _search(question, tolerance, deadline, progress)
        if search.status == "unbounded":
            return _check_unbounded(model, cut, question, deadline, progress)
        witness = _witness(model, cut, question.model, search, progress)
        if witness is not None and witness.violation > question.forgiven:
            return _invalid(witness)
        if search.status != "found":
            break
    if search.status != "none":
        return _unknown(search)
    return _unless_doubtful(_valid(question, witness), model, cut, question, deadline, progress)


def check_at(model: Model, cut: Cut, points: Sequence[Floats], progress: Progress) -> Check | None:
    """The verdict `invalid`, if one of these points, each of shape (columns,), gives a witness."""
    for point in points:
        if cut.violation(point) > _FORGIVEN * min(_largest(cut), Fraction(1)):
            question = _question(model, cut.in_fractions())
            witness = checked_witness(model, cut, question.model, point, progress)
            if witness is not None and witness.violation > question.forgiven:
                return _invalid(witness)
    return None


def _unless_doubtful(
    valid: Check,
    model: Model,
    cut: Cut,
    question: _Question,
    deadline: float,
    progress: Progress,
) -> Check:
    """A search that found nothing counts only where floating point could have found something."""
    if (column := _unheeded_column(model, cut, question)) is not None:
        name = model.column_names[column]
        doubt = f"The coefficient of {name} is too small beside the others for HiGHS to heed it."
        return Check("unknown", f"Unknown, though the search found no violation. {doubt}")
    if model.spread < BADLY_SCALED:
        return valid
    if witness := _second_opinion(model, cut, question, deadline, progress):
        return _invalid(witness)
    doubt = f"The model's coefficients span a factor of {model.spread:.0e}, so HiGHS can be wrong."
    if model.spread >= _BEYOND_FLOATS:
        return Check("unknown", f"Unknown, though the search found no violation. {doubt}")
    return Check("valid", f"{valid.sentence} {doubt}")


def _unheeded_column(model: Model, cut: Cut, question: _Question) -> int | None:
    """One whose cost HiGHS may take for zero, if together such terms can amount to a violation."""
    faint = {j: a for j, a in cut.terms.items() if abs(question.model.cost[j]) < _FAINT_COST}
    widths = (model.upper - model.lower).tolist()
    reach = {j: abs(float(a)) * widths[j] for j, a in faint.items()}
    if sum(reach.values()) <= float(question.forgiven):
        return None
    return max(reach, key=reach.__getitem__)


def _second_opinion(
    model: Model, cut: Cut, question: _Question, deadline: float, progress: Progress
) -> Witness | None:
    """A short, strict search without presolve."""
    seconds = min(deadline - time.monotonic(), _SECOND_OPINION_SECONDS)
    searched, level, margin, forgiven = question
    strict = _TOLERANCES[-1]
    search = search_below(searched, level, margin, strict, seconds, progress, presolve=False)
    witness = _witness(model, cut, searched, search, progress)
    return witness if witness and witness.violation > forgiven else None


def _witness(
    model: Model, cut: Cut, searched: Model, search: Search, progress: Progress
) -> Witness | None:
    if search.point is None:
        return None
    return checked_witness(model, cut, searched, search.point, progress)


def _follows_from_bounds(model: Model, cut: Cut) -> bool:
    exact, least = ExactModel(model), Fraction(0)
    for column, value in zip(cut.columns.tolist(), cut.values, strict=True):
        if (bound := exact.bounds(column)[value < 0]) is None:
            return False
        least += value * fraction(bound)
    return least >= cut.rhs


def _largest(cut: Cut) -> Fraction:
    """The size of the largest coefficient, or a stand-in above zero if there is none."""
    return abs(to_fraction(np.abs(cut.values).max(initial=0) or cut.rhs or 1))


def _question(model: Model, cut: Cut) -> _Question:
    """For a cut in fractions."""
    largest, rhs = _largest(cut), Fraction(cut.rhs)
    forgiven = _FORGIVEN * min(largest, Fraction(1)) + _FORGIVEN_SHARE_OF_RHS * abs(rhs)
    if (scale := _scale_to_integers(model, cut, largest)) is not None:
        # The left-hand side is then an integer, so HiGHS's tolerances cannot hide a violation.
        level, margin = math.ceil(scale * (rhs - forgiven)) - Fraction(1, 2), 0.25
    else:
        least, most = (size / largest for size in _OBJECTIVE_SIZES)
        scale = min(max(1 / min(map(abs, cut.values)), least), most)
        level, margin = scale * (rhs - forgiven), 1.0
    cost = np.zeros(model.column_count)
    cost[cut.columns] = scale * cut.values
    written = {key: v for key, v in model.exact_numbers.items() if key[0] not in ("cost", "offset")}
    searched = replace(model, sense="min", cost=cost, offset=0.0, exact_numbers=written)
    beyond_highs = Fraction(10**19)
    return _Question(
        searched, float(min(max(level, -beyond_highs), beyond_highs)), margin, forgiven
    )


def _scale_to_integers(model: Model, cut: Cut, largest: Fraction) -> Fraction | None:
    if not model.integer[cut.columns].all():
        return None
    multiple = 1
    for value in cut.values:
        multiple = math.lcm(multiple, (value / largest).denominator)
        if multiple > _LARGEST_INTEGER_COEFFICIENT:
            return None
    return multiple / largest


def _search(question: _Question, tolerance: float, deadline: float, progress: Progress) -> Search:
    seconds = deadline - time.monotonic()
    return search_below(
        question.model, question.level, question.margin, tolerance, seconds, progress
    )


def _check_unbounded(
    model: Model, cut: Cut, question: _Question, deadline: float, progress: Progress
) -> Check:
    """Either the left-hand side falls without end over the solutions, or there are none."""
    cost = question.model.cost
    aimless = replace(question.model, cost=np.zeros_like(cost))
    search = _search(question._replace(model=aimless, level=1), _TOLERANCES[0], deadline, progress)
    if search.status == "none":
        valid = Check("valid", "Valid, but only because HiGHS finds the model to be infeasible.")
        return _unless_doubtful(valid, model, cut, question, deadline, progress)
    if search.point is None:
        return _unknown(search)
    witness = _witness(model, cut, aimless, search, progress)
    if witness is not None and witness.violation > question.forgiven:
        return _invalid(witness)
    columns = np.flatnonzero(np.abs(cost) > 1e-11)
    beyond = math.floor(question.level - question.margin - 1e-6 * abs(question.level))
    violating = aimless.with_cuts([(columns, -cost[columns], -beyond)])
    search = _search(
        question._replace(model=violating, level=1), _TOLERANCES[0], deadline, progress
    )
    witness = _witness(model, cut, violating, search, progress)
    return _unknown(search) if witness is None else _invalid(witness)


def _valid(question: _Question, near_miss: Witness | None) -> Check:
    sentence = (
        "Valid: a complete search by HiGHS found no solution that violates it "
        f"by more than {float(question.forgiven):.1g}."
    )
    if near_miss is not None:
        sentence += f" One does by {float(near_miss.violation):.1g}, which is rounding error."
    return Check("valid", sentence)


def _invalid(witness: Witness) -> Check:
    amount = number_text(witness.violation)
    sentence = f"Invalid: a feasible point, checked in exact arithmetic, violates it by {amount}."
    return Check("invalid", sentence, witness)


def _unknown(search: Search) -> Check:
    why = {
        "time-limit": "time ran out before the search found a violation or ruled one out",
        "found": "HiGHS found a violating point, but it is feasible only within HiGHS's tolerances",
    }.get(search.status, "HiGHS could not finish the search")
    return Check("unknown", f"Unknown: {why}.")
