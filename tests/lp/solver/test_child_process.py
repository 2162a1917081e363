"""Work in a child process: its results, its failures, and that it never outlives its caller."""

import os
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import psutil
import pytest

import twocut
from support.processes import ended, solver_processes
from support.waiting import wait_until
from twocut.errors import CancelledError
from twocut.lp.solver.child_process import call_in_child
from twocut.progress import Progress


def test_what_the_child_prints_does_not_spoil_its_answer():
    assert call_in_child(partial(os.write, 1, b"a banner\n"), Progress()) == 9


@pytest.mark.slow
def test_an_error_for_the_user_is_raised_in_the_parent():
    with pytest.raises(twocut.InputError, match="no-such-example"):
        call_in_child(partial(twocut.load_example, "no-such-example"), Progress())


@pytest.mark.parametrize(
    ("work", "complaint"), [(partial(os._exit, 7), "status 7"), (partial(int, "x"), "ValueError")]
)
def test_a_child_that_dies_is_a_solver_error(work, complaint):
    with pytest.raises(twocut.SolverError, match=complaint):
        call_in_child(work, Progress())


def test_a_cancel_ends_work_that_never_asks():
    class OnceStarted(Progress):
        @property
        def cancelled(self):
            return bool(solver_processes(psutil.Process()))

    with pytest.raises(CancelledError):
        call_in_child(partial(time.sleep, 3600), OnceStarted())
    assert not solver_processes(psutil.Process())


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_a_script_with_no_main_guard_runs_once_and_leaves_no_child(tmp_path, how):
    script, started = tmp_path / "script.py", tmp_path / "started"
    work = f"import time; open({str(started)!r}, 'w').close(); time.sleep(3600)"
    script.write_text(
        "import functools, signal\n"
        "from twocut.lp.solver.child_process import call_in_child\n"
        "from twocut.progress import Progress\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "print('once', flush=True)\n"
        f"call_in_child(functools.partial(exec, {work!r}), Progress())\n"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with psutil.Popen([sys.executable, script], text=True, **pipes) as parent:
        wait_until(started.exists)
        [child] = solver_processes(parent)
        parent.send_signal(how)
        assert parent.communicate()[0] == "once\n"
    wait_until(lambda: ended(child))


def test_the_work_does_not_share_its_standard_input_with_the_thread_that_watches_the_parent():
    """On Windows, importing NumPy would wait for that thread's read."""
    assert os.path.samestat(
        call_in_child(partial(os.fstat, 0), Progress()), Path(os.devnull).stat()
    )
