"""Real models, changed so that their LP has no optimum."""

from dataclasses import replace

import numpy as np

from twocut.lp.relaxation import Relaxation


def beyond_its_optimum(model):
    """A minimisation with one more row, which asks for 1% less than the LP can give."""
    value, columns = Relaxation(model).solve().value - model.offset, np.flatnonzero(model.cost)
    wanted = float(f"{value - 0.01 * max(1, abs(value)):.6g}")
    return model.with_cuts([(columns, -model.cost[columns], -wanted)])


def without_bounds(model):
    """The model with every variable free, which makes most LPs unbounded."""
    free = np.full(model.column_count, np.inf)
    return replace(model, lower=-free, upper=free, exact_numbers={})
