"""Dives on the small set: processor time outside HiGHS against that inside."""

import time
from importlib import import_module
from unittest.mock import patch

from support.diving import instance_with_target
from support.needs import DATA
from twocut.experiments.dive.diver import run_dive
from twocut.experiments.dive.settings import DiveSettings

DEPTH = 12
SMALLEST, RUNS = ("p0033", "lseu"), 20


def measure():
    import_module("scipy.sparse")  # Its loading is no part of a dive.
    names = sorted(path.stem for path in (DATA / "solutions").glob("*.sol"))
    with patch("time.perf_counter", time.process_time):  # The clock of `solver_seconds`.
        inside, outside = map(sum, zip(*map(_seconds_in_and_outside_highs, names), strict=True))
        smallest = {name: _seconds_in_and_outside_highs(name, RUNS) for name in SMALLEST}
    return {
        "seconds_inside_highs": inside,
        "seconds_outside_highs": outside,
        "outside_over_inside": outside / inside,
        **{name: times[1] / times[0] for name, times in smallest.items()},
    }


def _seconds_in_and_outside_highs(name, runs=1):
    """Of the quickest of some `deepest` dives."""
    model, target = instance_with_target(DATA, name)
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        dive = run_dive(model, target, DiveSettings(generator="deepest", max_depth=DEPTH))
        times.append((dive.solver_seconds, time.perf_counter() - start - dive.solver_seconds))
        assert not dive.failures, name
    return min(times, key=sum)
