"""Array types, and the few operations that must serve floats and fractions alike."""

import math
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from operator import truediv
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.integer[Any]]
Bools: TypeAlias = NDArray[np.bool_]
Number: TypeAlias = float | Fraction
# Either float64, or dtype object holding fractions: one formula then serves both.
Numbers: TypeAlias = NDArray[Any]

LARGEST_EXACT_INTEGER = 2**53  # Up to here an integer is a float, and prints as itself.
NEAR_TIE = 1e-9  # A merit that is short of the greatest by this share at most ties with it.


def is_exact(values: Numbers) -> bool:
    """Whether the array holds fractions, not floats."""
    return bool(values.dtype == object)


def coprime_integers(values: Iterable[Any]) -> list[int]:
    """The positive multiple of some integers, fractions or FLINT's rationals in lowest terms."""
    ratios = [(int(value.numerator), int(value.denominator)) for value in values]
    unit = math.lcm(*(bottom for _, bottom in ratios))
    integers = [top * (unit // bottom) for top, bottom in ratios]
    common = math.gcd(*integers) or 1
    return [integer // common for integer in integers]


def float_beyond(value: Fraction, direction: int) -> float:
    """The nearest float whose decimal is `value`, or lies beyond it in this direction, 1 or −1."""
    rounded = float(value)
    while direction * (to_fraction(rounded) - value) < 0:
        rounded = math.nextafter(rounded, direction * math.inf)
    return rounded


def to_fraction(value: Any) -> Fraction:
    """A number as a fraction. A float becomes the decimal that prints it, so 0.1 is one tenth."""
    if isinstance(value, float | np.floating):
        return Fraction(repr(float(value)))
    return Fraction(int(value)) if isinstance(value, np.integer) else Fraction(value)


def to_fractions(values: ArrayLike | Any) -> Numbers:
    given = np.asarray(values, dtype=object)
    exact = np.empty(given.size, dtype=object)
    exact[:] = [to_fraction(value) for value in given.ravel()]
    return exact.reshape(given.shape)


def to_floats(values: Numbers) -> Floats:
    if not is_exact(values):
        return values.astype(np.float64)
    # Several times quicker than `astype`, which a drag of many rays notices.
    quotients = [truediv(*value.as_integer_ratio()) for value in values.ravel().tolist()]
    return np.array(quotients, dtype=np.float64).reshape(values.shape)


def distance_to_integer(values: Numbers) -> Numbers:
    below = values - np.floor(values)
    distance: Numbers = np.minimum(below, 1 - below)
    return distance


def nearest_integer(values: Numbers) -> Numbers:
    nearest: Numbers = np.floor((2 * values + 1) / 2) if is_exact(values) else np.rint(values)
    return nearest


def concatenated_ranges(starts: Ints, counts: Ints) -> Ints:
    """`range(start, start + count)` for each start and count, end to end."""
    ends = np.cumsum(counts)
    indices: Ints = np.repeat(starts - (ends - counts), counts)
    return indices + np.arange(len(indices))


def batches(count: int, width: int, entries: int = 2**18) -> list[slice]:
    """Slices of `count` rows of this width, each with about so many entries at most."""
    step = max(1, entries // max(1, width))
    return [slice(start, start + step) for start in range(0, count, step)]


def batches_by_size(sizes: Ints, entries: int) -> list[slice]:
    """Slices of rows with these numbers of entries, each with about so many entries at most."""
    ends = sizes.cumsum()
    if not ends.size or ends[-1] <= entries:
        return [slice(0, len(ends))] if ends.size else []
    breaks = (np.diff(ends // entries).nonzero()[0] + 1).tolist()
    return [slice(start, end) for start, end in pairwise([0, *breaks, len(ends)])]


def best_in_each_group(pool: Ints, groups: Ints, merits: list[Floats]) -> Ints:
    """From each group, the member of `pool` with the greatest merit, which is never negative.

    `pool` holds positions in `groups` and in each merit. Near ties go to the next merit, and then
    to the first in `pool`.
    """
    own = groups[pool]
    count = int(own.max(initial=0)) + 1
    for merit in merits:
        greatest, values = np.zeros(count), merit[pool]
        np.maximum.at(greatest, own, values)
        near = (values >= greatest[own] * (1 - NEAR_TIE)).nonzero()[0]
        pool, own = pool[near], own[near]
    first = np.full(count, len(pool))
    np.minimum.at(first, own, np.arange(len(pool)))
    return pool.take(first[first < len(pool)])
