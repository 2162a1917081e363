"""Small degenerate MILPs with every sort of bound and row, and their feasible points."""

import itertools

import numpy as np

from twocut.lp.from_arrays import model_from_arrays


def random_milp(seed, continuous=True):
    """Rows pass through a half-integral point, which makes degenerate vertices common."""
    rng = np.random.default_rng(seed)
    integers, reals = int(rng.integers(3, 6)), int(rng.integers(0, 3)) * continuous
    columns = integers + reals
    lower = rng.integers(-2, 2, columns).astype(float)
    upper = lower + rng.choice([0, 1, 1, 2, 3, 3], columns)
    centre = lower + np.floor(rng.random(columns) * (upper - lower + 1))
    nudged = rng.random(columns) < 0.4
    centre = np.clip(centre + nudged * rng.choice([0.5, 0.25, -0.5], columns), lower, upper)
    matrix = rng.integers(-4, 5, (int(rng.integers(3, 7)), columns)).astype(float)
    matrix *= rng.random(matrix.shape) < 0.75
    matrix *= rng.choice([1, 1, 1, 2, 0.5], (len(matrix), 1))
    activity = matrix @ centre
    sense = rng.choice(["<=", ">=", "range", "="], len(matrix), p=[0.42, 0.35, 0.17, 0.06])
    row_lower = np.select([sense == "<=", sense == "range"], [-np.inf, activity - 5], activity)
    row_upper = np.where(sense == ">=", np.inf, activity)
    cost = (np.where(sense == ">=", 1, -1) * rng.integers(1, 4, len(matrix))) @ matrix
    cost += rng.integers(-1, 2, columns)
    upper[:integers] += 0.5 * (rng.random(integers) < 0.1)
    for column in range(integers, columns):
        lower[column] = rng.choice([lower[column], -np.inf])
        upper[column] = rng.choice([upper[column], np.inf])
    maximise = rng.random() < 0.5
    return model_from_arrays(
        -cost if maximise else cost,
        matrix,
        row_lower=row_lower,
        row_upper=row_upper,
        lower=lower,
        upper=upper,
        integer=np.arange(columns) < integers,
        sense="max" if maximise else "min",
        offset=3,
    )


def extreme_solutions(model, box=1000.0):
    """For each integer assignment, every vertex of what is left, by brute force within a box.

    An inequality that holds at all of them holds at every solution in the box.
    """
    matrix, whole = model.matrix.toarray(), model.integer
    ranges = [
        range(int(np.ceil(low)), int(np.floor(high)) + 1)
        for low, high in zip(model.lower[whole], model.upper[whole], strict=True)
    ]
    assignments = np.array(list(itertools.product(*ranges)), float)
    lower, upper = np.maximum(model.lower, -box), np.minimum(model.upper, box)
    every_row = np.vstack([matrix, np.eye(model.column_count)])
    lows, highs = np.r_[model.row_lower, lower], np.r_[model.row_upper, upper]
    planes = [
        (row, side)
        for row, low, high in zip(every_row, lows, highs, strict=True)
        for side in {low, high}
        if np.isfinite(side) and row[~whole].any()
    ]
    found = [np.empty((0, model.column_count))]
    for chosen in itertools.combinations(planes, int((~whole).sum())):
        points = np.zeros((len(assignments), model.column_count))
        points[:, whole] = assignments
        if chosen:
            rows, sides = map(np.array, zip(*chosen, strict=True))
            if abs(np.linalg.det(rows[:, ~whole])) < 1e-9:
                continue
            points[:, ~whole] = np.linalg.solve(rows[:, ~whole], (sides - points @ rows.T).T).T
        activity = points @ every_row.T
        found.append(points[((activity >= lows - 1e-9) & (activity <= highs + 1e-9)).all(axis=1)])
    return np.vstack(found)


def lp_value_by_scipy(model):
    from scipy.optimize import linprog  # The rest of this module runs under Pyodide too.

    matrix, sign = model.matrix.toarray(), 1 if model.sense == "min" else -1
    sides = np.r_[model.row_upper, -model.row_lower]
    finite = np.isfinite(sides)
    result = linprog(
        sign * model.cost,
        A_ub=np.vstack([matrix, -matrix])[finite],
        b_ub=sides[finite],
        bounds=np.c_[model.lower, model.upper],
    )
    return sign * result.fun + model.offset if result.success else None


def random_packing(seed):
    """Knapsack rows over a few small integers, with lower bounds of any sign, and all solutions."""
    random = np.random.default_rng(seed)
    lower = random.integers(-2, 2, 8)
    upper = lower + random.choice([1, 1, 1, 1, 2], 8)
    matrix = random.integers(-5, 20, (4, 8))
    sides = np.floor(matrix @ (lower + upper) / 2)
    model = model_from_arrays(
        random.integers(1, 20, 8), matrix, row_upper=sides, lower=lower, upper=upper, sense="max"
    )
    points = np.array(list(itertools.product(*map(range, lower, upper + 1))))
    return model, points[(points @ matrix.T <= sides).all(axis=1)]
