"""Finding a first invalid cut, at the root or in a dive, and moving it to the root of a model.

It checks the root's cuts against the known solution, which HiGHS has five seconds to find. Then it
runs up to ten dives, the last five with ten rounds at each node. After the first and the last,
HiGHS searches for any solution that a root cut removes; after the first, also in twelve smaller
models with most variables fixed.

A node's fixings stay, and its cuts become rows. If it has another basis when solved from scratch,
its slack rows go, the bounds that basic variables touch move out by 1, and the objective becomes
the sum of the nonbasic variables. The failing basis is then the only optimal one.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from twocut.errors import GeneratorError, InputError, SolverError
from twocut.experiments.dive.diver import Diver
from twocut.experiments.dive.records import Dive
from twocut.experiments.dive.settings import DiveSettings
from twocut.experiments.dive.target import NoOptimumError, Target, find_target
from twocut.lp.basis import Basis
from twocut.lp.model import Model
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.notation import counted
from twocut.progress import Progress
from twocut.shrinking import edits
from twocut.shrinking.counterexample import Counterexample, Examiner, Point, as_point

DIVES = 10  # With as many seeds. The last half are reliability tests, of ten rounds at each node.
_TARGET_SECONDS = 5.0
_NEIGHBOURHOODS, _FIRST_FREED = 12, 20  # Each frees so many more variables than the last.
# For the searches against the root's cuts: the seconds for each, and how many cuts.
_SHORT_SEARCH, _LONG_SEARCH = (0.3, 10), (2.0, 1000)


class FirstFailure(NamedTuple):
    counterexample: Counterexample
    place: str  # Where the cut was made, as in "at the root".


def first_failure(
    model: Model,
    target: Target | None,
    settings: DiveSettings,
    examiner: Examiner,
    reports: Progress,
) -> FirstFailure | None:
    """The first invalid cut that is found, trying what is quick first.

    The first dive has just these `settings`, so a dive that is known to fail is repeated.
    """
    if target is None:
        reports.report("Looking for a solution")
        target = _some_target(model, examiner.progress)
    known = None if target is None or target.point is None else as_point(model, target.point)
    reports.report("Checking the cuts of the root")
    root = Relaxation(model, progress=examiner.progress).solve()
    basis = root.basis
    if found := _at_root(model, basis, known, examiner):
        return FirstFailure(found, "at the root")
    for number, one in enumerate(_dive_settings(settings)):
        if target is not None and known is not None:
            dive = _dive(model, target, one, examiner.progress, reports)
            for failure in dive.failures[:1]:
                if failure.round is not None:
                    node, basis_there = dive.lp_at(failure.depth, failure.round - 1)
                    if found := _at_root(node, basis_there, known, examiner):
                        place = f"in round {failure.round} at depth {failure.depth}"
                        return FirstFailure(found, f"{place} of the dive with seed {one.seed}")
        if number in (0, DIVES - 1):
            reports.report("Searching for a solution that a cut of the root removes")
            search = _LONG_SEARCH if number else _SHORT_SEARCH
            if found := _at_root(model, basis, known, examiner, *search):
                return FirstFailure(found, "at the root")
        if not number and known is not None:
            for part in _neighbourhoods(root, known, settings.seed):
                reports.report("Searching with most variables fixed as in the solution")
                with suppress(SolverError, GeneratorError):
                    if found := examiner.examine(part, known, *_SHORT_SEARCH):
                        fixed = counted(model.column_count - part.column_count, "variable")
                        return FirstFailure(found, f"at the root, with {fixed} fixed")
    return None


def _neighbourhoods(root: Vertex, known: Point, seed: int) -> Iterator[Model]:
    """Models with the same LP optimum and solution, and with few other variables left free.

    A dive checks the cuts against one solution. In these, HiGHS can quickly try all that are left.
    """
    model, random = edits.plain(root.model), np.random.default_rng(seed)
    values = [known[name] for name in model.column_names]
    same = np.flatnonzero(np.abs(root.point - np.array(values, float)) <= 1e-9)
    for number in range(_NEIGHBOURHOODS):
        fixed = random.permutation(same)[_FIRST_FREED * (1 + number) :].tolist()
        if fixed:
            yield edits.with_fixed(model, {column: values[column] for column in fixed})


def _some_target(model: Model, progress: Progress) -> Target | None:
    """A solution to dive to. It need not be optimal, since any that is cut off is a witness."""
    try:
        return find_target(model, _TARGET_SECONDS, progress)
    except NoOptimumError:
        raise
    except (InputError, SolverError):
        return None


def _dive_settings(first: DiveSettings) -> Iterator[DiveSettings]:
    for number in range(DIVES):
        rounds = first.rounds if number < DIVES // 2 else max(first.rounds, 10)
        yield replace(first, seed=(first.seed + number) % 2**63, rounds=rounds)


def _dive(
    model: Model, target: Target, settings: DiveSettings, progress: Progress, reports: Progress
) -> Dive:
    diver = Diver(model, target, settings)
    while (dive := diver.step(progress)).status == "unfinished":
        reports.report(f"Diving with seed {settings.seed}: depth {len(dive.nodes) - 1}")
    for failure in dive.failures:
        if failure.kind == "generator":
            raise GeneratorError(failure.message)
    return dive


def _at_root(
    lp: Model,
    basis: Basis,
    known: Point | None,
    examiner: Examiner,
    search_seconds: float = 0,
    searches: int = 0,
) -> Counterexample | None:
    """A model whose root, solved from scratch, has an invalid cut that `lp` has at this basis."""
    model = edits.plain(lp)
    if known is not None:
        model = edits.holding(model, range(lp.row_count - lp.cut_count, lp.row_count), known)
    with suppress(SolverError):
        found = examiner.examine(replace(model, basis=basis), known, search_seconds, searches)
        if found is None:
            return None
        # A file holds no basis, so the model itself must lead the solver there.
        vertex = replace(found.vertex, model=model)
        for candidate in (model, edits.isolated(vertex), edits.isolated(vertex, widen=False)):
            if again := examiner.examine(candidate, found.witness.point):
                return again
    return None
