"""Root gap closed by `best` and its rivals: on the small set, and on the rest of the root table.

`best` is tuned on the small set alone.
"""

import csv
import time
from functools import partial
from statistics import mean
from unittest.mock import patch

from support.needs import DATA
from twocut.formats.models import read_model
from twocut.formats.solutions import read_solution
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver.native import NativeSolver
from twocut.nodes.cutting_step import cutting_step
from twocut.safeguards import PAPER
from twocut.separation.generators.best import Families, separate_best
from twocut.separation.generators.registry import Generator

RIVALS = {name: name for name in ("gmi", "deepest", "gmi-2rounds", "best")}
# `best` with fewer families of cuts, to show where its gain comes from.
PARTS = {
    name: Generator(name, partial(separate_best, families=families))
    for name, families in {
        "splits": Families.SPLITS_ONLY,
        "complemented splits": Families.COMPLEMENTS,
        "splits and wedges": Families.COMPLEMENTS | Families.WEDGES,
    }.items()
}


def measure(safeguards=PAPER):
    """Per cent of the gap closed, and processor seconds, for each instance and on average."""
    with (DATA / "miplib3.csv").open() as table:
        rows = [row for row in csv.DictReader(table) if row["root_table"] == "yes"]
    found = {"small_set": {}, "others": {}}
    for row in rows:
        small = _solution_path(row["name"]).exists()
        generators = RIVALS | PARTS if small else RIVALS
        figures = instance(row["name"], float(row["best_value"]), generators, safeguards)
        found["small_set" if small else "others"][row["name"]] = figures
    return {name: summary(instances) for name, instances in found.items()}


def summary(instances):
    each = list(instances.values())
    return {
        **{key: mean(row[key] for row in each) for key in each[0] if key != "removed"},
        "longest_seconds": max(row["seconds"] for row in each),
        "solutions_removed": sum(row["removed"] for row in each),
        "instances": instances,
    }


def instance(name, target, generators, safeguards=PAPER):
    """Each generator's gap closed from one basis. The seconds are `best`'s, less those in HiGHS."""
    model = read_model(DATA / "miplib3" / f"{name}.mps.gz")
    root, figures = Relaxation(model).solve(), {}
    for key, generator in generators.items():
        step, seconds = _timed_step(Relaxation(model, root.basis), generator, safeguards)
        figures[key] = 100 * (step.after.value - root.value) / (target - root.value)
        if key == "best":
            path = _solution_path(name)
            known = [read_solution(path, model)] if path.exists() else []
            removed = sum(cut.violation(x) > 1e-6 for cut in step.cuts for x in known)
            figures |= {"seconds": seconds, "cuts": len(step.cuts), "removed": removed}
    return figures


def _timed_step(relaxation, generator, safeguards):
    """The step, and its processor time less that of solving the model's LP with or without cuts."""
    columns, run, in_lps = relaxation.model.column_count, NativeSolver.run, []

    def timed_run(solver, callbacks):
        start = time.process_time()
        status = run(solver, callbacks)
        in_lps.append((time.process_time() - start) * (solver._highs.getNumCol() == columns))
        return status

    with patch.object(NativeSolver, "run", timed_run):
        start = time.process_time()
        step = cutting_step(relaxation, generator, safeguards)
        return step, time.process_time() - start - sum(in_lps)


def _solution_path(name):
    return DATA / "solutions" / f"{name}.sol"
