"""Root gap closed by `best` and by `gmi` on the small set.

Run `python tests/benchmarks/best_gap.py [WORK]`.
"""

import csv
import sys
import time
from pathlib import Path
from statistics import mean

from twocut.formats.models import read_model
from twocut.formats.solutions import read_solution
from twocut.lp.relaxation import Relaxation
from twocut.safeguards import PAPER, Safeguards
from twocut.separation.generators import cutting_step

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


def measure(safeguards=PAPER):
    """Per cent of the gap closed, and processor seconds, for each instance and on average."""
    with (DATA / "miplib3.csv").open() as table:
        targets = {row["name"]: float(row["best_value"]) for row in csv.DictReader(table)}
    found = {
        path.stem: _instance(path, targets[path.stem], safeguards)
        for path in sorted((DATA / "solutions").glob("*.sol"))
    }
    instances = {name: figures for name, figures in found.items() if figures}
    means = {
        key: mean(row[key] for row in instances.values()) for key in ("gmi", "best", "seconds")
    }
    return {
        **means,
        "gain": means["best"] - means["gmi"],
        "longest_seconds": max(row["seconds"] for row in instances.values()),
        "solutions_removed": sum(row["removed"] for row in instances.values()),
        "no_gap": sorted(set(found) - set(instances)),
        "instances": instances,
    }


def _instance(solution_path, target, safeguards):
    model = read_model(DATA / "miplib3" / f"{solution_path.stem}.mps.gz")
    gmi = cutting_step(Relaxation(model), "gmi", safeguards)
    gap = target - gmi.before.value
    if abs(gap) <= 1e-6:
        return None
    relaxation = Relaxation(model)
    relaxation.solve()
    start = time.process_time()
    best = cutting_step(relaxation, "best", safeguards)
    seconds = time.process_time() - start
    solution = read_solution(solution_path, model)
    return {
        "gmi": 100 * (gmi.after.value - gmi.before.value) / gap,
        "best": 100 * (best.after.value - best.before.value) / gap,
        "seconds": seconds,
        "cuts": len(best.cuts) - len(gmi.cuts),
        "removed": sum(cut.violation(solution) > 1e-6 for cut in best.cuts),
    }


if __name__ == "__main__":
    result = measure(Safeguards(best_work=int(sys.argv[1])) if sys.argv[1:] else PAPER)
    print(f"{'':12}{'gmi':>8}{'best':>8}{'seconds':>9}{'two-row cuts':>14}")
    for name, row in [*result["instances"].items(), ("mean", result)]:
        figures = f"{row['gmi']:8.2f}{row['best']:8.2f}{row['seconds']:9.2f}"
        print(f"{name:12}{figures}{row.get('cuts', ''):>14}")
    print(
        f"Gain {result['gain']:.2f} points; longest {result['longest_seconds']:.2f} s; "
        f"{result['solutions_removed']} cuts remove a known solution; "
        f"no gap: {', '.join(result['no_gap'])}."
    )
