"""The server's caps on tabs and on memory. They turn new work away, and end none that is open."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from twocut.errors import LimitError

_MEGABYTE = 2**20
_FRESH_SECONDS = 0.25  # Finding the child processes takes a few milliseconds.
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


class NoRoomError(LimitError):
    """The server has reached its cap on memory."""


@dataclass
class Capacity:
    """How many tabs a server has, and how many tabs and megabytes it may. None is no cap."""

    max_tabs: int | None = None
    max_megabytes: int | None = None
    tabs: int = 0
    _megabytes: float = 0.0
    _measured_at: float = -_FRESH_SECONDS

    def why_full(self) -> str | None:
        """Why no further tab can open just now, or None if one can."""
        if self.max_tabs is not None and self.tabs >= self.max_tabs:
            return f"It already serves as many tabs as it may: {self.max_tabs:,} (--max-tabs)."
        if self._lacks_memory():
            return f"It has used up the memory that it may: {self._memory_cap}."
        return None

    def require_memory(self) -> None:
        """Raise `NoRoomError` if the server is past its cap on memory."""
        if self._lacks_memory():
            raise NoRoomError(
                f"This does not fit in the memory that the server may use: {self._memory_cap}. "
                "What you had open is unchanged. Try again later, or with a smaller model."
            )

    @property
    def _memory_cap(self) -> str:
        return f"{self.max_megabytes:,} MB (--max-memory)"

    def _lacks_memory(self) -> bool:
        if self.max_megabytes is None:
            return False
        if time.monotonic() - self._measured_at >= _FRESH_SECONDS:
            self._megabytes, self._measured_at = used_megabytes(), time.monotonic()
        return self._megabytes >= self.max_megabytes


def used_megabytes() -> float:
    """The resident memory of this process, and of those that read files and solve for it."""
    import psutil

    server = psutil.Process()
    used = server.memory_info().rss
    # On Windows, a virtual environment's python.exe only starts the real one.
    for child in server.children(recursive=True):
        with suppress(psutil.Error):  # It may have ended since.
            used += child.memory_info().rss
    return used / _MEGABYTE


def usual_memory_cap() -> int:
    """Half of the computer's memory, or of a container's if that has less, in megabytes."""
    import psutil

    sizes = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            sizes.append(int(Path(path).read_text(encoding="ascii")))
    return min(sizes) // 2 // _MEGABYTE


# `twocut serve` sets its caps. In a notebook or in another Panel app it has none.
CAPACITY = Capacity()
