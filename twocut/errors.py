"""The exceptions that twocut raises on purpose. Each message is written for the user."""

from collections.abc import Iterator
from contextlib import contextmanager


class TwocutError(Exception):
    """Base of every error whose message can be shown as it is."""


class InputError(TwocutError, ValueError):
    """A model, scene, file or setting that cannot be used."""


class LimitError(InputError):
    """An input past one of the limits in `twocut.limits`."""


class MissingLibraryError(InputError):
    """A setting that needs an optional library which is not installed."""


class GeneratorError(InputError):
    """A custom generator raised an exception, which is then the cause, or yielded no usable cut."""


class NotOptimalError(InputError):
    """A given basis fits the LP, and is not an optimal one."""


class NoTableauError(TwocutError):
    """The LP is infeasible or unbounded, so it has no optimal tableau."""


class SolverError(TwocutError):
    """HiGHS gave no trustworthy answer. It says nothing about the validity of a cut."""


class CancelledError(TwocutError):
    """The caller asked for the work to stop."""


@contextmanager
def faults_placed(place: str) -> Iterator[None]:
    """Opens the message of any `GeneratorError` with the node at which it happened."""
    try:
        yield
    except GeneratorError as error:
        error.args = (f"{place}: {error}",)
        raise


class NoProofError(TwocutError):
    """Why a cut's origin gives no valid cut in exact arithmetic."""
