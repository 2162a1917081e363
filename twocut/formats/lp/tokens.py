"""The tokens of LP text, made as they are needed once its comments are gone."""

import re
from collections import deque
from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from twocut import limits
from twocut.errors import LimitError
from twocut.formats.text.source import split_lines

# Brackets belong to a name only where they touch it, as in x[1,2] and x(a_b).
_LETTER = r"""[^\s\x00-\x1f\x7f+\-*^<>=:\\()\[\],;]"""
_INDEX = rf"(?:{_LETTER}|,[ ]?)"
_ROUND = rf"\((?:{_INDEX}|\((?:{_INDEX}|\({_INDEX}*+\))*+\))*+\)"
_SQUARE = r"\[(?:,[ ]|[^\s\[\]^*]|\[[^\s\[\]]*+\])*+\]"
_NAME = rf"(?![0-9./]){_LETTER}(?:{_LETTER}++|{_ROUND}|{_SQUARE}|[,;](?={_LETTER}))*+"
_NUMBER = r"(?:[0-9]++|\.[0-9])(?:[0-9.]++|,[0-9])*+(?:[eE][+-]?[0-9]++)?"
TOKEN = re.compile(
    rf"(?P<arrow><?->)|(?P<unequal><>|!=)|(?P<number>{_NUMBER})|(?P<name>{_NAME})"
    r"|(?P<relation>[<>]\s?=|=\s?[<>]|==|[<>=])|(?P<sign>[+-])|\S"
)
# Nearly all of a large file is runs such as `3 x + y - 2 z` after a sign. Each becomes one token,
# which ends before a sign or with its line, and leaves words with a meaning to the parser.
_PLAIN_NUMBER = r"[0-9]++(?:\.[0-9]++)?+(?:[eE][+-]?[0-9]++)?+"
_PLAIN_NAME = r"(?!(?i:inf|infinity|nan|end)\b)[A-Za-z_][A-Za-z0-9_]*+"
_TERM = rf"(?:{_PLAIN_NUMBER} )?+{_PLAIN_NAME}(?= ?[+-](?!>)|$)"
PLAIN_TERM = re.compile(rf"([+-]?) ?(?:({_PLAIN_NUMBER}) )?([A-Za-z0-9_]++)")
_TOKEN_OR_TERMS = re.compile(
    rf"(?P<terms>(?:(?<=[+-])|(?<=[+-] )){_TERM}(?: ?[+-] ?{_TERM})*+)|{TOKEN.pattern}"
)
_CPLEX_COMMENT = re.compile(r"\\\*[^\\]*+(?<=\*)\\|\\[^\n]*")
# An unclosed /* takes the rest of the text, so that no search starts twice.
_ANY_COMMENT = re.compile(rf"/\*.*?(\*/|\Z)|//[^\n]*|{_CPLEX_COMMENT.pattern}", re.DOTALL)


class Token(NamedTuple):
    """A piece of LP text, with its line (from 1) and its column (from 0)."""

    kind: str  # A group of the pattern, "end", or the character itself.
    text: str
    line: int
    column: int


class Tokens:
    """A stream of tokens with look-ahead. `last` was taken last, and `next` comes next."""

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
        """Take the next token if it is of one of these kinds, and say whether it was."""
        found = self.next.kind in kinds
        if found:
            self.take()
        return found

    @property
    def on_new_line(self) -> bool:
        return self.next.line > self.last.line or self.next.kind == "end"


def check_length(text: str, name: str) -> None:
    """Refuse LP text past its own limit: it takes far longer to read than MPS of its size."""
    if len(text) > limits.MAX_LP_CHARACTERS:
        raise LimitError(
            f"{name} is longer than the limit of {limits.MAX_LP_CHARACTERS:,} characters "
            "for LP text. A model this large can be given as MPS."
        )


def scan(text: str, odd_names: Set[str]) -> Iterator[Token]:
    """The tokens of text without comments. A word among `odd_names` is one name."""
    for number, line in enumerate(split_lines(text), 1):
        if odd_names and not odd_names.isdisjoint(line.split()):
            yield from _scan_by_word(line, number, odd_names)
            continue
        for match in _TOKEN_OR_TERMS.finditer(line):
            yield Token(match.lastgroup or match[0], match[0], number, match.start())


def _scan_by_word(line: str, number: int, odd_names: Set[str]) -> Iterator[Token]:
    for word in re.finditer(r"\S++", line):
        if word[0] in odd_names:
            yield Token("name", word[0].removesuffix(":"), number, word.start())
            if word[0].endswith(":"):
                yield Token(":", ":", number, word.end() - 1)
            continue
        for match in TOKEN.finditer(line, *word.span()):
            yield Token(match.lastgroup or match[0], match[0], number, match.start())


def _endless(tokens: Iterable[Token]) -> Iterator[Token]:
    token = Token("end", "", 1, 0)
    for token in tokens:
        yield token
    while True:
        yield Token("end", "", token.line, token.column)


def without_cplex_comments(text: str) -> str:
    r"""Without `\ …`, and `\* … *\`, which may span lines or be followed by more text."""
    return _CPLEX_COMMENT.sub(_blank, text)


def without_any_comments(text: str) -> str:
    """The text without the comments of either dialect. An unclosed one stays, to be refused.

    One pass removes both kinds, since a comment may hold the other kind's marks.
    """
    return _ANY_COMMENT.sub(lambda match: match[0] if match[1] == "" else _blank(match), text)


def _blank(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n") or " "
