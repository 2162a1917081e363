"""Seconds from a cancel or Ctrl-C, inside a MIP solve, until no process is left at work.

A solve and a search are cancelled after 0.1 s and after 3 s, and a command 3 s into its solve.
"""

import signal
import subprocess
import tempfile
import threading
import time

from support.needs import DATA
from support.processes import ended, solver_processes, started
from support.waiting import wait_until
from twocut.errors import CancelledError
from twocut.formats.models import read_model
from twocut.lp.solver.mip import solve_mip
from twocut.lp.solver.search import search_below
from twocut.progress import Progress

# Each with a level between its LP bound and its optimum.
LEVELS = {"nw04": 16800, "dano3mip": 600}
MOMENTS = (0.1, 3)  # Seconds into the solve.


def cancelled(solve, moment):
    progress = Progress()
    timer = threading.Timer(moment, progress.cancel)
    due = time.perf_counter() + moment
    timer.start()
    try:
        solve(progress)
    except CancelledError:
        return time.perf_counter() - due
    raise AssertionError("The solve ended before it was cancelled.")


def interrupted(*words):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with (
        tempfile.TemporaryDirectory() as folder,
        started("twocut_app", *words, cwd=folder, **pipes) as command,
    ):
        [solver] = wait_until(lambda: solver_processes(command), seconds=600)
        time.sleep(MOMENTS[-1])
        start = time.perf_counter()
        command.send_signal(signal.SIGINT)
        assert command.wait() == 130
        wait_until(lambda: ended(solver))
        return time.perf_counter() - start


def delays(name):
    path = DATA / "miplib3" / f"{name}.mps.gz"
    model = read_model(path)

    def worst(solve):
        return max(cancelled(solve, moment) for moment in MOMENTS)

    return {
        "solve": worst(lambda progress: solve_mip(model, 600, progress)),
        "search": worst(lambda progress: search_below(model, LEVELS[name], 1, 1e-6, 600, progress)),
        "twocut dive": interrupted("dive", path),
        "twocut study": interrupted("study", path, "--out", "out"),
    }


def measure():
    return {name: delays(name) for name in LEVELS}
