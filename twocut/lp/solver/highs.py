"""Loading a model into HiGHS with its numbers unchanged, running it, and interrupting the run.

HiGHS cannot hold a coefficient of 1e-12 or less. A model with one is solved only if the bounds keep
the effect of all such terms on a row below 1e-11, which is less than HiGHS's tolerances, and less
in proportion for a row whose largest coefficient is below 1.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import highspy
import numpy as np

from twocut.arrays import Floats, Ints
from twocut.errors import InputError
from twocut.lp.model import Model
from twocut.progress import Progress

Status = highspy.HighsModelStatus

# HiGHS drops matrix entries up to this size, and cannot be told to keep smaller ones.
SMALLEST_ENTRY = 1e-12
LARGEST_ENTRY = 1e20
# Entries that HiGHS drops may move a row by this much, which is below all its tolerances.
_NEGLIGIBLE_SHIFT = 1e-11


def quiet_highs() -> highspy.Highs:
    """An empty solver that prints nothing. It has one thread, so that its results repeat."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    highs.setOptionValue("small_matrix_value", SMALLEST_ENTRY)
    highs.setOptionValue("large_matrix_value", LARGEST_ENTRY)
    return highs


def load(model: Model, *, keep_integrality: bool) -> highspy.Highs:
    """A solver that holds `model`. Run it with `run`, not with its own method."""
    _refuse_extreme_numbers(model)
    highs = quiet_highs()
    status = highs.passModel(
        model.column_count,
        model.row_count,
        len(model.values),
        int(highspy.MatrixFormat.kRowwise),
        1 if model.sense == "min" else -1,
        model.offset,
        model.cost,
        model.lower,
        model.upper,
        model.row_lower,
        model.row_upper,
        model.starts.astype(np.int32, copy=False),
        model.columns.astype(np.int32, copy=False),
        model.values,
        (model.integer & keep_integrality).astype(np.int32),
    )
    if status == highspy.HighsStatus.kError:
        raise InputError("HiGHS refused the model: check for a lower bound of 1e20 or more.")
    return highs


def run(highs: highspy.Highs) -> Status:
    """Solves, and returns the model's status, which is `kSolveError` if the run itself failed.

    HiGHS keeps a scheduler for each calling thread. The first run fixes its number of threads,
    and a run that asks for another number fails. So this leaves no scheduler of its own behind,
    and never touches one of the caller's, who may be inside a callback of another solve.
    """
    threads = highspy.Highs.getThreadSchedulerNumThreads()
    if threads > 1:
        from concurrent.futures import ThreadPoolExecutor  # Few programs get here.

        with ThreadPoolExecutor(1) as new_thread:
            return new_thread.submit(run, highs).result()
    try:
        failed = highs.run() == highspy.HighsStatus.kError
    finally:
        if threads < 1:
            highspy.Highs.resetThreadScheduler(True)
    return Status.kSolveError if failed else highs.getModelStatus()


def status_text(status: Status) -> str:
    """HiGHS's own words for a status."""
    return quiet_highs().modelStatusToString(status)


def best_solution(highs: highspy.Highs) -> Floats | None:
    """The best point of the last run that is feasible within HiGHS's tolerances, if any."""
    feasible = int(highspy.SolutionStatus.kSolutionStatusFeasible)
    found = highs.getInfo().primal_solution_status == feasible
    return np.array(highs.getSolution().col_value) if found else None


@contextmanager
def interruptible(
    callback: Any, progress: Progress, should_stop: Callable[[Any], bool] = lambda event: False
) -> Iterator[None]:
    """Lets `progress`, Ctrl-C or `should_stop` end a run, through an interrupt callback."""

    def ask(event: Any) -> None:
        event.interrupt(progress.cancelled or should_stop(event))

    callback.subscribe(ask)
    try:
        with _ctrl_c_cancels(progress):
            yield
    finally:
        callback.unsubscribe(ask)
    progress.check()


@contextmanager
def _ctrl_c_cancels(progress: Progress) -> Iterator[None]:
    """Turns Ctrl-C into a cancel, and raises `KeyboardInterrupt` only when the block ends.

    HiGHS would take one that is raised in its callback for a failure of the solve.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    pressed = threading.Event()

    def note(*_: object) -> None:
        pressed.set()
        progress.cancel()

    signal.signal(signal.SIGINT, note)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if pressed.is_set():
            raise KeyboardInterrupt from None


def _refuse_extreme_numbers(model: Model) -> None:
    sizes = np.abs(model.values)
    extreme = np.union1d(np.flatnonzero(sizes >= LARGEST_ENTRY), _tiny_entries_that_matter(model))
    if extreme.size:
        entry = extreme[0]
        row = model.row_names[np.searchsorted(model.starts, entry, side="right") - 1]
        raise InputError(
            f"Row {row!r} has the coefficient {model.values[entry]:g} on "
            f"{model.column_names[model.columns[entry]]!r}. HiGHS can hold only sizes between "
            f"{SMALLEST_ENTRY:g} and {LARGEST_ENTRY:g}. Rescale the row or remove the entry; a "
            "tiny one is also accepted where its variable's bounds keep it negligible."
        )
    costly = np.flatnonzero(np.abs(model.cost) >= LARGEST_ENTRY)
    if costly.size:
        raise InputError(
            f"The cost of {model.column_names[costly[0]]!r} is {model.cost[costly[0]]:g}, "
            "which HiGHS would take for infinite; rescale the objective."
        )


def _tiny_entries_that_matter(model: Model) -> Ints:
    """The entries that HiGHS would drop, in rows that they can move within the columns' bounds.

    The others are rounding noise. They stay in the model, so every cut is proved with them.
    """
    sizes = np.abs(model.values)
    tiny = np.flatnonzero((sizes <= SMALLEST_ENTRY) & (sizes > 0))
    if not tiny.size:
        return tiny
    rows = np.repeat(np.arange(model.row_count), np.diff(model.starts))
    reach = np.maximum(np.abs(model.lower), np.abs(model.upper))[model.columns[tiny]]
    shift = np.bincount(rows[tiny], sizes[tiny] * reach, model.row_count)
    largest = np.zeros(model.row_count)
    np.maximum.at(largest, rows, np.where(sizes > SMALLEST_ENTRY, sizes, 0))
    return tiny[(shift >= _NEGLIGIBLE_SHIFT * np.minimum(largest, 1))[rows[tiny]]]
