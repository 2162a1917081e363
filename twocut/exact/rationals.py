"""Rational numbers: single ones from FLINT, sparse vectors of them, and long arrays."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from twocut.arrays import LARGEST_EXACT_INTEGER, Bools, Floats, Ints, Number, Numbers, to_fraction

Vector: TypeAlias = dict[int, fmpq]  # By its nonzeros.
BigInts: TypeAlias = NDArray[Any]  # Of dtype object: Python's integers, which cannot overflow.

ZERO, ONE = fmpq(0), fmpq(1)


def rational(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def decimal(value: Number) -> fmpq:
    """The shortest decimal that prints a float. A fraction stays as it is."""
    return rational(to_fraction(value))


def add_multiple(total: Vector, factor: fmpq, vector: Mapping[int, fmpq]) -> None:
    """`total += factor × vector`."""
    for index, value in vector.items():
        if entry := total.get(index, ZERO) + factor * value:
            total[index] = entry
        else:
            total.pop(index, None)


def dot(first: Mapping[int, fmpq], second: Mapping[int, fmpq]) -> fmpq:
    return sum((value * second[index] for index, value in first.items() if index in second), ZERO)


class RationalArray(NamedTuple):
    """Rationals over one positive denominator, so that NumPy can work on all of them at once."""

    numerators: BigInts
    denominator: int

    @classmethod
    def of(cls, values: Iterable[fmpq | Fraction]) -> RationalArray:
        ratios = [(int(value.numerator), int(value.denominator)) for value in values]
        common = math.lcm(*{bottom for _, bottom in ratios})
        return cls(np.array([top * (common // bottom) for top, bottom in ratios], object), common)

    @classmethod
    def of_decimals(cls, values: Floats, written: Mapping[int, Fraction]) -> RationalArray:
        """Finite floats as the decimals that print them, except where `written` has the number."""
        integral = (values == np.rint(values)) & (np.abs(values) <= LARGEST_EXACT_INTEGER)
        distinct, places = np.unique(values[~integral], return_inverse=True)
        others, common = cls.of([*map(to_fraction, distinct.tolist()), *written.values()])
        numerators = np.where(integral, values, 0).astype(np.int64).astype(object)
        if common != 1:
            numerators *= common
        numerators[~integral] = others[places]
        numerators[list(written)] = others[len(distinct) :]
        return cls(numerators, common)

    def part(self, chosen: Ints | Bools | slice) -> RationalArray:
        return RationalArray(self.numerators[chosen], self.denominator)

    def over(self, denominator: int) -> BigInts:
        """The numerators over a multiple of the present denominator."""
        factor = denominator // self.denominator
        return self.numerators if factor == 1 else self.numerators * factor

    def reduced(self) -> RationalArray:
        common = math.gcd(self.denominator, *self.numerators.tolist())
        if common == 1:
            return self
        return RationalArray(self.numerators // common, self.denominator // common)

    def dot(self, other: RationalArray) -> fmpq:
        total = sum((self.numerators * other.numerators).tolist())
        return fmpq(total, self.denominator * other.denominator)

    def floats(self) -> Floats:
        """The nearest floats. Raises `OverflowError` if one is out of range."""
        return np.true_divide(self.numerators, self.denominator).astype(np.float64)

    def rationals(self) -> list[fmpq]:
        return [fmpq(top, self.denominator) for top in self.numerators.tolist()]

    def fractions(self) -> Numbers:
        tops = self.numerators.tolist()
        return np.array([Fraction(top, self.denominator) for top in tops], dtype=object)


class SparseArray(NamedTuple):
    """A long vector by its nonzeros."""

    indices: Ints  # Ascending.
    values: RationalArray

    @classmethod
    def sum_of(cls, *parts: tuple[Ints, RationalArray]) -> SparseArray:
        """The sum of all these entries, whose indices may come in any order and more than once."""
        common = math.lcm(*(values.denominator for _, values in parts))
        indices = np.concatenate([indices for indices, _ in parts])
        numerators = np.concatenate([values.over(common) for _, values in parts])
        if len(indices):
            order = np.argsort(indices, kind="stable")
            firsts = np.flatnonzero(np.diff(indices[order], prepend=-1))
            indices, numerators = indices[order[firsts]], np.add.reduceat(numerators[order], firsts)
        nonzero = np.flatnonzero(numerators)
        return cls(indices[nonzero], RationalArray(numerators[nonzero], common))

    def at(self, indices: Ints, denominator: int) -> BigInts:
        """The numerators over `denominator` at ascending indices, which include all its own."""
        numerators = np.zeros(len(indices), object)
        numerators[np.searchsorted(indices, self.indices)] = self.values.over(denominator)
        return numerators

    def as_vector(self) -> Vector:
        return dict(zip(self.indices.tolist(), self.values.rationals(), strict=True))
