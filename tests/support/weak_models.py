"""Textbook models in their weak and strong forms, of any size, in any writer's names and order."""

import itertools

import numpy as np

from twocut.lp.from_arrays import model_from_arrays

_TOWNS = ("Oslo", "Lima", "Bern", "Riga", "Doha", "Suva", "Rome", "Kyiv", "Baku", "Apia", "Male")
# How a writer names the row or column with this stem and these indices.
WRITERS = {
    "lp": lambda stem, at, row: f"{stem}({','.join(map(str, at))})",
    "gurobi": lambda stem, at, row: f"{stem}[{','.join(map(str, at))}]",
    "ampl": lambda stem, at, row: f"{stem}[{','.join(repr(_TOWNS[k]) for k in at)}]",
    "jump": lambda stem, at, row: f"{stem}_{'_'.join(map(str, at))}_",
    "pulp": lambda stem, at, row: f"{stem}_{'_'.join(map(str, at))}",
    "pulp tuples": lambda stem, at, row: f"{stem}_({',_'.join(map(str, at))})",
    "pulp words": lambda stem, at, row: f"{stem}_{'_'.join(_TOWNS[k] for k in at)}",
    "pyomo": lambda stem, at, row: ("c_u_{}({})_" if row else "{}({})").format(
        stem, "_".join(map(str, at))
    ),
    "zimpl": lambda stem, at, row: f"{stem}#{'#'.join(map(str, at))}",
}


class Draft:
    """Columns and rows by `(stem, *indices)`, on their way to a model."""

    def __init__(self):
        self.columns, self.rows = {}, {}

    def column(self, *key, cost=0, upper=np.inf, integer=False):
        self.columns[key] = (cost, upper, integer)
        return key

    def row(self, key, terms, lower=-np.inf, upper=np.inf):
        self.rows[key] = (terms, lower, upper)

    def model(self, writer="lp", seed=None):
        """With a seed it is shuffled, and rows are negated. With no writer, names say nothing."""
        columns, rows, rng = list(self.columns), list(self.rows), np.random.default_rng(seed)
        signs = np.ones(len(rows))
        if seed is not None:
            columns = [columns[k] for k in rng.permutation(len(columns))]
            rows = [rows[k] for k in rng.permutation(len(rows))]
            signs = rng.choice([1, -1], len(rows))
        place, matrix = (
            {key: j for j, key in enumerate(columns)},
            np.zeros((len(rows), len(columns))),
        )
        for k, key in enumerate(rows):
            for column, value in self.rows[key][0].items():
                matrix[k, place[column]] = value
        sides = np.sort(signs[:, None] * [self.rows[key][1:] for key in rows], axis=1)
        cost, upper, integer = zip(*map(self.columns.get, columns), strict=True)

        def names(keys, row):
            if writer is None:
                return [f"{'CR'[row]}{k:04}" for k in range(len(keys))]
            return [WRITERS[writer](key[0], key[1:], row) for key in keys]

        return model_from_arrays(
            cost,
            signs[:, None] * matrix,
            row_lower=sides[:, 0],
            row_upper=sides[:, 1],
            upper=upper,
            integer=np.array(integer),
            column_names=names(columns, False),
            row_names=names(rows, True),
        )


def facilities(sites, towns, seed, *, strong=False, m=None, amounts=False, covering=False):
    """Facility location. It ships shares of each town's demand, or `amounts`."""
    rng, draft = np.random.default_rng(seed), Draft()
    demand = rng.integers(2, 30, towns) if amounts else np.ones(towns)
    for i in range(sites):
        opened = draft.column("open", i, cost=rng.integers(60, 140), upper=1, integer=True)
        ships = [
            draft.column("ship", i, j, cost=rng.integers(1, 60) / demand[j]) for j in range(towns)
        ]
        draft.row(("link", i), dict.fromkeys(ships, 1) | {opened: -(m or demand.sum())}, upper=0)
        for j in range(towns if strong else 0):
            draft.row(("each", i, j), {ships[j]: 1, opened: -demand[j]}, upper=0)
    for j in range(towns):
        terms = {("ship", i, j): 1 for i in range(sites)}
        draft.row(("serve", j), terms, demand[j], np.inf if covering else demand[j])
    return draft


