"""`deepest` against COIN-OR's CglGMI, and how it scales. Needs g++ and coinor-libcgl-dev.

Each ratio is from the best of seven runs, and the candidates include those that repeat their GMI
cut. The wider l152lav has nine more copies of each column, dearer so that the basis stays.
Rescaled, they have fractional entries in the integer rows, which splits and triangles cannot pass
over, so there are 19 times the coefficients to compute.
"""

import gzip
import statistics
import subprocess
import sys
import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

from support.needs import DATA
from twocut.formats.models import read_model
from twocut.lp.from_arrays import model_from_arrays
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step

INSTANCES = ("p0201", "fiber", "gesa3", "qnet1", "l152lav", "air03", "swath", "nw04")
RUNS = 7  # The peer also takes the best of seven.


def instance(name):
    return DATA / "miplib3" / f"{name}.mps.gz"


def best_step(model):
    basis = Relaxation(model).solve().basis
    steps = (cutting_step(Relaxation(model, basis), "deepest") for _ in range(RUNS))
    return min(steps, key=lambda step: step.separation_seconds)


def cglgmi_rounds(paths):
    """For each model, how many rows CglGMI cuts on, and the seconds that its round takes."""
    with tempfile.TemporaryDirectory() as folder:
        peer, unpacked = Path(folder) / "cgl_gmi", Path(folder) / "model.mps"
        flags = subprocess.check_output(
            ["pkg-config", "--cflags", "--libs", "cgl", "osi-clp"], text=True
        )
        subprocess.run(
            ["g++", "-O2", DATA.parent / "peer" / "cgl_gmi.cpp", "-o", peer, *flags.split()],
            check=True,
        )
        for path in paths:
            unpacked.write_bytes(gzip.decompress(path.read_bytes()))
            *_, rows, _, seconds = subprocess.check_output([peer, unpacked], text=True).split()
            yield int(rows), float(seconds)


def against_cglgmi():
    ratios = {}
    rounds = cglgmi_rounds(map(instance, INSTANCES))
    for name, (rows, seconds) in zip(INSTANCES, rounds, strict=True):
        step = best_step(read_model(instance(name)))
        ratios[name] = step.separation_seconds / step.candidates / (seconds / rows)
    return {"geometric mean": statistics.geometric_mean(ratios.values()), **ratios}


def peak_megabytes_on_nw04():
    script = (
        "import resource, sys, twocut;"
        "twocut.root_cuts(twocut.read_model(sys.argv[1]), 'deepest');"
        "print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024)"
    )
    return float(subprocess.check_output([sys.executable, "-c", script, instance("nw04")]))


def widened(model, times, rescaled):
    """The model with dearer copies of its columns: the same vertex, and longer rows."""
    from scipy.sparse import hstack

    rng = np.random.default_rng(0)
    variants = [model.matrix * (1 + rescaled * copy / times) for copy in range(times)]
    costs = [model.cost] + [1e6 * (1 + rng.random(model.column_count)) for _ in range(times - 1)]
    return model_from_arrays(
        np.concatenate(costs),
        hstack(variants),
        row_lower=model.row_lower,
        row_upper=model.row_upper,
        upper=1,
    )


def cost_per_pair(model, basis):
    def step():
        return cutting_step(Relaxation.at_basis(model, basis), "deepest")

    seconds = min(step().separation_seconds for _ in range(RUNS))
    tracemalloc.start()
    tableau = step().rounds[0].tableau
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    pairs = len(tableau.integer_rows) * len(tableau.fractional_rows)
    return np.array([seconds, peak]) / pairs


def ten_times_the_columns(rescaled):
    model = read_model(instance("l152lav"))
    basis = Relaxation(model).solve().basis
    added = np.zeros(9 * model.column_count, np.int8)
    wide_basis = type(basis)(np.insert(basis.status, model.column_count, added))
    wide = widened(model, 10, rescaled)
    time, memory = cost_per_pair(wide, wide_basis) / cost_per_pair(model, basis)
    return {"time per pair": time, "memory per pair": memory}


def measure():
    return {
        "time per candidate over CglGMI's per row": against_cglgmi(),
        "peak MB on nw04": peak_megabytes_on_nw04(),
        "ten times the columns": ten_times_the_columns(rescaled=True),
        "ten times the columns, not rescaled": ten_times_the_columns(rescaled=False),
    }
