"""Building the site's files, and writing them into a folder."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from twocut.errors import InputError
from twocut.examples import open_model
from twocut.formats.files import read_bytes, write_atomically
from twocut.progress import Progress
from twocut_app.course.folder import check_folder, write_folder
from twocut_app.shell.tab import TabSettings
from twocut_app.site import ASSETS
from twocut_app.site.bytecode import use_bytecode
from twocut_app.site.licences import licences_page
from twocut_app.site.own_files import own_files
from twocut_app.site.packs import Files, PythonFiles
from twocut_app.site.page import index_page, library_scripts
from twocut_app.site.runtime import fetch_runtime, node_program

INDEX = "index.html"
_PAGES = (INDEX, "licences.html", "offline.js")
_COMMAND = "site"


@dataclass(frozen=True)
class Site:
    """A site by path. Each of `files` is named for its content, so no cache can be out of date."""

    pages: dict[str, str]
    files: Files


def write_site(
    folder: Path, models: Sequence[str], lessons: Path | None, progress: Progress, *, force: bool
) -> int:
    """Build the site, write it, and give its size in bytes. A failed build writes nothing."""
    check_folder(folder, _PAGES, _COMMAND, force=force)
    site = build_site(models, lessons, progress)
    # The page goes last, so that a folder that is being served always holds a whole build.
    try:
        (folder / "files").mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write into {folder}: {str(error.strerror).lower()}.") from None
    for path, data in site.files.items():
        write_atomically(folder / path, data)
    write_folder(folder, site.pages, _COMMAND, force=force)
    for old in (folder / "files").iterdir():
        with suppress(OSError, InputError):
            path = f"files/{old.name}"
            name = old.name.partition("-")[2]
            if path not in site.files and path == _named(name, read_bytes(old)):
                old.unlink()
    return sum((folder / path).stat().st_size for path in (*site.pages, *site.files))


def build_site(models: Sequence[str], lessons: Path | None, progress: Progress) -> Site:
    """The site that offers these models, and these lessons beside the built-in ones."""
    own = own_files(models, lessons)
    node_program("node")
    packages = fetch_runtime(progress)
    progress.report("Compiling Python for the browser")
    python = PythonFiles.gathered(packages)
    use_bytecode(python)
    python.own |= own
    progress.report("Compressing")
    files: Files = {}

    def add(name: str, data: bytes) -> str:
        path = _named(name, data)
        files[path] = data
        return path

    # Not every host knows .mjs for a script, and some would unpack a .gz on the way.
    scripts = {
        name: add(name.replace(".mjs", ".js"), data) for name, data in python.scripts().items()
    }
    packs = [
        {"url": add(f"{name}.bin", data), "size": len(data)}
        for name, data in python.packs().items()
    ]
    libraries = [add(name, data) for name, data in library_scripts(packages).items()]
    worker = add(
        "worker.js", b"\n".join((ASSETS / n).read_bytes() for n in ("boot.js", "worker.js"))
    )
    build = hashlib.sha256("".join(files).encode()).hexdigest()
    site = {
        "build": build,
        "files": list(files),
        "worker": worker,
        "scripts": scripts,
        "packs": packs,
    }
    texts = (
        index_page(site, libraries, TabSettings(open_model(models[0]) if models else None)),
        licences_page(packages),
        (ASSETS / "offline.js").read_text(encoding="utf-8"),
    )
    return Site(dict(zip(_PAGES[::-1], texts[::-1], strict=True)), files)


def _named(name: str, data: bytes) -> str:
    return f"files/{hashlib.sha256(data).hexdigest()[:12]}-{name}"
