"""Writing a site into a folder, without harm to anything else that is there.

Each file ends in a stamp with the digest of its own text. So a later run can tell its predecessor's
files from a user's, and from those that were edited since, with no list that could go out of date.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from twocut.errors import InputError
from twocut.formats.files import read_bytes, write_atomically

_STAMP = "Written by twocut {}: "


def check_folder(folder: Path, names: Iterable[str], command: str, *, force: bool) -> None:
    """Raise `InputError` if one of these files is there, and is not as `command` left it."""
    paths = [folder / name for name in names]
    for parent in sorted({parent for path in paths for parent in path.parents}):
        if parent.exists() and not parent.is_dir():
            raise InputError(f"Cannot write into {parent}: it is not a folder.")
    others = [
        path
        for path in paths
        if (path.exists() or path.is_symlink()) and not _is_ours(path, command)
    ]
    for path in others:
        if path.is_symlink() or not path.is_file():
            raise InputError(f"Cannot write {path}: a folder or a link has that name.")
    if others and not force:
        raise InputError(
            f"This would replace {', '.join(map(str, others))}, which twocut did not write or "
            "which changed since. Choose another folder, or add --force."
        )


def write_folder(
    folder: Path, files: Mapping[str, str], command: str, *, force: bool, tidy: str = ""
) -> list[Path]:
    """Write the files, by their paths within `folder`, after `check_folder`.

    Then remove, and return, the files that match the pattern `tidy`, that an earlier run wrote and
    nobody has edited, and that are no longer among `files`.
    """
    check_folder(folder, files, command, force=force)
    try:
        for name, text in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(folder / name, _stamped(name, text, command))
        written = [folder / name for name in files]
        matching = sorted(folder.glob(tidy)) if tidy else []
        earlier = [path for path in matching if _is_ours(path, command)]
        stale = [path for path in earlier if not any(map(path.samefile, written))]
        for path in stale:
            path.unlink()
    except OSError as error:
        raise InputError(f"Cannot write into {folder}: {str(error.strerror).lower()}.") from None
    return stale


def _stamped(name: str, text: str, command: str) -> bytes:
    data = text.encode(errors="replace")
    opening, closing = ("<!--", "-->") if name.endswith(".html") else ("/*", "*/")
    return (
        data
        + f"\n{opening} {_STAMP.format(command)}{_digest(Path(name), data)} {closing}\n".encode()
    )


def _is_ours(path: Path, command: str) -> bool:
    if path.is_symlink() or not path.is_file():
        return False
    stamped = rf"(.*)\n\S+ {_STAMP.format(command)}([0-9a-f]+) \S+\n".encode()
    try:
        found = re.fullmatch(stamped, read_bytes(path).replace(b"\r\n", b"\n"), re.DOTALL)
    except InputError:
        return False
    return found is not None and found[2].decode() == _digest(path, found[1])


def _digest(path: Path, data: bytes) -> str:
    """A digest of name and text, so a renamed copy is the user's. Git may change line ends."""
    name = path.name.casefold().encode(errors="replace")
    return hashlib.sha256(name + b"\0" + data.replace(b"\r\n", b"\n")).hexdigest()[:16]
