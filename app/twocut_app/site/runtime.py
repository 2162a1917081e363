"""The packages that the site ships: fetched with pip and npm, checked, and kept in a cache."""

from __future__ import annotations

import hashlib
import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from importlib.util import find_spec
from itertools import groupby
from pathlib import Path

from twocut.errors import InputError
from twocut.progress import Progress

_PINS = Path(__file__).with_name("runtime.toml")
_PYODIDE_PLATFORM, _PYODIDE_PYTHON = "pyemscripten_2026_0_wasm32", "3.14"


@dataclass(frozen=True)
class Package:
    """One pinned package. `platform` is that of its wheel, or None if it comes from npm."""

    name: str
    version: str
    sha256: str
    platform: str | None = None

    @property
    def runs_compiled(self) -> bool:
        """Whether its compiled parts run under Pyodide."""
        return self.platform == _PYODIDE_PLATFORM

    @property
    def archive(self) -> Path:
        return cache_folder() / "packages" / f"{self.name}-{self.sha256[:16]}"

    def is_cached(self) -> bool:
        return self.archive.is_file() and _sha256(self.archive) == self.sha256

    def files(self, wanted: Callable[[str], object]) -> dict[str, bytes]:
        """The files of its archive whose paths are `wanted`."""
        if self.platform is not None:
            with zipfile.ZipFile(self.archive) as wheel:
                paths = [path for path in wheel.namelist() if not path.endswith("/")]
                return {path: wheel.read(path) for path in paths if wanted(path)}
        with tarfile.open(self.archive) as tar:
            found = ((member.name.removeprefix("package/"), member) for member in tar)
            opened = ((path, tar.extractfile(member)) for path, member in found if wanted(path))
            return {path: file.read() for path, file in opened if file is not None}


def pinned_packages() -> dict[str, Package]:
    pins = tomllib.loads(_PINS.read_text(encoding="utf-8"))
    wheels = {name: {"platform": _PYODIDE_PLATFORM, **pin} for name, pin in pins["pip"].items()}
    return {name: Package(name, **pin) for name, pin in (pins["npm"] | wheels).items()}


def cache_folder() -> Path:
    """Where downloads and bytecode are kept: `TWOCUT_CACHE`, or else the user's own cache."""
    if chosen := os.environ.get("TWOCUT_CACHE"):
        return Path(chosen).absolute()
    usual = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA")
    return Path(usual or Path.home() / ".cache").absolute() / "twocut"


def fetch_runtime(progress: Progress) -> dict[str, Package]:
    """All packages by name, once the cache has each. Raises `InputError` if one cannot be had."""
    packages = pinned_packages()
    missing = [package for package in packages.values() if not package.is_cached()]
    missing.sort(key=lambda package: package.platform or "")
    for platform, group in groupby(missing, lambda package: package.platform):
        progress.report(f"Fetching packages with {'pip' if platform else 'npm'}")
        _fetch(list(group), platform)
    return packages


def node_program(name: str) -> str:
    """The path of `node` or `npm`."""
    if (path := shutil.which(name)) is None:
        raise InputError(
            f"Building the site needs {name}, which is not on the PATH. "
            "Install Node.js 20 or later, with npm, and try again."
        )
    return path


def _fetch(packages: list[Package], platform: str | None) -> None:
    tool, store = "npm" if platform is None else "pip", packages[0].archive.parent
    store.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=store) as folder:
        command = _npm(packages) if platform is None else _pip(packages, platform)
        run = subprocess.run(command, cwd=folder, capture_output=True, check=False)
        if run.returncode:
            lines = run.stderr.decode(errors="replace").strip().splitlines()
            said = "\n".join(f"  {line}" for line in lines[-4:])
            raise InputError(
                f"{tool} could not fetch {', '.join(package.name for package in packages)}. "
                f"The first build needs the network: check it, and try again. {tool} said:\n{said}"
            )
        fetched = {_sha256(path): path for path in Path(folder).iterdir() if path.is_file()}
        for package in packages:
            if package.sha256 not in fetched:
                raise InputError(
                    f"The {package.name} {package.version} that {tool} fetched is not the file "
                    f"that twocut expects: its SHA-256 differs. Check which registry {tool} uses."
                )
            fetched[package.sha256].replace(package.archive)


def _npm(packages: list[Package]) -> list[str]:
    names = [f"{package.name}@{package.version}" for package in packages]
    options = ["--ignore-scripts", "--loglevel=error", "--fetch-retries=1", "--pack-destination=."]
    return [node_program("npm"), "pack", *options, *names]


def _pip(packages: list[Package], platform: str) -> list[str]:
    if find_spec("pip"):
        pip = [sys.executable, "-m", "pip"]
    elif path := shutil.which("pip") or shutil.which("pip3"):
        pip = [path]
    else:
        raise InputError("Building the site needs pip. Add it with `python -m ensurepip`.")
    options = ["--quiet", "--no-deps", "--only-binary=:all:", "--retries=1"]
    target = [f"--platform={platform}", f"--python-version={_PYODIDE_PYTHON}"]
    names = [f"{package.name}=={package.version}" for package in packages]
    return [*pip, "download", "--disable-pip-version-check", *options, *target, *names]


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
