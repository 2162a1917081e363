"""Replacing sources by bytecode, which spares each visit most of its start.

Only Pyodide's own Python can compile for it, so this runs under Node. It compiles what the app
imports. Everything else is shipped as source, and still works. Each result is cached.
"""

from __future__ import annotations

import hashlib
import marshal
import os
import pkgutil
import sys
from contextlib import suppress
from importlib import import_module
from importlib.util import MAGIC_NUMBER
from pathlib import Path
from typing import TYPE_CHECKING

from twocut.errors import InputError

if TYPE_CHECKING:
    from twocut_app.site.packs import PythonFiles

_MOUNT = "/bytecode"
_ROOTS = ("/site-packages/", ".zip/")


def use_bytecode(files: PythonFiles) -> None:
    """Put `NAME.pyc` in the place of `NAME.py` for each module that the app imports."""
    from twocut_app.site.node import run_under_pyodide
    from twocut_app.site.runtime import cache_folder

    interpreter = hashlib.sha256(files.engines["pyodide.asm.wasm"]).hexdigest()[:16]
    cache = cache_folder() / f"bytecode-{interpreter}"
    cache.mkdir(parents=True, exist_ok=True)
    sources = "".join(
        _key(path, data) for path, data in sorted((files.libraries | files.own).items())
    )
    done = cache / _key("all", sources.encode())
    _take_cached(files, cache)
    if done.exists():
        return
    code = f"from {__name__} import compile_the_app; compile_the_app()"
    run = run_under_pyodide(files, code, {_MOUNT: cache})
    if run.returncode:
        said = "\n".join(run.stderr.strip().splitlines()[-12:])[-2000:]
        raise InputError(f"Node could not run Pyodide, which needs version 20 or later:\n{said}")
    done.touch()
    _take_cached(files, cache)


def compile_the_app() -> None:
    """Under Pyodide: import all that can be, show each view, and store what had to be compiled."""
    sys.dont_write_bytecode = False  # Or `get_code` would compile a second time.
    try:
        _import_the_app()
    finally:
        _store_modules()


def _import_the_app() -> None:
    from twocut_app.site.tab import show_every_view

    show_every_view()
    for name in ("twocut", "twocut_app", "scipy"):
        for found in pkgutil.walk_packages(
            import_module(name).__path__, f"{name}.", lambda _: None
        ):
            if not found.name.endswith("__main__"):
                with suppress(ImportError):  # The server and the commands are of no use here.
                    import_module(found.name)


def _store_modules() -> None:
    for module in list(sys.modules.values()):
        spec = getattr(module, "__spec__", None)
        if spec is not None and str(spec.origin).endswith(".py"):
            root = next(root for root in _ROOTS if root in spec.origin)
            key = _key(spec.origin.partition(root)[2], spec.loader.get_data(spec.origin))
            # With no source beside it, the rest of the header is never looked at.
            data = MAGIC_NUMBER + bytes(12) + marshal.dumps(spec.loader.get_code(spec.name))
            # Another build may be at work, and must never find half a file.
            part = Path(_MOUNT, f"{key}.{os.urandom(8).hex()}")
            part.write_bytes(data)
            part.replace(part.with_suffix(""))


def _take_cached(files: PythonFiles, cache: Path) -> None:
    for group in (files.standard_library, files.libraries, files.own):
        for path in [path for path in group if path.endswith(".py")]:
            with suppress(FileNotFoundError):
                group[f"{path}c"] = (cache / _key(path, group[path])).read_bytes()
                del group[path]


def _key(path: str, source: bytes) -> str:
    return hashlib.sha256(path.encode() + b"\0" + source).hexdigest()[:32]