def lot_sizing(items, periods, seed, *, strong=False, m=1e5, stocks=True, finish=True):
    """Lot sizing. Without `stocks` it is written in sums of what has been made so far."""
    rng, draft = np.random.default_rng(seed), Draft()
    for i in range(items):
        demand = rng.integers(200, 1500, periods) / 10
        for t in range(periods):
            run = draft.column("run", i, t, cost=rng.choice([200, 800]), upper=1, integer=True)
            make = draft.column("make", i, t, cost=0 if stocks else periods - t)
            draft.row(
                ("setup", i, t), {make: 1, run: -(demand[t:].sum() if strong else m)}, upper=0
            )
            last = finish and t == periods - 1
            if stocks:
                stock = draft.column("stock", i, t, cost=1, upper=0 if last else np.inf)
                terms = {make: 1, stock: -1} | ({("stock", i, t - 1): 1} if t else {})
                draft.row(("balance", i, t), terms, demand[t], demand[t])
            else:
                terms, needed = {("make", i, s): 1 for s in range(t + 1)}, demand[: t + 1].sum()
                draft.row(("demand", i, t), terms, needed, needed if last else np.inf)
    return draft


def job_shop(jobs, machines, seed, m=10_000):
    """A job shop with disjunctions, and the job that takes longest."""
    rng, draft = np.random.default_rng(seed), Draft()
    times, end = rng.integers(5, 99, (jobs, machines)), draft.column("makespan", 0, cost=1)
    for j in range(jobs):
        starts = [draft.column("start", j, int(k)) for k in rng.permutation(machines)]
        for now, then in itertools.pairwise(starts):
            draft.row(("chain", *now[1:]), {then: 1, now: -1}, times[now[1:]])
        draft.row(("span", j), {end: 1, starts[-1]: -1}, times[starts[-1][1:]])
    for (i, j), k in itertools.product(itertools.combinations(range(jobs), 2), range(machines)):
        before = draft.column("before", i, j, k, upper=1, integer=True)
        one, other = ("start", i, k), ("start", j, k)
        draft.row(("first", i, j, k), {other: 1, one: -1, before: -m}, times[i, k] - m)
        draft.row(("second", i, j, k), {one: 1, other: -1, before: m}, times[j, k])
    return draft, int(times.sum(axis=1).argmax())


def switched_milp(seed):
    """A small model in integers whose rows have switches of every sort, and its whole box."""
    rng = np.random.default_rng(seed)
    lower = np.r_[0, 0, 0, rng.choice([0, 0, 0, -1, 1], 4)]
    upper = lower + np.r_[1, 1, rng.choice([1, 2]), rng.integers(1, 4, 4)]
    matrix, sides = np.zeros((5, 7)), np.zeros(5)
    for k in range(5):
        matrix[k, 3:] = rng.choice([0, 1, 1, 2, -1, 0.5], 4)
        least = np.minimum(matrix[k] * lower, matrix[k] * upper).sum()
        if k < 3:
            switches = rng.choice(3, rng.choice([1, 1, 2]), replace=False)
            matrix[k, switches] = rng.choice([4, 7.5, 100]) * rng.choice([-1, -1, 1], len(switches))
            sides[k] = least + rng.choice([0, 0, 1]) + np.maximum(matrix[k, :3], 0).sum()
        else:
            matrix[k, :3] = rng.integers(-1, 2, 3)
            sides[k] = least + rng.integers(2, 7)
    cost = np.r_[-np.sign(matrix[:3, :3].sum(axis=0)) * 9, -rng.integers(-1, 6, 4)]
    signs, maximise = rng.choice([1, -1], 5), rng.random() < 0.5
    model = model_from_arrays(
        -cost if maximise else cost,
        signs[:, None] * matrix,
        row_lower=np.where(signs < 0, -sides, -np.inf),
        row_upper=np.where(signs < 0, np.inf, sides),
        lower=lower,
        upper=upper,
        integer=np.ones(7, bool),
        sense="max" if maximise else "min",
    )
    return model, np.array(list(itertools.product(*map(range, lower, upper + 1))), float)
