"""Calling a function in a new Python process, which a cancel ends at once.

`multiprocessing` would not do. It runs the caller's script again unless that has a `__main__`
guard, and a study's workers, being daemons, may not use it.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from twocut.browser import IN_BROWSER
from twocut.errors import SolverError, TwocutError
from twocut.progress import Progress

T = TypeVar("T")

# BLAS reads these as it loads.
ONE_BLAS_THREAD = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"), "1")

_POLL_SECONDS = 0.05
# Parts the answer from whatever a library has printed before it.
_ANSWER_MARK = b"\0twocut's answer\0"
# The child finds modules where its parent does, and leaves Ctrl-C to the parent.
_CHILD_SCRIPT = (
    "import sys; sys.path[:] = sys.argv[1:]; "
    "import signal; signal.signal(signal.SIGINT, signal.SIG_IGN); "
    f"from {__name__} import answer_parent; answer_parent()"
)


def can_start_python() -> bool:
    """Whether `sys.executable` is an interpreter, as it is not in a frozen app or a browser."""
    return bool(sys.executable) and not getattr(sys, "frozen", False) and not IN_BROWSER


def call_in_child(function: Callable[[], T], progress: Progress, task: str = "ran HiGHS") -> T:
    """The result of `function`, which must be picklable, from a process that is gone on return.

    A `TwocutError` in the child is raised here. If the child dies, this raises `SolverError`,
    which calls it "the process that" did its `task`.
    """
    request = pickle.dumps(function)
    try:
        child = subprocess.Popen(
            [sys.executable, "-c", _CHILD_SCRIPT, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env={**os.environ, **ONE_BLAS_THREAD},
        )
    except OSError as error:
        raise SolverError(f"Cannot start another process: {error}") from None
    output = bytearray()
    exchange = threading.Thread(target=_exchange, args=(child, request, output), daemon=True)
    try:
        exchange.start()
        while exchange.is_alive():
            progress.check()
            exchange.join(_POLL_SECONDS)
    finally:
        child.kill()
        child.wait()
    printed, _, answer = output.partition(_ANSWER_MARK)
    if child.returncode or not answer:
        last_words = printed.decode(errors="replace").strip().rpartition("\n")[2]
        message = f"The process that {task} ended with {exit_reason(child.returncode)}."
        raise SolverError(f"{message} {last_words}".strip())
    result: T | TwocutError = pickle.loads(answer)
    if isinstance(result, TwocutError):
        raise result
    return result


def exit_reason(code: int) -> str:
    """A process's exit code in words, such as `signal 9` or `status 1`."""
    return f"signal {-code}" if code < 0 else f"status {code}"


def _exchange(child: subprocess.Popen[bytes], request: bytes, output: bytearray) -> None:
    """Sends the request, and collects the child's output until the child has ended."""
    assert child.stdin is not None and child.stdout is not None
    # The input stays open to the end: the child takes its closing for the parent's death.
    with suppress(OSError), child.stdin, child.stdout:
        with suppress(OSError):  # A child that failed to start has still said why.
            child.stdin.write(request)
            child.stdin.flush()
        output += child.stdout.read()
        child.wait()


def answer_parent() -> None:
    """The child's side: reads the function, calls it, writes the result and ends the process."""
    function = pickle.load(sys.stdin.buffer)
    # On Windows, loading NumPy's libraries probes the standard input, and waits for any read of it
    # to end. So the pipe is watched under another number, and the standard input becomes empty.
    pipe = os.dup(0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    threading.Thread(target=_end_with_parent, args=(pipe,), daemon=True).start()
    try:
        result = function()
    except TwocutError as error:
        result = error
    sys.stdout.buffer.write(_ANSWER_MARK + pickle.dumps(result))
    sys.stdout.buffer.flush()
    os._exit(0)


def _end_with_parent(pipe: int) -> None:
    os.read(pipe, 1)
    os._exit(1)
