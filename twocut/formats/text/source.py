"""A decoded input, and refusals that name and show one of its lines."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

from twocut import limits
from twocut.errors import InputError, LimitError
from twocut.formats.text.decoding import decode

_SHOWN = 120
_PIECE = 2**18


class LineError(InputError):
    """A refusal that knows its line."""

    line = 0


@dataclass(frozen=True)
class Source:
    """The text of an input, with its name for messages and any note on its encoding."""

    name: str
    text: str
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, data: bytes | str, name: str) -> Source:
        """The source with this content, unpacked and decoded."""
        return cls(name, *decode(data, name)).with_lines_checked()

    def with_lines_checked(self) -> Source:
        """This source, unless one of its lines is longer than the limit."""
        start, most = 0, limits.MAX_LINE_CHARACTERS
        while len(self.text) - start > most:
            if (end := self.text.rfind("\n", start, start + most + 1)) < 0:
                problem = LimitError(f"The line is longer than the limit of {most:,} characters.")
                raise self.refusal(self.text.count("\n", 0, start) + 1, problem)
            start = end + 1
        return self

    def refusal(self, line: int, problem: str | InputError, column: int = 0) -> InputError:
        """The error for `problem` on a line, counted from 1. A long line is cut near `column`."""
        text = next(islice(split_lines(self.text), line - 1, None), "")
        start = max(0, column - _SHOWN // 2) if len(text) > _SHOWN else 0
        shown = ("…" if start else "") + clipped(text[start : start + 8 * _SHOWN].strip(), _SHOWN)
        # A wrong guess at the encoding may be the cause.
        message = " ".join([f"{self.name}, line {line}: {problem}", *self.notes])
        message += f" The line reads: {shown}" if shown else ""
        kind = type(problem) if isinstance(problem, InputError) else InputError
        error = LineError(message) if kind is InputError else kind(message)
        if isinstance(error, LineError):
            error.line = line
        return error

    @property
    def last_line(self) -> int:
        return self.text.rstrip().count("\n") + 1


def split_lines(text: str, on_piece: Callable[[float], object] | None = None) -> Iterator[str]:
    """The lines, split a piece at a time so that a long file is not held twice.

    `on_piece` is told before each further piece what share of the text is done.
    """

    def pieces() -> Iterator[list[str]]:
        start = 0
        while (end := text.find("\n", start + _PIECE)) >= 0:
            yield text[start:end].split("\n")
            start = end + 1
            if on_piece is not None:
                on_piece(end / len(text))
        yield text[start:].split("\n")

    return chain.from_iterable(pieces())


def clipped(text: str, length: int = 60) -> str:
    """A user's text, short and free of control characters, for use in a message."""
    shown = "".join(
        letter if letter.isprintable() else " " if letter.isspace() else ascii(letter)[1:-1]
        for letter in text[:length]
    )
    return shown + ("…" if len(text) > length else "")


def quoted(text: str) -> str:
    """A user's text, clipped and in quotes, for use in a message."""
    return f"'{clipped(text)}'"
