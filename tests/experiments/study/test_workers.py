"""Real processes, killed while they work."""

import json
import os
import signal
from contextlib import closing
from functools import partial

import psutil
import pytest

from support.processes import ended
from support.studies import DIVES, kept, study_process
from support.waiting import wait_until
from twocut.experiments.study.workers import LocalWorkers, Lost

pytestmark = pytest.mark.slow


def workers_of(process):
    children = psutil.Process(process.pid).children()
    return [child for child in children if "spawn_main" in " ".join(child.cmdline())]


def test_a_task_that_kills_its_worker_or_raises_loses_only_itself():
    tasks = {
        "first": partial(pow, 2, 3),
        "fatal": partial(os._exit, 9),
        "wrong": partial(int, "x"),
        "threads": partial(os.getenv, "OPENBLAS_NUM_THREADS"),
    }
    with closing(LocalWorkers(2)) as workers:
        results = dict(workers.run(tasks))
    assert (results["first"], results["threads"], results["wrong"].kind) == (8, "1", "error")
    assert results["fatal"] == Lost("crash", "The worker process ended with status 9.")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGINT])
def test_a_killed_study_leaves_no_worker_and_resumes(tmp_path, undisturbed, how):
    with study_process(tmp_path, "--jobs", 2) as study:
        wait_until(lambda: kept(tmp_path))
        workers = workers_of(study)
        study.send_signal(how)
        assert "Traceback" not in study.communicate()[1]
    assert len(workers) == 2
    wait_until(lambda: all(map(ended, workers)))
    before = kept(tmp_path)
    assert 0 < len(before) < DIVES
    with study_process(tmp_path, "--jobs", 2) as study:
        assert json.loads(study.communicate()[0])["resumed"] == len(before)
    assert before.items() <= kept(tmp_path).items()
    assert (tmp_path / "dives.csv").read_text() == undisturbed


def test_a_killed_worker_changes_no_number(tmp_path, undisturbed):
    with study_process(tmp_path, "--jobs", 2) as study:
        wait_until(lambda: kept(tmp_path))
        workers_of(study)[0].kill()
        assert len(kept(tmp_path)) < DIVES
        assert json.loads(study.communicate()[0])["failures"] == 0
    assert (tmp_path / "dives.csv").read_text() == undisturbed
