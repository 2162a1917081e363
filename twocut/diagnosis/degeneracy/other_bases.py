"""Other optimal bases of an LP, and the bound that each generator reaches from them.

It moves to a random vertex of the optimal face, and then makes random degenerate pivots.
"""

from __future__ import annotations

import math
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from twocut.diagnosis.degeneracy.effect import Effect
from twocut.diagnosis.degeneracy.measures import Degeneracy
from twocut.diagnosis.degeneracy.pivots import after_random_pivots
from twocut.diagnosis.gap.face import OptimalFace
from twocut.errors import InputError, SolverError
from twocut.limits import MAX_SAMPLED_BASES
from twocut.lp.basis import Basis
from twocut.lp.relaxation import Relaxation
from twocut.lp.vertex import Vertex
from twocut.progress import Progress
from twocut.safeguards import Safeguards
from twocut.separation.generators.registry import Generator, name_of

_MOST_PIVOTS = 40
# The search ends after so many draws in a row that give nothing new.
_PATIENCE = 15


@dataclass(frozen=True, eq=False)
class Sample:
    """One optimal basis, and the bound that each generator reaches from it."""

    basis: Basis
    same_point: bool  # As the vertex that the sampling began from.
    integer_rows: int
    bounds: dict[str, float]  # By generator. NaN where the cuts leave no optimum, or HiGHS fails.


class Spread(NamedTuple):
    """The range of one generator's bound over some bases."""

    least: float
    median: float
    greatest: float


def sample_bases(
    vertex: Vertex,
    generators: Sequence[str | Generator],
    count: int,
    seed: int,
    safeguards: Safeguards,
    progress: Progress,
) -> Iterator[Sample]:
    """The vertex's own basis, then others up to `count` in all: fewer if no more are found."""
    if not 1 <= count <= MAX_SAMPLED_BASES:
        raise InputError(f"The number of bases must be from 1 to {MAX_SAMPLED_BASES}, not {count}.")
    for number, other in zip(range(count), optimal_vertices(vertex, seed, progress), strict=False):
        progress.report(f"Cutting from basis {number + 1} of {count}", number / count)
        yield Sample(
            basis=other.basis,
            same_point=bool(np.allclose(other.point, vertex.point, rtol=1e-9, atol=1e-7)),
            integer_rows=len(other.integer_rows(safeguards)),
            bounds={name_of(one): _bound(other, one, safeguards, progress) for one in generators},
        )


def spread_of(samples: Sequence[Sample], generator: str) -> Spread | None:
    """The spread of a generator's finite bounds, or None if it has none."""
    bounds = [sample.bounds[generator] for sample in samples]
    finite = [bound for bound in bounds if math.isfinite(bound)]
    return Spread(min(finite), statistics.median(finite), max(finite)) if finite else None


def spread_sentence(samples: Sequence[Sample], *, exhausted: bool) -> str:
    """The samples in a sentence. `exhausted` says that no further basis was found."""
    if len(samples) == 1:
        return "No other optimal basis was found." if exhausted else "One optimal basis."
    found = f"{len(samples)} optimal bases{', and no more were found' if exhausted else ''}."
    spreads = {name: one for name in samples[0].bounds if (one := spread_of(samples, name))}
    if not spreads:
        return found
    varying = {
        name: one for name, one in spreads.items() if not math.isclose(one[0], one[2], abs_tol=1e-9)
    }
    if not varying:
        return f"{found} No generator's bound changes."
    name = max(varying, key=lambda name: varying[name].greatest - varying[name].least)
    least, _, greatest = varying[name]
    return f"{found} The bound varies most for {name}, from {least:.9g} to {greatest:.9g}."


def optimal_vertices(vertex: Vertex, seed: int, progress: Progress) -> Iterator[Vertex]:
    """Optimal vertices with different bases, beginning with this one. They are not uniform."""
    yield vertex
    random, degeneracy = np.random.default_rng(seed), Degeneracy.of(vertex)
    most_pivots = min(2 * len(degeneracy.degenerate_basics) + 1, _MOST_PIVOTS)
    seen, misses = {vertex.basis.status.tobytes()}, 0
    while misses < _PATIENCE:
        progress.check()
        misses += 1
        try:
            start = vertex
            if degeneracy.zero_reduced_costs.size and random.random() < 0.75:
                start = _on_optimal_face(vertex, random, progress)
            basis = after_random_pivots(start, int(random.integers(most_pivots + 1)), random)
            other = Relaxation(vertex.model, basis, progress).solve()
        except SolverError:
            continue
        if other.optimal and (key := other.basis.status.tobytes()) not in seen:
            seen.add(key)
            misses = 0
            yield other


def _on_optimal_face(vertex: Vertex, random: np.random.Generator, progress: Progress) -> Vertex:
    """An optimal vertex that is extreme in a random direction."""
    model, face = vertex.model, OptimalFace.of(vertex)
    aimed = face.model.with_fields(sense=model.sense, cost=random.normal(size=model.column_count))
    extreme = Relaxation(aimed, vertex.basis, progress).solve()
    if not extreme.optimal:
        return vertex
    # On the face a costly variable is fixed, so its status no longer says at which bound it is.
    status, was = extreme.basis.status.copy(), vertex.basis.status
    resting = (face.duals > 0) & ~np.isin(np.arange(len(status)), extreme.basis.basic)
    status[resting] = was[resting]
    other = Relaxation(model, Basis(status), progress).solve()
    return other if other.optimal else vertex


def _bound(
    vertex: Vertex, generator: str | Generator, safeguards: Safeguards, progress: Progress
) -> float:
    try:
        return Effect.of(vertex, generator, safeguards, progress).bound
    except SolverError:
        return math.nan
