"""Where a MIP is solved, and that the place changes nothing but how soon a cancel is heard."""

import signal
import subprocess
import sys

import numpy as np
import psutil
import pytest

import twocut
from support.diving import hang_after_a_solution, market_split
from support.processes import ended, solver_processes
from support.waiting import wait_until
from twocut.formats.writers import lp_text
from twocut.lp.points import worst_breach
from twocut.lp.solver import mip
from twocut.lp.solver.search import search_below
from twocut.progress import Progress

pytestmark = pytest.mark.slow


def test_a_small_mip_starts_no_process(monkeypatch):
    monkeypatch.setattr(mip, "_TRIAL_SECONDS", 30)  # However busy the machine is.
    monkeypatch.delattr(mip, "call_in_child")
    assert mip.solve_mip(twocut.load_example("workshop"), 60).status == "optimal"


def test_a_child_process_gives_the_same_answers(monkeypatch):
    model = twocut.load_example("lot-sizing")

    def answers():
        best = mip.solve_mip(model, 60)
        searches = [
            search_below(model, best.bound + by, 0.1, 1e-6, 60, Progress()) for by in (-1, 1)
        ]
        return best.status, best.bound, best.point.tolist(), [one.status for one in searches]

    here = answers()
    assert here[-1] == ["none", "found"]
    monkeypatch.setattr(mip, "_TRIAL_SECONDS", 0)
    assert answers() == here


def test_a_solve_that_overruns_its_limit_ends_with_its_best_solution(monkeypatch):
    monkeypatch.setattr(mip, "_LARGEST_TRIAL_SIZE", 0)
    fixed = np.arange(60) < 5  # Presolve removes these, and the solution must have them again.
    model = market_split().with_fields(
        sense="max", row_lower=np.full(7, -np.inf), lower=fixed * 1.0
    )
    run = mip.run_mip(model, {}, 1, Progress(), hang_after_a_solution)
    assert run.status == mip.Status.TIME_LIMIT
    assert not worst_breach(model, run.point, 1e-6)
    assert 5 <= model.objective_value(run.point) <= run.bound


@pytest.mark.parametrize(
    "words", [["dive"], ["study", "--out", "out", "--jobs", "1"]], ids=["dive", "study"]
)
def test_ctrl_c_ends_a_command_and_its_solve(tmp_path, words):
    (tmp_path / "hard.lp").write_text(lp_text(market_split()))
    line = [sys.executable, "-m", "twocut_app", *words, "hard.lp", "--solve-time-limit", "3600"]
    with psutil.Popen(line, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as command:
        [solver] = wait_until(lambda: solver_processes(command))
        command.send_signal(signal.SIGINT)
        assert command.communicate()[1].endswith("twocut: Interrupted.\n")
    wait_until(lambda: ended(solver))
