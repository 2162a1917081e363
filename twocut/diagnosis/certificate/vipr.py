"""The VIPR format: a model's constraints, and derivations of further ones, in rationals."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from flint import fmpq

from twocut.errors import LimitError, NoProofError
from twocut.exact.basis import cost_form
from twocut.exact.bounds import tightenings
from twocut.exact.model import ExactModel
from twocut.exact.rationals import ONE, ZERO, Vector, add_multiple
from twocut.limits import MAX_CERTIFICATE_BYTES
from twocut.lp.model import Model

LOWER, UPPER = 1, -1  # The sign of the weight with which a side gives an inequality `≥`.
_SENSES = {LOWER: "G", UPPER: "L"}


class Known(NamedTuple):
    """A constraint of the certificate, by its number, and its right-hand side."""

    number: int
    side: fmpq


class Certificate:
    """A certificate as it grows. Variables are numbered as in `Model`: the columns, then the rows.

    A derivation goes in only if its right-hand side follows. Else `NoProofError` is raised.
    """

    def __init__(self, model: Model) -> None:
        self.exact, self._given = ExactModel(model), list[str]()
        self._derived: list[str] = []
        self._bytes = 0
        self.sides: dict[tuple[int, int], Known] = {}  # By variable and sign.
        self._implied: dict[tuple[int, int], Known] | None = None
        self._add_given(range(model.column_count))
        self._bound_count = len(self._given)
        self._add_given(range(model.column_count, model.column_count + model.row_count))

    @contextmanager
    def all_or_nothing(self) -> Iterator[None]:
        """Takes back the derivations of an attempt that ends in `NoProofError`."""
        before = len(self._derived), self._bytes, self._implied
        try:
            yield
        except NoProofError:
            count, self._bytes, self._implied = before
            del self._derived[count:]
            raise

    def derive(self, name: str, sign: int, rhs: fmpq, terms: str, reason: str) -> int:
        """Adds a derived constraint, and gives its number. `name` gets that number too."""
        number = len(self._given) + len(self._derived)
        line = f"{name}_{number} {_SENSES[sign]} {rhs} {terms} {{ {reason} }} -1\n"
        self._derived.append(line)
        self._bytes += len(line)
        if self._bytes > MAX_CERTIFICATE_BYTES:
            raise LimitError(
                f"The certificate would pass {MAX_CERTIFICATE_BYTES // 10**6:,} MB. "
                "Choose a generator that makes fewer cuts."
            )
        return number

    def sum_of_sides(self, weights: Vector, *, implied: bool = False) -> tuple[Vector, fmpq]:
        """Multipliers by constraint, and the least value that they give `Σ weights × variables`.

        With `implied`, bounds that the rows imply stand in for missing or huge ones.
        """
        sides = self._with_implied_bounds() if implied else {}
        multipliers, least = {}, ZERO
        for variable, weight in weights.items():
            key = variable, LOWER if weight > 0 else UPPER
            if (known := sides.get(key) or self.sides.get(key)) is None:
                raise NoProofError("The proof needs a bound that the model does not have.")
            multipliers[known.number] = weight
            least += weight * known.side
        return multipliers, least

    def text(self, claim: str, comments: Sequence[str]) -> str:
        """The file, for a `claim` such as "range 7 inf"."""
        model = self.exact.model
        integers = np.flatnonzero(model.integer).tolist()
        head = [
            *(f"% {comment}" for comment in comments),
            "VER 1.0",
            f"VAR {model.column_count}",
            " ".join(_distinct([plain_name(name) for name in model.column_names])),
            f"INT {len(integers)}",
            " ".join(map(str, integers)),
            f"OBJ {model.sense}",
            vector_text(cost_form(self.exact)),
            f"CON {len(self._given)} {self._bound_count}",
            *self._given,
            f"RTP {claim}",
            "SOL 0",
            f"DER {len(self._derived)}\n",
        ]
        return "\n".join(head) + "".join(self._derived)

    def _add_given(self, variables: range) -> None:
        exact = self.exact
        for variable in variables:
            lower, upper = exact.bounds(variable)
            name = plain_name(exact.model.variable_name(variable))
            terms = vector_text(exact.form(variable))
            equal = lower is not None and upper is not None and lower == upper
            for sign, side in (LOWER, lower), (UPPER, upper):
                if side is None:
                    continue
                if not equal or sign == LOWER:
                    sense = "E" if equal else _SENSES[sign]
                    self._given.append(f"{name}_{len(self._given)} {sense} {side} {terms}")
                self.sides[variable, sign] = Known(len(self._given) - 1, side)

    def _with_implied_bounds(self) -> dict[tuple[int, int], Known]:
        """Derives, when first asked, each bound that `implied_bounds` finds."""
        if self._implied is None:
            self._implied, exact = {}, self.exact
            for row, column, sign, bound in tightenings(exact.model):
                entries = exact.row(row)
                factor = sign / entries[column]
                weights = {exact.column_count + row: factor, column: fmpq(sign)}
                add_multiple(weights, -factor, entries)
                multipliers, least = self.sum_of_sides(weights, implied=True)
                side = fmpq(*bound.as_integer_ratio())
                if least >= sign * side:
                    reason = combination({at: sign * w for at, w in multipliers.items()})
                    number = self.derive("implied", sign, side, vector_text({column: ONE}), reason)
                    self._implied[column, sign] = Known(number, side)
        return self._implied


def with_columns(form: Vector, of_rows: Vector, row: Callable[[int], Vector]) -> Vector:
    """Weights on variables whose sum is `form`: those `of_rows`, and the rest on the columns."""
    weights = dict(form)
    for variable, weight in of_rows.items():
        add_multiple(weights, -weight, row(variable))
    return weights | of_rows


def vector_text(vector: Vector) -> str:
    return " ".join([str(len(vector)), *(f"{at} {vector[at]}" for at in sorted(vector))])


def combination(multipliers: Vector, rule: str = "lin") -> str:
    return f"{rule} {vector_text(multipliers)}"


def plain_name(name: str) -> str:
    """A name as one word of ASCII, which no checker can take for a comment or a brace."""
    return re.sub(r"[^!-~]|[%{}]", "_", name) or "_"


def _distinct(names: list[str]) -> list[str]:
    return names if len(set(names)) == len(names) else [f"{n}_{j}" for j, n in enumerate(names)]
