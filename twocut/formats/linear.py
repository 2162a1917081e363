"""Linear sums and relations in exact arithmetic, as every reader of algebra builds them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from twocut.arrays import Number
from twocut.errors import InputError
from twocut.formats.draft import as_coefficient, as_lower, as_upper
from twocut.formats.text.numbers import add, divide, multiply

Key = TypeVar("Key", int, str)  # A variable: its column, or its name.


@dataclass
class LinearSum(Generic[Key]):
    """`Σ terms[variable] · variable + constant`."""

    terms: dict[Key, Number] = field(default_factory=dict)
    constant: Number = 0.0

    def add(self, other: LinearSum[Key], factor: Number = 1.0) -> LinearSum[Key]:
        """Add `factor` times `other` in place, and return this sum."""
        for key, value in other.terms.items():
            self.terms[key] = add(self.terms.get(key, 0.0), multiply(factor, value))
        if other.constant:
            self.constant = add(self.constant, multiply(factor, other.constant))
        return self

    def finite(self) -> LinearSum[Key]:
        """This sum, unless it has terms and one of its numbers counts as infinite."""
        if self.terms and math.isinf(self.constant):
            raise InputError("A sum must be finite. If 'inf' names a variable here, rename it.")
        for value in self.terms.values():
            as_coefficient(value)
        return self


@dataclass(frozen=True)
class Relation(Generic[Key]):
    """`lower ≤ Σ terms ≤ upper`. A side that was not written is None."""

    terms: dict[Key, Number]
    lower: Number | None
    upper: Number | None

    @classmethod
    def of(cls, sums: Sequence[LinearSum[Key]], signs: Sequence[str]) -> Relation[Key]:
        """From `a <= b`, `a = b` or `l <= a <= u`, with the signs as they were written."""
        ways = [(">" in sign) - ("<" in sign) for sign in signs]
        left, right, way = sums[0].finite(), sums[-1].finite(), ways[0]
        if len(ways) > 1:
            if ways not in ([1, 1], [-1, -1]) or left.terms or right.terms:
                raise InputError(
                    "A two-sided row must read: number <= terms <= number. "
                    "If these are two rows, give each its own line and right-hand side."
                )
            low, high = (add(end.constant, -sums[1].constant) for end in (left, right)[::-way])
            return cls(sums[1].finite().terms, as_lower(low), as_upper(high))
        if right.terms and not left.terms:
            left, right, way = right, left, -way
        side, terms = add(right.constant, -left.constant), left.terms
        if right.terms:
            terms = LinearSum(dict(terms)).add(LinearSum(right.terms), -1.0).finite().terms
        return cls(
            terms, as_lower(side) if way >= 0 else None, as_upper(side) if way <= 0 else None
        )

    def bounds(self) -> tuple[Key, Number | None, Number | None]:
        """The variable of a relation such as `-2 x >= -5`, with its lower and upper bound."""
        if len(self.terms) != 1 or not all(self.terms.values()):
            raise InputError("A bound holds one variable. Other relations belong with the rows.")
        ((key, factor),) = self.terms.items()
        first, second = (
            side if side is None or factor == 1 else divide(side, factor)
            for side in (self.lower, self.upper)
        )
        return (key, first, second) if factor > 0 else (key, second, first)
