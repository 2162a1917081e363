"""Reading a file within the size limit, and writing one whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from twocut import limits
from twocut.browser import IN_BROWSER, INSTALL
from twocut.errors import InputError, LimitError

_BY_PATH = (
    "A larger model must be an MPS file that is opened by its path, as in: twocut serve model.mps"
)
LARGER_MODELS = f"That is too much for a browser. {INSTALL}" if IN_BROWSER else _BY_PATH


def check_size(size: int, name: str) -> None:
    """Refuse an input of more bytes than the limit."""
    if size > limits.MAX_FILE_BYTES:
        raise LimitError(
            f"{name} is larger than the limit of {limits.MAX_FILE_BYTES >> 20} MB. {LARGER_MODELS}"
        )


def read_bytes(path: str | Path) -> bytes:
    """The content of a file. Any failure becomes an `InputError` that names the cause."""
    with opened(path) as file:
        return content_of(file, str(path))


@contextmanager
def opened(path: str | Path) -> Iterator[BinaryIO]:
    """A file to read from. Any failure becomes an `InputError` that names the cause."""
    try:
        with Path(path).open("rb") as file:
            yield file
    except FileNotFoundError:
        raise InputError(f"Cannot read {path}: there is no such file.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {_cause(error)}.") from None


def content_of(file: BinaryIO, name: str) -> bytes:
    """The bytes of an open file, within the size limit."""
    check_size(os.fstat(file.fileno()).st_size, name)
    data = file.read(limits.MAX_FILE_BYTES + 1)  # A pipe or a device states no size.
    check_size(len(data), name)
    return data


def write_atomically(path: str | Path, content: bytes | str) -> None:
    """Write a file, text as UTF-8. After a failure or Ctrl-C, an earlier file is still there."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    try:
        if Path(path).exists() and not Path(path).is_file():
            Path(path).write_bytes(data)  # A pipe or a device must not be replaced.
        else:
            _replace(Path(os.path.realpath(path)), data)
    except FileNotFoundError:
        raise InputError(f"Cannot write {path}: its folder does not exist.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {_cause(error)}.") from None


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".twocut-{os.urandom(8).hex()}.part")
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def _cause(error: OSError) -> str:
    if isinstance(error, IsADirectoryError):
        return "it is a folder"
    return (error.strerror or str(error)).lower()
