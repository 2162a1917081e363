"""The variables `s` of a tableau, and what each one is in the model's variables."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from twocut.arrays import Bools, Floats, Ints
from twocut.lp.basis import BASIC, UPPER, ZERO, Basis
from twocut.lp.model import Model
from twocut.lp.row_block import RowBlock
from twocut.lp.sparse.products import Combination, Multiplicand
from twocut.lp.sparse.rows import SparseRows
from twocut.lp.vertex import Vertex
from twocut.notation import number_text


@dataclass(frozen=True, eq=False)
class Nonbasics:
    """The nonbasic variables of a tableau, each written as `s = direction × (variable − bound)`.

    Columns come first, then the slacks of rows. Fixed variables and equality rows are left out.
    """

    model: Model
    variables: Ints
    direction: Floats  # 1 at a lower bound, −1 at an upper bound.
    bound: Floats
    integer: Bools  # Whether `s` is an integer at every solution.
    free: Bools  # Such an `s` may be negative, so no cut may depend on it.
    column_count: int
    slack_rows: RowBlock  # The rows of the slacks among them.

    @classmethod
    def of(cls, vertex: Vertex) -> Nonbasics:
        model, status = vertex.model, vertex.basis.status
        movable = model.variable_lower < model.variable_upper
        variables = ((status != BASIC) & movable).nonzero()[0]
        column_count = int(variables.searchsorted(model.column_count))
        slack_rows = RowBlock(model, variables[column_count:] - model.column_count)
        bound = resting_values(vertex.model, vertex.basis, variables)
        integer_valued = [
            model.integer[variables[:column_count]],
            slack_rows.takes_integer_values(),
        ]
        return cls(
            model=model,
            variables=variables,
            direction=np.where(status[variables] == UPPER, -1.0, 1.0),
            bound=bound,
            integer=np.concatenate(integer_valued) & (bound == np.rint(bound)),
            free=status[variables] == ZERO,
            column_count=column_count,
            slack_rows=slack_rows,
        )

    def __len__(self) -> int:
        return len(self.variables)

    @property
    def columns(self) -> Ints:
        return self.variables[: self.column_count]

    def names(self, positions: Ints) -> tuple[str, ...]:
        """The names of some `s`: `x` for `x` itself, `s(x)` if shifted, `s[row]` for a slack."""
        names = self.model.column_names + self.model.row_names
        shifted = (self.bound[positions] != 0) | (self.direction[positions] < 0)
        forms = np.where(positions >= self.column_count, 2, shifted).tolist()
        return tuple(
            ("{}", "s({})", "s[{}]")[form].format(names[variable])
            for form, variable in zip(forms, self.variables[positions].tolist(), strict=True)
        )

    def definition(self, position: int) -> str:
        """What one `s` measures, in words."""
        name = self.model.variable_name(self.variables[position])
        what = name if position < self.column_count else f"row {name}"
        if self.free[position]:
            return f"{what}, which is free"
        side = "above its lower" if self.direction[position] > 0 else "below its upper"
        return f"how far {what} is {side} bound, {number_text(self.bound[position])}"

    def change_along(self, steps: Floats) -> Floats:
        """How much each `s` changes over a step in the model's variables, or over rows of steps."""
        moved = [steps[..., self.columns], self.slack_rows.activities(steps)]
        change: Floats = np.concatenate(moved, axis=-1) * self.direction
        return change

    def values_at(self, point: Floats) -> Floats:
        """Each `s` at a point in the model's variables."""
        return self.change_along(point) - self.direction * self.bound

    def in_model_variables(self, psi: SparseRows) -> Combination:
        """The coefficients on the model's columns of `Σ ψ s`, for each row of `psi`."""
        if self.column_count == len(self.variables):
            values, width = psi.values * self.direction[psi.indices], self.model.column_count
            sums = SparseRows(psi.starts, self.variables[psi.indices], values, width)
            return Combination(sums, np.abs(values))
        if not self._suits_dense(psi):
            return self._definitions.combine_sparse(psi)
        own, on_slacks = self._signed(psi.dense())
        magnitudes = self.slack_rows.magnitudes(on_slacks)
        magnitudes += np.abs(own)
        own += self.slack_rows.combine(on_slacks)
        return Combination.from_dense(own, magnitudes)

    def sizes(self, psi: SparseRows) -> Ints:
        """The most nonzeros that each row of `in_model_variables` can have."""
        if self.column_count == len(self.variables):
            return psi.counts
        lengths = np.concatenate([np.ones(self.column_count, np.intp), self.slack_rows.rows.counts])
        sizes: Ints = psi.reduce(np.add, lengths[psi.indices])
        return np.minimum(sizes, self.model.column_count)

    def squares(self, psi: SparseRows) -> Floats:
        """The squared length of each row of `in_model_variables`."""
        if self.column_count < len(self.variables):
            product = psi.to_scipy() @ self._definitions.sparse
            psi = SparseRows(product.indptr, product.indices, product.data, product.shape[1])
        squares: Floats = psi.reduce(np.add, psi.values * psi.values)
        return squares

    def inner_products(self, psi: SparseRows, positions: Ints) -> tuple[Floats, Floats]:
        """`squares`, and each row's inner product in the model's variables with some `s`.

        The `positions` of those ascend, and the products have the shape (rows, positions).
        """
        if self.column_count == len(self.variables):
            return psi.reduce(np.add, psi.values * psi.values), psi.dense(positions)
        if self._suits_dense(psi):
            dense = self.dense_sums(psi.dense())
            return np.einsum("ij,ij->i", dense, dense), self._change_of(dense, positions)
        definitions = self._definitions.sparse
        sums = psi.to_scipy() @ definitions
        products = (definitions[positions] @ sums.T).T.toarray(order="C")
        return sums.power(2).sum(axis=1), products

    def slack_products(self, slacks: Ints, positions: Ints) -> Floats:
        """The inner products of some slacks with some `s`, in shape (slacks, positions)."""
        if not self.slack_rows.suits_dense(len(slacks), slacks - self.column_count):
            definitions = self._definitions.sparse
            return np.asarray((definitions[slacks] @ definitions[positions].T).toarray())
        rows = self.slack_rows.dense(slacks - self.column_count)
        rows *= self.direction[slacks, None]
        return self._change_of(rows, positions)

    def squares_by_slack(self, psi: SparseRows, slacks: Ints) -> Floats:
        """Each row's squared length on the columns of each slack's constraint: (rows, slacks)."""
        rows = self.slack_rows.rows.take(slacks - self.column_count)
        reach = rows.with_values(np.ones(len(rows.values))).to_scipy()
        if self._suits_dense(psi):
            return np.asarray(reach @ (self.dense_sums(psi.dense()) ** 2).T).T
        sums = psi.to_scipy() @ self._definitions.sparse
        return np.asarray((reach @ sums.power(2).T).toarray()).T

    def dense_sums(self, psi: Floats) -> Floats:
        """The sums of `in_model_variables`, from an array (rows, nonbasics) to (rows, columns)."""
        own, on_slacks = self._signed(psi)
        own += self.slack_rows.combine(on_slacks)
        return own

    def _signed(self, psi: Floats) -> tuple[Floats, Floats]:
        """Dense rows of `ψ` times `direction`, in two parts: by model column, and by slack."""
        (positions, signs), first = self._by_column, self.column_count
        own = psi.take(positions, axis=1) if first else np.zeros((len(psi), len(signs)))
        own *= signs
        return own, psi[:, first:] * self.direction[first:]

    def _change_of(self, steps: Floats, positions: Ints) -> Floats:
        """How much the `s` at these ascending positions change over each row of `steps`."""
        first = positions.searchsorted(self.column_count)
        products = np.empty((len(steps), len(positions)))
        products[:, :first] = steps.take(self.variables[positions[:first]], axis=1)
        products[:, first:] = self.slack_rows.activities(
            steps, positions[first:] - self.column_count
        )
        products *= self.direction[positions]
        return products

    @cached_property
    def _by_column(self) -> tuple[Ints, Floats]:
        """For each column of the model, the position and the direction of its `s`, or zeros."""
        count = self.model.column_count
        positions, signs = np.zeros(count, np.intp), np.zeros(count)
        positions[self.columns] = np.arange(self.column_count)
        signs[self.columns] = self.direction[: self.column_count]
        return positions, signs

    def _suits_dense(self, psi: SparseRows) -> bool:
        slacks = psi.indices[psi.indices >= self.column_count] - self.column_count
        return self.slack_rows.suits_dense(len(psi), slacks, len(psi.values))

    @cached_property
    def _definitions(self) -> Multiplicand:
        """Each `s` in the model's variables, but for its constant: (nonbasics, columns)."""
        rows, count = self.slack_rows.rows, self.column_count
        owners = np.concatenate([np.arange(count), count + rows.owners])
        values = np.concatenate([np.ones(count), rows.values]) * self.direction[owners]
        indices = np.concatenate([self.columns, rows.indices])
        return Multiplicand(owners, indices, values, (len(self), rows.width))


def resting_values(model: Model, basis: Basis, variables: Ints) -> Floats:
    """The values of nonbasic variables, exactly as the model gives their bounds."""
    status = basis.status[variables]
    bound = np.where(
        status == UPPER, model.variable_upper[variables], model.variable_lower[variables]
    )
    return np.where(status == ZERO, 0.0, bound)
