"""The six large models: their first LP against HiGHS with its defaults, and `twocut gap` on them.

Times are processor seconds, the least of two runs taken in turn.
"""

import os
import subprocess
import sys
import time

from support.needs import DATA
from twocut.formats.models import read_model
from twocut.lp.relaxation import Relaxation
from twocut.lp.solver import highs

GAP_SECONDS = 15


def measure():
    return {file.name: _instance(file) for file in sorted((DATA / "miplib2010").iterdir())}


def _instance(file):
    model = read_model(file)
    ways = (
        lambda: highs.run(highs.load(model, keep_integrality=False)),
        lambda: Relaxation(model).solve(),
    )
    theirs, ours = map(min, *([_seconds(way) for way in ways] for _ in range(2)))
    words = [sys.executable, "-m", "twocut_app", "gap", file, "--time-limit", str(GAP_SECONDS)]
    start = time.perf_counter()
    with subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as gap:
        _, status, usage = os.wait4(gap.pid, 0)
    assert not status
    return {
        "highs_seconds": theirs,
        "ratio": ours / theirs,
        "gap_wall_seconds": time.perf_counter() - start,
        "gap_megabytes": usage.ru_maxrss / 1024,
    }


def _seconds(work):
    start = time.process_time()
    work()
    return time.process_time() - start
