"""The one record of a cut: an inequality in the model's variables, and its origin."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from twocut.arrays import Floats, Ints, Number, Numbers, to_fraction
from twocut.errors import InputError
from twocut.mathml import inequality_html
from twocut.notation import number_text, sum_text
from twocut.origin import CUSTOM, Origin
from twocut.outcomes import Reason

if TYPE_CHECKING:
    from twocut.geometry.paper.cuts import Side
    from twocut.lp.model import Model

_TERMS_SHOWN = 8


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Cut:
    """A cut `Σ coefficients[name] × name ≥ rhs`, in floats or in fractions.

    Root cuts, a pair's cuts, rounds and a dive's failures all hold cuts of this class. One with no
    coefficients reads `0 ≥ rhs > 0`: its rows show that the model has no integer solution.

    Examples
    --------
    >>> import twocut
    >>> cut = twocut.cutting_rounds(twocut.load_example("textbook"), exact=True).rounds[0].cuts[0]
    >>> isinstance(cut, twocut.Cut), cut.kind, cut.rows, str(cut)
    (True, 'gmi', ('x1',), 'x1 <= 2')
    """

    columns: Ints  # (terms,)
    values: Numbers  # (terms,), with no zeros.
    rhs: Number
    column_names: tuple[str, ...]  # Of all the model's columns.
    origin: Origin = CUSTOM
    depth: float = math.nan  # Its Euclidean distance from the LP optimum that it removes.
    rejection: Reason | None = None  # The safeguard that it fails, if any.
    fingerprint: tuple[float, float] = (0, 0)  # Equal for cuts that differ by rounding error alone.
    proved: bool = False
    # The factor between it and `Σ ψ s ≥ 1`, and so its violation at the LP optimum. A custom
    # generator's cuts keep their numbers, with a scale of at least their violation.
    scale: Fraction = Fraction(1)
    row_names: tuple[str, ...] | None = None  # Of the origin's rows, unless all are columns.
    psi: dict[str, Number] | None = None  # By the name of each `s`, if it was made in fractions.
    in_book_form: bool = False  # Whether `str` gives it `as_written`, as for the cuts of rounds.

    @classmethod
    def of(cls, model: Model, terms: Mapping[int, Number], rhs: Number, **fields: Any) -> Cut:
        """From coefficients by column. It is in fractions if `rhs` is a fraction."""
        kept = {column: value for column, value in terms.items() if value}
        if isinstance(rhs, Fraction):
            values = np.array([*map(to_fraction, kept.values())], object)
        else:
            values, rhs = np.array([*kept.values()], float), float(rhs)
        return cls(np.array([*kept], np.int32), values, rhs, model.column_names, **fields)

    @classmethod
    def named(cls, model: Model, terms: Mapping[str, Number], rhs: Number, **fields: Any) -> Cut:
        """As `of`, from coefficients by name."""
        by_column = {model.column_index(name): value for name, value in terms.items()}
        return cls.of(model, by_column, rhs, **fields)

    @property
    def exact(self) -> bool:
        return isinstance(self.rhs, Fraction)

    @property
    def kind(self) -> str:
        return self.origin.kind

    @property
    def side(self) -> Side | None:
        return self.origin.side

    @property
    def rows(self) -> tuple[str, ...]:
        """The names of the basic variables whose rows gave the cut."""
        return self.row_names or tuple(self.column_names[row] for row in self.origin.rows)

    @property
    def terms(self) -> dict[int, Number]:
        """The coefficients by column."""
        return dict(zip(self.columns.tolist(), self.values.tolist(), strict=True))

    @property
    def coefficients(self) -> dict[str, Number]:
        names = (self.column_names[column] for column in self.columns.tolist())
        return dict(zip(names, self.values.tolist(), strict=True))

    @property
    def numbers(self) -> list[Number]:
        """The coefficients, and then the right-hand side."""
        return [*self.values.tolist(), self.rhs]

    @property
    def label(self) -> str:
        """What tells it from other cuts: its kind, and its rows or else its terms."""
        described, count = self.origin.describe(self.rows), len(self.columns)
        if self.rows:
            return described
        return f"{described} {self}" if count <= _TERMS_SHOWN else f"{described} of {count:,} terms"

    def with_numbers(self, numbers: Sequence[Number], **changes: Any) -> Cut:
        """This cut with other `numbers`, all of which are floats or all fractions."""
        values = np.array(numbers[:-1], object if isinstance(numbers[-1], Fraction) else float)
        return replace(self, values=values, rhs=numbers[-1], **changes)

    def in_fractions(self) -> Cut:
        """The cut with each float, which must be finite, as the decimal that prints it."""
        return self if self.exact else self.with_numbers([*map(to_fraction, self.numbers)])

    def in_nearest_floats(self) -> Cut:
        """The cut in floats, to be drawn. It may remove a solution that the exact one keeps."""
        return self.with_numbers([*map(float, self.numbers)], proved=False) if self.exact else self

    def rejected_for(self, reason: Reason) -> Cut:
        """A generator's cut with a `rejection`, several times sooner than `replace` gives it."""
        made = self.columns, self.values, self.rhs, self.column_names, self.origin, self.depth
        return Cut(*made, reason, self.fingerprint, self.proved, self.scale, self.row_names)

    def violation(self, point: ArrayLike) -> float:
        """By how much `point` falls short of the right-hand side; negative if it has room."""
        count = len(self.column_names)
        try:
            x = np.asarray(point, dtype=float).reshape(count)
        except (TypeError, ValueError):
            raise InputError(f"point must be {count} numbers, one for each column.") from None
        return float(self.rhs) - float((self.values * x[self.columns]).sum())

    def trace(self, axes: Sequence[int], point: Floats) -> tuple[float, float, float] | None:
        """`(a, b, c)` of `a·x + b·y ≥ c` on two columns, with the others as in `point`, (columns,).

        None if the cut has neither column.
        """
        terms = self.terms
        a, b = (float(terms.pop(axis, 0)) for axis in axes)
        others = sum(float(value) * point[column] for column, value in terms.items())
        return (a, b, float(self.rhs) - others) if a or b else None

    def as_written(self) -> tuple[dict[str, Number], Literal["<=", ">="], Number]:
        """The terms, sign and right-hand side as a book has them: the first term is positive."""
        if not len(self.values) or self.values[0] > 0:
            return self.coefficients, ">=", self.rhs
        return {name: 0 - value for name, value in self.coefficients.items()}, "<=", 0 - self.rhs

    def __str__(self) -> str:
        terms, sign, rhs = (
            self.as_written() if self.in_book_form else (self.coefficients, ">=", self.rhs)
        )
        return f"{sum_text((a, name) for name, a in terms.items())} {sign} {number_text(rhs)}"

    def __repr__(self) -> str:
        count = len(self.columns)
        if self.in_book_form or (not self.rows and count <= _TERMS_SHOWN):
            shown = str(self)
        else:
            shown = f"rows {self.rows}" if self.rows else f"{count} terms"
        with_depth = not (self.in_book_form or math.isnan(self.depth))
        return f"Cut({self.kind}, {shown}{f', depth {self.depth:.4g}' * with_depth})"

    def _repr_html_(self) -> str:
        return inequality_html(self.coefficients, self.rhs)
