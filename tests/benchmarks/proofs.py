"""Exact proofs of the root cuts on the small set, and on the six large models."""

import time

from support.needs import DATA
from twocut.diagnosis.proofs.proof import STATUSES
from twocut.diagnosis.proofs.verification import count_verdicts, verify_cuts
from twocut.formats.models import read_model
from twocut.lp.relaxation import Relaxation
from twocut.nodes.cutting_step import cutting_step
from twocut.nodes.proved_step import proved_step
from twocut.progress import Progress
from twocut.safeguards import PAPER


def measure():
    large = sorted((DATA / "miplib2010").glob("*.mps.gz"))
    return measure_generator("deepest") | {file.name.split(".")[0]: _large(file) for file in large}


def measure_generator(generator):
    """Seconds are processor time, from reading the file to the last verdict."""
    names = sorted(path.stem for path in (DATA / "solutions").glob("*.sol"))
    instances = {name: _instance(name, generator) for name in names}
    totals = {status: sum(row[status] for row in instances.values()) for status in STATUSES}
    slowest = max(instances, key=lambda name: instances[name]["seconds"])
    return {
        "instances": len(instances),
        **totals,
        "largest_repair": max(row["largest_repair"] for row in instances.values()),
        "slowest": slowest,
        "slowest_seconds": instances[slowest]["seconds"],
    }


def _large(file):
    """What `twocut cuts --prove` proves, and the processor time that the proofs take."""
    step = cutting_step(Relaxation(read_model(file)))
    start = time.process_time()
    cuts = proved_step(step, every_cut=True).step.cuts
    proved = sum(cut.proved for cut in cuts)
    return {"cuts": len(cuts), "proved": proved, "seconds": time.process_time() - start}


def _instance(name, generator):
    start = time.process_time()
    model = read_model(DATA / "miplib3" / f"{name}.mps.gz")
    verified = verify_cuts(Relaxation(model), generator, PAPER, Progress()).verified
    repairs = [one.verdict.distance for one in verified if one.verdict.repaired]
    return {
        **count_verdicts(verified),
        "largest_repair": max(repairs, default=0),
        "seconds": time.process_time() - start,
    }
