"""Cuts as rows of a model, apart from that model, so that many LPs can share their first rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from twocut.arrays import Floats
from twocut.lp.model import Model, NumberField
from twocut.lp.sparse.rows import SparseRows


@dataclass(frozen=True, eq=False)
class CutBlock:
    """The rows `rows·x ≥ sides`. `exact_numbers` and `proved` are as in their model."""

    rows: SparseRows
    sides: Floats
    exact_numbers: dict[tuple[NumberField, int], Fraction]
    proved: frozenset[int]

    @classmethod
    def of(cls, model: Model, start: int, end: int | None = None) -> CutBlock:
        """A copy of the model's rows from `start` up to `end`, which must be cuts."""
        end = model.row_count if end is None else end
        first, last = int(model.starts[start]), int(model.starts[end])
        entries = model.columns[first:last].copy(), model.values[first:last].copy()
        spans = {"values": range(first, last), "row_lower": range(start, end)}
        return cls(
            SparseRows(model.starts[start : end + 1] - first, *entries, model.column_count),
            model.row_lower[start:end].copy(),
            {
                at: value
                for at, value in model.exact_numbers.items()
                if at[1] in spans.get(at[0], ())
            },
            model.proved_cuts.intersection(range(start, end)),
        )

    def __len__(self) -> int:
        return len(self.sides)


def with_cut_blocks(model: Model, blocks: Sequence[CutBlock]) -> Model:
    """The model, which must have the rows that these followed, with these as its last."""
    if not blocks:
        return model
    rows = SparseRows.stacked([block.rows for block in blocks])
    sides = np.concatenate([block.sides for block in blocks])
    written = {at: value for block in blocks for at, value in block.exact_numbers.items()}
    return model.with_cut_block(rows, sides).with_fields(
        exact_numbers={**model.exact_numbers, **written},
        proved_cuts=model.proved_cuts.union(*(block.proved for block in blocks)),
    )
