"""The wrapper that makes a plain function a `Generator`."""

from __future__ import annotations

import inspect
import os
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from twocut.custom.cuts import as_cut
from twocut.custom.tableau import PublicTableau
from twocut.cut import Cut
from twocut.errors import CancelledError, GeneratorError, InputError
from twocut.limits import MAX_CUSTOM_CUTS
from twocut.lp.tableau import Tableau
from twocut.progress import Progress
from twocut.separation.generators.registry import Generator
from twocut.separation.generators.round import Round

Function: TypeAlias = Callable[[PublicTableau], Iterable[Any] | None]

_PACKAGE = Path(__file__).parents[1]


def custom_generator(function: Function, name: str, *, divert_output: bool = False) -> Generator:
    """The generator whose cuts are just those that `function` yields for a tableau.

    With `divert_output`, whatever the function prints goes to standard error.
    """
    if inspect.iscoroutinefunction(function) or inspect.isasyncgenfunction(function):
        raise InputError(f"The generator {name} must be a plain function, not an async one.")
    separate = CustomSeparator(function, name, divert_output)
    return Generator(f"the cuts that {name} yields", separate, custom_name=name)


@dataclass(frozen=True, eq=False)
class CustomSeparator:
    """Calls a user's function on a tableau. Any fault of that function is a `GeneratorError`."""

    function: Function
    name: str
    divert_output: bool = False

    def __call__(self, tableau: Tableau, progress: Progress) -> Round:
        public, made = PublicTableau.of(tableau), list[Cut]()
        with output_to_stderr() if self.divert_output else nullcontext():
            for given in self._yielded(public):
                progress.check()
                if len(made) == MAX_CUSTOM_CUTS:
                    raise self._error(f"yielded more than {MAX_CUSTOM_CUTS:,} cuts for one tableau")
                try:
                    made.append(as_cut(public, given))
                except InputError as error:
                    raise self._error(f"gave an unusable cut {len(made) + 1}: {error}") from None
        return replace(Round.of(tableau, made), candidates=len(made), custom=True)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle itself would send only the function's name, which a worker may not know."""
        from twocut.custom.sending import packed

        return _received, (packed(self.function, self.name), self.name, self.divert_output)

    def _yielded(self, tableau: PublicTableau) -> Iterator[object]:
        try:
            result = self.function(tableau)
            if (
                isinstance(result, tuple)
                and len(result) in (2, 3)
                and isinstance(result[0], Mapping)
            ):
                yield result  # One cut was returned, and not a list of them.
            elif result is not None:
                yield from result if isinstance(result, Iterable) else [result]
        except CancelledError:
            raise
        except (Exception, SystemExit) as error:
            raise self._error(f"raised {exception_text(error)}") from error

    def _error(self, what: str) -> GeneratorError:
        return GeneratorError(f"The generator {self.name} {what}.")


def _received(function: tuple[bytes, bytes | None], name: str, divert: bool) -> CustomSeparator:
    from twocut.custom.sending import unpacked

    with output_to_stderr() if divert else nullcontext():  # Its module may print as it loads.
        return CustomSeparator(unpacked(*function), name, divert)


def exception_text(error: BaseException) -> str:
    """The exception's type and message, and the last line of the user's code that led to it."""
    text = ": ".join(filter(None, [type(error).__name__, str(error).rstrip(".")]))
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [frame for frame in frames if not Path(frame.filename).is_relative_to(_PACKAGE)]
    theirs = [frame for frame in theirs if not frame.filename.startswith("<frozen")]
    if not theirs:
        return text
    last = [frame for frame in theirs if frame.filename == theirs[0].filename][-1]
    return f"{text} ({Path(last.filename).name}, line {last.lineno}, in {last.name})"


class _Diversion:
    """Standard output's stand-in, which the first thread to need it sets and the last removes."""

    lock = threading.Lock()
    users = 0
    saved: tuple[Any, int]


@contextmanager
def output_to_stderr() -> Iterator[None]:
    """Sends standard output to standard error: Python's, a C library's and a child process's."""
    with _Diversion.lock:
        if not _Diversion.users:
            sys.stdout.flush()
            _Diversion.saved = sys.stdout, os.dup(1)
            os.dup2(2, 1)
            sys.stdout = sys.stderr
        _Diversion.users += 1
    try:
        yield
    finally:
        with _Diversion.lock:
            _Diversion.users -= 1
            if not _Diversion.users:
                sys.stdout, descriptor = _Diversion.saved
                sys.stdout.flush()
                flush_c_output()
                os.dup2(descriptor, 1)
                os.close(descriptor)


def flush_c_output() -> None:
    """Writes out what C code has printed and its library still holds."""
    import ctypes

    ctypes.CDLL("ucrtbase" if os.name == "nt" else None).fflush(None)
