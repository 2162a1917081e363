"""The tokens of LP text, made as they are needed."""

import re
from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from twocut import limits
from twocut.errors import LimitError
from twocut.formats.source import split_lines

# Brackets belong to a name only where they touch it, as in x[1,2] and x(a_b).
_LETTER = r"""[^\s\x00-\x1f\x7f+\-*^<>=:\\()\[\],;]"""
_INDEX = rf"(?:{_LETTER}|,[ ]?)"
_ROUND = rf"\((?:{_INDEX}|\((?:{_INDEX}|\({_INDEX}*+\))*+\))*+\)"
_SQUARE = r"\[(?:,[ ]|[^\s\[\]^*]|\[[^\s\[\]]*+\])*+\]"
_NAME = rf"(?![0-9./]){_LETTER}(?:{_LETTER}++|{_ROUND}|{_SQUARE}|[,;](?={_LETTER}))*+"
_NUMBER = r"(?:[0-9]++|\.[0-9])(?:[0-9.]++|,[0-9])*+(?:[eE][+-]?[0-9]++)?"
TOKEN = re.compile(
    rf"(?P<arrow><?->)|(?P<unequal><>|!=)|(?P<number>{_NUMBER})|(?P<name>{_NAME})"
    r"|(?P<relation>[<>]\s?=|=\s?[<>]|==|[<>=])|(?P<sign>[+-])|(?P<comment>\\)|\S"
)
# An unclosed comment takes the rest of the text, so that no search starts twice.
_C_COMMENT = re.compile(r"/\*.*?(\*/|\Z)|//[^\n]*", re.DOTALL)
_BLOCK_COMMENT = re.compile(r"\\\*([^\\]*+)(?<=\*)\\|\\[^\n]*")


class Token(NamedTuple):
    kind: str  # A group of the pattern, "end", or the character itself.
    text: str
    line: int
    column: int


class Tokens:
    """A stream with look-ahead. `last` is the token that was taken last."""

    def __init__(self, tokens: Iterable[Token]) -> None:
        self._stream = _endless(tokens)
        self._ahead: deque[Token] = deque()
        self.next = self.last = next(self._stream)

    def take(self) -> Token:
        self.last = self.next
        self.next = self._ahead.popleft() if self._ahead else next(self._stream)
        return self.last

    def peek(self, distance: int = 1) -> Token:
        """The token that far beyond `next`."""
        while len(self._ahead) < distance:
            self._ahead.append(next(self._stream))
        return self._ahead[distance - 1] if distance else self.next

    def skip(self, *kinds: str) -> bool:
        found = self.next.kind in kinds
        if found:
            self.take()
        return found

    @property
    def on_new_line(self) -> bool:
        return self.next.line > self.last.line or self.next.kind == "end"


def check_length(text: str, name: str) -> None:
    """LP text takes far longer to read than MPS of the same size, so it has a limit of its own."""
    if len(text) > limits.MAX_LP_CHARACTERS:
        raise LimitError(
            f"{name} is longer than the limit of {limits.MAX_LP_CHARACTERS:,} characters "
            "for LP text. A model this large can be given as MPS."
        )


def scan(text: str) -> Iterator[Token]:
    for number, line in enumerate(split_lines(text), 1):
        for match in TOKEN.finditer(line):
            if match.lastgroup == "comment":
                break
            yield Token(match.lastgroup or match[0], match[0], number, match.start())


def _endless(tokens: Iterable[Token]) -> Iterator[Token]:
    token = Token("end", "", 1, 0)
    for token in tokens:
        yield token
    while True:
        yield Token("end", "", token.line, token.column)


def without_block_comments(text: str) -> str:
    r"""Without `\* … *\`, which may span lines or be followed by more text."""
    return _BLOCK_COMMENT.sub(_blank, text)


def without_c_comments(text: str) -> str:
    """Without lp_solve's comments. An unclosed one stays, to be refused."""
    return _C_COMMENT.sub(lambda match: match[0] if match[1] == "" else _blank(match), text)


def _blank(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n") or " "
