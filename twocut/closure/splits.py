"""The splits that are worth trying on a point, from the cheapest source to the dearest.

A split is a dense vector `π`. Its entries on variables that are at a bound make no difference at
that point, and strengthening chooses them, so only the others are searched.
"""

import itertools
from collections.abc import Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from twocut.arrays import Floats, Ints, distance_to_integer
from twocut.closure.split_cuts import AWAY, SplitSeparator
from twocut.cut import Cut
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.solver.mip import run_mip
from twocut.progress import Progress
from twocut.separation.origins import SplitOrigin

LARGEST_ENTRY = 10
_MOST_ENUMERATED = 3000
_LEAST_COMPLETE_ENTRY = 3
_SUMS, _DIVISORS = 150, 6
_MIP_SECONDS = 0.4
_MIP_OPTIONS = {"mip_max_improving_sols": 6, "mip_rel_gap": 0.05}
# The values of the one parameter of Balas and Saxena's MIP. By symmetry none need pass 1/2.
HEIGHTS = (0.5, 0.3, 0.1, 0.4, 0.2, 0.05, 0.01)


def open_integers(separator: SplitSeparator) -> Ints:
    """The integer columns that are not at an integer bound."""
    off_integer = distance_to_integer(separator.point) >= AWAY
    return np.flatnonzero(separator.model.integer & (separator.between_bounds | off_integer))


def single_variables(separator: SplitSeparator) -> Iterator[Floats]:
    return (_split(separator, [column], [1]) for column in _fractional(separator))


def of_earlier_cuts(separator: SplitSeparator, cuts: Iterable[Cut]) -> Iterator[Floats]:
    splits = (cut.origin.weights for cut in cuts if isinstance(cut.origin, SplitOrigin))
    return (_split(separator, *np.reshape(weights, (-1, 2)).T) for weights in splits)


def rounded_rows(separator: SplitSeparator) -> Iterator[Floats]:
    """Each row divided by one of its coefficients and rounded, as in mixed-integer rounding."""
    columns = open_integers(separator)
    block = separator.matrix[:, columns]
    for row in np.flatnonzero(np.diff(block.indptr) > 1):
        entries = slice(*block.indptr[row : row + 2])
        values = block.data[entries]
        for divisor in np.unique(np.abs(values[values != 0]))[-_DIVISORS:]:
            yield _split(separator, columns[block.indices[entries]], np.rint(values / divisor))


def sums_of_two(separator: SplitSeparator, random: np.random.Generator) -> Iterator[Floats]:
    fractional, others = _fractional(separator), open_integers(separator)
    for _ in range(_SUMS if len(fractional) else 0):
        pair = [random.choice(fractional), random.choice(others)]
        yield _split(separator, pair, [1, random.choice([-1, 1])])


def enumerable_entry(separator: SplitSeparator) -> int:
    """The largest entry up to which all splits can be tried; 0 if that would say too little."""
    count, entry = len(open_integers(separator)), LARGEST_ENTRY
    while entry >= _LEAST_COMPLETE_ENTRY and (2 * entry + 1) ** count > 2 * _MOST_ENUMERATED:
        entry -= 1
    return entry if entry >= _LEAST_COMPLETE_ENTRY else 0


def all_up_to(separator: SplitSeparator, entry: int) -> Iterator[Floats]:
    columns = open_integers(separator)
    every = itertools.product(range(-entry, entry + 1), repeat=len(columns))
    for values in sorted(every, key=lambda values: sum(map(abs, values))):
        if np.gcd.reduce(values) == 1:
            yield _split(separator, columns, values)


def most_violated(separator: SplitSeparator, height: float, progress: Progress) -> Iterator[Floats]:
    """The best split that Balas and Saxena's MIP finds in a short time, if any.

    It writes `π·x − level` as `height + Σ (u − v)·s` over the distances `s` from all bounds and
    sides, with `u, v ≥ 0`. The cut is violated if `Σ (height·u + (1 − height)·v)·s` is below
    `height·(1 − height)` at the point.
    """
    model, integers = separator.model, open_integers(separator)
    columns = np.union1d(np.flatnonzero(separator.between_bounds), integers)
    identity = sparse.eye_array(model.column_count, format="csr")
    normals = sparse.csr_array(sparse.vstack([identity, separator.matrix]))[:, columns]
    distances = np.concatenate(
        [separator.values - model.variable_lower, model.variable_upper - separator.values]
    )
    normals = sparse.csr_array(sparse.vstack([normals, -normals]))
    sides = np.flatnonzero(np.isfinite(distances) & (np.diff(normals.indptr) > 0))
    scales = 1 / np.maximum(abs(normals[sides]).max(axis=1).toarray().ravel(), 1e-9)
    normals, s = sparse.diags_array(scales) @ normals[sides], distances[sides] * scales
    s[s < 1e-9] = 0
    parts = separator.point[integers] - np.rint(separator.point[integers])
    parts[np.abs(parts) < 1e-9] = 0
    matrix = sparse.block_array(
        [
            [normals.T, -normals.T, -identity[columns][:, integers], None],
            [s[None], -s[None], -parts[None], np.ones((1, 1))],
        ]
    )
    zeros, count = np.zeros(len(columns)), len(integers)
    reach = np.r_[np.full(count, LARGEST_ENTRY), LARGEST_ENTRY * count]
    mip = model_from_arrays(
        np.r_[height * s, (1 - height) * s, np.zeros(count + 1)],
        matrix,
        row_lower=np.r_[zeros, -height],
        row_upper=np.r_[zeros, -height],
        lower=np.r_[np.zeros(2 * len(s)), -reach],
        upper=np.r_[np.full(2 * len(s), np.inf), reach],
        integer=np.arange(matrix.shape[1]) >= 2 * len(s),
    )
    options = {**_MIP_OPTIONS, "objective_bound": height * (1 - height) * (1 - 1e-4)}
    found = run_mip(mip, options, _MIP_SECONDS, progress).point
    if found is not None:
        yield _split(separator, integers, np.rint(found[2 * len(s) : -1]))


def _fractional(separator: SplitSeparator) -> Ints:
    """The integer columns that are off an integer, the furthest first."""
    distances = distance_to_integer(separator.point) * separator.model.integer
    order: Ints = np.argsort(-distances, kind="stable")[: np.count_nonzero(distances >= AWAY)]
    return order


def _split(separator: SplitSeparator, columns: ArrayLike, values: ArrayLike) -> Floats:
    split = np.zeros(separator.model.column_count)
    split[np.asarray(columns, int)] = values
    return split
