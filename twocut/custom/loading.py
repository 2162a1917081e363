"""Finding the generator that a command's option or a Python call names. This runs the user's code.

Nothing that comes from a file, a link or a visitor may reach this module: such names go to
`generator_named`, which knows only the built-in generators.
"""

from __future__ import annotations

import hashlib
import importlib.util
import os
import sys
from collections.abc import Iterable
from contextlib import nullcontext, suppress
from dataclasses import dataclass
from functools import cache, partial, reduce
from pathlib import Path
from types import ModuleType
from typing import Any

from twocut.custom.generator import Function, custom_generator, exception_text, output_to_stderr
from twocut.custom.tableau import PublicTableau
from twocut.errors import InputError
from twocut.formats.files import read_bytes
from twocut.separation.generators.registry import ROUND_GENERATORS, Generator

_FORMS = "named as FILE.py:FUNCTION or MODULE:FUNCTION"


def load_generator(given: str | Function, *, divert_output: bool = False) -> str | Generator:
    """The custom generator of a function, `FILE.py:FUNCTION` or `MODULE:FUNCTION`.

    Any other text is returned as it is, for the caller to look up among the built-in names. With
    `divert_output`, what the user's code prints goes to standard error.
    """
    if not isinstance(given, str):
        return custom_generator(given, function_name(given), divert_output=divert_output)
    if not names_code(given):
        return given
    with output_to_stderr() if divert_output else nullcontext():
        function = _function(given)
    return custom_generator(function, given, divert_output=divert_output)


def load_generators(given: Iterable[str | Function]) -> dict[str, Generator]:
    """Custom generators for the app, by name. Visitors see the names, so these have no folders."""
    generators: dict[str, Generator] = {}
    for one in [given] if isinstance(given, str) or callable(given) else given:
        if not (callable(one) or (isinstance(one, str) and names_code(one))):
            raise InputError(
                f"Your own generator is {_FORMS}, or in Python a function, not {one!r}."
            )
        function = _function(one) if isinstance(one, str) else one
        name = one.rpartition(":")[2] if isinstance(one, str) else function_name(one)
        if isinstance(one, str) and name in (*ROUND_GENERATORS, *generators):
            name = Path(one).name
        if name in generators:
            raise InputError(f"The generator name {name!r} is given twice.")
        generators[name] = custom_generator(function, name)
    return generators


def names_code(text: str) -> bool:
    """Whether a generator's name is meant as a function of a file or a module."""
    return ":" in text or text.endswith(".py")


def function_name(function: Any) -> str:
    """What a function is called in results. It is never the name of a built-in generator."""
    while isinstance(function, partial):
        function = function.func
    name = str(getattr(function, "__name__", type(function).__name__))
    return f"{function.__module__}:{name}" if name in ROUND_GENERATORS else name


@dataclass(frozen=True)
class FileFunction:
    """A function of a Python file. It holds the file's text, so a worker needs no such file."""

    path: str
    source: bytes
    name: str

    def __call__(self, tableau: PublicTableau) -> Any:
        return self.load()(tableau)

    def load(self) -> Any:
        """The function itself. The file is run once in each process."""
        return _attribute(_run_file(self.path, self.source), self.name, self.path)


def _function(text: str) -> Function:
    place, _, name = text.rpartition(":")
    if not (place and all(part.isidentifier() for part in name.split("."))):
        raise InputError(f"Your own generator is {_FORMS}, not {text!r}.")
    if place.endswith(".py"):
        path = Path(place).expanduser()
        function = FileFunction(str(path.absolute()), read_bytes(path), name)
        function.load()
        return function
    found: Function = _attribute(_imported(place), name, place)
    return found


def _imported(name: str) -> ModuleType:
    if not all(part.isidentifier() for part in name.split(".")):
        raise InputError(f"{name!r} is neither a module's name nor a file that ends in .py.")
    _search_too(os.fspath(Path.cwd()))  # As `python -m` would.
    importlib.invalidate_caches()
    try:
        return importlib.import_module(name)
    except (Exception, SystemExit) as error:
        raise InputError(f"Cannot import {name}. It raised {exception_text(error)}.") from error


@cache
def _run_file(path: str, source: bytes) -> ModuleType:
    """The file as a module, under a name that no other has."""
    digest = hashlib.sha256(os.fsencode(path) + source).hexdigest()[:16]
    module = ModuleType(f"twocut_generator_{digest}")
    module.__file__ = path
    sys.modules[module.__name__] = module  # Dataclasses look their module up.
    _search_too(str(Path(path).parent))  # As a script may, it can import its neighbours.
    try:
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[module.__name__]
        raise InputError(f"Cannot load {path}. It raised {exception_text(error)}.") from error
    return module


def _search_too(folder: str) -> None:
    """Lets modules be imported from a folder. It comes last, so that it hides no library."""
    if folder not in sys.path:
        sys.path.append(folder)


def _attribute(module: ModuleType, name: str, place: str) -> Any:
    with suppress(AttributeError):
        found = reduce(getattr, name.split("."), module)
        if not callable(found):
            raise InputError(f"{name} in {place} is not a function.")
        return found
    own = [
        key
        for key, value in vars(module).items()
        if callable(value) and getattr(value, "__module__", None) == module.__name__
    ]
    hint = f" It has {', '.join(own[:8])}." if own else ""
    raise InputError(f"{place} has no function {name}.{hint}")
