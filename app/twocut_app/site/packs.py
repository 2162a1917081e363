"""What Python needs in the browser, in a few compressed files that every host leaves as they are.

A pack is gzip of: the length of its index in four bytes, little end first; the index, a JSON list
of `[path, size]`; and the files in that order. assets/boot.js reads it.
"""

from __future__ import annotations

import gzip
import hashlib
import io
import json
import re
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import TypeAlias

import twocut
import twocut_app
from twocut.formats.files import write_atomically
from twocut_app.site.runtime import Package, cache_folder

Files: TypeAlias = dict[str, bytes]

# Tests, headers, and the scripts and pictures of Panel's and Bokeh's own pages.
_UNNEEDED = re.compile(
    r"(^|/)(tests?|f2py|sampledata|labextension/static|include|_examples|licenses)/"
    r"|^(panel/dist/(?!css/)|bokeh/server/static/)|\.data/|/RECORD$"
    r"|\.(pyi|pxd|pyx|h|c|a|ts|map|png|ico|pkl)$"
)
_LEAST_CACHED_BYTES = 15_000_000  # Such a pack takes seconds to compress, and seldom changes.
_STAND_INS = "twocut_app/site/stand_ins/"


@dataclass
class PythonFiles:
    """All that the worker loads, by path."""

    engines: Files  # Pyodide and HiGHS: WebAssembly, and the scripts that start it.
    standard_library: Files
    libraries: Files  # These two go into site-packages.
    own: Files

    @classmethod
    def gathered(cls, packages: Mapping[str, Package]) -> PythonFiles:
        """The sources, none of them compiled yet."""
        engines = packages["pyodide"].files(re.compile(r"pyodide.*\.(mjs|wasm|json)$").match)
        highs = packages["highs"].files(re.compile(r"build/highs\.(mjs|wasm)$").match)
        engines |= {Path(path).name: data for path, data in highs.items()}
        [zipped] = packages["pyodide"].files("python_stdlib.zip".__eq__).values()
        with zipfile.ZipFile(io.BytesIO(zipped)) as archive:
            paths = [path for path in archive.namelist() if not path.endswith("/")]
            standard = {path: archive.read(path) for path in paths}
        libraries: Files = {}
        for package in packages.values():
            if package.platform is not None:
                libraries |= _library(package)
        return cls(engines, standard, libraries, _own_files())

    def scripts(self) -> Files:
        """The modules that start Pyodide and HiGHS. A browser imports only from an address."""
        return {path: data for path, data in self.engines.items() if path.endswith(".mjs")}

    def packs(self, level: int = 6) -> Files:
        """The packs by name. Only the last changes from one version of twocut to the next."""
        engines = {path: data for path, data in self.engines.items() if not path.endswith(".mjs")}
        engines["python_stdlib.zip"] = _zipped(self.standard_library)
        parts = {"engines": engines, "libraries": self.libraries, "twocut": self.own}
        return {name: packed(files, level) for name, files in parts.items()}


def packed(files: Files, level: int = 6) -> bytes:
    paths = sorted(files)
    index = json.dumps([[path, len(files[path])] for path in paths]).encode()
    whole = b"".join([len(index).to_bytes(4, "little"), index, *(files[path] for path in paths)])
    if not level or len(whole) < _LEAST_CACHED_BYTES:
        return gzip.compress(whole, level, mtime=0)
    cached = cache_folder() / f"pack-{hashlib.sha256(whole).hexdigest()[:32]}"
    if not cached.is_file():
        write_atomically(cached, gzip.compress(whole, level, mtime=0))
    return cached.read_bytes()


def _library(package: Package) -> Files:
    def is_needed(path: str) -> bool:
        return not _UNNEEDED.search(path) and (package.runs_compiled or not path.endswith(".so"))

    return package.files(is_needed)


def _own_files() -> Files:
    """Every file of twocut's two packages. The stand-ins take the names of what they stand for."""
    files: Files = {}
    for package in (twocut, twocut_app):
        folder = Path(package.__path__[0])
        for path in folder.rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts:
                name = path.relative_to(folder.parent).as_posix()
                files[name.removeprefix(_STAND_INS)] = path.read_bytes()
    del files["__init__.py"]
    version = metadata.version("twocut")
    facts = f"Metadata-Version: 2.1\nName: twocut\nVersion: {version}\n"
    return files | {f"twocut-{version}.dist-info/METADATA": facts.encode()}


def _zipped(files: Files) -> bytes:
    """An archive with no compression of its own, so that an import has nothing to inflate."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path in sorted(files):
            archive.writestr(zipfile.ZipInfo(path), files[path])
    return buffer.getvalue()
