"""How often `twocut gap` helps on MIPLIB 3, with each mended model checked against a solution.

That is the stored optimal one, or else the best that HiGHS finds for the model as it was.
"""

import csv
import statistics
import sys
import time
from unittest import mock

from support.needs import DATA
from twocut.diagnosis.gap.report import GapReport
from twocut.errors import InputError
from twocut.experiments.dive.target import find_target, given_target
from twocut.formats.models import read_model
from twocut.formats.solutions import read_solution
from twocut.lp.points import worst_breach

SECONDS = 30


def measure(seconds=SECONDS):
    rows = csv.DictReader((DATA / "miplib3.csv").read_text().splitlines())
    found = {row["name"]: _instance(row, seconds) for row in rows}
    helped = {name: one["closed"] for name, one in found.items() if one["safe"]}
    return {
        "models": len(found),
        "helped": len(helped),
        "closed_a_tenth": sum(closed >= 10 for closed in helped.values()),
        "median_closed_where_helped": statistics.median(helped.values()),
        "closed": helped,
        "checked_against_a_solution": sum(one["checked"] for one in found.values()),
        "unfinished": [name for name, one in found.items() if one["unfinished"]],
    }


def _instance(row, seconds):
    model, best = read_model(DATA / "miplib3" / f"{row['name']}.mps.gz"), float(row["best_value"])
    start = time.process_time()
    with mock.patch("time.perf_counter", time.process_time):  # So that load cuts nothing short.
        report = GapReport.of(model, time_limit=seconds)
    figures = {
        "seconds": round(time.process_time() - start, 1),
        "safe": [(one.kind, one.family.name) for one in report.suggestions if one.safe],
        "unsafe": sum(not one.safe for one in report.suggestions),
        "unfinished": report.unfinished,
        "checked": False,
    }
    if figures["safe"]:
        root = report.vertex.value
        figures["closed"] = 100 * (report.mended_bound - root) / (best - root)
        assert report.mended_bound <= best + 1e-6 * abs(best), row["name"]
        if (point := _solution(row["name"], model, seconds)) is not None:
            assert worst_breach(report.mended, point, 1e-9) is None, row["name"]
            figures["checked"] = True
    print(row["name"], figures, file=sys.stderr, flush=True)
    return figures


def _solution(name, model, seconds):
    if (file := DATA / "solutions" / f"{name}.sol").exists():
        return given_target(model, read_solution(file, model)).point
    try:
        return find_target(model, seconds / 3).point
    except InputError:
        return None
