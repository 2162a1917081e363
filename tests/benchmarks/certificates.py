"""Certificates for every generator on the small set: their time and size, and a check of each."""

import time

from support.needs import DATA
from support.vipr_checker import check
from twocut import read_model
from twocut.diagnosis.certificate.root import root_certificate
from twocut.diagnosis.proofs.verification import verify_cuts
from twocut.lp.relaxation import Relaxation
from twocut.progress import Progress
from twocut.safeguards import PAPER
from twocut.separation.generators.registry import GENERATORS


def measure():
    names = sorted(path.stem for path in (DATA / "solutions").glob("*.sol"))
    runs = {f"{name} {one}": run(name, one) for name in names for one in GENERATORS}
    slowest = max(runs, key=lambda key: runs[key]["seconds"])
    return {
        "certificates": len(runs),
        **{key: sum(one[key] for one in runs.values()) for key in ("cuts", "left_out", "seconds")},
        "slowest": slowest,
        "most_seconds": runs[slowest]["seconds"],
        "most_megabytes": max(one["megabytes"] for one in runs.values()),
        "largest_share_of_bound_lost": max(one["lost"] for one in runs.values()),
    }


def run(name, generator):
    """The processor time covers the cuts, their verdicts and the certificate, but not its check."""
    model = read_model(next((DATA / "miplib3").glob(f"{name}.*")))
    start = time.process_time()
    verification = verify_cuts(Relaxation(model), generator, PAPER, Progress())
    made = root_certificate(verification, Progress())
    seconds, value = time.process_time() - start, verification.step.after.value
    assert check(made.text).bound + model.exact("offset") == made.bound
    return {
        "cuts": made.cuts,
        "left_out": made.left_out,
        "seconds": seconds,
        "megabytes": len(made.text) / 1e6,
        "lost": abs(value - made.bound) / max(1, abs(value)),
    }
