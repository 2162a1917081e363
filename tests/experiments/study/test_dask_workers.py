"""A real Dask cluster on this machine, and what can go wrong with it."""

import json
import os
import re
import signal
import subprocess
from contextlib import ExitStack, closing, suppress
from functools import partial
from importlib import import_module

import pytest

import twocut
from support.diving import market_split
from support.generators import EXAMPLE_FILE
from support.processes import ended, solver_processes, started
from support.studies import DIVES, STUDY, kept, study_process
from support.waiting import wait_until
from twocut.errors import TwocutError
from twocut.experiments.study import dask_workers
from twocut.experiments.study.dask_workers import DaskWorkers
from twocut.formats.writers import lp_text

pytestmark = pytest.mark.slow


class Cluster:
    """A Dask scheduler on the loopback address, and the workers that a test adds."""

    def __init__(self, folder, running):
        self._folder, self._running, self._count = folder, running, 0
        folder.mkdir()
        card = folder / "scheduler.json"

        def address():
            with suppress(OSError, ValueError):
                return json.loads(card.read_text())["address"]

        self.scheduler = self._dask("scheduler", "--port", 0, "--scheduler-file", card)
        self.address = wait_until(address)
        assert self.address.startswith("tcp://127.0.0.1:")

    def _dask(self, *words):
        loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
        options = {"cwd": self._folder, "env": {**os.environ, "OPENBLAS_NUM_THREADS": "1"}}
        return self._running.enter_context(started("dask", *words, *loopback, **options))

    def add_workers(self, count, *words):
        from distributed import Client

        plain = ("--nthreads", 1, "--no-nanny", "--local-directory", self._folder)
        workers = [self._dask("worker", self.address, *plain, *words) for _ in range(count)]
        self._count += count
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(self._count, timeout=300)
        return workers


@pytest.fixture
def cluster(tmp_path):
    with ExitStack() as running:
        yield Cluster(tmp_path / "cluster", running)


def test_dask_with_two_workers_and_one_killed_midway(tmp_path, undisturbed, cluster):
    out, workers = tmp_path / "out", cluster.add_workers(2)
    with study_process(out, "--scheduler", cluster.address) as study:
        wait_until(lambda: len(kept(out)) >= 6 or study.poll() is not None)
        workers[0].kill()
        assert len(kept(out)) < DIVES
        printed, complaints = study.communicate()
    assert study.returncode == 0, complaints
    assert json.loads(printed)["failures"] == 0
    assert (out / "dives.csv").read_text() == undisturbed


def test_a_dask_worker_without_this_twocut_stores_nothing(tmp_path, cluster, command, monkeypatch):
    def refusal():
        done = command(*STUDY, "--out", tmp_path / "out", "--scheduler", cluster.address)
        assert done.status == 2
        assert not list(tmp_path.glob("out/*/*.json"))
        return done.err

    cluster.add_workers(1, "--preload", "import sys; sys.modules['twocut'] = None")
    assert re.search(r"worker at tcp://127.0.0.1:\d+ has no twocut", refusal())
    monkeypatch.setattr(DaskWorkers, "_check_versions", lambda _: None)
    assert "joined later has no twocut" in refusal()


def test_faults_of_a_dask_cluster_are_no_results(tmp_path, cluster, monkeypatch):
    [worker] = cluster.add_workers(1)

    def results(task):
        with closing(DaskWorkers(cluster.address)) as workers:
            return dict(workers.run({"task": task}))

    with monkeypatch.context() as patch:
        patch.setattr(dask_workers, "version", lambda _: "0.0.1")
        with pytest.raises(TwocutError, match=r"has twocut \d.*Install twocut 0.0.1"):
            results(partial(pow, 2, 3))
    with pytest.raises(TwocutError, match="No module named 'no_such_library'"):
        results(partial(import_module, "no_such_library"))

    (tmp_path / "hard.lp").write_text(lp_text(market_split()))
    words = ("study", "hard.lp", "--solve-time-limit", 3600, "--out", "out", "--scheduler")
    pipes = {"cwd": tmp_path, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with started("twocut_app", *words, cluster.address, **pipes) as study:
        [solver] = wait_until(lambda: solver_processes(worker))
        study.send_signal(signal.SIGINT)
        wait_until(lambda: ended(solver))
    with started("twocut_app", *words, cluster.address, **pipes) as study:
        wait_until(lambda: solver_processes(worker))
        cluster.scheduler.kill()
        complaints = study.communicate()[1]
    assert study.returncode == 2
    assert f"The Dask scheduler at {cluster.address} has gone" in complaints
    assert "Traceback" not in complaints
    assert not list(tmp_path.glob("out/*/*.json"))


def test_a_files_function_and_a_closure_run_on_dask(tmp_path, cluster):
    """The worker has neither this module nor the file, which removes itself once it is loaded."""
    cluster.add_workers(1)
    file = tmp_path / "own.py"
    removal = b"import pathlib; pathlib.Path(__file__).unlink(missing_ok=True)"
    file.write_bytes(EXAMPLE_FILE.read_bytes() + removal)

    def none(_):
        return []

    model, listed = twocut.load_example("knapsack"), [f"{file}:gmi", none, "gmi"]
    found = twocut.study([model], listed, dives=3, max_depth=4, scheduler=cluster.address)
    assert (found.dives, found.failures, found.gap_closed["none"][0]) == (9, 0, 0)
    assert found.gap_closed[f"{file}:gmi"][0] == pytest.approx(found.gap_closed["gmi"][0])
    assert found.quade[0]["p_value"] < 0.05
