"""A hash of a custom generator's source, by which a resumed study notices a change.

It covers the function's file and the user's own modules that it imports, but no installed library
and no data file. For a function of a notebook or a script, it covers the bytecode of the function
and of those that it calls, with the values that they use, and so changes with Python's version.
"""

from __future__ import annotations

import dis
import hashlib
import importlib.util
import inspect
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import partial
from numbers import Number
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from twocut.custom.generator import CustomSeparator
from twocut.custom.loading import FileFunction
from twocut.separation.generators.registry import Generator

_LIBRARY_FOLDERS = (
    *(Path(sysconfig.get_path(name)) for name in ("stdlib", "purelib", "platlib")),
    Path(__file__).parents[1],
)


def generator_digest(generator: Generator) -> str:
    """A hash of a custom generator's function and of the user's code that it reaches.

    A module counts by its file's text, unless it is an installed library other than the function's
    own. A notebook or a script has no such text that stays the same, so its functions count by
    their bytecode, with the values of the variables that they use.
    """
    assert isinstance(generator.separate, CustomSeparator)
    walk, function = _Walk(), generator.separate.function
    if isinstance(function, FileFunction):
        walk.digest.update(function.source)
        function = function.load()
        if (module := inspect.getmodule(function)) is not None:
            walk.seen[id(module)] = module
            walk.add_imports_of(module)
    elif (module := inspect.getmodule(function)) is not None:
        walk.add_module(module, even_installed=True)
    walk.add(function)
    return walk.digest.hexdigest()


class _Walk:
    """Feeds a hash with an object and with whatever decides how it behaves."""

    def __init__(self) -> None:
        self.digest = hashlib.sha256()
        self.seen: dict[int, object] = {}  # It holds the objects, so that no id is used again.

    def add(self, value: Any) -> None:
        if value is None or isinstance(value, Number | str | bytes | Path):
            self.digest.update(repr(value).encode(errors="replace"))
        elif isinstance(value, ModuleType):
            self.add_module(value)
        elif id(value) not in self.seen:
            self.seen[id(value)] = value
            for part in self._parts(value):
                self.add(part)

    def add_module(self, module: ModuleType, *, even_installed: bool = False) -> None:
        file = getattr(module, "__file__", None)
        if id(module) in self.seen or module.__name__ == "__main__":
            return
        if even_installed or _is_own(file):
            self.seen[id(module)] = module
            self._add_file(file)
            self.add_imports_of(module)

    def add_imports_of(self, module: ModuleType) -> None:
        for name, value in list(vars(module).items()):
            is_code = isinstance(value, ModuleType | FunctionType | type)
            if is_code and not name.startswith("__") and (home := inspect.getmodule(value)):
                self.add_module(home)
        with suppress(OSError, SyntaxError, ValueError):
            code = compile(Path(module.__file__ or "").read_bytes(), "", "exec")
            self._add_imports_in(code)

    def _add_imports_in(self, code: CodeType) -> None:
        """The user's modules that the code imports, whether or not it has done so yet."""
        steps = (step for one in _nested(code) for step in dis.get_instructions(one))
        for name in (step.argval for step in steps if step.opname == "IMPORT_NAME"):
            with suppress(ImportError, ValueError):
                known = name in sys.modules or "." not in name  # Finding `a.b` would run `a`.
                if known and (found := importlib.util.find_spec(name)) and _is_own(found.origin):
                    self._add_file(found.origin)

    def _add_file(self, file: str | None) -> None:
        with suppress(OSError):
            self.digest.update(Path(file or "").read_bytes())

    def _parts(self, value: Any) -> Iterator[object]:
        if isinstance(value, FunctionType):
            yield from self._function_parts(value)
        elif isinstance(value, CodeType):
            yield from (value.co_code, value.co_names, *value.co_consts)
        elif isinstance(value, MethodType):
            yield from (value.__func__, value.__self__)
        elif isinstance(value, partial):
            yield from (value.func, value.args, value.keywords)
        elif isinstance(value, np.ndarray):
            yield value.tolist()
        elif isinstance(value, Mapping):
            yield from (part for item in value.items() for part in item)
        elif isinstance(value, list | tuple):
            yield from value
        elif isinstance(value, set | frozenset):
            yield from sorted(map(repr, value))
        elif isinstance(value, type):
            yield from (value.__qualname__, inspect.getmodule(value))
            if value.__module__ == "__main__":
                yield from value.__bases__
                yield from (part for key, part in vars(value).items() if key in _own_keys(value))
        else:
            yield type(value)
            yield getattr(value, "__wrapped__", None) or getattr(value, "fget", None)
            if _is_own_object(value):
                yield getattr(value, "__dict__", None)

    def _function_parts(self, function: FunctionType) -> Iterator[object]:
        yield from (function.__qualname__, function.__defaults__, function.__kwdefaults__)
        for cell in function.__closure__ or ():
            with suppress(ValueError):  # The variable has no value yet.
                yield cell.cell_contents
        module = inspect.getmodule(function)
        if module is not None and module.__name__ != "__main__":
            yield module
            if not _is_own(getattr(module, "__file__", None)):
                return
            yield function.__code__.co_firstlineno  # It tells a module's lambdas apart.
        else:
            yield function.__code__
            self._add_imports_in(function.__code__)
            steps = (s for one in _nested(function.__code__) for s in dis.get_instructions(one))
            used = dict.fromkeys(step.argval for step in steps if step.opname == "LOAD_GLOBAL")
            yield from (function.__globals__.get(name) for name in used)


def _nested(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _own_keys(kind: type) -> set[str]:
    """The names in a class's body, without the bookkeeping that Python adds."""
    members = vars(kind).items()
    return {key for key, value in members if not key.startswith("__") or callable(value)}


def _is_own(file: str | None) -> bool:
    """Whether a module's file is the user's, and not of an installed library."""
    if file is None or not Path(file).is_file() or "site-packages" in Path(file).parts:
        return False
    return not any(Path(file).is_relative_to(folder) for folder in _LIBRARY_FOLDERS)


def _is_own_object(value: object) -> bool:
    home = type(value).__module__
    return home == "__main__" or _is_own(getattr(sys.modules.get(home), "__file__", None))
