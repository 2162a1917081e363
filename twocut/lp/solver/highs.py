"""Loading a model into HiGHS with its numbers unchanged, running it, and interrupting the run.

HiGHS cannot hold a coefficient of 1e-12 or less. A model with one is solved only if the bounds keep
the effect of all such terms on a row below 1e-11, which is less than HiGHS's tolerances, and less
in proportion for a row whose largest coefficient is below 1.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import numpy as np

from twocut.arrays import Floats, Ints
from twocut.browser import IN_BROWSER, INSTALL, MAX_COLUMNS, MAX_NONZEROS, MAX_ROWS
from twocut.errors import InputError, LimitError
from twocut.lp.model import Model
from twocut.lp.solver.interface import Callbacks, Solver, Status
from twocut.progress import Progress

if not TYPE_CHECKING and IN_BROWSER:
    from twocut.lp.solver.webassembly import WebAssemblySolver as _Build
else:
    from twocut.lp.solver.native import NativeSolver as _Build

# HiGHS drops matrix entries up to this size, and cannot be told to keep smaller ones.
SMALLEST_ENTRY = 1e-12
LARGEST_ENTRY = 1e20
# Entries that HiGHS drops may move a row by this much, which is below all its tolerances.
_NEGLIGIBLE_SHIFT = 1e-11
_FEASIBLE = 2  # As a `primal_solution_status`.
_NO_CALLBACKS = Callbacks()


def version() -> str:
    """HiGHS's version, such as `1.16.1`."""
    return _Build.version()


def load(model: Model, *, keep_integrality: bool) -> Solver:
    """A solver that holds `model` and prints nothing. It has one thread, so its results repeat."""
    if IN_BROWSER:
        require_browser_size(model)
    _refuse_extreme_numbers(model)
    solver = _Build()
    solver.set_option("output_flag", False)
    solver.set_option("threads", 1)
    solver.set_option("small_matrix_value", SMALLEST_ENTRY)
    solver.set_option("large_matrix_value", LARGEST_ENTRY)
    if not solver.pass_model(model, model.integer & keep_integrality):
        raise InputError("HiGHS refused the model: check for a lower bound of 1e20 or more.")
    return solver


def run(solver: Solver) -> Status:
    """Solve, with no way to interrupt."""
    return solver.run(_NO_CALLBACKS)


def run_lp(solver: Solver, progress: Progress) -> Status:
    """Solve an LP, unless `progress` or Ctrl-C ends the run."""
    with _ctrl_c_cancels(progress):
        status = solver.run(Callbacks(stop_simplex=lambda: progress.cancelled))
    progress.check()
    return status


def run_search(
    solver: Solver,
    progress: Progress,
    stop: Callable[[float, float], bool] | None = None,
    improved: Callable[[Floats, float], None] | None = None,
) -> Status:
    """Branch and bound, until `progress`, Ctrl-C or `stop` ends the run. See `Callbacks`."""

    def stop_search(bound: float, best: float) -> bool:
        return progress.cancelled or (stop is not None and stop(bound, best))

    with _ctrl_c_cancels(progress):
        status = solver.run(Callbacks(stop_search=stop_search, improved=improved))
    progress.check()
    return status


def best_solution(solver: Solver, model: Model) -> Floats | None:
    """The best point of the last run that is feasible within HiGHS's tolerances, if any."""
    found = solver.info("primal_solution_status") == _FEASIBLE
    return solver.values()[: model.column_count] if found else None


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


def require_browser_size(model: Model) -> None:
    """Raise `LimitError` if the model is too large for a browser. Its cuts do not count."""
    rows = model.row_count - model.cut_count
    sizes = (
        (model.column_count, MAX_COLUMNS, "variables"),
        (rows, MAX_ROWS, "rows"),
        (int(model.starts[rows]), MAX_NONZEROS, "nonzeros"),
    )
    for size, most, what in sizes:
        if size > most:
            raise LimitError(
                f"{model.name} is too large to work on in a browser: it has {size:,} {what}, "
                f"and the limit is {most:,}." + f" {INSTALL}" * IN_BROWSER
            )


def _refuse_extreme_numbers(model: Model) -> None:
    sizes = np.abs(model.values)
    extreme = np.union1d(np.flatnonzero(sizes >= LARGEST_ENTRY), _tiny_entries_that_matter(model))
    if extreme.size:
        entry = extreme[0]
        row = model.row_names[model.rows.owners[entry]]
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
    rows = model.rows.owners
    reach = np.maximum(np.abs(model.lower), np.abs(model.upper))[model.columns[tiny]]
    shift = np.bincount(rows[tiny], sizes[tiny] * reach, model.row_count)
    largest: Floats = model.rows.reduce(np.maximum, np.where(sizes > SMALLEST_ENTRY, sizes, 0))
    return tiny[(shift >= _NEGLIGIBLE_SHIFT * np.minimum(largest, 1))[rows[tiny]]]
