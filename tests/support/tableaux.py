"""A tableau's rows in the forms that tests need, and large tableaux made from small ones."""

from copy import copy
from dataclasses import replace

import numpy as np

from twocut.lp.basis import Basis
from twocut.lp.tableau_rows import KnownRows


def all_rows(tableau):
    return tableau.rows(tableau.basic)


def with_rows(tableau, **changes):
    """The tableau with other values in some fields of `all_rows`."""
    slots = np.full(tableau.model.column_count, -1)
    slots[tableau.basic] = np.arange(len(tableau.basic))
    store = copy(tableau.store)
    store.known = KnownRows(slots, all_rows(tableau)._replace(**changes))
    return replace(tableau, store=store)


def copies(model, basis, count):
    """So many independent copies of a model as one model, with the basis of each."""
    numbers, entries = np.arange(count)[:, None], len(model.values)
    arrays = "cost", "values", "row_lower", "row_upper", "lower", "upper", "integer"
    joined = replace(
        model,
        column_names=tuple(f"{name}.{k}" for k in range(count) for name in model.column_names),
        row_names=tuple(f"{name}.{k}" for k in range(count) for name in model.row_names),
        starts=np.append(model.starts[:-1] + entries * numbers, count * entries).astype(np.int32),
        columns=(model.columns + model.column_count * numbers).ravel().astype(np.int32),
        exact_numbers={},
        **{name: np.tile(getattr(model, name), count) for name in arrays},
    )
    parts = np.split(basis.status, [model.column_count])
    return joined, Basis(np.concatenate([np.tile(part, count) for part in parts]))


def large_methods(monkeypatch):
    """Makes the engine treat every tableau as it treats a large one."""
    for name, value in {
        "lp.tableau.SMALL_INVERSE": 0,
        "lp.sparse.products._LARGEST_DENSE": 0,
        "separation.all_pairs.blocks.BLOCK_PAIRS": 40,
        "separation.all_pairs.bodies._SLOPES_AT_ONCE": 64,
        "separation.all_pairs.bodies._FEW_ROWS": 0,
        "separation.all_pairs.depths._PATCH_ENTRIES": 256,
        "separation.all_pairs.depths._LARGEST_PRODUCTS": 5000,
        "separation.all_pairs.depths._WRITTEN_OUT": 0,
        "separation.all_pairs.depths._LOOP_STEP": 0,
        "separation.all_pairs.survey._FEW_PAIRS": 0,
        "separation.generators.selection._FEW_COEFFICIENTS": 0,
    }.items():
        monkeypatch.setattr(f"twocut.{name}", value)
